"""What each era sees of a table."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from fleetlife.schemas.columns import Table
from fleetlife.storage.pasts import line_of
from fleetlife.storage.selects import select_files
from fleetlife.storage.spans import file_span
from fleetlife.storage.store import Store

# Tables in one piece that change from night to night, without what does not bear on the past.
_IN_THE_PAST = {
    "as_of": "select date '{as_of}' as as_of",
    "fleet_months": "from ({rows}) where month < '{end}'",
    "inferred_periods": "from ({rows}) where logged_on < '{end}'",
    "log_files": "from ({rows}) where first_date < '{end}'",
    "meter_intervals": "from ({rows}) where period_start < '{end}'",
    "named_orders": "from ({rows}) where dated_on < '{end}'",
    "run_window": """
        select * replace (
            date '{as_of}' as as_of, date '{end}' as window_start, date '{end}' as window_end
        )
        from ({rows})
    """,
    "usage_spans": """
        select * replace (
            if(distance_to > '{end}', date '{end}', distance_to) as distance_to,
            if(hours_to > '{end}', date '{end}', hours_to) as hours_to
        )
        from ({rows})
    """,
    "vehicle_spans": """
        select * exclude (is_in_service) replace (least(final_day, date '{end}') as final_day)
        from ({rows})
    """,
    "vehicles": "select * exclude (source_file, source_sheet, source_row) from ({rows})",
}
# Large tables in one piece, without the rows that do not bear on recent months.
_RECENTLY = {
    "meter_intervals": "from ({rows}) where period_end >= '{first}'",
    "named_orders": "from ({rows}) where last_day >= '{first}'",
}


@dataclass(frozen=True)
class View:
    """A query, and what tells whether its rows have changed.

    files: those that it reads and that never change in place.
    rest: a query for its other rows, which have to be read to tell.
    """

    rows: str
    files: tuple[Path, ...] = ()
    rest: str | None = None


@dataclass(frozen=True)
class Past:
    """Sees rows dated before `end`, which is the line unless a query must see beyond it."""

    end: date
    as_of: date

    def view(self, store: Store, table: Table) -> View:
        if table.dated_by is None:
            seen = _IN_THE_PAST.get(table.name, "{rows}")
            rows = seen.format(rows=store.select(table), as_of=self.as_of, end=self.end)
            return View(rows, rest=rows)
        if table.stage == "read":
            files = [p for p in store.files(table) if file_span(p, table.dated_by).first < self.end]
            return View(self.within(select_files(table, files), table.dated_by), tuple(files))
        past = store.past(table)
        if past and self.end <= line_of(past):
            return View(self.within(store.select_past(table), table.dated_by), (past,))
        beyond = self.within(select_files(table, store.files(table)), table.dated_by)
        if past is None:  # An empty log.
            return View(beyond, rest=beyond)
        return View(f"{store.select_past(table)} union all {beyond}", (past,), beyond)

    def within(self, rows: str, dated_by: str) -> str:
        return f"from ({rows}\n) where {dated_by} < date '{self.end}'"


@dataclass(frozen=True)
class Recent:
    """Sees rows from `first` on, which is the line unless a query must see further back."""

    first: date

    def view(self, store: Store, table: Table) -> View:
        if table.dated_by is None:
            seen = _RECENTLY.get(table.name, "{rows}")
            return View(seen.format(rows=store.select(table), first=self.first))
        files, past = store.files(table), store.past(table)
        if table.stage == "read":
            files = [path for path in files if file_span(path, table.dated_by).last >= self.first]
        is_seen = past and self.first < line_of(past)
        rows = store.select(table) if is_seen else select_files(table, files)
        return View(self.within(rows, table.dated_by))

    def within(self, rows: str, dated_by: str) -> str:
        return f"from ({rows}\n) where {dated_by} >= date '{self.first}'"
