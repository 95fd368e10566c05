from datetime import date, datetime
from io import BytesIO
from xml.etree import ElementTree
from zipfile import ZipFile

import pyarrow as pa
import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from fleetlife.storage.sheet_rows import fill_sheets


@pytest.fixture
def written(tmp_path):
    """Writes rows under a heading, in columns of these number formats, and reads them back."""

    def write(rows, formats):
        layout, path = BytesIO(), tmp_path / "book.xlsx"
        with xlsxwriter.Workbook(layout, {"in_memory": True}) as book:
            sheet = book.add_worksheet()
            for place, name in enumerate(formats):
                sheet.write_string(0, place, "heading")
                if rows:
                    sheet.write_blank(len(rows), place, None, book.add_format({"num_format": name}))
        columns = {str(place): values for place, values in enumerate(zip(*rows, strict=True))}
        fill_sheets(layout, {1: pa.table(columns)}, path)
        with ZipFile(path) as parts:
            ElementTree.fromstring(parts.read("xl/worksheets/sheet1.xml"))
        heading, *read = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
        assert heading == ["heading"] * len(formats)
        return read

    return write


def test_each_type_reads_back_as_it_was_and_unknown_is_blank(written):
    first = ["bus", -1.25e-7, 3, True, date(2024, 2, 29), datetime(2024, 3, 1, 18, 30)]
    second = [None, 1e22, None, False, None, None]
    formats = ["General", "0.0", "0", "General", "yyyy-mm-dd", "yyyy-mm-dd hh:mm"]
    read = written([first, second], formats)
    assert read == [first, ["", 1e22, "", False, "", ""]]
    assert read[0][3] is True


@pytest.mark.parametrize(
    "text",
    ["<r>a & b</r>", " padded ", "two\nlines\r", "bell\x07", "_x0041_", "=1+1", "007", "Šor 🚌"],
)
def test_text_stays_as_it_was(written, text):
    assert written([[text]], ["General"]) == [[text]]


def test_a_number_keeps_every_digit(written):
    assert written([[0.1 + 0.2]], ["General"]) == [[0.30000000000000004]]


def test_repeated_and_unknown_texts_keep_their_rows(written):
    rows = [["a", 1], [None, 2], ["b", 3], ["a", 4]]
    assert written(rows, ["General", "0"]) == [["a", 1], ["", 2], ["b", 3], ["a", 4]]


def test_text_is_cut_to_the_most_that_a_cell_holds(written):
    assert written([["x" * 40_000]], ["General"]) == [["x" * 32_767]]


def test_columns_go_on_past_z(written):
    assert written([list(range(30))], ["0"] * 30) == [list(range(30))]


def test_a_table_with_no_rows_keeps_its_heading(written):
    assert written([], ["General"]) == []
