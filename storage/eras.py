"""Build a large table in two eras, so that a night repeats only the recent one.

The past is built in a session that sees nothing but the past of its inputs, and its file is named
by all that it saw. So a stored past is used again only where building it would give the same rows.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path
from threading import Lock
from uuid import uuid4

from fleetlife.schemas.columns import Table
from fleetlife.schemas.tables import all_tables
from fleetlife.schemas.tables.records import AS_OF
from fleetlife.storage.era_views import Past, Recent, View
from fleetlife.storage.files import flush_to_disk
from fleetlife.storage.pasts import line_of, past_path, pasts_in
from fleetlife.storage.selects import select_parquet
from fleetlife.storage.stack import stacked_before, write_stacked
from fleetlife.storage.stamps import name_for
from fleetlife.storage.store import ROWS, Session, Store

# One may need all of DuckDB's memory. `assets.lanes` cannot foresee it where no large input is new.
_building_a_past = Lock()
# The large logs. Their past may end later than the others', which arrive late or span months.
EVENT_LOGS = ("raw_incidents", "raw_work_orders")


@dataclass(frozen=True)
class Recipe:
    """How to get some rows, in either era.

    rows: gives their query, and may first make views. It must look at nothing but its session.
    inputs: the declared tables that it reads.
    extras: the step's own tables that it reads, each with a `logged_at` that dates its rows.
    reach: a query for how far each era must see into the other, given {recent_from}: `first_day`,
        `last_day` or both, and `only_of` if that holds for one input alone. It may also give the
        `as_of` that the past sees. That is otherwise the line or `last_day`, up to the real one.
    """

    rows: Callable[[Session], str]
    inputs: tuple[str, ...]
    extras: tuple[str, ...] = ()
    reach: str | None = None


@dataclass(frozen=True)
class Eras:
    recent_from: date
    events_from: date


# For rows that are kept whole, or built again whole.
ALL_PAST = Eras(date.max, date.max)


@dataclass(frozen=True)
class _Reach:
    first_day: date | None = None
    last_day: date | None = None
    only_of: str | None = None
    as_of: date | None = None


def find_eras(session: Session) -> Eras | None:
    """None where the logs are too small to gain by two eras."""
    found = session.db.execute("select recent_from, events_from from eras").fetchall()
    return Eras(*found[0]) if found else None


def write_in_eras(session: Session, table: Table, recipe: Recipe) -> None:
    """Replace a table, and keep its past if nothing that it came from has changed."""
    if table.dated_by and (eras := find_eras(session)):
        _build(session, eras, recipe, session.store.folder(table), table)
    else:
        session.write(table, recipe.rows(session))


def select_in_eras(session: Session, eras: Eras | None, name: str, recipe: Recipe) -> str:
    """A query for a step's own rows: those from the past, and those from the recent era."""
    return " union all ".join(select_each_era(session, eras, name, recipe))


def select_each_era(session: Session, eras: Eras | None, name: str, recipe: Recipe) -> list[str]:
    """The same rows, as one query for each era that there is."""
    folder = session.store.root / "interim" / name
    if eras:
        return [select_parquet([path]) for path in _build(session, eras, recipe, folder)]
    for path in folder.glob("**/*.parquet"):
        path.unlink()
    return [recipe.rows(session)]


def _build(
    session: Session, eras: Eras, recipe: Recipe, folder: Path, table: Table | None = None
) -> list[Path]:
    """The files of the past and of the recent era."""
    store, line = session.store, _line(session.store, eras, recipe)
    reach = _reach(session, line, recipe)
    past_views, recent_views = _views(session, line, recipe, reach)

    def rows(era: Session, comparison: str) -> str:
        if table is None:
            return recipe.rows(era)
        own = f"{table.dated_by} {comparison} date '{line}'"
        return era.shaped(table, f"from ({recipe.rows(era)}\n) where {own}")

    stacked = table if table and table.published else None
    base = stacked and stacked_before(store, stacked)
    stamp = name_for(session.db, past_views, [folder.name, reach.last_day, base and base.name])
    past = past_path(folder, line, stamp, ".duckdb" if stacked else ".parquet")
    if not past.exists():
        for outdated in pasts_in(folder):
            store.forget(outdated)
        draft = store.project.scratch / uuid4().hex
        with _building_a_past, _seeing(session, past_views) as era:
            if stacked:
                write_stacked(era, stacked, rows(era, "<"), draft)
            else:
                era.copy(rows(era, "<"), draft)
        flush_to_disk(draft)
        past.parent.mkdir(parents=True, exist_ok=True)
        draft.replace(past)
    with _seeing(session, recent_views) as era:
        era.copy(rows(era, ">="), folder / ROWS)
    return [past, folder / ROWS]


def _line(store: Store, eras: Eras, recipe: Recipe) -> date:
    """The earliest line among its inputs', so that it reads none of their recent rows."""
    if "run_window" in recipe.inputs:  # The past is shown no window, so it must end before it.
        return eras.recent_from
    lines = []
    for table in map(all_tables().__getitem__, recipe.inputs):
        if table.name in EVENT_LOGS:
            lines.append(eras.events_from)
        elif table.dated_by and table.stage == "read":
            lines.append(eras.recent_from)
        elif past := store.past(table):
            lines.append(line_of(past))
    return min(lines, default=eras.events_from)


def _reach(session: Session, line: date, recipe: Recipe) -> _Reach:
    if recipe.reach is None:
        return _Reach()
    found = session.db.sql(recipe.reach.format(recent_from=line))
    reach = _Reach(**dict(zip(found.columns, found.fetchall()[0], strict=True)))
    if reach.last_day and not reach.as_of:
        [(as_of,)] = session.db.sql(session.store.select(AS_OF)).fetchall()
        return replace(reach, as_of=min(as_of, max(line, reach.last_day)))
    return reach


def _views(
    session: Session, line: date, recipe: Recipe, reach: _Reach
) -> tuple[dict[str, View], dict[str, View]]:
    """What the past sees, and what the recent era sees."""
    past_views, recent_views = {}, {}
    for name in (*recipe.inputs, *recipe.extras):
        own = reach if reach.only_of in (None, name) else _Reach()
        end = max(line, own.last_day + timedelta(days=1)) if own.last_day else line
        past, recent = Past(end, reach.as_of or line), Recent(min(line, own.first_day or line))
        if name in recipe.extras:
            rows = f"from {session.database}.{name}"
            earlier = past.within(rows, "logged_at")
            past_views[name] = View(earlier, rest=earlier)
            recent_views[name] = View(recent.within(rows, "logged_at"))
        else:
            past_views[name] = past.view(session.store, all_tables()[name])
            recent_views[name] = recent.view(session.store, all_tables()[name])
    return past_views, recent_views


@contextmanager
def _seeing(session: Session, views: Mapping[str, View]) -> Iterator[Session]:
    with session.store.open() as era:
        era.db.execute("".join(f"create view {name} as {v.rows};" for name, v in views.items()))
        yield era
