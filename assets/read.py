"""The read stage: one step per kind of input."""

import shutil
from functools import partial

from fleetlife.assets.step import Step
from fleetlife.schemas.inputs import INPUT_KINDS, InputKind
from fleetlife.schemas.tables.quality import DATA_PROBLEMS, FILE_COUNTS
from fleetlife.storage.database import file_pattern, identifier, literal
from fleetlife.storage.store import Session

_LAST_DAY = ("period_end", "retired_on", "read_at")
_DEFAULT_KIND = {"incidents": "breakdown", "work_orders": "corrective"}


def _precision(name: str) -> str:
    return (
        f"case length({name}) when 4 then 'year' when 7 then 'month' "
        "when 10 then 'day' else 'time' end"
    )


def _moment(name: str) -> str:
    return f"({name} || case length({name}) when 4 then '-01-01' when 7 then '-01' else '' end)::timestamp"


def read(kind: InputKind, session: Session) -> None:
    store, db = session.store, session.db
    folder = store.folder(kind.raw)
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    db.execute("set preserve_insertion_order = true")
    counts = []
    for number, path in enumerate(sorted((store.project.inbox / kind.name).glob("*.csv"))):
        name = path.relative_to(store.project.root).as_posix()
        scan = f"read_csv({file_pattern(path)}, all_varchar = true, header = true, delim = ',')"
        given = db.sql(f"from {scan}").columns
        values = {"source_file": literal(name), "source_row": "row_number() over () + 1"}
        for column in kind.columns:
            if column.name not in given:
                continue
            value = text = f"nullif(trim({identifier(column.name)}), '')"
            if column.measure in ("date", "time"):
                value = _moment(text)
                if column.name in _LAST_DAY:
                    last = f"period_last_day({value}, {_precision(text)})"
                    value = f"if(length({text}) < 10, {last}, {value})"
                if column.name == kind.dated_by:
                    values["date_precision"] = _precision(text)
            elif column.measure == "count":
                value = f"{text}::double"
            values[column.name] = value
        if kind.name in _DEFAULT_KIND:
            values["kind"] = f"coalesce({values.get('kind', 'null')}, '{_DEFAULT_KIND[kind.name]}')"
        if kind.name == "incidents":
            values.setdefault("count", "1")
            if "resumed_at" in values:
                zone = literal(store.settings.timezone)
                held = (
                    f"60 * elapsed_hours({values['occurred_at']}, {values['resumed_at']}, {zone})"
                )
                values["delay_minutes"] = (
                    f"coalesce({values.get('delay_minutes', 'null')}::double, {held})"
                )
        if "period_start" in values:
            last = f"period_last_day({values['period_start']}, {values['date_precision']})"
            values["period_end"] = (
                f"coalesce({values.get('period_end', 'null')}, "
                f"if({values['date_precision']} in ('month', 'year'), {last}, null))"
            )
        select = ", ".join(f"{value} as {identifier(key)}" for key, value in values.items())
        session.write_file(kind.raw, f"select {select} from {scan}", folder / f"{number}.parquet")
        (rows,) = db.sql(f"select count(*) from {scan}").fetchall()[0]
        counts.append(
            {"path": name, "kind": kind.name, "rows_read": rows, "rows_duplicate": 0}
            | {"rows_skipped": 0, "rows_rejected": 0}
        )
    session.write(FILE_COUNTS, counts, part=kind.raw.name)
    session.write(DATA_PROBLEMS, [], part=kind.raw.name)


STEPS = [
    Step(
        kind.raw.name,
        "read",
        kind.raw.description,
        partial(read, kind),
        inputs=("project",),
        tables=(kind.raw,),
        adds_to=(FILE_COUNTS, DATA_PROBLEMS),
        files=(f"inbox/{kind.name}",),
    )
    for kind in INPUT_KINDS.values()
]
