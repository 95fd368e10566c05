import numpy as np
import pytest

from fleetlife.models.resampling import interval, vehicle_weights, widened_weights


def test_the_weights_are_the_seeds_own_draws_whatever_was_done_to_earlier_ones():
    drawn = np.random.default_rng(7).multinomial(300, np.full(300, 1 / 300), 200)
    vehicle_weights(300, 7)[:] = 0
    assert np.array_equal(vehicle_weights(300, 7), drawn)
    assert not np.array_equal(vehicle_weights(300, 8), drawn)


@pytest.mark.parametrize(("vehicles", "student"), [(6, 2.015), (10, 1.833), (31, 1.697)])
def test_widened_totals_spread_as_students_table_says(vehicles, student):
    amounts = np.random.default_rng(1).normal(size=vehicles)
    totals = widened_weights(vehicles, 7, draws=20_000) @ amounts
    standard_error = amounts.std(ddof=1) * vehicles**0.5
    assert totals.mean() == pytest.approx(amounts.sum(), abs=0.05 * standard_error)
    assert 1.645 * totals.std() == pytest.approx(student * standard_error, rel=0.06)


@pytest.mark.parametrize("size", [2, 20, 21, 41, 61, 199, 200, 201, 1000])
def test_the_interval_ends_on_the_draws_just_outside_the_percentiles(size):
    draws = np.random.default_rng(size).normal(size=size)
    outside = np.quantile(draws, 0.05, method="lower"), np.quantile(draws, 0.95, method="higher")
    assert interval([np.nan, *draws]) == outside
