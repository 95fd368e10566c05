"""A quick part of benchmarks/accuracy."""

import sys
from dataclasses import replace

import pandas as pd
import pytest
from projects import CHECKOUT

sys.path.append(str(CHECKOUT / "benchmarks" / "accuracy"))

import cases
import known_fleets
import study

SMALL = replace(cases.SMALL_CASES[1], years=8)


@pytest.fixture(scope="module")
def results():
    fleets = [cases.ALL_BIASES, cases.ALL_HABITS, *cases.NO_OPTIMUM_CASES[:2], *[SMALL] * 8]
    return study.run_from_totals(dict(enumerate(fleets, 500)))


@pytest.mark.parametrize(("growth", "years"), [(0.22, 12), (0.10, 18)])
def test_the_simulators_truth_matches_the_worked_lives(growth, years):
    assert known_fleets.Case("worked", lambda age: 0.55 + growth * age).true_life() == years


@pytest.mark.slow
def test_totals_give_what_log_files_do(tmp_path):
    fleets = {1: replace(cases.HABIT_CASES[-1], vehicles=120, overhaul_ages=(7,))}
    logged, direct = study.run_from_files(tmp_path, fleets), study.run_from_totals(fleets)
    same = ["fleetlife", "status", "backtest"]
    assert logged[same].to_numpy().tolist() == direct[same].to_numpy().tolist()
    close = ["excess_per_vehicle_low", "excess_per_vehicle_high", "Brown"]
    pd.testing.assert_frame_equal(logged[close], direct[close], rtol=0.05)


def test_under_every_bias_at_once_the_life_is_within_a_year_and_pooling_is_not(results):
    assert study.years_off(results)[0] <= 1
    assert study.years_off(results, "pooled")[0] > 1


def test_under_every_habit_at_once_under_1_percent_is_lost(results):
    assert study.share_lost(results)[1] < 0.01
    assert study.holds_truth(results)[1]


def test_noisy_flat_or_falling_costs_give_no_optimum(results):
    assert results["status"][2:4].tolist() == ["no_optimum"] * 2
    assert results[2:4][["fleetlife", "Baldwin", "Brown"]].isna().all(axis=None)


def test_most_small_fleets_intervals_hold_the_truth(results):
    assert study.holds_truth(results[4:]).sum() >= 6
    assert 0 < study.widths(results[4:]).median() <= 8
    # Their use falls with age, so much of the width is doubt about standing cost. Without it:
    told = study.run_from_totals(dict(enumerate([SMALL] * 8, 504)), "standing_cost_share = 0")
    assert 0 < study.widths(told).median() <= 7
    assert study.widths(told).median() < study.widths(results[4:]).median()


def test_most_intervals_hold_what_the_planned_life_truly_costs(results):
    small = results[4:]
    assert study.holds_true_excess(small).sum() >= 6
    assert (small["excess_per_vehicle_high"] - small["excess_per_vehicle_low"]).median() < 15_000


def test_what_was_found_is_published_and_a_share_that_is_set_is_used():
    fitted, told = (
        study.answers_from_totals(replace(cases.ALL_HABITS, vehicles=300), 7, settings)
        for settings in ("", "standing_cost_share = 0.9")
    )
    found = fitted["calibration"].set_index("constant")
    for constant, truth in {"standing_cost_share": 0.4, "run_down_share": 0.5}.items():
        low, high = found.loc[constant, ["low", "high"]]
        assert 0 < low < truth < high < truth + 0.25
    curve = told["life_curve"]
    assert curve["standing_cost"].to_numpy() == pytest.approx(0.9 * curve["running_cost"])
    assert told["life_summary"]["life_years"].item() > fitted["life_summary"]["life_years"].item()
