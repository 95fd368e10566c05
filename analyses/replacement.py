"""The replacement plan: every fleet's vehicles, competing for one budget."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from fleetlife.analyses.analysis import Answer, analysis
from fleetlife.analyses.fleet import Fleet
from fleetlife.analyses.replacement_candidates import Candidates, candidates, first_plan_year
from fleetlife.models.budgeting import Years, cheapest_plan, oldest_first, plan_costs
from fleetlife.models.replacement import AGE_TOLERANCE
from fleetlife.schemas.tables.replacement import (
    REPLACEMENT_PLAN,
    REPLACEMENT_SUMMARY,
    REPLACEMENT_YEARS,
)


@analysis(
    REPLACEMENT_PLAN,
    REPLACEMENT_YEARS,
    REPLACEMENT_SUMMARY,
    relies_on=("discount_rate", "years", "resale_price", "benchmark_life_years"),
    across_fleets=True,
)
def replacement_plan(
    fleets: Sequence[Fleet],
    vehicle_windows: pd.DataFrame,
    vehicle_costs: pd.DataFrame,
    life_curve: pd.DataFrame,
    life_summary: pd.DataFrame,
) -> dict[str, Answer]:
    """The year in which to replace each vehicle, at the least present cost within the budget."""
    if not fleets:
        return {}
    tables = vehicle_windows, vehicle_costs, life_curve, life_summary
    everyone = [
        candidates(fleet, *(table[table["fleet"] == fleet.name] for table in tables))
        for fleet in fleets
    ]
    costs = np.vstack([own.costs for own in everyone])
    prices = np.concatenate([own.planned["price"].to_numpy(float) for own in everyone])
    ages = np.concatenate([own.planned["age_years"].to_numpy(float) for own in everyone])
    budget = fleets[0].project.plan.annual_budget
    ends = np.cumsum([len(own.costs) for own in everyone])[:-1]
    best = np.split(cheapest_plan(costs, prices, ages, budget), ends)
    by_age = np.split(oldest_first(costs, prices, ages, budget), ends)
    return {
        fleet.name: _answer(fleet, own, its_best, its_by_age)
        for fleet, own, its_best, its_by_age in zip(fleets, everyone, best, by_age, strict=True)
    }


def _answer(fleet: Fleet, own: Candidates, best: Years, by_age: Years) -> Answer:
    first_year, horizon = first_plan_year(fleet), fleet.project.plan.years
    benchmark = fleet.benchmark_life_years or np.nan
    vehicles, due = own.vehicles.assign(status="insufficient"), own.costs.argmin(axis=1)
    years_past = vehicles["age_years"] + AGE_TOLERANCE - benchmark
    vehicles["is_past_benchmark"] = (years_past >= 0).astype("boolean").mask(years_past.isna())
    summary: dict[str, Any] = {
        "vehicles": len(vehicles) or None,
        "benchmark_life_years": benchmark,
        "share_past_benchmark": vehicles["is_past_benchmark"].astype(float).mean(),
    }
    years = []
    if best.size:
        planned = own.planned.index
        for name, plan in ("replace_year", best), ("due_year", due), ("oldest_first_year", by_age):
            vehicles.loc[planned, name] = np.where(plan < horizon, first_year + plan, np.nan)
        delay_costs = plan_costs(own.costs, best)
        vehicles.loc[planned, "delay_cost"] = delay_costs
        doubted = "no_optimum" if own.status == "no_optimum" else "uncertain"
        vehicles.loc[planned, "status"] = doubted if own.doubt else "ok"
        vehicles.loc[planned, "reason"] = [
            f"{_reason(fleet, *vehicle)} {own.doubt or ''}".strip()
            for vehicle in zip(own.planned["price"], best, due, own.years_to_wait, strict=True)
        ]
        years = list(_years(vehicles, own, range(first_year, first_year + horizon), benchmark))
        summary |= {
            "vehicles_due_now": np.sum(due == 0),
            "vehicles_replaced": np.sum(best < horizon),
            "spend": sum(year["spend"] for year in years),
            "backlog_vehicles": years[-1]["backlog_vehicles"],
            "backlog_cost": years[-1]["backlog_cost"],
            "delay_cost": delay_costs.sum(),
            "gain_over_oldest_first": (plan_costs(own.costs, by_age) - delay_costs).sum(),
        }
    rows = {REPLACEMENT_PLAN: vehicles, REPLACEMENT_YEARS: years, REPLACEMENT_SUMMARY: [summary]}
    return Answer(rows, own.status, own.reason)


def _years(
    vehicles: pd.DataFrame, own: Candidates, years: range, benchmark: float
) -> Iterator[dict[str, Any]]:
    replaced, due, age, price = (
        vehicles[name].to_numpy(float)
        for name in ("replace_year", "due_year", "age_years", "price")
    )
    for index, year in enumerate(years):
        is_bought, is_gone = replaced == year, replaced <= year
        is_waiting = (due <= year) & ~is_gone
        ages = np.where(is_gone, year - replaced, age + own.years_to_start + index)
        years_past = ages + AGE_TOLERANCE - benchmark
        known = years_past[~np.isnan(years_past)]
        yield {
            "year": year,
            "vehicles_replaced": is_bought.sum(),
            "spend": price[is_bought].sum(),
            "backlog_vehicles": is_waiting.sum(),
            "backlog_cost": price[is_waiting].sum(),
            "share_past_benchmark": (known >= 0).mean() if known.size else np.nan,
        }


def _reason(fleet: Fleet, price: float, year: int, due: int, years_to_wait: float) -> str:
    plan, first_year = fleet.project.plan, first_plan_year(fleet)
    last_year = first_year + plan.years - 1
    if due == plan.years:
        if years_to_wait >= plan.years:
            return f"It does not reach its minimum service life by {last_year}."
        return f"Not due by {last_year}: keeping it costs less than a new one."
    due_in = f"Due in {first_year + due}"
    if year == due and due == years_to_wait > 0:
        return f"{due_in}, the first year that its minimum service life allows."
    if year == due:
        return f"{due_in}: from then, keeping it costs more than a new one."
    if year < due:
        return f"{due_in}, and brought forward because the budget is short then."
    if plan.annual_budget is not None and price > plan.annual_budget:
        return f"{due_in}, but its price exceeds the annual budget."
    if year == plan.years:
        return f"{due_in}, but the budget does not reach it by {last_year}."
    return f"{due_in}, and put off because the budget does more good elsewhere."
