"""Put rows into a workbook's sheets as SpreadsheetML, several times faster than XlsxWriter can.

XlsxWriter lays each sheet out, and writes its last row as styled blanks. That row stands for all
the rows under the heading: it sets the sheet's extent, and names each column's style.
"""

import re
from collections.abc import Mapping
from datetime import datetime
from html import escape
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

import pyarrow as pa
import pyarrow.compute as pc

MOST_ROWS = 1_048_575
_LONGEST_TEXT = 32_767
_DAY_ZERO = datetime(1899, 12, 30)
_DAY_MICROSECONDS = 86_400e6
_BLANK = re.compile(r'<c r="([A-Z]+)\d+"([^>]*)/>')
# Excel spells these as _xHHHH_: what XML cannot hold, and the start of text that looks so spelled.
_SPELLED_OUT = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


def fill_sheets(layout: IO[bytes], rows_by_sheet: Mapping[int, pa.Table], path: Path) -> None:
    """Copy the workbook to the path with these rows in it. Sheets are numbered from 1."""
    parts = {f"xl/worksheets/sheet{number}.xml": rows for number, rows in rows_by_sheet.items()}
    with ZipFile(layout) as source, ZipFile(path, "w") as target:
        for part in source.infolist():
            content = source.read(part)
            if rows := parts.get(part.filename):
                content = _filled(content.decode(), rows).encode()
            target.writestr(part, content, ZIP_DEFLATED, compresslevel=3)


def _filled(sheet: str, rows: pa.Table) -> str:
    start, end = sheet.rindex("<row "), sheet.rindex("</sheetData>")
    numbers = pa.array(range(2, len(rows) + 2)).cast(pa.large_string())
    blanks = _BLANK.findall(sheet, start, end)
    cells = [
        _joined(f'<c r="{letters}', numbers, f'"{style}', *_contents(values), "</c>").fill_null("")
        for (letters, style), values in zip(blanks, rows.columns, strict=True)
    ]
    filled = _joined('<row r="', numbers, '">', *cells, "</row>")
    return "".join([sheet[:start], *filled.to_pylist(), sheet[end:]])


def _joined(*parts: str | pa.Array) -> pa.Array:
    """Each row's parts as one text, or null if any is."""
    texts = [
        pa.scalar(part, pa.large_string()) if isinstance(part, str) else part for part in parts
    ]
    return pc.binary_join_element_wise(*texts, pa.scalar("", pa.large_string()))


def _contents(column: pa.ChunkedArray) -> tuple[str, pa.Array, str]:
    """The end of the cells' opening tag, and their values. Text is never taken for a formula."""
    values, kind = column.combine_chunks(), ""
    if pa.types.is_string(values.type):
        coded = values.dictionary_encode()
        texts = pa.array(map(_escaped, coded.dictionary.to_pylist()), pa.large_string())
        return ' t="inlineStr"><is><t xml:space="preserve">', texts.take(coded.indices), "</t></is>"
    if pa.types.is_boolean(values.type):
        values, kind = values.cast(pa.int8()), ' t="b"'
    elif pa.types.is_temporal(values.type):
        elapsed = pc.microseconds_between(_DAY_ZERO, values.cast(pa.timestamp("us")))
        values = pc.divide(elapsed.cast(pa.float64(), safe=False), _DAY_MICROSECONDS)
    return f"{kind}><v>", values.cast(pa.large_string()), "</v>"


def _escaped(text: str) -> str:
    spelled = _SPELLED_OUT.sub(lambda found: f"_x{ord(found[0]):04X}_", text[:_LONGEST_TEXT])
    return escape(spelled, quote=False)
