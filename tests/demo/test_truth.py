from dataclasses import replace

import pytest

from fleetlife.demo.fleets import FLEETS, Overhauls
from fleetlife.demo.truth import true_life
from fleetlife.schemas.settings.loading import parse_settings


@pytest.mark.parametrize(("slope", "years"), [(0.22, 12), (0.10, 18)])
def test_the_truth_agrees_with_the_worked_annuity(slope, years):
    """A price of 500,000 at 4%, and upkeep of 40,000 (0.55 + slope · age)."""
    fleet = replace(
        FLEETS[0],
        name="bus",
        failures_when_new=0.55,
        more_failures_per_year=slope,
        failure_cost_when_new=40_000,
        failure_cost_growth=0,
        inspection_cost=0,
        overhauls=Overhauls("engine", 7, 1, 0),
        products=(),
    )
    assert true_life(fleet, parse_settings("[fleets.bus]\npurchase_price = 500000")) == years
