"""[[campaign]]: work that has been done, whose effect is to be measured."""

from datetime import date
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from fleetlife.schemas.settings.section import Section


def _as_text(value: Any) -> Any:
    return str(value) if type(value) is int else value


def _as_date(value: Any) -> Any:
    try:
        return date.fromisoformat(value) if isinstance(value, str) else value
    except ValueError:
        raise ValueError("should be a date such as 2024-03-01") from None


Day = Annotated[date, BeforeValidator(_as_date)]


class Campaign(Section):
    """A modification or change of practice that was meant to cut failures."""

    name: str = Field(min_length=1, description="How results name it; once for each fleet.")
    fleet: str = Field(description="The fleet that it was done to.")
    subsystem: str | None = Field(None, description="Default: the whole vehicle.")
    started_on: Day = Field(description="The first day of the work, such as 2024-03-01.")
    finished_on: Day | None = Field(None, description="Its last day. Default: started_on.")
    vehicles: list[Annotated[str, BeforeValidator(_as_text)]] | None = Field(
        None, min_length=1, description="The numbers of those treated. Default: the whole fleet."
    )
    cost: float | None = Field(None, ge=0, description="What it cost in all.")
    scenario: str | None = Field(
        None,
        description="The [[scenario]] that promised it. Default: the one of the same name, else "
        "the only one with an mtbf_gain for this fleet and subsystem.",
    )

    @property
    def last_day(self) -> date:
        return self.finished_on or self.started_on

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.last_day < self.started_on:
            raise ValueError("finished_on is before started_on. Correct one of them")
        return self
