"""Months in which every log is empty, usage included, and a few records after them."""

import pandas as pd
import pytest
from queries import from_records, months_of

DAYS = pd.date_range("2022-01-01", "2023-12-31")


def fleet(name, days=DAYS, last="2024-11-30", is_listed=True, has_id=True, retired=None, use=None):
    """On each day a bus runs 100 miles and has a repair of 6 hours, for 200. One more is `last`."""
    bus = {"fleet": name, "vehicle_id": name if has_id else None}
    opened = days.append(pd.DatetimeIndex([last])) + pd.Timedelta(hours=8)
    miles = dict.fromkeys(days, 100) | {pd.Timestamp(day): n for day, n in (use or {}).items()}
    times = {"opened_at": opened, "closed_at": opened + pd.Timedelta(hours=6)}
    return {
        "usage": bus | {"period_start": list(miles), "distance": list(miles.values())},
        "work_orders": bus | times | {"total_cost": 200},
        "vehicles": [bus | {"in_service_on": "2020-01-01", "retired_on": retired}] * is_listed,
    }


def together(as_of, *fleets):
    logs = {name: pd.concat(pd.DataFrame(one[name]) for one in fleets) for name in fleets[0]}
    return from_records(as_of, **logs)


@pytest.fixture(scope="module")
def late():
    return together(
        "2024-11-30",
        fleet("bus"),
        fleet("unlisted", is_listed=False),
        fleet("totals", is_listed=False, has_id=False),
        fleet("ended", retired="2023-12-31"),
        fleet("parked", use={"2024-01-31": 0}),
        fleet("thin", last="2024-02-29", is_listed=False, use={"2024-02-29": 2900}),
        fleet("gap", DAYS[DAYS.to_period("M") != "2023-11"][:-1], DAYS[-1], retired="2023-12-31"),
        fleet("seasonal", DAYS[DAYS.month != 7][:-1], DAYS[-1], retired="2023-12-31"),
    )


def missing(tables, name):
    rows = tables["missing_months"]
    return months_of(rows[rows["fleet"] == name])


def test_the_months_up_to_a_late_record_are_not_perfect_ones(late):
    window = late["reliability_totals"].query("fleet == 'bus' and scope == 'window'").iloc[0]
    assert window[["availability", "failures_per_day"]].tolist() == pytest.approx([0.75, 1])
    totals = late["maintenance_totals"].query("fleet == 'bus'")
    assert totals["unsplit_cost"].sum() == pytest.approx(365 * 200)
    costs = late["costs_monthly"].query("fleet == 'bus' and month >= '2024-01-01'")
    assert costs["orders"].isna().tolist() == [True] * 11
    last = late["coverage"].query("fleet == 'bus'").iloc[-1]
    assert last[["status", "rule", "records"]].tolist() == ["missing", "few_records", 1]
    assert last["reason"].startswith(
        "bus has only 1 of its usual 30 or so work orders in November 2024"
    )


@pytest.mark.parametrize("name", ["bus", "unlisted", "totals"])
def test_each_of_them_is_flagged_whatever_gives_the_fleet_s_size(late, name):
    assert missing(late, name) == [f"2024-{month:02}" for month in range(1, 12)]


def test_a_month_that_every_export_lacks_is_missing_and_the_next_is_whole(late):
    assert missing(late, "gap") == ["2023-11"]


@pytest.mark.parametrize("name", ["ended", "parked", "seasonal"])
def test_a_fleet_that_did_not_run_is_not_flagged(late, name):
    assert missing(late, name) == []


def test_a_thin_last_month_in_which_the_fleet_ran_is_known(late):
    assert [month for month in missing(late, "thin") if month <= "2024-02"] == ["2024-01"]
