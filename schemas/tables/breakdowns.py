"""Whether breakdowns are random, what they take to mend, and whether inspections help."""

from fleetlife.schemas.columns import FLEET, REASON, STATUS, SUBSYSTEM, Column, Table
from fleetlife.schemas.tables.activity import FAILURES

_KIND = FAILURES.column("kind")
_DAY = Column("day", "date", "The day.")
_GARAGE = Column("garage", "text", "The garage; 'unspecified' where the logs name none.")
_ORDER_KIND = Column("kind", "text", "The kind of work order.")
_JOBS = Column("jobs", "count", "Closed orders that give labor hours.")
COUNTED = Column(
    "counted",
    "text",
    "Which failures are counted: those in service, or all where the fleet logs none in service.",
    choices=("service_failures", "failures"),
)
_BAND = (
    Column("first_day", "count", "First day of the band; the inspection is on day 0."),
    Column("last_day", "count", "Last day of the band."),
    COUNTED,
    Column("vehicle_days", "count", "Days that vehicles spent in the band."),
    Column("failures", "count", "Failures on those days."),
    Column("expected_failures", "number", "Failures if each vehicle kept to its own mean rate."),
)

FAILURE_DAYS = Table(
    "failure_days",
    "aggregate",
    "One row per fleet, garage, kind and day of the window that has a failure record.",
    (
        FLEET,
        _GARAGE,
        _KIND,
        _DAY,
        Column("is_month_total", "flag", "Whether the records name only the month or the year."),
        Column("failures", "count", "Failures on the day; NULL in a month's total."),
    ),
    key=("fleet", "garage", "kind", "day", "is_month_total"),
    published=False,
)
USAGE_DAYS = Table(
    "usage_days",
    "aggregate",
    "One row per fleet and day of the window that has usage records of a single day.",
    (
        FLEET,
        _DAY,
        Column("distance", "distance", "Distance run."),
        Column("operating_hours", "hours", "Vehicle-hours operated."),
    ),
    key=("fleet", "day"),
    published=False,
)
LABOR_TIMES = Table(
    "labor_times",
    "aggregate",
    "One row per fleet, kind of order, subsystem and narrow band of labor hours, in the window.",
    (FLEET, _ORDER_KIND, SUBSYSTEM, Column("hours", "hours", "Mean labor in the band."), _JOBS),
    key=("fleet", "kind", "subsystem", "hours"),
    published=False,
)
INSPECTION_BANDS = Table(
    "inspection_bands",
    "aggregate",
    "One row per fleet and band of days since a vehicle's last preventive order, in the window.",
    (FLEET, *_BAND),
    key=("fleet", "first_day"),
    published=False,
)

POISSON_TESTS = Table(
    "poisson_tests",
    "decide",
    "One row per fleet, garage and kind: whether daily failures vary by chance alone.",
    (
        FLEET,
        _GARAGE,
        _KIND,
        Column("days", "count", "Days of like exposure in the window, with or without failures."),
        Column("daily_mean", "number", "Mean failures on those days.", "per day"),
        Column("dispersion", "number", "Variance over mean; 1 for pure chance."),
        Column("chi_square", "number", "Chi-square against the Poisson law, tails pooled."),
        Column("degrees_of_freedom", "count", "Cells less 2."),
        Column("p_value", "share", "Chance of so poor a fit if failures are Poisson."),
        Column("is_random", "flag", "Whether p_value is 0.05 or more."),
        Column("upper_limit", "count", "Most failures that chance explains on such a day."),
        Column("days_over_limit", "count", "Days of like exposure with more than that."),
        STATUS,
        REASON,
    ),
    key=("fleet", "garage", "kind"),
)
CONTROL_CHART = Table(
    "control_chart",
    "decide",
    "One row per fleet, kind and day of the window: failures against their control limits.",
    (
        FLEET,
        _KIND,
        _DAY,
        Column("failures", "count", "Failures on the day, all garages together."),
        Column("exposure", "number", "The day's exposure; 1 is an ordinary weekday."),
        Column("expected", "number", "Failures expected at that exposure."),
        Column("lower_limit", "count", "Fewest failures that chance explains."),
        Column("upper_limit", "count", "Most that it explains; passed on under 1 day in 740."),
        Column("law", "text", "The limits' law.", choices=("poisson", "negative_binomial")),
        Column("is_out_of_control", "flag", "Whether the day broke a limit."),
    ),
    key=("fleet", "kind", "day"),
)
CALLS_PER_VEHICLE = Table(
    "calls_per_vehicle",
    "decide",
    "One row per fleet and subsystem: failures per vehicle and year, over the window.",
    (
        FLEET,
        SUBSYSTEM,
        Column("vehicle_years", "years", "Vehicle-years over which service failures are logged."),
        Column("calls", "count", "Service failures in that time."),
        Column("calls_per_vehicle", "number", "Service failures per vehicle.", "per year"),
        Column("share_of_calls", "share", "The subsystem's share of the fleet's calls."),
        Column(
            "annual_call_cost",
            "money",
            "The fleet's calls in a year at roadcall_cost and pull_in_cost; NULL if both are 0.",
        ),
    ),
    key=("fleet", "subsystem"),
)
LABOR_STANDARDS = Table(
    "labor_standards",
    "decide",
    "One row per fleet, kind of order and subsystem: labor hours per job, over the window.",
    (
        FLEET,
        _ORDER_KIND,
        SUBSYSTEM,
        _JOBS,
        Column("mean_hours", "hours", "Mean labor per job: the standard to staff by."),
        Column("median_hours", "hours", "Labor of the middle job: the standard to judge one by."),
        Column("review_above_hours", "hours", "Nine jobs in ten take this or less."),
        STATUS,
        REASON,
    ),
    key=("fleet", "kind", "subsystem"),
)
FAILURES_SINCE_INSPECTION = Table(
    "failures_since_inspection",
    "decide",
    "One row per fleet and band of days since the last preventive order: the failure rate.",
    (
        FLEET,
        *_BAND,
        Column("failures_per_vehicle_year", "number", "The rate in the band.", "per year"),
        Column("relative_rate", "number", "failures / expected_failures; 1 means no effect."),
        Column("relative_rate_low", "number", "Lower end of its 90% interval."),
        Column("relative_rate_high", "number", "Upper end of its 90% interval."),
        Column(
            "trend",
            "text",
            "How the fleet's rate moves over the bands. It rises where inspections help.",
            choices=("rising", "flat", "falling"),
        ),
        Column("trend_p_value", "share", "Chance of so steep a trend if there is none."),
    ),
    key=("fleet", "first_day"),
)
