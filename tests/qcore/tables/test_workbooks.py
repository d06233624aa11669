import datetime
import io
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from qcore import InputError
from qcore.tables import ReadOptions, limits, read_table

FILES = Path(__file__).parent / "files"
XLS = (FILES / "calibrations.xls").read_bytes()
DAYS = [datetime.date(2024, 2, 3), datetime.date(2024, 3, 4), datetime.date(2024, 4, 5)]
ROWS = [
    ["Calibrations"],
    [],
    ["instrument", "date", "error"],
    ["007", DAYS[0], 24.947],
    ["NA", DAYS[1], "1,5"],
    [12, DAYS[2], -3],
]
SHEETS = {"Notes": [["Simulated data"]], "Данные": ROWS}


def xlsx(sheets, change=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    book.save(data := io.BytesIO())
    return data.getvalue()


def zipped(parts):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return data.getvalue()


def ods_cell(value):
    if isinstance(value, str):
        return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
    if isinstance(value, datetime.date):
        return f'<table:table-cell office:value-type="date" office:date-value="{value}"/>'
    return f'<table:table-cell office:value-type="float" office:value="{value}"/>'


def ods(sheets, last_rows="", end="</office:spreadsheet></office:body></office:document-content>"):
    tables = ""
    for name, rows in sheets.items():
        lines = (
            f"<table:table-row>{''.join(map(ods_cell, row)) or '<table:table-cell/>'}</table:table-row>" for row in rows
        )
        tables += f'<table:table table:name="{name}">{"".join(lines)}{last_rows}</table:table>'
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content><office:body><office:spreadsheet>{tables}{end}",
        }
    )


@pytest.mark.parametrize("data", [xlsx(SHEETS), ods(SHEETS), XLS], ids=["xlsx", "ods", "xls"])
def test_each_format_is_told_by_its_content(data):
    table = read_table(data, name="misnamed.csv")
    assert table.sheets == ("Notes", "Данные")
    assert table.texts("instrument").tolist() == ["007", "NA", "12"]
    assert table.dates("date").astype("datetime64[D]").tolist() == DAYS
    assert table.numbers("error").tolist() == [24.947, 1.5, -3]
    assert table.row_number(0) == 4
    assert table.guesses[:2] == ("sheet “Данные”, one of 2", "header in row 3")


@pytest.mark.parametrize("sheet", ["second", " SECOND", "2"])
def test_a_sheet_is_chosen_by_name_or_number(sheet):
    data = xlsx({"first": ROWS, "Second": [["x"], [5]]})
    assert read_table(data, ReadOptions(sheet=sheet)).numbers("x").tolist() == [5]


def test_other_sheets_are_offered():
    with pytest.raises(InputError, match=r"no `sheet` “3”. Choose “Notes” or “Данные”"):
        read_table(XLS, ReadOptions(sheet="3"))
    with pytest.raises(InputError, match="set `sheet`"):
        read_table(XLS).find("width")


def test_hidden_sheets_are_passed_over():
    data = xlsx({"lookup": ROWS, "data": [["x"], [5]]}, lambda book: setattr(book["lookup"], "sheet_state", "hidden"))
    assert read_table(data).columns == ("x",)


def test_a_table_away_from_the_corner_keeps_its_row_numbers():
    table = read_table(xlsx({"a": [[], [], [None, "x", None, "y"], [None, 1, None, 5]]}), ReadOptions(header_row=3))
    assert (table.columns, table.row_number(0)) == (("x", "y"), 4)


def test_the_decimal_option_leaves_stored_numbers_alone():
    assert read_table(XLS, ReadOptions(decimal="comma")).numbers("error")[0] == 24.947


def test_an_error_cell_is_not_read_as_empty():
    error = (
        '<table:table-row><table:table-cell office:value-type="string" office:string-value="" '
        'calcext:value-type="error"><text:p>#DIV/0!</text:p></table:table-cell></table:table-row>'
    )
    for data in (xlsx({"a": [["x"], [1.5], ["#DIV/0!"]]}), ods({"a": [["x"], [1.5]]}, error)):
        with pytest.raises(InputError, match="row 3, column “x”: “#DIV/0!” is not a number"):
            read_table(data).numbers("x")


def test_an_error_cell_in_xls_gets_a_warning():
    assert "#DIV/0!" in read_table(FILES / "error-cell.xls").warnings[0]
    assert read_table(XLS).warnings == ()


def test_a_far_off_cell_is_refused_but_a_far_off_format_is_not():
    with pytest.raises(InputError, match="stray cells"):
        read_table(xlsx({"a": ROWS}, lambda book: book["a"].cell(1_000_000, 16_000, "x")))
    formatted = xlsx({"a": ROWS}, lambda book: setattr(book["a"].cell(1_000_000, 16_000), "number_format", "0.0"))
    assert len(read_table(formatted)) == 3


def test_repeats_in_ods_count_only_when_filled():
    row = (
        '<table:table-row table:number-rows-repeated="1000000">'
        '<table:table-cell table:number-columns-repeated="16000"{}/></table:table-row>'
    )
    assert len(read_table(ods({"a": ROWS}, row.format("")))) == 3
    with pytest.raises(InputError, match="the limit is"):
        read_table(ods({"a": ROWS}, row.format(' office:value-type="float" office:value="1"')))


def test_unpacked_size_is_bounded(monkeypatch):
    shared_text = xlsx({"a": [["x" * 30_000]] * 100})
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 1_000_000)
    for data in (zipped({"xl/workbook.xml": " " * 2_000_000}), shared_text):
        with pytest.raises(InputError, match="unpacks to"):
            read_table(data)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (xlsx(SHEETS)[:900], "damaged"),
        (XLS[:900], "damaged"),
        (ods(SHEETS, end=""), "damaged"),
        (zipped({"word/document.xml": ""}), "not an xlsx or ods"),
        (XLS[:512] + "EncryptedPackage".encode("utf-16-le"), "password"),
        (xlsx({"a": []}), "no data"),
    ],
    ids=range(6),
)
def test_broken_workbooks(data, message):
    with pytest.raises(InputError, match=message):
        read_table(data)


def test_empty_cells_are_not_zero():
    table = read_table(xlsx({"a": [["lot", "x"], ["A", 1], ["B", None], ["C", 0]]}))
    np.testing.assert_array_equal(table.numbers("x"), [1, np.nan, 0])


def test_xls_sectors_linked_in_a_ring():
    first_link = 512 * (int.from_bytes(XLS[76:80], "little") + 1)
    with pytest.raises(InputError, match="damaged"):
        read_table(XLS[: first_link + 8] + bytes(4) + XLS[first_link + 12 :])


@pytest.mark.parametrize(
    ("record", "offset", "value"),
    [(b"\xfd\x00\x0a\x00", 6, b"\x00\x01"), (b"\x00\x02\x0e\x00", 14, b"\x00\x10")],
    ids=["a cell", "the stated size"],
)
def test_an_xls_sheet_wider_than_the_format_allows_is_damaged(record, offset, value):
    start = XLS.index(record) + offset
    with pytest.raises(InputError, match="damaged"):
        read_table(XLS[:start] + value + XLS[start + 2 :])
