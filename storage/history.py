"""The only state that a project has: past runs, their constants and answers, and the gate's counts.

It lives in one small DuckDB file. The warehouse holds a copy, which stands in if that is lost.
"""

from pathlib import Path

import duckdb

from fleetlife.schemas.errors import InputError
from fleetlife.schemas.tables.history import CALIBRATION_HISTORY, HEADLINE_HISTORY, RUNS
from fleetlife.schemas.tables.records import LOG_MONTHS
from fleetlife.storage.database import literal
from fleetlife.storage.selects import select_nothing
from fleetlife.storage.store import Session
from fleetlife.storage.versions import FORMAT_VERSION, VERSION, refuse_newer

HISTORY_TABLES = (RUNS, CALIBRATION_HISTORY, HEADLINE_HISTORY)
KEPT_TABLES = (*HISTORY_TABLES, LOG_MONTHS)


def load_history(session: Session) -> None:
    """Give the session the schema `history`, and in it the view `last_run`."""
    db, project = session.db, session.store.project
    db.execute("create schema history")
    for table in KEPT_TABLES:
        db.execute(f"create table history.{table.name} as {select_nothing(table)}")
    db.execute(
        "create view history.last_run as "
        "from history.runs where not is_backfill order by finished_at desc limit 1"
    )
    source = project.history if project.history.exists() else project.warehouse
    if not source.exists():
        return
    try:
        _copy_history(db, source)
    except duckdb.Error as error:
        raise InputError(
            f"{source}: the history of past runs cannot be read from it ({error}).\n"
            "Close any program that holds it, restore it from a backup, or move it away."
        ) from None


def _copy_history(db: duckdb.DuckDBPyConnection, source: Path) -> None:
    db.execute(f"attach {literal(source)} as stored (read_only)")
    try:
        refuse_newer(db.sql("select max(format_version) from stored.runs").fetchall()[0][0], source)
        for table in KEPT_TABLES:
            db.execute(f"insert into history.{table.name} by name from stored.{table.name}")
    finally:
        db.execute("detach stored")


def record_run(session: Session, run_id: str, is_backfill: bool, stale_logs: list[str]) -> None:
    """Add this run to the session's `history`, in place of any other for its as-of date."""
    db = session.db
    db.execute(
        "insert into history.runs by name "
        "select ? as run_id, as_of, timezone('UTC', now()) as finished_at, ? as version, "
        "? as format_version, ? as is_backfill, ? as stale_logs from as_of",
        [run_id, VERSION, FORMAT_VERSION, is_backfill, ",".join(stale_logs) or None],
    )
    for table, today in ((CALIBRATION_HISTORY, "calibration"), (HEADLINE_HISTORY, "headlines")):
        db.execute(f"delete from history.{table.name} where as_of in (from as_of)")
        db.execute(
            f"insert into history.{table.name} by name select ? as run_id, * from as_of, {today}",
            [run_id],
        )
    if not is_backfill:
        db.execute("create or replace table history.log_months as from main.log_months")
