"""What each date stands for, and the as-of date that follows from them."""

from datetime import date, datetime
from zoneinfo import ZoneInfo

from fleetlife.records.periods import find_periods
from fleetlife.records.statements import has_rows, statement
from fleetlife.schemas import inputs
from fleetlife.schemas.errors import InputError
from fleetlife.schemas.inputs import INPUT_KINDS, InputKind
from fleetlife.schemas.tables.records import AS_OF, INFERRED_PERIODS, LOG_FILES
from fleetlife.storage.store import Session

PERIOD_LOGS = (inputs.USAGE, inputs.FINANCIALS)
LOGS = (*PERIOD_LOGS, inputs.METERS, inputs.INCIDENTS, inputs.WORK_ORDERS, inputs.CONSUMPTION)

# What a kind adds to the survey of its files.
_FILE_FACTS = {
    "usage": "max(period_end) as last_day",
    "financials": "max(period_end) as last_day",
    "incidents": "bool_or(count <> 1) as has_totals",
    "consumption": "true as has_totals",
    "work_orders": "count(closed_at) as closings, count(work_finished_at) as finishes",
}


def date_logs(session: Session) -> None:
    """Write as_of, log_files and inferred_periods."""
    db = session.db
    filled = [kind for kind in INPUT_KINDS.values() if has_rows(session, kind.raw.name)]
    if not filled:
        raise InputError(
            f"{session.store.project.inbox}: no rows to read.\n"
            "Put each export in the folder for its kind, such as inbox/work_orders or "
            "inbox/incidents. Any one kind of log is enough."
        )
    surveys = "".join(f" union all by name {_survey(kind)}" for kind in filled if kind in LOGS)
    db.execute(statement("log_files", surveys=surveys))
    columns = ", ".join(f"{column.name} {column.sql_type}" for column in INFERRED_PERIODS.columns)
    db.execute(f"create temp table found_periods ({columns})")
    for kind in PERIOD_LOGS:
        if kind in filled:
            find_periods(session, kind)
    session.write(LOG_FILES, f"select {', '.join(LOG_FILES.column_names)} from surveyed_files")
    session.write(INFERRED_PERIODS, "from found_periods")
    session.write(AS_OF, f"select date '{_as_of(session)}' as as_of")


def _survey(kind: InputKind) -> str:
    dated = kind.dated_by
    return f"""
        select
            '{kind.name}' as kind,
            source_file,
            count(*) as row_count,
            min({dated})::date as first_date,
            max({dated})::date as last_date,
            max({dated}) filter (date_precision = 'month') as last_month,
            max({dated}) filter (date_precision = 'year') as last_year,
            bool_and(day({dated}) = 1 and {dated} = {dated}::date) as all_firsts,
            bool_and(month({dated}) = 1) as all_januaries,
            bool_or(date_precision in ('day', 'time')) as has_days,
            {_FILE_FACTS.get(kind.name, "")}
        from {kind.raw.name}
        group by source_file
    """


def _as_of(session: Session) -> date:
    today = datetime.now(ZoneInfo(session.store.settings.timezone)).date()
    requested, first_day, last_day = session.db.sql(statement("log_reach")).fetchall()[0]
    if requested and first_day and requested < first_day:
        raise InputError(
            f"{session.store.project.inbox}: the logs begin on {first_day}, after the as-of date "
            f"{requested}.\nGive a later --as-of, or none."
        )
    as_of: date = min(requested or last_day or today, today)
    return as_of
