"""A copy of each file that might be overwritten, so that the first loss of rows can be undone.

An export of the last so many days reaches to the end of its log, so only such files are copied.
"""

import json
import shutil
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from datetime import date, timedelta
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from fleetlife.readers.cache import Cache, Entry
from fleetlife.readers.job import Job
from fleetlife.storage.project import Project

RECENT = timedelta(92)
MOST_FILES = 20
MOST_BYTES = 200 * 2**20
# The share of a file's rows that counts as its earliest. An old order may linger, being still open.
EARLY_SHARE = 0.05


@dataclass(frozen=True)
class Version:
    """early_rows: how many of its rows are dated on or before early_day."""

    digest: str
    early_day: str
    early_rows: int


class PreviousVersions:
    """Those of one kind's files, as the last run found them."""

    def __init__(self, root: Path, kind: str, cache: Cache) -> None:
        self._folder, self._cache = Project(root).state / "previous" / kind, cache
        self._versions: dict[str, Version] = {}
        with suppress(OSError, ValueError, TypeError, AttributeError):
            listed = json.loads((self._folder / "index.json").read_bytes())
            self._versions = {name: Version(**version) for name, version in listed.items()}

    def before_change(self, job: Job) -> tuple[Job, Version] | None:
        """A job that reads the file's previous version, if the file has changed since."""
        version = self._versions.get(job.name)
        if version is None or version.digest == self._cache.digest(job.path):
            return None
        copy = self._folder / version.digest
        return (replace(job, path=copy), version) if copy.exists() else None

    def has_fewer_early_rows(self, job: Job, entry: Entry, before: Version) -> bool:
        """A quick test, which spares reading the previous version of a file that only grows."""
        early_day = date.fromisoformat(before.early_day)
        return _count_until(self._days(job, entry), early_day) < before.early_rows

    def update(self, read: list[tuple[Job, Entry]], unread: list[Job]) -> None:
        """Copy today's versions. A file that could not be read keeps the copy that it has."""
        dated = [(entry.last_day, job, entry) for job, entry in read if entry.last_day]
        dated.sort(key=lambda found: found[0], reverse=True)
        versions = {job.name: v for job in unread if (v := self._versions.get(job.name))}
        for last_day, job, entry in dated[:MOST_FILES]:
            if last_day >= dated[0][0] - RECENT and job.path.stat().st_size <= MOST_BYTES:
                versions[job.name] = self._copied(job, entry)
        if versions == self._versions:
            return
        index = self._folder / "index.tmp"
        index.write_text(json.dumps({name: asdict(v) for name, v in versions.items()}), "ascii")
        index.replace(index.with_suffix(".json"))
        wanted = {"index.json", *(version.digest for version in versions.values())}
        for path in self._folder.iterdir():
            if path.name not in wanted:
                path.unlink()

    def _copied(self, job: Job, entry: Entry) -> Version:
        digest, known = self._cache.digest(job.path) or "unread", self._versions.get(job.name)
        if known and known.digest == digest:
            return known
        self._folder.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(job.path, self._folder / digest)
        days = self._days(job, entry)
        early = pc.quantile(days.cast(pa.int32()), EARLY_SHARE, interpolation="lower")[0]
        early_day = early.cast(pa.date32()).as_py()
        return Version(digest, early_day.isoformat(), _count_until(days, early_day))

    def _days(self, job: Job, entry: Entry) -> pa.ChunkedArray:
        with self._cache.rows_file(entry).open("rb") as stream:
            return pq.ParquetFile(stream).read([job.kind.dated_by])[0].cast(pa.date32())


def _count_until(days: pa.ChunkedArray, last_day: date) -> int:
    return int(pc.sum(pc.less_equal(days, last_day)).as_py() or 0)
