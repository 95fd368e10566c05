"""The warehouse's summary tables as Parquet and CSV files."""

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
    for table in exported_tables():
        with replacing(project.exports / f"{table.name}.parquet", project.scratch) as draft:
            warehouse.execute(
                f"copy ({in_key_order(table)}) to {literal(draft)} "
                f"(format parquet, kv_metadata {{fleetlife_format: '{FORMAT_VERSION}'}})"
            )
        cells = ", ".join(
            f"{csv_safe(name) if column.sql_type == 'VARCHAR' else name} as {name}"
            for column in table.columns
            for name in [identifier(column.name)]
        )
        with replacing(project.exports / f"{table.name}.csv", project.scratch) as draft:
            warehouse.execute(
                f"copy (select {cells} {in_key_order(table)}) to {literal(draft)} (format csv)"
            )
