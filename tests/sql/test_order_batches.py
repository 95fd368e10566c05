"""Simulated sums that are split by subsystem or lie among single repairs, and their look-alikes."""

import numpy as np
import pandas as pd
import pytest
from queries import from_records, monthly_usage, window_of

MONTH_ENDS = pd.date_range("2023-01-01", "2024-12-31", freq="ME").date
SUBSYSTEMS = ("engine", "brakes", "doors", "hvac", "body")
VEHICLES = range(20)


def sums(days, cost, vehicles=VEHICLES, subsystems=(None,)):
    return [(v, day, name, cost) for day in days for v in vehicles for name in subsystems]


def singles(dated=lambda day: day.date()):
    """Each vehicle has three repairs a month, at random."""
    draw, days = np.random.default_rng(0), pd.date_range("2023-01-01", "2024-12-31")
    count = 3 * 24 * len(VEHICLES)
    dates = map(dated, days[draw.integers(len(days), size=count)])
    columns = draw.choice(VEHICLES, count), dates, draw.choice(SUBSYSTEMS, count), [100] * count
    return list(zip(*columns, strict=True))


SPLIT = {
    "by_subsystem": sums(MONTH_ENDS, 60, subsystems=SUBSYSTEMS),
    "no_vehicle": sums(MONTH_ENDS, 1200, [None], SUBSYSTEMS),
}
MIXED = {
    "monthly": singles() + sums(MONTH_ENDS, 5),
    "yearly": singles() + sums(MONTH_ENDS[5::12], 3600),
}
ORDINARY = {
    "by_day": singles(),
    "by_month": singles(lambda day: day.replace(day=1).date()),
    "by_month_end": singles(lambda day: (day + pd.offsets.MonthEnd(0)).date()),
    "by_week": singles(lambda day: (day - pd.Timedelta(days=day.day_of_week)).date()),
    "one_campaign": singles() + sums(MONTH_ENDS[-3:-2], 3600),
    "small_campaigns": singles() + sums(MONTH_ENDS[5::12], 50),
}


@pytest.fixture(scope="module")
def fleets():
    logs = SPLIT | MIXED | ORDINARY
    orders = pd.concat(
        pd.DataFrame(rows, columns=["vehicle_id", "opened_at", "subsystem", "total_cost"]).assign(
            fleet=fleet, date_precision="month" if fleet == "by_month" else "day"
        )
        for fleet, rows in logs.items()
    )
    usage = [monthly_usage("2023-01", "2024-12", fleet=name, operating_hours=6000) for name in logs]
    return window_of(from_records("2024-12-31", work_orders=orders, usage=pd.concat(usage)))


@pytest.mark.parametrize("fleet", SPLIT)
def test_a_subsystem_s_monthly_sum_is_not_a_failure(fleets, fleet):
    assert fleets.loc[fleet, "booked_per"] == "month"
    assert fleets.loc[fleet, ["failures", "mtbf_hours"]].isna().all()


@pytest.mark.parametrize("fleet", MIXED)
def test_batches_among_single_repairs_may_be_sums_of_any_period(fleets, fleet):
    assert fleets.loc[fleet, ["booked_per", "has_sums_in_window"]].tolist() == ["unknown", True]


@pytest.mark.parametrize("fleet", ORDINARY)
def test_single_repairs_are_counted_however_they_are_dated(fleets, fleet):
    assert pd.isna(fleets.loc[fleet, "booked_per"])
    assert fleets.loc[fleet, "mtbf_hours"] == pytest.approx(100, rel=0.1)
