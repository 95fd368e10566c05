"""A task is one piece of work, apart from Dagster: a query, a cleaning function or an analysis."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from fleetlife.schemas.columns import Stage, Table
from fleetlife.storage.store import Session, Store


@dataclass(frozen=True, eq=False)
class Task:
    """Builds some tables from others.

    source: the SQL or Python file to read, or to change.
    inputs: the names of the tables that it reads. Its session sees no others.
    tables: the tables that it writes whole.
    adds_to: the tables to which it writes a part, under its own name.
    files: what it reads from the project folder, such as "corrections.csv".
    consults: those of its inputs that only lend it dates or names. The lineage leaves them out.
    is_planning: whether it reads the replacement plan's settings.
    """

    name: str
    stage: Stage
    description: str
    build: Callable[[Session], None]
    source: Path
    inputs: tuple[str, ...] = ()
    tables: tuple[Table, ...] = ()
    adds_to: tuple[Table, ...] = ()
    files: tuple[str, ...] = ()
    consults: tuple[str, ...] = ()
    is_planning: bool = False

    def run(self, store: Store) -> None:
        with store.open(self.inputs) as session:
            self.build(session)
