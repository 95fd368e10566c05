"""An export of closed orders only, from a shop that takes weeks to close them."""

import pandas as pd
import pytest
from queries import calendar, from_records, months_of, window_of

SLOW = (1, 20, 30, 33)


def orders(lags=SLOW, last="2024-12-31", fleet="bus", freq="D"):
    """Each day has one repair, for 100, for each of the days that it takes to close."""
    days = pd.date_range("2023-01-01", last, freq=freq)
    return pd.concat(
        (
            pd.DataFrame({"fleet": fleet, "opened_at": days + pd.Timedelta(hours=8 + n)}).assign(
                closed_at=days + pd.Timedelta(days=lag, hours=20), total_cost=100, repair_hours=1
            )
            for n, lag in enumerate(lags)
        ),
        ignore_index=True,
    )


def closed_by(day, log):
    return log[log["closed_at"].dt.normalize() <= day]


def with_open(day, log):
    return log.assign(closed_at=closed_by(day, log)["closed_at"])


def missing(log, as_of="2024-12-31"):
    months = pd.concat(calendar("2023-01", as_of, fleet) for fleet in log["fleet"].unique())
    log = log.assign(vehicle_id=None)
    tables = from_records(as_of, work_orders=log, fleet_calendar=months, sum_periods=[])
    found = tables["unclosed_months"]
    return [
        f"{fleet} {month}" for fleet, month in zip(found["fleet"], months_of(found), strict=True)
    ]


@pytest.fixture(scope="module")
def closed_only():
    """The fleet runs 10 hours a day."""
    days = pd.date_range("2023-01-01", "2024-12-31")
    return from_records(
        "2024-12-31",
        work_orders=closed_by("2024-12-31", orders()).assign(vehicle_id=None),
        usage={"vehicle_id": None, "period_start": days, "operating_hours": 10},
    )


def test_a_month_that_lacks_its_open_orders_is_out_of_both_sides_of_every_rate(closed_only):
    known_days = 366 - 31
    window = window_of(closed_only).loc["bus"]
    assert window[["mtbf_hours", "failures_per_day"]].tolist() == pytest.approx([2.5, 4], rel=0.01)
    # Two orders of the last days of November are still open too.
    assert window["failures"] == closed_only["shop_jobs"]["jobs"].sum() == 4 * known_days - 2
    costs = closed_only["costs_monthly"]
    assert months_of(costs[costs["total_cost"].isna()]) == ["2024-12"]


def test_the_forecast_does_not_take_that_month_for_a_fall(project):
    project.settings("[economics]\ninflation_rate = 0")
    totals = project.logs(work_orders=closed_by("2024-12-31", orders())).build("forecast_totals")
    ahead = totals.set_index("measure")["total"]
    assert ahead[["failures", "cost"]].tolist() == pytest.approx([4 * 365, 400 * 365], rel=0.02)


def test_the_problem_gives_the_cause_and_the_fix(closed_only):
    """Of December's 124 orders, 1 + 20 + 30 + 31 are open."""
    assert closed_only["coverage"].query("status == 'partial'")["reason"].item() == (
        "bus likely lacks about 65% of its work orders of December 2024: the export seems to hold "
        "closed orders only, and they take about 21 days to close. The month is left out of rates "
        "until most have closed. Add the open orders to inbox/work_orders."
    )


@pytest.mark.parametrize(
    ("today", "months"),
    [
        ("2024-12-02", ["bus 2024-11", "bus 2024-12"]),
        ("2024-12-12", ["bus 2024-11", "bus 2024-12"]),
        ("2024-12-28", ["bus 2024-12"]),
    ],
)
def test_a_month_comes_back_once_nine_tenths_have_closed(today, months):
    assert missing(closed_by(today, orders()), today) == months


def test_the_last_closings_of_a_lone_log_do_not_pass_for_open_orders():
    """Its last opening sets the as-of date, and what closed in the five days since is open then."""
    assert missing(closed_by("2024-12-31", orders([5, 20, 26, 33])), "2024-12-26") == [
        "bus 2024-12"
    ]


def test_the_month_s_failures_have_no_cost_either(closed_only):
    costs = (
        closed_only["reliability_totals"].query("scope == 'month'").set_index("month")["real_cost"]
    )
    assert costs[costs.isna()].index.tolist() == [pd.Timestamp("2024-12-01")]


def test_each_fleet_is_judged_by_its_own_export():
    trams = with_open("2024-12-31", orders(fleet="tram"))
    log = pd.concat([closed_by("2024-12-31", orders()), trams])
    assert missing(log) == ["bus 2024-12"]


def test_a_fleet_too_small_to_show_it_loses_the_month_too():
    log = pd.concat([orders(), orders([20], fleet="van", freq="7D")])
    assert missing(closed_by("2024-12-31", log)) == ["bus 2024-12", "van 2024-12"]


def test_a_small_fleet_with_no_order_open_by_chance_keeps_its_month():
    log = pd.concat([orders(), orders([20], "2024-12-10", "van", "7D")], ignore_index=True)
    assert missing(with_open("2024-12-31", log)) == []


@pytest.mark.parametrize("today", ["2024-12-03", "2024-12-07", "2024-12-31"])
def test_a_shop_that_closes_within_two_days_is_left_alone(today):
    assert missing(closed_by(today, orders([1, 2] * 5)), today) == []


def at_month_end(log):
    return log.assign(closed_at=log["opened_at"] + pd.offsets.MonthEnd(0))


def without_closings_since(day, log):
    return log.assign(closed_at=log["closed_at"].where(log["opened_at"] < day))


@pytest.mark.parametrize(
    "log",
    [
        pytest.param(orders().drop(columns="closed_at"), id="no closing dates"),
        pytest.param(without_closings_since("2024-10-01", orders()), id="closing dates cease"),
        pytest.param(with_open("2024-12-31", orders()), id="open orders"),
        pytest.param(orders(), id="closings past the last opening"),
        pytest.param(at_month_end(orders()), id="all closed at the month's end"),
    ],
)
def test_a_log_that_has_all_its_orders_is_left_alone(log):
    assert missing(log) == []


def test_a_history_that_ends_before_the_other_logs_is_left_alone():
    assert missing(orders(last="2024-09-30")) == []


@pytest.mark.parametrize("as_of", ["2024-06-30", "2024-10-03", "2024-11-30", "2024-12-10"])
def test_a_look_back_sees_the_orders_that_closed_later(as_of):
    assert missing(closed_by("2024-12-31", orders()), as_of) == []
