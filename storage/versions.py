"""The version of fleetlife, and of the format in which it stores things."""

from importlib.metadata import version
from pathlib import Path

from fleetlife.schemas.errors import InputError

VERSION = version("fleetlife")
# Raise this, and migrate in storage/history.py, when a stored column changes its meaning or goes.
# A column that is only added needs neither: it reads as NULL from older files.
FORMAT_VERSION = 1


def refuse_newer(stored: int | None, path: Path) -> None:
    if stored is not None and stored > FORMAT_VERSION:
        raise InputError(
            f"{path}: written by a newer fleetlife (format {stored}; this one reads up to "
            f"{FORMAT_VERSION}).\nUpgrade fleetlife. Nothing was changed."
        )
