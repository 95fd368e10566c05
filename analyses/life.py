"""The recommended life by annuity, with the papers' methods beside it."""

import math
from dataclasses import replace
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
    repair_trend,
)
from fleetlife.analyses.work_units import work_unit
from fleetlife.models.annuity import LONGEST_LIFE, annual_costs, extended
from fleetlife.models.baldwin import average_yearly_cost, baldwin_life, renewal_saving
from fleetlife.schemas.columns import Table
from fleetlife.schemas.tables.answers import ECONOMIC_LIFE
from fleetlife.schemas.tables.life import (
    CURVE_COLUMNS,
    LIFE_CURVE,
    LIFE_SENSITIVITY,
    LIFE_SUMMARY,
)
from fleetlife.storage.store import Rows

METHODS = ("annuity", "five_year_grid", "baldwin", "brown")
RATES = (0.0, 0.02, 0.04, 0.06, 0.08, 0.1)
RATIOS = (0.5, 0.75, 1.0, 1.25, 1.5, 2.0)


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
    repair, consumption, overhaul = (
        cost_draws[CURVE_COLUMNS[part]].to_numpy(float)
        for part in ("repair", "consumption", "overhaul")
    )
    running = repair if np.isnan(consumption[0, 0]) else repair + consumption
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
    rate = fleet.project.economics.discount_rate
    summary = {
        "planned_life_years": fleet.planned_life_years,
        "youngest_age_observed": fit["first_age"],
        "oldest_age_observed": fit["last_age"],
        "purchase_price": fleet.purchase_price,
        "resale_price": fleet.resale_price,
        "discount_rate": rate,
    }
    if fleet.purchase_price is None or fleet.resale_price >= fleet.purchase_price:
        return _without_life({LIFE_CURVE: curve, LIFE_SUMMARY: [summary]}, _price_lack(fleet))

    inputs = LifeInputs(fleet, fleet.purchase_price, rate, running, overhaul, cost_draws)
    lives = [by_annuity(inputs), by_annuity(inputs, step=5), by_baldwin(inputs), by_brown(inputs)]
    best, _, baldwin, _ = lives
    curve["annual_cost"] = inputs.annual_costs()[0]
    summary |= {name: best.get(name) for name in ("life_years", "life_low", "life_high")}
    summary |= _against_plan(inputs) | _renewal(inputs, baldwin, vehicle_windows)
    rows: dict[Table, Rows] = {
        LIFE_CURVE: curve,
        LIFE_SUMMARY: [summary],
        LIFE_SENSITIVITY: _sensitivity(inputs, baldwin),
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
    upkeep = extended(inputs.running[0] + inputs.overhaul[0], math.ceil(planned))
    costs = annual_costs(inputs.price, upkeep, inputs.rate, fleet.resale_price)
    planned_cost = float(np.interp(planned, np.arange(1, len(costs) + 1), costs))
    row = {"planned_life_years": planned, "planned_annual_cost": planned_cost}
    if life is None:
        return row
    excess = max(planned_cost - life.annual_cost, 0)
    return row | {
        "annual_cost": life.annual_cost,
        "near_best_from": life.near_best_from,
        "near_best_to": life.near_best_to,
        "excess_per_vehicle": excess,
        "excess_for_fleet": excess * fleet.vehicles if fleet.vehicles else None,
    }


def _renewal(
    inputs: LifeInputs, baldwin: dict[str, Any], vehicle_windows: pd.DataFrame
) -> dict[str, Any]:
    ages = vehicle_windows.loc[vehicle_windows["is_in_service"].eq(True), "age_years"].dropna()
    if ages.empty or "life_years" not in baldwin:
        return {}
    trend, age_years = repair_trend(inputs.draws), [int(age) + 1 for age in ages]
    share = renewal_saving(trend, age_years, int(baldwin["life_years"]))
    if share is None:
        return {}
    repairs = sum(map(trend.cost_in_year, age_years)) * work_unit(inputs.fleet).yearly_work
    return {"renewal_saving_share": share, "renewal_saving": share * repairs}


def _sensitivity(inputs: LifeInputs, baldwin: dict[str, Any]) -> list[dict[str, Any]]:
    fleet, price, rate = inputs.fleet, inputs.price, inputs.rate
    cases = [
        *(("discount_rate", other, price, other, 1.0) for other in sorted({*RATES, rate})),
        *(("purchase_price", price * r, price * r, rate, 1.0) for r in RATIOS),
        *(("annual_use", fleet.annual_use * r, price, rate, r) for r in RATIOS),
    ]
    rows = []
    for varied, value, *case in cases:
        if case[0] <= fleet.resale_price:
            continue
        lives = {"annuity": _annuity_if(inputs, *case)}
        if varied != "discount_rate" and "life_years" in baldwin:
            lives["baldwin"] = _baldwin_if(inputs, *case)
        for method, (years, cost) in lives.items():
            rows.append(
                {
                    "method": method,
                    "varied": varied,
                    "value": value,
                    "is_base": case == [price, rate, 1.0],
                    "life_years": years,
                    "annual_cost": cost,
                    "is_extrapolated": years > inputs.last_age if years else None,
                }
            )
    return rows


def _annuity_if(
    inputs: LifeInputs, price: float, rate: float, use_ratio: float
) -> tuple[float | None, float | None]:
    life = replace(inputs, price=price, rate=rate, running=use_ratio * inputs.running).life()
    return (life.years, life.annual_cost) if life else (None, None)


def _baldwin_if(
    inputs: LifeInputs, price: float, rate: float, use_ratio: float
) -> tuple[float | None, float | None]:
    trend, work = repair_trend(inputs.draws), work_unit(inputs.fleet).yearly_work * use_ratio
    life = baldwin_life(trend, price, work)
    if life is None or life >= LONGEST_LIFE:
        return None, None
    return life, average_yearly_cost(trend, price, work, life, rate)
