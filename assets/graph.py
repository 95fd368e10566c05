"""Every task, what each needs, and the step in which it runs."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path
from typing import get_args

from fleetlife.assets import analyses, changes, clean, configure, measure_settings, queries, read
from fleetlife.assets.task import Task
from fleetlife.schemas.columns import Stage, Table
from fleetlife.schemas.tables import all_tables
from fleetlife.storage.history import RECORDED

STAGES: tuple[Stage, ...] = get_args(Stage)


@dataclass(frozen=True, eq=False)
class Step:
    """The tasks of one stage, which Dagster runs as one step.

    scratch: the names of the tables that no other step needs. They stay in its memory.
    """

    stage: Stage
    tasks: tuple[Task, ...]
    scratch: frozenset[str]

    @property
    def name(self) -> str:
        """The last stage only compares with earlier runs. The step `warehouse` publishes."""
        return "compare" if self.stage == "publish" else self.stage

    @property
    def assets(self) -> list[Table]:
        return [table for task in self.tasks for table in task.tables if is_asset(table)]


def is_asset(table: Table) -> bool:
    return table.published or table in read.INPUT_FOLDERS


@cache
def all_tasks() -> dict[Task, list[Task]]:
    """Each task, with those that must run before it."""
    tasks = [configure.TASK, *read.TASKS, *clean.TASKS, *queries.TASKS, *analyses.TASKS]
    tasks += [measure_settings.TASK, changes.TASK]
    writers = {
        table: [task for task in tasks if table in task.adds_to]
        for table in all_tables().values()
        if table.has_parts
    }
    unions = {_union_task(table, parts): parts for table, parts in writers.items()}
    builder = {table.name: task for task in [*tasks, *unions] for table in task.tables}
    return {task: [builder[name] for name in task.inputs] for task in tasks} | unions


@cache
def builder_of(name: str) -> Task:
    """The task that writes this table. One that only adds to tables goes by its own name."""
    return {each.name: task for task in all_tasks() for each in task.tables or [task]}[name]


def tasks_for(names: Iterable[str]) -> list[Task]:
    """The tasks that build these tables and all that they need, each after its inputs."""
    needs: dict[Task, list[Task]] = {}
    waiting = [builder_of(name) for name in names]
    while waiting:
        task = waiting.pop()
        if task not in needs:
            needs[task] = all_tasks()[task]
            waiting += needs[task]
    return list(TopologicalSorter(needs).static_order())


@cache
def all_steps() -> list[Step]:
    stage_of = _stages()
    handed_on = set(RECORDED) | {
        name
        for task, stage in stage_of.items()
        for name in task.inputs
        if stage_of[builder_of(name)] != stage
    }
    steps = []
    for number, stage in enumerate(STAGES):
        tasks = tuple(task for task in stage_of if stage_of[task] == number)
        unpublished = {table.name for task in tasks for table in task.tables if not is_asset(table)}
        steps.append(Step(stage, tasks, frozenset(unpublished - handed_on)))
    return steps


def _stages() -> dict[Task, int]:
    """A task runs in its own stage, or later if it must wait for an input.

    One that builds no asset runs with the first task that needs it.
    """
    needs, stage_of = all_tasks(), {}
    for task in TopologicalSorter(needs).static_order():
        stage_of[task] = STAGES.index(task.stage)
        stage_of[task] = max(stage_of[each] for each in (task, *needs[task]))
    for task in reversed(stage_of):
        if not any(map(is_asset, task.tables)):
            needed_in = (stage_of[other] for other in needs if task in needs[other])
            stage_of[task] = min(needed_in, default=stage_of[task])
    return stage_of


def _union_task(table: Table, writers: list[Task]) -> Task:
    names = [task.name for task in writers]
    return Task(
        table.name,
        table.stage,
        f"Puts together the rows from: {', '.join(names)}.",
        lambda session: session.write_union(table, names),
        Path(__file__),
        tables=(table,),
    )
