"""A name for all that some rows are made from: their inputs, and the code."""

import hashlib
from collections.abc import Iterable

import duckdb

from fleetlife.storage.era_views import View
from fleetlife.storage.versions import code_version

_CODE_FOLDERS = ("records", "schemas", "sql", "storage")


def name_for(db: duckdb.DuckDBPyConnection, views: dict[str, View], about: Iterable[object]) -> str:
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
    parts = [code_version(*_CODE_FOLDERS), duckdb.__version__, *about, files, contents]
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:32]
