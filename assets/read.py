"""The read stage: one step per kind of input."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import pyarrow as pa

from fleetlife.assets.step import Step
from fleetlife.readers import inbox
from fleetlife.readers.cache import Entry, keep_only, read_cached
from fleetlife.readers.corrections import FILE_NAME, Correction, read_corrections
from fleetlife.readers.job import today_in
from fleetlife.readers.problems import arrow_schema
from fleetlife.schemas.errors import InputError
from fleetlife.schemas.inputs import INPUT_KINDS, VEHICLES, WORK_ORDERS, InputKind
from fleetlife.schemas.tables.quality import DATA_PROBLEMS, FILE_COUNTS
from fleetlife.schemas.tables.records import CANCELLED_ORDERS
from fleetlife.storage.database import file_pattern
from fleetlife.storage.store import Session, Store


def read(kind: InputKind, session: Session) -> None:
    store = session.store
    corrections = read_corrections(store.project.root, kind.name)
    entries = _read_files(kind, store, corrections)

    counts: dict[str, dict[str, int]] = {}
    for entry in entries:
        total = counts.setdefault(entry.name, {"rows_duplicate": 0})
        for name in ("rows_read", "rows_skipped", "rows_rejected"):
            total[name] = total.get(name, 0) + getattr(entry.tally, name)
    rows = [{"path": path, "kind": kind.name, **total} for path, total in counts.items()]
    session.write(FILE_COUNTS, rows, part=kind.raw.name)

    used = {row for entry in entries for row in entry.tally.corrections_used}
    unused = [correction for correction in corrections if correction.row not in used]
    flags = [{"action": "flagged", **flag} for flag in _flags(kind, store, unused)]
    session.db.register("flags", pa.Table.from_pylist(flags, arrow_schema(DATA_PROBLEMS)))
    query = "from flags"
    if entries:
        query += " union all " + _select([entry.problems for entry in entries])
    session.write(DATA_PROBLEMS, query, part=kind.raw.name)
    if kind is WORK_ORDERS:
        files = [entry.cancelled for entry in entries]
        session.write(CANCELLED_ORDERS, _select(files) if files else [])


def _select(files: list[Path]) -> str:
    return f"from read_parquet([{', '.join(map(file_pattern, files))}], hive_partitioning = false)"


def _read_files(kind: InputKind, store: Store, corrections: tuple[Correction, ...]) -> list[Entry]:
    """Every file is tried, so that one run names all that cannot be read."""
    folder, settings = store.folder(kind.raw), store.settings
    folder.mkdir(parents=True, exist_ok=True)
    entries, errors = {}, []
    for job in inbox.jobs_of(
        store.project.root, settings, kind.name, corrections, today_in(settings)
    ):
        try:
            entry = read_cached(job, folder, store.project.scratch)
            entries[entry.rows] = entry
        except InputError as error:
            errors.append(str(error))
    if errors:
        raise InputError("\n\n".join(dict.fromkeys(errors)))
    keep_only(list(entries.values()), folder)
    return list(entries.values())


def _flags(kind: InputKind, store: Store, unused: list[Correction]) -> Iterator[dict[str, object]]:
    root, settings = store.project.root, store.settings
    for path, message in inbox.idle_sources(root, settings, kind.name):
        yield {
            "path": path,
            "kind": kind.name,
            "rule": "source_matches_nothing",
            "message": message,
        }
    if kind is VEHICLES:  # These belong to no kind, and one step has to report them.
        for path, message in inbox.unread_files(root, settings):
            yield {"path": path, "rule": "unread_file", "message": message}
    for correction in unused:
        yield {
            "path": FILE_NAME,
            "kind": kind.name,
            "source_row": correction.row,
            "column_name": "id",
            "value": correction.id,
            "rule": "unused_correction",
            "message": f"No row of {kind.name} has this id or place.",
        }


STEPS = [
    Step(
        kind.raw.name,
        "read",
        kind.raw.description,
        partial(read, kind),
        inputs=("project",),
        tables=(kind.raw, CANCELLED_ORDERS) if kind is WORK_ORDERS else (kind.raw,),
        adds_to=(FILE_COUNTS, DATA_PROBLEMS),
        files=(f"inbox/{kind.name}",),
    )
    for kind in INPUT_KINDS.values()
]
