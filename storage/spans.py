"""A Parquet file's rows and the days that they reach, from its footer alone."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache
from pathlib import Path

import pyarrow.parquet as pq


@dataclass(frozen=True)
class Span:
    rows: int
    first: date
    last: date


def file_span(path: Path, dated_by: str) -> Span:
    return _read_span(path, dated_by, path.stat().st_mtime_ns)


@lru_cache(maxsize=100_000)
def _read_span(path: Path, dated_by: str, changed_ns: int) -> Span:
    footer = pq.read_metadata(path)
    place = footer.schema.names.index(dated_by)
    groups = map(footer.row_group, range(footer.num_row_groups))
    ranges = [group.column(place).statistics for group in groups if group.num_rows]
    days = [_day(moment) for found in ranges for moment in (found.min, found.max)]
    return Span(footer.num_rows, min(days, default=date.max), max(days, default=date.min))


def _day(moment: date) -> date:
    return moment.date() if isinstance(moment, datetime) else moment
