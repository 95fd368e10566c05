"""The pasts of the large published tables, kept in the warehouse's own format.

Putting rows into that format is the dearest part of a run, so it is done once. Each of these tables
is added to a copy of the file before it, and the warehouse begins as a copy of the last. No file
changes once it is written, so steps need no lock to read it.
"""

import shutil
from pathlib import Path
from uuid import uuid4

import duckdb

from fleetlife.schemas.columns import Column, Table
from fleetlife.schemas.tables import all_tables
from fleetlife.storage.database import identifier, literal
from fleetlife.storage.store import Store

STACK = ("incidents", "work_orders", "failures")
_COMPRESSION = {
    "work_order_id": "uncompressed",
    "incident_id": "uncompressed",
    "description": "auto",
}


def stacked_before(store: Store, table: Table | None = None) -> Path | None:
    """The file that this table's past is added to. With no table: the one that holds them all."""
    earlier = STACK[: STACK.index(table.name)] if table else STACK
    return next(filter(None, (store.past(all_tables()[name]) for name in reversed(earlier))), None)


def write_stacked(
    db: duckdb.DuckDBPyConnection, table: Table, rows: str, base: Path | None, path: Path
) -> None:
    name = attach_draft(db, path, base)
    columns = ", ".join(map(_declaration, table.columns))
    db.execute(f"create table {name}.{table.name} ({columns})")
    db.execute(f"insert into {name}.{table.name} {rows}\n; checkpoint {name}; detach {name}")


def attach_draft(db: duckdb.DuckDBPyConnection, path: Path, base: Path | None) -> str:
    """Open a new database, empty or a copy of the base, and give its name."""
    if base:
        shutil.copyfile(base, path)
    name = f"draft_{uuid4().hex}"
    # BI tools ship DuckDB 1.x drivers, which cannot open the default format of 2.0.
    db.execute(f"attach {literal(path)} as {name} (storage_version 'v1.0.0')")
    return name


def _declaration(column: Column) -> str:
    """Naming how text is compressed spares DuckDB the trial of every method."""
    method = _COMPRESSION.get(column.name, "dictionary" if column.sql_type == "VARCHAR" else "auto")
    using = "" if method == "auto" else f" using compression {method}"
    return f"{identifier(column.name)} {column.sql_type}{using}"
