"""A quick part of benchmarks/accuracy, from log files to the life."""

import sys
from dataclasses import replace

import pytest
from projects import CHECKOUT

sys.path.append(str(CHECKOUT / "benchmarks" / "accuracy"))

import known_fleets
import study

# One price index for all, so that they share a project.
PLAIN = known_fleets.Case("300 vehicles", vehicles=300, inflation=True)
LEVEL = [replace(case, inflation=True) for case in study.NO_OPTIMUM_CASES[:2]]
SMALL = replace(study.SMALL_CASES[1], years=8)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    cases = [study.ALL_TOGETHER, PLAIN, *LEVEL, *[SMALL] * 8]
    return study.run_fleets(tmp_path_factory.mktemp("accuracy"), dict(enumerate(cases, 500)))


@pytest.mark.parametrize(("growth", "years"), [(0.22, 12), (0.10, 18)])
def test_the_simulators_truth_matches_the_worked_lives(growth, years):
    assert known_fleets.Case("worked", lambda age: 0.55 + growth * age).true_life() == years


def test_under_every_bias_at_once_the_life_is_within_a_year_and_pooling_is_not(results):
    assert study.years_off(results, "fleetlife")[0] <= 1
    assert study.years_off(results, "pooled, cleaned")[0] > 1


def test_with_300_vehicles_the_life_is_within_a_year(results):
    assert study.years_off(results, "fleetlife")[1] <= 1


def test_noisy_flat_or_falling_costs_give_no_optimum(results):
    assert results["status"][2:4].tolist() == ["no_optimum"] * 2
    assert results[2:4][["fleetlife", "Baldwin", "Brown"]].isna().all(axis=None)


def test_most_small_fleets_intervals_hold_the_truth(results):
    assert study.holds_truth(results[4:]).sum() >= 6
    assert 0 < study.widths(results[4:]).median() <= 7


def test_most_intervals_hold_what_the_planned_life_truly_costs(results):
    small = results[4:]
    assert study.holds_true_excess(small).sum() >= 6
    assert (small["excess_per_vehicle_high"] - small["excess_per_vehicle_low"]).median() < 15_000
