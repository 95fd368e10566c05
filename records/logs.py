"""The path that every log takes: date its rows, tie them to vehicles, keep each record once."""

from fleetlife.records.dating import PERIOD_LOGS
from fleetlife.records.duplicates import NO_DUPLICATES, settle_duplicates
from fleetlife.records.statements import has_rows, statement
from fleetlife.schemas import inputs
from fleetlife.schemas.columns import Table
from fleetlife.schemas.inputs import InputKind
from fleetlife.schemas.tables import records
from fleetlife.schemas.tables.quality import FILE_COUNTS
from fleetlife.storage.store import Session

_USED = """
    select source_file, first_day, last_day, sum(lines) as used, count(*) as records
    from ({})
    group by all
"""
_ALL_USED = "select * exclude (accepted), accepted as used, accepted as records from accepted_rows"
_NOT_WITHDRAWN = """
    from ({}) as o
    anti join withdrawn as w on w.source_row = o.source_row and w.source_file = o.source_file
        and w.source_sheet is not distinct from o.source_sheet
"""
_WITHDRAWN_ROWS = """
    union all by name
    select source_file as path, 'work_orders' as kind, sum(lines) as rows_skipped
    from withdrawn
    group by all
"""


def keep_records(session: Session, kind: InputKind, step: str) -> bool:
    """Make the view `kept`: each record once, up to the as-of date. False if the log is empty.

    Also writes the step's parts of file_counts and log_months.
    """
    db = session.db
    if not has_rows(session, kind.raw.name):
        session.write(FILE_COUNTS, [], part=step)
        session.write(records.LOG_MONTHS, [], part=step)
        return False
    dating = "dated_periods" if kind in PERIOD_LOGS else "dated_events"
    db.execute(statement(dating, kind=kind.name, dated=kind.dated_by))
    db.execute(_placed(kind))
    each_once = settle_duplicates(session, kind)

    # Half an accounting period says nothing, whereas usage is spread over its days.
    counts_from = "last_day" if kind is inputs.FINANCIALS else "first_day"
    (as_of,) = db.sql("from as_of").fetchall()[0]
    is_later = f"{counts_from} > date '{as_of}'"
    standing, counts = f"from ({each_once}) where not {is_later}", "from file_tallies"
    if kind is inputs.WORK_ORDERS and has_rows(session, "cancelled_orders"):
        # They stay in log_months: a month whose order is cancelled has lost no export.
        db.execute(statement("withdrawn", orders=standing))
        standing = _NOT_WITHDRAWN.format(standing)
        counts += _WITHDRAWN_ROWS
    db.execute(f"create temp view kept as {standing}")
    used_rows = _ALL_USED if each_once == NO_DUPLICATES else _USED.format(each_once)
    db.execute(statement("tallies", kind=kind.name, is_later=is_later, used_rows=used_rows))
    session.write(FILE_COUNTS, counts, part=step)
    session.write(records.LOG_MONTHS, "from month_tallies", part=step)
    return True


def clean_log(kind: InputKind, table: Table, session: Session) -> None:
    """Write a log's clean table. A log with columns to work out has a SQL file of its name."""
    if not keep_records(session, kind, table.name):
        session.write(table, [])
        return
    rows = "from kept" if kind in PERIOD_LOGS else statement(table.name)
    session.write(table, f"select {', '.join(table.column_names)} from ({rows}\n)")
    if table is records.WORK_ORDERS:
        session.attach(table)
        session.db.execute(statement("cost_problems"))
        session.db.execute(statement("closing_problems"))


def _placed(kind: InputKind) -> str:
    names = [name for name in ("garage", "subsystem") if name in kind.raw.column_names]
    return statement(
        "placed",
        spelled="".join(f"coalesce({name}s.spelling, dated.{name}) as {name}, " for name in names),
        spellings="".join(
            f" left join (from spellings where column_name = '{name}') as {name}s"
            f" on dated.{name} = {name}s.found"
            for name in names
        ),
    )
