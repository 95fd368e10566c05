"""Put rows into a workbook's sheets as SpreadsheetML, several times faster than XlsxWriter can.

XlsxWriter lays each sheet out, and writes its last row as styled blanks. That row stands for all
the rows under the heading: it sets the sheet's extent, and names each column's style.
"""

import re
from collections.abc import Mapping, Sequence
from datetime import date, datetime, time, timedelta
from html import escape
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

Cells = Sequence[Sequence[Any]]

MOST_ROWS = 1_048_575
_LONGEST_TEXT = 32_767
_DAY_ZERO = datetime(1899, 12, 30)
_BLANK = re.compile(r'<c r="([A-Z]+)\d+"([^>]*)/>')
# Excel spells these as _xHHHH_: what XML cannot hold, and the start of text that looks so spelled.
_SPELLED_OUT = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


def fill_sheets(layout: IO[bytes], rows_by_sheet: Mapping[int, Cells], path: Path) -> None:
    """Copy the workbook to the path with these rows in it. Sheets are numbered from 1."""
    parts = {f"xl/worksheets/sheet{number}.xml": rows for number, rows in rows_by_sheet.items()}
    with ZipFile(layout) as source, ZipFile(path, "w") as target:
        for part in source.infolist():
            content = source.read(part)
            if rows := parts.get(part.filename):
                content = _filled(content.decode(), rows).encode()
            target.writestr(part, content, ZIP_DEFLATED, compresslevel=3)


def _filled(sheet: str, rows: Cells) -> str:
    start, end = sheet.rindex("<row "), sheet.rindex("</sheetData>")
    numbers = [str(number) for number in range(2, len(rows) + 2)]
    columns = [
        _column(letters, style, numbers, values)
        for (letters, style), values in zip(
            _BLANK.findall(sheet, start, end), zip(*rows, strict=True), strict=True
        )
    ]
    filled = "".join(
        f'<row r="{number}">{"".join(cells)}</row>'
        for number, *cells in zip(numbers, *columns, strict=True)
    )
    return sheet[:start] + filled + sheet[end:]


def _column(letters: str, style: str, numbers: list[str], values: Sequence[Any]) -> list[str]:
    contents = {value: _content(value) for value in set(values) - {None}}
    return [
        "" if value is None else f'<c r="{letters}{number}"{style}{contents[value]}</c>'
        for number, value in zip(numbers, values, strict=True)
    ]


def _content(value: float | str | date) -> str:
    """The end of a cell's opening tag, and its value. Text is never taken for a formula."""
    if isinstance(value, bool):
        return f' t="b"><v>{value:d}</v>'
    if isinstance(value, str):
        text = _SPELLED_OUT.sub(lambda found: f"_x{ord(found[0]):04X}_", value[:_LONGEST_TEXT])
        return f' t="inlineStr"><is><t xml:space="preserve">{escape(text, quote=False)}</t></is>'
    if isinstance(value, date):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        value = (moment - _DAY_ZERO) / timedelta(days=1)
    return f"><v>{value:.16G}</v>"
