"""[shop], [fleets."name".shop] and [fleets."name".yard]: bays, spares and yards."""

from pydantic import Field

from fleetlife.schemas.settings.section import Section


class Shop(Section):
    """The service level and the yearly costs that size the shop."""

    service_level: float = Field(
        0.95, gt=0, lt=1, description="Share of the time that the spares must suffice."
    )
    bay_labor_cost: float | None = Field(None, ge=0, description="A bay's labor, per year.")
    bay_overhead_cost: float | None = Field(None, ge=0, description="A bay's overhead, per year.")
    spare_vehicle_cost: float | None = Field(
        None, ge=0, description="A spare vehicle, per year. Default: the price's annuity."
    )


class FleetShop(Section):
    """What one fleet's service asks of the shop."""

    vehicles_needed: int | None = Field(None, ge=1, description="Vehicles in service at the peak.")


class Yard(Section):
    """The service day that sizes one fleet's yards."""

    peak_hours: float | None = Field(None, gt=0, le=24, description="Peak hours in a day.")
