"""Add each new version of a rolling export to its archive, and notice one that nobody declared."""

from contextlib import closing, suppress
from datetime import date, timedelta

from fleetlife.readers.bad_files import Flag, refusal
from fleetlife.readers.cache import Entry
from fleetlife.readers.inbox import ARCHIVE
from fleetlife.readers.job import Job
from fleetlife.readers.rolling.archive import Archive
from fleetlife.readers.rolling.comparing import days_of_lost_rows
from fleetlife.readers.rolling.contents import Contents, read_contents
from fleetlife.readers.rolling.previous import PreviousVersions
from fleetlife.schemas.errors import InputError
from fleetlife.schemas.inputs import VEHICLES
from fleetlife.storage.database import connect

# One row that lay further than this before all the others had a mistyped date, and was corrected.
_STRAY = timedelta(31)


def add_version(archive: Archive, previous: PreviousVersions) -> None:
    """Bring the archive up to date with its export."""
    job, cache = archive.job, archive.cache
    if not archive.files and (before := previous.before_change(job)):
        with suppress(InputError):  # Its [[source]] no longer fits it.
            archive.add(read_contents(before[0]), before[1].digest)
    if job.path.exists() and not archive.has(cache.digest(job.path)):
        entry = cache.read(job)  # Waits until the file is whole.
        digest = cache.digest(job.path)
        if refused := refusal(entry, cache):
            raise InputError(refused)
        archive.add(read_contents(job), digest)


def is_watched(job: Job) -> bool:
    """A roster is rightly replaced, and a fetch with a key or a cursor keeps its own rows."""
    merged = [f"{fetch.folder}/" for fetch in job.settings.fetch if fetch.key or fetch.cursor]
    is_decided = "rolling" in job.source.model_fields_set
    return not (is_decided or job.kind is VEHICLES or job.name.startswith(tuple(merged)))


def save_leaving_rows(
    archive: Archive, entry: Entry, previous: PreviousVersions, entries: list[Entry]
) -> Flag | None:
    """Where a file that is not rolling loses its earliest rows, keep them until someone decides."""
    job = archive.job
    if not archive.files and not _has_lost_earliest(archive, entry, previous, entries):
        return None
    try:
        add_version(archive, previous)
        lost = [day for kept in archive.contents() for day in _lost_days(kept, archive, entries)]
    except InputError as error:
        found = f"It has lost its earliest rows, and not all could be kept: {error}\n"
    else:
        if not lost:  # Someone has put them back.
            return None
        found = (
            "It was overwritten and has lost its earliest rows, as an export of the last so many "
            f"days does: {len(lost):,} so far, from {min(lost)} to {max(lost)}. These answers lack "
            f"them, but nothing is lost yet: they are kept in {ARCHIVE}/{job.name}. "
        )
    setting = (
        "add rolling = true to its [[source]], or rolling = false if the loss is intended."
        if job.source in job.settings.source
        else "add this to fleetlife.toml, with false if the loss is intended:\n"
        f'[[source]]\nkind = "{job.kind.name}"\npath = "{job.name}"\nrolling = true'
    )
    return Flag(job.name, "earliest_rows_lost", f"{found}To count them, {setting}")


def _has_lost_earliest(
    archive: Archive, entry: Entry, previous: PreviousVersions, entries: list[Entry]
) -> bool:
    if not (found := previous.before_change(archive.job)):
        return False
    earlier, version = found
    if not previous.has_fewer_early_rows(archive.job, entry, version):
        return False
    try:
        lost = _lost_days(read_contents(earlier), archive, entries)
    except InputError:  # Its [[source]] no longer fits it.
        return False
    is_stray = len(lost) == 1 and lost[0] < (entry.first_day or lost[0]) - _STRAY
    return bool(lost) and lost[0] <= date.fromisoformat(version.early_day) and not is_stray


def _lost_days(old: Contents, archive: Archive, entries: list[Entry]) -> list[date]:
    """A row that has only moved to another file is not lost."""
    files = [archive.cache.rows_file(entry) for entry in entries]
    with closing(connect(archive.cache.scratch)) as db:
        return days_of_lost_rows(db, archive.job.kind, old, files)
