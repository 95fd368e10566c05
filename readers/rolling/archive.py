"""The archive of one rolling export: its whole log as CSV, which a run reads in the export's place.

It holds cells and not typed rows, so a later change to the [[source]] applies to all of it. It is
one file, so that cleaning sees one export; only a new header starts another.
"""

import shutil
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from fleetlife.readers.cache import Cache, Entry
from fleetlife.readers.inbox import ARCHIVE, name_of
from fleetlife.readers.job import Job
from fleetlife.readers.rolling.comparing import have_same_rows, kept_lines
from fleetlife.readers.rolling.contents import Contents, read_contents, write_lines
from fleetlife.schemas.errors import InputError
from fleetlife.storage.database import connect
from fleetlife.storage.files import flush_to_disk, swap_in


@dataclass(frozen=True)
class Archive:
    """job: reads the export. number: which of the sources of its kind that read the export."""

    job: Job
    cache: Cache
    number: int = 1

    @property
    def folder(self) -> Path:
        return self.job.root / ARCHIVE / self.job.name

    @property
    def _stem(self) -> str:
        return self.job.kind.name + (f".{self.number}" if self.number > 1 else "")

    @property
    def files(self) -> list[Path]:
        return sorted(self.folder.glob(f"{self._stem}-[0-9][0-9][0-9].csv"))

    def read(self) -> list[Entry]:
        self._move_in()
        return [self.cache.read(self._job_for(path), is_whole=True) for path in self.files]

    def contents(self) -> list[Contents]:
        return [read_contents(self._job_for(path)) for path in self.files]

    def has(self, digest: str | None) -> bool:
        """Whether the version with this digest was the last to be added."""
        self._move_in()
        note = self._own("version")
        return bool(self.files) and note.exists() and note.read_text("ascii") == digest

    def add(self, version: Contents, digest: str | None) -> None:
        """All of it or none of it, and only if the result can be read."""
        self._move_in()
        paths = {_heading_of(path): path for path in self.files}
        headings = version.lines["heading"].cast(pa.string()).unique().to_pylist()
        if not headings:
            return
        for heading in headings:
            last = max((int(path.stem[-3:]) for path in paths.values()), default=0)
            paths.setdefault(heading, self.folder / f"{self._stem}-{last + 1:03}.csv")
        new = {
            h: version.lines["line"].filter(pc.equal(version.lines["heading"], h)) for h in paths
        }
        shutil.rmtree(self._own("draft"), ignore_errors=True)
        self._own("draft").mkdir(parents=True)
        with closing(connect(self.cache.scratch)) as db:
            as_csv = [read_contents(self._draft(paths[h], h, [new[h]])) for h in headings]
            if not have_same_rows(db, self.job.kind, version, as_csv):
                raise InputError(
                    f"{self.job.name}: its rows would read differently from {ARCHIVE}/, so it "
                    "cannot be rolling.\nExport it as plain CSV, or give each export a new name."
                )
            kept = kept_lines(db, self.job.kind, self.contents(), version)
        for heading, path in paths.items():
            is_own = pc.equal(kept["source_file"], name_of(self.job.root, path))
            self._check(self._draft(path, heading, [kept["line"].filter(is_own), new[heading]]))
        (self._own("draft") / self._own("version").name).write_text(digest or "", "ascii")
        for draft in self._own("draft").iterdir():
            flush_to_disk(draft)
        self._own("draft").rename(self._own("ready"))
        self._move_in()

    def _move_in(self) -> None:
        """Once the drafts are ready they hold, so this also completes a run that was killed."""
        if (ready := self._own("ready")).is_dir():
            for draft in sorted(ready.iterdir()):
                swap_in(draft, self.folder / draft.name)
            ready.rmdir()

    def _own(self, name: str) -> Path:
        return self.folder / f".{self._stem}.{name}"

    def _draft(self, path: Path, heading: str, parts: Iterable[pa.ChunkedArray]) -> Job:
        """A file that will become `path`, and is read under that name."""
        draft = self._own("draft") / path.name
        write_lines(draft, heading, parts)
        return replace(self._job_for(path), path=draft)

    def _check(self, draft: Job) -> None:
        """This reading goes into the cache, where the run then finds it."""
        try:
            self.cache.read(draft, is_whole=True)
        except InputError as error:
            raise InputError(
                f"{self.job.name}: its rows cannot be read together with the earlier ones.\n{error}"
            ) from None

    def _job_for(self, path: Path) -> Job:
        source = self.job.source.model_copy(update={"encoding": None, "sheets": []})
        return replace(self.job, path=path, name=name_of(self.job.root, path), source=source)


def _heading_of(path: Path) -> str:
    """The first line, or more where a quoted header holds a line break."""
    heading = ""
    with path.open(encoding="utf-8-sig", errors="replace", newline="\n") as file:
        for line in file:
            heading += line
            if heading.count('"') % 2 == 0:
                break
    return heading.removesuffix("\n").removesuffix("\r")
