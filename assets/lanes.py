"""Which steps must not run beside each other."""

from collections.abc import Sequence

from fleetlife.assets import analyses
from fleetlife.assets.step import Step
from fleetlife.schemas.tables import all_tables
from fleetlife.storage.store import Store

_LARGE_BYTES = 20_000_000


def lane_of(steps: Sequence[Step], store: Store, name: str) -> str | None:
    """The lane of the step that builds this asset, or None if it can run beside any other."""
    step = next((step for step in steps if name in step.asset_names), None)
    if step is None:
        return None
    # They would only share Python's global lock, and each sets the process's BLAS threads.
    if step in analyses.STEPS:
        return "python"
    # One of these keeps every core busy, and may need all of DuckDB's memory.
    return "large" if _bytes_read(step, store) > _LARGE_BYTES else None


def _bytes_read(step: Step, store: Store) -> int:
    folders = [store.folder(all_tables()[name]) for name in step.inputs]
    folders += [store.project.root / path for path in step.files]
    return sum(path.stat().st_size for folder in folders for path in folder.rglob("*"))
