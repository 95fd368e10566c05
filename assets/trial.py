"""Tables under other settings: the tasks of a run, repeated only where the change can matter.

Both an [[alternative]] and a what-if are a trial. No log is read, and nothing is published.
"""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from fleetlife.assets import configure, read
from fleetlife.assets.graph import all_tasks, builder_of, tasks_for
from fleetlife.assets.task import Task
from fleetlife.schemas.columns import Table
from fleetlife.schemas.errors import SettingsError
from fleetlife.schemas.settings.alternative import only_the_plan_reads
from fleetlife.schemas.settings.loading import did_you_mean
from fleetlife.schemas.settings.project import Settings
from fleetlife.schemas.tables import all_tables
from fleetlife.schemas.tables.activity import FLEETS
from fleetlife.sql import cleaning_statements
from fleetlife.storage.store import Store
from fleetlife.storage.trial_store import TrialStore, holds


class Trial:
    """Builds each table when it is first asked for, in `folder`."""

    def __init__(self, base: Store, settings: Settings, folder: Path) -> None:
        self.store = TrialStore(
            base.project,
            requested_as_of=base.requested_as_of,
            base=base,
            own_folder=folder,
            own_settings=settings,
        )
        self._paths = set(_differences(_given(base.settings), _given(settings)))
        self._columns = configure.changed_columns(base.settings, settings)
        self._settled = {configure.TASK, *read.TASKS} if self._paths else set(all_tasks())
        self._repeated: set[Task] = set()
        self._changed: set[str] = set()
        with self.store.open() as session:
            configure.write_settings_tables(session, settings)

    @property
    def tasks_repeated(self) -> list[str]:
        """The names of those that the changed settings have reached so far."""
        return sorted(task.name for task in self._repeated)

    def frame(self, table: Table) -> pd.DataFrame:
        """A summary table, as an analysis would get it."""
        self.build(table)
        with self.store.open([table.name]) as session:
            return session.frame(table)

    def build(self, table: Table) -> None:
        for task in tasks_for([table.name]):
            if task not in self._settled and self._is_affected(task):
                self._run(task)
                self._repeated.add(task)
                self._changed |= {each.name for each in task.tables if self._differs(each)}
            self._settled.add(task)
        self._provide(table)

    def _run(self, task: Task) -> None:
        for name in task.inputs:
            self._provide(all_tables()[name])
        task.run(self.store)

    def _provide(self, table: Table) -> None:
        if not holds(self.store, table):
            self._run(builder_of(table.name))

    def _is_affected(self, task: Task) -> bool:
        if any(table.has_parts for table in task.tables):
            return not self._repeated.isdisjoint(all_tasks()[task])
        return not self._changed.isdisjoint(task.inputs) or self._reads_a_changed_setting(task)

    def _reads_a_changed_setting(self, task: Task) -> bool:
        if task.source.suffix != ".sql" and task.stage != "clean":
            return task.is_planning or not all(map(only_the_plan_reads, self._paths))
        # SQL sees the settings as columns of two tables.
        tables = (table for table in configure.TASK.tables if table.name in task.inputs)
        columns = {name for table in tables for name in table.column_names}
        sql = (
            task.source.read_text("utf-8")
            if task.source.suffix == ".sql"
            else cleaning_statements()
        )
        return any(re.search(rf"\b{name}\b", sql) for name in columns & self._columns)

    def _differs(self, table: Table) -> bool:
        """A repeated task often gives the same table, which spares those after it."""
        base = self.store.base
        if not holds(base, table):
            return True
        checksum = "select count(*), bit_xor(hash(record)), sum(hash(record)) from ({}) as record"
        with self.store.engine.cursor() as db:
            old, new = (
                db.execute(checksum.format(store.select(table))).fetchall()
                for store in (base, self.store)
            )
        return old != new


def refuse_unknown_fleets(changes: Mapping[str, Any], store: Store, place: str) -> None:
    """A misspelt fleet would change nothing, and so look like an answer."""
    with store.open([FLEETS.name]) as session:
        known = session.frame(FLEETS)["fleet"].tolist()
    entries = [entry for value in changes.values() if isinstance(value, list) for entry in value]
    named = [*(changes.get("fleets") or ())]
    named += [entry.get("fleet") for entry in entries if isinstance(entry, dict)]
    for name in named:
        if name is not None and name not in known:
            advice = did_you_mean(name, known)
            raise SettingsError(f'{place} names the fleet "{name}", which is in no input.{advice}')


def _given(settings: Settings) -> dict[str, Any]:
    return settings.model_dump(exclude_unset=True)


def _differences(old: Any, new: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[str, ...]]:
    """The path of each setting that differs, such as ("plan", "years")."""
    if isinstance(old, dict) or isinstance(new, dict):
        old, new = old or {}, new or {}
        for key in old.keys() | new.keys():
            yield from _differences(old.get(key), new.get(key), (*path, key))
    elif old != new:
        yield path
