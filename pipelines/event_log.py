"""Dagster's own SQLite event log, in the same files, with its connections kept open.

Dagster opens, syncs and closes a database for each event, which takes a fifth of a small run.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import dagster as dg
import sqlalchemy
from dagster._core.instance.config import dagster_instance_config
from dagster._core.instance.ref import InstanceRef
from dagster._core.storage.event_log import SqliteEventLogStorage

_BUSY_SECONDS = 30


def open_instance(home: Path) -> dg.DagsterInstance:
    """The instance in this folder. A storage that its dagster.yaml names is used as it is."""
    config, _ = dagster_instance_config(str(home))
    if {"storage", "event_log_storage"} & set(config):
        return dg.DagsterInstance.from_config(str(home))
    storage = {
        "module": __name__,
        "class": OpenEventLog.__name__,
        "config": {"base_dir": str(home / "history" / "runs")},
    }
    reference = InstanceRef.from_dir(str(home), overrides={"event_log_storage": storage})
    return dg.DagsterInstance.from_ref(reference)


class OpenEventLog(SqliteEventLogStorage):
    def __init__(self, base_dir: str, inst_data: Any = None) -> None:
        self._engines: dict[str, sqlalchemy.Engine] = {}
        super().__init__(base_dir, inst_data)

    @classmethod
    def from_config_value(cls, inst_data: Any, config_value: Any) -> "OpenEventLog":
        return cls(inst_data=inst_data, **config_value)

    @contextmanager
    def _connect(self, shard: str) -> Iterator[sqlalchemy.Connection]:
        if shard not in self._engines:
            with super()._connect(shard):
                pass  # Creates its tables.
            engine = sqlalchemy.create_engine(
                self.conn_string_for_shard(shard), connect_args={"timeout": _BUSY_SECONDS}
            )
            # With a write-ahead log, a power cut can then lose the last events but not the file.
            sqlalchemy.event.listen(
                engine, "connect", lambda db, _: db.execute("pragma synchronous = normal")
            )
            self._engines[shard] = engine
        with self._db_lock, self._engines[shard].begin() as connection:
            yield connection

    def dispose(self) -> None:
        for engine in self._engines.values():
            engine.dispose()
        super().dispose()
