"""The whole of fleetlife.toml."""

from datetime import date, datetime
from itertools import combinations
from typing import Literal
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import Field, field_validator

from fleetlife.schemas.settings.alternative import Alternative
from fleetlife.schemas.settings.cron import is_cron_line
from fleetlife.schemas.settings.fetch import Fetches
from fleetlife.schemas.settings.fleet import FleetSettings
from fleetlife.schemas.settings.peers import Peers
from fleetlife.schemas.settings.plan import Plan
from fleetlife.schemas.settings.rebuild import Rebuild
from fleetlife.schemas.settings.scenario import Scenario
from fleetlife.schemas.settings.section import Section
from fleetlife.schemas.settings.shop import Shop
from fleetlife.schemas.settings.source import Source
from fleetlife.schemas.settings.subsystems import Subsystems
from fleetlife.schemas.settings.watch import Watch


class Calibration(Section):
    """How much history the current figures rest on."""

    window_months: int = Field(12, ge=1, le=1200, description="Whole months in the window.")
    stray_after_days: int = Field(
        90, ge=31, description="A lone date further than this from its log may be left out."
    )


class Economics(Section):
    """Rates and unit costs, in today's prices."""

    discount_rate: float = Field(0.04, ge=0, lt=1, description="Real rate per year; 0.04 is 4%.")
    inflation_rate: float = Field(
        0.025, gt=-0.5, lt=1, description="Per year; used only where no price index reaches."
    )
    roadcall_cost: float = Field(0, ge=0, description="Cost of a roadcall beyond its repair.")
    pull_in_cost: float = Field(0, ge=0, description="Cost of a pull-in beyond its repair.")
    downtime_cost: float = Field(0, ge=0, description="Cost of an hour out of service.")
    labor_rate: float | None = Field(
        None, ge=0, description="Per hour, for orders with labor hours and no labor cost."
    )


class Settings(Section):
    """Every setting is optional, and an empty file is valid."""

    name: str | None = Field(None, description="The agency's name, for the report.")
    simulated: bool = Field(False, description="Labels every result as from simulated data.")
    timezone: str = Field("UTC", description="Of the schedule, and of times with no offset.")
    schedule: str = Field("0 2 * * *", description="When the nightly run starts, as a cron line.")
    currency: str = Field("USD", description="A label for money; nothing is converted.")
    distance_unit: Literal["mi", "km"] = Field(
        "mi", description="Of all results, and of inputs that do not say."
    )
    date_order: Literal["mdy", "dmy"] | None = Field(
        None, description="Needed only where a date column is ambiguous."
    )
    pull_in_minutes: float = Field(
        10, ge=0, description="A breakdown with a longer delay is a pull-in, and else a roadcall."
    )
    calibration: Calibration = Calibration()
    economics: Economics = Economics()
    fleets: dict[str, FleetSettings] = Field(default_factory=dict)
    shop: Shop = Shop()
    scenario: list[Scenario] = Field(default_factory=list)
    rebuild: list[Rebuild] = Field(default_factory=list)
    plan: Plan = Plan()
    alternative: list[Alternative] = Field(default_factory=list)
    peers: Peers = Peers()
    subsystems: Subsystems = Subsystems()
    watch: Watch = Watch()
    source: list[Source] = Field(default_factory=list)
    fetch: Fetches = Field(default_factory=list)

    @field_validator("scenario", "rebuild")
    @classmethod
    def _has_distinct_names(cls, entries: list[Scenario | Rebuild]) -> list[Scenario | Rebuild]:
        for (first, one), (second, other) in combinations(enumerate(entries, 1), 2):
            # A scenario with no fleet applies to every fleet.
            is_same_fleet = one.fleet == other.fleet or None in (one.fleet, other.fleet)
            if one.name == other.name and is_same_fleet:
                raise ValueError(
                    f'numbers {first} and {second} are both named "{one.name}" and apply to the '
                    "same fleet. Rename one"
                )
        return entries

    @field_validator("schedule")
    @classmethod
    def _is_a_cron_line(cls, line: str) -> str:
        if not is_cron_line(line):
            raise ValueError('should be minute, hour, day, month and weekday, such as "0 2 * * *"')
        return line

    @field_validator("timezone")
    @classmethod
    def _is_a_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise ValueError('should be a time zone such as "America/Toronto"') from None
        return name

    def today(self) -> date:
        return datetime.now(ZoneInfo(self.timezone)).date()
