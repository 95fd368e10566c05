"""Which steps are up to date, so that tables of different runs are never published together."""

from collections.abc import Iterable
from pathlib import Path

from fleetlife.assets.step import Step
from fleetlife.storage.store import Store


def mark_outdated(store: Store, steps: Iterable[Step]) -> None:
    for step in steps:
        _mark(store, step).unlink(missing_ok=True)


def mark_built(store: Store, step: Step) -> None:
    _mark(store, step).parent.mkdir(parents=True, exist_ok=True)
    _mark(store, step).touch()


def outdated(store: Store, steps: Iterable[Step]) -> list[str]:
    return [step.asset_names[0] for step in steps if not _mark(store, step).exists()]


def _mark(store: Store, step: Step) -> Path:
    return store.root / "built" / step.asset_names[0]
