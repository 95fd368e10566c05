"""A Dagster executor that runs ready steps side by side, on threads of one process.

DuckDB and Arrow work without Python's global lock, so their steps overlap with each other and
with Python's. It is made from the parts of Dagster's in-process executor, which are not public.
"""

import os
import sys
from collections.abc import Callable, Collection, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import copy_context
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from typing import Any, TypeAlias

import dagster as dg
from dagster._core.events import EngineEventData
from dagster._core.execution.api import ExecuteRunWithPlanIterable
from dagster._core.execution.context_creation_job import PlanExecutionContextManager
from dagster._core.execution.plan.execute_plan import dagster_event_sequence_for_step
from dagster._core.execution.retries import RetryMode
from dagster._utils.warnings import disable_dagster_warnings

from fleetlife.assets.stopping import stop_steps

LaneOf: TypeAlias = Callable[[str], str | None]
Chores: TypeAlias = Mapping[str, Callable[[], object]]

THREADS = 3
_POLL_SECONDS = 0.1
# A thread that comes back from DuckDB or SQLite waits this long for one that is busy in Python.
_SWITCH_SECONDS = 0.0005


def threads_executor(lane_of: LaneOf, chores: Chores) -> dg.ExecutorDefinition:
    """Runs the ready steps that have the longest way to go.

    lane_of: is asked about each step once it is ready. Steps in one lane take turns.
    chores: work that later steps would otherwise do, each begun beside the step of its key.
    """
    return dg.ExecutorDefinition(
        "threads", executor_creation_fn=lambda _: _Threads(lane_of, chores)
    )


@dataclass(frozen=True)
class _Step:
    key: str
    lane: str | None
    events: list[dg.DagsterEvent] = field(default_factory=list)


class _Threads(dg.Executor):
    def __init__(self, lane_of: LaneOf, chores: Chores) -> None:
        self._lane_of, self._chores = lane_of, chores

    @property
    def retries(self) -> RetryMode:
        return RetryMode.DISABLED

    def execute(self, plan_context: Any, execution_plan: Any) -> Iterator[dg.DagsterEvent]:
        yield dg.DagsterEvent.engine_event(
            plan_context,
            f"Executing steps on {THREADS} threads (pid: {os.getpid()})",
            EngineEventData.in_process(os.getpid(), execution_plan.step_keys_to_execute),
        )
        resources = PlanExecutionContextManager(
            job=plan_context.job,
            retry_mode=self.retries,
            execution_plan=execution_plan,
            run_config=plan_context.run_config,
            dagster_run=plan_context.dagster_run,
            instance=plan_context.instance,
        )
        # Otherwise each step would swap the process's warning filters, under the other threads.
        with disable_dagster_warnings(), _switching_often():
            yield from ExecuteRunWithPlanIterable(execution_plan, self._run_steps, resources)

    def _run_steps(self, job_context: Any, execution_plan: Any) -> Iterator[dg.DagsterEvent]:
        to_go = steps_to_go(execution_plan.get_executable_step_deps())
        ready: list[_Step] = []
        running: dict[Future[None], _Step] = {}
        pool = ThreadPoolExecutor(THREADS + len(self._chores))
        with execution_plan.start(self.retries) as plan, pool:
            try:
                while not plan.is_complete and not plan.check_for_interrupts():
                    ready += [
                        _Step(s.key, self._lane_of(s.key)) for s in plan.get_steps_to_execute()
                    ]
                    ready.sort(key=lambda step: (-to_go[step.key], step.key))
                    while step := _take_next(ready, running.values()):
                        context = job_context.for_step(
                            plan.get_step_by_key(step.key), plan.get_known_state()
                        )
                        # Dagster stores each event as it is made, on the thread that makes it.
                        events = dagster_event_sequence_for_step(context)
                        yield next(events)  # The step's start.
                        running[pool.submit(copy_context().run, step.events.extend, events)] = step
                        if chore := self._chores.get(step.key):
                            pool.submit(chore)
                    for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                        step = running.pop(future)
                        for event in step.events:
                            yield event
                            plan.handle_event(event)
                        future.result()
                        plan.verify_complete(job_context, step.key)
                    yield from plan.plan_events_iterator(job_context)
            finally:
                # However the run ends, no thread may write once the project's lock is released.
                stop_steps(running)
            if not plan.is_complete:
                yield from (event for step in running.values() for event in step.events)
                raise dg.DagsterExecutionInterruptedError


def _take_next(ready: list[_Step], running: Collection[_Step]) -> _Step | None:
    taken = {step.lane for step in running if step.lane}
    for step in ready if len(running) < THREADS else ():
        if step.lane not in taken:
            ready.remove(step)
            return step
    return None


def steps_to_go(needs: Mapping[str, set[str]]) -> dict[str, int]:
    """For each step, the length of the longest chain of steps that waits for it."""
    to_go = dict.fromkeys(needs, 0)
    for key in reversed(list(TopologicalSorter(needs).static_order())):
        for earlier in needs[key]:
            to_go[earlier] = max(to_go[earlier], to_go[key] + 1)
    return to_go


@contextmanager
def _switching_often() -> Iterator[None]:
    before = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_SECONDS)
    try:
        yield
    finally:
        sys.setswitchinterval(before)
