"""Whether a step has anything to clean."""

from fleetlife.schemas.tables import all_tables
from fleetlife.sql import statement
from fleetlife.storage.store import Session

__all__ = ["has_rows", "statement"]


def has_rows(session: Session, table: str) -> bool:
    if table in all_tables() and not session.store.files(all_tables()[table]):
        return False
    return bool(session.db.execute(f"select 1 from {table} limit 1").fetchall())
