"""[[scenario]]: an improvement to put a value on."""

from pydantic import Field

from fleetlife.schemas.settings.section import Section


class Scenario(Section):
    """A change in reliability or in repair time. Shares: 0.5 is 50%."""

    name: str = Field(description="How results name it.")
    fleet: str | None = Field(None, description="Default: every fleet.")
    subsystem: str | None = Field(None, description="Default: the whole vehicle.")
    mtbf_gain: float = Field(0, gt=-1, description="Gain in mean time between failures.")
    repair_time_cut: float = Field(0, le=1, description="Cut in time being worked on.")
    restore_time_cut: float = Field(0, le=1, description="Cut in time out of service.")
    project_cost: float | None = Field(None, ge=0, description="What the change costs, once.")
