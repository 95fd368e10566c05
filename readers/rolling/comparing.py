"""Compare the rows of two versions of an export."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

import duckdb
import pyarrow as pa

from fleetlife.readers.rolling.contents import LINES, Contents
from fleetlife.schemas.inputs import InputKind
from fleetlife.sql import statement
from fleetlife.storage.selects import select_parquet


def kept_lines(
    db: duckdb.DuckDBPyConnection, kind: InputKind, old: Sequence[Contents], new: Contents
) -> pa.Table:
    """The archive's lines that a new version does not replace, in their order."""
    if not old:
        return LINES.empty_table()
    for name, parts in (("old", old), ("new", [new])):
        db.register(f"{name}_lines", pa.concat_tables(part.lines for part in parts))
        _add_records(db, name, kind, pa.concat_tables(part.rows for part in parts))
    replaced = statement("replaced_in_archive", kind=kind.name)
    return db.sql(f"""
        select source_file, line from old_lines
        anti join ({replaced}\n) using (source_file, source_row)
        order by source_file, source_row
    """).to_arrow_table()


def have_same_rows(
    db: duckdb.DuckDBPyConnection, kind: InputKind, one: Contents, others: Sequence[Contents]
) -> bool:
    _add_records(db, "one", kind, one.rows)
    _add_records(db, "other", kind, pa.concat_tables(other.rows for other in others))
    total = "select count(*), sum(content) from {}_records"
    return db.sql(total.format("one")).fetchall() == db.sql(total.format("other")).fetchall()


def days_of_lost_rows(
    db: duckdb.DuckDBPyConnection, kind: InputKind, old: Contents, files_now: Sequence[Path]
) -> list[date]:
    """The day of each row of an earlier version that is in none of today's files."""
    _add_records(db, "old", kind, old.rows)
    db.execute(f"create or replace view now_rows as {select_parquet(files_now)}")
    db.execute(f"create or replace view now_records as {_select_records(kind, 'now_rows')}")
    days = db.sql("""
        with counted as (
            select id, subject, moment, count(*) as records
            from now_records
            where moment <= (select max(moment) from old_records)
            group by all
        )
        select old.moment::date
        from old_records as old
        anti join now_records as now on now.id = old.id
        left join counted
            on counted.id is null
            and counted.subject is not distinct from old.subject and counted.moment = old.moment
        qualify row_number() over (partition by old.id, old.subject, old.moment)
            > coalesce(records, 0)
        order by 1
    """).fetchall()
    return [day for (day,) in days]


def _add_records(db: duckdb.DuckDBPyConnection, name: str, kind: InputKind, rows: pa.Table) -> None:
    db.register(f"{name}_rows", rows)
    db.execute(f"create or replace table {name}_records as {_select_records(kind, f'{name}_rows')}")


def _select_records(kind: InputKind, rows: str) -> str:
    """Every kind's rows in one shape. content is a hash of all that was read."""
    names = [column.name for column in kind.columns]
    subject = "coalesce(vehicle_id, fleet)" if "fleet" in names else "null::varchar"
    subject = f"concat_ws(' ', {subject}, product)" if "product" in names else subject
    return f"""
        select
            source_file, coalesce(source_sheet, '') as source_sheet, source_row,
            {kind.id_column or "null::varchar"} as id,
            {subject} as subject,
            {kind.dated_by}::timestamp as moment,
            hash(row({", ".join(f'"{name}"' for name in names)})::varchar) as content
        from {rows}
    """
