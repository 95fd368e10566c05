"""Which steps must not run beside each other, and what is best done beside a step."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from fleetlife.assets import analyses
from fleetlife.assets.step import Step
from fleetlife.schemas.tables import all_tables
from fleetlife.schemas.tables.configured import PROJECT
from fleetlife.schemas.tables.records import WORK_ORDERS
from fleetlife.storage.files import free_replaced
from fleetlife.storage.stack import copy_ahead
from fleetlife.storage.store import Store

_LARGE_BYTES = 50_000_000


def chores(store: Store) -> dict[str, Callable[[], object]]:
    """For each of these steps, work for the core that it leaves idle."""
    # A run's first step, and one that follows each table of the stack.
    copies = dict.fromkeys(
        (PROJECT.name, "incident_orders", "downtime_months", "vehicle_years"),
        partial(copy_ahead, store),
    )
    return copies | {
        WORK_ORDERS.name: analyses.load_libraries,
        "exports": partial(free_replaced, store.project.scratch),
    }


def lane_of(steps: Sequence[Step], store: Store, name: str) -> str | None:
    """The lane of the step that builds this asset, or None if it can run beside any other."""
    step = next((step for step in steps if name in step.asset_names), None)
    if step is None:
        return None
    # They would only share Python's global lock, and each sets the process's BLAS threads.
    if step in analyses.STEPS:
        return "python"
    # One of these keeps every core busy, and may need all of DuckDB's memory.
    return "large" if _new_bytes(step, store) > _LARGE_BYTES else None


def _new_bytes(step: Step, store: Store) -> int:
    """The size of its inputs that are newer than the warehouse. Work on the rest has been kept."""
    warehouse = store.project.warehouse
    published_at = warehouse.stat().st_mtime if warehouse.exists() else 0
    folders = [store.folder(all_tables()[name]) for name in step.inputs]
    folders += [store.project.root / path for path in step.files]
    size = 0
    for folder in folders:
        for path in folder.rglob("*"):
            with suppress(OSError):  # The step itself says what it cannot read.
                file = path.stat()
                # A copy can keep its original's time of modification.
                size += file.st_size if max(file.st_mtime, file.st_ctime) > published_at else 0
    return size
