"""Months in which every log is silent, usage included."""

import pandas as pd
import pytest

DAYS = pd.date_range("2022-01-01", "2023-12-31")
ROSTER = "vehicle_id,fleet,in_service_on,retired_on\n1,bus,2020-01-01,"


def write(project, days=DAYS, stray="2024-11-30", roster=ROSTER, vehicle="1", idle=()):
    """On each day a bus runs 100 miles and has a repair of 6 hours, for 200."""
    bus = {"fleet": "bus", "vehicle_id": vehicle}
    usage = [bus | {"period_start": day.date(), "distance": 100} for day in days]
    usage += [bus | {"period_start": day, "distance": 0} for day in idle]
    orders = [
        bus
        | {"opened_at": f"{day} 08:00", "closed_at": f"{day} 14:00"}
        | {"kind": "corrective", "total_cost": 200}
        for day in [*days.date, stray]
    ]
    index = [
        {"month": month, "index_value": 100}
        for month in pd.period_range("2022-01", "2024-11", freq="M")
    ]
    project.logs(usage=usage, work_orders=orders, price_index=index)
    return project.logs(vehicles=roster) if roster else project


def missing(project):
    return sorted(project.build("missing_months")["month"].dt.strftime("%Y-%m"))


def test_the_months_up_to_a_stray_date_are_not_perfect_ones(project):
    write(project).build("reliability", "maintenance_totals", "costs_monthly", "data_problems")
    window = project.table("reliability").iloc[0]
    assert window[["availability", "failures_per_day"]].tolist() == pytest.approx([0.75, 1])
    assert project.table("maintenance_totals")["unsplit_cost"].sum() == pytest.approx(365 * 200)
    assert project.table("costs_monthly").query("month >= '2024-01-01'")["orders"].isna().all()
    problems = project.table("data_problems").query("rule == 'missing_export'").set_index("value")
    assert problems.loc["2024-11", "message"].startswith(
        "bus has only 1 of its usual 30 or so work orders in November 2024"
    )


@pytest.mark.parametrize(
    "options", [{}, {"roster": None}, {"roster": None, "vehicle": None}], ids=str
)
def test_each_of_them_is_flagged_whatever_gives_the_fleet_s_size(project, options):
    assert missing(write(project, **options)) == [f"2024-{month:02}" for month in range(1, 12)]


def test_a_month_that_every_export_lacks_is_missing_and_the_next_is_whole(project):
    days = DAYS[DAYS.to_period("M") != "2023-11"]
    assert missing(write(project, days[:-1], stray="2023-12-31")) == ["2023-11"]


def test_a_fleet_that_has_ended_is_not_flagged(project):
    assert missing(write(project, roster=ROSTER + "2023-12-31")) == []


def test_a_fleet_whose_last_use_was_0_is_not_flagged(project):
    assert missing(write(project, idle=["2024-01-31"])) == []


def test_a_season_that_never_has_usage_is_not_flagged(project):
    assert missing(write(project, DAYS[DAYS.month != 7][:-1], stray="2023-12-31")) == []


def test_a_thin_last_month_in_which_the_fleet_ran_is_known(project):
    write(project, stray="2024-02-29").file(
        "inbox/usage/late.csv", "vehicle_id,period_start,distance\n1,2024-02,2900"
    )
    assert missing(project) == ["2024-01"]
