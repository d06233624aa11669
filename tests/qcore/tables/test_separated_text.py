import codecs
import subprocess
import sys

import numpy as np
import pytest

from qcore import InputError
from qcore.tables import ReadOptions, limits, parse_table, read_table
from qcore.tables.decoding import decode_text

LOTS = ["L1", "L1", "L2", "L2", "L3"]
SIZES = [24.947, 25.01, 25.0, 24.9, 25.125]
ROWS = "".join(f"{lot},{size}\n" for lot, size in zip(LOTS, SIZES, strict=True))
CLEAN = "lot,size\n" + ROWS
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")

SAVED_AS = {
    "clean": CLEAN,
    "semicolons": EUROPEAN,
    "tabs": EUROPEAN.replace(";", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "spaces": CLEAN.replace(",", "    "),
    "markdown": "```\n| lot | size |\n|---|--:|\n"
    + "".join(f"|{r.replace(',', '|')}|\n" for r in ROWS.split())
    + "```",
    "windows": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old mac": CLEAN.replace("\n", "\r"),
    "doubled returns": CLEAN.replace("\n", "\r\r\n"),
    "double spaced": CLEAN.replace("\n", "\n\n"),
    "all quoted": "".join('"{}", "{}"\n'.format(*row.split(";")) for row in EUROPEAN.split()),
    "excel formulas": CLEAN.replace("L1", '="L1"'),
    "separator line": "sep=;\n" + EUROPEAN,
    "trailing separators": CLEAN.replace("\n", ",,\n") + ",,,\n,,,\n",
    "empty first column": "".join(f",{row}\n" for row in CLEAN.split()),
    "title": "Shaft measurements\n" + CLEAN,
    "title with a comma": "Shafts, line 4\n\n" + EUROPEAN,
    "title with a comma, same separator": "Shafts, line 4\n\n" + CLEAN,
    "export details": "Exported:,2025-01-31\nOperator:,Ann\n" + CLEAN,
    "details and a gap": "Part,Shaft\nNominal,25\n\n" + CLEAN,
    "comments": "# made by the gauge, model 7\n# units: mm\n" + CLEAN,
    "group names": "Details,Values\n" + CLEAN,
    "units row": "lot,size\n,mm\n" + ROWS,
    "dash for a unit": "lot,size\n,-\n" + ROWS,
    "total": CLEAN + "Total,124.982\n",
    "unlabelled total": CLEAN + ",124.982\n",
    "statistics": CLEAN + "\nMin,24.9\nMax,25.125\nMean,24.9964\n",
    "note": CLEAN + "\nChecked by the shift leader\n",
    "row count": CLEAN + "(5 rows)\n",
    "repeated header": CLEAN.replace("L3", "lot,size\nL3"),
    "header case and spaces": CLEAN.replace("lot,size", " LOT ,Size\u00a0"),
    "unit in the name": CLEAN.replace("size", "Size [mm]"),
    "unit in capitals": EUROPEAN.replace("size", "SIZE, MM"),
}


@pytest.mark.parametrize("text", SAVED_AS.values(), ids=SAVED_AS)
def test_a_file_as_people_save_it_gives_the_clean_table(text):
    table = read_table(text.encode())
    assert table.texts("lot").tolist() == LOTS
    assert table.numbers("size").tolist() == SIZES


@pytest.mark.parametrize("form", ["total", "unlabelled total", "statistics", "note", "repeated header"])
def test_rows_left_out_are_named(form):
    assert "row" in parse_table(SAVED_AS[form]).warnings[0]


def test_a_clean_file_has_guesses_and_no_warnings():
    table = parse_table(EUROPEAN)
    table.numbers("size")
    assert table.guesses == ("separated by semicolons", "header in row 1", "decimal comma")
    assert table.warnings == ()


@pytest.mark.parametrize(
    "text",
    [
        "operator,size\nAnn,1\nBob,2\nMax,3\n",
        "part,damage\nA,total\nB,partial\nC,total\n",
        "defect,n\ndent,1\nscratch,2\ncrack,\n",
        "defect,n\ndent,1\nscratch,2\nhole in the wrong place,\n",
        "x,y\n1,1\n2,2\n3,3\n",
        "defect\ndent\n\nscratch\ncrack\n",
        "defect,line\ndent,north\nscratch,south\ncrack,east\n",
        "lot,size\nL1,25.O31\nL2,2\nL3,3\n",
        "defect,n\ndent,many\nscratch,2\ncrack,3\n",
        "size\nbroken\n2\n3\n",
        "sample,1,2,3\n1,5.1,5.2,5.3\n2,5.0,5.1,5.2\n3,5.2,5.2,5.1\n",
        "1,2,3\n5.1,5.2,5.3\n5.0,5.1,5.2\n5.2,5.2,5.1\n",
        "oven,180,200\nA,5.1,5.2\nB,5.0,5.1\nC,5.2,5.2\n",
        "lower,upper\n0,400\n400,800\n800,1200\n",
        "hours,unit\n1,h\n2,h\n3,h\n",
        "a,b,c,d,e,f\nx,1,,,,\ny,2,,,,\nz,3,,,,\n",
        ",size\n0,1.5\n1,2.5\n2,3.5\n",
    ],
)
def test_data_is_not_taken_for_a_header_or_footer(text):
    table = parse_table(text)
    assert len(table) == 3
    assert table.row_number(0) == 2


@pytest.mark.parametrize(
    ("text", "columns"),
    [("1.5\n2.5\n3\n", 1), ("L1,1.5\nL2,2\nL3,3\n", 2), ("dent\ncrack\ndent\n", 1), ("1\t2\n3\t4\n5\t6", 2)],
)
def test_a_table_without_a_header_keeps_its_first_row(text, columns):
    table = parse_table(text)
    assert (len(table), table.columns) == (3, ("Column 1", "Column 2")[:columns])


def test_the_header_row_can_be_given():
    assert parse_table("a,b\nc,d\n1,2\n", ReadOptions(header_row=2)).columns == ("c", "d")
    assert len(parse_table("a,b\nc,d\n1,2\n", ReadOptions(header_row=0))) == 3
    with pytest.raises(InputError, match="`header_row` is 9, but that row is empty"):
        parse_table(CLEAN, ReadOptions(header_row=9))


def test_a_name_found_among_the_data_points_to_its_row():
    with pytest.raises(InputError, match="row 2, set `header_row`"):
        parse_table("Details,Values\ndefect,n\ndent,1\ncrack,2\n").find("defect")


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    table = parse_table('Title\n\nnote,size\n"two\nlines",1\n\nb,2\nc,x\nd,4\n', name="shafts.csv")
    with pytest.raises(InputError, match=r"^shafts.csv, row 7, column “size”: “x” is not a number"):
        table.numbers("size")


def test_an_empty_row_is_a_missing_value_only_in_a_lone_column_of_values():
    lone = parse_table("size\n\n1\n2\n\n4\n\n\n")
    np.testing.assert_array_equal(lone.numbers("size"), [1, 2, np.nan, 4])
    assert "row 5" in lone.warnings[0]
    assert parse_table("size\n\n1\n\n2\n\n4\n").numbers("size").tolist() == [1, 2, 4]
    assert parse_table("lot,size\nA,1\n,\nB,4\n").numbers("size").tolist() == [1, 4]


@pytest.mark.parametrize("header", ["size\n", "Size, mm\n", "Диаметр, мм\n", ""])
def test_decimal_commas_in_a_lone_column_are_not_separators(header):
    table = parse_table(header + "24,947\n25\n25,01\n")
    assert table.numbers(table.columns[0]).tolist() == [24.947, 25, 25.01]


@pytest.mark.parametrize("separator", ["comma", ","])
def test_the_separator_can_be_given(separator):
    assert parse_table("24,947\n25,012\n", ReadOptions(separator=separator)).numbers("Column 2").tolist() == [947, 12]


def test_an_unquoted_separator_in_a_cell_is_refused():
    with pytest.raises(InputError, match="Row 4 has 3 cells, but the table has 2 columns"):
        parse_table(CLEAN.replace("25.0\n", "25,0\n"))
    with pytest.raises(InputError, match="Row 2 has 3 cells"):
        parse_table(CLEAN.replace(".", ","))


def test_short_rows_are_padded_with_a_warning():
    table = parse_table("lot,size,note\nA,1,new\nB,2\n")
    assert table.texts("note").tolist() == ["new", ""]
    assert "row 3" in table.warnings[0]


@pytest.mark.parametrize("tail", ["", 'c,"fine"\n'])
def test_an_unclosed_quote_does_not_swallow_rows(tail):
    with pytest.raises(InputError, match="quotation mark in line 2 is never closed"):
        parse_table('lot,note\na,"big dent\nb,none\n' + tail)


def test_quotes_inside_text_are_kept():
    assert parse_table('pipe,n\n3" pipe,1\n"a ""b"", c",2\n').texts("pipe").tolist() == ['3" pipe', 'a "b", c']


def test_unnamed_and_repeated_columns_get_names():
    assert parse_table("x,,x,x (2)\n1,2,3,4\n5,6,7,8\n").columns == ("x", "Column 2", "x (3)", "x (2)")


@pytest.mark.parametrize("note", ["plain", '"a, b"', '"two\nlines"', ' "a, b"', None])
def test_a_long_file_is_read_like_a_short_one(note):
    rows = [f"L{i},{i}.5" + (f",{note}" if note else "," * (i % 2)) for i in range(3000)]
    rows.insert(1500, "")
    table = parse_table("Shafts\n\nlot,size,note\n" + "\n".join(rows) + "\nTotal,1\n")
    np.testing.assert_array_equal(table.numbers("size"), np.arange(3000) + 0.5)
    assert set(table.texts("note")) == {(note or "").strip(' "')}
    assert [table.row_number(index) for index in (0, 1499, 1500, 2999)] == [4, 1503, 1505, 3004]


@pytest.mark.parametrize(
    ("word", "encoding"),
    [
        *(("Размер", name) for name in ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"]),
        *((word, "cp1251") for word in ["годен", "БРАК", "Ø вала, мм".replace("Ø", "№"), "так і ні"]),
        *((word, "cp1252") for word in ["Größe", "déjà vu à", "Ø 25 ±0.1 µm", "20 °C", "Año"]),
    ],
)
def test_encodings_are_recognised(word, encoding):
    data = f"name;size\n{word};1\n".encode(encoding)
    table = read_table(data)
    assert (table.texts("name")[0], table.warnings) == (word, ())
    assert word in decode_text(data, "notes.txt")


def test_another_code_page_is_doubted_and_can_be_given():
    data = "name,n\n划痕,1\n裂纹,2\n".encode("gbk")
    assert "`encoding`" in read_table(data).warnings[0]
    assert read_table(data, ReadOptions(encoding="gbk")).texts("name").tolist() == ["划痕", "裂纹"]


def test_one_stray_byte_does_not_spoil_utf8():
    table = read_table("name,n\nТрещина,1\n".encode() + "Größe,2\n".encode("cp1252"))
    assert table.texts("name").tolist() == ["Трещина", "Größe"]


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (b"", {}, "empty"),
        (codecs.BOM_UTF8 + b" \r\n", {}, "empty"),
        (b",,\n,,\n", {}, "no data"),
        (b"%PDF-1.7", {}, "PDF"),
        (b"<html><table>", {}, "web page"),
        (bytes(range(256)), {}, "not text"),
        (b"a\n\xff", {"encoding": "utf-8"}, "not valid"),
        (b"a\n1", {"encoding": "rot13"}, "not a known `encoding`"),
        (b"a,b\n" + b"x" * 200_000 + b",1\n", {}, "longer than"),
        (b"a," * 20_000, {}, "limit is 16,384"),
    ],
    ids=range(10),
)
def test_what_is_not_a_table_is_refused_by_name(data, options, message):
    with pytest.raises(InputError, match=f"^upload.csv: .*{message}"):
        read_table(data, ReadOptions(**options), name="upload.csv")


@pytest.mark.parametrize("options", [{"decimal": "."}, {"date_order": "ydm"}, {"header_row": -1}, {"separator": "ab"}])
def test_bad_options_are_refused(options):
    with pytest.raises(InputError, match=f"`{next(iter(options))}`"):
        ReadOptions(**options)


def test_paths_that_cannot_be_read(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="no such file"):
        read_table(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="folder"):
        read_table(tmp_path)
    (tmp_path / "big.csv").write_text(CLEAN)
    monkeypatch.setattr(limits, "MOST_BYTES", 10)
    with pytest.raises(InputError, match="the limit is 10"):
        read_table(tmp_path / "big.csv")


def test_options_load_no_numpy_and_csv_loads_no_pandas():
    script = """
import sys
from qcore.tables import ReadOptions
assert "numpy" not in sys.modules
from qcore.tables import parse_table
table = parse_table("lot;size;day\\n" + "A;1 234,5;31.01.2024 08:00\\n" * 900).take([0, 1])
table.numbers("size"), table.dates("day"), table.codes("lot"), table.kind("lot"), table.preview()
assert "pandas" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)
