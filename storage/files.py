"""Replace a file whole, so that a reader or a crash never meets half of one."""

import errno
import mmap
import os
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from fleetlife.schemas.errors import InputError

_RETRY_SECONDS = (0.1, 0.3, 0.6, 1, 2, 4)
_COPY_BYTES = 8 * 2**20


def swap_in(draft: Path, target: Path) -> None:
    """Windows refuses while another program holds the target, so try for a few seconds."""
    for pause in _RETRY_SECONDS:
        try:
            draft.replace(target)
        except PermissionError:
            time.sleep(pause)
        else:
            return
    raise InputError(
        f"{target}: another program holds this file, or it is read-only, so it was not replaced.\n"
        "Close it there (a BI tool, Excel) and run again."
    )


def flush_to_disk(path: Path) -> None:
    """Without this, a power cut after a swap can leave the new name on an empty file."""
    with path.open("r+b") as file:
        os.fsync(file.fileno())


def copy_large(source: Path, target: Path) -> None:
    """Past the system's cache where it allows that. Filling the cache costs more than the copy."""
    try:
        _copy_uncached(source, target)
    except OSError as error:
        if error.errno != errno.EINVAL:
            raise
        shutil.copyfile(source, target)


def _copy_uncached(source: Path, target: Path) -> None:
    """Raises EINVAL unless the file system allows it, and the file is of whole blocks."""

    def opener(path: str, flags: int) -> int:
        return os.open(path, flags | getattr(os, "O_DIRECT", 0), 0o666)

    with (
        open(source, "rb", buffering=0, opener=opener) as old,
        open(target, "wb", buffering=0, opener=opener) as new,
        mmap.mmap(-1, _COPY_BYTES) as aligned,
    ):
        while size := old.readinto(aligned):
            written = 0
            while written < size:
                with memoryview(aligned)[written:size] as rest:
                    written += new.write(rest)


@contextmanager
def replacing(target: Path, scratch: Path) -> Iterator[Path]:
    """A path to write to, which becomes the target once the block ends without an error."""
    scratch.mkdir(parents=True, exist_ok=True)
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = scratch / f"{uuid4().hex}{target.suffix}"
    try:
        yield draft
        free_later(target, scratch)
        swap_in(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def free_later(path: Path, scratch: Path) -> None:
    """Give a file a second name, so that replacing it need not wait for the disk to free it."""
    with suppress(OSError):
        (scratch / f"{uuid4().hex}.replaced").hardlink_to(path)


def free_replaced(scratch: Path) -> None:
    for path in scratch.glob("*.replaced"):
        path.unlink()
