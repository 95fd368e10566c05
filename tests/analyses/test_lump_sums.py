"""Simulated costs that are booked as a sum per vehicle and period give the true figures."""

from datetime import date
from functools import cache
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from lump_sums import MILES, VEHICLES, lump_logs, priced, true_cost, true_yearly_cost
from projects import Sandbox
from queries import PROJECT, from_records

from fleetlife.analyses.analysis import Answer
from fleetlife.analyses.lump_sums import with_lump_sums_noted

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
DECEMBER = pd.Period("2024-12", "M")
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
    """From the files to the answers, for one fleet of each sort."""
    fleets = {name: lump_logs(name, 12, 180) for name in ("midyear", "by_year", "converted")}
    for order in fleets["by_year"]["work_orders"]:
        order["opened_at"] = order["opened_at"].year
    fleets["converted"]["work_orders"] = [
        *lump_logs("converted", 12, -1, last="2022-12")["work_orders"],
        *split_at_random(lump_logs("converted", 1, 0, first="2023-01")["work_orders"]),
    ]
    project = Sandbox(tmp_path_factory.mktemp("lump_sums")).settings(priced(*fleets))
    for kind in ("vehicles", "usage", "work_orders"):
        project.logs(**{kind: [row for logs in fleets.values() for row in logs[kind]]})
    roadcalls = [
        {"vehicle_id": "midyear-0", "occurred_at": day}
        for day in pd.date_range("2024-01-01", "2024-12-31", periods=54).date
    ]
    project.logs(incidents=roadcalls)
    project.build("economic_life", "savings", "forecast_totals", "fleet_comparison", "calibration")

    @cache
    def table(name):
        if name == "analyses":
            return pd.concat(project.part(name, one) for one in (*COSTED, "reliability"))
        return project.table(name)

    return table


def row(table_named, table, fleet, **where):
    rows = table_named(table)
    for column, value in {"fleet": fleet, **where}.items():
        rows = rows[rows[column] == value]
    return rows.iloc[0]


def constant(project, fleet, name):
    return row(project, "calibration", fleet, constant=name)["value"]


@pytest.mark.parametrize("fleet", ["midyear", "by_year", "converted"])
def test_sums_give_the_true_life_and_costs(built, fleet):
    yearly, life = true_yearly_cost(2024), row(built, "life_summary", fleet)
    assert constant(built, fleet, "parts_constant") == pytest.approx(yearly, rel=0.005)
    assert constant(built, fleet, "brown_slope") == pytest.approx(SLOPE, rel=0.01)
    assert (life["life_years"], life["annual_cost"]) == (LIFE, pytest.approx(ANNUAL_COST, rel=0.01))
    per_mile = row(built, "fleet_comparison", fleet)["cost_per_distance"]
    assert per_mile == pytest.approx(yearly / VEHICLES / MILES)
    ahead = row(built, "forecast_totals", fleet, measure="cost")["total"]
    assert ahead == pytest.approx(true_yearly_cost(2025), rel=0.03)


def test_a_day_does_not_say_which_months_a_sum_covers(built):
    fleet = "midyear"
    answers = [row(built, "analyses", fleet, analysis=name) for name in COSTED]
    answers += [row(built, table, fleet) for table in ("savings", "economic_life", "life_summary")]
    for answer in answers:
        assert answer["status"] != "ok"
        assert answer["reason"].count("date each by its year") == 1


def test_costs_whose_months_are_known_are_not_doubted(built):
    assert {row(built, "analyses", "by_year", analysis=name)["status"] for name in COSTED} == {"ok"}


def test_sums_before_the_window_cast_doubt_on_the_life_alone(built):
    assert row(built, "life_summary", "converted")["status"] == "uncertain"
    assert row(built, "analyses", "converted", analysis="savings")["status"] == "ok"
    assert row(built, "reliability", "converted")["mtbf_hours"] > 0


@pytest.mark.parametrize("fleet", ["midyear", "by_year"])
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


@pytest.mark.parametrize(
    ("facts", "table", "status", "words"),
    [
        ({"booked_per": "unknown"}, "maintenance_totals", "uncertain", "sums of a longer period"),
        ({"booked_per": "unknown"}, "reliability_totals", "uncertain", "single work_orders"),
        ({"booked_per": "month"}, "reliability_totals", "ok", "does not say how many"),
        ({"booked_per": "month"}, "maintenance_totals", "ok", ""),
        ({"counted_per": "quarter"}, "reliability_totals", "uncertain", "date each by its year"),
        ({"counted_per": "unknown"}, "reliability_totals", "uncertain", "Date each count by"),
        ({"counted_per": "year"}, "vehicle_years", "ok", ""),
    ],
)
def test_an_answer_gets_the_caveat_of_the_tables_that_it_reads(facts, table, status, words):
    plain = {"booked_per": None, "counted_per": None, "are_sums_spread": False}
    fleet = SimpleNamespace(**plain | facts, has_sums_in_window=True)
    answer = with_lump_sums_noted(Answer({}, "ok", None), fleet, [table])
    assert answer.status == status
    assert words in answer.reason if words else answer.reason is None


def orders(fleet, months, day, **options):
    rows = pd.DataFrame(lump_logs(fleet, months, day, **options)["work_orders"])
    return rows.assign(fleet=fleet, total_cost=rows["parts_cost"], date_precision="day")


def roster(*fleets):
    return [row for fleet in fleets for row in lump_logs(fleet, 12, 0, "2024-01")["vehicles"]]


def yearly_cost(tables, fleet):
    totals = tables["maintenance_totals"]
    return totals.loc[totals["fleet"] == fleet, "unsplit_cost"].sum()


@pytest.fixture(scope="module")
def booked():
    logs = [orders(name, *booking) for name, booking in SPREAD.items()]
    logs += [orders("monthly", 1, 0), orders("one_batch", 12, 180, first="2024-01")]
    singles = pd.DataFrame(split_at_random(orders("single", 1, 0).to_dict("records")))
    logs.append(singles.assign(total_cost=singles["parts_cost"]))
    vehicles = roster(*SPREAD, "monthly", "one_batch", "single")
    return from_records("2024-12-31", work_orders=pd.concat(logs), vehicles=vehicles)


@pytest.mark.parametrize("fleet", [*SPREAD, "monthly", "single"])
def test_the_day_on_which_a_sum_is_booked_changes_no_figure(booked, fleet):
    assert yearly_cost(booked, fleet) == pytest.approx(true_yearly_cost(2024), rel=0.005)
    years = booked["vehicle_years"].query("fleet == @fleet").groupby("first_month")
    assert years["repair_cost"].sum().tolist() == pytest.approx(
        [true_yearly_cost(year) for year in range(2020, 2025)]
    )


def test_each_fleet_s_sums_are_recognized(booked):
    fleets = booked["fleets"].set_index("fleet")
    periods = {12: "year", 6: "half year", 3: "quarter"}
    spread = {name: periods[months] for name, (months, _) in SPREAD.items()}
    others = {"monthly": "month", "one_batch": "unknown"}
    assert fleets["booked_per"].dropna().to_dict() == spread | others
    assert set(fleets.index[fleets["are_sums_spread"]]) == set(SPREAD)
    unknown = booked["fleet_months"].query("in_window and not failures_known")
    assert set(unknown["fleet"]) == {*SPREAD, "monthly"}


@pytest.fixture(scope="module")
def ended():
    """No order is dated after 1 October 2024, and the as-of date is the year's end."""
    gap, singles = orders("gap", 12, 180, first="2012-01"), orders("singles", 3, 0)
    whole = {"fleet": "whole", "total_cost": 366_000, "date_precision": "day"}
    logs = [
        orders("years", 12, 180),
        orders("quarters", 3, 0),
        gap[[day.year != 2022 for day in gap["opened_at"]]],
        singles.assign(opened_at=[day.replace(month=1) for day in singles["opened_at"]]).assign(
            date_precision="year"
        ),
        pd.DataFrame(whole | {"opened_at": date(year, 6, 30)} for year in range(2021, 2025)),
    ]
    vehicles = roster("years", "quarters", "gap", "singles")
    return from_records("2024-12-31", work_orders=pd.concat(logs), vehicles=vehicles)


@pytest.mark.parametrize("fleet", ["years", "quarters"])
def test_a_log_that_ends_at_its_last_sum_is_not_scaled_up(ended, fleet):
    assert yearly_cost(ended, fleet) == pytest.approx(true_yearly_cost(2024), rel=0.005)


def test_a_year_whose_sums_are_missing_is_unknown_and_not_free(ended):
    months = ended["fleet_months"].query("fleet == 'gap'")
    assert months.loc[~months["costs_known"], "month"].dt.year.tolist() == [2022] * 12


def test_single_repairs_that_are_dated_by_their_year_are_not_sums(ended):
    assert sorted(ended["summed_fleets"]["fleet"]) == ["gap", "quarters", "whole", "years"]


def test_sums_for_the_whole_fleet_are_spread_too(ended):
    assert yearly_cost(ended, "whole") == pytest.approx(365_000)


def test_a_window_of_a_year_and_a_half_holds_a_sum_and_a_half():
    project = [PROJECT | {"window_months": 18}]
    tables = from_records("2024-12-31", work_orders=orders("bus", 12, -1), project=project)
    cost = true_yearly_cost(2024) + true_yearly_cost(2023) * 184 / 365
    assert yearly_cost(tables, "bus") == pytest.approx(cost * 365 / (366 + 184))


def test_a_month_s_sum_on_the_as_of_date_is_not_one_day_s_cost():
    tables = from_records("2024-12-01", work_orders=orders("bus", 1, 0), vehicles=roster("bus"))
    before = true_yearly_cost(2024) - sum(true_cost(n, [DECEMBER]) for n in range(VEHICLES))
    one_day = (true_yearly_cost(2024) - before) / 31
    this_year = tables["vehicle_years"].query("first_month >= '2024-01-01'")
    assert this_year["repair_cost"].sum() == pytest.approx(before + one_day)


def test_repairs_at_random_are_hardly_ever_taken_for_sums():
    draw, logs = np.random.default_rng(0), []
    shapes = [(v, y, rate) for v in (1, 3, 10, 40) for y in (1, 2, 5) for rate in (0.5, 1, 4, 12)]
    for fleet, (vehicles, years, rate) in enumerate(shapes * 20):
        count = draw.poisson(vehicles * years * rate)
        days = np.datetime64("2024-12-31") - draw.integers(365 * years, size=count)
        logs.append((np.full(count, fleet), draw.integers(vehicles, size=count), days))
    columns = map(np.concatenate, zip(*logs, strict=True))
    rows = dict(zip(("fleet", "vehicle_id", "opened_at"), columns, strict=True))
    tables = from_records("2024-12-31", work_orders=rows | {"total_cost": 100})
    assert len(tables["summed_fleets"]) <= 0.002 * len(logs)
