"""The step that puts the large tables into the next warehouse, while the analyses are at work."""

from fleetlife.assets.step import Step
from fleetlife.storage.draft import DRAFTED, write_draft
from fleetlife.storage.store import Session


def _draft(session: Session) -> None:
    if not session.store.is_backfill:  # That adds to the history, and keeps today's tables.
        write_draft(session)


DRAFT = Step(
    "warehouse_draft",
    "publish",
    "The next warehouse's large tables, in a file that nothing else reads.",
    _draft,
    inputs=("project", *(table.name for table in DRAFTED)),
)
