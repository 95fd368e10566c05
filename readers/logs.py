"""Read all the files of one kind of log: the plain ones, the rolling ones and the bad ones."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from fleetlife.readers.bad_files import Flag, excuse, refusal
from fleetlife.readers.cache import Cache, Entry
from fleetlife.readers.corrections import Correction
from fleetlife.readers.inbox import jobs_of
from fleetlife.readers.job import Job
from fleetlife.readers.packing import pack_small_entries
from fleetlife.readers.rolling.archive import Archive
from fleetlife.readers.rolling.exports import add_version, is_watched, save_leaving_rows
from fleetlife.readers.rolling.previous import PreviousVersions
from fleetlife.readers.scheduling import read_all
from fleetlife.schemas.errors import InputError
from fleetlife.schemas.settings.project import Settings


@dataclass
class Log:
    """The entries that make up a log, and what is wrong with the files that do not."""

    entries: list[Entry] = field(default_factory=list)
    flags: list[Flag] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    def add_fault(self, job: Job, fault: str) -> None:
        if flag := excuse(job, fault):
            self.flags.append(flag)
        else:
            self.errors.append(fault)


def read_log(
    root: Path, settings: Settings, kind: str, corrections: tuple[Correction, ...], cache: Cache
) -> Log:
    """Leaves in the cache exactly the entries that it returns."""
    log, previous, seen = Log(), PreviousVersions(root, kind, cache), Counter[str]()
    plain: list[Archive] = []
    for job in jobs_of(root, settings, kind, corrections, settings.today()):
        seen[job.name] += 1
        archive = Archive(job, cache, seen[job.name])
        if job.source.rolling:
            _read_rolling(log, archive, previous)
        else:
            plain.append(archive)
    read, unread = _read_plain(log, plain, cache)
    if log.errors:
        raise InputError("\n\n".join(dict.fromkeys(log.errors)))
    log.entries = list({entry.key: entry for entry in log.entries}.values())
    watched = [(archive, entry) for archive, entry in read if is_watched(archive.job)]
    for archive, entry in watched:
        if flag := save_leaving_rows(archive, entry, previous, log.entries):
            log.flags.append(flag)
    previous.update([(archive.job, entry) for archive, entry in watched], unread)
    cache.keep_only(log.entries, pack_small_entries(log.entries, cache))
    return log


def _read_rolling(log: Log, archive: Archive, previous: PreviousVersions) -> None:
    try:
        add_version(archive, previous)
    except InputError as error:
        log.add_fault(archive.job, str(error))
    try:
        log.entries += archive.read()
    except InputError as error:
        log.errors.append(str(error))


def _read_plain(
    log: Log, archives: list[Archive], cache: Cache
) -> tuple[list[tuple[Archive, Entry]], list[Job]]:
    """The files that were read, and those that hold nothing of use tonight."""
    read, unread = [], []
    results = read_all([archive.job for archive in archives], cache)
    for archive, result in zip(archives, results, strict=True):
        job = archive.job
        if isinstance(result, InputError):
            log.add_fault(job, str(result))
            unread.append(job)
        elif not (refused := refusal(result, cache)):
            log.entries.append(result)
            read.append((archive, result))
        elif flag := excuse(job, refused):
            log.flags.append(flag)
            unread.append(job)
        else:  # The check rows_accepted reports it, and stops the run.
            log.entries.append(result)
            unread.append(job)
    return read, unread
