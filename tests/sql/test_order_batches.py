"""Simulated sums that are split by subsystem or lie among single repairs, and their look-alikes."""

import numpy as np
import pandas as pd
import pytest
from projects import Sandbox

MONTH_ENDS = pd.date_range("2023-01-01", "2024-12-31", freq="ME").date
SUBSYSTEMS = ("engine", "brakes", "doors", "hvac", "body")
VEHICLES = range(20)


def sums(days, cost, vehicles=VEHICLES, subsystems=(None,)):
    return [(v, day, name, cost) for day in days for v in vehicles for name in subsystems]


def singles(dated=lambda day: day.date()):
    """Each vehicle has three repairs a month, at random."""
    draw, days = np.random.default_rng(0), pd.date_range("2023-01-01", "2024-12-31")
    return [
        (draw.choice(VEHICLES), dated(days[at]), draw.choice(SUBSYSTEMS), 100)
        for at in draw.integers(len(days), size=3 * 24 * len(VEHICLES))
    ]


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
    "by_month": singles(lambda day: f"{day:%Y-%m}"),
    "by_month_end": singles(lambda day: (day + pd.offsets.MonthEnd(0)).date()),
    "by_week": singles(lambda day: (day - pd.Timedelta(days=day.day_of_week)).date()),
    "one_campaign": singles() + sums(MONTH_ENDS[-3:-2], 3600),
    "small_campaigns": singles() + sums(MONTH_ENDS[5::12], 50),
}


@pytest.fixture(scope="module")
def fleets(tmp_path_factory):
    logs = SPLIT | MIXED | ORDINARY
    project = Sandbox(tmp_path_factory.mktemp("batches")).logs(
        work_orders=[
            {"fleet": fleet, "vehicle_id": None if v is None else f"{fleet}-{v}"}
            | {"opened_at": day, "subsystem": subsystem, "total_cost": cost}
            for fleet, rows in logs.items()
            for v, day, subsystem, cost in rows
        ],
        usage=[
            {"fleet": fleet, "period_start": f"{day:%Y-%m}", "operating_hours": 6000}
            | {"distance": 60_000}
            for fleet in logs
            for day in MONTH_ENDS
        ],
    )
    parts = [project.build("reliability"), project.part("analyses", "reliability")]
    parts.append(project.table("fleets")[["fleet", "booked_per"]])
    return pd.concat([part.set_index("fleet") for part in parts], axis=1)


@pytest.mark.parametrize("fleet", SPLIT)
def test_a_subsystem_s_monthly_sum_is_not_a_failure(fleets, fleet):
    assert fleets.loc[fleet, "booked_per"] == "month"
    assert fleets.loc[fleet, ["failures", "mtbf_hours"]].isna().all()


@pytest.mark.parametrize("fleet", MIXED)
def test_sums_among_single_repairs_put_the_rate_in_doubt(fleets, fleet):
    assert fleets.loc[fleet, "status"] == "uncertain"
    assert "export the single work_orders" in fleets.loc[fleet, "reason"]


@pytest.mark.parametrize("fleet", ORDINARY)
def test_single_repairs_are_counted_however_they_are_dated(fleets, fleet):
    found = fleets.loc[fleet]
    assert (found["status"], found["mtbf_hours"]) == ("ok", pytest.approx(100, rel=0.1))


def test_repair_orders_alone_put_no_bound_on_mdbf(fleets):
    assert fleets.loc["by_day", "distance"] == 12 * 60_000
    assert fleets.loc["by_day", ["mdbf", "mdbf_low"]].isna().all()
