"""[[rebuild]]: a rebuild to weigh against buying."""

from typing import Self

from pydantic import Field, model_validator

from fleetlife.schemas.settings.section import Section

_GO_TOGETHER = (
    ("overhaul_cost", "overhaul_interval_years"),
    ("labor_cost", "parts_cost"),
    ("vehicles_needed", "hours_between_maintenance", "restore_hours"),
)


class Rebuild(Section):
    """A rebuild of every vehicle in a fleet. Gains and cuts are shares of today's figures."""

    name: str = Field(description="How results name it; once for each fleet.")
    fleet: str = Field(description="The fleet to rebuild.")
    cost: float = Field(gt=0, description="Per vehicle.")
    added_life_years: int = Field(ge=1, le=100, description="Years that a rebuilt vehicle lasts.")
    mtbf_gain: float = Field(0, gt=-1, description="A rebuilt vehicle's gain in MTBF.")
    repair_time_cut: float = Field(0, le=1, description="A rebuilt vehicle's cut in repair time.")
    restore_time_cut: float = Field(0, le=1, description="A rebuilt vehicle's cut in restore time.")

    new_price: float | None = Field(
        None, gt=0, description="The price of a new vehicle. Default: the fleet's purchase price."
    )
    new_life_years: int | None = Field(
        None, ge=1, le=100, description="A new vehicle's life, the horizon. Default: as planned."
    )
    new_mtbf_gain: float | None = Field(
        None, gt=-1, description="A new vehicle's gain in MTBF. Default: a rebuilt one's."
    )
    new_repair_time_cut: float | None = Field(
        None, le=1, description="A new vehicle's cut in repair time. Default: a rebuilt one's."
    )
    new_restore_time_cut: float | None = Field(
        None, le=1, description="A new vehicle's cut in restore time. Default: a rebuilt one's."
    )
    overhaul_cost: float | None = Field(
        None, ge=0, description="Of each overhaul of a new vehicle. Default: no overhauls."
    )
    overhaul_interval_years: int | None = Field(None, ge=1, description="Years between them.")
    overhaul_per_vehicle: bool = Field(
        True, description="False charges overhaul_cost once for the whole fleet, as UMTA did."
    )
    salvage_price: float | None = Field(
        None, ge=0, description="What each old vehicle sells for. Default: its resale price."
    )

    vehicles: int | None = Field(
        None, ge=1, description="Vehicles to rebuild. Default: those in service."
    )
    all_maintenance: bool = Field(
        True, description="False takes only repairs from the logs, and no preventive work."
    )
    labor_cost: float | None = Field(
        None, ge=0, description="Maintenance labor per year for these vehicles. Default: the logs'."
    )
    parts_cost: float | None = Field(None, ge=0, description="The same for parts.")
    vehicles_needed: float | None = Field(
        None, gt=0, description="In service. With the next two, replaces the logs' downtime."
    )
    hours_between_maintenance: float | None = Field(
        None, gt=0, description="Mean operating time between maintenance actions."
    )
    restore_hours: float | None = Field(
        None, ge=0, description="Mean time out of service after one."
    )

    slope_ratio: float | None = Field(
        None, gt=0, description="Yearly growth of cost before over after. Default: 1 + mtbf_gain."
    )
    yearly_saving: float = Field(
        0, description="For the timing: cut in a vehicle's level of cost, energy and staff too."
    )

    @model_validator(mode="after")
    def _has_whole_groups(self) -> Self:
        for keys in _GO_TOGETHER:
            missing = [key for key in keys if getattr(self, key) is None]
            if 0 < len(missing) < len(keys):
                raise ValueError(f"{', '.join(keys)} go together. Add {' and '.join(missing)}")
        return self
