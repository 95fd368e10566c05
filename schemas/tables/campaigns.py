"""What campaigns achieved, and which subsystems have begun to fail more."""

from dataclasses import replace

from fleetlife.schemas.columns import FLEET, MONTH, REASON, STATUS, SUBSYSTEM, Column, Table
from fleetlife.schemas.tables.rollups import VEHICLE_GROUP

_GAIN = "share of the earlier MTBF"
_PER_YEAR = "{currency} per year"
_FAILURES = Column("failures", "number", "All failures; a share of those dated by their year.")
_ON_DAYS_OF_USE = (
    Column("distance_failures", "number", "Those on vehicles and days with a distance."),
    Column("mtbf_failures", "number", "Those on vehicles and days with operating hours."),
)


def _with_interval(column: Column) -> tuple[Column, ...]:
    return (
        column,
        replace(column, name=f"{column.name}_low", description="Lower end of its 90% interval."),
        replace(column, name=f"{column.name}_high", description="Upper end of its 90% interval."),
    )


CAMPAIGN_FAILURES = Table(
    "campaign_failures",
    "aggregate",
    "Failures of the fleets that have a campaign. One row per group, subsystem and month.",
    (FLEET, VEHICLE_GROUP, SUBSYSTEM, MONTH, _FAILURES, *_ON_DAYS_OF_USE),
    key=("fleet", "vehicle_group", "subsystem", "month"),
    published=False,
)
CAMPAIGNS = Table(
    "campaigns",
    "decide",
    "Whether each [[campaign]] worked, measured against a control, and what it saves. One row per "
    "campaign.",
    (
        Column("campaign", "text", "Its name."),
        FLEET,
        replace(SUBSYSTEM, description="The subsystem; NULL for the whole vehicle."),
        Column("started_on", "date", "The first day of the work."),
        Column("finished_on", "date", "Its last day."),
        Column("vehicles", "count", "Vehicles listed and found; NULL for the whole fleet."),
        Column(
            "control",
            "text",
            "What it is compared with, beside its own past.",
            choices=("untreated_vehicles", "other_subsystems", "none"),
        ),
        Column("months_before", "count", "Months of the baseline."),
        Column("months_after", "count", "Months since the work that are counted."),
        Column("failures_before", "count", "Failures of what was treated, in the baseline."),
        Column("failures_after", "count", "The same in the months after."),
        Column("expected_failures", "number", "Failures in those months, had nothing been done."),
        *_with_interval(
            Column("mtbf_gain", "share", "Gain in MTBF: 1 means that failures halved.", _GAIN)
        ),
        Column(
            "verdict",
            "text",
            "Whether the interval lies above 0, below it, or holds it.",
            choices=("improved", "worsened", "no_clear_change"),
        ),
        *_with_interval(
            Column("annual_saving", "money", "The gain's worth in the savings model.", _PER_YEAR)
        ),
        Column("cost", "money", "What the campaign cost."),
        Column("payback_years", "years", "cost / annual_saving, where it clearly improved."),
        Column("scenario", "text", "The [[scenario]] that promised it."),
        Column("promised_mtbf_gain", "share", "That scenario's gain in MTBF.", _GAIN),
        Column("promised_saving", "money", "That gain's worth on the same vehicles.", _PER_YEAR),
        STATUS,
        REASON,
    ),
    key=("fleet", "campaign"),
)
SUBSYSTEM_MONTHS = Table(
    "subsystem_months",
    "aggregate",
    "The trend of each subsystem's failures. Failures that name none are 'unspecified'. One row "
    "per fleet, subsystem and month that the logs cover.",
    (
        FLEET,
        SUBSYSTEM,
        MONTH,
        _FAILURES,
        Column("service_failures", "number", "Those in service."),
        *_ON_DAYS_OF_USE,
        Column("delay_minutes", "minutes", "The delay that they caused, where any is logged."),
        Column("real_cost", "money", "Real cost of their orders, where any is logged."),
    ),
    key=("fleet", "subsystem", "month"),
)
SUBSYSTEM_RISES = Table(
    "subsystem_rises",
    "decide",
    "Subsystems that have clearly begun to fail more, for their use and season and against the "
    "fleet's other subsystems. One row per fleet and such subsystem.",
    (
        FLEET,
        SUBSYSTEM,
        Column("since", "date", "First day of the recent months that were tested."),
        Column("months", "count", "How many of them are counted."),
        Column("failures", "count", "Its failures in those months."),
        Column("expected_failures", "number", "Its failures at the earlier rate."),
        *_with_interval(Column("rate_ratio", "number", "The recent rate over the earlier one.")),
        Column("message", "text", "The rise in words."),
    ),
    key=("fleet", "subsystem"),
)
