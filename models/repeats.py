"""Failures that come back soon after a repair, against what chance would give.

Counts have a row per vehicle and a column per subsystem.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

Floats = NDArray[np.float64]

REPEAT_DAYS = 30
FALSE_DISCOVERY_RATE = 0.05
# A vehicle counts as ordinary until it has about this many failures of its own.
_PRIOR_FAILURES = 5


@dataclass(frozen=True)
class Repeats:
    """`expected` has a value per vehicle and subsystem, and the others one per vehicle."""

    expected: Floats
    p_values: Floats
    is_flagged: NDArray[np.bool_]


def repeat_chance(failures_per_day: ArrayLike, days: float = REPEAT_DAYS) -> Floats:
    """The chance of another failure within these days, if failures come at random."""
    return -np.expm1(-np.asarray(failures_per_day, dtype=np.float64) * days)


def chance_of_so_many(repeats: ArrayLike, repairs: ArrayLike, chance: ArrayLike) -> Floats:
    """The chance of at least this many repeats."""
    return np.asarray(stats.binom.sf(np.asarray(repeats) - 1, repairs, chance), dtype=np.float64)


def judge_repeats(
    failures: Floats, repairs: Floats, repeats: Floats, use: Floats, days: Floats
) -> Repeats:
    """Flag the vehicles whose repairs hold worse than the fleet's, beyond luck.

    An old or hard-worked vehicle repeats more by chance alone, so each subsystem's rate is scaled
    by the vehicle's use and by how often its other subsystems fail.
    """
    usual = np.outer(use / use.sum(), failures.sum(axis=0))
    elsewhere = failures.sum(axis=1, keepdims=True) - failures
    usual_elsewhere = usual.sum(axis=1, keepdims=True) - usual
    proneness = (elsewhere + _PRIOR_FAILURES) / (usual_elsewhere + _PRIOR_FAILURES)
    chance = repeat_chance(usual * proneness / days[:, None])
    expected = repairs * chance

    # Where a subsystem repeats beyond chance across the fleet, no one vehicle is to blame.
    shared = np.maximum(repeats.sum(axis=0) / np.maximum(expected.sum(axis=0), 1e-12), 1)
    ordinary = (repairs * np.minimum(chance * shared, 1)).sum(axis=1)
    trials = repairs.sum(axis=1)
    p_values = chance_of_so_many(repeats.sum(axis=1), trials, ordinary / np.maximum(trials, 1))
    is_flagged = stats.false_discovery_control(p_values) < FALSE_DISCOVERY_RATE
    return Repeats(expected, p_values, is_flagged)
