"""The tables of the last run that published, which a failed or running night leaves alone."""

import os
import shutil
from dataclasses import dataclass
from pathlib import Path

from fleetlife.storage.store import Store

_RUN_ID = "run_id"


@dataclass(frozen=True)
class PublishedStore(Store):
    @property
    def root(self) -> Path:
        return self.project.state / "published"

    @property
    def run_id(self) -> str | None:
        try:
            return (self.root / _RUN_ID).read_text("ascii")
        except OSError:
            return None


def keep_as_published(store: Store, run_id: str) -> None:
    """A store only ever replaces its files whole, so links to them stay as they are."""
    root = PublishedStore(store.project).root
    (root / _RUN_ID).unlink(missing_ok=True)
    shutil.rmtree(root, ignore_errors=True)
    shutil.copytree(store.root, root, copy_function=_link, dirs_exist_ok=True)
    (root / _RUN_ID).write_text(run_id, "ascii")


def _link(source: str, target: str) -> None:
    try:
        os.link(source, target)
    except OSError:  # Some shares have no links.
        shutil.copyfile(source, target)
