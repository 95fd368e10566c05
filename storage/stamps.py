"""A name for all that some rows are made from: their inputs, and the code."""

import hashlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import duckdb

from fleetlife.storage.era_views import View

_CODE_FOLDERS = ("records", "schemas", "sql", "storage")


def stamp_of(db: duckdb.DuckDBPyConnection, views: dict[str, View], about: Iterable[object]) -> str:
    files = [
        (name, path.name, status.st_size, status.st_mtime_ns)
        for name, view in views.items()
        for path in view.files
        for status in [path.stat()]
    ]
    # A sum of the rows' hashes does not depend on their order.
    sums = " union all ".join(
        f"select '{name}', count(*), sum(hash(hash(seen))) from ({view.rest}) as seen"
        for name, view in views.items()
        if view.rest
    )
    contents = sorted(db.execute(sums).fetchall()) if sums else []
    parts = [_code_version(), *about, files, contents]
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:32]


@cache
def _code_version() -> str:
    digest = hashlib.sha256(duckdb.__version__.encode())
    for folder in _CODE_FOLDERS:
        for path in sorted((Path(__file__).parents[1] / folder).rglob("*")):
            if path.suffix in (".py", ".sql"):
                digest.update(path.read_bytes())
    return digest.hexdigest()
