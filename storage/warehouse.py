"""Build warehouse.duckdb under another name, and swap it in whole together with the history."""

import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from uuid import uuid4

import duckdb

from fleetlife.schemas.columns import Table
from fleetlife.schemas.tables import published_tables
from fleetlife.schemas.tables.audit import RUN_FILES
from fleetlife.storage.database import connect, editing, literal
from fleetlife.storage.files import flush_to_disk, swap_in
from fleetlife.storage.history import HISTORY_TABLES, KEPT_TABLES, RUN_FILES_VIEW, STORED_HISTORY
from fleetlife.storage.native_tables import comment_on, create_tables, create_view, fill
from fleetlife.storage.project import Project
from fleetlife.storage.star import create_star
from fleetlife.storage.store import Session


def publish(session: Session, history_only: bool = False) -> None:
    """Publish the store's tables and the session's `history`, or neither.

    The warehouse's swap is the one moment at which both change: see `settle_publication`.
    """
    store, project = session.store, session.store.project
    folder = _publishing(project)
    folder.mkdir()
    draft = folder / f"{uuid4().hex}.draft"
    try:
        if history_only:
            shutil.copyfile(project.warehouse, draft)
        built = [table for table in published_tables() if table not in HISTORY_TABLES]
        tables = [*([] if history_only else built), *STORED_HISTORY]
        with editing(session.db, draft) as database:
            create_tables(session, database, tables)
            comment_on(session, database, tables)
            fill(
                session,
                database,
                {table: store.select(table) for table in tables if table in built},
            )
            _fill_history(session, database, STORED_HISTORY)
            create_view(session, database, RUN_FILES, RUN_FILES_VIEW.format(""))
            if not history_only:
                create_star(session, database)
        flush_to_disk(draft)
        with editing(session.db, folder / "history.new") as database:
            create_tables(session, database, KEPT_TABLES)
            _fill_history(session, database, KEPT_TABLES)
        flush_to_disk(folder / "history.new")
        (folder / "history.new").replace(folder / "history.ready")
        # DuckDB would replay a log left by another program onto the new file, silently.
        log = project.warehouse.with_suffix(".duckdb.wal")
        if log.exists():
            swap_in(log, project.state / "displaced.wal")
        swap_in(draft, project.warehouse)
    finally:
        settle_publication(project)


def settle_publication(project: Project) -> None:
    """Finish or undo a publication. Its history counts only if its draft was swapped in."""
    folder = _publishing(project)
    ready = folder / "history.ready"
    if ready.exists() and not any(folder.glob("*.draft")):
        swap_in(ready, project.history)
    ready.unlink(missing_ok=True)  # Before the draft, whose absence would vouch for it.
    shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def read_warehouse(project: Project) -> Iterator[duckdb.DuckDBPyConnection]:
    """The warehouse as it is now. Connecting by path could reuse this process's older copy."""
    with connect(project.scratch) as db:
        db.execute(f"attach {literal(project.warehouse)} as warehouse (read_only); use warehouse")
        yield db


def published_as_of(warehouse: duckdb.DuckDBPyConnection) -> date:
    """The as-of date of the answers in the warehouse, which a backfill does not move."""
    latest = "select arg_max(as_of, finished_at) from runs where not is_backfill"
    as_of: date = warehouse.sql(latest).fetchall()[0][0]
    return as_of


def _publishing(project: Project) -> Path:
    return project.state / "publishing"


def _fill_history(session: Session, database: str, tables: Sequence[Table]) -> None:
    fill(session, database, {table: f"from history.{table.name}" for table in tables})
