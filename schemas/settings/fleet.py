"""[fleets."name"]: what the logs cannot tell about one fleet."""

from pydantic import Field

from fleetlife.schemas.settings.deterioration import Deterioration
from fleetlife.schemas.settings.plan import Replacement
from fleetlife.schemas.settings.section import Section
from fleetlife.schemas.settings.shop import FleetShop, Yard


class FleetSettings(Section):
    """One fleet, by the name that the roster or the logs give it."""

    mode: str | None = Field(None, description="Bus, light rail and so on. Default: the roster's.")
    purchase_price: float | None = Field(
        None, gt=0, description="A replacement today. Default: the roster's prices, inflated."
    )
    resale_price: float | None = Field(
        None, ge=0, description="At retirement. Default: the roster's sales, inflated, else 0."
    )
    annual_distance: float | None = Field(
        None, gt=0, description="Per vehicle and year. Default: as observed."
    )
    horsepower: float | None = Field(None, gt=0, description="Default: the roster's mean.")
    planned_life_years: float | None = Field(
        None, ge=1, le=100, description="Default: the benchmark life, else the recommended one."
    )
    benchmark_life_years: float | None = Field(
        None, ge=1, le=100, description="The useful life benchmark. Default: the mode's."
    )
    minimum_life_years: float | None = Field(
        None, ge=0, le=100, description="No vehicle is planned for replacement younger than this."
    )
    operating_cost: float | None = Field(
        None, ge=0, description="Per year: the part of operating cost that delays affect."
    )
    service_hours_per_day: float = Field(
        24, gt=0, le=24, description="Converts hours of downtime to vehicles tied up."
    )
    cars_per_train: int = Field(1, ge=1, description="Cars held up when one fails.")
    lines: int = Field(1, ge=1, description="Lines held up by a delay beyond the headway.")
    cars_per_line: int | None = Field(
        None, ge=1, description="Cars running on a line. Default: cars_per_train."
    )
    shop_hours_per_day: float = Field(24, gt=0, le=24, description="Hours that the shop works.")
    deterioration: Deterioration = Deterioration()
    replacement: Replacement = Replacement()
    shop: FleetShop = FleetShop()
    yard: Yard = Yard()
