"""Build warehouse.duckdb under another name, and swap it in whole together with the history."""

import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from uuid import uuid4

import duckdb

from fleetlife.schemas.columns import Table
from fleetlife.schemas.tables import published_tables
from fleetlife.storage.database import connect, identifier, literal
from fleetlife.storage.files import flush_to_disk, swap_in
from fleetlife.storage.history import HISTORY_TABLES, KEPT_TABLES
from fleetlife.storage.project import Project
from fleetlife.storage.stack import attach_draft, stacked_before
from fleetlife.storage.store import Session, select_files


def publish(session: Session, history_only: bool = False) -> None:
    """Publish the store's tables and the session's `history`, or neither.

    The warehouse's swap is the one moment at which both change: see `settle_publication`.
    """
    store, project = session.store, session.store.project
    folder = _publishing(project)
    folder.mkdir()
    draft = folder / f"{uuid4().hex}.draft"
    sources = {table: f"from history.{table.name}" for table in HISTORY_TABLES}
    try:
        base = project.warehouse if history_only else stacked_before(store)
        additions = {}
        for table in [] if history_only else published_tables():
            if store.past(table):
                additions[table] = select_files(table, store.files(table))
            elif table not in sources:
                sources[table] = store.select(table)
        _write(session, draft, sources, base, additions)
        kept = {table: f"from history.{table.name}" for table in KEPT_TABLES}
        _write(session, folder / "history.new", kept, None, {})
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


def _write(
    session: Session,
    path: Path,
    sources: Mapping[Table, str],
    base: Path | None,
    additions: Mapping[Table, str],
) -> None:
    """Write whole tables, and add rows to those that the base holds."""
    db, settings = session.db, session.store.settings
    draft = attach_draft(db, path, base)
    statements = ["begin"]
    for table, rows in {**sources, **additions}.items():
        name = f"{draft}.{identifier(table.name)}"
        fill = f"insert into {name}" if table in additions else f"create or replace table {name} as"
        statements.append(f"{fill} {rows}")
        statements.append(f"comment on table {name} is {literal(table.description)}")
        statements += [
            f"comment on column {name}.{identifier(column.name)} is "
            + literal(column.comment(settings.currency, settings.distance_unit))
            for column in table.columns
        ]
    db.execute(";\n".join([*statements, "commit", f"checkpoint {draft}", f"detach {draft}"]))
    flush_to_disk(path)
