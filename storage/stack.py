"""The pasts of the large published tables, kept in the warehouse's own format.

Putting rows into that format is the dearest part of a run, so it is done once. Each of these tables
is added to a copy of the file before it, and the warehouse begins as a copy of the last. No file
changes once it is written, so steps need no lock to read it.
"""

from pathlib import Path

from fleetlife.schemas.columns import Table
from fleetlife.schemas.tables import all_tables
from fleetlife.storage.database import editing
from fleetlife.storage.files import copy_large, flush_to_disk, replacing
from fleetlife.storage.native_tables import create_tables, fill
from fleetlife.storage.store import Session, Store, copying_a_past

STACK = ("incidents", "work_orders", "failures", "vehicle_months")


def stacked_before(store: Store, table: Table | None = None) -> Path | None:
    """The file that this table's past is added to. With no table: the one that holds them all."""
    earlier = STACK[: STACK.index(table.name)] if table else STACK
    return next(filter(None, (store.past(all_tables()[name]) for name in reversed(earlier))), None)


def copy_stack(store: Store, path: Path, before: Table | None = None) -> None:
    if base := stacked_before(store, before):
        with copying_a_past:
            try:
                _copied_ahead(store, base).replace(path)
            except FileNotFoundError:
                copy_large(base, path)


def copy_ahead(store: Store) -> None:
    """Copy the past that was built last: the next one, or the warehouse, will rest on it."""
    with copying_a_past:
        pasts = filter(None, (store.past(all_tables()[name]) for name in STACK))
        base = max(pasts, key=lambda past: past.stat().st_mtime_ns, default=None)
        if base is None or _copied_ahead(store, base).exists():
            return
        for unused in store.project.scratch.glob("*.ahead"):
            unused.unlink()
        with replacing(_copied_ahead(store, base), store.project.scratch) as copy:
            copy_large(base, copy)
            flush_to_disk(copy)


def _copied_ahead(store: Store, past: Path) -> Path:
    return store.project.scratch / f"{past.stem}.ahead"


def write_stacked(session: Session, table: Table, rows: str, path: Path) -> None:
    copy_stack(session.store, path, before=table)
    with editing(session.db, path) as database:
        create_tables(session, database, [table])
        fill(session, database, {table: rows})
