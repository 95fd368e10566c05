"""The shape of cost against age: cost = vehicle's effect · use · shape(age).

The shape is a B-spline with positive coefficients, fitted by Poisson quasi-likelihood, which needs
only the mean to be right. Each vehicle's effect is profiled out, so that only its own changes with
age count. Every resample is fitted at once: a GLM apiece would take a hundred times as long.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from fleetlife.models.cost_history import CostHistory, Floats, ratio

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
        self.vehicle_cost: Floats = self.cost.sum(axis=0)
        self.basis = form.basis(cells.ages)
        self.vehicle_basis: Floats = self.use.T @ self.basis

    def per_vehicle(self, coefficients: Floats) -> Floats:
        """Each vehicle's term, a row per row of coefficients."""
        at_ages = np.log(coefficients @ self.basis.T) @ self.cost
        return np.asarray(at_ages - self._vehicle_terms(coefficients))

    def maximize(self, weights: Floats) -> Floats:
        """The best coefficients for each row of vehicle weights, by damped Fisher scoring."""
        coefficients = np.ones((len(weights), self.basis.shape[1]))
        age_cost = np.ascontiguousarray((self.cost @ weights.T).T)
        best = self._objective(coefficients, weights, age_cost)
        damping = np.ones(len(weights))
        rows = np.arange(len(weights))
        for _ in range(_MOST_STEPS):
            current = coefficients[rows]
            step, promised = self._step(current, weights[rows], age_cost[rows])
            to_boundary = 0.9 / np.maximum((-step / current).max(axis=1), 0.9)
            trial = current + (damping[rows] * to_boundary)[:, None] * step
            value = self._objective(trial, weights[rows], age_cost[rows])
            is_better = value >= best[rows]
            coefficients[rows[is_better]] = trial[is_better]
            best[rows[is_better]] = value[is_better]
            damping[rows] = np.where(is_better, np.minimum(2 * damping[rows], 1), damping[rows] / 4)
            rows = rows[promised > 1e-9]
            if not rows.size:
                break
        return coefficients

    def _vehicle_terms(self, coefficients: Floats) -> Floats:
        expected = coefficients @ self.vehicle_basis.T
        if self.within:
            return self.vehicle_cost * np.log(np.where(expected > 0, expected, 1))
        return expected

    def _objective(self, coefficients: Floats, weights: Floats, age_cost: Floats) -> Floats:
        at_ages = (age_cost * np.log(coefficients @ self.basis.T)).sum(axis=1)
        barrier = (np.log(coefficients) - coefficients).sum(axis=1)
        vehicles = (weights * self._vehicle_terms(coefficients)).sum(axis=1)
        return np.asarray(at_ages - vehicles + _BARRIER * barrier)

    def _step(
        self, coefficients: Floats, weights: Floats, age_cost: Floats
    ) -> tuple[Floats, Floats]:
        """The scoring step, and twice the gain that it promises."""
        shape = coefficients @ self.basis.T
        expected = coefficients @ self.vehicle_basis.T
        effects = weights * ratio(self.vehicle_cost, expected) if self.within else weights
        score = (age_cost / shape) @ self.basis - effects @ self.vehicle_basis
        score += _BARRIER * (1 / coefficients - 1)
        information = _weighted_squares((self.use @ effects.T).T / shape, self.basis)
        information += _BARRIER * np.eye(score.shape[1]) / coefficients[:, None] ** 2
        if self.within:
            information -= _weighted_squares(ratio(effects, expected), self.vehicle_basis)
            # The vehicles' effects absorb the scale. Adding a constant holds the sum still.
            information += 1
        step = np.linalg.solve(information, score[..., None])[..., 0]
        return step.astype(np.float64), (step * score).sum(axis=1)


def _weighted_squares(weights: Floats, rows: Floats) -> Floats:
    """Σ weight · row · rowᵀ, for each row of weights."""
    size = rows.shape[1]
    squares = (rows[:, :, None] * rows[:, None, :]).reshape(len(rows), -1)
    return (weights @ squares).reshape(-1, size, size)
