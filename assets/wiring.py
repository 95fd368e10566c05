"""Steps as Dagster assets: one per table, grouped by stage, with their checks."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, get_args

import dagster as dg

from fleetlife.assets import bookkeeping
from fleetlife.assets.checks import CHECKS, Check
from fleetlife.assets.errors import explaining_failures
from fleetlife.assets.graph import dependents
from fleetlife.assets.metadata import column_schema, contents
from fleetlife.assets.resource import ProjectResource
from fleetlife.assets.step import Step
from fleetlife.schemas.columns import Stage


@dataclass(frozen=True)
class Names:
    """Asset keys and groups. A prefix keeps apart the projects that one server carries."""

    prefix: str = ""

    def key(self, name: str) -> dg.AssetKey:
        return dg.AssetKey([self.prefix, name] if self.prefix else name)

    def file_key(self, path: str) -> dg.AssetKey:
        return self.key(re.sub(r"\W", "_", path))

    def group(self, stage: Stage | None) -> str:
        """Numbered, so that the UI lists the stages in the order in which they run."""
        return f"{get_args(Stage).index(stage) + 1}_{stage}" if stage else "0_files"


def file_specs(steps: Sequence[Step], names: Names) -> list[dg.AssetSpec]:
    return [
        dg.AssetSpec(
            names.file_key(path),
            description=f"{path} in the project folder. It is read, and never changed.",
            group_name=names.group(None),
            kinds={"file"},
        )
        for path in sorted({path for step in steps for path in step.files})
    ]


def step_asset(step: Step, steps: Sequence[Step], names: Names) -> dg.AssetsDefinition:
    tables = {table.name: table for table in step.tables}
    checks = [check for check in CHECKS if check.asset in step.asset_names]
    outdates = [step, *dependents(step, steps)]
    deps = [*map(names.key, (*step.inputs, *step.after)), *map(names.file_key, step.files)]

    @dg.multi_asset(
        name=step.asset_names[0],
        description=step.description,
        specs=[
            dg.AssetSpec(
                names.key(name),
                deps=deps,
                description=tables[name].description if tables else step.description,
                group_name=names.group(tables[name].stage if tables else step.stage),
                metadata=column_schema(tables[name]) if tables else {},
            )
            for name in step.asset_names
        ],
        check_specs=[
            dg.AssetCheckSpec(
                check.name,
                asset=names.key(check.asset),
                description=check.description,
                blocking=check.is_gate,
            )
            for check in checks
        ],
    )
    def build(project: ProjectResource) -> Iterator[Any]:
        with explaining_failures():
            store = project.store
            bookkeeping.mark_outdated(store, outdates)
            step.run(store)
            shown = {name: contents(store, table) for name, table in tables.items()}
            results = [_evaluate(check, project, names) for check in checks]
            bookkeeping.mark_built(store, step)
        for name in step.asset_names:
            yield dg.MaterializeResult(asset_key=names.key(name), metadata=shown.get(name))
        yield from results

    return build


def _evaluate(check: Check, project: ProjectResource, names: Names) -> dg.AssetCheckResult:
    complaints = check.complaints(project.store)
    blocks = check.blocks(project.accept)
    return dg.AssetCheckResult(
        asset_key=names.key(check.asset),
        check_name=check.name,
        passed=not complaints,
        severity=dg.AssetCheckSeverity.ERROR if blocks else dg.AssetCheckSeverity.WARN,
        description="\n".join(complaints) or None,
    )
