"""What the Dagster UI shows of a table that a run has built."""

import re
from typing import Any

import dagster as dg
import pyarrow.parquet as pq

from fleetlife.assets.read import INPUT_FOLDERS
from fleetlife.schemas.columns import Table
from fleetlife.schemas.tables.quality import FILE_COUNTS
from fleetlife.storage.store import Store

_PREVIEW_ROWS = 5
_MOST_FILES_LISTED = 200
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


def contents(store: Store, table: Table) -> dict[str, Any]:
    """The table's row count, first rows and key figures, and an input's files."""
    files = store.files(table)
    counts = {path: pq.read_metadata(path).num_rows for path in files}
    shown: dict[str, Any] = {"dagster/row_count": sum(counts.values())}
    if table in INPUT_FOLDERS:
        shown |= _files_read(store, table)
    if first := next((path for path in files if counts[path]), None):
        with pq.ParquetFile(first) as file:
            rows = next(file.iter_batches(_PREVIEW_ROWS, row_groups=[0])).to_pylist()
        shown["preview"] = dg.MetadataValue.md(_markdown(rows))
        if table.name in _KEY_FIGURES:
            shown |= _key_figures(pq.read_table(first).to_pylist(), *_KEY_FIGURES[table.name])
    return shown


def _files_read(store: Store, table: Table) -> dict[str, Any]:
    columns = ["path", "rows_read", "rows_skipped", "rows_rejected"]
    with store.part(FILE_COUNTS, table.name).open("rb") as file:
        files = pq.read_table(file, columns=columns).to_pylist()
    if not files:
        return {"files": "None."}
    listed = _markdown(files[-_MOST_FILES_LISTED:], longest=500)
    if len(files) > _MOST_FILES_LISTED:
        listed += f"\n\nThese are the last of {len(files):,}. source_files lists them all."
    return {"files": dg.MetadataValue.md(listed)}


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


def _markdown(rows: list[dict[str, Any]], longest: int = 80) -> str:
    cells = ([_cell(value, longest) for value in row.values()] for row in rows)
    lines = [list(rows[0]), ["---"] * len(rows[0]), *cells]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _cell(value: object, longest: int) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    text = "" if value is None else " ".join(str(value).split())[:longest]
    return re.sub(r"([\\`*_\[\]<>|!&])", r"\\\1", text)
