"""What one era sees of a table."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache
from pathlib import Path

import pyarrow.parquet as pq

from fleetlife.schemas.columns import Table
from fleetlife.storage.store import Store, select_files

# These change every night or every export, in ways that do not bear on the past.
_AS_THE_PAST_SEES = {
    "as_of": "select date '{as_of}' as as_of",
    "run_window": "select * replace (date '{as_of}' as as_of, date '{end}' as window_start, "
    "date '{end}' as window_end) from ({rows})",
    "log_files": "from ({rows}) where first_date < '{end}'",
    "inferred_periods": "from ({rows}) where logged_on < '{end}'",
    "vehicles": "select * exclude (source_file, source_sheet, source_row) from ({rows})",
    "exposure_months": "from ({rows}) where month < '{end}'",
    "named_orders": "from ({rows}) where dated_on < '{end}'",
}


@dataclass(frozen=True)
class Era:
    """The days of input that the past sees, or the recent era. `end` is the day after them."""

    recent_from: date
    past_as_of: date | None = None
    first: date = date.min
    end: date = date.max

    def holds(self, column: str) -> str:
        if self.past_as_of:
            return f"{column} < date '{self.end}'"
        return f"{column} >= date '{self.first}'"


@dataclass(frozen=True)
class View:
    """A query, and what tells that its rows are unchanged.

    files: those that never change in place.
    read: a query for the rest of its rows, whose content has to be read.
    """

    rows: str
    files: tuple[Path, ...] = ()
    read: str | None = None

    @staticmethod
    def of(rows: str) -> "View":
        return View(rows, read=rows)


def table_view(store: Store, table: Table, era: Era) -> View:
    if table.dated_by is None:
        seen = _AS_THE_PAST_SEES.get(table.name, "{rows}") if era.past_as_of else "{rows}"
        return View.of(seen.format(rows=store.select(table), as_of=era.past_as_of, end=era.end))
    within = era.holds(table.dated_by)
    if table.stage == "read":
        spans = {path: file_span(path, table.dated_by) for path in store.files(table)}
        files = [p for p, span in spans.items() if span.first < era.end and span.last >= era.first]
        return View(f"from ({select_files(table, files)}) where {within}", tuple(files))

    past, whole = store.past(table), f"from ({store.select(table)}) where {within}"
    recent = f"from ({select_files(table, store.files(table))}) where {within}"
    if not era.past_as_of:
        return View(whole if era.first < era.recent_from else recent)
    if past is None:
        return View.of(whole)
    if era.end > era.recent_from:
        return View(whole, (past,), recent)
    return View(store.select_past(table), (past,))


@dataclass(frozen=True)
class Span:
    rows: int
    first: date
    last: date


def file_span(path: Path, column: str) -> Span:
    """A Parquet file's rows and the days that they reach, from its footer."""
    return _file_span(path, column, path.stat().st_mtime_ns)


@lru_cache(maxsize=100_000)
def _file_span(path: Path, column: str, changed_ns: int) -> Span:
    footer = pq.read_metadata(path)
    place = footer.schema.names.index(column)
    days = [
        _day(moment)
        for group in map(footer.row_group, range(footer.num_row_groups))
        if group.num_rows
        for moment in (group.column(place).statistics.min, group.column(place).statistics.max)
    ]
    return Span(footer.num_rows, min(days, default=date.max), max(days, default=date.min))


def _day(moment: date) -> date:
    return moment.date() if isinstance(moment, datetime) else moment
