"""Excel and OpenDocument workbooks, with each typed cell spelled the canonical way."""

import re
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from itertools import chain, islice
from typing import IO, Any

import numpy as np
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum

from fleetlife.readers.formats import limits
from fleetlife.readers.formats.sheets import (
    BLOCK_CELLS,
    HEADER_SEARCH_ROWS,
    Block,
    Score,
    Sheet,
    find_header,
    text_array,
)
from fleetlife.schemas.errors import InputError

_FILLED_CELL = re.compile(rb'\br="([A-Z]+)\d+"[^<>]*(?<!/)>')
_ROW = re.compile(rb'\br="[A-Z]+(\d+)"[^<>]*(?<!/)>')
_ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^>]*)?>")
_SMALLER = "Save it as CSV, or split it."


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return bool({"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & set(archive.namelist()))


def check_size(archive: zipfile.ZipFile) -> None:
    """A sheet is loaded as a full rectangle, so one far-off cell can take all the memory."""
    size = sum(member.file_size for member in archive.infolist())
    limits.check(size, limits.WORKBOOK_BYTES, "unpacked bytes per workbook", _SMALLER)
    for name in archive.namelist():
        if name == "content.xml":
            extents = list(_ods_extents(archive.read(name)))
        elif re.fullmatch(r"xl/worksheets/[^/]*\.xml", name):
            with archive.open(name) as sheet:
                extents = [_xlsx_extent(sheet)]
        else:
            continue
        for height, width in extents:
            limits.check_columns(width)
            limits.check(height * width, limits.SHEET_CELLS, "cells per sheet", _SMALLER)


def _xlsx_extent(sheet: IO[bytes]) -> tuple[int, int]:
    height, letters, tail = 0, {b"A"}, b""
    while chunk := sheet.read(4_000_000):
        data = tail + chunk
        letters.update(_FILLED_CELL.findall(data))
        height = max([height, *map(int, set(_ROW.findall(data)))])
        tail = data[-200:]
    last = max(letters, key=lambda column: (len(column), column))
    return height, sum((code - 64) * 26**place for place, code in enumerate(reversed(last)))


def _ods_extents(content: bytes) -> Iterator[tuple[int, int]]:
    row = column = height = width = 0
    for part in _ODS_PART.finditer(content):
        attributes = part[2] or b""
        repeated = re.search(rb'-repeated="(\d+)"', attributes)
        count = int(repeated[1]) if repeated else 1
        if part[1] == b"table":
            yield height, width
            row = height = width = 0
        elif part[1] == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value-type" in attributes:
                height, width = row, max(width, column)
    yield height, width


def read_workbook(stream: IO[bytes], member: str | None, score: Score) -> Iterator[Sheet]:
    try:
        with CalamineWorkbook.from_filelike(stream) as book:
            for about in book.sheets_metadata:
                if about.typ == SheetTypeEnum.WorkSheet:
                    sheet = book.get_sheet_by_name(about.name)
                    if sheet.start is not None:
                        name = f"{member}/{about.name}" if member else about.name
                        yield _read_sheet(sheet, name, score)
    except (InputError, GeneratorExit, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the Rust parser is not an Exception.
        raise InputError(
            f"not a readable workbook; it may be cut off or need a password ({error}).\n"
            "Save or copy it again."
        ) from None


def _read_sheet(sheet: CalamineSheet, name: str, score: Score) -> Sheet:
    rows = sheet.iter_rows()
    first = [[_spell(cell) for cell in row] for row in islice(rows, HEADER_SEARCH_ROWS)]
    index, _ = find_header(first, score)
    blocks = _blocks(chain(first[index + 1 :], rows), index + 2, len(first[index]))
    return Sheet(name, "Workbook", first[:index], first[index], blocks)


def _blocks(rows: Iterator[list[Any]], number: int, width: int) -> Iterator[Block]:
    while some := list(islice(rows, BLOCK_CELLS // 4 // width)):
        cells = [text_array(list(map(_spell, column))) for column in zip(*some, strict=True)]
        yield Block(cells, np.arange(number, number + len(some)))
        number += len(some)


def _spell(cell: object) -> str:
    match cell:
        case str():
            return cell
        case float():
            return f"{cell:.15g}"
        case datetime():
            # A fraction of a day seldom lands exactly on its second.
            rounded = cell + timedelta(seconds=0.5) if cell.year < 9999 else cell
            return rounded.isoformat(" ", "seconds")
        case date():
            return cell.isoformat()
        case time():
            return _spell(datetime.combine(date.min, cell) - datetime.min)
        case timedelta():
            minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
            sign = "-" if cell < timedelta() else ""
            return f"{sign}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(cell)
