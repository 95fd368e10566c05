"""Spares, repair bays and yards."""

from fleetlife.schemas.columns import FLEET, REASON, STATUS, Column, Table


def _vehicles(name: str, description: str) -> Column:
    return Column(name, "number", description, "vehicles")


SHOP_JOBS = Table(
    "shop_jobs",
    "aggregate",
    "One row per fleet, kind of work and narrow band of repair hours, in the window.",
    (
        FLEET,
        Column(
            "work",
            "text",
            "A roadcall with no order was mended on the road. Overhauls count as preventive.",
            choices=("failure", "road", "preventive"),
        ),
        Column("hours", "hours", "Mean time being worked on; NULL for jobs that do not say."),
        Column("jobs", "count", "Jobs in the band."),
    ),
    key=("fleet", "work", "hours"),
    published=False,
)
SHOP_PLAN = Table(
    "shop_plan",
    "decide",
    "One row per fleet, method, number of bays and service level: the spares needed, and the cost.",
    (
        FLEET,
        Column(
            "method",
            "text",
            "The queue counts repairs alone. The simulation adds other waits and preventive work.",
            choices=("queue", "simulation"),
        ),
        Column("bays", "count", "Repair bays."),
        Column("service_level", "share", "Share of the time that the spares suffice."),
        Column("spares", "count", "Fewest spare vehicles that reach the level."),
        Column("annual_cost", "money", "Idle bay labor, bay overhead and spares, per year."),
        Column(
            "is_recommended",
            "flag",
            "The method's cheapest row at the configured level. Without costs, none is.",
        ),
        Column("failures_per_day", "number", "Failures that need the shop.", "per day"),
        Column("mean_repair_hours", "hours", "Mean time that each holds a bay."),
        Column("utilization", "share", "Share of the bays' open time that is worked."),
        _vehicles("vehicles_waiting", "Mean number of failed vehicles waiting for a bay."),
        Column("wait_hours", "hours", "Mean wait for a bay that others hold."),
        _vehicles("vehicles_out", "Mean number out of service."),
        _vehicles("vehicles_running", "Mean number of vehicles_needed that today's fleet fields."),
        Column("spare_ratio", "number", "spares / vehicles_needed."),
        _vehicles("actual_spares", "Vehicles owned today less vehicles_needed."),
        Column(
            "actual_spare_ratio",
            "number",
            "actual_spares / vehicles_needed. The US guideline is 0.2 for 50 buses or more.",
        ),
        Column(
            "is_approximate",
            "flag",
            "Whether a formula stands in, as the shop is too full or large for a run to settle.",
        ),
    ),
    key=("fleet", "method", "bays", "service_level"),
)
YARD_SIZES = Table(
    "yard_sizes",
    "decide",
    "One row per fleet for today and one per scenario: the spaces that failed vehicles take.",
    (
        FLEET,
        Column("scenario", "text", "The scenario's name; NULL for today."),
        Column("mtbf_hours", "hours", "Mean time between failures."),
        Column("mean_repair_hours", "hours", "Mean time being worked on."),
        _vehicles("shop_spaces", "Spaces in the shop."),
        _vehicles("dead_yard_spaces", "Spaces for vehicles awaiting repair after the peak."),
        _vehicles("in_transit", "Failed vehicles on sidings or on their way in."),
        _vehicles("ready_at_peak", "Vehicles in the ready yard at the peak; below 0, a shortage."),
        _vehicles("ready_off_peak", "Vehicles in the ready yard off peak."),
        Column("facility_saving", "money", "Shop and dead yard spaces saved, per year."),
        STATUS,
        REASON,
    ),
    key=("fleet", "scenario"),
)
