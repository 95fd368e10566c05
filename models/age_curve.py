"""Cost against age with one effect per vehicle, refitted for each of the caller's resamples.

A run does not use this module, nor age_shape.py and survivors.py, which serve it: see
cost_model.py. They stay for the programs that call them.

`weights` has a column per vehicle. Its first row is all ones, and the others are resamples.
"""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from fleetlife.models.age_shape import AgeCells, Form, ShapeLikelihood
from fleetlife.models.annuity import LONGEST_LIFE
from fleetlife.models.cost_history import (
    CostHistory,
    Floats,
    Integers,
    Trend,
    centered,
    ratio,
    straight_trend,
)
from fleetlife.models.curve_ends import extend, without_late_fall
from fleetlife.models.overhauls import overhaul_lumps
from fleetlife.models.survivors import new_vehicle_level

__all__ = ["AgeCurve", "fit_age_curve", "overhaul_lumps"]

FEWEST_AGES = 3
FEWEST_TO_BEND = 10
FOLDS = 10
BREAK_IN_YEARS = 2.5
# A bendier form must beat a simpler one by this many standard errors on held-out vehicles.
BEND_EVIDENCE = 1.0
# The same against a flat curve, where the overall trend could be luck.
TURN_EVIDENCE = 2.0


@dataclass(frozen=True)
class AgeCurve:
    """costs: per vehicle-year at standard use, a column per year of age and a row per resample.

    ages_seen: the years of age fitted. Before and after them the curve is extended.
    is_within: whether the shape comes from each vehicle's own aging, or from a pooled fit.
    """

    costs: Floats
    form: str
    ages_seen: Integers
    is_within: bool

    @property
    def first_age(self) -> int:
        return int(self.ages_seen[0])

    @property
    def last_age(self) -> int:
        return int(self.ages_seen[-1])

    def at(self, ages: Floats) -> Floats:
        """The fit at exact ages. A year's cost stands at its middle."""
        middles = np.arange(self.costs.shape[1]) + 0.5
        return np.asarray(np.interp(ages, middles, self.costs[0]))


def fit_age_curve(
    history: CostHistory, weights: Floats, ages: int = LONGEST_LIFE, *, pooled: bool = False
) -> AgeCurve | None:
    """None if no vehicle has both use and cost. With under three ages the curve is flat."""
    vehicles = weights.shape[1]
    history = _usable(history, vehicles)
    if history.cost.sum() <= 0:
        return None
    within = not pooled and _shows_own_aging(history)
    forms = _forms(history)
    cells = AgeCells.of(history, vehicles)
    likelihoods = [ShapeLikelihood(cells, form, within) for form in forms]
    line_ends = cache(lambda: likelihoods[1].maximize(weights))

    chosen = np.zeros(len(weights), dtype=np.int64)
    if len(forms) > 1:
        held_out = np.array([_held_out_scores(each, vehicles) for each in likelihoods])
        bent = 1 + _simplest_good_form(held_out[1:], weights)
        gain = held_out[bent[0]] - held_out[0]
        turns = bent[0] > 1 and gain.sum() > TURN_EVIDENCE * gain.std() * np.sqrt(vehicles)
        if turns or _slopes_beyond_luck(history, line_ends(), within):
            chosen = bent

    first, last = int(history.age_year.min()), int(history.age_year.max())
    middle = int(np.median(history.age_year))
    costs = np.empty((len(weights), ages))
    for index in np.unique(chosen):
        rows, form = chosen == index, forms[index]
        is_line = form.name == "line"
        coefficients = line_ends()[rows] if is_line else likelihoods[index].maximize(weights[rows])
        level = _level(history, form, coefficients, weights[rows], within)
        fitted = coefficients @ form.basis(np.arange(first, last + 1) - 0.5).T
        costs[rows] = extend(level[:, None] * without_late_fall(fitted), first, middle, ages)
    return AgeCurve(costs, forms[chosen[0]].name, np.unique(history.age_year), within)


def _usable(history: CostHistory, vehicles: int) -> CostHistory:
    """Without the oldest ages where only a vehicle or two are left, and with credits netted."""
    history = history.where(history.age_year <= LONGEST_LIFE)
    counts = np.bincount(history.age_year[history.use > 0])
    if counts.any():
        enough = min(3, np.ceil(np.median(counts[counts > 0]) / 2))
        history = history.where(history.age_year <= np.flatnonzero(counts >= enough)[-1])
    history = history.where(history.per_vehicle(history.use, vehicles)[history.vehicle] > 0)
    # A year of net credit refunds the vehicle's other years, and says nothing of its own age.
    charges = np.maximum(history.cost, 0)
    net = np.maximum(history.per_vehicle(history.cost, vehicles), 0)
    kept = ratio(net, history.per_vehicle(charges, vehicles))
    return replace(history, cost=charges * kept[history.vehicle])


def _shows_own_aging(history: CostHistory) -> bool:
    """Whether vehicles were followed for long enough to tell their aging from their noise."""
    own_age = centered(history.age, history.use, history.vehicle)
    # Two years of logs give a variance of 0.25. In less, the seasons would pass for aging.
    if np.average(own_age**2, weights=history.use) < 0.2:
        return False
    error = straight_trend(history, within_vehicles=True).standard_error
    return error < max(0.04, 2 * straight_trend(history, within_vehicles=False).standard_error)


def _forms(history: CostHistory) -> list[Form]:
    """The forms that these ages can tell apart, simplest first."""
    seen = np.unique(history.age_year)
    start, end = float(seen[0] - 1), float(seen[-1])
    forms = [Form("flat", 0, (start, end))]
    if len(seen) >= FEWEST_AGES:
        forms.append(Form("line", 1, (start, end)))
    if len(seen) < 5 or history.vehicles < FEWEST_TO_BEND:
        return forms
    forms.append(Form("square", 1, (start, end), power=2))
    forms.append(Form("square root", 1, (start, end), power=0.5))
    forms.append(Form("parabola", 2, (start, end)))
    shows_break_in = seen[3] == 4
    if shows_break_in:
        forms.append(Form("line after break-in", 1, (start, BREAK_IN_YEARS, end)))
    # Nothing ties a free curve together across ages at which no vehicle was seen.
    if len(seen) >= 8 and len(seen) == end - start:
        inner = (*np.unique(np.quantile(history.age, [1 / 3, 2 / 3]).clip(start + 2, end - 2)), end)
        early = (BREAK_IN_YEARS,) if shows_break_in and inner[0] >= 2 * BREAK_IN_YEARS else ()
        forms.append(Form("spline", 2, (start, *early, *inner)))
    return forms


def _held_out_scores(likelihood: ShapeLikelihood, vehicles: int) -> Floats:
    """Each vehicle's score in a fit made without it."""
    fold = np.arange(vehicles) % FOLDS
    training = (fold != np.arange(FOLDS)[:, None]).astype(np.float64)
    return likelihood.per_vehicle(likelihood.maximize(training))[fold, np.arange(vehicles)]


def _slopes_beyond_luck(history: CostHistory, line_ends: Floats, within: bool) -> bool:
    """Whether the line's slope stands clear of its scatter over the resamples."""
    if len(line_ends) == 1 or history.vehicles < FEWEST_TO_BEND:
        return straight_trend(history, within).is_beyond_luck()
    rises = line_ends[:, 1] - line_ends[:, 0]
    return Trend(rises[0], rises[1:].std(), history.vehicles - 1).is_beyond_luck()


def _simplest_good_form(held_out: Floats, weights: Floats) -> Integers:
    """Each resample chooses for itself, so that the intervals carry the doubt about the form."""
    totals = weights @ held_out.T
    errors = (held_out[:, None] - held_out).std(axis=-1) * np.sqrt(held_out.shape[1])
    shortfall = totals.max(axis=1, keepdims=True) - totals
    is_good = shortfall <= BEND_EVIDENCE * errors[totals.argmax(axis=1)] + 1e-9
    return np.asarray(is_good.argmax(axis=1), dtype=np.int64)


def _level(
    history: CostHistory, form: Form, coefficients: Floats, weights: Floats, within: bool
) -> Floats:
    """What the shape is multiplied by: a new vehicle's effect, or in a pooled fit that of all."""
    vehicles = weights.shape[1]
    use = form.basis(history.age).T * history.use
    expected = coefficients @ np.array([history.per_vehicle(part, vehicles) for part in use])
    cost = history.per_vehicle(history.cost, vehicles)
    if within:
        return new_vehicle_level(history, ratio(cost, expected), weights)
    return ratio(weights @ cost, (weights * expected).sum(axis=1), np.nan)
