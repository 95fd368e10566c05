"""The rows of a printed report that are not records: blanks, titles, page headers and totals."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fleetlife.readers.sheets import Block, Mask, Sheet, mask
from fleetlife.readers.text import by_value, trim
from fleetlife.schemas.errors import InputError

_TOTAL = r"((grand|sub|fleet|system|report|page)[ -]?)?(totals?|sum|summe|gesamt(summe)?|average)"
# Strict, since these rows have a date: `Total engine failure` is no total.
_TOTAL_LABEL = (
    rf"(?i)^[\s*]*({_TOTAL}(\s+(for\s.*|all\b.*|\d.*|\(.*\)))?|.*\s(sub)?totals?)[\s:*]*$"
)
_LABELS = ("vehicle_id", "fleet", "garage", "subsystem", "kind", "product")
_FOOTER = (
    rf"(^|\t)[*\s]*({_TOTAL}(\s[^\t]{{0,40}})?|[^\t]{{0,40}}\s(sub)?totals?)[\s:*]*(\t|$)"
    r"|(^|\t)(page|seite) \d+"
    r"|^\t*((printed|generated|exported|run) (on|by|at|date)|end of report|source:|notes?:|```)"
    r"|^\t*\(?\d+ (rows?|records?)\b"
    r"|^[\t\s=_*+:|-]*$"
)


def find_furniture(
    sheet: Sheet, block: Block, cells: Mapping[str | None, pa.Array], is_undated: Mask | None
) -> Mask:
    """is_undated: rows with no readable date, which alone are searched in full. None for a roster."""
    found = np.zeros(len(block.rows), bool)
    for name in _LABELS:
        if name in cells:
            found |= mask(by_value(cells[name], _is_total_label))
    suspects = np.ones_like(found) if is_undated is None else is_undated
    if block.widths is not None and len(sheet.header) > 1:
        suspects = suspects | (block.widths == 1)
    if suspects.any():
        found[suspects] |= _is_furniture(sheet, block.only(suspects), is_undated is None)
    return found


def _is_total_label(values: pa.Array) -> pa.Array:
    return pc.match_substring_regex(values, _TOTAL_LABEL)


def _is_furniture(sheet: Sheet, block: Block, is_roster: bool) -> Mask:
    cells = [pc.utf8_lower(trim(column)).fill_null("") for column in block.cells]
    lines = pc.ascii_trim(pc.binary_join_element_wise(*cells, "\t"), "\t")
    repeats = pc.utf8_lower(pa.array([_line(row) for row in [*sheet.above, sheet.header]]))
    found = mask(pc.is_in(pc.utf8_ltrim(lines, "\ufeff"), repeats))
    _refuse_second_table(sheet, block, cells, found)
    if is_roster:  # A vehicle may be a Total Loss.
        lines = pc.replace_substring_regex(lines, r"(?s)\t.*", "")
    # A line of words by itself is a heading, but a roster may hold just `Bus 12`.
    heading = r"^[^\t]*\pL[^\t]*$" if len(sheet.header) > 1 else "^$"
    spaces = pc.count_substring(lines, " ").to_numpy()
    is_alone = sum(mask(pc.not_equal(column, "")).astype(int) for column in cells) == 1
    found |= is_alone & (spaces > is_roster) & mask(pc.match_substring_regex(lines, heading))
    is_footer = mask(pc.match_substring_regex(lines, _FOOTER))
    if is_roster:
        is_footer &= is_alone | mask(pc.match_substring_regex(lines, r"\pL|^$|--|=="))
    return found | is_footer


def _line(row: list[str]) -> str:
    return "\t".join(cell.strip() for cell in row).strip("\t")


def _refuse_second_table(
    sheet: Sheet, block: Block, cells: list[pa.Array], is_repeat: Mask
) -> None:
    """Rows under a header in another order would be read into the wrong columns."""
    header = [name.strip().lower() for name in sheet.header]
    names = pa.array(sorted(set(header) - {""}), pa.string())
    named = sum(mask(pc.is_in(column, names)).astype(int) for column in cells)
    in_place = sum(
        mask(pc.equal(column, name)).astype(int)
        for column, name in zip(cells, header, strict=True)
        if name
    )
    moved = ~is_repeat & (named > max(1, len(names) / 2)) & (in_place < named)
    if moved.any():
        raise InputError(
            f"row {block.rows[moved.argmax()]} starts a second table, with its columns in "
            "another order.\nSave each table as its own file or sheet."
        )
