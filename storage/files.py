"""Replace a file whole, so that a reader or a crash never meets half of one."""

import os
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

from fleetlife.schemas.errors import InputError

_RETRY_SECONDS = (0.1, 0.3, 0.6, 1, 2, 4)


def swap_in(draft: Path, target: Path) -> None:
    swap_all_in({target: draft})


def swap_all_in(drafts: Mapping[Path, Path]) -> None:
    """Give each target its draft. One that cannot be replaced keeps no other from it.

    Windows refuses while another program holds a target, so try for a few seconds.
    """
    held = list(drafts)
    for pause in _RETRY_SECONDS:
        held = [target for target in held if not _has_replaced(drafts[target], target)]
        if not held:
            return
        time.sleep(pause)
    lines = [
        f"{target}: another program holds this file, or it is read-only, so it was not replaced."
        for target in held
    ]
    raise InputError("\n".join([*lines, "Close it there (a BI tool, Excel) and run again."]))


def _has_replaced(draft: Path, target: Path) -> bool:
    try:
        draft.replace(target)
    except PermissionError:
        return False
    return True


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
