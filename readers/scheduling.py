"""Read all the files of one kind, the large ones side by side.

A large file that has no other beside it gets the second thread to itself.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from fleetlife.readers.cache import Cache, Entry
from fleetlife.readers.formats.files import is_zip_or_workbook
from fleetlife.readers.job import Job
from fleetlife.schemas.errors import InputError

# Each holds a few blocks in memory.
THREADS = 2
# Below this, the time goes to Python itself, where threads only get in each other's way.
LARGE_BYTES = 1_000_000


def read_all(jobs: list[Job], cache: Cache) -> list[Entry]:
    """Every file is tried, so that one run names all that cannot be read."""
    large = [index for index, job in enumerate(jobs) if _gains_by_thread(job)]
    entries, errors = {}, []
    threads = ThreadPoolExecutor(THREADS)
    try:
        begun = {index: threads.submit(cache.read, jobs[index]) for index in large if large[1:]}
        for index, job in enumerate(jobs):
            try:
                if index in begun:
                    entry = begun[index].result()
                else:
                    entry = cache.read(replace(job, parses_ahead=True) if index in large else job)
                entries[entry.key] = entry
            except InputError as error:
                errors.append(str(error))
    finally:
        threads.shutdown(cancel_futures=True)
    if errors:
        raise InputError("\n\n".join(dict.fromkeys(errors)))
    cache.keep_only(list(entries.values()))
    return list(entries.values())


def _gains_by_thread(job: Job) -> bool:
    """A workbook is held in memory whole, so those take turns."""
    try:
        return job.path.stat().st_size >= LARGE_BYTES and not is_zip_or_workbook(job.path)
    except OSError:
        return False  # Reading it says what is wrong.
