import numpy as np
import pytest
import statsmodels.api as sm

from fleetlife.models.brown import average_cost, brown_life, fit_cost_lines, polynomial_life


def test_a_slope_of_two_percent_of_the_price_gives_ten_years():
    assert brown_life(500_000, 10_000) == pytest.approx(10)
    assert polynomial_life(500_000, [30_000, 10_000], 60) == pytest.approx(10)
    assert average_cost(500_000, [30_000, 10_000], 10) == pytest.approx(130_000)


def test_a_parabola_has_its_least_average_where_calculus_puts_it():
    # H0/t + a2·t²/3 is least at t³ = 3·H0 / (2·a2).
    assert polynomial_life(500_000, [1000, 0, 750], 60) == pytest.approx(10)


@pytest.mark.parametrize("coefficients", [[1000, 0], [1000, -5], [0, 10_000, -500]])
def test_cost_that_ends_flat_or_falling_has_no_optimum(coefficients):
    assert polynomial_life(500_000, coefficients, 60) is None


def test_the_line_agrees_with_statsmodels():
    random = np.random.default_rng(0)
    years, unit_cost = random.uniform(1, 30, 15), random.uniform(1, 2, 15) + np.arange(15)
    oracle = sm.WLS(unit_cost, sm.add_constant(np.arange(15) + 0.5), weights=years).fit()
    assert fit_cost_lines(unit_cost * years, years) == pytest.approx(tuple(oracle.params))
