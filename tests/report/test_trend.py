from datetime import date
from types import SimpleNamespace as Row

import numpy as np
import pytest

from fleetlife.report.trend import MDBF, Surge, trend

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


@pytest.mark.parametrize(("count", "words"), [(148, "down 26%"), (328, "down 47%")])
def test_one_bad_month_does_not_hide_behind_its_own_scatter(count, words):
    change = trend_of({2023: [28] * 12, 2024: [28] * 10 + [count, 28]})
    assert change.in_words == words
    assert change.surge == Surge((date(2024, 11, 1),), count, pytest.approx(28))


def test_two_bad_months_do_not_hide_each_other():
    change = trend_of({2023: [28] * 12, 2024: [28] * 10 + [128, 148]})
    assert (change.in_words, change.surge.when) == ("down 40%", "Nov 2024 and Dec 2024")


def test_the_year_after_a_bad_month_is_better_and_says_why():
    change = trend_of({2023: [28] * 11 + [364], 2024: [28] * 12})
    assert (change.in_words, change.surge.when) == ("up 100%", "Dec 2023")


def test_a_bad_month_with_no_like_month_is_still_named():
    change = trend_of({2023: [None] + [28] * 11, 2024: [328] + [28] * 11})
    assert change.in_words == "failures surged in Jan 2024"


def test_a_peak_that_comes_every_year_is_no_surge():
    change = trend_of({2023: [300] + [28] * 11, 2024: [328] + [28] * 11})
    assert change.in_words == "no clear change"


def test_a_steady_fleet_with_bursts_is_hardly_ever_said_to_surge():
    years = np.random.default_rng(0).negative_binomial(8, 0.2, (1000, 2, 12))
    surges = [trend_of({2023: before, 2024: now}).surge is not None for before, now in years]
    assert np.mean(surges) < 0.01
