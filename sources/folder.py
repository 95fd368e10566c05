"""One fetch's folder, into which files go whole or not at all."""

import shutil
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from uuid import uuid4

from fleetlife.storage.files import flush_to_disk, swap_in

# Names that begin with a dot are not read as logs.
_DRAFTS = ".drafts"
_REPLACED = ".replaced"


@dataclass(frozen=True)
class FetchFolder:
    """name: as messages show it, relative to the project."""

    root: Path
    name: str

    @property
    def path(self) -> Path:
        return self.root / self.name

    def new_draft(self) -> Path:
        """On the same disk as its target, even where fetched/ is a link to another."""
        (self.path / _DRAFTS).mkdir(parents=True, exist_ok=True)
        return self.path / _DRAFTS / uuid4().hex

    def clear_drafts(self) -> None:
        shutil.rmtree(self.path / _DRAFTS, ignore_errors=True)

    def store(self, draft: Path, name: str) -> None:
        (self.path / name).parent.mkdir(parents=True, exist_ok=True)
        flush_to_disk(draft)
        swap_in(draft, self.path / name)

    def keep_copy(self, name: str) -> str:
        """Copy a stored file aside before something smaller replaces it, and say where."""
        kept, draft = f"{_REPLACED}/{time_stamp()}/{name}", self.new_draft()
        shutil.copyfile(self.path / name, draft)
        self.store(draft, kept)
        return f"{self.name}/{kept}"


def time_stamp() -> str:
    return f"{datetime.now(UTC):%Y-%m-%dT%H%M%S.%f}"
