"""Each method's row of `economic_life`: the life, its interval, and how far it can be trusted."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from fleetlife.analyses.fleet import Fleet
from fleetlife.analyses.work_units import work_unit
from fleetlife.models.annuity import (
    LONGEST_LIFE,
    Life,
    annual_costs,
    cheapest_lives,
    economic_life,
    is_optimum,
)
from fleetlife.models.baldwin import RepairTrend, average_yearly_cost, baldwin_life
from fleetlife.models.brown import average_cost, brown_life
from fleetlife.models.cost_history import Floats, Trend
from fleetlife.models.resampling import interval
from fleetlife.schemas.tables.life import CURVE_COLUMNS

_BALDWIN = ["knee_age", "cost_to_knee", "cost_at_knee", "half_slope"]
_NO_OPTIMUM = f"Cost does not clearly rise enough for any life under {LONGEST_LIFE} years to pay."
_POOLED = "The life ignores interest and resale. Costs are for maintenance only, pooled by age."


@dataclass(frozen=True)
class LifeInputs:
    """A fleet with a price and a cost curve. Row 0 is the fit, and the others are resamples.

    fit: row 0 of the draws, which alone has the ages fitted and the remarks.
    """

    fleet: Fleet
    price: float
    rate: float
    running: Floats
    overhaul: Floats
    draws: pd.DataFrame
    fit: Mapping[str, Any]

    @classmethod
    def of(cls, fleet: Fleet, draws: pd.DataFrame) -> Self | None:
        """None without a cost curve, or without a price above the resale value."""
        price = fleet.purchase_price
        if pd.isna(draws["last_age"].iloc[0]) or price is None or fleet.resale_price >= price:
            return None
        running, overhaul, _ = cost_curves(draws)
        rate, fit = fleet.project.economics.discount_rate, draws.iloc[0].to_dict()
        return cls(fleet, price, rate, running, overhaul, draws, fit)

    @property
    def last_age(self) -> int:
        return int(self.fit["last_age"])

    @cached_property
    def annual_costs(self) -> Floats:
        upkeep = self.running + self.overhaul
        return annual_costs(self.price, upkeep, self.rate, self.fleet.resale_price)

    def life(self) -> Life | None:
        if not is_optimum(cheapest_lives(self.annual_costs), self.last_age):
            return None
        upkeep = self.running[0] + self.overhaul[0]
        return economic_life(self.price, upkeep, self.rate, resale=self.fleet.resale_price)


def cost_curves(draws: pd.DataFrame) -> tuple[Floats, Floats, Floats]:
    """Running cost, overhaul cost, and the part of running cost that is consumption."""
    repair, consumption, overhaul = (
        draws[CURVE_COLUMNS[part]].to_numpy(float) for part in ("repair", "consumption", "overhaul")
    )
    running = repair if np.isnan(consumption[0, 0]) else repair + consumption
    return running, overhaul, consumption


def recommended_life(fleet: Fleet, draws: pd.DataFrame) -> float | None:
    """The life that `life_summary` will publish, for the constants that are fitted before it."""
    inputs = LifeInputs.of(fleet, draws)
    life = inputs.life() if inputs else None
    return life.years if life else None


def repair_trend(inputs: LifeInputs) -> RepairTrend:
    return RepairTrend(*(float(inputs.fit[name]) for name in _BALDWIN))


def by_annuity(inputs: LifeInputs, step: int = 1) -> dict[str, Any]:
    costs, fit = inputs.annual_costs, inputs.fit
    lives = np.where(np.isnan(costs[:, 0]), np.nan, cheapest_lives(costs, step))
    if not is_optimum(lives, inputs.last_age) or inputs.life() is None:
        return _no_optimum(fit["caveat"], fit["note"])
    cost = costs[0, int(lives[0]) - 1]
    return _row(inputs, lives.tolist(), cost, fit["caveat"], fit["note"])


def by_baldwin(inputs: LifeInputs) -> dict[str, Any]:
    unit, trend = work_unit(inputs.fleet), repair_trend(inputs)
    if math.isnan(trend.half_slope):
        reason = "Too few ages have both cost and hours. Add operating_hours to usage by vehicle."
        return {"status": "insufficient", "reason": reason}
    lives = [
        baldwin_life(RepairTrend(*constants), inputs.price, unit.yearly_work)
        for constants in inputs.draws[_BALDWIN].to_numpy(float).tolist()
    ]
    note = f"Baldwin's formula, per {unit.name}. {_POOLED}"
    if lives[0] is None:
        reason = (
            f"The cheapest life falls before the knee at {trend.knee_age:.0f} years, where "
            "Baldwin's formula does not hold. Check purchase_price, or use the annuity."
        )
        return {"status": "insufficient", "reason": reason}
    lives_known = [math.nan if life is None else life for life in lives]
    if not is_optimum(lives_known, inputs.last_age) or not _rises(inputs, "half_slope"):
        return _no_optimum(note)
    cost = average_yearly_cost(trend, inputs.price, unit.yearly_work, lives[0], inputs.rate)
    return _row(inputs, lives_known, cost, inputs.fit["pooled_caveat"], note)


def by_brown(inputs: LifeInputs) -> dict[str, Any]:
    fit = inputs.fit
    lives = [brown_life(inputs.price, slope) or math.inf for slope in inputs.draws["brown_slope"]]
    note = f"Brown's formula, on a line through yearly cost. {_POOLED}"
    if not is_optimum(lives, inputs.last_age) or not _rises(inputs, "brown_slope"):
        return _no_optimum(note)
    cost = average_cost(inputs.price, [fit["brown_intercept"], fit["brown_slope"]], lives[0])
    return _row(inputs, lives, cost, fit["pooled_caveat"], note)


def _rises(inputs: LifeInputs, slope: str) -> bool:
    """Whether the slope is beyond luck, by the resamples where there are any."""
    fitted, resampled = inputs.fit[slope], inputs.draws[slope].iloc[1:].dropna()
    if len(resampled) < 2:
        return bool(inputs.fit["has_pooled_trend"])
    return Trend(fitted, resampled.std(), len(resampled) - 1).is_beyond_luck()


def _no_optimum(*notes: str) -> dict[str, Any]:
    return {"status": "no_optimum", "reason": _sentences(_NO_OPTIMUM, *notes)}


def _row(
    inputs: LifeInputs, lives: Sequence[float], cost: float, caveat: str, note: str
) -> dict[str, Any]:
    life, resampled = lives[0], np.array(lives[1:])
    low, high = interval(np.where(resampled >= LONGEST_LIFE, np.inf, resampled))
    doubts = [caveat]
    # A whole life at the last age fitted is cheapest only if the next year is as extrapolated.
    if life >= inputs.last_age:
        doubts.append(f"The life rests on costs extrapolated past year {inputs.last_age} of age.")
    if resampled.size and high is None:
        doubts.append("The data cannot rule out that keeping longer is always cheaper.")
    distance = inputs.fleet.annual_distance
    return {
        "life_years": life,
        "life_low": low and min(low, life),
        "life_high": high and max(high, life),
        "life_distance": distance and life * distance,
        "annual_cost": cost,
        "status": "uncertain" if any(doubts) else "ok",
        "reason": _sentences(*doubts, note),
    }


def _sentences(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
