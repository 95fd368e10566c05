"""Fetch a query's rows, and merge them with those that are stored."""

import hashlib
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import sqlalchemy as sa

from fleetlife.schemas.gate import closes_gate
from fleetlife.schemas.inputs import INPUT_KINDS
from fleetlife.schemas.settings.fetch import Fetch
from fleetlife.schemas.settings.loading import did_you_mean
from fleetlife.schemas.settings.secrets import expand
from fleetlife.sources.cells import as_text
from fleetlife.sources.connection import connect
from fleetlife.sources.cursor import advanced
from fleetlife.sources.folder import FetchFolder, time_stamp
from fleetlife.sources.outcome import FetchError, Outcome, cause_of
from fleetlife.sources.stored_rows import (
    BATCH_ROWS,
    FILE_NAME,
    KEY_SEPARATOR,
    RowWriter,
    StoredRows,
    open_rows,
)

_KEYS_NAMED = 5


def fetch_rows(fetch: Fetch, folder: FetchFolder, options: dict[str, Any], full: bool) -> Outcome:
    stored = open_rows(folder.path / FILE_NAME)
    is_same_query = stored is not None and stored.fingerprint == _fingerprint(fetch)
    # The rows to carry on from, unless everything is fetched.
    basis = stored if stored and stored.cursor and is_same_query and not full else None
    with connect(folder.root, expand(fetch.url), options) as connection:
        result = _execute(connection, fetch, basis)
        columns = list(result.keys())
        if stored and is_same_query and not full:
            _refuse_lost_columns(stored.columns, columns)
        if basis and set(columns) != set(basis.columns):  # The older rows need the new column too.
            result.close()
            result, basis = _execute(connection, fetch, None), None
        fetched = _download(result, fetch, folder, basis)
    if not fetched.count:
        raise FetchError(
            "The query returned no rows.\nCheck the query, and that the source still holds its log."
        )
    outcome = Outcome(basis is None, fetched.count, fetched.count)
    outcome.cursor = fetched.cursor.value if fetched.cursor else None
    if fetch.cursor and not fetch.key and INPUT_KINDS[fetch.kind].id_column:
        outcome.notes.append("It has a cursor and no key, so a row that is edited counts twice.")
    if stored:
        fetched = _merge(fetch, folder, stored, fetched, outcome)
    folder.store(fetched.path, FILE_NAME)
    outcome.rows_stored = fetched.count
    return outcome


def _fingerprint(fetch: Fetch) -> str:
    """After a change to any of these, the stored cursor says nothing of what is left to fetch."""
    parts = [fetch.hide_secrets(fetch.url), (fetch.query or "").split(), fetch.cursor, fetch.key]
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:32]


def _execute(connection: sa.Connection, fetch: Fetch, basis: StoredRows | None) -> sa.Result[Any]:
    # SQLAlchemy would take the colon in '08:30' for a parameter. The query may end in a comment.
    query = sa.text((fetch.query or "").strip().rstrip(";").replace(":", r"\:") + "\n")
    statement = _only_changed(query, fetch, basis) if basis else query
    try:
        return connection.execution_options(yield_per=BATCH_ROWS).execute(statement)
    except sa.exc.DBAPIError as error:
        if error.connection_invalidated:
            raise
        raise FetchError(
            f"The database refused the query: {cause_of(error)}\n"
            "Check that it is one SELECT, and that its tables and columns still exist.",
            may_pass=isinstance(error, sa.exc.OperationalError),  # Such as a lock.
        ) from None


def _only_changed(query: sa.TextClause, fetch: Fetch, basis: StoredRows) -> sa.Select[Any]:
    """Every row of each key that has changed, since an order's lines are replaced together."""
    assert fetch.cursor and basis.cursor
    [cursor], keys = _named([fetch.cursor], basis.columns), _named(fetch.key, basis.columns)
    columns = list(dict.fromkeys([cursor, *keys]))
    rows = query.columns(*map(sa.column, columns)).subquery("fetched")
    changes = query.columns(*map(sa.column, columns)).subquery("changed")
    start = basis.cursor.start(fetch.lookback)

    def is_changed(source: sa.Subquery) -> sa.ColumnElement[bool]:
        return sa.or_(source.c[cursor] >= start, source.c[cursor].is_(None))

    # Few databases compare several columns with IN. One at a time only brings some rows more.
    conditions = [rows.c[k].in_(sa.select(changes.c[k]).where(is_changed(changes))) for k in keys]
    everything = sa.select(sa.text("*")).select_from(rows)
    return everything.where(*conditions) if keys else everything.where(is_changed(rows))


def _named(names: list[str], columns: list[str]) -> list[str]:
    """These columns as the database spells them."""
    spellings = {column.lower(): column for column in columns}
    for name in names:
        if name.lower() not in spellings:
            raise FetchError(
                f'The query has no column "{name}".{did_you_mean(name, columns)}\n'
                "Correct its cursor or key."
            )
    return [spellings[name.lower()] for name in names]


def _refuse_lost_columns(stored: list[str], found: list[str]) -> None:
    if lost := [name for name in stored if name not in found]:
        gained = [name for name in found if name not in stored]
        raise FetchError(
            f"Its columns have changed: it has lost {', '.join(lost)}"
            + (f", and gained {', '.join(gained)}" if gained else "")
            + ".\nGive them their old names in the query, or accept it with: fleetlife fetch --full"
        )


def _download(
    result: sa.Result[Any], fetch: Fetch, folder: FetchFolder, basis: StoredRows | None
) -> StoredRows:
    columns = list(result.keys())
    if twice := sorted({name for name in columns if columns.count(name) > 1}):
        raise FetchError(f'The query has two columns named "{twice[0]}".\nRename one with AS.')
    keys = _named(fetch.key, columns)
    cursor_at = columns.index(_named([fetch.cursor], columns)[0]) if fetch.cursor else None
    writer, cursor = RowWriter(folder.new_draft(), columns), basis.cursor if basis else None
    for rows in result.partitions(BATCH_ROWS):
        values = list(zip(*rows, strict=True))
        batch = pa.record_batch(list(map(as_text, values)), schema=writer.schema)
        if blank := [name for name in keys if batch[name].null_count]:
            raise FetchError(
                f'The key "{blank[0]}" is NULL in some rows, so their changes cannot be followed.\n'
                "Choose another key, or leave those rows out in the query."
            )
        if cursor_at is not None:
            cursor = advanced(cursor, columns[cursor_at], values[cursor_at], batch[cursor_at])
        writer.add([batch])
    return writer.finish(_fingerprint(fetch), cursor)


def _merge(
    fetch: Fetch, folder: FetchFolder, stored: StoredRows, fetched: StoredRows, outcome: Outcome
) -> StoredRows:
    """The rows to store: those fetched, after the stored ones that they do not replace."""
    # With a cursor alone, the rows of each moment that is fetched again replace that moment's.
    key = _named(fetch.key or ([fetch.cursor] if fetch.cursor else []), fetched.columns)
    has_lost_columns = not set(stored.columns) <= set(fetched.columns)
    can_match = bool(key) and set(key) <= set(stored.columns)
    has_shrunk = closes_gate(stored.count - fetched.count, stored.count)
    if has_lost_columns or (has_shrunk and not can_match):
        outcome.notes.append(
            f"{fetched.count:,} rows of {len(fetched.columns)} columns replace {stored.count:,} of "
            f"{len(stored.columns)}. The earlier file is kept as {folder.keep_copy(FILE_NAME)}."
        )
    elif gained := [name for name in fetched.columns if name not in stored.columns]:
        outcome.notes.append(f"It has gained {', '.join(gained)}, so every row was fetched again.")
    if not can_match:
        return fetched
    stored_keys = stored.keys(key)
    is_kept = pc.invert(pc.is_in(stored_keys, fetched.keys(key)))
    if outcome.is_full:
        outcome.rows_vanished = is_kept.true_count
    if not is_kept.true_count:
        return fetched
    if outcome.is_full:
        first_keys = stored_keys.filter(is_kept).unique()[:_KEYS_NAMED].to_pylist()
        examples = ", ".join(first_keys).replace(KEY_SEPARATOR, "/")
        outcome.notes.append(
            f"{is_kept.true_count:,} stored rows have vanished from the source (such as "
            f"{examples}). They are kept, and still count. To drop them, move {folder.name} away "
            "and fetch again."
        )
    if has_lost_columns:  # Under two names for one column, neither could be read.
        earlier = RowWriter(folder.new_draft(), stored.columns).add(stored.batches(is_kept))
        folder.store(earlier.finish().path, f"earlier-{time_stamp()}.parquet")
        return fetched
    merged = RowWriter(folder.new_draft(), fetched.columns)
    merged.add(stored.batches(is_kept)).add(fetched.batches())
    return merged.finish(fetched.fingerprint, fetched.cursor)
