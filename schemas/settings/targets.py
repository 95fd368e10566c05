"""[targets]: what the agency, or one fleet, aims for."""

from pydantic import Field

from fleetlife.schemas.settings.section import Section


class Targets(Section):
    """Targets for the measures in `kpis`. Shares: 0.8 is 80%."""

    mdbf: float | None = Field(None, gt=0, description="Least distance between service failures.")
    major_mdbf: float | None = Field(
        None, gt=0, description="Least distance between major failures."
    )
    mtbf_hours: float | None = Field(None, gt=0, description="Least hours between failures.")
    mean_repair_hours: float | None = Field(None, gt=0, description="Longest mean time to repair.")
    mean_restore_hours: float | None = Field(
        None, gt=0, description="Longest mean time out of service after a failure."
    )
    availability: float | None = Field(None, gt=0, le=1, description="Least availability.")
    delay_minutes: float | None = Field(
        None, ge=0, description="Most delay in a year. A month's target is a twelfth of it."
    )
    cost_per_distance: float | None = Field(
        None, gt=0, description="Most upkeep per mile or kilometer, as booked."
    )
    cost_per_hour: float | None = Field(
        None, gt=0, description="Most upkeep per operating hour, as booked."
    )
    scheduled_share: float | None = Field(
        None, gt=0, le=1, description="Least share of preventive orders, beside repairs."
    )
    pm_on_time_share: float | None = Field(
        None, gt=0, le=1, description="Least share of preventive work that is on time."
    )
    share_past_benchmark: float | None = Field(
        None, ge=0, le=1, description="Greatest share of vehicles past their benchmark life."
    )
