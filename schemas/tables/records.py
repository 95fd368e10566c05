"""Clean records: each once, tied to its vehicle and fleet, and no later than the as-of date."""

from fleetlife.schemas import inputs
from fleetlife.schemas.columns import FLEET, MONTH, VEHICLE_ID, VEHICLE_KEY, Column, Table
from fleetlife.schemas.inputs import DATE_PRECISION, ORIGIN

AS_OF = Table(
    "as_of",
    "clean",
    "One row: the last day that the run takes into account.",
    (Column("as_of", "date", "The as-of date, inclusive."),),
    key=("as_of",),
    published=False,
)
PRICE_LEVELS = Table(
    "price_levels",
    "clean",
    "One row per month, from the earliest date in any input to the as-of month.",
    (
        MONTH,
        Column("price_factor", "number", "Turns that month's money into the as-of month's."),
        Column(
            "basis",
            "text",
            "Where the factor comes from.",
            choices=("index", "interpolated", "inflation_rate"),
        ),
    ),
    key=("month",),
)
VEHICLES = Table(
    "vehicles",
    "clean",
    "One row per vehicle on the roster.",
    (*inputs.VEHICLES.columns, VEHICLE_KEY, *ORIGIN),
    key=("fleet", "vehicle_key"),
)
USAGE = Table(
    "usage",
    "clean",
    "One row per usage record that starts by the as-of date. period_end is never NULL.",
    (*inputs.USAGE.columns, VEHICLE_KEY, *ORIGIN),
    published=False,
)
METER_INTERVALS = Table(
    "meter_intervals",
    "clean",
    "One row per vehicle, meter and pair of successive plausible readings on different days.",
    (
        FLEET,
        VEHICLE_ID,
        VEHICLE_KEY,
        Column("period_start", "date", "The day after the earlier reading."),
        Column("period_end", "date", "The day of the later reading."),
        Column("distance", "distance", "Distance run; NULL in a row for the hour meter."),
        Column("operating_hours", "hours", "Hours run; NULL in a row for the odometer."),
        Column("start_reading", "number", "The earlier reading, carried on over replaced meters."),
        Column("is_estimated", "flag", "Whether it bridges a replaced meter."),
    ),
    published=False,
)
INCIDENTS = Table(
    "incidents",
    "clean",
    "One row per incident, or per total of incidents.",
    (*inputs.INCIDENTS.columns, VEHICLE_KEY, DATE_PRECISION, *ORIGIN),
)
WORK_ORDERS = Table(
    "work_orders",
    "clean",
    "One row per work order, with its lines added up.",
    (
        *inputs.WORK_ORDERS.columns,
        Column("is_open", "flag", "Whether it was still open on the as-of date."),
        Column("real_cost", "money", "total_cost in the prices of the as-of month."),
        Column("real_labor_cost", "money", "Labor and other cost in those prices."),
        Column("real_parts_cost", "money", "Parts cost in those prices."),
        VEHICLE_KEY,
        DATE_PRECISION,
        *ORIGIN,
    ),
)
CONSUMPTION = Table(
    "consumption",
    "clean",
    "One row per record of fuel, oil or electricity used.",
    (
        *inputs.CONSUMPTION.columns,
        Column("real_cost", "money", "cost in the prices of the as-of month."),
        VEHICLE_KEY,
        DATE_PRECISION,
        *ORIGIN,
    ),
    published=False,
)
FINANCIALS = Table(
    "financials",
    "clean",
    "One row per accounting record that ends by the as-of date. period_end is never NULL.",
    (*inputs.FINANCIALS.columns, *ORIGIN),
    key=("fleet", "period_start", "vehicle_id", "source_file", "source_row"),
    published=False,
)
LOG_MONTHS = Table(
    "log_months",
    "clean",
    "One row per kind of log and month, whatever the as-of date. The gate compares it run to run.",
    (
        Column("kind", "text", "The kind of input."),
        MONTH,
        Column("records", "count", "Rows dated in the month, duplicates left out."),
        Column("last_day", "date", "The latest day that they reach."),
    ),
    key=("kind", "month"),
    gathered=True,
)
