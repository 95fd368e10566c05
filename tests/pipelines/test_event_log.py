"""The event log stores what Dagster's own would."""

import sqlite3
from contextlib import closing

import dagster as dg
from dagster._core.storage.event_log import SqliteEventLogStorage

from fleetlife.pipelines.event_log import event_log_kept_open


@dg.asset(check_specs=[dg.AssetCheckSpec("sound", asset="first")])
def first():
    return dg.MaterializeResult(
        metadata={"rows": 3}, check_results=[dg.AssetCheckResult(passed=True)]
    )


@dg.asset(deps=[first])
def second() -> None:
    pass


def tables_in(path):
    with closing(sqlite3.connect(path)) as db:
        db.row_factory = sqlite3.Row
        return {
            table: [
                {name: value for name, value in dict(row).items() if name != "create_timestamp"}
                for row in db.execute(f"select * from {table} order by id")
            ]
            for table in ("event_logs", "asset_keys", "asset_event_tags", "asset_check_executions")
        }


def test_two_runs_leave_the_rows_that_dagster_would_write(tmp_path):
    (tmp_path / "dagster.yaml").write_text("telemetry:\n  enabled: false\n")
    stock = SqliteEventLogStorage(str(tmp_path / "stock"))
    with dg.DagsterInstance.from_config(str(tmp_path)) as instance, event_log_kept_open(instance):
        assert type(instance.event_log_storage) is not SqliteEventLogStorage
        runs = [dg.materialize([first, second], instance=instance).run_id for _ in range(2)]
        for run in runs:
            for event in instance.all_logs(run):
                stock.store_event(event)
        keys = [first.key, second.key]
        assert instance.get_asset_records(keys) == stock.get_asset_records(keys)
    for shard in ("index", *runs):
        written = tables_in(tmp_path / "history" / "runs" / f"{shard}.db")
        assert written["event_logs"] and written == tables_in(tmp_path / "stock" / f"{shard}.db")
