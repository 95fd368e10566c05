"""[plan] and [fleets."name".replacement]: the replacement plan."""

from pydantic import Field

from fleetlife.schemas.settings.section import Section


class Plan(Section):
    """The horizon and the budget of the replacement plan."""

    years: int = Field(10, ge=1, le=40, description="Years to plan.")
    annual_budget: float | None = Field(None, ge=0, description="For all fleets together.")


class Replacement(Section):
    """The vehicle that would replace this fleet's, where it differs from them."""

    purchase_price: float | None = Field(None, gt=0, description="Default: the fleet's price.")
