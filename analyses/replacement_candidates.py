"""One fleet's vehicles in service, and what replacing each in each year of the plan would cost."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from fleetlife.analyses.analysis import Status
from fleetlife.analyses.fleet import Fleet
from fleetlife.models.annuity import LONGEST_LIFE, annual_costs, cheapest_lives
from fleetlife.models.replacement import Floats, MinimumLife, delay_costs, upkeep_ahead

# The US Federal Transit Administration's minimum for a heavy bus.
BUS_MODES = ("bus", "motor_bus", "mb")
BUS_MINIMUM_YEARS = 12
BUS_MINIMUM_DISTANCE = {"mi": 500_000, "km": 804_672}

_NO_AGE = "Its age is unknown. Add its in_service_on to vehicles."
_NO_ODOMETER = "Its minimum life is a distance, and its own is unknown. Add its meters."


@dataclass(frozen=True)
class Candidates:
    """`costs` and `years_to_wait` have a row for each of the vehicles that can be planned.

    doubt: why no year is sure, if the cost curve is weak.
    """

    vehicles: pd.DataFrame
    costs: Floats
    years_to_wait: Floats
    years_to_start: float
    status: Status
    reason: str | None
    doubt: str | None = None

    @cached_property
    def planned(self) -> pd.DataFrame:
        return self.vehicles[self.vehicles["reason"].isna()]


def first_plan_year(fleet: Fleet) -> int:
    """The configured year, unless that has passed."""
    return max(fleet.project.plan.first_year or fleet.as_of.year + 1, fleet.as_of.year)


def candidates(
    fleet: Fleet,
    vehicle_windows: pd.DataFrame,
    vehicle_costs: pd.DataFrame,
    life_curve: pd.DataFrame,
    life_summary: pd.DataFrame,
) -> Candidates:
    replacement, horizon = fleet.settings.replacement, fleet.project.plan.years
    price = replacement.purchase_price or fleet.purchase_price
    in_service = vehicle_windows[vehicle_windows["is_in_service"].astype(bool)]
    vehicles = in_service[["vehicle_id", "vehicle_key", "age_years"]].assign(
        price=price or np.nan,
        cost_factor=in_service["vehicle_key"]
        .map(vehicle_costs.set_index("vehicle_key")["cost_factor"])
        .astype(float),
    )
    start = max((date(first_plan_year(fleet), 1, 1) - fleet.as_of).days - 1, 0) / 365.25
    ages = vehicles["age_years"] + start
    if price is None or price <= fleet.resale_price or life_curve.empty or ages.isna().all():
        lack = _lack(fleet, ages, price, has_costs=not life_curve.empty)
        nothing = np.empty((0, horizon + 1)), np.empty(0)
        return Candidates(vehicles.assign(reason=lack), *nothing, start, "insufficient", lack)

    minimum = _minimum_life(fleet)
    pace = (365.25 * in_service["distance"] / in_service["days"].replace(0, np.nan)).fillna(
        fleet.annual_distance or 0
    )
    wait = minimum.years_to_wait(ages, in_service["life_distance"] + pace * start, pace)
    vehicles["reason"] = pd.Series(None, vehicles.index, dtype=object)
    vehicles.loc[np.isnan(wait), "reason"] = _NO_ODOMETER
    vehicles.loc[ages.isna(), "reason"] = _NO_AGE
    is_planned = vehicles["reason"].isna().to_numpy()

    life = life_summary.iloc[0]
    if life["status"] == "no_optimum":
        life_curve = _level_past(life_curve, int(life["oldest_age_observed"]))
    rate, upkeep = fleet.project.economics.discount_rate, life_curve["upkeep_cost"].to_numpy()
    new_upkeep = replacement.upkeep_ratio * upkeep + replacement.annual_cost_change
    new_costs = annual_costs(price, new_upkeep, rate, fleet.resale_price)
    # A cost factor is measured on repairs, so it scales neither overhauls nor fuel.
    repairs = life_curve["running_cost"] - life_curve["consumption_cost"].fillna(0)
    excess = vehicles["cost_factor"].fillna(1).to_numpy()[is_planned, None] - 1
    ahead = ages[is_planned], horizon + LONGEST_LIFE
    own_upkeep = upkeep_ahead(upkeep, *ahead) + excess * upkeep_ahead(repairs, *ahead)
    costs = delay_costs(
        own_upkeep, wait[is_planned], float(new_costs.min()), rate, horizon, fleet.resale_price
    )

    status, doubt = _standing(life["status"], new_costs, costs)
    notes = [doubt] if doubt else []
    if not is_planned.all():
        status = "uncertain" if is_planned.any() else "insufficient"
        notes.append(
            f"{np.sum(~is_planned):,} of {len(vehicles):,} vehicles are left out for want of "
            "in_service_on in vehicles, or of meters."
        )
    notes += _terms(fleet, minimum)
    reason = " ".join(notes) or None
    return Candidates(vehicles, costs, wait[is_planned], start, status, reason, doubt)


def _level_past(life_curve: pd.DataFrame, oldest_age: int) -> pd.DataFrame:
    """The curve with no aging past the oldest age seen: a rise too weak for a life buys nothing."""
    curve, is_seen = life_curve.copy(), life_curve["life_years"] <= oldest_age
    for name in ("running_cost", "consumption_cost"):
        curve[name] = curve[name].where(is_seen).ffill()
    return curve.assign(upkeep_cost=curve["running_cost"] + curve["overhaul_cost"])


def _lack(fleet: Fleet, ages: pd.Series, price: float | None, *, has_costs: bool) -> str:
    if ages.empty:
        return "No vehicle is known to be in service. Add vehicles, with in_service_on."
    needs = {
        "in_service_on to vehicles": ages.isna().all(),
        f'purchase_price to vehicles or to [fleets."{fleet.name}"]': price is None,
        "a purchase_price above the resale_price": price and price <= fleet.resale_price,
        "work_orders with costs at several ages": not has_costs,
    }
    return f"No year can be given. Add {', and '.join(need for need in needs if needs[need])}."


def _minimum_life(fleet: Fleet) -> MinimumLife:
    settings = fleet.settings
    minimum = MinimumLife(settings.minimum_life_years, settings.replacement.minimum_life_distance)
    if minimum == MinimumLife() and fleet.mode in BUS_MODES:
        return MinimumLife(BUS_MINIMUM_YEARS, BUS_MINIMUM_DISTANCE[fleet.project.distance_unit])
    return minimum


def _standing(life_status: str, new_costs: Floats, costs: Floats) -> tuple[Status, str | None]:
    is_any_due = np.any(costs.argmin(axis=1) < costs.shape[1] - 1)
    status: Status = "uncertain" if is_any_due else "no_optimum"
    if life_status == "no_optimum":
        return status, "The fleet has no best life, so upkeep is held level past the ages seen."
    if np.isinf(cheapest_lives(new_costs)):
        return status, f"A new vehicle has no best life, and is given {LONGEST_LIFE} years."
    if life_status != "ok":
        return "uncertain", "The economic life behind the plan is uncertain: see life_summary."
    return "ok", None


def _terms(fleet: Fleet, minimum: MinimumLife) -> list[str]:
    limits = [
        f"{amount:,.10g} {unit}"
        for amount, unit in (
            (minimum.years, "years"),
            (minimum.distance, fleet.project.distance_unit),
        )
        if amount
    ]
    terms = [f"The minimum service life is {' or '.join(limits)}."] if limits else []
    if fleet.project.plan.annual_budget is None:
        terms.append("No annual_budget is set in [plan], so each vehicle goes when it is due.")
    return terms
