"""Hours between local times, and hours out of service, against plain Python."""

import random
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pandas as pd
import pytest
from queries import from_records

from fleetlife.storage.database import connect

HOUR = timedelta(hours=1)


# Amman changed its clocks at midnight on Thursdays, and Lord Howe Island does by half an hour.
@pytest.mark.parametrize("name", ["America/New_York", "Asia/Amman", "Australia/Lord_Howe", "UTC"])
@pytest.mark.parametrize("year", [1968, 2002])
def test_hours_between_local_times_follow_the_zone_s_clock(tmp_path, name, year):
    starts = pd.date_range(f"{year}-01-01", periods=365 * 24 // 5, freq="5h", tz="UTC")
    spans = pd.concat(
        pd.DataFrame({"start_at": starts, "end_at": starts + hours * HOUR, "hours": hours})
        for hours in (3, 30, 167, 168, 400)
    )
    zone = ZoneInfo(name)
    for column in ("start_at", "end_at"):
        spans[column] = spans[column].dt.tz_convert(zone).dt.tz_localize(None)
        # A time that the clock shows twice could mean either.
        spans = spans[spans[column].dt.tz_localize(zone, ambiguous="NaT").notna()]
    with connect(tmp_path) as db:
        db.register("spans", spans)
        wrong = f"from spans where elapsed_hours(start_at, end_at, '{name}') is distinct from hours"
        assert db.sql(wrong).fetchall() == []


def test_downtime_is_the_hours_in_which_each_vehicle_has_an_open_order():
    draw, orders, down = random.Random(3), [], set()
    for _ in range(120):
        vehicle, hours = draw.choice("123"), draw.choice([1, 5, 40, 300])
        opened = datetime(2024, 1, 1) + draw.randrange(24 * 150) * HOUR
        closed = opened + hours * HOUR
        orders.append({"vehicle_id": vehicle, "opened_at": opened, "closed_at": closed})
        down |= {(vehicle, opened + hour * HOUR) for hour in range(hours)}
    orders.append({"vehicle_id": "1", "opened_at": datetime(2024, 7, 1), "closed_at": None})
    found = from_records("2024-07-01", work_orders=orders)["downtime_months"]
    for row in found.itertuples():
        hours = [at for key, at in down if (key, at.month) == (row.vehicle_key, row.month.month)]
        assert row.downtime_hours == len(hours)
    assert found["downtime_hours"].sum() == len(down)
