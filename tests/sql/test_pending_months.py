"""Recent orders that are still open, and have no cost yet."""

import pandas as pd
import pytest

DAYS = pd.date_range("2023-01-01", "2024-12-24")


def write(project, is_open, open_cost=None, cost=200, days=DAYS, drop=()):
    """A bus runs 100 miles a day. On each of the days it has a repair of 6 hours, for 200."""
    orders = pd.DataFrame(
        {
            "vehicle_id": "1",
            "kind": "corrective",
            "opened_at": f"{day:%Y-%m-%d} 08:00",
            "closed_at": None if is_open(day) else f"{day:%Y-%m-%d} 14:00",
            "total_cost": open_cost if is_open(day) else cost,
        }
        for day in days
    )
    return project.logs(
        vehicles="vehicle_id,fleet,in_service_on\n1,bus,2020-01-01",
        usage=[{"vehicle_id": "1", "period_start": day.date(), "distance": 100} for day in DAYS],
        work_orders=orders.drop(columns=list(drop)),
        price_index=[{"month": month, "index_value": 100} for month in DAYS[DAYS.day == 1].date],
    )


def since(first):
    return lambda day: day >= pd.Timestamp(first)


def pending(project):
    months = project.build("fleet_months").query("costs_pending")
    return sorted(months["month"].dt.strftime("%Y-%m"))


@pytest.mark.parametrize("open_cost", [None, 0])
def test_a_backlog_does_not_make_the_fleet_look_cheap_or_available(project, open_cost):
    write(project, since("2024-11-11"), open_cost).build(
        "vehicle_years", "maintenance_totals", "reliability", "fleet_comparison", "forecast"
    )
    years = project.table("vehicle_years")
    assert (years["repair_cost"] / years["distance"]).tolist() == pytest.approx([2, 2])
    assert project.table("maintenance_totals")["unsplit_cost"].sum() == pytest.approx(365 * 200)
    assert project.table("fleet_comparison")["cost_per_distance"].item() == pytest.approx(2)
    assert project.table("garage_vehicles").eval("real_cost / cost_distance").item() == 2
    ahead = project.table("forecast_totals").set_index("measure")["total"]
    assert ahead["cost"] == pytest.approx(365 * 200, rel=0.01)
    window = project.table("reliability").iloc[0]
    assert window[["availability", "failures_per_day"]].tolist() == pytest.approx([0.75, 1])


def test_a_backlog_within_the_unfinished_month_stays_out_of_the_age_curve(project):
    years = write(project, since("2024-12-04")).build("vehicle_years")
    assert (years["repair_cost"] / years["distance"]).tolist() == pytest.approx([2, 2])


def test_the_sums_stay_as_booked_and_the_problem_is_named(project):
    costs = write(project, since("2024-11-11")).build("costs_monthly", "data_problems")
    assert costs["total_cost"].sum() == 200 * sum(DAYS < "2024-11-11")
    is_pending = costs["month"] >= "2024-11-01"
    assert costs["cost_per_distance"].isna().tolist() == is_pending.tolist()
    problems = project.table("data_problems").query("rule == 'pending_costs'").set_index("value")
    assert sorted(problems.index) == ["2024-11", "2024-12"]
    assert problems["source_row"].isna().all()
    assert problems.loc["2024-11", "message"].startswith(
        "bus has 20 of its 30 work orders of November 2024 still open with no cost."
    )


def test_a_small_fleet_s_backlog_is_counted_over_its_months(project):
    write(project, since("2024-11-01"), days=DAYS[DAYS.day.isin([5, 12, 19])])
    assert pending(project) == ["2024-11", "2024-12"]


@pytest.mark.parametrize(
    ("is_open", "options"),
    [
        pytest.param(since("2024-12-21"), {}, id="four open orders"),
        pytest.param(lambda day: day.day % 3 == 0, {}, id="a third are never closed"),
        pytest.param(lambda day: (day.month, day.day // 10) == (3, 1), {}, id="an old lapse"),
        pytest.param(since("2024-11-11"), {"open_cost": 200}, id="open with a cost"),
        pytest.param(since("2024-11-11"), {"cost": None}, id="no costs"),
        pytest.param(since("2024-11-11"), {"cost": 0, "open_cost": 0}, id="costs of 0"),
        pytest.param(since("2024-11-11"), {"drop": ["closed_at"]}, id="no closing dates"),
    ],
)
def test_an_ordinary_log_has_no_backlog(project, is_open, options):
    assert pending(write(project, is_open, **options)) == []


def named(project):
    problems = project.build("data_problems").query("rule == 'pending_costs'")
    return sorted(problems["value"])


@pytest.mark.parametrize("today", ["2024-12-01", "2024-12-03", "2024-12-07"])
def test_young_orders_raise_no_alarm_and_do_not_make_a_cheap_month(project, today):
    """Six orders a day, and only today's are open."""
    write(project, since(today), days=pd.date_range(DAYS[0], today).repeat(6))
    costs = project.build("costs_monthly", "vehicle_years", "data_problems", as_of=today)
    assert "pending_costs" not in set(project.table("data_problems")["rule"])
    assert costs["cost_per_distance"].isna().tolist() == (costs["month"] == "2024-12-01").tolist()
    years = project.table("vehicle_years")
    assert (years["repair_cost"] / years["distance"]).tolist() == pytest.approx([12, 12])


def test_a_backlog_of_three_weeks_is_named_before_its_month_ends(project):
    assert named(write(project, since("2024-12-04"))) == ["2024-12"]
