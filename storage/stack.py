"""The pasts of the large published tables, kept in the warehouse's own format.

Putting rows into that format is the dearest part of a run, so it is done once. Each of these tables
is added to a copy of the file before it, and the warehouse begins as a copy of the last. No file
changes once it is written, so steps need no lock to read it.
"""

import shutil
from pathlib import Path

from fleetlife.schemas.columns import Table
from fleetlife.schemas.tables import all_tables
from fleetlife.storage.database import editing
from fleetlife.storage.files import flush_to_disk, replacing
from fleetlife.storage.native_tables import create_tables, fill
from fleetlife.storage.store import Session, Store

STACK = ("incidents", "work_orders", "failures", "vehicle_months")


def stacked_before(store: Store, table: Table | None = None) -> Path | None:
    """The file that this table's past is added to. With no table: the one that holds them all."""
    earlier = STACK[: STACK.index(table.name)] if table else STACK
    return next(filter(None, (store.past(all_tables()[name]) for name in reversed(earlier))), None)


def copy_stack(store: Store, path: Path, before: Table | None = None) -> None:
    if base := stacked_before(store, before):
        try:
            (store.project.scratch / base.name).replace(path)
        except FileNotFoundError:
            shutil.copyfile(base, path)


def copy_ahead(store: Store) -> None:
    """Most nights begin the warehouse with the last night's stack, so it can be copied early."""
    if base := stacked_before(store):
        with replacing(store.project.scratch / base.name, store.project.scratch) as copy:
            shutil.copyfile(base, copy)
            flush_to_disk(copy)


def write_stacked(session: Session, table: Table, rows: str, path: Path) -> None:
    copy_stack(session.store, path, before=table)
    with editing(session.db, path) as database:
        create_tables(session, database, [table])
        fill(session, database, {table: rows})
