from datetime import date
from types import SimpleNamespace as Row

import numpy as np
import pytest

from fleetlife.report.trend import MDBF, trend

WINDOW = Row(window_start=date(2024, 1, 1), window_end=date(2024, 12, 31))


def trend_of(failures_by_year):
    months = [
        Row(month=date(year, month, 1), distance=1e5, mdbf_failures=count)
        for year, counts in failures_by_year.items()
        for month, count in enumerate(counts, 1)
        if count is not None
    ]
    return trend(Row(rows=lambda *args, **kwargs: months), WINDOW, MDBF)


def test_half_the_failures_is_twice_the_distance_between_them():
    change = trend_of({2023: [40] * 12, 2024: [20] * 12})
    assert (change.ratio, change.years_before, change.is_clear) == (pytest.approx(2), 1, True)


def test_a_season_missing_from_one_year_is_left_out_of_both():
    year = [10] * 9 + [90] * 3
    assert trend_of({2023: year[:9], 2024: year}).ratio == pytest.approx(1)


def test_it_reaches_back_over_years_with_no_log():
    assert trend_of({2020: [5] * 12, 2024: [9] * 12}).years_before == 4


@pytest.mark.parametrize("before", [{}, {2023: [5, 5]}, {2023: [0] * 12}])
def test_too_little_to_compare_with_gives_no_trend(before):
    assert trend_of({**before, 2024: [5] * 12}) is None


def test_a_steady_fleet_with_bursts_is_called_changed_one_time_in_ten():
    years = np.random.default_rng(0).negative_binomial(8, 0.2, (1000, 2, 12))
    alarms = [trend_of({2023: before, 2024: now}).is_clear for before, now in years]
    assert np.mean(alarms) == pytest.approx(0.1, abs=0.03)
