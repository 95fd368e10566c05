"""The warehouse's summary tables and data problems as Parquet and CSV, and its star as Parquet."""

import codecs
import shutil
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import duckdb

from fleetlife.schemas.columns import Table
from fleetlife.schemas.problem_advice import ADVICE, ADVICE_BY_ACTION
from fleetlife.schemas.star import DIMENSIONS, FACTS, SCHEMA
from fleetlife.schemas.tables import published_tables
from fleetlife.schemas.tables.quality import DATA_PROBLEMS
from fleetlife.storage.database import identifier, literal
from fleetlife.storage.files import swap_all_in
from fleetlife.storage.project import Project
from fleetlife.storage.selects import in_key_order
from fleetlife.storage.versions import FORMAT_VERSION

# A small dictionary limit stops DuckDB early on ids and amounts, which never fit.
_PARQUET = "format parquet, dictionary_size_limit 5000"


def exported_tables() -> list[Table]:
    return [table for table in published_tables() if table.key or table is DATA_PROBLEMS]


def csv_safe(expression: str) -> str:
    """SQL for this text, with an apostrophe first where a spreadsheet would see a formula."""
    return f"regexp_replace({expression}, '^(\\s*[=+@-]|[\\t\\r])', '''\\1')"


def write_exports(warehouse: duckdb.DuckDBPyConnection, project: Project) -> None:
    """Write every file under another name, and then swap in each one that is not held open."""
    [(database,)] = warehouse.sql("select current_database()").fetchall()
    folder = project.exports / ".drafts"  # On the same disk, even where exports/ is a link.
    shutil.rmtree(folder, ignore_errors=True)
    (folder / SCHEMA).mkdir(parents=True)
    tables = exported_tables()
    # DuckDB writes a sorted file on one thread, so the batches are written side by side.
    batches = [
        [_to_csv(table, folder / f"{table.name}.csv") for table in tables],
        [_to_parquet(in_key_order(table), folder / f"{table.name}.parquet") for table in tables],
        [
            _to_parquet(f"from {SCHEMA}.{table.name}", folder / SCHEMA / f"{table.name}.parquet")
            for table in (*DIMENSIONS, *FACTS)
        ],
    ]
    try:
        with ThreadPoolExecutor() as threads:
            list(threads.map(partial(_execute, warehouse, database), batches))
        for path in list(folder.glob("*.csv")):
            _mark_for_excel(path)
        (project.exports / SCHEMA).mkdir(parents=True, exist_ok=True)
        drafts = sorted(folder.rglob("*.*"))
        swap_all_in({project.exports / draft.relative_to(folder): draft for draft in drafts})
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _execute(engine: duckdb.DuckDBPyConnection, database: str, statements: list[str]) -> None:
    with engine.cursor() as db:
        db.execute(f"set enable_progress_bar = false; use {identifier(database)}")
        db.execute(";".join(statements))


def _to_parquet(rows: str, path: Path) -> str:
    stamp = f"kv_metadata {{fleetlife_format: '{FORMAT_VERSION}'}}"
    return f"copy ({rows}) to {literal(path)} ({_PARQUET}, {stamp})"


def _to_csv(table: Table, path: Path) -> str:
    cells = [
        f"{csv_safe(name) if column.sql_type == 'VARCHAR' else name} as {name}"
        for column in table.columns
        for name in [identifier(column.name)]
    ]
    if table is DATA_PROBLEMS:
        by_rule, by_action = _looked_up("rule", ADVICE), _looked_up("action", ADVICE_BY_ACTION)
        cells.append(f"coalesce({by_rule}, {by_action}) as advice")
    rows = f"select {', '.join(cells)} {in_key_order(table)}"
    return f"copy ({rows}) to {literal(path)} (format csv)"


def _looked_up(column: str, texts: Mapping[str, str]) -> str:
    pairs = ", ".join(f"{literal(key)}: {literal(text)}" for key, text in texts.items())
    return f"map {{{pairs}}}[{identifier(column)}]"


def _mark_for_excel(path: Path) -> None:
    """Excel on Windows garbles accents unless a byte-order mark says that the file is UTF-8.

    A file of plain ASCII gets none, since some programs take the mark for part of the first header.
    """
    marked = path.with_suffix(".marked")
    with path.open("rb") as plain:
        if all(line.isascii() for line in plain):
            return
        plain.seek(0)
        with marked.open("wb") as file:
            file.write(codecs.BOM_UTF8)
            shutil.copyfileobj(plain, file)
    marked.replace(path)
