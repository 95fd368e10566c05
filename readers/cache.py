"""A raw table's folder, which holds one entry per reading, so that no file is parsed twice.

An entry is named by everything that its reading depends on. It has four files: the rows
(.parquet), the problems (.problems), the cancelled orders (.cancelled) and the counts (.json),
which are written last and so vouch for the others.
"""

import hashlib
import json
import os
import re
import time
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path
from uuid import uuid4

import pyarrow as pa
import pyarrow.parquet as pq

from fleetlife.readers.files import check_file, naming
from fleetlife.readers.job import Job, Tally
from fleetlife.readers.problems import arrow_schema
from fleetlife.readers.reading import read_file
from fleetlife.schemas import inputs
from fleetlife.schemas.columns import Table
from fleetlife.schemas.errors import InputError, SettingsError
from fleetlife.schemas.tables.quality import DATA_PROBLEMS
from fleetlife.schemas.tables.records import CANCELLED_ORDERS

SETTLE_SECONDS = 1.5
PATIENCE_SECONDS = 60
_TABLES = (".parquet", ".problems", ".cancelled")


@dataclass(frozen=True)
class Entry:
    name: str
    rows: Path
    tally: Tally

    @property
    def problems(self) -> Path:
        return self.rows.with_suffix(".problems")

    @property
    def cancelled(self) -> Path:
        return self.rows.with_suffix(".cancelled")


def read_cached(job: Job, folder: Path, scratch: Path) -> Entry:
    """The entry for a file as it stands once nothing is writing to it."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        with naming(job.name):
            check_file(job.path)
        before = _stamp(job.path)
        time.sleep(_seconds_to_settle(before[1]))
        if _stamp(job.path) != before:
            continue
        rows = folder / f"{_key(job)}.parquet"
        if tally := _stored_tally(rows, job.today):
            return Entry(job.name, rows, tally)
        draft = scratch / f"{uuid4().hex}.parquet"
        try:
            tally = read_file(job, partial(_writing, job.kind.raw, draft)).tally
        except InputError:
            if _stamp(job.path) == before:
                raise
        if tally and _stamp(job.path) == before:
            _store(draft, rows, tally)
            return Entry(job.name, rows, tally)
    raise InputError(f"{job.name}: still being written.\nRun again once the copy has finished.")


def keep_only(entries: list[Entry], folder: Path) -> None:
    keys = {entry.rows.stem for entry in entries}
    for path in folder.iterdir():
        if path.stem not in keys:
            path.unlink()


def _stamp(path: Path) -> tuple[int, int]:
    """Size and time of change; zeros for a file that is gone."""
    try:
        status = path.stat()
    except OSError:
        return 0, 0
    return status.st_size, status.st_mtime_ns


def _seconds_to_settle(changed_ns: int) -> float:
    """How much longer a file must lie still before its copy can be taken as finished."""
    stated = os.environ.get("FLEETLIFE_SETTLE_SECONDS", "")
    if stated and not re.fullmatch(r"[0-9]+(\.[0-9]+)?", stated):
        raise SettingsError(
            f'FLEETLIFE_SETTLE_SECONDS is "{stated}".\nSet it to a number, such as 10.'
        )
    quiet = float(stated or SETTLE_SECONDS)
    return min(max(quiet - (time.time() - changed_ns / 1e9), 0), quiet)


def _key(job: Job) -> str:
    settings = job.settings
    lookups = [job.root / lookup.path for lookup in job.source.lookup]
    parts = [
        _code_version(),
        job.name,
        job.source.model_dump_json(exclude={"path"}),
        (settings.timezone, settings.distance_unit, settings.date_order),
        job.corrections,
        [_digest(path) for path in [job.path, *lookups]],
    ]
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:32]


def _digest(path: Path) -> str | None:
    """Of the content, since a size and a time of change can both survive an edit."""
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return None  # Reading it says what is wrong.


@cache
def _code_version() -> str:
    schemas = Path(inputs.__file__).parent
    code = [*sorted(Path(__file__).parent.glob("*.py")), *sorted(schemas.glob("*.py"))]
    libraries = [version(name) for name in ("fleetlife", "pyarrow", "python-calamine", "tzdata")]
    return ascii([libraries, DATA_PROBLEMS, CANCELLED_ORDERS, *map(_digest, code)])


def _stored_tally(rows: Path, today: date) -> Tally | None:
    try:
        stored = json.loads(rows.with_suffix(".json").read_bytes())
        is_whole = stored.pop("sizes") == _sizes(rows)
        read, skipped, rejected = stored["counts"]
        valid_until = date.fromisoformat(stored["valid_until"])
        tally = Tally(read, skipped, rejected, valid_until, set(stored["corrections"]))
    except (OSError, ValueError, KeyError):
        return None
    return tally if is_whole and today < tally.valid_until else None


def _sizes(rows: Path) -> list[int]:
    return [rows.with_suffix(suffix).stat().st_size for suffix in _TABLES]


def _store(draft: Path, rows: Path, tally: Tally) -> None:
    stored = {
        "counts": [tally.rows_read, tally.rows_skipped, tally.rows_rejected],
        "valid_until": tally.valid_until.isoformat(),
        "corrections": sorted(tally.corrections_used),
        "sizes": _sizes(draft),
    }
    draft.with_suffix(".json").write_text(json.dumps(stored), encoding="ascii")
    rows.with_suffix(".json").unlink(missing_ok=True)
    for suffix in (*_TABLES, ".json"):
        draft.with_suffix(suffix).replace(rows.with_suffix(suffix))


@dataclass
class _Writer:
    """Validates and writes one block on a second thread while the next is being read."""

    table: Table
    rows: pq.ParquetWriter
    problems: pq.ParquetWriter
    cancelled: pq.ParquetWriter
    thread: ThreadPoolExecutor
    pending: Future[None] | None = None

    def add_rows(self, rows: pa.Table) -> None:
        from fleetlife.schemas.validation import validate  # A quiet night needs no pandera.

        def write() -> None:
            validate(self.table, rows)
            self.rows.write_table(rows)

        self.finish()
        self.pending = self.thread.submit(write)

    def add_cancelled(self, orders: pa.Table) -> None:
        self.cancelled.write_table(orders)

    def add_problems(self, problems: pa.Table) -> None:
        self.problems.write_table(problems)

    def finish(self) -> None:
        if self.pending:
            self.pending.result()


@contextmanager
def _writing(table: Table, draft: Path) -> Iterator[_Writer]:
    varied = ("work_order_id", "incident_id", "description")
    labels = [c.name for c in table.columns if c.sql_type == "VARCHAR" and c.name not in varied]
    with (
        draft.open("wb") as rows_file,
        draft.with_suffix(".problems").open("wb") as problems_file,
        draft.with_suffix(".cancelled").open("wb") as cancelled_file,
        pq.ParquetWriter(rows_file, arrow_schema(table), use_dictionary=labels) as rows,
        pq.ParquetWriter(problems_file, arrow_schema(DATA_PROBLEMS)) as problems,
        pq.ParquetWriter(cancelled_file, arrow_schema(CANCELLED_ORDERS)) as cancelled,
        ThreadPoolExecutor(1) as thread,
    ):
        writer = _Writer(table, rows, problems, cancelled, thread)
        yield writer
        writer.finish()
