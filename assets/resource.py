"""The one Dagster resource: the project, and what this run was asked to do."""

from pathlib import Path

import dagster as dg
from pydantic import Field

from fleetlife.schemas.settings.loading import parse_as_of
from fleetlife.storage.project import Project
from fleetlife.storage.store import Store


class ProjectResource(dg.ConfigurableResource):  # type: ignore[type-arg]
    """The project folder, through whose Parquet files the steps hand each other their tables."""

    root: str = Field(description="The project folder.")
    as_of: str | None = Field(
        default=None, description="YYYY-MM-DD. Default: the latest day in the logs."
    )
    accept: bool = Field(default=False, description="Publish although history has shrunk.")

    @property
    def folder(self) -> Project:
        return Project(Path(self.root))

    def store(self, is_backfill: bool = False) -> Store:
        return Store(self.folder, is_backfill, parse_as_of(self.as_of))
