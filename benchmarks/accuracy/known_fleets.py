"""Simulated fleets whose true lives are known. Nothing here comes from fleetlife."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

PRICE = 500_000
RATE = 0.04
STANDARD_MILES = 40_000
LAST_YEAR = 2024
OVERHAUL_COST = 90_000
YEARLY_INFLATION = (0.01, 0.02, 0.0, 0.015, 0.07, 0.09, 0.05, 0.03)


# Repair cost per mile at an exact age.
def line(age):
    return 0.55 + 0.16 * age


def parabola(age):
    return 0.7 + 0.04 * age + 0.007 * age**2


def exponential(age):
    return 0.7 * np.exp(0.095 * age)


def slowing(age):
    return 0.45 + 1.9 * np.log1p(age / 5)


def late_wear(age):
    return 0.9 + 0.25 * np.maximum(age - 8, 0)


def bathtub(age):
    return 0.5 + 0.9 * np.exp(-age / 1.2) + 0.17 * age


def flat(age):
    return 1.2 + 0 * age


def falling(age):
    return 1.6 - 0.02 * np.minimum(age, 30)


@dataclass(frozen=True)
class Case:
    """entry_ages: the range of ages at the log's start. A negative age is a later purchase.

    retirement: by age alone, by a vehicle's underlying cost, or after a costly year.
    drift: yearly growth of all prices that the price index misses.
    mean_order: the same yearly cost is noisier where it comes in fewer, larger orders.
    """

    name: str
    cost_per_mile: Callable = line
    vehicles: int = 500
    years: int = 8
    entry_ages: tuple[float, float] = (-6, 18)
    retirement: str = "age"
    inflation: bool = False
    falling_use: bool = False
    accidents: bool = False
    overhaul_ages: tuple[int, ...] = ()
    drift: float = 0.0
    mean_order: float = 4_000

    def true_annual_costs(self) -> dict[int, float]:
        """The equivalent annual cost of each life, for a new vehicle at standard use."""
        costs, present_cost, annuity = {}, PRICE, 0.0
        for year in range(1, 61):
            ages = year - (np.arange(12) + 0.5) / 12
            upkeep = STANDARD_MILES * self.cost_per_mile(ages).mean()
            upkeep += OVERHAUL_COST * (year in self.overhaul_ages)
            present_cost += upkeep / (1 + RATE) ** year
            annuity += 1 / (1 + RATE) ** year
            costs[year] = present_cost / annuity
        return costs

    def true_life(self) -> int | None:
        costs = self.true_annual_costs()
        life = min(costs, key=costs.get)
        return life if life < 60 else None


def price_index(case: Case) -> pd.Series:
    """By month, ending at 1."""
    months = pd.date_range(end=f"{LAST_YEAR}-12-01", periods=12 * case.years, freq="MS")
    yearly = np.resize(YEARLY_INFLATION, case.years) * case.inflation
    levels = np.cumprod(np.repeat((1 + yearly) ** (1 / 12), 12))
    return pd.Series(levels / levels[-1], months)


def simulate(case: Case, fleet: str, seed: int) -> dict[str, pd.DataFrame]:
    """The roster, monthly mileage and work orders of the vehicles that the logs saw."""
    random = np.random.default_rng(seed)
    index = price_index(case)
    # Some were retired before the logs began, so draw more than are needed.
    count = 3 * case.vehicles
    entry_months = np.round(12 * random.uniform(*case.entry_ages, count)).astype(int)
    age = (entry_months[:, None] + np.arange(len(index)) + 0.5) / 12
    proneness = random.lognormal(-(0.35**2) / 2, 0.35, (count, 1))
    last_age = np.full((count, 1), 22.0)
    if case.retirement == "underlying cost":
        last_age = np.clip(16 / proneness * random.lognormal(0, 0.1, (count, 1)), 5, 26)
    in_service = (age > 0) & (age < last_age)
    seen = np.flatnonzero(in_service.any(axis=1))[: case.vehicles]
    age, proneness, in_service = np.maximum(age[seen], 0), proneness[seen], in_service[seen]

    miles = STANDARD_MILES / 12 * random.gamma(100, 0.01, age.shape)
    if case.falling_use:
        miles *= np.maximum(1.15 - 0.035 * age, 0.3)
    good_and_bad_years = np.repeat(random.gamma(44, 1 / 44, (len(seen), case.years)), 12, axis=1)
    expected = proneness * good_and_bad_years * miles * case.cost_per_mile(age)
    repairs = random.poisson(expected / case.mean_order)
    orders = [_orders("corrective", repairs, case.mean_order, 1, random)]
    if case.retirement == "costly year":
        in_service &= ~_after_a_costly_year(orders[0], age)
    if case.accidents:
        crashes = random.poisson(0.05 * np.exp(-age / 3))
        orders.append(_orders("accident", crashes, 40_000, 1, random))
    for year in case.overhaul_ages:
        due = np.floor(age * 12) == 12 * (year - 1) + random.integers(0, 12, (len(seen), 1))
        orders.append(_orders("overhaul", due.astype(int), OVERHAUL_COST, 0.2, random))

    ids = np.array([f"{fleet}-{number}" for number in range(len(seen))])
    prices = index * (1 + case.drift) ** (np.arange(1 - len(index), 1) / 12)
    return {
        "vehicles": _roster(fleet, ids, entry_months[seen], in_service, index.index),
        "usage": _usage(ids, miles, in_service, index.index),
        "work_orders": _work_orders(ids, pd.concat(orders), in_service, prices, random),
    }


def _orders(kind, counts, mean_cost, spread, random) -> pd.DataFrame:
    """Costs are lognormal. At a spread of 1, the dearest 1% of orders hold 9% of the cost."""
    cell = np.repeat(np.arange(counts.size), counts.ravel())
    vehicle, month = np.unravel_index(cell, counts.shape)
    cost = mean_cost * random.lognormal(-(spread**2) / 2, spread, len(cell))
    return pd.DataFrame({"vehicle": vehicle, "month": month, "kind": kind, "cost": cost})


def _after_a_costly_year(repairs: pd.DataFrame, age):
    """Each December, retire the vehicles over 8 whose repairs that year passed 160,000."""
    yearly = np.zeros((len(age), age.shape[1] // 12))
    np.add.at(yearly, (repairs["vehicle"], repairs["month"] // 12), repairs["cost"])
    condemned = (yearly > 160_000) & (age[:, 11::12] > 8)
    return np.repeat(np.cumsum(condemned, axis=1) > condemned, 12, axis=1)


def _roster(fleet, ids, entry_months, in_service, months) -> pd.DataFrame:
    first_month = months[0].to_datetime64().astype("datetime64[M]")
    last = len(months) - 1 - in_service[:, ::-1].argmax(axis=1)
    retired_on = (months[last] + pd.offsets.MonthEnd()).where(~in_service[:, -1])
    bought = (first_month - entry_months).astype("datetime64[D]")
    return pd.DataFrame(
        {"vehicle_id": ids, "fleet": fleet, "in_service_on": bought, "retired_on": retired_on}
    )


def _usage(ids, miles, in_service, months) -> pd.DataFrame:
    vehicle, month = np.nonzero(in_service)
    return pd.DataFrame(
        {
            "vehicle_id": ids[vehicle],
            "period_start": months[month],
            "period_end": (months + pd.offsets.MonthEnd())[month],
            "distance": miles[in_service].round(),
        }
    )


def _work_orders(ids, orders, in_service, prices, random) -> pd.DataFrame:
    orders = orders[in_service[orders["vehicle"], orders["month"]]]
    month = orders["month"].to_numpy()
    minutes = pd.to_timedelta(random.integers(0, 28 * 24 * 60, len(orders)), unit="min")
    return pd.DataFrame(
        {
            "vehicle_id": ids[orders["vehicle"]],
            "opened_at": prices.index[month] + minutes,
            "kind": orders["kind"].to_numpy(),
            "total_cost": (orders["cost"].to_numpy() * prices.to_numpy()[month]).round(2),
        }
    )
