"""The only state that a project has: past runs, their inputs and answers, and the gate's counts.

It lives in one small DuckDB file. The warehouse holds a copy, which stands in if that is lost.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from fleetlife.schemas.columns import Table
from fleetlife.schemas.errors import InputError
from fleetlife.schemas.settings.stored import settings_less_secrets
from fleetlife.schemas.tables.audit import RUN_FILES
from fleetlife.schemas.tables.history import CALIBRATION_HISTORY, HEADLINE_HISTORY, RUNS
from fleetlife.schemas.tables.records import LOG_MONTHS
from fleetlife.storage.database import literal
from fleetlife.storage.selects import select_nothing
from fleetlife.storage.store import Session
from fleetlife.storage.versions import FORMAT_VERSION, VERSION, refuse_newer

HISTORY_TABLES = (RUNS, CALIBRATION_HISTORY, HEADLINE_HISTORY, RUN_FILES)
KEPT_TABLES = (*HISTORY_TABLES, LOG_MONTHS)
# The tables of a run that the history is taken from.
RECORDED = ("as_of", "calibration", "headlines", "log_months", "file_digests")
_BY_DATE = {CALIBRATION_HISTORY: "calibration", HEADLINE_HISTORY: "headlines"}
# The runs that carry the project forward, the latest first.
ORDINARY_RUNS = "where not is_backfill and is_look_back is not true order by finished_at desc"


def load_history(session: Session) -> None:
    """Give the session the schema `history`."""
    db, project = session.db, session.store.project
    db.execute("create schema history")
    for table in KEPT_TABLES:
        db.execute(f"create table history.{table.name} as {select_nothing(table)}")
    source = project.history if project.history.exists() else project.warehouse
    if not source.exists():
        return
    try:
        with _reading(db, source):
            for table in _stored(db, KEPT_TABLES):
                db.execute(f"insert into history.{table.name} by name from stored.{table.name}")
    except duckdb.Error as error:
        raise InputError(
            f"{source}: the history of past runs cannot be read from it ({error}).\n"
            "Close any program that holds it, restore it from a backup, or move it away."
        ) from None


def take_in_restored_runs(session: Session) -> None:
    """Add the runs that only the warehouse knows, as one restored from a backup does."""
    db = session.db
    # A warehouse that is absent, damaged or held by a BI tool has nothing to add.
    with suppress(duckdb.Error), _reading(db, session.store.project.warehouse):
        for table in _stored(db, (*_BY_DATE, RUN_FILES, RUNS)):
            db.execute(
                f"insert into history.{table.name} by name "
                f"from stored.{table.name} anti join history.runs using (run_id)"
            )
    for table in _BY_DATE:
        db.execute(
            f"delete from history.{table.name} where run_id not in ("
            "select arg_max(run_id, finished_at) "
            f"from history.runs semi join history.{table.name} using (run_id) group by as_of)"
        )


def _stored(db: duckdb.DuckDBPyConnection, tables: Sequence[Table]) -> list[Table]:
    """These tables, less run_files where the file is older than that table."""
    names = db.sql("select table_name from duckdb_tables() where database_name = 'stored'")
    has_files = (RUN_FILES.name,) in names.fetchall()
    return [table for table in tables if has_files or table is not RUN_FILES]


@contextmanager
def _reading(db: duckdb.DuckDBPyConnection, source: Path) -> Iterator[None]:
    db.execute(f"attach {literal(source)} as stored (read_only)")
    try:
        refuse_newer(db.sql("select max(format_version) from stored.runs").fetchall()[0][0], source)
        yield
    finally:
        db.execute("detach stored")


def is_look_back(session: Session) -> bool:
    """Whether this run was asked for a date before the last ordinary run's."""
    last = session.db.sql(f"select as_of from history.runs {ORDINARY_RUNS} limit 1").fetchall()
    requested = session.store.requested_as_of
    return bool(requested and last and requested < last[0][0])


def record_run(session: Session, run_id: str, is_backfill: bool, stale_logs: list[str]) -> None:
    """Add this run to the session's `history`, in place of any other for its as-of date."""
    db, looks_back = session.db, not is_backfill and is_look_back(session)
    db.execute(
        "insert into history.runs by name "
        "select ? as run_id, as_of, timezone('UTC', now()) as finished_at, ? as version, "
        "? as format_version, ? as is_backfill, ? as is_look_back, ? as stale_logs, "
        "? as settings from as_of",
        [
            run_id,
            VERSION,
            FORMAT_VERSION,
            is_backfill,
            looks_back,
            ",".join(stale_logs) or None,
            settings_less_secrets(session.store.settings),
        ],
    )
    db.execute("delete from history.run_files where run_id = ?", [run_id])
    db.execute(
        "insert into history.run_files select distinct ?, path, sha256 from file_digests",
        [run_id],
    )
    for table, today in _BY_DATE.items():
        db.execute(f"delete from history.{table.name} where as_of in (from as_of)")
        db.execute(
            f"insert into history.{table.name} by name select ? as run_id, * from as_of, {today}",
            [run_id],
        )
    if not is_backfill:
        db.execute("create or replace table history.log_months as from main.log_months")
