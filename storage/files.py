"""Replace a file whole, so that a reader or a crash never meets half of one."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

from fleetlife.schemas.errors import InputError

_RETRY_SECONDS = (0.1, 0.3, 0.6, 1, 2, 4)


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


@contextmanager
def replacing(target: Path, scratch: Path) -> Iterator[Path]:
    """A path to write to, which becomes the target once the block ends without an error."""
    scratch.mkdir(parents=True, exist_ok=True)
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = scratch / f"{uuid4().hex}{target.suffix}"
    try:
        yield draft
        swap_in(draft, target)
    finally:
        draft.unlink(missing_ok=True)
