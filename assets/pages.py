"""What an asset's page in the Dagster UI says of it, whether or not it has been built."""

import json
import warnings
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any

import dagster as dg

from fleetlife.assets.graph import all_tasks, builder_of
from fleetlife.assets.lineage import asset_name, sources_of
from fleetlife.assets.read import INPUT_FOLDERS
from fleetlife.assets.task import Task
from fleetlife.schemas.columns import Table
from fleetlife.schemas.tables import all_tables

CHECKOUT = Path(__file__).parents[1]
# Written by `make docs`: parsing every query takes longer than a small run does.
COLUMN_LINEAGE = Path(__file__).with_name("column_lineage.json")
FILES = {
    "fleetlife.toml": "The project's settings. See docs/settings.md.",
    "corrections.csv": "Your corrections to rows of the logs, if any. See docs/inputs.md.",
    "peers file": "The National Transit Database file that [peers] names, if any.",
}


def page_of(table: Table, key_of: Callable[[str], dg.AssetKey]) -> dict[str, Any]:
    """The description, kinds and metadata of a table's asset."""
    task = builder_of(table.name)
    is_input, is_sql = table in INPUT_FOLDERS, task.source.suffix == ".sql"
    manual = "docs/inputs.md" if is_input else "docs/tables.md"
    writers = all_tasks()[task] if table.has_parts else [task]
    files = dict.fromkeys([*(writer.source for writer in writers), CHECKOUT / manual])
    metadata = column_schema(table) | {
        "published": table.published,
        "reads": ", ".join(sorted(sources_of(task))),
        "dagster/code_references": _links(files),
    }
    if origins := {
        name: [_column_dep(origin, key_of) for origin in found]
        for name in table.column_names
        if (found := _column_lineage().get(f"{table.name}.{name}"))
    }:
        metadata["dagster/column_lineage"] = dg.TableColumnLineage(origins)
    paragraphs = [
        task.description if is_input else table.description,
        "Published in warehouse.duckdb." if table.published else "Not published.",
        *map(_method, writers),
        f"Manual: `{manual}{'' if is_input else '#' + table.name}`",
    ]
    return {
        "description": "\n\n".join(paragraphs),
        "kinds": {"file" if is_input else "sql" if is_sql else "python"},
        "metadata": metadata,
    }


def column_schema(table: Table) -> dict[str, Any]:
    columns = [
        dg.TableColumn(column.name, column.sql_type.lower(), column.comment())
        for column in table.columns
    ]
    return {"dagster/column_schema": dg.TableSchema(columns)}


def _links(paths: Iterable[Path]) -> dg.CodeReferencesMetadataValue:
    with warnings.catch_warnings(action="ignore", category=dg.BetaWarning):
        references: list[Any] = [
            dg.LocalFileCodeReference(file_path=str(path), label=_relative(path))
            for path in paths
            if path.exists()  # An installed package has no manual.
        ]
        return dg.CodeReferencesMetadataValue(code_references=references)


def _method(task: Task) -> str:
    built_by = f"**{'Built' if task.tables else 'Rows added'} by** `{_relative(task.source)}`"
    if task.source.suffix == ".sql" and task.tables:
        return f"{built_by}:\n\n```sql\n{task.source.read_text(encoding='utf-8')}```"
    return f"{built_by}. {task.description}"


def _relative(path: Path) -> str:
    return path.relative_to(CHECKOUT).as_posix() if path.is_relative_to(CHECKOUT) else path.name


def _column_dep(origin: str, key_of: Callable[[str], dg.AssetKey]) -> dg.TableColumnDep:
    table, _, column = origin.partition(".")
    return dg.TableColumnDep(key_of(asset_name(all_tables()[table])), column)


@cache
def _column_lineage() -> dict[str, list[str]]:
    """For each "table.column", the columns that it comes from."""
    found: dict[str, list[str]] = json.loads(COLUMN_LINEAGE.read_bytes())["columns"]
    return found
