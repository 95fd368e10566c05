"""Tables in a DuckDB file: create them, describe them, and fill them."""

from collections.abc import Iterable

from fleetlife.schemas.columns import Column, Table
from fleetlife.storage.database import identifier, literal
from fleetlife.storage.store import Session

_COMPRESSION = {
    "work_order_id": "uncompressed",
    "incident_id": "uncompressed",
    "description": "auto",
}


def create_tables(session: Session, database: str, tables: Iterable[Table]) -> None:
    session.db.execute(
        "".join(
            f"create or replace table {database}.{identifier(table.name)} "
            f"({', '.join(map(_declaration, table.columns))});"
            for table in tables
        )
    )


def create_view(session: Session, database: str, view: Table, query: str) -> None:
    """The query names its tables with no database, so that the file opens under any name."""
    db = session.db
    [(search_path,)] = db.sql("select current_setting('search_path')").fetchall()
    db.execute(f"use {database}")
    tables = "duckdb_tables() where database_name = current_database() and table_name = "
    if session.has_rows(tables + literal(view.name)):  # In a backfill of format 1.
        db.execute(f"drop table {view.name}")
    db.execute(f"create or replace view {view.name} as {query}")
    comment_on(session, "main", [view], "view")
    db.execute(f"set search_path = {literal(search_path)}")


def _declaration(column: Column) -> str:
    """Naming how text is compressed spares DuckDB the trial of every method."""
    method = _COMPRESSION.get(column.name, "dictionary" if column.sql_type == "VARCHAR" else "auto")
    using = "" if method == "auto" else f" using compression {method}"
    return f"{identifier(column.name)} {column.sql_type}{using}"


def comment_on(
    session: Session, database: str, tables: Iterable[Table], kind: str = "table"
) -> None:
    settings, statements = session.store.settings, []
    for table in tables:
        name = f"{database}.{identifier(table.name)}"
        statements.append(f"comment on {kind} {name} is {literal(table.description)}")
        statements += [
            f"comment on column {name}.{identifier(column.name)} is "
            + literal(column.comment(settings.currency, settings.distance_unit))
            for column in table.columns
        ]
    session.db.execute(";\n".join(statements))


def fill(session: Session, database: str, rows: dict[Table, str]) -> None:
    for table, query in rows.items():
        session.db.execute(f"insert into {database}.{identifier(table.name)} {query}")
