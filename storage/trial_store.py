"""A scratch store that lies over another, for tables built under other settings."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import duckdb

from fleetlife.schemas.columns import Table
from fleetlife.schemas.settings.project import Settings
from fleetlife.storage.selects import select_files
from fleetlife.storage.store import Store


@dataclass(frozen=True)
class TrialStore(Store):
    """Writes to a folder of its own, and reads from `base` whatever it has not written."""

    base: Store = field(kw_only=True)
    own_folder: Path = field(kw_only=True)
    own_settings: Settings = field(kw_only=True)

    @property
    def root(self) -> Path:
        return self.own_folder

    @property
    def settings(self) -> Settings:
        return self.own_settings

    @property
    def engine(self) -> duckdb.DuckDBPyConnection:
        """The base's, which holds the tables that it keeps in memory."""
        return self.base.engine

    def files(self, table: Table) -> list[Path]:
        return super().files(table) if self.folder(table).is_dir() else self.base.files(table)

    def select(self, table: Table) -> str:
        return super().select(table) if self.folder(table).is_dir() else self.base.select(table)

    def select_parts(self, table: Table, tasks: Iterable[str]) -> str:
        paths = (_part_in(self, table, task) for task in tasks)
        return select_files(table, [path for path in paths if path.exists()])


def holds(store: Store, table: Table) -> bool:
    """Whether the table can be read. A run keeps no table that only one step needed."""
    is_own = table.name in store.in_memory or store.folder(table).is_dir()
    return is_own or (isinstance(store, TrialStore) and holds(store.base, table))


def _part_in(store: Store, table: Table, task: str) -> Path:
    own = store.part(table, task)
    if own.exists() or not isinstance(store, TrialStore):
        return own
    return _part_in(store.base, table, task)
