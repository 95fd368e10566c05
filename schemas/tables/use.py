"""From usage records and meter readings to each vehicle's and fleet's use in a month."""

from dataclasses import replace

from fleetlife.schemas.columns import FLEET, MONTH, VEHICLE_ID, VEHICLE_KEY, Column, Table
from fleetlife.schemas.tables.activity import DAYS_OF_USE, DISTANCE, OPERATING_HOURS, TON_DISTANCE

_GARAGE = Column("garage", "text", "The garage that it ran from.")
_PLACE = (FLEET, VEHICLE_KEY, VEHICLE_ID, _GARAGE, MONTH)
_VEHICLE_COUNT = Column("vehicle_count", "number", "The fleet's size, as reported.", "vehicles")
_AMOUNTS = (
    DISTANCE,
    OPERATING_HOURS,
    TON_DISTANCE,
    Column("scheduled_hours", "hours", "Vehicle-hours scheduled."),
    _VEHICLE_COUNT,
)
_ODOMETER = Column("odometer", "distance", "The odometer at the month's end or its last reading.")

USAGE_SPANS = Table(
    "usage_spans",
    "aggregate",
    "The days that each fleet's usage log covers, from its first row to its last. One row per "
    "fleet with usage.",
    (FLEET, *DAYS_OF_USE),
    key=("fleet",),
    published=False,
)
USAGE_PERIODS = Table(
    "usage_periods",
    "aggregate",
    "One row per usage record of several days, and per vehicle, garage and month of daily ones.",
    (
        *_PLACE,
        Column("period_end", "date", "The last day."),
        *_AMOUNTS,
        Column("may_overlap", "flag", "Whether overlapping_use must judge its vehicle and month."),
    ),
    published=False,
)
OVERLAPPING_USE = Table(
    "overlapping_use",
    "aggregate",
    "How much use counts, where records may overlap. One row per vehicle, garage, month, measure, "
    "file and length of period.",
    (
        *_PLACE,
        Column("measure", "text", "Distance, operating hours and so on."),
        Column("source_kind", "text", "The kind of input."),
        Column("source_file", "text", "Its file."),
        Column("records", "count", "Records that reach into the month."),
        Column("logged", "number", "Their part in the month."),
        Column("counted", "number", "The part of that which no other record covers."),
        Column("first_day", "date", "First day covered."),
        Column("final_day", "date", "Last day covered."),
        _VEHICLE_COUNT,
        Column("reading", "number", "The meter at the month's end or its last reading."),
    ),
    published=False,
)
USE_MONTHS = Table(
    "use_months",
    "aggregate",
    "Use with overlaps counted once. One row per vehicle (or none), garage and month.",
    (
        *_PLACE,
        *_AMOUNTS,
        *DAYS_OF_USE,
        _ODOMETER,
        Column("is_apart", "flag", "Whether its fleet's totals are all for other garages."),
    ),
    published=False,
)
EXPOSURE_MONTHS = Table(
    "exposure_months",
    "aggregate",
    "Distance and hours from usage and meters, with overlaps counted once. One row per vehicle "
    "and month, and one for its whole fleet.",
    (
        FLEET,
        replace(VEHICLE_KEY, description="The vehicle; NULL in the row for the whole fleet."),
        VEHICLE_ID,
        MONTH,
        *_AMOUNTS,
        *DAYS_OF_USE,
        Column("distance_is_total", "flag", "Whether distance comes from a total for the fleet."),
        Column("hours_is_total", "flag", "Whether the hours do."),
        _ODOMETER,
    ),
    published=False,
)
GARAGE_SHARES = Table(
    "garage_shares",
    "aggregate",
    "How a month's use divides among garages: that of a vehicle which ran from several, and a "
    "fleet's own totals. One row per vehicle (or none), month and garage.",
    (
        FLEET,
        VEHICLE_KEY,
        MONTH,
        _GARAGE,
        Column("share", "share", "Its share of the distance, else of the hours."),
        Column("hours_share", "share", "Its share of the hours, else of the distance."),
    ),
    published=False,
)
