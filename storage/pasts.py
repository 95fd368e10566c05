"""The file that holds a table's past, named by the day after it and by all that it came from."""

from datetime import date
from pathlib import Path


def past_path(folder: Path, line: date, stamp: str, suffix: str) -> Path:
    return folder / "past" / f"{stamp}_{line.isoformat().replace('-', '')}{suffix}"


def line_of(past: Path) -> date:
    return date.fromisoformat(past.stem[-8:])


def pasts_in(folder: Path) -> list[Path]:
    return [path for path in folder.glob("past/*") if path.suffix in (".parquet", ".duckdb")]
