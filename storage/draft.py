"""The next warehouse, as far as it can be built while the analyses are at work."""

from collections.abc import Iterable
from pathlib import Path

from fleetlife.schemas.columns import Table
from fleetlife.schemas.tables import published_tables
from fleetlife.storage.database import editing, identifier, literal
from fleetlife.storage.files import replacing
from fleetlife.storage.selects import select_files
from fleetlife.storage.stack import copy_stack
from fleetlife.storage.store import Session, Store

DRAFTED = tuple(table for table in published_tables() if not table.key)


def draft_path(store: Store) -> Path:
    return store.root / "warehouse.draft"


def write_draft(session: Session) -> None:
    """Every table with its comments, and the rows of those that have one per record."""
    store, tables = session.store, published_tables()
    with replacing(draft_path(store), store.project.scratch) as path:
        copy_stack(store, path)
        with editing(session.db, path) as draft:
            create_tables(session, draft, [table for table in tables if not store.past(table)])
            comment_on(session, draft, tables)
            fill(session, draft, {t: select_files(t, store.files(t)) for t in DRAFTED})


def create_tables(session: Session, database: str, tables: Iterable[Table]) -> None:
    session.db.execute(
        "".join(
            f"create or replace table {database}.{identifier(table.name)} ("
            + ", ".join(f"{identifier(c.name)} {c.sql_type}" for c in table.columns)
            + ");"
            for table in tables
        )
    )


def comment_on(session: Session, database: str, tables: Iterable[Table]) -> None:
    settings, statements = session.store.settings, []
    for table in tables:
        name = f"{database}.{identifier(table.name)}"
        statements.append(f"comment on table {name} is {literal(table.description)}")
        statements += [
            f"comment on column {name}.{identifier(column.name)} is "
            + literal(column.comment(settings.currency, settings.distance_unit))
            for column in table.columns
        ]
    session.db.execute(";\n".join(statements))


def fill(session: Session, database: str, rows: dict[Table, str]) -> None:
    for table, query in rows.items():
        session.db.execute(f"insert into {database}.{identifier(table.name)} {query}")
