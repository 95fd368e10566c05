"""[[scenario]]: an improvement to put a value on."""

from typing import Literal

from pydantic import Field

from fleetlife.schemas.settings.section import Section


class CaseGain(Section):
    """Gains for one way of losing time in service, where they differ from the scenario's."""

    mtbf_gain: float | None = Field(None, gt=-1, description="Default: the scenario's.")
    restore_time_cut: float | None = Field(None, le=1, description="Default: the scenario's.")


class Scenario(Section):
    """A change in reliability or in repair time. Shares: 0.5 is 50%, and below 0 is worse."""

    name: str = Field(description="How results name it; once for each fleet.")
    fleet: str | None = Field(None, description="Default: every fleet.")
    subsystem: str | None = Field(None, description="Default: the whole vehicle.")
    mtbf_gain: float = Field(0, gt=-1, description="Gain in mean time between failures.")
    repair_time_cut: float = Field(0, le=1, description="Cut in time being worked on.")
    restore_time_cut: float = Field(0, le=1, description="Cut in time out of service.")
    downtime_part: Literal["line", "retrieval", "yard", "shop", "inspection"] | None = Field(
        None, description="The one part of downtime that restore_time_cut shortens. Default: all."
    )
    labor_factor: float = Field(
        1, ge=0, description="Labor cost per hour of repair afterwards, over today's."
    )
    parts_factor: float = Field(
        1, ge=0, description="Parts cost per repair afterwards, over today's."
    )
    all_maintenance: bool = Field(False, description="Apply the gains to preventive work too.")
    exact: bool = Field(False, description="Use the exact form for hours lost in service.")
    project_cost: float | None = Field(
        None, ge=0, description="What the change costs, once, in each fleet that it applies to."
    )
    project_life_years: float | None = Field(
        None, gt=0, le=100, description="Years of savings. Default: the planned life less mean age."
    )
    failed_train: CaseGain = CaseGain()
    locked_out_car: CaseGain = CaseGain()
    following_trains: CaseGain = CaseGain()
