"""What the cost model and the resale curve are fitted to."""

from fleetlife.schemas.columns import FLEET, VEHICLE_ID, VEHICLE_KEY, Column, Table
from fleetlife.schemas.tables.activity import VEHICLE_YEARS


def _over_months(name: str, what: str) -> Column:
    return Column(name, "number", f"Over its whole months, {what}, as yearly rates.")


VEHICLE_PERIODS = Table(
    "vehicle_periods",
    "aggregate",
    "One row per vehicle, year of age and year of the logs: vehicle_years, cut at the years' ends.",
    (
        *VEHICLE_YEARS.columns,
        Column("years_ago", "count", "0 for the fleet's last twelve months with costs, and so on."),
        Column("downtime_hours", "hours", "Time out of service."),
        Column("failures", "count", "Failures of any kind."),
        Column("service_failures", "count", "Failures in service."),
        _over_months("use_variance", "the variance of use"),
        _over_months("use_cost_covariance", "the covariance of use and cost"),
        _over_months("use_failures_covariance", "the covariance of use and failures"),
        _over_months("failures_variance", "the variance of failures"),
    ),
    key=("fleet", "vehicle_key", "age_year", "years_ago"),
    published=False,
)
VEHICLE_SERVICE = Table(
    "vehicle_service",
    "aggregate",
    "One row per vehicle of known age: when it came, in which batch, and when it went.",
    (
        FLEET,
        VEHICLE_KEY,
        VEHICLE_ID,
        Column("batch", "text", "Its purchase, where the roster names it."),
        Column("in_service_on", "date", "First day in service."),
        Column("last_day", "date", "Last day in service, or the as-of date."),
        Column("is_retired", "flag", "Whether it has left service."),
    ),
    key=("fleet", "vehicle_key"),
    published=False,
)
SALES = Table(
    "sales",
    "aggregate",
    "One row per vehicle sold at a known age: what it fetched and had cost, in today's prices.",
    (
        FLEET,
        VEHICLE_KEY,
        Column("age_years", "years", "Its age when it was sold."),
        Column("sale_price", "money", "What it fetched."),
        Column("purchase_price", "money", "What it cost new; NULL if the roster has no price."),
        Column(
            "price_source",
            "text",
            "Whose purchase price that is.",
            choices=("own", "model", "fleet"),
        ),
    ),
    key=("fleet", "vehicle_key"),
    published=False,
)
