"""[plan] and [fleets."name".replacement]: the replacement plan."""

import math
from typing import Any, Literal

from pydantic import Field, field_validator

from fleetlife.schemas.settings.section import Section

Basis = Literal["economic", "policy"]


class Plan(Section):
    """The horizon and the budget of the replacement plan."""

    years: int = Field(10, ge=1, le=40, description="Years to plan.")
    first_year: int | None = Field(
        None, ge=1900, le=2200, description="Default: the calendar year after the as-of date's."
    )
    annual_budget: float | list[float] | None = Field(
        None,
        description="What the agency itself may pay, for all fleets together, in today's prices. "
        "One amount, or one for each year from first_year; the last holds from then on. "
        "Default: no limit.",
    )
    carry_over: bool = Field(False, description="Whether unspent money stays for later years.")
    basis: Basis = Field(
        "economic",
        description="Replace when keeping costs more, or at the age or distance that policy sets. "
        "A fleet with no cost curve goes by policy.",
    )
    policy_life_years: float | None = Field(
        None, ge=1, le=100, description="For vehicles with no planned life and no benchmark."
    )
    price_growth: float | None = Field(
        None,
        gt=-0.5,
        lt=1,
        description="Per year, for amounts in each year's prices. Default: inflation_rate.",
    )

    @field_validator("annual_budget", mode="before")
    @classmethod
    def _is_money(cls, value: Any) -> Any:
        amounts = value if isinstance(value, list) else [value]
        is_number = [type(amount) in (int, float) and math.isfinite(amount) for amount in amounts]
        if value is not None and not (amounts and all(is_number)):
            raise ValueError("should be an amount, or a list of them such as [12e6, 9e6]")
        if value is not None and min(amounts) < 0:
            raise ValueError("a budget cannot be negative. Write 0 for a year with no money")
        return value

    def budgets(self, first_year: int) -> list[float] | None:
        """The amount of each year of a plan that begins then, which may be after `first_year`."""
        if self.annual_budget is None:
            return None
        given = self.annual_budget if isinstance(self.annual_budget, list) else [self.annual_budget]
        passed = first_year - (self.first_year or first_year)
        return [given[min(passed + year, len(given) - 1)] for year in range(self.years)]


class Replacement(Section):
    """When this fleet's vehicles may go, and what replaces them where it differs from them."""

    purchase_price: float | None = Field(None, gt=0, description="Default: the fleet's price.")
    upkeep_ratio: float = Field(
        1,
        gt=0,
        le=100,
        description="The replacement's upkeep over this fleet's at the same age. It scales fuel "
        "too, where that is known.",
    )
    annual_cost_change: float = Field(
        0, description="Any other change in cost per vehicle and year; a saving is negative."
    )
    minimum_life_distance: float | None = Field(
        None,
        gt=0,
        description="A vehicle may go after this distance or minimum_life_years, whichever comes "
        "first. Default: 500,000 miles for a heavy bus with neither set.",
    )
    maintenance_ratio: float = Field(
        1, gt=0, le=100, description="Like upkeep_ratio, but it leaves fuel and power alone."
    )
    energy_cost_per_distance: float | None = Field(
        None, ge=0, description="Its fuel or power. Default: as this fleet's."
    )
    infrastructure_cost: float = Field(
        0, ge=0, description="Chargers and the like, paid with each vehicle bought."
    )
    vehicles_per_vehicle: float = Field(
        1, gt=0, le=100, description="New vehicles needed to do the work of one of today's."
    )
    life_years: int | None = Field(
        None, ge=1, le=60, description="Its life. Default: the cheapest allowed, or the policy's."
    )
    failure_ratio: float = Field(
        1, ge=0, le=100, description="Its failures over this fleet's at the same age."
    )
    basis: Basis | None = Field(None, description="For this fleet. Default: that of [plan].")
