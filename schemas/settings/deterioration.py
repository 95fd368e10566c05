"""[fleets."name".deterioration]: the deterioration criterion."""

from pydantic import Field

from fleetlife.schemas.settings.section import Section

_DEFAULT = "Per unit logged. Default: the real cost in consumption over its quantity."


class Deterioration(Section):
    """Prices and the limit for the deterioration criterion."""

    limit: float | None = Field(
        None,
        gt=0,
        description="The cost that ends a life: per 10,000 of ton_distance where usage gives "
        "that, else per unit of distance, else per operating hour.",
    )
    fuel_price: float | None = Field(None, ge=0, description=_DEFAULT)
    oil_price: float | None = Field(None, ge=0, description=_DEFAULT)
    electricity_price: float | None = Field(None, ge=0, description=_DEFAULT)
