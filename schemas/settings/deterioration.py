"""[fleets."name".deterioration]: the deterioration criterion."""

from pydantic import Field

from fleetlife.schemas.settings.section import Section


class Deterioration(Section):
    """Prices and the limit for the deterioration criterion."""

    limit: float | None = Field(None, gt=0, description="Cost per unit of work that ends a life.")
