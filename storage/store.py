"""Where tasks put their tables, and find those of other tasks."""

import json
import re
import threading
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from pathlib import Path

import duckdb
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from fleetlife.schemas.columns import Table
from fleetlife.schemas.errors import FleetlifeError, InputError
from fleetlife.schemas.settings.loading import parse_settings
from fleetlife.schemas.settings.project import Settings
from fleetlife.schemas.tables import all_tables
from fleetlife.storage.database import connect, identifier, literal, private_database
from fleetlife.storage.files import replacing
from fleetlife.storage.project import Project
from fleetlife.storage.selects import select_files, select_shaped
from fleetlife.storage.small_tables import Rows, refuse_undeclared, to_arrow

ROWS = "rows.parquet"
# Names a raw table's files, where the reader has packed the small ones together.
LISTING = "listing.json"
_WATCH = re.compile(r"^\s*\[watch\].*?(?=^\s*\[|\Z)", re.MULTILINE | re.DOTALL)
_engine_lock = threading.Lock()


@dataclass(frozen=True)
class Store:
    """A table is a folder. Most hold one Parquet file; a raw table holds one per input file.

    in_memory: the names of the tables that are not written to disk, and end with this object.
    """

    project: Project
    is_backfill: bool = False
    requested_as_of: date | None = None
    in_memory: frozenset[str] = frozenset()
    frames: dict[str, pd.DataFrame] = field(default_factory=dict, init=False, compare=False)
    connections: set[duckdb.DuckDBPyConnection] = field(
        default_factory=set, init=False, compare=False
    )

    @property
    def root(self) -> Path:
        """A backfill builds apart, so that today's tables stay as they are."""
        return self.project.state / ("backfill" if self.is_backfill else "tables")

    @property
    def settings_copy(self) -> Path:
        return self.root / "fleetlife.toml"

    @cached_property
    def settings(self) -> Settings:
        """The settings as they stood when the run began, less their secrets."""
        return parse_settings(self.settings_copy.read_text(encoding="utf-8"))

    @cached_property
    def _engine(self) -> duckdb.DuckDBPyConnection:
        engine = connect(self.project.scratch)
        return engine.execute("create schema scratch")

    @property
    def engine(self) -> duckdb.DuckDBPyConnection:
        """One for all of a step's threads, so that they share its memory limit."""
        with _engine_lock:
            return self._engine

    def close(self) -> None:
        """Free the engine's memory, and the tables in it."""
        if engine := vars(self).pop("_engine", None):
            engine.close()

    def cancel_queries(self) -> None:
        for connection in list(self.connections):
            with suppress(duckdb.Error):  # It has just been closed.
                connection.interrupt()

    def folder(self, table: Table) -> Path:
        return self.root / table.name

    def files(self, table: Table) -> list[Path]:
        if not self.folder(table).is_dir():
            raise InputError(
                f"{self.project.root}: the table {table.name} has not been built yet.\n"
                "Materialize all assets, or use: fleetlife run"
            )
        if (listing := self.folder(table) / LISTING).exists():
            return sorted(self.folder(table) / name for name in json.loads(listing.read_bytes()))
        return sorted(self.folder(table).glob("*.parquet"))

    def part(self, table: Table, task: str) -> Path:
        return self.root / "parts" / table.name / f"{task}.parquet"

    def select_parts(self, table: Table, tasks: Iterable[str]) -> str:
        """A query for what these tasks have added to a table."""
        files = [path for task in tasks if (path := self.part(table, task)).exists()]
        return select_files(table, files)

    def select(self, table: Table) -> str:
        """A query for the whole table."""
        if table.name in self.in_memory:
            return f"select * from memory.scratch.{table.name}"
        return select_files(table, self.files(table))

    @contextmanager
    def open(self, tables: Iterable[str] = ()) -> Iterator["Session"]:
        """A connection that sees these tables alone, so a task cannot hide an input."""
        self.project.scratch.mkdir(parents=True, exist_ok=True)
        with ExitStack() as closing:
            yield Session(self, tuple(tables), closing)


@dataclass(frozen=True)
class Session:
    """One task's view of the store."""

    store: Store
    inputs: tuple[str, ...]
    _closing: ExitStack

    @cached_property
    def db(self) -> duckdb.DuckDBPyConnection:
        """Opened when first needed: an analysis does without."""
        db = self._closing.enter_context(private_database(self.store.engine))
        self.store.connections.add(db)
        self._closing.callback(self.store.connections.discard, db)
        for name in self.inputs:
            db.execute(f"create view {name} as {self.store.select(all_tables()[name])}")
        return db

    def has_rows(self, rows: str) -> bool:
        """Whether a table, or whatever else may follow FROM, has any row."""
        return bool(self.db.execute(f"select 1 from {rows} limit 1").fetchall())

    def attach(self, table: Table) -> None:
        self.db.execute(f"create or replace view {table.name} as {self.store.select(table)}")

    def frame(self, table: Table) -> pd.DataFrame:
        """A summary table in key order. Unknown numbers are NaN, and dates are datetime64."""
        if not table.key:
            raise ValueError(f"{table.name} has a row per log record; aggregate it in SQL first")
        if table.name not in self.inputs:
            raise ValueError(f"{table.name} is not among this task's inputs")
        frames = self.store.frames
        if table.name not in frames:
            order = ", ".join(map(identifier, table.key))
            with self.store.engine.cursor() as db:
                frame = db.execute(f"{self.store.select(table)} order by {order}").df()
            counts = [column.name for column in table.columns if column.measure == "count"]
            for name in counts:
                frame[name] = frame[name].astype(float if frame[name].hasnans else "int64")
            frames[table.name] = frame
        return frames[table.name].copy(deep=False)

    def write(self, table: Table, rows: str | Rows, part: str | None = None) -> None:
        """Replace a table, or one task's part of it, with a query's result or with rows.

        Columns are cast as declared, and NaN and infinity become NULL. So do the columns that
        a part, or rows from Python, leave out.
        """
        if table.has_parts and part is None:
            raise ValueError(f"{table.name} has parts: name this one")
        if not isinstance(rows, str):
            self._put(table, to_arrow(table, rows), part)
            return
        # Only a part may leave columns out, so only its query has to be bound twice.
        given = self.db.sql(rows).columns if part else table.column_names
        refuse_undeclared(table, given)
        self._put(table, select_shaped(table, rows, given), part)

    def write_union(self, table: Table, parts: Iterable[str]) -> None:
        """Put the named parts together as the table."""
        rows = self.store.select_parts(table, parts)
        self._put(table, select_shaped(table, rows, table.column_names), None)

    def _put(self, table: Table, rows: str | pa.Table, part: str | None) -> None:
        store = self.store
        store.frames.pop(table.name, None)
        if part is None and table.name in store.in_memory:
            if not isinstance(rows, str):
                self.db.register("given_rows", rows)
                rows = "from given_rows"
            self.db.execute(f"create or replace table memory.scratch.{table.name} as {rows}")
            return
        path = store.part(table, part) if part else store.folder(table) / ROWS
        with replacing(path, store.project.scratch) as draft:
            if isinstance(rows, str):
                # A small dictionary limit stops DuckDB early on ids and amounts, which never fit.
                options = "format parquet, dictionary_size_limit 2000"
                self.db.execute(f"copy ({rows}\n) to {literal(draft)} ({options})")
            else:
                with draft.open("wb") as file:
                    pq.write_table(rows, file, store_schema=False)


def last_valid_settings(project: Project) -> Settings:
    """A slip in fleetlife.toml must not stop the schedule, or silence the news of its failure."""
    with suppress(FleetlifeError, OSError):
        return project.settings()
    last = Settings()
    with suppress(FleetlifeError, OSError):
        last = Store(project).settings
    with suppress(FleetlifeError):  # The copy has no typed address, so try that section alone.
        if section := _WATCH.search(project.settings_text()):
            return last.model_copy(update={"watch": parse_settings(section[0]).watch})
    return last
