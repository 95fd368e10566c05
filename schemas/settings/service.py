"""[[pm]]: one type of preventive service, and when it falls due."""

from typing import Self

from pydantic import Field, model_validator

from fleetlife.schemas.settings.section import Section
from fleetlife.schemas.settings.source import Cells


class Service(Section):
    """One type of preventive service. A fleet that has any does not use its pm_interval keys."""

    name: str = Field(min_length=1, description="How messages name it.")
    fleet: str | None = Field(None, description="Default: every fleet.")
    match: Cells = Field(
        default=["*"],
        min_length=1,
        description="The preventive orders that count as this service, with * for any text. Tried "
        "on an order's service, else on its description.",
    )
    interval_distance: float | None = Field(None, gt=0, description="When it falls due again.")
    interval_hours: float | None = Field(None, gt=0, description="The same, in operating hours.")
    interval_days: float | None = Field(
        None, gt=0, description="The same, in days. Of several intervals, the first reached counts."
    )

    @model_validator(mode="after")
    def _has_an_interval(self) -> Self:
        if not (self.interval_distance or self.interval_hours or self.interval_days):
            raise ValueError("needs interval_distance, interval_hours or interval_days")
        return self
