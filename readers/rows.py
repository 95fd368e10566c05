"""Turn a sheet's blocks of text into accepted rows and problems."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from fleetlife.readers.corrections import FILE_NAME, Correction, corrected_rows
from fleetlife.readers.formats.sheets import Block, Mask, Sheet, mask
from fleetlife.readers.job import Job, Tally
from fleetlife.readers.lookups import CodeTable
from fleetlife.readers.mapping.headers import position
from fleetlife.readers.mapping.layout import Layout
from fleetlife.readers.non_records import find_non_records, find_totals, might_be_names
from fleetlife.readers.problems import Problems, as_table, encoded_schema, problem_table
from fleetlife.readers.rules import Rules
from fleetlife.readers.values import text, vocabulary
from fleetlife.readers.values.ambiguity import Ambiguities
from fleetlife.readers.values.columns import ColumnReader, Values
from fleetlife.schemas.columns import Column
from fleetlife.schemas.errors import InputError
from fleetlife.schemas.inputs import DATE_PRECISION, WORK_ORDERS
from fleetlife.schemas.settings.source import Source
from fleetlife.schemas.tables.records import CANCELLED_ORDERS

# A column that the rules fill in from another.
_DERIVED = {"delay_minutes": "resumed_at", "period_end": "period_start"}


@dataclass(frozen=True)
class Rows:
    """What a block held. cancelled: orders that are skipped here, and may stand in other files."""

    accepted: pa.Table
    cancelled: pa.Table | None
    problems: list[pa.Table]


@dataclass
class RowReader:
    job: Job
    sheet: Sheet
    layout: Layout
    code_tables: list[CodeTable]
    ambiguities: Ambiguities
    tally: Tally
    has_short_rows: bool = False

    def read(self, block: Block) -> Rows:
        block.check_cells()
        self.tally.rows_read += len(block.rows)
        cells, unlisted = self._look_up(block)
        if (unwanted := self._unwanted(cells)).any():
            self.tally.rows_skipped += int(unwanted.sum())
            block = block.only(~unwanted)
            cells, unlisted = self._look_up(block)
        problems = Problems(len(block.rows))
        columns = self._columns(cells)
        found: dict[str | None, pa.Array] = {name: read.cells for name, read in columns.items()}
        cancelled = self._cancelled(cells)
        non_records, doubtful = self._non_records(block, columns)
        skipped = non_records | cancelled
        self._check_widths(block, skipped, problems, found)
        self._check_codes(cells, unlisted, problems, found)
        self._apply_kind_rules(cells, columns)
        self._correct(block, columns, skipped, problems)
        if prices := columns.get("index_value"):  # FRED lists a missing month with no value.
            skipped |= prices.is_null & ~prices.unreadable
        self._count_unknown(columns, skipped | problems.rejected())
        Rules(self.job, self.layout, columns, problems, self.tally).apply()

        rejected = problems.rejected() & ~skipped
        self.tally.rows_skipped += int(skipped.sum())
        self.tally.rows_rejected += int(rejected.sum())
        place = {"path": self.job.name, "kind": self.job.kind.name, "source_sheet": self.sheet.name}
        listed = [
            *problems.listed(skipped, block.rows, found),
            *doubtful.listed(cancelled, block.rows, found),
        ]
        table = self._table(block, columns, problems)
        is_out = skipped | rejected
        return Rows(
            table.filter(~is_out) if is_out.any() else table,
            _cancelled_orders(table, cancelled) if self.job.kind is WORK_ORDERS else None,
            [problem_table(place | problem) for problem in listed],
        )

    def _look_up(self, block: Block) -> tuple[list[pa.Array], list[Mask]]:
        cells, unlisted = list(block.cells), []
        for table in self.code_tables:
            added, is_unlisted = table.find(self._cells(cells, table.lookup.key))
            cells += added
            unlisted.append(is_unlisted)
        return cells, unlisted

    def _cells(self, cells: list[pa.Array], header: str) -> pa.Array:
        index = position(header, self.layout.header)
        return pa.nulls(len(cells[0]), pa.string()) if index is None else cells[index]

    def _unwanted(self, cells: list[pa.Array]) -> Mask:
        rows = text.nowhere(len(cells[0]))
        for header, patterns in self.job.source.skip.items():
            if position(header, self.layout.header) is not None:
                rows |= text.matching(self._cells(cells, header), patterns)
        for header, patterns in self.job.source.keep.items():
            rows |= ~text.matching(self._cells(cells, header), patterns)
        return rows

    def _cancelled(self, cells: list[pa.Array]) -> Mask:
        rows = text.nowhere(len(cells[0]))
        for index in self.layout.columns.get("status", ()):
            rows |= text.matching(cells[index], vocabulary.CANCELLED)
        return rows

    def _columns(self, cells: list[pa.Array]) -> dict[str, Values]:
        reader = ColumnReader(self.job, self.ambiguities, self.sheet.name, self.sheet.separator)
        constants, given = self.job.source.constants, self.layout.given
        filled = {"kind", *(correction.column for correction in self.job.corrections)}
        columns = {}
        for column in self.job.kind.columns:
            name = column.name
            if name in self.layout.columns and name not in constants:
                parts = [cells[index] for index in self.layout.columns[name]]
                columns[name] = reader.read(column, parts, self.layout.headers(name))
            elif name in given | filled or _DERIVED.get(name) in given | filled:
                constant = pa.scalar(constants.get(name), pa.string())
                columns[name] = self._stated(column, pa.repeat(constant, len(cells[0])))
        return columns

    def _stated(self, column: Column, cells: pa.Array) -> Values:
        """Values from the settings or corrections.csv, which no mapping or unit applies to."""
        plain = Source(kind=self.job.kind.name, path=".fleetlife", decimal_mark=".")
        reader = ColumnReader(
            replace(self.job, source=plain), ambiguities := Ambiguities(), None, ","
        )
        values = reader.read(column, [cells], [column.name])
        ambiguities.settle()
        return values

    def _non_records(self, block: Block, columns: dict[str, Values]) -> tuple[Mask, Problems]:
        """The rows that are no records, and a flag on each that might have been one."""
        dated_by = self.job.kind.dated_by
        is_dated = self.job.kind.raw.column(dated_by).required and dated_by in self.layout.columns
        key = columns.get(dated_by if is_dated else "vehicle_id")
        lacks_key = key.is_null if key else text.nowhere(len(block.rows))
        labels = {name: read.cells for name, read in columns.items() if name in self.layout.columns}
        rows = find_non_records(self.sheet, block, lacks_key, is_dated)
        doubtful = Problems(len(rows))
        for name, is_total in find_totals(labels, self.job.source.values):
            if name != "vehicle_id" and (unsure := is_total & ~rows & ~lacks_key).any():
                unsure[unsure] = might_be_names(text.decode(labels[name].filter(unsure)))
                message = (
                    "This row was skipped, because its label makes it a total. If it is a record, "
                    f'list the label in its [[source]]: values.{name} = {{ "label" = "name" }}.'
                )
                doubtful.add(unsure, name, "taken_for_total", "flagged", message)
            rows |= is_total
        return rows, doubtful

    def _check_widths(
        self, block: Block, skipped: Mask, problems: Problems, found: dict[str | None, pa.Array]
    ) -> None:
        if block.widths is None:
            return
        width = max(index for index, name in enumerate(self.sheet.header, 1) if name.strip())
        short, long = (block.widths < width) & ~skipped, block.widths > len(self.sheet.header)
        if block.unended_row and short.any() and not self.has_short_rows:
            raise InputError(
                f"line {block.unended_row} stops short, as if the file were cut off or still being "
                "copied.\nCopy it again, or complete that line."
            )
        self.has_short_rows |= bool(short.any())
        if short.any() or long.any():
            found[None] = text.join(block.cells, self.sheet.separator or " ")
        message = "More cells than the header: one may hold a separator, with no quotes around it."
        problems.add(long, None, "extra_cells", "rejected", message)
        message = "Fewer cells than the header; the last columns were taken as blank."
        problems.add(short, None, "missing_cells", "flagged", message)

    def _check_codes(
        self,
        cells: list[pa.Array],
        unlisted: list[Mask],
        problems: Problems,
        found: dict[str | None, pa.Array],
    ) -> None:
        """A row whose kind depends on a code that is not listed has no kind that we know."""
        deciding = [name for rule in self.layout.rules for name in rule.when]
        deciding += self.layout.headers("kind")
        for table, rows in zip(self.code_tables, unlisted, strict=True):
            key = table.lookup.key
            name = key if key not in found else f"{key} (code)"
            found[name] = self._cells(cells, key)
            decides = any(position(header, table.header) is not None for header in deciding)
            message = f'"{key}" holds no code that {table.lookup.path} lists.'
            problems.add(rows, name, "unlisted_code", "rejected" if decides else "flagged", message)

    def _apply_kind_rules(self, cells: list[pa.Array], columns: dict[str, Values]) -> None:
        for rule in reversed(self.layout.rules):  # So that the first has the last word.
            rows = ~text.nowhere(len(cells[0]))
            for header, patterns in rule.when.items():
                rows &= text.matching(self._cells(cells, header), patterns)
            kinds = columns["kind"]
            kinds.values = pc.if_else(rows, rule.kind, text.decode(kinds.values))
            kinds.unreadable &= ~rows

    def _correct(
        self, block: Block, columns: dict[str, Values], skipped: Mask, problems: Problems
    ) -> None:
        if not self.job.corrections:
            return
        named = columns.get(self.job.kind.id_column or "")
        ids = text.decode(named.values) if named else None
        job, sheet = self.job, self.sheet.name
        for correction, rows in corrected_rows(job.corrections, job.name, sheet, block.rows, ids):
            if (rows & ~skipped).any():
                self.tally.corrections_used.add(correction.row)
                columns[correction.column].overwrite(rows, self._corrected_value(correction))
                message = f'Set to "{correction.value}" by {FILE_NAME}: {correction.reason}'
                problems.add(rows, correction.column, "correction", "corrected", message)

    def _corrected_value(self, correction: Correction) -> Values:
        column = self.job.kind.raw.column(correction.column)
        try:
            value = self._stated(column, pa.array([correction.value or None], pa.string()))
        except InputError:
            value = None
        if not value or value.unreadable[0]:
            forms = ", ".join(column.choices) or "1234.5 or 2024-03-04 08:30"
            raise InputError(
                f'{FILE_NAME}, row {correction.row}: "{correction.value}" cannot be read as '
                f"{column.name}.\nWrite it like {forms}."
            )
        return value

    def _count_unknown(self, columns: dict[str, Values], is_out: Mask) -> None:
        """An unknown kind refuses the file, unless its row is of no use anyway."""
        for column in self.job.kind.columns:
            if column.choices and column.name in self.layout.columns and not self.layout.rules:
                self._note_meanings(columns[column.name])
            if column.choices and (found := columns[column.name]).unreadable.any():
                rows = found.unreadable & ~is_out & ~columns[self.job.kind.dated_by].is_null
                cells = text.trim(text.decode(found.cells.filter(rows)))
                counts = cells.value_counts()[:200].to_pylist()
                self.tally.unknown.update({row["values"] or "": row["counts"] for row in counts})
                found.unreadable = found.unreadable & rows

    def _note_meanings(self, found: Values) -> None:
        assert found.distinct
        pairs = pa.table({"cell": found.distinct.cells, "meaning": found.distinct.values})
        for pair in pairs.drop_null()[:200].to_pylist():
            if cell := pair["cell"].strip():
                self.tally.recognized.setdefault(cell, pair["meaning"])

    def _table(self, block: Block, columns: dict[str, Values], problems: Problems) -> pa.Table:
        kind = self.job.kind
        schema = encoded_schema(kind.raw)
        arrays: dict[str, Any] = {"source_file": self.job.name, "source_sheet": self.sheet.name}
        arrays |= {"source_row": pa.array(block.rows), "count": 1}
        for name, found in columns.items():
            arrays[name] = _to_arrow(found.values, schema.field(name).type)
        if "kind" in arrays and arrays["kind"].null_count:
            arrays["kind"] = text.decode(arrays["kind"]).fill_null(
                vocabulary.DEFAULT_KINDS[kind.name]
            )
        if (dated := columns.get(kind.dated_by)) and dated.moments:
            precision = _with_nulls(dated.moments.precision.astype(np.int32), dated.is_null)
            choices = DATE_PRECISION.choices
            arrays[DATE_PRECISION.name] = pa.DictionaryArray.from_arrays(precision, choices)
        if closings := columns.get("closed_at"):
            arrays["has_bad_closing"] = _bad_closings(closings, problems)
        return as_table(schema, len(block.rows), arrays)


def _bad_closings(closings: Values, problems: Problems) -> pa.Array | None:
    """A mistyped date still says that the order is closed. `Pending` and `9999-12-31` do not."""
    rows = problems.breaking("ends_before_start", "closed_at")
    if (unreadable := problems.breaking("unreadable_value", "closed_at")).any():
        rows |= unreadable & mask(pc.match_substring_regex(closings.cells, "[1-8]"))
    return pa.array(rows, mask=~rows) if rows.any() else None


def _cancelled_orders(table: pa.Table, rows: Mask) -> pa.Table | None:
    if not rows.any():
        return None
    numbered = rows & mask(table["work_order_id"].combine_chunks().is_valid())
    return table.select(list(CANCELLED_ORDERS.column_names)).filter(numbered)


def _to_arrow(values: Any, wanted: pa.DataType) -> pa.Array:
    if isinstance(values, pa.Array):
        return values
    if values.dtype.kind == "M":  # Arrow would look for NaT again, one value at a time.
        seconds = _with_nulls(values.view(np.int64), np.isnat(values))
        return seconds.view(pa.timestamp("s")).cast(wanted)
    return _with_nulls(values, np.isnan(values)).cast(wanted)


def _with_nulls(values: NDArray[Any], is_null: Mask) -> pa.Array:
    """Several times as fast as pa.array with a mask."""
    valid = pa.py_buffer(np.packbits(~is_null, bitorder="little")) if is_null.any() else None
    type = pa.from_numpy_dtype(values.dtype)
    return pa.Array.from_buffers(type, len(values), [valid, pa.py_buffer(values)])
