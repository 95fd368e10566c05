"""The shape of cost against age: cost = vehicle's effect · use · shape(age).

The shape is a B-spline with positive coefficients, fitted by Poisson quasi-likelihood, which needs
only the mean to be right. Each vehicle's effect is profiled out, so that only its own changes with
age count. Every resample is fitted at once: a GLM apiece would take a hundred times as long.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from fleetlife.models.cost_history import CostHistory, Floats

if TYPE_CHECKING:
    from scipy.sparse import csr_array

# A sliver of average cost and use given to each coefficient keeps it positive and defined.
_BARRIER = 1e-6
_MOST_STEPS = 60


@dataclass(frozen=True)
class Form:
    """A family of shapes: a spline in age to some power. `knots` includes both ends."""

    name: str
    degree: int
    knots: tuple[float, ...]
    power: float = 1.0

    def basis(self, ages: Floats) -> Floats:
        """A row per age, which sums to 1. Ages outside the knots take the nearer end's row."""
        from scipy.interpolate import BSpline

        first, last = self.knots[0], self.knots[-1]
        padded = np.array([*[first] * self.degree, *self.knots, *[last] * self.degree])
        inside = np.clip(ages, first, last - 1e-9)
        each_alone = np.eye(len(padded) - self.degree - 1)
        return np.asarray(BSpline(padded**self.power, each_alone, self.degree)(inside**self.power))


@dataclass(frozen=True)
class AgeCells:
    """Shares of all cost and of all use, with a row per age and a column per vehicle."""

    ages: Floats
    cost: "csr_array"
    use: "csr_array"

    @classmethod
    def of(cls, history: CostHistory, vehicles: int) -> Self:
        from scipy.sparse import csr_array

        # Ages to the nearest half month keep the matrices small for any size of fleet.
        ages, row = np.unique(np.round(history.age * 24) / 24, return_inverse=True)
        cost, use = (
            csr_array((amount / amount.sum(), (row, history.vehicle)), (len(ages), vehicles))
            for amount in (history.cost, history.use)
        )
        return cls(ages, cost, use)


class ShapeLikelihood:
    """The quasi-likelihood of a form's coefficients, for costs that are not negative."""

    def __init__(self, cells: AgeCells, form: Form, within: bool) -> None:
        self.within = within
        self.cost, self.use = cells.cost, cells.use
        self.basis = form.basis(cells.ages)
        self.vehicle_basis: Floats = self.use.T @ self.basis
        has_use = self.vehicle_basis.any(axis=1)
        self.vehicle_cost: Floats = self.cost.sum(axis=0) * has_use
        if within:
            # A vehicle with no use has no say. Any basis will do that keeps its logarithm finite.
            self.vehicle_basis[~has_use] = 1

    def per_vehicle(self, coefficients: Floats) -> Floats:
        """Each vehicle's term, a row per row of coefficients."""
        at_ages = np.log(coefficients @ self.basis.T) @ self.cost
        expected = coefficients @ self.vehicle_basis.T
        own = self.vehicle_cost * np.log(expected) if self.within else expected
        return np.asarray(at_ages - own)

    def maximize(self, weights: Floats) -> Floats:
        """The best coefficients for each row of vehicle weights, by damped Fisher scoring."""
        coefficients = np.ones((len(weights), self.basis.shape[1]))
        age_cost = _by_age(self.cost, weights)
        totals = weights * self.vehicle_cost if self.within else _by_age(self.use, weights)
        best = self._objective(coefficients, age_cost, totals)
        damping = np.ones(len(weights))
        rows = np.arange(len(weights))
        for _ in range(_MOST_STEPS):
            current = coefficients[rows]
            step, promised = self._step(current, age_cost, totals)
            to_boundary = 0.9 / np.maximum((-step / current).max(axis=1), 0.9)
            trial = current + (damping[rows] * to_boundary)[:, None] * step
            value = self._objective(trial, age_cost, totals)
            is_better = value >= best[rows]
            coefficients[rows[is_better]] = trial[is_better]
            best[rows[is_better]] = value[is_better]
            damping[rows] = np.where(is_better, np.minimum(2 * damping[rows], 1), damping[rows] / 4)
            goes_on = promised > 1e-9
            if not goes_on.any():
                break
            if not goes_on.all():
                rows, age_cost, totals = rows[goes_on], age_cost[goes_on], totals[goes_on]
        return coefficients

    def _objective(self, coefficients: Floats, age_cost: Floats, totals: Floats) -> Floats:
        """totals: each vehicle's weighted cost, or in a pooled fit the weighted use at each age."""
        shape = coefficients @ self.basis.T
        own = np.log(coefficients @ self.vehicle_basis.T) if self.within else shape
        barrier = (np.log(coefficients) - coefficients).sum(axis=1)
        fit = np.vecdot(age_cost, np.log(shape)) - np.vecdot(totals, own)
        return np.asarray(fit + _BARRIER * barrier)

    def _step(
        self, coefficients: Floats, age_cost: Floats, totals: Floats
    ) -> tuple[Floats, Floats]:
        """The scoring step, and twice the gain that it promises."""
        shape = coefficients @ self.basis.T
        information = _BARRIER * np.eye(self.basis.shape[1]) / coefficients[:, None] ** 2
        age_use = totals
        if self.within:
            expected = coefficients @ self.vehicle_basis.T
            effects = totals / expected
            age_use = _by_age(self.use, effects)
            information -= _weighted_squares(effects / expected, self.vehicle_basis)
            # The vehicles' effects absorb the scale. Adding a constant holds the sum still.
            information += 1
        information += _weighted_squares(age_use / shape, self.basis)
        score = (age_cost / shape - age_use) @ self.basis + _BARRIER * (1 / coefficients - 1)
        step = np.linalg.solve(information, score[..., None])[..., 0]
        return step.astype(np.float64), (step * score).sum(axis=1)


def _by_age(cells: "csr_array", weights: Floats) -> Floats:
    """Totals at each age, a row per row of vehicle weights."""
    return np.ascontiguousarray((cells @ weights.T).T)


def _weighted_squares(weights: Floats, rows: Floats) -> Floats:
    """Σ weight · row · rowᵀ, for each row of weights."""
    size = rows.shape[1]
    squares = (rows[:, :, None] * rows[:, None, :]).reshape(len(rows), -1)
    return (weights @ squares).reshape(-1, size, size)
