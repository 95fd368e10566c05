"""Keep each record once, however many exports hold it.

One narrow pass finds the fingerprints that occur twice. Only their rows, the `suspects`, are
compared in full; what remains of them is `settled`. Fingerprints that collide by chance cost a
little time and change nothing.
"""

import numpy as np
import pyarrow as pa

from fleetlife.records.statements import has_rows, statement
from fleetlife.schemas import inputs
from fleetlife.schemas.inputs import InputKind
from fleetlife.storage.store import Session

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
    "work_orders": "2 * (closed_at is not null)::int + (work_finished_at is not null)::int",
    "incidents": "(resumed_at is not null)::int",
}


def settle_duplicates(session: Session, kind: InputKind) -> None:
    """From the view `placed`, make the view `each_once` and the tables `suspects` and `settled`."""
    db = session.db
    fingerprint = _fingerprint(kind)
    prints = np.asarray(db.sql(f"select {fingerprint} as print from placed").fetchnumpy()["print"])
    prints.sort()
    repeated = prints[1:][prints[1:] == prints[:-1]]
    del prints
    db.execute("create temp table settled as select *, 1 as lines from placed limit 0")
    if not len(repeated):
        db.execute("create temp view suspects as from settled")
        db.execute("create temp view each_once as from placed")
        return
    db.register("repeated", pa.table({"print": repeated[np.append(True, np.diff(repeated) > 0)]}))
    db.execute(f"""
        create temp table suspects as from placed semi join repeated on {fingerprint} = print;
        create temp view each_once as
        from placed anti join repeated on {fingerprint} = print
        union all by name
        select * exclude (lines) from settled
    """)
    unnumbered = f"{kind.id_column} is null" if kind.id_column else "true"
    if kind.id_column:
        _settle_versions(session, kind)
    if kind.name in _AMOUNTS:
        _settle_totals(session, kind)
        unnumbered += " and rowid not in (select row_id from restatable)"
    else:
        db.execute("create temp table kept_totals (row_id bigint, copy bigint)")
    db.execute(statement("identical_rows", kind=kind.name, content=_content(kind), rows=unnumbered))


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
    if has_rows(session, "record_lines"):
        session.db.execute(statement(f"lines_of_{kind.name}"))
        session.db.execute(statement("lines", **parts))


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
            held=", ".join(f"if('{name}' in held, {name}, null) as {name}" for name in amounts),
        )
    )
