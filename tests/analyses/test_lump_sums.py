"""Simulated costs that are booked as a sum per vehicle and period give the true figures."""

import numpy as np
import pandas as pd
import pytest
from lump_sums import MILES, VEHICLES, lump_logs, priced, true_yearly_cost
from projects import Sandbox

# What aging.rising gives at a price of 500,000 and 4%.
LIFE, ANNUAL_COST, SLOPE = 12, 123_973, 8_800
DAYS_BY_YEAR = {2020: 60, 2021: 300, 2022: 150, 2023: 330, 2024: 100}
SPREAD = {
    "new_year": (12, 0),
    "midyear": (12, 180),
    "year_end": (12, -1),
    "around_july": (12, lambda draw, _: draw.randrange(170, 195)),
    "any_day": (12, lambda draw, _: draw.randrange(365)),
    "moving": (12, lambda _, start: DAYS_BY_YEAR[start.year]),
    "half_years": (6, 0),
    "quarter_start": (3, 0),
    "quarter_end": (3, -1),
    "in_the_quarter": (3, lambda draw, _: draw.randrange(89)),
}
DATED = ("monthly", "by_year")
COSTED = ("age_curve", "replacement_age", "savings", "forecast", "fleet_comparison")


def split_at_random(orders):
    """Each sum as one to three repairs."""
    counts = np.random.default_rng(1).integers(1, 4, len(orders))
    return [
        order
        | {"opened_at": order["opened_at"].replace(day=9 * (1 + part))}
        | {"parts_cost": order["parts_cost"] / count}
        for order, count in zip(orders, counts, strict=True)
        for part in range(count)
    ]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    fleets = {name: lump_logs(name, *booking) for name, booking in SPREAD.items()}
    fleets |= {name: lump_logs(name, 1, 0) for name in ("monthly", "single", "converted")}
    fleets["by_year"] = lump_logs("by_year", 12, 0)
    for order in fleets["by_year"]["work_orders"]:
        order["opened_at"] = order["opened_at"].year
    fleets["single"]["work_orders"] = split_at_random(fleets["single"]["work_orders"])
    fleets["converted"]["work_orders"] = [
        *lump_logs("converted", 12, -1, last="2022-12")["work_orders"],
        *split_at_random(lump_logs("converted", 1, 0, first="2023-01")["work_orders"]),
    ]
    project = Sandbox(tmp_path_factory.mktemp("lump_sums")).settings(priced(*fleets))
    for name, logs in fleets.items():
        for kind, rows in logs.items():
            project.file(f"inbox/{kind}/{name}.csv", rows)
    roadcalls = [
        {"vehicle_id": "midyear-0", "occurred_at": day}
        for day in pd.date_range("2024-01-01", "2024-12-31", periods=54).date
    ]
    project.logs(incidents=roadcalls).build("analyses", "calibration", "reliability")
    return project


def row(project, table, fleet, **where):
    rows = project.table(table).query("fleet == @fleet")
    return rows[(rows[list(where)] == pd.Series(where)).all(axis=1)].iloc[0]


def constant(project, fleet, name):
    return row(project, "calibration", fleet, constant=name)["value"]


@pytest.mark.parametrize("fleet", [*SPREAD, *DATED, "converted", "single"])
def test_the_day_on_which_a_sum_is_booked_changes_no_figure(built, fleet):
    yearly, life = true_yearly_cost(2024), row(built, "life_summary", fleet)
    assert constant(built, fleet, "parts_constant") == pytest.approx(yearly, rel=0.005)
    assert constant(built, fleet, "brown_slope") == pytest.approx(SLOPE, rel=0.01)
    assert (life["life_years"], life["annual_cost"]) == (LIFE, pytest.approx(ANNUAL_COST, rel=0.01))
    per_mile = row(built, "fleet_comparison", fleet)["cost_per_distance"]
    assert per_mile == pytest.approx(yearly / VEHICLES / MILES)
    ahead = row(built, "forecast_totals", fleet, measure="cost")["total"]
    assert ahead == pytest.approx(true_yearly_cost(2025), rel=0.03)


@pytest.mark.parametrize("fleet", SPREAD)
def test_a_day_does_not_say_which_months_a_sum_covers(built, fleet):
    answers = [row(built, "analyses", fleet, analysis=name) for name in COSTED]
    answers += [row(built, table, fleet) for table in ("savings", "economic_life", "life_summary")]
    for answer in answers:
        assert answer["status"] != "ok"
        assert answer["reason"].count("date each by its year") == 1


@pytest.mark.parametrize("fleet", [*DATED, "single"])
def test_costs_whose_months_are_known_are_not_doubted(built, fleet):
    assert {row(built, "analyses", fleet, analysis=name)["status"] for name in COSTED} == {"ok"}


def test_sums_before_the_window_cast_doubt_on_the_life_alone(built):
    assert row(built, "life_summary", "converted")["status"] == "uncertain"
    assert row(built, "analyses", "converted", analysis="savings")["status"] == "ok"
    assert row(built, "reliability", "converted")["mtbf_hours"] > 0


@pytest.mark.parametrize("fleet", [*SPREAD, *DATED])
def test_a_sum_is_not_a_failure(built, fleet):
    assert row(built, "reliability", fleet)[["failures", "mtbf_hours"]].isna().all()
    reason = row(built, "analyses", fleet, analysis="reliability")["reason"]
    assert "Export the single work_orders" in reason


def test_incidents_beside_the_sums_still_give_the_mdbf(built):
    assert row(built, "reliability", "midyear")["mdbf"] == pytest.approx(VEHICLES * MILES / 54)


def test_booked_cost_stays_in_its_month_and_real_cost_is_spread(built):
    june = row(built, "costs_monthly", "midyear", month=pd.Timestamp("2024-06-01"))
    assert june["total_cost"] == pytest.approx(true_yearly_cost(2024))
    assert june["real_cost"] == pytest.approx(true_yearly_cost(2024) * 30 / 366)


@pytest.mark.parametrize(("months", "day"), [(12, 180), (3, 0)])
def test_a_log_that_ends_at_its_last_sum_is_not_scaled_up(project, months, day):
    project.settings(priced("bus")).logs(**lump_logs("bus", months, day))
    totals = project.build("maintenance_totals")
    assert totals["parts_cost"].sum() == pytest.approx(true_yearly_cost(2024), rel=0.005)


def test_a_window_of_a_year_and_a_half_holds_a_sum_and_a_half(project):
    project.settings(f"[calibration]\nwindow_months = 18\n{priced('bus')}")
    totals = project.logs(**lump_logs("bus", 12, -1)).build("maintenance_totals")
    cost = true_yearly_cost(2024) + true_yearly_cost(2023) * 184 / 365
    assert totals["parts_cost"].sum() == pytest.approx(cost * 365 / (366 + 184))


def test_a_month_s_sum_on_the_as_of_date_is_not_one_day_s_cost(project):
    logs = lump_logs("bus", 1, 0)
    project.settings(priced("bus")).logs(vehicles=logs["vehicles"], work_orders=logs["work_orders"])
    life = project.build("life_summary").iloc[0]
    assert (life["life_years"], life["annual_cost"]) == (
        LIFE,
        pytest.approx(ANNUAL_COST, rel=0.005),
    )


def test_a_year_whose_sums_are_missing_is_unknown_and_not_free(project):
    logs = lump_logs("bus", 12, 180, first="2012-01")
    logs["work_orders"] = [o for o in logs["work_orders"] if o["opened_at"].year != 2022]
    months = project.logs(**logs).build("fleet_months")
    assert months.loc[~months["costs_known"], "month"].dt.year.tolist() == [2022] * 12


def test_single_repairs_that_are_dated_by_their_year_still_count_as_failures(project):
    logs = lump_logs("bus", 3, 0)
    for order in logs["work_orders"]:
        order["opened_at"] = order["opened_at"].year
    assert project.logs(**logs).build("reliability")["failures"].tolist() == [4 * VEHICLES]


def test_sums_for_the_whole_fleet_are_spread_too(project):
    orders = [
        {"fleet": "bus", "opened_at": f"{year}-06-30", "parts_cost": 366_000}
        for year in range(2021, 2025)
    ]
    totals = (
        project.logs(work_orders=orders)
        .settings(priced("bus"))
        .build("maintenance_totals", as_of="2024-12-31")
    )
    assert totals["parts_cost"].sum() == pytest.approx(365_000)


def test_one_batch_could_be_the_sums_of_any_period(project):
    project.settings(priced("bus")).logs(**lump_logs("bus", 12, 180, first="2024-01"))
    saving = project.build("savings").iloc[0]
    assert saving["status"] == "uncertain"
    assert "may be the sums of a longer period" in saving["reason"]


def test_repairs_at_random_are_hardly_ever_taken_for_sums(project):
    draw, orders = np.random.default_rng(0), []
    shapes = [(v, y, rate) for v in (1, 3, 10, 40) for y in (1, 2, 5) for rate in (0.5, 1, 4, 12)]
    for fleet, (vehicles, years, rate) in enumerate(shapes * 20):
        count = draw.poisson(vehicles * years * rate)
        days = np.datetime64("2024-12-31") - draw.integers(365 * years, size=count)
        ids = [f"{fleet}-{number}" for number in draw.integers(vehicles, size=count)]
        orders.append(pd.DataFrame({"fleet": fleet, "vehicle_id": ids, "opened_at": days}))
    project.logs(work_orders=pd.concat(orders).assign(total_cost=100))
    assert len(project.build("summed_fleets")) <= 0.002 * len(orders)
