"""A trial on a project's last run, from outside any run."""

import weakref
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd

from fleetlife.assets.trial import Trial, refuse_unknown_fleets
from fleetlife.schemas.columns import Table
from fleetlife.schemas.errors import InputError, SettingsError
from fleetlife.schemas.settings.alternative import READING_KEYS, value_at
from fleetlife.schemas.settings.loading import changed_settings, did_you_mean
from fleetlife.schemas.settings.stored import without_secrets
from fleetlife.schemas.tables import all_tables, published_tables
from fleetlife.schemas.tables.configured import PROJECT
from fleetlife.sql import tables_read
from fleetlife.storage.project import Project
from fleetlife.storage.published_store import PublishedStore
from fleetlife.storage.selects import in_key_order
from fleetlife.storage.store import Store


class WhatIf:
    """The last published run's tables as they would be under other settings.

    The changes are laid over fleetlife.toml as it now stands. Each table is built when it is
    first asked for, in a temporary folder. Nothing in the project changes.
    """

    def __init__(self, project: Project, changes: Mapping[str, Any]) -> None:
        self._project = project
        settings = without_secrets(changed_settings(project.settings(), changes, "what-if"))
        self._run_id = PublishedStore(project).run_id
        if self._run_id is None:
            raise InputError(
                f"{project.root}: there is no finished run to start from.\n"
                f'Wait for the one at work, or use: fleetlife run "{project.root}"'
            )
        folder = TemporaryDirectory(prefix="fleetlife-")
        base = PublishedStore(_ReadOnlyProject(project.root, Path(folder.name)))
        with self._on_the_same_run():
            with closing(base), base.open([PROJECT.name]) as session:
                [(as_of,)] = session.db.sql("select requested_as_of from project").fetchall()
                refuse_unknown_fleets(changes, base, "The what-if")
            base = replace(base, requested_as_of=as_of)
            now, then = settings.model_dump(), base.settings.model_dump()
            for key in READING_KEYS:
                if value_at(now, key) != value_at(then, key):
                    raise SettingsError(
                        f"{project.settings_file}: {key} has changed since the last run, and with "
                        f'it how the logs are read.\nFirst use: fleetlife run "{project.root}"'
                    )
            self.trial = Trial(base, settings, Path(folder.name) / "tables")
        weakref.finalize(self, _clean_up, base, folder)

    def table(self, name: str) -> pd.DataFrame:
        """Any published table but those of the history."""
        table = published_table(name)
        if table.stage == "publish":
            raise SettingsError(f"{name} is about the history of runs, so a what-if has none.")
        return self.query(in_key_order(table))

    def frame(self, table: Table) -> pd.DataFrame:
        """A summary table, published or not, as an analysis would get it."""
        with self._on_the_same_run():
            return self.trial.frame(table)

    def query(self, sql: str, **parameters: object) -> pd.DataFrame:
        names = tables_read(sql)
        with self._on_the_same_run():
            for name in names:
                self.trial.build(all_tables()[name])
            with self.trial.store.open(names) as session:
                return session.db.execute(sql, parameters).df()

    @contextmanager
    def _on_the_same_run(self) -> Iterator[None]:
        """A what-if takes no lock, so that it never stops the nightly run."""
        self._refuse_a_later_run()
        try:
            yield
        finally:
            self._refuse_a_later_run()

    def _refuse_a_later_run(self) -> None:
        if PublishedStore(self._project).run_id != self._run_id:
            raise InputError(
                f"{self._project.root}: another run has published since this what-if began.\n"
                "Ask it again."
            )


def published_table(name: str) -> Table:
    tables = {table.name: table for table in published_tables()}
    if name not in tables:
        raise SettingsError(f'There is no table "{name}".{did_you_mean(name, tables)}')
    return tables[name]


@dataclass(frozen=True)
class _ReadOnlyProject(Project):
    """Its half-written files go elsewhere, since each run empties the project's own folder."""

    elsewhere: Path

    @property
    def scratch(self) -> Path:
        return self.elsewhere


def _clean_up(store: Store, folder: TemporaryDirectory[str]) -> None:
    store.close()
    folder.cleanup()
