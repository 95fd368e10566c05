"""The level of cost for new vehicles, from vehicles that retirement has partly thinned."""

import numpy as np

from fleetlife.models.cost_history import CostHistory, Floats, ratio

YOUNG_YEARS = 3
# About forty vehicles. With fewer, chance in the level outweighs what older ones could bias it.
ENOUGH_SAY = 120


def new_vehicle_level(history: CostHistory, effects: Floats, weights: Floats) -> Floats:
    """The mean effect of the vehicles that entered the logs youngest, for each row of weights.

    A vehicle's say stops growing after a few years, or the cheap ones that stay longest would
    have the most. A small fleet needs its older entrants too, which are survivors: they are
    measured against the mean effect that the retirements in the logs leave at their age.
    """
    vehicles = weights.shape[1]
    is_retired = history.per_vehicle(history.is_retired.astype(np.float64), vehicles) > 0
    first, last = np.full(vehicles, history.age_year.max()), np.zeros(vehicles, dtype=np.int64)
    np.minimum.at(first, history.vehicle, history.age_year)
    np.maximum.at(last, history.vehicle, history.age_year)
    # A retired vehicle's years count for more, since its cost may be what cut them short.
    years = history.per_vehicle(history.use, vehicles) * np.where(is_retired, YOUNG_YEARS, 1)
    say = np.minimum(years, YOUNG_YEARS)
    votes = weights * say

    ages = np.arange(1, last.max())
    stays = (first[:, None] <= ages) & (ages < last[:, None])
    is_present = stays | (is_retired[:, None] & (ages == last[:, None]))
    before, after = (ratio((votes * effects) @ who, votes @ who) for who in (is_present, stays))
    thinning = np.where(after > 0, ratio(after, before, 1.0), 1)
    survivors = np.cumprod(np.hstack([np.ones((len(weights), 1)), thinning]), axis=1)

    say_by_entry = np.cumsum(np.bincount(first, say))
    oldest_entry = max(first.min() + YOUNG_YEARS, int(np.searchsorted(say_by_entry, ENOUGH_SAY)))
    votes = votes * (first <= oldest_entry)
    expected = (votes * survivors[:, first - 1]).sum(axis=1)
    return ratio((votes * effects).sum(axis=1), expected, np.nan)
