"""What an asset's page in the Dagster UI shows."""

import re
from typing import Any

import dagster as dg
import pyarrow.parquet as pq

from fleetlife.schemas.columns import Table
from fleetlife.storage.store import Store

_PREVIEW_ROWS = 5
# Dagster plots numbers from run to run. For each table: the columns that name a row, then those
# that hold its figures.
_KEY_FIGURES = {
    "calibration": (["fleet", "constant"], ["value"]),
    "economic_life": (["fleet", "method"], ["life_years"]),
    "headlines": (["fleet", "measure"], ["value"]),
    "reliability": (["fleet"], ["mdbf", "mtbf_hours", "mean_repair_hours", "availability"]),
    "savings_potential": (["fleet", "subsystem"], ["mtbf_gain_saving"]),
    "rebuild_or_buy": (["fleet", "rebuild"], ["break_even_rate"]),
    "production_function": (["fleet", "input"], ["elasticity"]),
    "log_spans": (["kind"], ["days_behind"]),
}


def column_schema(table: Table) -> dict[str, Any]:
    columns = [
        dg.TableColumn(column.name, column.sql_type.lower(), column.comment())
        for column in table.columns
    ]
    return {"dagster/column_schema": dg.TableSchema(columns)}


def contents(store: Store, table: Table) -> dict[str, Any]:
    """The table's row count, first rows and key figures."""
    files = store.files(table)
    counts = {path: pq.read_metadata(path).num_rows for path in files}
    shown: dict[str, Any] = {"dagster/row_count": sum(counts.values()) + _past_rows(store, table)}
    if first := next((path for path in files if counts[path]), None):
        with pq.ParquetFile(first) as file:
            rows = next(file.iter_batches(_PREVIEW_ROWS, row_groups=[0])).to_pylist()
        shown["preview"] = dg.MetadataValue.md(_markdown(rows))
        if table.name in _KEY_FIGURES:
            shown |= _key_figures(pq.read_table(first).to_pylist(), *_KEY_FIGURES[table.name])
    return shown


def _past_rows(store: Store, table: Table) -> int:
    if not store.past(table):
        return 0
    with store.engine.cursor() as db:
        return int(
            db.execute(f"select count(*) from ({store.select_past(table)})").fetchall()[0][0]
        )


def _key_figures(
    rows: list[dict[str, Any]], labels: list[str], figures: list[str]
) -> dict[str, float]:
    return {
        ": ".join([*filter(None, map(row.get, labels)), figure]).removesuffix(": value"): float(
            value
        )
        for row in rows
        for figure in figures
        if (value := row[figure]) is not None
    }


def _markdown(rows: list[dict[str, Any]]) -> str:
    lines = [list(rows[0]), ["---"] * len(rows[0]), *(map(_cell, row.values()) for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    text = "" if value is None else " ".join(str(value).split())[:80]
    return re.sub(r"([\\`*_\[\]<>|!&])", r"\\\1", text)
