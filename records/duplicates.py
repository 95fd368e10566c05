"""Keep each record once, however many exports hold it.

A plain copy of a row in another export is dropped at once. The `suspects` are rows that might be
versions or lines of one record. They are compared in full, which gives the `settled` records.
"""

from fleetlife.records.fingerprints import (
    AMOUNTS,
    ORDER_SUBJECT,
    content,
    fingerprint,
    set_repeats_aside,
)
from fleetlife.schemas.inputs import WORK_ORDERS, InputKind
from fleetlife.sql import statement
from fleetlife.storage.store import Session

LINES_PER_BATCH = 250_000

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


def settle_duplicates(session: Session, kind: InputKind) -> None:
    """Make two tables: `set_aside`, the rows to drop, and `settled`, the records to add instead."""
    db = session.db
    has_suspects = set_repeats_aside(session, kind)
    db.execute(
        "create table settled as select *, 0::bigint as export, 1 as lines from placed limit 0"
    )
    if not has_suspects:
        return
    rest = unnumbered = f"{kind.id_column} is null" if kind.id_column else "true"
    if kind.id_column:
        _settle_versions(session, kind)
    if kind.name in AMOUNTS:
        _settle_totals(session, kind)
        rest += " and rowid not in (select row_id from restatable)"
    parts = {"kind": kind.name, "content": content(kind)}
    if kind is WORK_ORDERS and session.has_rows(f"suspects where {unnumbered}"):
        db.execute(
            statement(
                "unnumbered_orders", subject=ORDER_SUBJECT, progress=_PROGRESS[kind.name], **parts
            )
        )
    db.execute(statement("identical_rows", rows=rest, unnumbered=unnumbered, **parts))
    db.execute("drop table suspects")


def select_each_once(session: Session, kind: InputKind) -> str:
    """A query for the records among the rows of `placed`. `lines` counts the rows behind each."""
    rows = "select *, 1 as lines from placed"
    if session.has_rows("set_aside"):
        rows = f"""
            select placed.*, 1 as lines
            from placed
            anti join (
                select fingerprint, source_file as file, source_sheet as sheet from set_aside
            ) on fingerprint = {fingerprint(kind)}
                and file = source_file and sheet is not distinct from source_sheet
        """
    if session.has_rows("settled"):
        rows += " union all by name select * exclude (export) from settled"
    return rows


def _settle_versions(session: Session, kind: InputKind) -> None:
    parts = {
        "kind": kind.name,
        "id": kind.id_column,
        "dated": kind.dated_by,
        "content": content(kind, [str(kind.id_column)]),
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
    merged = statement(f"merged_{kind.name}")
    parts |= {"merged": merged, "other_columns": _other_columns(session, kind, merged)}
    # DuckDB cannot spill aggregates of text to disk, so they are taken a batch at a time.
    batches = 1 + lines // LINES_PER_BATCH
    for batch in range(batches):
        in_batch = f"hash(record_id) % {batches} = {batch}"
        session.db.execute(statement("lines", in_batch=in_batch, **parts))
    session.db.execute(statement("line_problems", **parts))


def _other_columns(session: Session, kind: InputKind, merged: str) -> str:
    """SQL for each column that `merged` has no rule for: the first value among the lines."""
    ruled = session.db.sql(f"with batch as (from counted_lines) from ({merged})").columns
    names = [column.name for column in (*kind.columns, *kind.noted)]
    return "".join(
        f", arg_min({name}, (source_sheet, source_row)) as {name}"
        for name in names
        if name not in (*ruled, "fleet", "vehicle_id")
    )


def _settle_totals(session: Session, kind: InputKind) -> None:
    amounts = AMOUNTS[kind.name]
    session.db.execute(
        statement(
            "restated_totals",
            kind=kind.name,
            is_a_total=_IS_A_TOTAL[kind.name],
            # Incidents that are merely dated by the month count 1 each, and restate nothing.
            is_counted="bool_or(count <> 1) over same_subject" if "count" in amounts else "true",
            subject=content(kind, amounts),
            amounts=", ".join(amounts),
            holds=", ".join(f"bool_or(amount = '{name}') as holds_{name}" for name in amounts),
            held=", ".join(
                f"if(holds_{name}, suspects.{name}, null) as {name}" for name in amounts
            ),
        )
    )
