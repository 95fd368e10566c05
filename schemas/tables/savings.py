"""What failures cost, and what fewer or shorter ones would save."""

from fleetlife.schemas.columns import FLEET, REASON, STATUS, VEHICLE_KEY, Column, Table


def _yearly_money(name: str, description: str) -> Column:
    return Column(name, "money", description, "{currency} per year")


def _yearly_hours(name: str, description: str) -> Column:
    return Column(name, "hours", description, "hours per year")


def _yearly_count(name: str, description: str) -> Column:
    return Column(name, "number", description, "per year")


def _gain(name: str, description: str) -> Column:
    return Column(name, "share", description, "share of today's")


def _interval(name: str) -> tuple[Column, Column]:
    return (
        _yearly_money(f"{name}_low", "Lower end of its 90% interval."),
        _yearly_money(f"{name}_high", "Upper end of its 90% interval."),
    )


_SUBSYSTEM = Column("subsystem", "text", "The part of the vehicle; NULL for the whole vehicle.")
_MTBF_GAIN = _gain("mtbf_gain", "Gain in mean time between failures.")
_SAVINGS = (
    _yearly_money("operating_saving", "Operating cost no longer lost to delays."),
    _yearly_money("labor_saving", "Labor and other repair cost saved."),
    _yearly_money("parts_saving", "Parts cost saved."),
    _yearly_money("unsplit_saving", "The least saved on cost not split into labor and parts."),
    _yearly_money("capital_saving", "Annuity on the vehicles saved."),
    _yearly_money("total_saving", "The sum of those that are known."),
)
_VEHICLES_SAVED = Column("vehicles_saved", "number", "Spares no longer needed.", "vehicles")

MAINTENANCE_TOTALS = Table(
    "maintenance_totals",
    "aggregate",
    "One row per fleet, subsystem and vehicle: the window's totals, each scaled to a year by the "
    "days on which its log is known.",
    (
        FLEET,
        Column("subsystem", "text", "The part of the vehicle, or 'unspecified'."),
        VEHICLE_KEY,
        _yearly_count("failures", "All failures."),
        _yearly_count("restore_timed", "Those with a restore time."),
        _yearly_hours("restore_hours", "Their time out of service."),
        _yearly_hours("overlap_hours", "The part of that in which another failure had it down."),
        _yearly_count("repair_timed", "Those with a repair time."),
        _yearly_hours("repair_hours", "Their time being worked on."),
        _yearly_count("service_failures", "Failures in service."),
        _yearly_count("delay_timed", "Those with a delay recorded."),
        _yearly_hours("delay_hours", "Their delays."),
        _yearly_count("headway_timed", "Those with a delay and a headway."),
        _yearly_hours("beyond_headway_hours", "Their delays beyond the headway."),
        _yearly_hours("lockout_hours", "Time that cars ran on, closed to passengers."),
        _yearly_count("orders", "Corrective and roadcall orders in months with costs."),
        _yearly_count("orders_costed", "Those that give a cost."),
        _yearly_money("labor_cost", "Their real labor and other cost."),
        _yearly_money("parts_cost", "Their real parts cost."),
        _yearly_money("unsplit_cost", "Their real cost that is known only as a total."),
        _yearly_count("paired_failures", "Failures in months with both failures and costs."),
        _yearly_money("paired_labor_cost", "Labor cost in those months."),
        _yearly_money("paired_parts_cost", "Parts cost in those months."),
        _yearly_count("yard_timed", "Repair orders that say when work began."),
        _yearly_hours("yard_hours", "Their wait from opening until then."),
        _yearly_count("inspection_timed", "Repair orders that say when work ended."),
        _yearly_hours("inspection_hours", "Their wait from then until release."),
        _yearly_count("repair_orders", "Corrective and roadcall orders that are not credits."),
        _yearly_count("preventive_orders", "Preventive orders."),
        _yearly_count("preventive_timed", "Those with a time out of service."),
        _yearly_hours("preventive_hours", "Their time out of service."),
        _yearly_money("preventive_labor_cost", "Real labor and other cost of preventive orders."),
        _yearly_money("preventive_parts_cost", "Their real parts cost."),
        _yearly_money("preventive_unsplit_cost", "Their real cost known only as a total."),
    ),
    key=("fleet", "subsystem", "vehicle_key"),
    published=False,
)
SAVINGS = Table(
    "savings",
    "decide",
    "One row per fleet and scenario. A fleet with no scenario gets a 10% MTBF gain and a 10% time "
    "cut, for the whole vehicle and for each subsystem.",
    (
        FLEET,
        Column("scenario", "text", "The scenario's name."),
        _SUBSYSTEM,
        Column("is_configured", "flag", "Whether the scenario comes from fleetlife.toml."),
        _MTBF_GAIN,
        _gain("repair_time_cut", "Cut in time being worked on."),
        _gain("restore_time_cut", "Cut in time out of service."),
        *_SAVINGS,
        *_interval("total_saving"),
        _VEHICLES_SAVED,
        Column("project_cost", "money", "What the change costs, once."),
        Column("project_life_years", "years", "Years of savings in the net present value."),
        Column("payback_years", "years", "project_cost / total_saving; NULL if nothing is saved."),
        Column("net_present_value", "money", "The discounted savings less project_cost."),
        Column("net_present_value_low", "money", "Lower end of its 90% interval."),
        Column("net_present_value_high", "money", "Upper end of its 90% interval."),
        Column("is_large_change", "flag", "A gain or cut over 30%, which the model overstates."),
        STATUS,
        REASON,
    ),
    key=("fleet", "scenario", "subsystem"),
)
SAVINGS_POTENTIAL = Table(
    "savings_potential",
    "decide",
    "One row per fleet and subsystem, and one for the whole vehicle that they add up to: what "
    "failures cost in a year, and what a 10% gain is worth.",
    (
        FLEET,
        _SUBSYSTEM,
        Column("rank", "count", "1 for the subsystem with the largest mtbf_gain_saving."),
        _yearly_money("mtbf_gain_saving", "Total saving from a 10% gain in MTBF."),
        *_interval("mtbf_gain_saving"),
        _yearly_money("time_cut_saving", "Total saving from a 10% cut in repair and restore time."),
        *_interval("time_cut_saving"),
        _yearly_count("failures_per_year", "Failures."),
        _yearly_money("operating_constant", "Ko: operating cost lost to delays."),
        _yearly_money("labor_constant", "Kml: labor and other cost of repairs."),
        _yearly_money("parts_constant", "Kmp: parts cost of repairs."),
        _yearly_money("unsplit_constant", "Cost of repairs known only as a total."),
        _yearly_money("capital_constant", "Kc: annuity on the vehicles tied up."),
        Column("vehicles_tied_up", "number", "Vehicles that failures keep idle.", "vehicles"),
        Column("purchase_price", "money", "The price in capital_constant."),
        Column("planned_life_years", "years", "The life in capital_constant."),
        _yearly_hours("line_hours", "Vehicle-hours lost in service."),
        _yearly_hours("retrieval_hours", "Downtime left after the other four parts."),
        _yearly_hours("yard_hours", "Downtime waiting for work to begin."),
        _yearly_hours("shop_hours", "Downtime being worked on."),
        _yearly_hours("inspection_hours", "Downtime from the end of work to release."),
    ),
    key=("fleet", "subsystem"),
)
SAVINGS_GRID = Table(
    "savings_grid",
    "decide",
    "One row per fleet, MTBF gain and time cut, each from 0 to 100% in steps of 10%.",
    (
        FLEET,
        _MTBF_GAIN,
        _gain("time_cut", "Cut in both repair and restore time."),
        *_SAVINGS,
        _VEHICLES_SAVED,
    ),
    key=("fleet", "mtbf_gain", "time_cut"),
)
