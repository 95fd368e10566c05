"""Which months the logs cover, and for which vehicles."""

from fleetlife.schemas.columns import FLEET, MONTH, VEHICLE_ID, VEHICLE_KEY, Column, Table

_KIND = Column("kind", "text", "The kind of log.")

LOG_SPANS = Table(
    "log_spans",
    "aggregate",
    "One row per kind of log: the months that it covers, up to the as-of date.",
    (
        _KIND,
        Column("first_month", "date", "First day of the month of its first record."),
        Column("last_day", "date", "The latest day that it reaches."),
        Column("days_behind", "count", "Days from then to the as-of date."),
        Column("days_allowed", "count", "Days that it may be silent, given how often it reports."),
        Column("is_stale", "flag", "Whether it is further behind than that."),
    ),
    key=("kind",),
)
RUN_WINDOW = Table(
    "run_window",
    "aggregate",
    "One row: the dates that bound the history and the calibration window.",
    (
        Column("as_of", "date", "The as-of date."),
        Column("history_start", "date", "First day of the first month in any log."),
        Column("window_start", "date", "First day of the window."),
        Column("window_end", "date", "Last day of the window."),
    ),
    key=("as_of",),
    published=False,
)
VEHICLE_SPANS = Table(
    "vehicle_spans",
    "aggregate",
    "One row per vehicle on the roster or in a log: the days on which it is observed.",
    (
        FLEET,
        VEHICLE_KEY,
        VEHICLE_ID,
        Column("garage", "text", "Its garage on the roster."),
        Column("is_on_roster", "flag", "Whether the roster lists it."),
        Column("is_in_service", "flag", "Whether it is in service on the as-of date."),
        Column("in_service_on", "date", "Its first day in service, if known."),
        Column("first_day", "date", "First day observed."),
        Column("final_day", "date", "Last day observed; before first_day if it never was."),
    ),
    key=("fleet", "vehicle_key"),
    published=False,
)
FLEET_CALENDAR = Table(
    "fleet_calendar",
    "aggregate",
    "One row per fleet and month of its life in the logs: its size, and the rows in each log.",
    (
        FLEET,
        MONTH,
        Column("days", "count", "Days of the month, up to the as-of date."),
        Column("vehicles", "number", "Mean number of vehicles in the fleet.", "vehicles"),
        Column("activity", "number", "Distance, else hours, else vehicle-days, else days."),
        Column("incidents", "number", "Incidents of every kind; NULL with no row."),
        Column("orders", "number", "Work orders but for overhauls; NULL with no row."),
    ),
    key=("fleet", "month"),
    published=False,
)
BOOKED_PER = Column(
    "booked_per",
    "text",
    "The period of each sum, where repairs are booked as sums and not as single orders.",
    choices=("month", "quarter", "half year", "year", "unknown"),
)
LUMP_SUMS = Table(
    "lump_sums",
    "aggregate",
    "One row per fleet whose repairs are booked as sums, one in each period.",
    (
        FLEET,
        BOOKED_PER,
        Column("months_to_spread", "count", "Months over which to spread what a month books."),
        Column("phase", "count", "Months from January to the start of a period."),
        Column("single_orders_from", "date", "The month in which single orders take over."),
    ),
    key=("fleet",),
    published=False,
)
LUMP_MONTHS = Table(
    "lump_months",
    "aggregate",
    "One row per fleet and month whose repairs are booked as sums: the period that holds it.",
    (
        FLEET,
        MONTH,
        Column("period_start", "date", "First day of the period."),
        Column("period_end", "date", "Last day of the period."),
        Column("share", "number", "The month's days up to the as-of date, over the period's."),
        Column("is_booked", "flag", "Whether the period's sums are in the logs."),
    ),
    key=("fleet", "month"),
    published=False,
)
COUNTED_MONTHS = Table(
    "counted_months",
    "aggregate",
    "One row per fleet and month, where its incidents are counts for a quarter or more.",
    (FLEET, MONTH, Column("is_counted", "flag", "Whether the month enters the rates.")),
    key=("fleet", "month"),
    published=False,
)
MISSING_MONTHS = Table(
    "missing_months",
    "aggregate",
    "One row per fleet, log and month that looks like a missing export, and is left out of rates.",
    (
        FLEET,
        _KIND,
        MONTH,
        Column("expected_records", "number", "Records that the fleet would usually have had."),
        Column("message", "text", "The finding in words."),
    ),
    key=("fleet", "kind", "month"),
)
