"""The one Dagster resource: the project, and what this run was asked to do."""

from pathlib import Path

import dagster as dg
from pydantic import Field, PrivateAttr

from fleetlife.schemas.settings.loading import parse_as_of
from fleetlife.storage.project import Project
from fleetlife.storage.store import Store


class ProjectResource(dg.ConfigurableResource):  # type: ignore[type-arg]
    """The project folder, through whose Parquet files the assets hand each other their tables."""

    root: str = Field(description="The project folder.")
    as_of: str | None = Field(
        default=None, description="YYYY-MM-DD. Default: the latest day in the logs."
    )
    accept: bool = Field(default=False, description="Publish although history has shrunk.")
    backfill: bool = Field(
        default=False, description="Add to the history, and keep today's answers."
    )

    _store: Store = PrivateAttr()

    def setup_for_execution(self, context: dg.InitResourceContext) -> None:
        self._store = Store(Project(Path(self.root)), self.backfill, parse_as_of(self.as_of))

    @property
    def store(self) -> Store:
        return self._store
