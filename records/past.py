"""Where the past ends. That decides how much a night repeats, and never what it answers."""

from datetime import date

from fleetlife.records.statements import statement
from fleetlife.schemas.tables import all_tables
from fleetlife.schemas.tables.records import ERAS
from fleetlife.storage.eras import EVENT_LOGS
from fleetlife.storage.spans import Span, file_span
from fleetlife.storage.store import Session, Store

# Below this many rows in older files, a second era costs more than it saves.
FEWEST_ROWS_IN_A_PAST = 300_000
# How long before the as-of month an export of new events may begin.
OPEN_MONTHS = 1


def end_of_the_past(store: Store, spans: list[Span], as_of: date) -> date | None:
    """A first of a month, before the window. It moves once a month, as the prices do."""
    line = _months_before(as_of, store.settings.calibration.window_months)
    rows = sum(span.rows for span in spans if span.first < line)
    # Each month-end of a backfill has another past, so none would be used twice.
    return line if rows >= FEWEST_ROWS_IN_A_PAST and not store.is_backfill else None


def write_eras(session: Session, spans: list[Span], as_of: date) -> None:
    line = end_of_the_past(session.store, spans, as_of)
    if line is None:
        session.write(ERAS, [])
        return
    later = max(line, _months_before(as_of, OPEN_MONTHS))
    events_from = line if _exports_reach_back(session.store, line, later) else later
    session.write(ERAS, statement("eras", recent_from=line, events_from=events_from))


def _exports_reach_back(store: Store, line: date, later: date) -> bool:
    """Whether a night has ever brought events from between these days, as a year to date does.

    Such an agency would otherwise build its past every night. Files that go back further still
    tell nothing: they are old history, or were all read again.
    """
    mark = store.root / "exports_reach_back"
    if last_run := next(store.folder(ERAS).glob("*.parquet"), None):
        new_from = [
            file_span(path, str(table.dated_by)).first
            for table in map(all_tables().__getitem__, EVENT_LOGS)
            for path in store.files(table)
            if path.stat().st_mtime_ns > last_run.stat().st_mtime_ns
        ]
        if line <= min(new_from, default=later) < later:
            mark.touch()
    return mark.exists()


def _months_before(day: date, months: int) -> date:
    year, month = divmod(12 * day.year + day.month - 1 - months, 12)
    return date(max(year, 1), month + 1, 1)
