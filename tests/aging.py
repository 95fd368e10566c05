"""Vehicle-years with known costs, for tests of the age curve."""

import numpy as np

from fleetlife.models.cost_history import CostHistory

# Baldwin's repair cost per 10,000 horsepower-miles, for ages 1 to 20.
BALDWIN_TABLE = (
    0.430, 0.720, 0.869, 0.899, 0.930, 0.960, 0.991, 1.022, 1.052, 1.083,
    1.113, 1.144, 1.175, 1.205, 1.236, 1.266, 1.297, 1.328, 1.358, 1.389,
)  # fmt: skip


def rising(age):
    """At a price of 500,000 and 4%, the life is 12 years."""
    return 40_000 * (0.55 + 0.22 * age)


def history(entry_ages, years=8, cost=rising, effects=1.0, last_ages=99, noise=0.0, seed=0):
    """Whole years at standard use. Noise is lognormal with a mean of 1."""
    entry_ages = np.asarray(entry_ages)
    vehicle = np.repeat(np.arange(len(entry_ages)), years)
    age_year = entry_ages[vehicle] + np.tile(np.arange(1, years + 1), len(entry_ages))
    luck = np.random.default_rng(seed).lognormal(-(noise**2) / 2, noise, len(vehicle))
    effect, last_age = (np.broadcast_to(x, entry_ages.shape)[vehicle] for x in (effects, last_ages))
    everything = CostHistory(
        vehicle=vehicle,
        age_year=age_year,
        age=age_year - 0.5,
        use=np.ones(len(vehicle)),
        cost=effect * luck * cost(age_year - 0.5),
        is_retired=last_age < entry_ages[vehicle] + years,
    )
    return everything.where((age_year > 0) & (age_year <= last_age))


def everyone(costs):
    """Weights for the fit alone, with no resamples."""
    return np.ones((1, costs.vehicle.max() + 1))
