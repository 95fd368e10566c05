"""What is kept from run to run."""

from fleetlife.schemas.columns import FLEET, Column, Table
from fleetlife.schemas.tables.answers import CALIBRATION

_AS_OF = Column("as_of", "date", "The run's as-of date.")
_RUN_ID = Column("run_id", "id", "The run's id, as in the Dagster UI.")
_MEASURE = Column("measure", "text", "Name of the answer or constant.")
_UNIT = Column("unit", "text", "Its unit.")
_ANSWER = (
    FLEET,
    _MEASURE,
    Column("value", "number", "Its value; NULL where there was no answer."),
    CALIBRATION.column("low"),
    CALIBRATION.column("high"),
    _UNIT,
)

HEADLINES = Table(
    "headlines",
    "decide",
    "One row per fleet and headline answer: its life, MDBF, MTBF, savings and spares.",
    _ANSWER,
    key=("fleet", "measure"),
    published=False,
)
RUNS = Table(
    "runs",
    "publish",
    "One row per published run.",
    (
        _RUN_ID,
        _AS_OF,
        Column("finished_at", "time", "When it published.", "UTC"),
        Column("version", "text", "The version of fleetlife."),
        Column("format_version", "count", "The version of the stored format."),
        Column("is_backfill", "flag", "Whether it only added a past date to the history."),
        Column("is_look_back", "flag", "Whether its --as-of was before the last run's date."),
        Column("stale_logs", "text", "The kinds of log that had gone stale, separated by commas."),
        Column("settings", "text", "What fleetlife.toml set, as JSON, less every address."),
    ),
    key=("finished_at", "run_id"),
)
CALIBRATION_HISTORY = Table(
    "calibration_history",
    "publish",
    "One row per as-of date, fleet and constant. A repeat of a date replaces its rows.",
    (_AS_OF, _RUN_ID, *CALIBRATION.columns),
    key=("as_of", "fleet", "constant"),
)
HEADLINE_HISTORY = Table(
    "headline_history",
    "publish",
    "One row per as-of date, fleet and headline answer. A repeat of a date replaces its rows.",
    (_AS_OF, _RUN_ID, *_ANSWER),
    key=("as_of", "fleet", "measure"),
)
CHANGES = Table(
    "changes",
    "publish",
    "One row per answer or constant that moved since the last run by more than its noise.",
    (
        FLEET,
        Column("measure", "text", "Name of the answer or constant; `fleet` if one came or went."),
        Column("is_constant", "flag", "True for a constant, false for a headline answer."),
        Column("previous_as_of", "date", "The last run's as-of date."),
        Column("previous_value", "number", "Its value then."),
        Column("previous_unit", "text", "Its unit then."),
        Column("value", "number", "Its value now."),
        _UNIT,
        Column("message", "text", "The change in words."),
    ),
    key=("is_constant", "fleet", "measure"),
)
