"""The warehouse's summary tables as Parquet and CSV files."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import duckdb

from fleetlife.schemas.columns import Table
from fleetlife.schemas.tables import published_tables
from fleetlife.storage.database import identifier, literal
from fleetlife.storage.files import replacing
from fleetlife.storage.project import Project
from fleetlife.storage.versions import FORMAT_VERSION


def exported_tables() -> list[Table]:
    return [table for table in published_tables() if table.key]


def csv_safe(expression: str) -> str:
    """SQL for this text, with an apostrophe first where a spreadsheet would see a formula."""
    return f"regexp_replace({expression}, '^(\\s*[=+@-]|[\\t\\r])', '''\\1')"


def in_key_order(table: Table) -> str:
    return f"from {identifier(table.name)} order by {', '.join(map(identifier, table.key))}"


def write_exports(warehouse: duckdb.DuckDBPyConnection, project: Project) -> None:
    """The two formats side by side: DuckDB writes a sorted file on one thread."""
    [(database,)] = warehouse.sql("select current_database()").fetchall()
    with ThreadPoolExecutor() as threads:
        list(threads.map(partial(_write_all, warehouse, database, project), ("csv", "parquet")))


def _write_all(
    engine: duckdb.DuckDBPyConnection, database: str, project: Project, suffix: str
) -> None:
    with engine.cursor() as db, ExitStack() as swapping:
        statements = ["set enable_progress_bar = false", f"use {identifier(database)}"]
        for table in exported_tables():
            path = project.exports / f"{table.name}.{suffix}"
            draft = swapping.enter_context(replacing(path, project.scratch))
            statements.append((_to_csv if suffix == "csv" else _to_parquet)(table, draft))
        db.execute(";".join(statements))


def _to_parquet(table: Table, path: Path) -> str:
    stamp = f"kv_metadata {{fleetlife_format: '{FORMAT_VERSION}'}}"
    return f"copy ({in_key_order(table)}) to {literal(path)} (format parquet, {stamp})"


def _to_csv(table: Table, path: Path) -> str:
    cells = ", ".join(
        f"{csv_safe(name) if column.sql_type == 'VARCHAR' else name} as {name}"
        for column in table.columns
        for name in [identifier(column.name)]
    )
    return f"copy (select {cells} {in_key_order(table)}) to {literal(path)} (format csv)"
