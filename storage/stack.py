"""The pasts of the large published tables, kept in the warehouse's own format.

Putting rows into that format is the dearest part of a run, so it is done once. Each of these tables
is added to a copy of the file before it, and the warehouse begins as a copy of the last. No file
changes once it is written, so steps need no lock to read it.
"""

import shutil
from pathlib import Path

from fleetlife.schemas.columns import Column, Table
from fleetlife.schemas.tables import all_tables
from fleetlife.storage.database import editing, identifier
from fleetlife.storage.store import Session, Store

STACK = ("incidents", "work_orders", "failures", "vehicle_months")
_COMPRESSION = {
    "work_order_id": "uncompressed",
    "incident_id": "uncompressed",
    "description": "auto",
}


def stacked_before(store: Store, table: Table | None = None) -> Path | None:
    """The file that this table's past is added to. With no table: the one that holds them all."""
    earlier = STACK[: STACK.index(table.name)] if table else STACK
    return next(filter(None, (store.past(all_tables()[name]) for name in reversed(earlier))), None)


def copy_stack(store: Store, path: Path, before: Table | None = None) -> None:
    if base := stacked_before(store, before):
        shutil.copyfile(base, path)


def write_stacked(session: Session, table: Table, rows: str, path: Path) -> None:
    copy_stack(session.store, path, before=table)
    columns = ", ".join(map(_declaration, table.columns))
    with editing(session.db, path) as database:
        session.db.execute(f"create table {database}.{table.name} ({columns})")
        session.db.execute(f"insert into {database}.{table.name} {rows}")


def _declaration(column: Column) -> str:
    """Naming how text is compressed spares DuckDB the trial of every method."""
    method = _COMPRESSION.get(column.name, "dictionary" if column.sql_type == "VARCHAR" else "auto")
    using = "" if method == "auto" else f" using compression {method}"
    return f"{identifier(column.name)} {column.sql_type}{using}"
