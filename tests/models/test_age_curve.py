import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from aging import everyone, history, rising

from fleetlife.models.age_curve import fit_age_curve, overhaul_lumps
from fleetlife.models.annuity import economic_life
from fleetlife.models.resampling import vehicle_weights

AGES = np.arange(60) + 0.5
STAGGERED = np.arange(300) % 15


def fit(costs, **options):
    return fit_age_curve(costs, everyone(costs), **options)


def life(curve):
    best = economic_life(500_000, curve.costs[0], 0.04)
    return best and best.years


def thinned_fleet(each):
    """Every cohort is half cheap and half costly. The costly half is retired at 10."""
    entry, effects = np.repeat(np.arange(15), each), np.resize([0.5, 1.5], 15 * each)
    last_ages = np.where(effects > 1, 10, 99)
    seen = entry < last_ages
    return history(entry[seen], effects=effects[seen], last_ages=last_ages[seen])


def test_retiring_the_costly_vehicles_fools_a_pooled_fit_only():
    costs = thinned_fleet(each=20)
    assert fit(costs).costs[0] == pytest.approx(rising(AGES), rel=1e-3)
    assert (life(fit(costs, pooled=True)) or 60) > 15


def test_a_small_fleet_takes_its_level_from_survivors_without_their_bias():
    assert fit(thinned_fleet(each=2)).costs[0] == pytest.approx(rising(AGES), rel=1e-3)


def test_the_level_is_that_of_the_young_where_older_models_cost_more():
    costs = history(STAGGERED, effects=np.where(STAGGERED > 6, 2.0, 1.0))
    assert fit(costs).costs[0] == pytest.approx(rising(AGES), rel=1e-3)


def test_cost_is_per_unit_of_use():
    costs = history(STAGGERED)
    use = 1.2 - 0.04 * costs.age
    assert life(fit(replace(costs, use=use, cost=costs.cost * use))) == 12


def test_vehicles_all_of_one_age_give_a_curve():
    curve = fit(history([0] * 60, noise=0.1))
    assert (curve.is_within, curve.last_age, life(curve)) == (True, 8, 12)


def test_cohorts_that_share_no_age_are_joined_by_a_smooth_form():
    curve = fit(history([0] * 50 + [14] * 50, years=5, effects=np.repeat([1, 0.6], 50)))
    assert curve.costs[0] == pytest.approx(rising(AGES), rel=1e-3)


def test_one_year_of_logs_is_pooled():
    curve = fit(history(STAGGERED, years=1, noise=0.1))
    assert (curve.is_within, life(curve)) == (False, 12)


def test_noise_around_a_line_is_not_taken_for_a_bend():
    forms = [fit(history(STAGGERED, noise=0.5, seed=seed)).form for seed in range(8)]
    assert forms.count("line") >= 7


def test_the_curve_bends_to_a_truth_that_no_form_matches():
    def truth(age):
        return 30_000 + 90_000 / (1 + np.exp(-(age - 10) / 3))

    curve = fit(history(STAGGERED, cost=truth, noise=0.1))
    assert curve.costs[0, :20] == pytest.approx(truth(AGES[:20]), rel=0.06)


def test_past_the_oldest_age_a_bend_is_not_carried_on():
    costs = fit(history([0] * 40, cost=lambda age: 20_000 + 900 * age**2)).costs[0]
    steps = np.diff(costs)
    assert steps[7:] == pytest.approx(steps[7])
    assert 0 < steps[7] < steps[6]


def test_repairs_put_off_at_the_end_do_not_make_old_age_cheap():
    costs = history(STAGGERED, cost=lambda age: rising(age) * np.where(age > 18, 0.6, 1))
    assert (np.diff(fit(costs).costs[0]) >= 0).all()


def test_a_stray_old_vehicle_does_not_count_as_having_seen_its_ages():
    assert fit(history([0] * 40 + [30])).last_age == 8


def test_noisy_flat_cost_seldom_gets_a_life():
    lives = []
    for seed in range(20):
        costs = history(np.arange(45) % 15, 6, lambda age: 50_000, noise=0.6, seed=seed)
        resamples = vehicle_weights(45, seed, draws=100)
        lives.append(life(fit_age_curve(costs, np.vstack([everyone(costs), resamples]))))
    assert lives.count(None) >= 17


def test_a_credit_refunds_the_vehicles_other_years():
    costs = history(STAGGERED)
    booked = costs.cost.copy()
    booked[[2, 3]] += [200_000, -200_000]
    assert fit(replace(costs, cost=booked)).costs[0] == pytest.approx(rising(AGES), rel=0.02)


def test_with_no_cost_or_no_use_there_is_no_curve():
    costs = history([0] * 10)
    assert fit(replace(costs, cost=0 * costs.cost)) is None
    assert fit(replace(costs, use=0 * costs.use)) is None


def test_overhauls_stay_at_their_age_and_go_on_at_their_mean():
    costs = history([0] * 10, cost=lambda age: 80_000 * (age == 5.5), effects=np.arange(10) < 5)
    lumps = overhaul_lumps(costs, everyone(costs), 10)[0]
    assert lumps.tolist() == [0, 0, 0, 0, 0, 40_000, 0, 0, 5_000, 5_000]


def test_a_month_that_holds_an_overhaul_does_not_stand_for_twelve():
    costs = history([0] * 10, cost=lambda age: 80_000 * (age == 7.5))
    costs = replace(costs, use=np.where(costs.age_year == 8, 1 / 12, 1))
    assert overhaul_lumps(costs, everyone(costs), 8)[0, 7] == 80_000


def test_only_the_parts_of_statsmodels_that_are_used_are_loaded():
    code = "import sys, fleetlife.models.age_curve; print('statsmodels.api' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
