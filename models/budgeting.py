"""Choose a year for each purchase under an annual budget.

`costs` has a row per vehicle, a column per year, and a last column for "after the plan", which
takes no budget and is always allowed. A plan is each vehicle's column.
"""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Floats = NDArray[np.float64]
Years = NDArray[np.intp]

# The search is bounded by work and never by the clock, so that two runs give the same plan.
CONTESTED_VEHICLES = 100
_SEARCH_EFFORT = 2_000_000
_ROUNDING = 1e-6


def plan_costs(costs: Floats, years: Years) -> Floats:
    return np.asarray(costs[np.arange(len(costs)), years], dtype=np.float64)


def oldest_first(costs: Floats, prices: Floats, ages: Floats, budget: float | None) -> Years:
    """Each year, replace the vehicles that are due, oldest first, as far as the budget goes."""
    horizon = costs.shape[1] - 1
    years = np.full(len(costs), horizon)
    by_age = np.argsort(-ages, kind="stable")
    for year in range(horizon):
        is_due = (years == horizon) & (costs[:, year] <= costs[:, year + 1 :].min(axis=1))
        left = np.inf if budget is None else budget
        for vehicle in by_age[is_due[by_age]]:
            if prices[vehicle] <= left + _ROUNDING:
                years[vehicle] = year
                left -= prices[vehicle]
    return years


def cheapest_plan(costs: Floats, prices: Floats, ages: Floats, budget: float | None) -> Years:
    """The plan of least cost in which no year's prices exceed the budget.

    In a large fleet, a linear program settles the clear cases, and the integer program the rest.
    """
    unlimited: Years = costs.argmin(axis=1)
    horizon = costs.shape[1] - 1
    if budget is None or _is_affordable(unlimited, prices, budget, horizon):
        return unlimited
    gains = costs[:, -1:] - costs[:, :-1]
    gains[(gains <= 0) | (prices > budget + _ROUNDING)[:, None]] = 0
    years = np.full(len(costs), horizon)
    contested = np.flatnonzero(gains.any(axis=1))
    if contested.size > CONTESTED_VEHICLES:
        settled, doubtful = _relax(gains[contested], prices[contested], budget)
        years[contested] = settled
        contested = contested[doubtful]
        years[contested] = horizon

    plans = [oldest_first(costs, prices, ages, budget)]
    left = budget - _spend(years, prices, horizon)
    # The solver takes 1.999999 vehicles for 2, so a budget a cent short may need a second try.
    for margin in (0, 1e-5 * np.unique(prices).sum()) if contested.size else ():
        years[contested] = _solve(gains[contested], prices[contested], np.maximum(left - margin, 0))
        if _is_affordable(years, prices, budget, horizon):
            plans.insert(0, years)
            break
    return min(plans, key=lambda plan: float(plan_costs(costs, plan).sum()))


def _spend(years: Years, prices: Floats, horizon: int) -> Floats:
    return np.asarray(np.bincount(years, prices, horizon + 1)[:horizon], dtype=np.float64)


def _is_affordable(years: Years, prices: Floats, budget: float, horizon: int) -> bool:
    return bool(np.all(_spend(years, prices, horizon) <= budget + _ROUNDING))


def _sums(rows: Years, weights: Floats | float, height: int) -> "csr_array":
    """A matrix that adds each variable, times its weight, into its row."""
    from scipy import sparse

    entries = np.broadcast_to(weights, rows.shape), (rows, np.arange(rows.size))
    return sparse.csr_array(entries, shape=(height, rows.size))


def _relax(gains: Floats, prices: Floats, budget: float) -> tuple[Years, Years]:
    """The plan if vehicles could be split between years, and the vehicles it is least sure of."""
    from scipy import optimize, sparse

    vehicles, horizon = gains.shape
    vehicle, year = np.nonzero(gains)
    unit = prices.max()
    relaxed = optimize.linprog(
        -gains[vehicle, year] / unit,
        A_ub=sparse.vstack(
            [_sums(year, prices[vehicle] / unit, horizon), _sums(vehicle, 1.0, vehicles)]
        ),
        b_ub=np.append(np.full(horizon, budget / unit), np.ones(vehicles)),
        method="highs-ipm",
    )
    if not relaxed.success:
        return np.full(vehicles, horizon), np.arange(vehicles)
    shares = np.zeros((vehicles, horizon + 1))
    shares[vehicle, year] = relaxed.x
    shares[:, -1] = 1 - shares.sum(axis=1)
    # Each year's budget has a shadow price. A vehicle is in doubt if, at those, two years tie.
    net_gains = gains + prices[:, None] * relaxed.ineqlin.marginals[:horizon]
    net_gains = np.column_stack([np.where(gains > 0, net_gains, -np.inf), np.zeros(vehicles)])
    lead = np.diff(np.sort(net_gains, axis=1)[:, -2:], axis=1)[:, 0]
    lead[shares.max(axis=1) < 1 - 1e-9] = -1
    return shares.argmax(axis=1), np.argsort(lead, kind="stable")[:CONTESTED_VEHICLES]


def _solve(gains: Floats, prices: Floats, budgets: Floats) -> Years:
    """The integer program. Only the number bought at each price in each year need be whole.

    That spares the solver from trying every swap of two like vehicles. Given those numbers, which
    vehicle takes which place is an assignment problem.
    """
    from scipy import optimize, sparse

    vehicles, horizon = gains.shape
    vehicle, year = np.nonzero(gains)
    tiers, tier = np.unique(prices, return_inverse=True)
    places, unit = tiers.size * horizon, tiers.max()
    place_years = np.tile(np.arange(horizon), tiers.size)
    matrix = sparse.block_array(
        [
            [_sums(vehicle, 1.0, vehicles), None],
            [_sums(tier[vehicle] * horizon + year, 1.0, places), -sparse.eye_array(places)],
            [None, _sums(place_years, np.repeat(tiers, horizon) / unit, horizon)],
        ]
    )
    limits = np.concatenate([np.ones(vehicles), np.zeros(places), budgets / unit])
    solution = optimize.milp(
        np.append(-gains[vehicle, year] / gains.max() * 1e4, np.zeros(places)),
        constraints=optimize.LinearConstraint(matrix, ub=limits),
        integrality=np.append(np.zeros(vehicle.size), np.ones(places)),
        options={"mip_rel_gap": 0, "node_limit": max(_SEARCH_EFFORT // vehicles**2, 1)},
    )
    years = np.full(vehicles, horizon)
    if solution.x is None:
        return years
    bought = np.round(solution.x[vehicle.size :]).astype(np.intp).reshape(tiers.size, horizon)
    for index, counts in enumerate(bought):
        members = np.flatnonzero(tier == index)
        slots = np.repeat(np.arange(horizon), np.minimum(counts, members.size))
        worth = gains[np.ix_(members, slots)]
        rows, columns = optimize.linear_sum_assignment(worth, maximize=True)
        is_useful = worth[rows, columns] > 0
        years[members[rows[is_useful]]] = slots[columns[is_useful]]
    return years
