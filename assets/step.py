"""What a step of the run is, apart from Dagster."""

from collections.abc import Callable
from dataclasses import dataclass

from fleetlife.schemas.columns import Stage, Table
from fleetlife.storage.store import Session, Store


@dataclass(frozen=True, eq=False)
class Step:
    """Builds some tables from others.

    tables: the tables that it writes whole. Each is an asset.
    adds_to: the gathered tables to which it writes a part, under its own name. A step that only
        does this is an asset itself.
    inputs: the names of the tables that it reads. Its session sees no others.
    files: what it reads from the project folder, such as "inbox/usage", for the lineage.
    after: other assets that must be built first.
    """

    name: str
    stage: Stage
    description: str
    build: Callable[[Session], None]
    inputs: tuple[str, ...] = ()
    tables: tuple[Table, ...] = ()
    adds_to: tuple[Table, ...] = ()
    files: tuple[str, ...] = ()
    after: tuple[str, ...] = ()

    @property
    def asset_names(self) -> tuple[str, ...]:
        return tuple(table.name for table in self.tables) or (self.name,)

    def run(self, store: Store) -> None:
        with store.open(self.inputs) as session:
            self.build(session)
