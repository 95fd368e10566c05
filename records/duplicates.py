"""Keep each record once, however many exports hold it.

One narrow pass finds the fingerprints that occur twice, so a log without duplicates pays for
nothing else. Rows that are more than plain copies, the `suspects`, are compared in full, and what
remains of them is `settled`.
"""

import numpy as np
import pyarrow as pa

from fleetlife.records.statements import has_rows, statement
from fleetlife.schemas import inputs
from fleetlife.schemas.inputs import InputKind
from fleetlife.storage.store import Session

NO_DUPLICATES = "select *, 1 as lines from placed"
LINES_PER_BATCH = 250_000

# The amounts that a later file may restate for the same vehicle or fleet and period.
_AMOUNTS = {
    kind.name: [column.name for column in kind.columns if column.sql_type == "DOUBLE"]
    for kind in (inputs.USAGE, inputs.FINANCIALS)
} | {"incidents": ["count"]}
_IS_A_TOTAL = {
    "usage": "true",
    "financials": "true",
    "incidents": "incident_id is null and date_precision in ('month', 'year')",
}
# What ranks the versions of a record: when it changed, and how far it had got.
_UPDATED = {"work_orders": "updated_at", "incidents": "null::timestamp"}
_PROGRESS = {
    "work_orders": "2 * (closed_at is not null or has_bad_closing is not null)::int"
    " + (work_finished_at is not null)::int",
    "incidents": "(resumed_at is not null)::int",
}


def settle_duplicates(session: Session, kind: InputKind) -> str:
    """A query for the records among the rows of `placed`. `lines` counts the rows behind each."""
    db = session.db
    repeated = _repeated_fingerprints(session, kind)
    if not len(repeated):
        return NO_DUPLICATES
    db.register("repeated_prints", pa.table({"print": repeated}))
    parts = {"kind": kind.name, "content": _content(kind)}
    db.execute(statement("suspects", fingerprint=_fingerprint(kind), **parts))
    db.unregister("repeated_prints")
    db.execute("create temp table settled as select *, 1 as lines from suspects limit 0")
    if has_rows(session, "suspects"):
        rest = unnumbered = f"{kind.id_column} is null" if kind.id_column else "true"
        if kind.id_column:
            _settle_versions(session, kind)
        if kind.name in _AMOUNTS:
            _settle_totals(session, kind)
            rest += " and rowid not in (select row_id from restatable)"
        db.execute(statement("identical_rows", rows=rest, unnumbered=unnumbered, **parts))
        db.execute("drop table suspects")
    return """
        select *, 1 as lines from unsuspected
        union all by name
        select * exclude (export) from settled
    """


def _repeated_fingerprints(session: Session, kind: InputKind) -> np.ndarray:
    found = session.db.sql(f"select {_fingerprint(kind)} as print from placed").fetchnumpy()
    prints = np.sort(np.asarray(found["print"]))  # Several times faster than a hash table.
    is_repeat = prints[1:] == prints[:-1]
    repeated: np.ndarray = prints[1:][is_repeat & ~np.append(False, is_repeat[:-1])]
    return repeated


def _content(kind: InputKind, without: list[str] | None = None) -> str:
    return ", ".join(column.name for column in kind.columns if column.name not in (without or []))


def _fingerprint(kind: InputKind) -> str:
    """Equal for any two rows that might be one record."""
    content = f"hash({_content(kind, _AMOUNTS.get(kind.name))})"
    if not kind.id_column:
        return content
    return f"if({kind.id_column} is null, {content}, hash(ltrim({kind.id_column}, '0')))"


def _settle_versions(session: Session, kind: InputKind) -> None:
    parts = {
        "kind": kind.name,
        "id": kind.id_column,
        "dated": kind.dated_by,
        "content": _content(kind, [str(kind.id_column)]),
        "updated": _UPDATED[kind.name],
        "progress": _PROGRESS[kind.name],
    }
    session.db.execute(statement("shared_ids", **parts))
    session.db.execute(statement("versions", **parts))
    (lines,) = session.db.sql("select count(*) from record_lines").fetchall()[0]
    if not lines:
        return
    session.db.execute("drop table latest")
    session.db.execute(statement(f"lines_of_{kind.name}"))
    # DuckDB cannot spill aggregates of text to disk, so they are taken a batch at a time.
    batches = 1 + lines // LINES_PER_BATCH
    for batch in range(batches):
        in_batch = f"hash(record_id) % {batches} = {batch}"
        merged = statement(f"merged_{kind.name}")
        session.db.execute(statement("lines", merged=merged, in_batch=in_batch, **parts))
    session.db.execute(statement("line_problems", **parts))


def _settle_totals(session: Session, kind: InputKind) -> None:
    amounts = _AMOUNTS[kind.name]
    session.db.execute(
        statement(
            "restated_totals",
            kind=kind.name,
            is_a_total=_IS_A_TOTAL[kind.name],
            # Incidents that are merely dated by the month count 1 each, and restate nothing.
            is_counted="bool_or(count <> 1) over same_subject" if "count" in amounts else "true",
            subject=_content(kind, amounts),
            amounts=", ".join(amounts),
            holds=", ".join(f"bool_or(amount = '{name}') as holds_{name}" for name in amounts),
            held=", ".join(
                f"if(holds_{name}, suspects.{name}, null) as {name}" for name in amounts
            ),
        )
    )
