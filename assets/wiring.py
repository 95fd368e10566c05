"""Each step as Dagster assets, with their checks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import dagster as dg

from fleetlife.assets.building import build_steps
from fleetlife.assets.checks import Verdict, checks_of
from fleetlife.assets.errors import explaining_failures
from fleetlife.assets.graph import STAGES, Step, all_steps, all_tasks, builder_of
from fleetlife.assets.lineage import asset_name, file_asset, nearest, sources_of
from fleetlife.assets.metadata import contents
from fleetlife.assets.pages import FILES, page_of
from fleetlife.assets.resource import ProjectResource
from fleetlife.schemas.columns import Stage, Table
from fleetlife.schemas.inputs import INPUT_KINDS
from fleetlife.schemas.settings.fetch import Fetch
from fleetlife.schemas.tables.fetches import FETCHES


@dataclass(frozen=True)
class Names:
    """Asset keys and groups. A prefix keeps apart the projects that one server carries."""

    prefix: str = ""

    def key(self, name: str) -> dg.AssetKey:
        return dg.AssetKey([self.prefix, name] if self.prefix else name)

    def group(self, stage: Stage | None) -> str:
        """Numbered, so that the UI lists the stages in the order in which they run."""
        return f"{STAGES.index(stage) + 1}_{stage}" if stage else "0_files"


def file_specs(names: Names) -> list[dg.AssetSpec]:
    return [
        dg.AssetSpec(
            names.key(file_asset(path)),
            description=FILES[path],
            group_name=names.group(None),
            kinds={"file"},
        )
        for path in sorted({path for task in all_tasks() for path in task.files})
    ]


def step_assets(step: Step, names: Names, fetches: Sequence[Fetch] = ()) -> dg.AssetsDefinition:
    def parents(table: Table) -> list[str]:
        feeding = [each for each in fetches if table in (INPUT_KINDS[each.kind].raw, FETCHES)]
        return [*nearest(sources_of(builder_of(table.name))), *(f.asset_name for f in feeding)]

    @dg.multi_asset(
        name=step.name,
        can_subset=True,
        specs=[
            dg.AssetSpec(
                names.key(asset_name(table)),
                deps=map(names.key, parents(table)),
                group_name=names.group(step.stage),
                skippable=True,
                **page_of(table, names.key),
            )
            for table in step.assets
        ],
        check_specs=[
            dg.AssetCheckSpec(
                check.name,
                asset=names.key(asset_name(check.table)),
                description=check.description,
                blocking=check.is_gate,
            )
            for check in checks_of(step)
        ],
    )
    def build(context: dg.AssetExecutionContext, project: ProjectResource) -> Iterator[Any]:
        steps = all_steps()
        catch_up(steps[: steps.index(step)], context, project, names)
        with explaining_failures():
            store, checked = project.store(), []
            try:
                for _, verdicts in build_steps([step], store, context.run.run_id, project.accept):
                    checked = [_result(verdict, names) for verdict in verdicts]
                for table in step.assets:
                    if (key := names.key(asset_name(table))) in context.selected_asset_keys:
                        yield dg.MaterializeResult(asset_key=key, metadata=contents(store, table))
            finally:
                # Also where a gate has closed, so that its check shows why.
                selected = context.selected_asset_check_keys
                yield from (result for key, result in checked if key in selected)

    return build


def catch_up(
    steps: Sequence[Step], context: dg.AssetExecutionContext, project: ProjectResource, names: Names
) -> None:
    """Build the earlier steps that this run leaves out, as a selection or a re-execution does."""
    with explaining_failures():
        store = project.store()
        for step, verdicts in build_steps(steps, store, context.run.run_id, project.accept):
            if not any(verdict.blocks for verdict in verdicts):
                context.log.info(f"Built the step {step.name} again, to match today's inputs.")
                for table in step.assets:
                    key, shown = names.key(asset_name(table)), contents(store, table)
                    context.log_event(dg.AssetMaterialization(key, metadata=shown))


def _result(verdict: Verdict, names: Names) -> tuple[dg.AssetCheckKey, dg.AssetCheckResult]:
    asset = names.key(asset_name(verdict.check.table))
    return dg.AssetCheckKey(asset, verdict.check.name), dg.AssetCheckResult(
        asset_key=asset,
        check_name=verdict.check.name,
        passed=not verdict.message,
        severity=dg.AssetCheckSeverity.ERROR if verdict.blocks else dg.AssetCheckSeverity.WARN,
        description=verdict.message or None,
    )
