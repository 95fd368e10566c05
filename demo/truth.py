"""The true economic life of a simulated fleet.

It comes from the fleet's laws by plain discounting and shares no code with the estimators, so it
can be held against them.
"""

import math

import numpy as np

from fleetlife.demo.fleets import PULL_IN_SHARE, ROADCALL_SHARE, Floats, SimulatedFleet
from fleetlife.schemas.settings.project import Settings

_YEARS = np.arange(1, 61)


def true_life(fleet: SimulatedFleet, settings: Settings) -> int:
    """The whole number of years with the least annual cost."""
    return int(_YEARS[true_annual_costs(fleet, settings).argmin()])


def true_annual_costs(fleet: SimulatedFleet, settings: Settings) -> Floats:
    """The level yearly cost of keeping a vehicle for 1, 2... 60 years."""
    own = settings.fleets[fleet.name]
    discount = (1 + settings.economics.discount_rate) ** -_YEARS
    running = np.cumsum(_running_costs(fleet, settings) * discount)
    present = (own.purchase_price or 0) - (own.resale_price or 0) * discount + running
    return np.asarray(present / np.cumsum(discount))


def _running_costs(fleet: SimulatedFleet, settings: Settings) -> Floats:
    economics = settings.economics
    miles = settings.fleets[fleet.name].annual_distance or 0
    age = np.asarray(_YEARS - 0.5, dtype=np.float64)
    beyond_repair = (
        ROADCALL_SHARE * economics.roadcall_cost
        + PULL_IN_SHARE * economics.pull_in_cost
        + (fleet.repair_hours + fleet.waiting_hours) * economics.downtime_cost
    )
    costs = fleet.failures_per_year(age) * (fleet.cost_per_failure(age) + beyond_repair)
    costs += fleet.inspections_per_year * fleet.inspection_cost
    costs += np.diff([_overhauls_by(fleet, years) for years in range(61)]) * fleet.overhauls.cost
    for product in fleet.products:
        costs += miles * product.price * product.per_mile_at(age)
    return costs


def _overhauls_by(fleet: SimulatedFleet, age: float) -> float:
    """The overhauls that a vehicle can expect to have had by this age."""
    plan = fleet.overhauls
    due = np.arange(1, 12) * plan.every_years
    return sum(math.erfc((at - age) / plan.spread_years / math.sqrt(2)) / 2 for at in due)
