"""The recommended life by annuity, with the papers' methods beside it."""

import math
from typing import Any

import numpy as np
import pandas as pd

from fleetlife.analyses.analysis import Answer, analysis
from fleetlife.analyses.fleet import Fleet
from fleetlife.analyses.life_methods import (
    LifeInputs,
    by_annuity,
    by_baldwin,
    by_brown,
    cost_curves,
    repair_trend,
)
from fleetlife.analyses.life_sensitivity import sensitivity
from fleetlife.analyses.work_units import work_unit
from fleetlife.models.annuity import LONGEST_LIFE, annual_costs, extended
from fleetlife.models.baldwin import renewal_saving
from fleetlife.models.resampling import interval
from fleetlife.schemas.columns import Table
from fleetlife.schemas.tables.answers import ECONOMIC_LIFE
from fleetlife.schemas.tables.life import LIFE_CURVE, LIFE_SENSITIVITY, LIFE_SUMMARY
from fleetlife.storage.small_tables import Rows

METHODS = ("annuity", "five_year_grid", "baldwin", "brown")


@analysis(
    LIFE_CURVE,
    LIFE_SUMMARY,
    LIFE_SENSITIVITY,
    ECONOMIC_LIFE,
    relies_on=("discount_rate", "purchase_price", "resale_price", "planned_life_years"),
)
def replacement_age(
    fleet: Fleet, cost_draws: pd.DataFrame, vehicle_windows: pd.DataFrame
) -> Answer:
    """The economic life by annuity, five-year grid, Baldwin and Brown, and what moves it."""
    fit = cost_draws.iloc[0]
    if pd.isna(fit["last_age"]):
        return _without_life({}, fit["caveat"])
    running, overhaul, consumption = cost_curves(cost_draws)
    ages = np.arange(1, LONGEST_LIFE + 1)
    curve = pd.DataFrame(
        {
            "life_years": ages,
            "upkeep_cost": running[0] + overhaul[0],
            "running_cost": running[0],
            "overhaul_cost": overhaul[0],
            "consumption_cost": consumption[0],
            "is_extrapolated": (ages < fit["first_age"]) | (ages > fit["last_age"]),
        }
    )
    summary = {
        "planned_life_years": fleet.planned_life_years,
        "youngest_age_observed": fit["first_age"],
        "oldest_age_observed": fit["last_age"],
        "purchase_price": fleet.purchase_price,
        "resale_price": fleet.resale_price,
        "discount_rate": fleet.project.economics.discount_rate,
    }
    inputs = LifeInputs.of(fleet, cost_draws)
    if inputs is None:
        return _without_life({LIFE_CURVE: curve, LIFE_SUMMARY: [summary]}, _price_lack(fleet))

    lives = [by_annuity(inputs), by_annuity(inputs, step=5), by_baldwin(inputs), by_brown(inputs)]
    best, _, baldwin, _ = lives
    curve["annual_cost"] = inputs.annual_costs[0]
    summary |= {name: best.get(name) for name in ("life_years", "life_low", "life_high")}
    summary |= _against_plan(inputs) | _renewal(inputs, baldwin, vehicle_windows)
    rows: dict[Table, Rows] = {
        LIFE_CURVE: curve,
        LIFE_SUMMARY: [summary],
        LIFE_SENSITIVITY: sensitivity(inputs, best, baldwin),
        ECONOMIC_LIFE: [
            _method_row(method) | life for method, life in zip(METHODS, lives, strict=True)
        ],
    }
    return Answer(rows, best["status"], best["reason"])


def _method_row(method: str) -> dict[str, Any]:
    return {"method": method, "is_recommended": method == "annuity"}


def _without_life(rows: dict[Table, Rows], reason: str) -> Answer:
    return Answer({**rows, ECONOMIC_LIFE: list(map(_method_row, METHODS))}, "insufficient", reason)


def _price_lack(fleet: Fleet) -> str:
    section = f'[fleets."{fleet.name}"]'
    if fleet.purchase_price is None:
        return (
            f"The price of a vehicle is unknown. Add purchase_price to {section}, or to vehicles "
            "with in_service_on."
        )
    return (
        f"The resale value ({fleet.resale_price:,.0f}) is not below the price "
        f"({fleet.purchase_price:,.0f}). Add a true purchase_price and resale_price to {section}."
    )


def _against_plan(inputs: LifeInputs) -> dict[str, Any]:
    fleet, life = inputs.fleet, inputs.life()
    planned = fleet.planned_life_years or (life and life.years)
    if not planned:
        return {}
    upkeep = extended(inputs.running + inputs.overhaul, math.ceil(planned))
    costs = annual_costs(inputs.price, upkeep, inputs.rate, fleet.resale_price)
    lives = np.arange(1, costs.shape[1] + 1)
    planned_costs = np.array([np.interp(planned, lives, draw) for draw in costs])
    row = {"planned_life_years": planned, "planned_annual_cost": planned_costs[0]}
    if life is None:
        return row
    # Each resample prices the same two lives, so it may well find the planned one cheaper.
    excess, *resampled = planned_costs - costs[:, life.years - 1]
    low, high = interval(resampled)
    amounts = {"": max(excess, 0)}
    if low is not None and high is not None:
        amounts |= {"_low": min(low, amounts[""]), "_high": max(high, amounts[""])}
    for end, amount in amounts.items():
        row[f"excess_per_vehicle{end}"] = amount
        row[f"excess_for_fleet{end}"] = amount * fleet.vehicles if fleet.vehicles else None
    return row | {
        "annual_cost": life.annual_cost,
        "near_best_from": life.near_best_from,
        "near_best_to": life.near_best_to,
    }


def _renewal(
    inputs: LifeInputs, baldwin: dict[str, Any], vehicle_windows: pd.DataFrame
) -> dict[str, Any]:
    ages = vehicle_windows.loc[vehicle_windows["is_in_service"].eq(True), "age_years"].dropna()
    if ages.empty or "life_years" not in baldwin:
        return {}
    trend, age_years = repair_trend(inputs), [int(age) + 1 for age in ages]
    share = renewal_saving(trend, age_years, int(baldwin["life_years"]))
    if share is None:
        return {}
    repairs = sum(map(trend.cost_in_year, age_years)) * work_unit(inputs.fleet).yearly_work
    return {"renewal_saving_share": share, "renewal_saving": share * repairs}
