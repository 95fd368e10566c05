"""Šor's overhaul cycles."""

from fleetlife.schemas.columns import FLEET, VEHICLE_KEY, Column, Table

OVERHAUL_AGES = Table(
    "overhaul_ages",
    "aggregate",
    "One row per overhaul of a vehicle of known age. Orders within six months are one overhaul.",
    (
        FLEET,
        VEHICLE_KEY,
        Column("age_years", "years", "The vehicle's age when it began."),
        Column("real_cost", "money", "Its cost, in the prices of the as-of month."),
    ),
    key=("fleet", "vehicle_key", "age_years"),
    published=False,
)
OVERHAUL_CYCLES = Table(
    "overhaul_cycles",
    "decide",
    "One row per fleet and cycle between overhauls, for Šor's method.",
    (
        FLEET,
        Column("cycle", "count", "The cycle; 1 runs from new to the first overhaul."),
        Column("vehicles", "count", "Vehicles observed at those ages."),
        Column("length_years", "years", "Its length, t."),
        Column("end_age_years", "years", "The age at which it ends."),
        Column("is_complete", "flag", "False where it ends at the oldest age seen instead."),
        Column("running_cost", "money", "Real cost per vehicle-year but overhauls and fuel, g."),
        Column("output", "number", "Use per vehicle and year, p.", "output_unit"),
        Column("output_unit", "text", "The unit of output."),
        Column("overhaul_cost", "money", "Real cost of the overhaul that ends it, C."),
        Column(
            "average_cost",
            "number",
            "Lifetime cost per unit of output if retired at its end, S.",
            "{currency} per output_unit",
        ),
        Column("is_best", "flag", "Whether it has the least average cost."),
    ),
    key=("fleet", "cycle"),
)
