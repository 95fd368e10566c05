from dataclasses import replace

import numpy as np
import pytest
import statsmodels.api as sm
from aging import everyone, history

from fleetlife.models.age_shape import AgeCells, Form, ShapeLikelihood

COSTS = history(np.arange(30) % 12, effects=np.linspace(0.5, 2, 30), noise=0.5)


def test_the_fit_within_vehicles_agrees_with_a_poisson_glm_with_vehicle_dummies():
    # With a knot at each age the shape is free, and so the same under either link.
    ages = np.unique(COSTS.age)
    likelihood = ShapeLikelihood(AgeCells.of(COSTS, 30), Form("free", 1, tuple(ages)), within=True)
    shape = likelihood.maximize(everyone(COSTS))[0]
    design = np.hstack([COSTS.age[:, None] == ages[1:], COSTS.vehicle[:, None] == np.arange(30)])
    oracle = sm.GLM(COSTS.cost, design.astype(float), sm.families.Poisson()).fit()
    assert shape[1:] / shape[0] == pytest.approx(np.exp(oracle.params[: len(ages) - 1]), rel=2e-3)


@pytest.mark.filterwarnings("ignore:The Identity link")
def test_the_pooled_fit_agrees_with_a_poisson_glm():
    form = Form("parabola", 2, (0, 19))
    shape = ShapeLikelihood(AgeCells.of(COSTS, 30), form, within=False).maximize(everyone(COSTS))[0]
    family = sm.families.Poisson(sm.families.links.Identity())
    oracle = sm.GLM(COSTS.cost, form.basis(COSTS.age), family).fit()
    assert shape * COSTS.cost.mean() == pytest.approx(oracle.params, rel=1e-3)


def test_a_weight_of_two_is_the_same_as_a_second_such_vehicle():
    form, weights = Form("line", 1, (0, 19)), np.ones((1, 30))
    weights[0, 0] = 2
    doubled = replace(COSTS, cost=np.where(COSTS.vehicle == 0, 2, 1) * COSTS.cost)
    weighted = ShapeLikelihood(AgeCells.of(COSTS, 30), form, within=True).maximize(weights)
    plain = ShapeLikelihood(AgeCells.of(doubled, 30), form, within=True).maximize(everyone(COSTS))
    assert weighted == pytest.approx(plain, rel=1e-4)


def test_years_that_cost_nothing_leave_the_shape_positive():
    costs = history(np.arange(30) % 12, cost=lambda age: np.maximum(age - 6, 0))
    line = ShapeLikelihood(AgeCells.of(costs, 30), Form("line", 1, (0, 19)), True).maximize(
        everyone(costs)
    )[0]
    assert 0 < line[0] < 0.01 * line[1]


@pytest.mark.parametrize("within", [True, False])
def test_a_vehicle_that_was_never_seen_leaves_an_exact_line_alone(within):
    costs = history(np.arange(30) % 12, cost=lambda age: 1 + age)
    likelihood = ShapeLikelihood(AgeCells.of(costs, 31), Form("line", 1, (0, 19)), within)
    ends = likelihood.maximize(np.ones((1, 31)))
    assert ends[0, 1] / ends[0, 0] == pytest.approx(20, rel=1e-2)
    assert likelihood.per_vehicle(ends)[0, 30] == 0
