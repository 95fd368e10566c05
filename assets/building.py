"""Run tasks, a few at a time, and run each step once in a run."""

import shutil
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import closing
from dataclasses import replace
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

from filelock import FileLock

from fleetlife.assets.checks import Verdict, checks_of
from fleetlife.assets.graph import Step, all_steps, all_tasks, tasks_for
from fleetlife.assets.task import Task
from fleetlife.schemas.errors import FleetlifeError
from fleetlife.storage.store import Store

THREADS = 2


def build_tables(store: Store, names: Iterable[str]) -> None:
    """Build these tables and all that they need, with no Dagster and no checks."""
    run_tasks(tasks_for(names), store)


def run_tasks(tasks: Sequence[Task], store: Store) -> None:
    """Each starts once its inputs are built. After a failure, those that can still run do."""
    order = TopologicalSorter({task: set(all_tasks()[task]) & set(tasks) for task in tasks})
    order.prepare()
    ready: list[Task] = []
    running: dict[Future[None], Task] = {}
    errors: dict[Task, BaseException] = {}
    pool = ThreadPoolExecutor(THREADS)
    try:
        while (ready := _plan_first([*ready, *order.get_ready()])) or running:
            while ready and len(running) < THREADS:
                task = ready.pop(0)
                running[pool.submit(task.run, store)] = task
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                task = running.pop(future)
                if error := future.exception():
                    errors[task] = error
                else:
                    order.done(task)
    finally:
        # After Ctrl+C, no thread may still be writing when the project's lock is released.
        pool.shutdown(wait=False, cancel_futures=True)
        while wait([future for future in running if future.running()], timeout=0.1).not_done:
            store.cancel_queries()
    if errors:
        raise as_one_error([errors[task] for task in tasks if task in errors])


def _plan_first(ready: list[Task]) -> list[Task]:
    """The plan's solver is slow, but frees Python's lock, so other analyses can run beside it."""
    return sorted(ready, key=lambda task: task not in _leading_to_the_plan())


@cache
def _leading_to_the_plan() -> set[Task]:
    planning = (task for task in all_tasks() if task.is_planning)
    return set(tasks_for(table.name for task in planning for table in task.tables))


def as_one_error(errors: list[BaseException]) -> BaseException:
    """One message for all that the user can mend. Any other error comes first."""
    expected = [error for error in errors if isinstance(error, FleetlifeError)]
    if len(expected) < len(errors):
        return next(error for error in errors if error not in expected)
    worst = max(expected, key=lambda error: error.exit_status)
    return type(worst)("\n\n".join(dict.fromkeys(map(str, expected))))


def build_steps(
    steps: Sequence[Step], store: Store, run_id: str, accept: bool
) -> Iterator[tuple[Step, list[Verdict]]]:
    """Build those that this run has not built yet, and give each with what its checks found.

    A run never uses an earlier run's tables, so a partial one cannot mix old answers with new.
    """
    marks = _marks(store)
    marks.mkdir(parents=True, exist_ok=True)
    for step in steps:
        mark = marks / step.name
        # Under another executor, two steps of one run may both find this one missing.
        with FileLock(mark.with_suffix(".lock")):
            if mark.exists() and mark.read_text(encoding="ascii") == run_id:
                continue
            mark.unlink(missing_ok=True)
            if step is all_steps()[0]:
                _clear_leftovers(store)
            with closing(replace(store, in_memory=step.scratch)) as own:
                run_tasks(step.tasks, own)
                verdicts = [check.evaluate(own, accept) for check in checks_of(step)]
            refusals = [verdict.message for verdict in verdicts if verdict.blocks]
            if not refusals:
                mark.write_text(run_id, encoding="ascii")
        yield step, verdicts
        if refusals:
            raise FleetlifeError("\n".join(refusals))


def _marks(store: Store) -> Path:
    """The folder in which each step notes the run that built it."""
    return store.root / "steps"


def _clear_leftovers(store: Store) -> None:
    """Delete what a killed backfill left, and what only an older fleetlife kept."""
    if not store.is_backfill:
        shutil.rmtree(replace(store, is_backfill=True).root, ignore_errors=True)
    kept = {_marks(store).name, "parts", store.settings_copy.name}
    for step in all_steps():
        kept |= {table.name for task in step.tasks for table in task.tables} - step.scratch
    unused = [path for path in store.root.iterdir() if path.name not in kept]
    for path in [*store.root.glob("*/past"), *unused]:
        _delete(path)


def _delete(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink()
