"""The publish stage: the warehouse, and the exports and the report that are made from it."""

from collections.abc import Iterator, Sequence
from typing import Any

import dagster as dg

from fleetlife.assets import bookkeeping
from fleetlife.assets.checks import CHECKS, stale_logs
from fleetlife.assets.draft import DRAFT
from fleetlife.assets.errors import explaining_failures
from fleetlife.assets.metadata import column_schema
from fleetlife.assets.resource import ProjectResource
from fleetlife.assets.step import Step
from fleetlife.assets.wiring import Names
from fleetlife.report.page import write_report
from fleetlife.schemas.errors import InputError
from fleetlife.storage.exports import write_exports
from fleetlife.storage.files import replacing
from fleetlife.storage.history import (
    HISTORY_TABLES,
    load_history,
    record_run,
    take_in_restored_runs,
)
from fleetlife.storage.store import Store
from fleetlife.storage.warehouse import publish, read_warehouse
from fleetlife.storage.workbook import write_workbook

WAREHOUSE = "warehouse"
_RECORDED = ("as_of", "calibration", "headlines", "log_months")


def publish_run(store: Store, run_id: str) -> dict[str, int]:
    """Add the run to the history and swap in the warehouse. Gives each history table's rows."""
    with store.open(_RECORDED) as session:
        load_history(session)
        take_in_restored_runs(session)
        record_run(session, run_id, store.is_backfill, list(stale_logs(store)))
        counts = {
            table.name: len(session.db.table(f"history.{table.name}")) for table in HISTORY_TABLES
        }
        publish(session, history_only=store.is_backfill)
    return counts


def _check_gate(project: ProjectResource, steps: Sequence[Step]) -> None:
    """Checked again here, because someone can materialize the warehouse alone."""
    store = project.store
    if waiting := bookkeeping.outdated(store, steps):
        raise InputError(
            f"{store.project.root}: {waiting[0]} failed or is out of date, so nothing is published."
            "\nMaterialize all assets, or use: fleetlife run"
        )
    gates = [check for check in CHECKS if check.blocks(project.accept)]
    if complaints := [complaint for check in gates for complaint in check.complaints(store)]:
        raise InputError("\n".join(complaints))


def publish_assets(steps: Sequence[Step], names: Names) -> list[dg.AssetsDefinition]:
    group = names.group("publish")
    published = [table.name for step in steps for table in step.tables if table.published]

    @dg.multi_asset(
        specs=[
            dg.AssetSpec(
                names.key(WAREHOUSE),
                deps=map(names.key, sorted({*published, *_RECORDED, DRAFT.name})),
                description="warehouse.duckdb: every published table, commented, swapped in whole.",
                group_name=group,
                kinds={"duckdb"},
            ),
            *(
                dg.AssetSpec(
                    names.key(table.name),
                    deps=[names.key(WAREHOUSE)],
                    description=table.description,
                    group_name=group,
                    metadata=column_schema(table),
                )
                for table in HISTORY_TABLES
            ),
        ]
    )
    def warehouse(context: dg.AssetExecutionContext, project: ProjectResource) -> Iterator[Any]:
        with explaining_failures():
            _check_gate(project, steps)
            counts = publish_run(project.store, context.run.run_id)
        path = dg.MetadataValue.path(project.store.project.warehouse)
        yield dg.MaterializeResult(asset_key=names.key(WAREHOUSE), metadata={"path": path})
        for name, rows in counts.items():
            yield dg.MaterializeResult(
                asset_key=names.key(name), metadata={"dagster/row_count": rows}
            )

    @dg.asset(
        key=names.key("exports"), deps=[names.key(WAREHOUSE)], group_name=group, kinds={"parquet"}
    )
    def exports(project: ProjectResource) -> dg.MaterializeResult[None]:
        """exports/: the summary tables as Parquet and CSV."""
        folder = project.store.project
        with explaining_failures(), read_warehouse(folder) as db:
            write_exports(db, folder)
        return dg.MaterializeResult(metadata={"path": dg.MetadataValue.path(folder.exports)})

    @dg.asset(
        key=names.key("workbook"), deps=[names.key(WAREHOUSE)], group_name=group, kinds={"excel"}
    )
    def workbook(project: ProjectResource) -> dg.MaterializeResult[None]:
        """exports/fleetlife.xlsx: the tables that a manager asks for."""
        folder = project.store.project
        path = folder.exports / "fleetlife.xlsx"
        with (
            explaining_failures(),
            read_warehouse(folder) as db,
            replacing(path, folder.scratch) as draft,
        ):
            write_workbook(db, draft)
        return dg.MaterializeResult(metadata={"path": dg.MetadataValue.path(path)})

    @dg.asset(
        key=names.key("report"), deps=[names.key(WAREHOUSE)], group_name=group, kinds={"plotly"}
    )
    def report(project: ProjectResource) -> dg.MaterializeResult[None]:
        """report.html: the findings and their evidence, in one file that needs no network."""
        folder = project.store.project
        with explaining_failures(), replacing(folder.report, folder.scratch) as draft:
            write_report(folder.warehouse, draft)
        return dg.MaterializeResult(metadata={"path": dg.MetadataValue.path(folder.report)})

    return [warehouse, exports, workbook, report]
