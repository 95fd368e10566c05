"""90% intervals from resampling whole vehicles, whose rows are not independent of each other."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

DRAWS = 200
FEWEST_VEHICLES = 5


def vehicle_weights(vehicles: int, seed: int, draws: int = DRAWS) -> NDArray[np.float64]:
    """How often each vehicle is picked, a row per draw. `weights @ totals` resamples totals."""
    return _picks(vehicles, seed, draws).astype(np.float64)


# Several analyses resample the same vehicles, and drawing takes longer than using the draws.
@lru_cache(maxsize=32)
def _picks(vehicles: int, seed: int, draws: int) -> NDArray[np.integer]:
    chances = np.full(vehicles, 1 / vehicles)
    picks = np.random.default_rng(seed).multinomial(vehicles, chances, draws)
    return picks.astype(np.min_scalar_type(picks.max()))


def interval(draws: ArrayLike) -> tuple[float | None, float | None]:
    """The 5th and 95th percentiles. NaN draws are left out, but an infinite end is None."""
    values = np.asarray(draws, dtype=np.float64)
    values = np.sort(values[~np.isnan(values)])
    if values.size < 2:
        return None, None
    last = values.size - 1
    low, high = values[math.floor(last * 0.05)], values[math.ceil(last * 0.95)]
    return (float(low) if np.isfinite(low) else None, float(high) if np.isfinite(high) else None)
