"""The one Dagster resource: the project, and what this run was asked to do."""

from datetime import date
from pathlib import Path

import dagster as dg
from pydantic import Field, PrivateAttr

from fleetlife.schemas.errors import SettingsError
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
        self._store = Store(Project(Path(self.root)), self.backfill)

    @property
    def store(self) -> Store:
        return self._store

    @property
    def as_of_date(self) -> date | None:
        try:
            as_of = date.fromisoformat(self.as_of) if self.as_of else None
        except ValueError:
            raise SettingsError(f'as_of is "{self.as_of}". Write it as YYYY-MM-DD.') from None
        if as_of and as_of > date.today():
            raise SettingsError(f"The as-of date {as_of} is in the future. Give today or earlier.")
        return as_of
