"""The one rule of keeping: only a run that publishes may replace what is in archive/.

Until then a fetch or a run can only add to it: a copy of each version of a file, and drafts.
"""

import json
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from fleetlife.storage.files import flush_to_disk, replacing, swap_in

ARCHIVE = "archive"
VERSIONS = "versions"
REPLACED = "replaced"
_PENDING, _READY = ".pending", ".ready"


@dataclass(frozen=True)
class Versions:
    """Copies of one file: as it was last published, and as it has been since."""

    root: Path
    name: str

    @property
    def folder(self) -> Path:
        return self.root / ARCHIVE / VERSIONS / self.name

    @property
    def gone_mark(self) -> Path:
        """A fetch leaves this once the source has removed the file."""
        return self.folder / "gone"

    def mark_gone(self) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        self.gone_mark.touch()

    def copies(self) -> list[Path]:
        """The earliest first."""
        return sorted(self.folder.glob("[0-9]*-*"))

    def keep(self, file: Path, digest: str) -> Path:
        copies = self.copies()
        if copies and digest_in(copies[-1]) == digest:
            return copies[-1]
        number = int(copies[-1].name.partition("-")[0]) + 1 if copies else 1
        copy = self.folder / f"{number:06}-{digest}"
        with replacing(copy, self.root / ARCHIVE / VERSIONS) as draft:
            shutil.copyfile(file, draft)
            flush_to_disk(draft)
        return copy


def digest_in(copy: Path) -> str:
    return copy.name.partition("-")[2]


@dataclass(frozen=True)
class Pending:
    """What the reading of one kind of log will change in archive/, if its run publishes."""

    root: Path
    kind: str

    @property
    def folder(self) -> Path:
        return self.root / ARCHIVE / _PENDING / self.kind

    def clear(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    def draft_of(self, path: Path) -> Path:
        return self.folder / "drafts" / path.relative_to(self.root / ARCHIVE)

    def latest(self, path: Path) -> Path:
        """The file's draft if it has one, and else the file."""
        return draft if (draft := self.draft_of(path)).exists() else path

    def new_draft(self, path: Path) -> Path:
        self.draft_of(path).parent.mkdir(parents=True, exist_ok=True)
        return self.draft_of(path)

    def want(self, copies: Iterable[Path]) -> None:
        """Name the versions to keep. All others have served."""
        self.folder.mkdir(parents=True, exist_ok=True)
        names = [copy.relative_to(self.root).as_posix() for copy in copies]
        (self.folder / "wanted.json").write_text(json.dumps(names), "ascii")


def commit_archive(root: Path) -> None:
    """Call this once the warehouse is in. A run that dies sooner leaves archive/ as it was."""
    if (pending := root / ARCHIVE / _PENDING).is_dir():
        for path in _files_in(pending):
            flush_to_disk(path)
        pending.rename(root / ARCHIVE / _READY)
        finish_archive(root)


def finish_archive(root: Path) -> None:
    """Drafts that are ready hold, so this also completes a run that was killed."""
    archive = root / ARCHIVE
    if not (ready := archive / _READY).is_dir():
        return
    for drafts in ready.glob("*/drafts"):
        for draft in _files_in(drafts):
            target = archive / draft.relative_to(drafts)
            target.parent.mkdir(parents=True, exist_ok=True)
            swap_in(draft, target)
    lists = (json.loads(path.read_bytes()) for path in ready.glob("*/wanted.json"))
    wanted = {root / name for names in lists for name in names}
    for path in sorted((archive / VERSIONS).rglob("*"), reverse=True):
        if path.is_dir() and not any(path.iterdir()):
            path.rmdir()
        elif path.is_file() and path not in wanted:
            path.unlink()
    ready.rename(archive / _PENDING)  # Half of the lists would name too few versions.
    shutil.rmtree(archive / _PENDING)


def _files_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file())
