"""Add the schema `bi` to a warehouse that is being built."""

from fleetlife.schemas.columns import Table
from fleetlife.schemas.star import DIMENSIONS, FACTS, SCHEMA
from fleetlife.sql import star_query
from fleetlife.storage.database import identifier, literal
from fleetlife.storage.native_tables import comment_on
from fleetlife.storage.store import Session


def create_star(session: Session, database: str) -> None:
    """The facts are views, since a second copy of each log would cost as much as the first.

    A BI tool's own DuckDB runs them. So their SQL has no macro, no if(), which 1.0 cannot read from
    this version's file, and no WITH inside a subquery, which 1.4 cannot.
    """
    db = session.db
    [(search_path,)] = db.sql("select current_setting('search_path')").fetchall()
    db.execute(f"use {database}; create schema {SCHEMA}")
    for table in DIMENSIONS:
        rows = f"{_shaped(table)} order by {', '.join(table.key)}"
        db.execute(f"create table {SCHEMA}.{table.name} as {rows}")
    for table in FACTS:
        db.execute(f"create view {SCHEMA}.{table.name} as {star_query(table.name)}")
    comment_on(session, SCHEMA, DIMENSIONS)
    comment_on(session, SCHEMA, FACTS, "view")
    db.execute(f"set search_path = {literal(search_path)}")


def _shaped(table: Table) -> str:
    values = ", ".join(
        f"{name}::{column.sql_type} as {name}"
        for column in table.columns
        for name in [identifier(column.name)]
    )
    return f"select {values} from ({star_query(table.name)}\n)"
