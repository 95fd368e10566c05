"""When a vehicle is due for replacement, and what each other year would cost.

A vehicle is replaced at the start of a year of the plan, by one that then costs its equivalent
annual cost for ever. Running costs fall at each year's end, as in the annuity method.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

# Leap days make a vehicle's twelfth birthday fall at 11.998 years or so.
AGE_TOLERANCE = 0.005


@dataclass(frozen=True)
class MinimumLife:
    """A vehicle may go after these years or this distance, whichever comes first."""

    years: float | None = None
    distance: float | None = None

    def years_to_wait(
        self, ages: ArrayLike, life_distances: ArrayLike, annual_distances: ArrayLike
    ) -> Floats:
        """Whole years until each may go. NaN where only a distance is set, and it is unknown."""
        age, run, pace = np.broadcast_arrays(ages, life_distances, annual_distances)
        if self.years is None and self.distance is None:
            return np.zeros(age.shape)
        wait = np.full(age.shape, np.nan)
        if self.years is not None:
            wait = self.years - AGE_TOLERANCE - age
        if self.distance is not None:
            with np.errstate(divide="ignore", invalid="ignore"):
                by_distance = np.where(run >= self.distance, 0, (self.distance - run) / pace)
            wait = np.fmin(wait, by_distance)
        return np.asarray(np.ceil(np.maximum(wait, 0)), dtype=np.float64)


def upkeep_ahead(upkeep: ArrayLike, ages: ArrayLike, years: int) -> Floats:
    """Each vehicle's cost in each coming year, from the cost of each whole year of age.

    A coming year straddles two years of age. Past the last one given, the cost stays level.
    """
    by_age = np.asarray(upkeep, dtype=np.float64)
    birthdays = np.asarray(ages, dtype=np.float64)[:, None] + np.arange(years + 1)
    to_date = np.interp(birthdays, np.arange(by_age.size + 1), np.append(0, by_age.cumsum()))
    to_date += by_age[-1] * np.maximum(birthdays - by_age.size, 0)
    return np.asarray(np.diff(to_date, axis=1), dtype=np.float64)


def keeping_costs(upkeep: ArrayLike, rate: float, resale: float = 0.0) -> Floats:
    """The equivalent annual cost of keeping a vehicle 1, 2... more years, resale forgone included.

    It is due once the least of these exceeds a new vehicle's.
    """
    costs = np.asarray(upkeep, dtype=np.float64)
    discount = (1.0 + rate) ** -np.arange(1.0, costs.shape[-1] + 1)
    present = resale * (1 - discount) + np.cumsum(costs * discount, axis=-1)
    return np.asarray(present / discount.cumsum(), dtype=np.float64)


def delay_costs(
    upkeep: Floats,
    years_to_wait: ArrayLike,
    new_annual_cost: float,
    rate: float,
    horizon: int,
    resale: float = 0.0,
) -> Floats:
    """The present cost of replacing each vehicle in each year, above that of its best year.

    upkeep: a row per vehicle and a column per coming year, reaching well past the horizon.
    The result has a column per year of the plan, and a last one for the best year after it.
    Years before the minimum life cost infinity.
    """
    years = np.arange(upkeep.shape[1] + 1)
    annuity = np.cumsum((1.0 + rate) ** -years[1:].astype(np.float64))
    excess = (keeping_costs(upkeep, rate, resale) - new_annual_cost) * annuity
    costs = np.column_stack([np.zeros(len(upkeep)), excess])
    costs[years < np.minimum(np.asarray(years_to_wait), years[-1])[:, None]] = np.inf
    options = np.column_stack([costs[:, :horizon], costs[:, horizon:].min(axis=1)])
    return np.asarray(options - options.min(axis=1, keepdims=True), dtype=np.float64)
