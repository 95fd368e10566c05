"""The SQL files of this folder. Each makes temporary tables, or selects a table's rows."""

from functools import cache
from importlib.resources import files

from fleetlife.schemas.tables import all_tables
from fleetlife.storage.store import Session


def statement(name: str, **parts: object) -> str:
    """A file's text, with each {part} filled in."""
    return _text(name).format(**parts)


def has_rows(session: Session, table: str) -> bool:
    if table in all_tables() and not session.store.files(all_tables()[table]):
        return False
    return bool(session.db.execute(f"select 1 from {table} limit 1").fetchall())


@cache
def _text(name: str) -> str:
    return (files(__package__) / f"{name}.sql").read_text(encoding="utf-8")
