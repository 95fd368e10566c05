"""Which days are alike in exposure. Quiet weekends would make pure chance look over-dispersed."""

import numpy as np
from numpy.typing import NDArray
from scipy import stats

LIKE_WITHIN = 0.15
SATURDAY, SUNDAY = 5, 6


def relative_exposure(
    weekday: NDArray[np.int64], failures: NDArray[np.float64], use: NDArray[np.float64]
) -> NDArray[np.float64]:
    """Each day's exposure, where 1 is an ordinary weekday and NaN is unknown.

    It is the day's use (all ones where none is logged), times a factor for any day of the week
    whose failures that use does not explain. Monday is 0.
    """
    is_used = use > 0
    is_workday = is_used & (weekday < SATURDAY)
    if not is_workday.any():
        return np.full(use.shape, np.nan)
    relative_use = np.where(is_used, use / np.median(use[is_workday]), np.nan)
    factors = _weekday_factors(weekday[is_used], (failures / relative_use)[is_used])
    return np.asarray(relative_use * factors[weekday])


def is_like(exposure: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Whether each day is close enough to an ordinary weekday to be tested with it."""
    return np.asarray(np.abs(exposure - 1) <= LIKE_WITHIN)


def _weekday_factors(weekday: NDArray[np.int64], rate: NDArray[np.float64]) -> NDArray[np.float64]:
    """1 for a day of the week unless a rank test, which no single storm sways, sets it apart."""
    means = {int(day): float(rate[weekday == day].mean()) for day in np.unique(weekday)}
    workdays = [day for day in means if day < SATURDAY]
    middle = float(np.median([means[day] for day in workdays]))

    def p_value(day: int, others: list[int]) -> float:
        own, rest = rate[weekday == day], rate[np.isin(weekday, others) & (weekday != day)]
        if rest.size == 0 or np.ptp(np.concatenate([own, rest])) == 0:
            return 1.0
        return float(stats.mannwhitneyu(own, rest, method="asymptotic").pvalue)

    # A quiet weekend is expected, so it takes less evidence than a quiet Wednesday.
    apart = [
        day
        for day in workdays
        if abs(means[day] - middle) > 0.25 * middle and p_value(day, workdays) < 0.001
    ]
    ordinary = [day for day in workdays if day not in apart]
    apart += [day for day in means if day >= SATURDAY and p_value(day, ordinary) < 0.05]
    factors = np.ones(7)
    if apart:
        usual = rate[np.isin(weekday, ordinary)]
        if not usual.any():
            return np.full(7, np.nan)
        factors[apart] = [means[day] / usual.mean() for day in apart]
    return factors
