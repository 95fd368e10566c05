"""Read all the files of one kind of log, and decide what becomes of the bad ones."""

from dataclasses import dataclass, field
from pathlib import Path

from fleetlife.readers.bad_files import Flag, excuse, refusal
from fleetlife.readers.cache import Cache, Entry
from fleetlife.readers.corrections import Correction
from fleetlife.readers.inbox import jobs_of
from fleetlife.readers.scheduling import read_all
from fleetlife.schemas.errors import InputError
from fleetlife.schemas.settings.project import Settings


@dataclass
class Log:
    """The entries that make up a log, and what is wrong with the files that do not."""

    entries: list[Entry] = field(default_factory=list)
    flags: list[Flag] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


def read_log(
    root: Path, settings: Settings, kind: str, corrections: tuple[Correction, ...], cache: Cache
) -> Log:
    """Leaves in the cache exactly the entries that it returns."""
    log, jobs = Log(), jobs_of(root, settings, kind, corrections, settings.today())
    for job, result in zip(jobs, read_all(jobs, cache), strict=True):
        fault = str(result) if isinstance(result, InputError) else refusal(result, cache)
        if fault and (flag := excuse(job, fault)):
            log.flags.append(flag)
        elif isinstance(result, InputError):
            log.errors.append(str(result))
        else:  # If too many of its rows were rejected, the check rows_accepted stops the run.
            log.entries.append(result)
    if log.errors:
        raise InputError("\n\n".join(dict.fromkeys(log.errors)))
    log.entries = list({entry.key: entry for entry in log.entries}.values())
    cache.keep_only(log.entries)
    return log
