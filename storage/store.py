"""The files through which steps hand each other their tables."""

import threading
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from pathlib import Path

import duckdb
import pandas as pd
import pyarrow.parquet as pq

from fleetlife.schemas.columns import Table
from fleetlife.schemas.errors import FleetlifeError, InputError
from fleetlife.schemas.settings.loading import parse_settings
from fleetlife.schemas.settings.project import Settings
from fleetlife.schemas.tables import all_tables
from fleetlife.storage.database import connect, identifier, literal, private_database
from fleetlife.storage.files import replacing
from fleetlife.storage.pasts import pasts_in
from fleetlife.storage.project import Project
from fleetlife.storage.selects import select_files, select_parquet, select_shaped
from fleetlife.storage.small_tables import Rows, refuse_undeclared, to_arrow

ROWS = "rows.parquet"
_engine_lock = threading.RLock()
# A step waits for a copy that is under way, rather than begin another or delete its original.
copying_a_past = threading.Lock()


@dataclass(frozen=True)
class Store:
    """A table is a folder. Most hold one Parquet file; a raw table holds one per input file.

    A large table also holds its past, in a file of its own: see `storage.eras`.
    """

    project: Project
    is_backfill: bool = False
    requested_as_of: date | None = None
    frames: dict[object, pd.DataFrame] = field(default_factory=dict, compare=False, repr=False)

    @property
    def root(self) -> Path:
        """A backfill builds apart, so that today's tables stay as they are."""
        return self.project.state / ("backfill" if self.is_backfill else "tables")

    @property
    def settings_copy(self) -> Path:
        return self.root / "fleetlife.toml"

    @cached_property
    def settings(self) -> Settings:
        """The settings as they stood when the run began."""
        return parse_settings(self.settings_copy.read_text(encoding="utf-8"))

    @cached_property
    def _engine(self) -> duckdb.DuckDBPyConnection:
        return connect(self.project.scratch)

    @property
    def engine(self) -> duckdb.DuckDBPyConnection:
        """One for all of a run's threads, so that they share its memory limit."""
        with _engine_lock:
            return self._engine

    def folder(self, table: Table) -> Path:
        return self.root / table.name

    def files(self, table: Table) -> list[Path]:
        if not self.folder(table).is_dir():
            raise InputError(
                f"{self.project.root}: the table {table.name} has not been built yet.\n"
                "Materialize all assets, or use: fleetlife run"
            )
        return sorted(self.folder(table).glob("*.parquet"))

    def past(self, table: Table) -> Path | None:
        return next(iter(pasts_in(self.folder(table))), None)

    def part(self, table: Table, step: str) -> Path:
        return self.root / "parts" / table.name / f"{step}.parquet"

    def select_parts(self, table: Table, steps: Iterable[str]) -> str:
        """A query for what these steps have added to a gathered table."""
        files = [path for step in steps if (path := self.part(table, step)).exists()]
        return select_files(table, files)

    def select(self, table: Table) -> str:
        """A query for the whole table."""
        rows = select_files(table, self.files(table))
        return f"{self.select_past(table)} union all {rows}" if self.past(table) else rows

    def select_past(self, table: Table) -> str:
        path = self.past(table)
        if path is None or path.suffix == ".parquet":
            return select_files(table, [path] if path else [])
        with _engine_lock, self.engine.cursor() as connection:
            connection.execute(
                f"attach if not exists {literal(path)} as past_{path.stem} (read_only)"
            )
        return f"select * from past_{path.stem}.{table.name}"

    def forget(self, past: Path) -> None:
        """Delete a past, which Windows allows only once it is closed."""
        with _engine_lock, self.engine.cursor() as connection:
            connection.execute(f"detach database if exists past_{past.stem}")
        with copying_a_past:
            past.unlink()

    @contextmanager
    def open(self, tables: Iterable[str] = ()) -> Iterator["Session"]:
        """A connection that sees these tables alone, so a step cannot hide an input."""
        self.project.scratch.mkdir(parents=True, exist_ok=True)
        with ExitStack() as closing:
            yield Session(self, tuple(tables), closing)


@dataclass(frozen=True)
class Session:
    """One step's view of the store."""

    store: Store
    inputs: tuple[str, ...]
    _closing: ExitStack

    @cached_property
    def db(self) -> duckdb.DuckDBPyConnection:
        """Opened when first needed: an analysis does without."""
        db = self._closing.enter_context(private_database(self.store.engine))
        for name in self.inputs:
            db.execute(f"create view {name} as {self.store.select(all_tables()[name])}")
        return db

    @cached_property
    def database(self) -> str:
        """The name by which another session finds this one's tables, all but the temporary."""
        return str(self.db.execute("select current_database()").fetchall()[0][0])

    def attach(self, table: Table) -> None:
        self.db.execute(f"create or replace view {table.name} as {self.store.select(table)}")

    def frame(self, table: Table) -> pd.DataFrame:
        """A summary table in key order. Unknown numbers are NaN, and dates are datetime64."""
        if not table.key:
            raise ValueError(f"{table.name} has a row per log record; aggregate it in SQL first")
        if table.name not in self.inputs:
            raise ValueError(f"{table.name} is not among this step's inputs")
        [path] = self.store.files(table)
        stamp, frames = (path, path.stat().st_ino, path.stat().st_mtime_ns), self.store.frames
        if stamp not in frames:
            order = ", ".join(map(identifier, table.key))
            with self.store.engine.cursor() as db:
                frame = db.execute(f"{select_parquet([path])} order by {order}").df()
            counts = [column.name for column in table.columns if column.measure == "count"]
            for name in counts:
                frame[name] = frame[name].astype(float if frame[name].hasnans else "int64")
            frames[stamp] = frame
        return frames[stamp].copy(deep=False)

    def write(self, table: Table, rows: str | Rows, part: str | None = None) -> None:
        """Replace a table, or one step's part of a gathered table, with a query's result or rows.

        Columns are cast as declared, and NaN and infinity become NULL. So do the columns that
        a part, or rows from Python, leave out.
        """
        if table.gathered and part is None:
            raise ValueError(f"{table.name} is gathered: name the part")
        if part is None and (past := self.store.past(table)):
            self.store.forget(past)
        path = self.store.part(table, part) if part else self.store.folder(table) / ROWS
        if isinstance(rows, str):
            self.copy(self.shaped(table, rows), path)
            return
        with replacing(path, self.store.project.scratch) as draft, draft.open("wb") as file:
            pq.write_table(to_arrow(table, rows), file, store_schema=False)

    def shaped(self, table: Table, rows: str) -> str:
        """A query for these rows with the table's columns, types and order."""
        # Only a part may leave columns out, so only its query has to be bound twice.
        given = self.db.sql(rows).columns if table.gathered else table.column_names
        refuse_undeclared(table, given)
        return select_shaped(table, rows, given)

    def copy(self, rows: str, path: Path) -> None:
        """Write a query's result to one Parquet file, which appears whole or not at all."""
        # A small dictionary limit stops DuckDB early on ids and amounts, which never fit in one.
        options = "format parquet, dictionary_size_limit 2000"
        with replacing(path, self.store.project.scratch) as draft:
            self.db.execute(f"copy ({rows}\n) to {literal(draft)} ({options})")

    def gather(self, table: Table, parts: Iterable[str]) -> None:
        """Put the named parts together as the table."""
        rows = self.store.select_parts(table, parts)
        self.copy(self.shaped(table, rows), self.store.folder(table) / ROWS)


def last_valid_settings(project: Project) -> Settings:
    """A slip in fleetlife.toml must not stop the schedule, or silence the news of its failure."""
    with suppress(FleetlifeError, OSError):
        return project.settings()
    with suppress(FleetlifeError, OSError):
        return Store(project).settings
    return Settings()
