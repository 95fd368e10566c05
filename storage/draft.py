"""The next warehouse, as far as it can be built while the analyses are at work."""

from pathlib import Path

from fleetlife.schemas.tables import published_tables
from fleetlife.schemas.tables.activity import VEHICLE_YEARS
from fleetlife.storage.database import editing
from fleetlife.storage.files import replacing
from fleetlife.storage.native_tables import comment_on, create_tables, fill
from fleetlife.storage.selects import select_files
from fleetlife.storage.stack import copy_stack
from fleetlife.storage.store import Session, Store

# The large ones. No analysis comes before any of them.
DRAFTED = tuple(table for table in published_tables() if not table.key or table is VEHICLE_YEARS)


def draft_path(store: Store) -> Path:
    return store.root / "warehouse.draft"


def write_draft(session: Session) -> None:
    """Every table with its comments, and the rows of the large ones."""
    store, tables = session.store, published_tables()
    with replacing(draft_path(store), store.project.scratch) as path:
        copy_stack(store, path)
        with editing(session.db, path) as draft:
            create_tables(session, draft, [table for table in tables if not store.past(table)])
            comment_on(session, draft, tables)
            fill(session, draft, {t: select_files(t, store.files(t)) for t in DRAFTED})
