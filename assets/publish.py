"""Check a run's tables, and publish them as the warehouse."""

from collections.abc import Iterator
from contextlib import closing
from typing import Any

import dagster as dg

from fleetlife.assets.building import build_steps
from fleetlife.assets.checks import stale_logs
from fleetlife.assets.errors import explaining_failures
from fleetlife.assets.graph import all_steps
from fleetlife.assets.lineage import asset_name, nearest
from fleetlife.assets.outputs import output_assets
from fleetlife.assets.pages import column_schema
from fleetlife.assets.resource import ProjectResource
from fleetlife.assets.wiring import Names, catch_up
from fleetlife.schemas.errors import FleetlifeError
from fleetlife.schemas.tables import published_tables
from fleetlife.storage.history import (
    HISTORY_TABLES,
    RECORDED,
    load_history,
    record_run,
    take_in_restored_runs,
)
from fleetlife.storage.keeping import commit_archive
from fleetlife.storage.output_faults import output_faults
from fleetlife.storage.published_store import keep_as_published
from fleetlife.storage.store import Store
from fleetlife.storage.warehouse import publish

WAREHOUSE = "warehouse"
_CHECK = "tables_as_declared"


class UndeclaredOutput(FleetlifeError):
    """A table breaks its declaration, so it must not be published."""


def publish_run(store: Store, run_id: str) -> dict[str, int]:
    """Add the run to the history and swap in the warehouse. Gives each history table's rows."""
    built = (table for table in published_tables() if table not in HISTORY_TABLES)
    if faults := [fault for table in built for fault in output_faults(table, store)]:
        raise UndeclaredOutput("\n".join(faults))
    with store.open(RECORDED) as session:
        load_history(session)
        take_in_restored_runs(session)
        record_run(session, run_id, store.is_backfill, list(stale_logs(store)))
        counts = {
            table.name: len(session.db.table(f"history.{table.name}")) for table in HISTORY_TABLES
        }
        publish(session, history_only=store.is_backfill)
    if not store.is_backfill:
        commit_archive(store.project.root)
        keep_as_published(store, run_id)
    return counts


@dg.op
def add_to_history(context: dg.OpExecutionContext, project: ProjectResource) -> None:
    """Build every table as of a past date, and keep only its constants and headline answers.

    It is no asset, so the UI goes on showing today's tables as the latest.
    """
    with explaining_failures(), closing(project.store(is_backfill=True)) as store:
        list(build_steps(all_steps(), store, context.run_id, project.accept))
        publish_run(store, context.run_id)


def publish_assets(names: Names) -> list[dg.AssetsDefinition]:
    group = names.group("publish")
    built = nearest(asset_name(table) for step in all_steps() for table in step.assets)

    @dg.multi_asset(
        can_subset=True,
        # One check for all tables: Dagster takes longer to record a check than this takes to run.
        check_specs=[
            dg.AssetCheckSpec(
                _CHECK,
                asset=names.key(WAREHOUSE),
                description="In every table, keys are unique, required values are there, and each "
                "value is in its range. If not, nothing is published.",
                blocking=True,
            )
        ],
        specs=[
            dg.AssetSpec(
                names.key(WAREHOUSE),
                deps=map(names.key, built),
                description="warehouse.duckdb: every published table, commented, swapped in whole.",
                group_name=group,
                kinds={"duckdb"},
            ),
            *(
                dg.AssetSpec(
                    names.key(table.name),
                    deps=[names.key(WAREHOUSE)],
                    description=f"{table.description}\n\nPublished in warehouse.duckdb. "
                    "`storage/history.py` keeps it from run to run.",
                    group_name=group,
                    metadata=column_schema(table),
                )
                for table in HISTORY_TABLES
            ),
        ],
    )
    def warehouse(context: dg.AssetExecutionContext, project: ProjectResource) -> Iterator[Any]:
        catch_up(all_steps(), context, project, names)
        with explaining_failures(), closing(project.store()) as store:
            try:
                counts = publish_run(store, context.run.run_id)
            except UndeclaredOutput as error:
                if context.selected_asset_check_keys:
                    yield dg.AssetCheckResult(passed=False, description=str(error))
                raise
        path = dg.MetadataValue.path(project.folder.warehouse)
        shown: dict[str, Any] = {WAREHOUSE: {"path": path}}
        shown |= {name: {"dagster/row_count": rows} for name, rows in counts.items()}
        for name, metadata in shown.items():
            if names.key(name) in context.selected_asset_keys:
                yield dg.MaterializeResult(asset_key=names.key(name), metadata=metadata)
        if context.selected_asset_check_keys:
            yield dg.AssetCheckResult(passed=True)

    return [warehouse, *output_assets(names, WAREHOUSE)]
