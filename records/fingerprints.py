"""Find the rows of a log that may repeat another, in one narrow pass.

A log without duplicates pays for nothing else, and a night looks at recent rows alone.
"""

from functools import partial

import numpy as np
import pyarrow as pa

from fleetlife.records.placing import from_placed
from fleetlife.records.statements import has_rows, statement
from fleetlife.schemas import inputs
from fleetlife.schemas.inputs import InputKind
from fleetlife.storage.eras import find_eras, select_each_era, select_in_eras
from fleetlife.storage.store import Session

# The amounts that a later file may restate for the same vehicle or fleet and period.
AMOUNTS = {
    kind.name: [column.name for column in kind.columns if column.sql_type == "DOUBLE"]
    for kind in (inputs.USAGE, inputs.FINANCIALS)
} | {"incidents": ["count"]}
# What tells an order with no id from another. The rest is filled in as its work goes on.
ORDER_SUBJECT = "vehicle_id, fleet, opened_at, kind, subsystem, description"

_NOTHING_SET_ASIDE = """
    create table set_aside (
        print ubigint, source_file text, source_sheet text, logged_at timestamp,
        first_day date, last_day date
    )
"""


def set_repeats_aside(session: Session, kind: InputKind) -> bool:
    """Make the table `set_aside`: plain copies, and suspects. True if there are any `suspects`."""
    db, eras = session.db, find_eras(session)

    def select(name: str, rows: str, *extras: str) -> str:
        recipe = from_placed(kind, lambda _: rows, extras=extras)
        return select_in_eras(session, eras, f"{kind.name}_{name}", recipe)

    marked = from_placed(kind, partial(_marked_prints, kind))
    prints = select_each_era(session, eras, f"{kind.name}_prints", marked)
    within = " union all ".join(f"from ({one}) where is_repeat" for one in prints)
    db.execute(f"create table repeats as select print, logged_at from ({within})")
    if eras:
        db.execute(statement("repeats_across_eras", past=prints[0], recent=prints[1]))
    if not has_rows(session, "repeats"):
        db.execute(_NOTHING_SET_ASIDE)
        return False

    # Joining on the date too lets DuckDB pass over most rows before it reads their other columns.
    printed = f"(select *, {fingerprint(kind)} as print from placed)"
    copies = f"""
        select print, source_file, source_sheet, logged_at, first_day, last_day,
            hash(print, {content(kind)}) as content
        from {printed} semi join repeats using (logged_at, print)
    """
    found = select("copies", copies, "repeats")
    if eras is None:  # Then it is a query on the whole log, and is wanted three times.
        db.execute(f"create temp table copied as {found}")
        found = "from copied"
    db.execute(statement("copies", copies=found, with_export=statement("with_export", rows=found)))
    if not has_rows(session, "doubted"):
        return False
    suspects = f"select * exclude (print) from {printed} semi join doubted using (logged_at, print)"
    rows = statement("with_export", rows=select("suspects", suspects, "doubted"))
    db.execute(f"create temp table suspects as {rows}")
    return True


def content(kind: InputKind, without: list[str] | None = None) -> str:
    return ", ".join(column.name for column in kind.columns if column.name not in (without or []))


def fingerprint(kind: InputKind) -> str:
    """Equal for any two rows that might be one record."""
    if not kind.id_column:
        return _by_content(kind)
    return f"if({kind.id_column} is null, {_by_content(kind)}, {_by_id(kind)})"


def _by_content(kind: InputKind) -> str:
    if kind is inputs.WORK_ORDERS:
        return f"hash({ORDER_SUBJECT})"
    return f"hash({content(kind, AMOUNTS.get(kind.name))})"


def _by_id(kind: InputKind) -> str:
    return f"hash(unpadded({kind.id_column}))"


def _prints(kind: InputKind) -> str:
    """A row with an id needs none of its other columns."""
    rows = f"select {_by_content(kind)} as print, logged_at from placed"
    if not kind.id_column:
        return rows
    return f"""
        {rows} where {kind.id_column} is null
        union all
        select {_by_id(kind)}, {kind.dated_by}
        from {kind.raw.name}
        where {kind.id_column} is not null
    """


def _marked_prints(kind: InputKind, session: Session) -> str:
    """A query for the fingerprints, each with whether it repeats among the rows in sight."""
    prints = _prints(kind)
    repeated = _repeated(session.db.sql(f"select print from ({prints})").fetchnumpy()["print"])
    if not len(repeated):
        return f"select *, false as is_repeat from ({prints})"
    session.db.register("repeated", pa.table({"print": repeated}))
    return f"select *, print in (from repeated) as is_repeat from ({prints})"


def _repeated(found: np.ndarray) -> np.ndarray:
    prints = np.asarray(found)
    prints.sort()  # Several times faster than a hash table.
    is_repeat = prints[1:] == prints[:-1]
    repeated: np.ndarray = prints[1:][is_repeat & ~np.append(False, is_repeat[:-1])]
    return repeated
