"""The path that every log takes: date its rows, tie them to vehicles, keep each record once."""

from functools import partial

from fleetlife.records.dating import PERIOD_LOGS
from fleetlife.records.duplicates import select_each_once, settle_duplicates
from fleetlife.records.placing import from_placed, place
from fleetlife.records.statements import has_rows, statement
from fleetlife.schemas import inputs
from fleetlife.schemas.columns import Table
from fleetlife.schemas.inputs import InputKind
from fleetlife.schemas.tables import records
from fleetlife.schemas.tables.quality import FILE_COUNTS
from fleetlife.storage.eras import Recipe, find_eras, select_in_eras, write_in_eras
from fleetlife.storage.store import Session

# What a log's own SQL file reads, beside its rows.
PRICED_WITH = {
    "work_orders": ("price_levels", "project"),
    "consumption": ("price_levels",),
}
_NOT_WITHDRAWN = """
    from ({}) as o
    anti join withdrawn as w on w.source_row = o.source_row and w.source_file = o.source_file
        and w.source_sheet is not distinct from o.source_sheet
"""
_NOTHING_WITHDRAWN = "create table withdrawn (source_file text, logged_at timestamp, lines bigint)"
_COUNTS = """
    from file_tallies
    union all by name
    select source_file as path, '{}' as kind, sum(lines) as rows_skipped
    from withdrawn
    group by all
"""
# A period that is dated by its end begins before the day that it is logged on.
_PERIOD_REACH = """
    select max(logged_on) as last_day from inferred_periods where period_start < '{recent_from}'
"""


def sift_records(session: Session, kind: InputKind, step: str) -> bool:
    """Compare a log's rows with each other, for `keep_records`. False if the log is empty.

    Also writes the step's parts of file_counts and log_months.
    """
    db = session.db
    if not has_rows(session, kind.raw.name):
        session.write(FILE_COUNTS, [], part=step)
        session.write(records.LOG_MONTHS, [], part=step)
        return False
    place(session, kind)
    accepted = "accepted_periods" if kind in PERIOD_LOGS else "accepted_events"
    db.execute(statement(accepted, kind=kind.name, dated=kind.dated_by))
    settle_duplicates(session, kind)
    _withdraw(session, kind)
    db.execute(statement("tallies", kind=kind.name, is_later=_is_later(session, kind)))
    session.write(FILE_COUNTS, _COUNTS.format(kind.name), part=step)
    session.write(records.LOG_MONTHS, "from month_tallies", part=step)
    return True


def _withdraw(session: Session, kind: InputKind) -> None:
    """Make the table `withdrawn`. Its rows stay in log_months: their months have lost no export."""
    today = session.store.settings.today()
    if kind is inputs.WORK_ORDERS and has_rows(session, "cancelled_orders"):
        withdrawn = statement("withdrawn", orders=_standing(session, kind))
    elif kind is inputs.USAGE and has_rows(session, f"accepted_rows where last_day > '{today}'"):
        withdrawn = statement("unfinished_usage", rows=_standing(session, kind), today=str(today))
    else:
        withdrawn = _NOTHING_WITHDRAWN
    session.db.execute(withdrawn)


def keep_records(session: Session, kind: InputKind) -> None:
    """Make the view `kept`: each record once, up to the as-of date."""
    standing = _standing(session, kind)
    if has_rows(session, "withdrawn"):
        standing = _NOT_WITHDRAWN.format(standing)
    session.db.execute(f"create temp view kept as {standing}")


def clean_log(kind: InputKind, table: Table, session: Session) -> None:
    if not sift_records(session, kind, table.name):
        session.write(table, [])
        return
    recipe = from_placed(
        kind,
        partial(_select_records, kind),
        inputs=("as_of", *PRICED_WITH.get(kind.name, ())),
        extras=("set_aside", "settled", "withdrawn"),
        reach=_reach(kind),
    )
    write_in_eras(session, table, recipe)
    if table is records.WORK_ORDERS:
        _check_orders(session)


def _reach(kind: InputKind) -> str | None:
    if kind is inputs.WORK_ORDERS:
        return statement("past_as_of")
    return _PERIOD_REACH if kind in PERIOD_LOGS else None


def _check_orders(session: Session) -> None:
    session.attach(records.WORK_ORDERS)
    costs = statement("cost_problems")
    recipe = Recipe(lambda _: costs, ("work_orders", "vehicles", "fleet_settings"))
    found = select_in_eras(session, find_eras(session), "work_orders_problems", recipe)
    session.db.execute(f"insert into problems by name {found}")
    session.db.execute(statement("closing_problems"))


def _select_records(kind: InputKind, session: Session) -> str:
    """A log with columns to work out has a SQL file of its name."""
    keep_records(session, kind)
    return "from kept" if kind in PERIOD_LOGS else statement(kind.name)


def _standing(session: Session, kind: InputKind) -> str:
    return f"from ({select_each_once(session, kind)}) where not {_is_later(session, kind)}"


def _is_later(session: Session, kind: InputKind) -> str:
    # Half an accounting period says nothing, whereas usage is spread over its days.
    counts_from = "last_day" if kind is inputs.FINANCIALS else "first_day"
    (as_of,) = session.db.sql("from as_of").fetchall()[0]
    return f"{counts_from} > date '{as_of}'"
