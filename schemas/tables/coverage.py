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
QUIET_VEHICLES = Table(
    "quiet_vehicles",
    "aggregate",
    "One row per vehicle that the roster does not retire, and that has likely left all the same.",
    (
        FLEET,
        VEHICLE_KEY,
        VEHICLE_ID,
        Column("source_file", "text", "The last file of the roster that lists it."),
        Column("is_dropped", "flag", "Whether a later export of the roster leaves it out."),
        Column("left_on", "date", "The day taken as its last. NULL if it is kept in service."),
    ),
    key=("fleet", "vehicle_key"),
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
        Column("likely_activity", "number", "The same, at its usual pace where usage has no row."),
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
ORDER_BATCHES = Table(
    "order_batches",
    "aggregate",
    "One row per fleet and month whose repairs crowd on one day, as sums do.",
    (
        FLEET,
        MONTH,
        Column("repairs", "count", "Repairs with a cost on that day."),
        Column("real_cost", "money", "Their real cost."),
        Column("vehicles", "count", "The vehicles that they name."),
        Column("is_among_others", "flag", "Whether the month has repairs on other days."),
        Column("is_one_each", "flag", "Whether they are one per vehicle and subsystem."),
    ),
    published=False,
    dated_by="month",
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
COUNTED_PER = Column(
    "counted_per",
    "text",
    "The period of each count, where incidents in the window are counts for a quarter or more.",
    choices=("quarter", "half year", "year", "unknown"),
)
COUNTED_MONTHS = Table(
    "counted_months",
    "aggregate",
    "One row per fleet and month, where its incidents are counts for a quarter or more.",
    (
        FLEET,
        MONTH,
        COUNTED_PER,
        Column("is_counted", "flag", "Whether the month enters the rates."),
    ),
    key=("fleet", "month"),
    published=False,
)
CUT_MONTHS = Table(
    "cut_months",
    "aggregate",
    "One row per fleet and log of events, where the log stops well short of its last month's end.",
    (
        FLEET,
        _KIND,
        MONTH,
        Column("last_day", "date", "The latest day that the log reaches."),
        Column("silent_days", "count", "Days of the month after that, up to the as-of date."),
        Column("expected_records", "number", "Records that the fleet would usually have in them."),
        Column("expected_in_log", "number", "The same for all fleets together."),
    ),
    key=("fleet", "kind"),
    published=False,
)
UNCLOSED_MONTHS = Table(
    "unclosed_months",
    "aggregate",
    "One row per fleet and recent month whose open orders an export of closed ones leaves out.",
    (
        FLEET,
        MONTH,
        Column("absent_share", "number", "Share of its orders that would usually still be open."),
        Column("mean_days_to_close", "number", "Mean wait in the 12 months before.", "days"),
        Column("expected_records", "number", "Orders that this share would usually come to."),
    ),
    key=("fleet", "month"),
    published=False,
)
PENDING_MONTHS = Table(
    "pending_months",
    "aggregate",
    "One row per fleet and recent month in which unusually many orders are open with no cost.",
    (
        FLEET,
        MONTH,
        Column("orders", "number", "Orders opened."),
        Column("pending_orders", "number", "Those that are open, with a cost of 0 or none."),
        Column("is_overdue", "flag", "Whether too many of those are a week old or more."),
    ),
    key=("fleet", "month"),
    published=False,
)
MISSING_MONTHS = Table(
    "missing_months",
    "aggregate",
    "One row per fleet, log and month whose export looks missing or cut short: it is in no rate.",
    (
        FLEET,
        _KIND,
        MONTH,
        Column("expected_records", "number", "Records that it likely lacks."),
        Column("message", "text", "The finding in words."),
    ),
    key=("fleet", "kind", "month"),
)
