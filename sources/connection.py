"""A connection to any SQL database, read-only where its driver allows."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from fleetlife.sources.outcome import FetchError

_CONNECT_SECONDS = 30
# For a URL that names no driver: the one that our extras install, unless SQLAlchemy's own is there.
_DRIVERS = {
    "postgresql": "psycopg2",
    "mysql": "pymysql",
    "mariadb": "pymysql",
    "mssql": "pymssql",
    "oracle": "oracledb",
}
_READ_ONLY = {
    "postgresql": "set transaction read only",
    "mysql": "set session transaction read only",
    "mariadb": "set session transaction read only",
    "oracle": "set transaction read only",
}


@contextmanager
def connect(root: Path, address: str, options: dict[str, Any]) -> Iterator[sa.Connection]:
    """Nothing is ever committed on it."""
    try:
        url = _with_driver(sa.make_url(address))
        backend = url.get_backend_name()
        if backend == "sqlite":
            url = _read_only_file(root, url)
        if backend in ("postgresql", "mysql", "mariadb") and url.get_driver_name() != "pg8000":
            options = {"connect_timeout": _CONNECT_SECONDS} | options
        engine = sa.create_engine(url, connect_args=options, poolclass=sa.NullPool)
    except (sa.exc.ArgumentError, ValueError):
        raise FetchError(
            "Its url names no database that SQLAlchemy knows.\n"
            "Write it like postgresql://user:${PASSWORD}@host/database, or install its dialect."
        ) from None
    with engine.connect() as connection:
        if backend in _READ_ONLY:
            connection.exec_driver_sql(_READ_ONLY[backend])
        yield connection


def _with_driver(url: sa.URL) -> sa.URL:
    backend = "postgresql" if url.drivername == "postgres" else url.drivername
    if backend not in _DRIVERS:
        return url
    url = url.set(drivername=backend)
    if find_spec(url.get_driver_name()):
        return url
    return url.set(drivername=f"{backend}+{_DRIVERS[backend]}")


def _read_only_file(root: Path, url: sa.URL) -> sa.URL:
    """SQLite would create a missing file. A relative path starts at the project."""
    path = root / (url.database or "").removeprefix("file:")
    if not path.is_file():
        raise FetchError(f"There is no database at {path}.\nCheck its url.", may_pass=True)
    return url.set(database=path.as_uri()).update_query_dict({"mode": "ro", "uri": "true"})
