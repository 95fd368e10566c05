"""90% intervals from resampling whole vehicles, whose rows are not independent of each other."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

DRAWS = 200
FEWEST_VEHICLES = 5


def vehicle_weights(
    vehicles: int, random: np.random.Generator, draws: int = DRAWS
) -> NDArray[np.float64]:
    """How often each vehicle is picked, a row per draw. `weights @ totals` resamples totals."""
    return random.multinomial(vehicles, np.full(vehicles, 1 / vehicles), draws).astype(np.float64)


def interval(draws: ArrayLike) -> tuple[float | None, float | None]:
    """The 5th and 95th percentiles. NaN draws are left out, but an infinite end is None."""
    values = np.asarray(draws, dtype=np.float64)
    values = values[~np.isnan(values)]
    if values.size < 2:
        return None, None
    low = np.quantile(values, 0.05, method="lower")
    high = np.quantile(values, 0.95, method="higher")
    return (float(low) if np.isfinite(low) else None, float(high) if np.isfinite(high) else None)
