"""The version of fleetlife, and of the format in which it stores things."""

import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path

from fleetlife.schemas.errors import InputError

VERSION = version("fleetlife")
# Raise this, and add to storage/migration.py, when something stored moves or changes its meaning.
# A column that is only added needs neither: it reads as NULL from older files.
FORMAT_VERSION = 2


def refuse_newer(stored: int | None, path: Path) -> None:
    if stored is not None and stored > FORMAT_VERSION:
        raise InputError(
            f"{path}: written by a newer fleetlife (format {stored}; this one reads up to "
            f"{FORMAT_VERSION}).\nUpgrade fleetlife. Nothing was changed."
        )


@cache
def code_version(*folders: str) -> str:
    """Changes with any edit to these folders of fleetlife, released or not."""
    digest = hashlib.sha256(VERSION.encode())
    for folder in folders:
        for path in sorted((Path(__file__).parents[1] / folder).rglob("*")):
            if path.suffix in (".py", ".sql"):
                digest.update(path.read_bytes())
    return digest.hexdigest()
