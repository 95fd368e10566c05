"""Which vehicle to replace in which year."""

from fleetlife.schemas.columns import FLEET, REASON, STATUS, VEHICLE_ID, VEHICLE_KEY, Column, Table

_YEAR = "calendar year"

REPLACEMENT_PLAN = Table(
    "replacement_plan",
    "decide",
    "One row per vehicle in service: the year in which to replace it, within the budget.",
    (
        VEHICLE_ID,
        FLEET,
        Column("replace_year", "count", "When to replace it; NULL past the horizon.", _YEAR),
        Column("price", "money", "Price of its replacement, today."),
        Column("cost_factor", "number", "Its upkeep over its fleet's at the same age.", "ratio"),
        STATUS,
        Column("reason", "text", "Why that year, or why none can be given."),
        Column("age_years", "years", "Its age on the as-of date."),
        Column("due_year", "count", "Its best year with no budget; NULL past the horizon.", _YEAR),
        Column("oldest_first_year", "count", "Its year if the oldest went first.", _YEAR),
        Column("delay_cost", "money", "Present cost of missing its due year."),
        Column("is_past_benchmark", "flag", "Whether it has reached the useful life benchmark."),
        VEHICLE_KEY,
    ),
    key=("fleet", "vehicle_key"),
)
REPLACEMENT_YEARS = Table(
    "replacement_years",
    "decide",
    "One row per planned fleet and year of the plan. Only today's vehicles are counted.",
    (
        FLEET,
        Column("year", "count", "The year.", _YEAR),
        Column("vehicles_replaced", "count", "Vehicles replaced in the year."),
        Column("spend", "money", "What their replacements cost, in today's prices."),
        Column("backlog_vehicles", "count", "Vehicles due by then and not yet replaced."),
        Column("backlog_cost", "money", "What it would cost to replace those."),
        Column(
            "share_past_benchmark",
            "share",
            "Share of the fleet at or past the useful life benchmark after the year's purchases.",
        ),
    ),
    key=("fleet", "year"),
)
REPLACEMENT_SUMMARY = Table(
    "replacement_summary",
    "decide",
    "One row per fleet: the replacement plan in total. Add up the fleets for the agency.",
    (
        FLEET,
        Column("vehicles", "count", "Vehicles in service."),
        Column("vehicles_due_now", "count", "Those due in the plan's first year."),
        Column("vehicles_replaced", "count", "Those replaced within the horizon."),
        Column("spend", "money", "What their replacements cost, in today's prices."),
        Column("backlog_vehicles", "count", "Vehicles due and not replaced when the plan ends."),
        Column("backlog_cost", "money", "What it would cost to replace those."),
        Column("delay_cost", "money", "Present cost of the budget: of missing due years."),
        Column(
            "gain_over_oldest_first",
            "money",
            "Present cost saved against replacing the oldest first, under the same budget. "
            "One fleet may lose so that the others gain more.",
        ),
        Column("benchmark_life_years", "years", "The useful life benchmark."),
        Column("share_past_benchmark", "share", "Share of vehicles of known age at or past it."),
        STATUS,
        REASON,
    ),
    key=("fleet",),
)
