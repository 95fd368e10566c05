"""Read one file as one kind. Both `fleetlife run` and `fleetlife inspect` come through here."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain
from typing import Protocol

import pyarrow as pa

from fleetlife.readers.formats.files import naming, open_sheets
from fleetlife.readers.formats.sheets import Block, Note, Sheet
from fleetlife.readers.job import Job, Tally
from fleetlife.readers.lookups import read_code_table
from fleetlife.readers.mapping import advice
from fleetlife.readers.mapping.headers import fold, position
from fleetlife.readers.mapping.layout import Layout, header_score, match_headers
from fleetlife.readers.problems import problem_table
from fleetlife.readers.rows import RowReader
from fleetlife.readers.values import text
from fleetlife.readers.values.ambiguity import DATE_ORDER, Ambiguities
from fleetlife.readers.values.units import UNITS
from fleetlife.schemas.errors import InputError
from fleetlife.schemas.settings.loading import did_you_mean


class Sink(Protocol):
    def add_rows(self, rows: pa.Table) -> None: ...
    def add_cancelled(self, orders: pa.Table) -> None: ...
    def add_problems(self, problems: pa.Table) -> None: ...


@dataclass
class Reading:
    """How a file was read.

    sheets: those that held data; passed_over: the others.
    thin: sheets with one known header and no records, such as a list of the columns' meanings.
    """

    job: Job
    ambiguities: Ambiguities
    tally: Tally = field(default_factory=Tally)
    sheets: list[tuple[Sheet, Layout]] = field(default_factory=list)
    passed_over: list[tuple[Sheet, Layout]] = field(default_factory=list)
    thin: set[str | None] = field(default_factory=set)


def read_file(job: Job, new_sink: Callable[[], AbstractContextManager[Sink]]) -> Reading:
    """Send a file's rows and problems to a sink: to a second one, if a first guess was wrong."""
    ambiguities, notes = Ambiguities(), set[str | None]()
    with naming(job.name):
        for _ in range(2):
            with new_sink() as sink:
                reading = _read_once(job, ambiguities, notes, sink)
                notes = reading.thin if len(reading.thin) < len(reading.sheets) else set()
                if ambiguities.settle() and not notes:
                    _flag(reading, sink, None, _overruled_order(reading))
                    return reading
        raise InputError("changed while it was read.\nRun again once the copy has finished.")


def _read_once(job: Job, ambiguities: Ambiguities, notes: set[str | None], sink: Sink) -> Reading:
    reading = Reading(job, ambiguities)
    source, tally = job.source, reading.tally
    code_tables = [read_code_table(job.root, lookup) for lookup in source.lookup]
    added = [name for table in code_tables for name in table.header]
    names = []
    for found in open_sheets(job.path, partial(header_score, source=source), source.encoding):
        names.append(found.name or "")
        if source.sheets and found.name and not text.fits(found.name, source.sheets):
            continue
        with _naming_sheet(found):
            sheet = _with_units_row(found)
            layout = match_headers([*sheet.header, *added], source)
            tally.rows_read += len(sheet.above)
            tally.rows_skipped += len(sheet.above)
            if sheet.name and (layout.missing or sheet.name in notes):
                _pass_over(reading, sink, sheet, layout)
                continue
            advice.check_layout(job.name, layout)
            reading.sheets.append((sheet, layout))
            reader = RowReader(job, sheet, layout, code_tables, ambiguities, tally)
            accepted = _read_rows(reader, sink)
            if len(layout.columns) == 1 and (not accepted or job.kind.name == "vehicles"):
                reading.thin.add(sheet.name)
            _flag(reading, sink, sheet.name, [*sheet.notes, *_unmatched(layout)])
    _check_sheets(reading, names)
    if tally.unknown:
        layouts = [layout for _, layout in reading.sheets]
        fullest = max(layouts, key=lambda layout: len(layout.given & {"kind", "product"}))
        raise advice.unknown_values(job.name, fullest, tally)
    return reading


def _read_rows(reader: RowReader, sink: Sink) -> int:
    """Returns how many rows were accepted."""
    accepted, blocks = 0, reader.sheet.blocks
    with ThreadPoolExecutor(1) as thread:
        for block in _ahead(blocks, thread) if reader.job.parses_ahead else blocks:
            if len(block.rows):
                rows = reader.read(block)
                accepted += len(rows.accepted)
                sink.add_rows(rows.accepted)
                if rows.cancelled:
                    sink.add_cancelled(rows.cancelled)
                for listed in rows.problems:
                    sink.add_problems(listed)
    return accepted


def _ahead(blocks: Iterator[Block], thread: ThreadPoolExecutor) -> Iterator[Block]:
    block = next(blocks, None)
    while block:
        following = thread.submit(partial(next, blocks, None))
        yield block
        block = following.result()


def _naming_sheet(sheet: Sheet) -> AbstractContextManager[None]:
    return naming(sheet.name) if sheet.name else nullcontext()


def _with_units_row(sheet: Sheet) -> Sheet:
    """Take a row of units, just below the header, into the header."""
    first = next(sheet.blocks, None)
    if first is None:
        return sheet
    cells = [(column[0].as_py() or "").strip() for column in first.cells if len(column)]
    filled = [cell for cell in cells if cell]
    is_unit = [
        cell.strip("()[]").lower() in UNITS or cell[0] + cell[-1] in ("()", "[]") for cell in filled
    ]
    header = sheet.header
    if sum(is_unit) * 2 > len(filled) and not any(map(str.isdigit, "".join(filled))):
        units = [cell if cell.strip("()[]").lower() in UNITS else "" for cell in cells]
        header = [f"{name} {unit}".strip() for name, unit in zip(header, units, strict=True)]
        sheet = replace(sheet, above=[*sheet.above, sheet.header], header=header)
        first = first.only(first.rows != first.rows[0])
    return replace(sheet, blocks=chain([first], sheet.blocks))


def _pass_over(reading: Reading, sink: Sink, sheet: Sheet, layout: Layout) -> None:
    count = 1 + sum(len(block.rows) for block in sheet.blocks)
    reading.tally.rows_read += count
    reading.tally.rows_skipped += count
    reading.passed_over.append((sheet, layout))
    lacks = f"column for {' or '.join(layout.missing[0])}" if layout.missing else "records"
    message = f'"{sheet.name}" was skipped: it has no {lacks}.'
    _flag(reading, sink, sheet.name, [Note("skipped_sheet", message, value=sheet.name)])


def _check_sheets(reading: Reading, names: list[str]) -> None:
    """A sheet that looks like the data sheets is not notes: to skip it would lose a month."""
    read = [{fold(name) for name in sheet.header if name} for sheet, _ in reading.sheets]
    for sheet, layout in sorted(reading.passed_over, key=lambda pair: -len(pair[1].columns)):
        own = {fold(name) for name in sheet.header if name}
        is_alike = any(len(own & other) >= max(len(own), len(other)) / 2 for other in read)
        if not read or (is_alike and len(own) > 1) or len(layout.columns) > 3:
            try:
                advice.check_layout(reading.job.name, layout)
            except InputError as error:
                kept = advice.quoted([sheet.name or "" for sheet, _ in reading.sheets])
                way_out = f"\n\nIf it holds no records, add: sheets = [{kept}]" if read else ""
                raise InputError(f"{sheet.name}: {error}{way_out}") from None
    if not read and names:
        wanted = reading.job.source.sheets[0]
        raise InputError(
            f'no sheet "{wanted}", which its [[source]] names.{did_you_mean(wanted, names)}\n'
            "Correct fleetlife.toml."
        )
    if not read:
        raise InputError(
            "holds nothing, as a failed export leaves it.\nExport it again, or remove it."
        )


def _unmatched(layout: Layout) -> Iterator[Note]:
    source = layout.source
    named = [names[0] for column, names in source.columns.items() if column not in layout.given]
    for name in [*named, *source.skip]:
        if position(name, layout.header) is None:
            message = f'No header "{name}", which its [[source]] names.'
            yield Note("header_not_found", message + did_you_mean(name, layout.header), value=name)
    is_by_vehicle = layout.kind.name not in ("financials", "price_index")
    if is_by_vehicle and not layout.given & {"vehicle_id", "fleet"}:
        message = "No header was matched to vehicle_id or fleet, so its rows are unassigned."
        yield Note("no_vehicle_column", message)


def _overruled_order(reading: Reading) -> Iterator[Note]:
    stated = reading.job.settings.date_order
    for choice in reading.ambiguities.choices.values():
        is_open = choice.question is DATE_ORDER and not reading.job.source.date_order
        if is_open and stated and choice.answer not in (None, stated):
            message = f"{choice.place} was read as {choice.answer}, since {stated} does not fit."
            yield Note("date_order_overruled", message)


def _flag(reading: Reading, sink: Sink, sheet: str | None, notes: Iterable[Note]) -> None:
    place = {"path": reading.job.name, "kind": reading.job.kind.name, "source_sheet": sheet}
    for note in notes:
        about = {"source_row": note.row, "value": note.value, "rule": note.rule}
        sink.add_problems(
            problem_table(place | about | {"action": "flagged", "message": note.message})
        )
