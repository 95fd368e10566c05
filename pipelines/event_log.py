"""Dagster's own SQLite event log, in the same files, for a process that executes a run.

For each event Dagster opens, syncs and closes a database, inspects its tables and composes its
statements afresh, which takes longer than most steps do.
"""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import dagster as dg
import sqlalchemy
from dagster._core.events import ASSET_CHECK_EVENTS, ASSET_EVENTS, EVENT_TYPE_TO_PIPELINE_RUN_STATUS
from dagster._core.storage.event_log import SqliteEventLogStorage
from dagster._core.storage.event_log.base import AssetEntry, AssetRecord
from dagster._core.storage.event_log.schema import AssetKeyTable, SqlEventLogStorageTable
from sqlalchemy.dialects.sqlite import insert

_BUSY_SECONDS = 30
_INSERT_EVENT = SqlEventLogStorageTable.insert()
_ASSET_ID = sqlalchemy.text("select id from asset_keys where asset_key = :asset_key")
_INDEXED = {*ASSET_EVENTS, *ASSET_CHECK_EVENTS, *EVENT_TYPE_TO_PIPELINE_RUN_STATUS}


@contextmanager
def event_log_kept_open(instance: dg.DagsterInstance) -> Iterator[None]:
    """For the length of one run. Any other storage that dagster.yaml names is used as it is."""
    stock = instance.event_log_storage
    if type(stock) is not SqliteEventLogStorage:
        yield
        return
    instance._event_storage = log = _OpenEventLog(stock._base_dir, stock.inst_data)
    log.register_instance(instance)
    try:
        yield
    finally:
        instance._event_storage = stock
        log.dispose()


class _OpenEventLog(SqliteEventLogStorage):
    def __init__(self, base_dir: str, inst_data: Any) -> None:
        self._connections: dict[str, sqlalchemy.Connection] = {}
        self._lock = threading.Lock()
        self._materialized: dict[dg.AssetKey, AssetRecord] = {}
        super().__init__(base_dir, inst_data)
        # The tables' shape does not change during a run.
        for question in ("has_table", "has_asset_key_col", "has_secondary_index"):
            setattr(self, question, cache(getattr(self, question)))

    def store_event(self, event: dg.EventLogEntry) -> None:
        """Into the run's own database, and into the index of all runs if Dagster looks there."""
        row = self._event_to_row(event)
        with self.run_connection(event.run_id) as connection:
            connection.execute(_INSERT_EVENT, row)
        if event.dagster_event_type not in _INDEXED:
            return
        has_times = self.has_asset_key_index_cols()
        with self.index_connection() as connection:
            event_id = connection.execute(_INSERT_EVENT, row).lastrowid
            if event.dagster_event_type in ASSET_EVENTS:
                self._store_asset_event_tags(connection, [event], [event_id])
                if values := self._get_asset_entry_values(event, event_id, has_times):
                    asset = {"asset_key": row["asset_key"], **values}
                    connection.execute(_upsert_asset(*values), asset)
                    asset_id = connection.execute(_ASSET_ID, asset).scalar_one()
                    self._remember(asset_id, dg.EventLogRecord(event_id, event))
        if event.dagster_event_type in ASSET_CHECK_EVENTS:
            self.store_asset_check_event(event, event_id)

    def _remember(self, asset_id: int, record: dg.EventLogRecord) -> None:
        if materialization := record.asset_materialization:
            key = materialization.asset_key
            entry = AssetEntry(
                asset_key=key, last_materialization_record=record, last_run_id=record.run_id
            )
            self._materialized[key] = AssetRecord(storage_id=asset_id, asset_entry=entry)
        elif record.asset_key:
            self._materialized.pop(record.asset_key, None)

    def get_asset_records(
        self, asset_keys: Sequence[dg.AssetKey] | None = None
    ) -> Sequence[AssetRecord]:
        """Each step asks for its inputs' last materializations, which were stored just now."""
        if asset_keys is not None and all(key in self._materialized for key in asset_keys):
            return [self._materialized[key] for key in asset_keys]
        return super().get_asset_records(asset_keys)

    def delete_events(self, run_id: str) -> None:
        """Dagster empties a run's own database, which gives no room back to the disk."""
        with self.index_connection() as connection:
            self.delete_events_for_run(connection, run_id)
        if shard := self._connections.pop(run_id, None):
            shard.close()
        for suffix in ("-wal", "-shm", ""):
            with suppress(OSError):  # Windows refuses while the UI is showing that run.
                Path(self.path_for_shard(run_id) + suffix).unlink()

    @contextmanager
    def _connect(self, shard: str) -> Iterator[sqlalchemy.Connection]:
        with self._lock:
            if shard not in self._connections:
                self._connections[shard] = self._open(shard)
            with self._connections[shard].begin():
                yield self._connections[shard]

    def _open(self, shard: str) -> sqlalchemy.Connection:
        with super()._connect(shard):
            pass  # Creates its tables.
        connection = sqlalchemy.create_engine(
            self.conn_string_for_shard(shard),
            poolclass=sqlalchemy.NullPool,
            connect_args={"timeout": _BUSY_SECONDS, "check_same_thread": False},
        ).connect()
        with connection.begin():
            # With a write-ahead log, a power cut can then lose the last events but not the file.
            connection.exec_driver_sql("pragma synchronous = normal")
        return connection

    def dispose(self) -> None:
        while self._connections:
            self._connections.popitem()[1].close()
        super().dispose()


@cache
def _upsert_asset(*columns: str) -> sqlalchemy.Executable:
    statement = insert(AssetKeyTable)
    return statement.on_conflict_do_update(
        index_elements=["asset_key"], set_={name: statement.excluded[name] for name in columns}
    )
