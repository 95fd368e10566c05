"""Every step that builds a table, and what each needs."""

from collections.abc import Iterable
from graphlib import TopologicalSorter

from fleetlife.assets import analyses, changes, clean, configure, draft, queries, read
from fleetlife.assets.step import Step
from fleetlife.schemas.columns import Table
from fleetlife.schemas.tables import all_tables


def all_steps() -> list[Step]:
    steps = [configure.STEP, *read.STEPS, *clean.STEPS, *queries.STEPS, *analyses.STEPS]
    steps += [*changes.STEPS, draft.DRAFT]
    steps += [_gather_step(table, steps) for table in all_tables().values() if table.gathered]
    return steps


def steps_for(names: Iterable[str], steps: list[Step]) -> list[Step]:
    """The steps that build these assets and all that they need, each after its inputs."""
    builder = {name: step for step in steps for name in step.asset_names}
    needs: dict[Step, list[Step]] = {}
    waiting = [builder[name] for name in names]
    while waiting:
        step = waiting.pop()
        if step not in needs:
            needs[step] = [builder[name] for name in (*step.inputs, *step.after)]
            waiting += needs[step]
    return list(TopologicalSorter(needs).static_order())


def dependents(step: Step, steps: Iterable[Step]) -> list[Step]:
    """The steps that read one of this step's assets."""
    return [other for other in steps if set(step.asset_names) & {*other.inputs, *other.after}]


def _gather_step(table: Table, steps: list[Step]) -> Step:
    writers = [step for step in steps if table in step.adds_to]
    return Step(
        table.name,
        table.stage,
        table.description,
        lambda session: session.gather(table, [step.name for step in writers]),
        tables=(table,),
        after=tuple(step.asset_names[0] for step in writers),
    )
