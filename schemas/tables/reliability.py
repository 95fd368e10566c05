"""Reliability and cost trends."""

from fleetlife.schemas.columns import FLEET, MONTH, SUBSYSTEM, VEHICLE_KEY, Column, Table
from fleetlife.schemas.inputs import ORDER_KINDS
from fleetlife.schemas.tables.activity import DOWNTIME, FAILURE_COUNTS, IS_PARTIAL

_WINDOW = (
    Column("window_start", "date", "First day of the window."),
    Column("window_end", "date", "Last day of the window."),
)
_MEASURES = (
    Column("days_observed", "count", "Days on which the failure logs are complete."),
    Column("distance", "distance", "Distance behind mdbf; all distance where no log covers it."),
    Column("operating_hours", "hours", "Hours behind mtbf_hours; all where no log covers them."),
    *FAILURE_COUNTS,
    Column("failures_per_day", "number", "Failures per day observed.", "per day"),
    Column("mdbf_failures", "count", "Service failures on vehicles and days with a distance."),
    Column("mtbf_failures", "count", "Failures on vehicles and days with operating hours."),
    Column(
        "failures_left_out",
        "count",
        "Service failures left out of mdbf for lack of exposure; with no distance at all, "
        "failures left out of mtbf_hours.",
    ),
    Column("mdbf", "distance", "Mean distance between service failures: distance / mdbf_failures."),
    Column("mdbf_low", "distance", "Lower end of its 90% interval, given even with no failures."),
    Column("mdbf_high", "distance", "Upper end of its 90% interval."),
    Column("mtbf_hours", "hours", "Mean time between failures: operating_hours / mtbf_failures."),
    Column("mtbf_hours_low", "hours", "Lower end of its 90% interval, even with no failures."),
    Column("mtbf_hours_high", "hours", "Upper end of its 90% interval."),
    Column("service_mtbf_hours", "hours", "Mean operating time between service failures."),
    Column("mean_repair_hours", "hours", "Mean time being worked on, over closed orders."),
    Column("mean_restore_hours", "hours", "Mean time out of service, over closed orders."),
    DOWNTIME,
    Column("availability", "share", "1 - downtime / calendar hours of the fleet's vehicles."),
    Column(
        "inherent_availability",
        "share",
        "MTBF / (MTBF + mean restore time), as in the papers. It mixes operating and clock hours.",
    ),
    Column("matched_share", "share", "Share of mechanical incidents that have a work order."),
    Column("real_cost", "money", "Real cost of the orders behind these failures."),
)

_LIMITS = tuple(column for column in _MEASURES if column.name.endswith(("_low", "_high")))
_SCOPE = Column("scope", "text", "What the row covers.", choices=("window", "month", "subsystem"))

RELIABILITY_TOTALS = Table(
    "reliability_totals",
    "aggregate",
    "Every reliability measure, before its interval is added. One row per fleet and window, month "
    "or subsystem.",
    (
        FLEET,
        _SCOPE,
        MONTH,
        SUBSYSTEM,
        IS_PARTIAL,
        *_WINDOW,
        *(column for column in _MEASURES if column not in _LIMITS),
        Column("logs_service", "flag", "Whether the logs can tell service failures from others."),
    ),
    key=("fleet", "scope", "month", "subsystem"),
    published=False,
)
VEHICLE_RATES = Table(
    "vehicle_rates",
    "aggregate",
    "Each vehicle's exposure and failures in the window, which are resampled for the intervals. "
    "One row of exposure per vehicle, and one row of failures per vehicle and subsystem.",
    (
        FLEET,
        VEHICLE_KEY,
        SUBSYSTEM,
        Column("distance", "distance", "Its distance behind mdbf."),
        Column("operating_hours", "hours", "Its hours behind mtbf_hours."),
        Column("mdbf_failures", "number", "Its service failures behind mdbf."),
        Column("mtbf_failures", "number", "Its failures behind mtbf_hours."),
    ),
    key=("fleet", "vehicle_key", "subsystem"),
    published=False,
)
RELIABILITY_LIMITS = Table(
    "reliability_limits",
    "aggregate",
    "The 90% intervals of MDBF and MTBF. One row per fleet and window, month or subsystem.",
    (FLEET, _SCOPE, MONTH, SUBSYSTEM, *_LIMITS),
    key=("fleet", "scope", "month", "subsystem"),
    published=False,
)
RELIABILITY = Table(
    "reliability",
    "aggregate",
    "How reliable each fleet is over the window: MDBF, MTBF, repair times and availability. One "
    "row per fleet.",
    (FLEET, *_WINDOW, *_MEASURES),
    key=("fleet",),
)
RELIABILITY_MONTHLY = Table(
    "reliability_monthly",
    "aggregate",
    "The trend of reliability; NULL in a month that no log covers. One row per fleet and month.",
    (FLEET, MONTH, IS_PARTIAL, *_MEASURES),
    key=("fleet", "month"),
)
RELIABILITY_BY_SUBSYSTEM = Table(
    "reliability_by_subsystem",
    "aggregate",
    "Which parts fail most over the window. Failures that name none are 'unspecified'. One row "
    "per fleet and subsystem.",
    (FLEET, SUBSYSTEM, *_WINDOW, *_MEASURES),
    key=("fleet", "subsystem"),
)
COSTS_MONTHLY = Table(
    "costs_monthly",
    "aggregate",
    "The trend of maintenance cost, as booked and in real prices; NULL in a month that the work "
    "orders do not cover. One row per fleet and month.",
    (
        FLEET,
        MONTH,
        IS_PARTIAL,
        Column("orders", "count", "Work orders opened."),
        Column("orders_without_cost", "count", "Those that give no cost."),
        Column("total_cost", "money", "Cost of all orders, as booked."),
        Column("real_cost", "money", "The same in the prices of the as-of month."),
        *(
            Column(f"{kind}_cost", "money", f"Cost of orders of kind {kind}, as booked.")
            for kind in ORDER_KINDS
        ),
        Column("real_maintenance_cost", "money", "Real cost of repairs, services and overhauls."),
        Column("distance", "distance", "Distance run."),
        Column(
            "cost_per_distance",
            "number",
            "Real cost of all orders on vehicles and days with a distance, over that distance.",
            "{currency} per {distance}",
        ),
        Column(
            "upkeep_per_distance",
            "number",
            "The same for upkeep alone: corrective, roadcall, preventive and overhaul orders.",
            "{currency} per {distance}",
        ),
        Column("operating_hours", "hours", "Hours operated."),
        Column(
            "upkeep_per_hour", "number", "The same over operating hours.", "{currency} per hour"
        ),
    ),
    key=("fleet", "month"),
)
