"""[plan] and [fleets."name".replacement]: the replacement plan."""

from pydantic import Field

from fleetlife.schemas.settings.section import Section


class Plan(Section):
    """The horizon and the budget of the replacement plan."""

    years: int = Field(10, ge=1, le=40, description="Years to plan.")
    first_year: int | None = Field(
        None, ge=1900, le=2200, description="Default: the calendar year after the as-of date's."
    )
    annual_budget: float | None = Field(
        None, ge=0, description="For all fleets together, in today's prices. Default: no limit."
    )


class Replacement(Section):
    """When this fleet's vehicles may go, and what replaces them where it differs from them."""

    purchase_price: float | None = Field(None, gt=0, description="Default: the fleet's price.")
    upkeep_ratio: float = Field(
        1, gt=0, le=100, description="The replacement's upkeep over this fleet's at the same age."
    )
    annual_cost_change: float = Field(
        0, description="Any other change in cost per vehicle and year; a saving is negative."
    )
    minimum_life_distance: float | None = Field(
        None,
        gt=0,
        description="A vehicle may go after this distance or minimum_life_years, whichever comes "
        "first. Default: 500,000 miles for a bus with neither set.",
    )
