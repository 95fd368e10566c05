"""Build a large table in two eras, so that a night repeats only the recent one.

The past is built in a session that sees nothing but the past of its inputs, and its file is named
by all that it saw. So a stored past is used again only where building it would give the same rows.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path
from uuid import uuid4

from fleetlife.schemas.columns import Table
from fleetlife.schemas.tables import all_tables
from fleetlife.storage.era_views import Era, View, table_view
from fleetlife.storage.files import flush_to_disk
from fleetlife.storage.stack import stacked_before, write_stacked
from fleetlife.storage.stamps import stamp_of
from fleetlife.storage.store import ROWS, Session, pasts_in, select_parquet


@dataclass(frozen=True)
class Recipe:
    """How to get some rows, in either era.

    rows: gives their query, and may first make views in the session that it is handed.
    inputs: the declared tables that it reads.
    extras: the step's own tables that it reads, each with a `logged_at` that dates its rows.
    reach: a query for the first and last day of input that rows on the other side of {recent_from}
        depend on. Without it, each era depends on its own rows alone.
    """

    rows: Callable[[Session], str]
    inputs: tuple[str, ...]
    extras: tuple[str, ...] = ()
    reach: str | None = None


@dataclass(frozen=True)
class Eras:
    recent_from: date
    past_as_of: date


def find_eras(session: Session) -> Eras | None:
    """None where the logs are too small to gain by two eras."""
    found = session.db.sql("select recent_from, past_as_of from eras").fetchall()
    return Eras(*found[0]) if found else None


def write_in_eras(session: Session, table: Table, recipe: Recipe) -> None:
    """Replace a table, and keep its past if nothing that it came from has changed."""
    eras = find_eras(session) if table.dated_by else None
    if eras is None:
        session.write(table, recipe.rows(session))
        return

    def rows_where(comparison: str) -> Recipe:
        def rows(era: Session) -> str:
            within = f"{table.dated_by} {comparison} date '{eras.recent_from}'"
            return era.shaped(table, f"from ({recipe.rows(era)}\n) where {within}")

        return replace(recipe, rows=rows)

    folder = session.store.folder(table)
    past, recent = _reaches(session, eras, recipe)
    _keep_past(session, folder, past, rows_where("<"), table if table.published else None)
    _write_recent(session, folder, recent, rows_where(">="))


def select_in_eras(session: Session, eras: Eras | None, name: str, recipe: Recipe) -> str:
    """A query for a step's own rows: those from the past, then those from the recent era."""
    folder = session.store.root / "interim" / name
    if eras is None:
        for path in folder.glob("**/*.parquet"):
            path.unlink()
        return recipe.rows(session)
    past, recent = _reaches(session, eras, recipe)
    stored = _keep_past(session, folder, past, recipe)
    return select_parquet([stored, _write_recent(session, folder, recent, recipe)])


def _reaches(session: Session, eras: Eras, recipe: Recipe) -> tuple[Era, Era]:
    first = end = eras.recent_from
    if recipe.reach:
        earliest, latest = session.db.sql(recipe.reach.format(recent_from=first)).fetchall()[0]
        first = min(first, earliest or first)
        end = max(end, latest + timedelta(days=1) if latest else end)
    return Era(eras.recent_from, eras.past_as_of, end=end), Era(eras.recent_from, first=first)


def _keep_past(
    session: Session, folder: Path, era: Era, recipe: Recipe, published: Table | None = None
) -> Path:
    store, views = session.store, _views(session, era, recipe)
    base = stacked_before(store, published) if published else None
    stamp = stamp_of(session.db, views, [folder.name, era, base and base.name])
    path = folder / "past" / f"{stamp}.{'duckdb' if published else 'parquet'}"
    if path.exists():
        return path
    for outdated in pasts_in(folder):
        store.forget(outdated)
    draft = store.project.scratch / uuid4().hex
    with _seeing(session, views) as past:
        if published:
            write_stacked(past, published, recipe.rows(past), draft)
        else:
            past.copy(recipe.rows(past), draft)
    flush_to_disk(draft)
    path.parent.mkdir(parents=True, exist_ok=True)
    return draft.replace(path)


def _write_recent(session: Session, folder: Path, era: Era, recipe: Recipe) -> Path:
    with _seeing(session, _views(session, era, recipe)) as recent:
        recent.copy(recipe.rows(recent), folder / ROWS)
    return folder / ROWS


def _views(session: Session, era: Era, recipe: Recipe) -> dict[str, View]:
    views = {name: table_view(session.store, all_tables()[name], era) for name in recipe.inputs}
    for name in recipe.extras:
        views[name] = View.of(f"from {session.database}.{name} where {era.holds('logged_at')}")
    return views


@contextmanager
def _seeing(session: Session, views: Mapping[str, View]) -> Iterator[Session]:
    with session.store.open() as era:
        era.db.execute("".join(f"create view {name} as {v.rows};" for name, v in views.items()))
        yield era
