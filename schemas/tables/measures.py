"""The board's measures, and the steps from vehicles and months to them."""

from fleetlife.schemas.columns import FLEET, MONTH, VEHICLE_ID, VEHICLE_KEY, Column, Table
from fleetlife.schemas.measures import MEASURES
from fleetlife.schemas.tables.activity import DISTANCE, DOWNTIME, OPERATING_HOURS
from fleetlife.schemas.tables.rollups import LOGGED_GARAGE, VEHICLE_GROUP

_MEASURE = Column("measure", "text", "What is measured.", required=True, choices=tuple(MEASURES))
_DIMENSION = Column(
    "dimension", "text", "agency, mode, fleet, garage, or a name in group_by.", required=True
)
_MEMBER = Column(
    "member",
    "text",
    "The group: 'all' for the agency, and 'unspecified' where the roster does not say.",
    required=True,
)
_SIDES = (
    Column("numerator", "number", "What is divided, or the total. It adds up over groups."),
    Column("denominator", "number", "What it is divided by; NULL for a total. It adds up too."),
)
_UNIT = Column("unit", "text", "The unit of value and target. A share is from 0 to 1.")
_TARGET = Column("target", "number", "The target, for the agency or a fleet that has one.")

MEASURE_KINDS = Table(
    "measure_kinds",
    "aggregate",
    "What SQL needs to know of each measure. One row per measure.",
    (
        _MEASURE,
        _UNIT,
        Column("higher_is_better", "flag", "Whether a target is a least value."),
        Column("is_total", "flag", "Whether it is a sum, and not a ratio."),
    ),
    key=("measure",),
    published=False,
)
TARGETS = Table(
    "targets",
    "aggregate",
    "The targets in fleetlife.toml. One row per group and measure.",
    (_DIMENSION, _MEMBER, _MEASURE, _TARGET),
    key=("dimension", "member", "measure"),
    published=False,
)
GROUP_BY = Table(
    "group_by",
    "aggregate",
    "The roster's attributes that measures are grouped by. One row per name.",
    (_DIMENSION,),
    key=("dimension",),
    published=False,
)
CAMPAIGN_VEHICLES = Table(
    "campaign_vehicles",
    "aggregate",
    "The vehicles that campaigns list. One row per campaign and number, and one with none.",
    (FLEET, VEHICLE_ID),
    key=("fleet", "vehicle_id"),
    published=False,
)
VEHICLE_ATTRIBUTES = Table(
    "vehicle_attributes",
    "aggregate",
    "What each vehicle is grouped by. One row per vehicle and attribute that it has.",
    (FLEET, VEHICLE_KEY, _DIMENSION, _MEMBER),
    published=False,
)
VEHICLE_GROUPS = Table(
    "vehicle_groups",
    "aggregate",
    "Vehicles that no measure or campaign tells apart share a group, and logs are added up by "
    "group. One row per vehicle.",
    (FLEET, VEHICLE_KEY, VEHICLE_ID, VEHICLE_GROUP),
    key=("fleet", "vehicle_key"),
    published=False,
)
GROUP_MEMBERS = Table(
    "group_members",
    "aggregate",
    "Where each group of vehicles counts. One row per group and dimension.",
    (FLEET, VEHICLE_GROUP, _DIMENSION, _MEMBER),
    published=False,
)
GROUP_MONTHS = Table(
    "group_months",
    "aggregate",
    "Each fleet's size, use and downtime, split among its groups. One row per group, garage "
    "and month.",
    (
        FLEET,
        VEHICLE_GROUP,
        LOGGED_GARAGE,
        MONTH,
        Column("vehicle_days", "number", "Days in service, added up over its vehicles."),
        DISTANCE,
        OPERATING_HOURS,
        DOWNTIME,
        Column("driven_upkeep_cost", "money", "Upkeep as booked, where the distance is known."),
        Column("operated_upkeep_cost", "money", "The same, where the operating hours are."),
    ),
    key=("fleet", "vehicle_group", "month", "garage"),
    published=False,
)
BENCHMARK_MONTHS = Table(
    "benchmark_months",
    "aggregate",
    "Vehicles against their benchmark life at the month's end. One row per group and month.",
    (
        FLEET,
        VEHICLE_GROUP,
        LOGGED_GARAGE,
        MONTH,
        Column("vehicles", "count", "Vehicles in service whose age is known."),
        Column("vehicles_past", "count", "Those that have reached their benchmark life."),
    ),
    published=False,
)
MEASURE_COVERAGE = Table(
    "measure_coverage",
    "aggregate",
    "The months that each measure may count. One row per fleet, month and measure that it has.",
    (
        FLEET,
        MONTH,
        _MEASURE,
        Column("is_known", "flag", "Whether the logs behind it cover the month."),
        Column("is_summed", "flag", "Whether a log holds sums of longer periods there."),
    ),
    published=False,
)
MEASURE_PARTS = Table(
    "measure_parts",
    "aggregate",
    "Both sides of every measure, whatever the coverage. One row per group, month and measure.",
    (FLEET, VEHICLE_GROUP, LOGGED_GARAGE, MONTH, _MEASURE, *_SIDES),
    published=False,
)
KPIS = Table(
    "kpis",
    "aggregate",
    "The board's measures against their targets, by month and fiscal year, for the agency and "
    "each mode, fleet, garage and group_by attribute. One row per period, group and measure that "
    "the logs cover.",
    (
        Column("period", "text", "The kind of period.", choices=("month", "fiscal_year")),
        Column("period_start", "date", "Its first day.", required=True),
        Column("period_end", "date", "Its last day, which may be after the as-of date."),
        Column("fiscal_year", "count", "The calendar year in which its fiscal year ends."),
        _DIMENSION,
        _MEMBER,
        _MEASURE,
        *_SIDES,
        Column("value", "number", "numerator / denominator, or the total."),
        _UNIT,
        _TARGET,
        Column("meets_target", "flag", "Whether it does. NULL for an incomplete total that may."),
        Column("months", "count", "Months counted."),
        Column("fleets", "count", "Fleets counted. One that lacks the logs for it is left out."),
        Column("is_complete", "flag", "Whether the period is over, and no month was left out."),
    ),
    key=("period", "dimension", "member", "measure", "period_start"),
)
