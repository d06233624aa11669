import csv
import datetime as dt
import io

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from data.register import certificate, examples, identified, result, table
from qcore import InputError
from qcore.durations import MONTH
from qcore.store import NotAllowed, Store, history, importing
from qcore.store.history import HistoryRecord
from qcore.store.schema import Family, Instrument, Point
from qcore.tables import parse_table, read_table
from ui.plant.history.certificates import read_certificates
from ui.plant.history.columns import guarded, join_codes, split_codes, unguarded
from ui.plant.history.export import export_history
from ui.plant.history.importing import import_history, preview_import
from ui.plant.history.reading import ImportOptions, read_records
from ui.plant.register.forms import POINT_HEADINGS

AWKWARD = ["=1+1", "'=2", "+x", "-5 bar", "@a", "007", "NA", "<b>x</b>", 'a;"b",c\\', "Манометр ＰＧ", "1,5", "1e5"]
CERTIFICATE = ("c.xml", examples()["thermometer-certificate.xml"].encode())


def typed(text, **options):
    return read_records(parse_table(text), ImportOptions.read(options))


def content(store):
    return [
        [[getattr(point, name) for name in POINT_HEADINGS] for point in record.points]
        + [getattr(record, name) for name in HistoryRecord.__slots__ if name != "points"]
        for record in history.export(store)
    ]


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_an_export_imports_to_the_same_records_and_holds_no_formula(sqlite_store, engineer, tmp_path, format):
    points = (Point(label="=p", unit="mm", lower=-1e-300, upper=1.234, as_found=0.1 + 0.2), Point(as_left=-1234.567))
    records = [
        HistoryRecord(
            text,
            dt.date(2024, 1 + place, day),
            ("pass", "fail", "unknown")[place % 3],
            ("unknown", "pass")[place % 2],
            (None, True, False)[day % 3],
            performed_by=text,
            certificate=text,
            note=f"{text}  two spaces\nand a line",
            family=text * (place % 4 > 0),
            standards=tuple(sorted(set(AWKWARD[7:10]) - {text})),
            points=points * (day == 2),
            details={"serial": text, "status": "in-repair", "interval_hours": 45 * 24.0, "note": text},
        )
        for place, text in enumerate(AWKWARD)
        for day in (1, 2, 3)
    ]
    importing.import_history(sqlite_store, engineer, records)
    sqlite_store.correct(engineer, sqlite_store.find(Family, "+x"), "Set", interval_hours=6 * MONTH)
    written = export_history(sqlite_store, format).content
    with Store(tmp_path / "other.db") as other:
        incoming = read_records(read_table(written))
        assert (incoming.records[0].date.year, import_history(other, engineer, incoming).added) == (2024, 36)
        assert content(other) == content(sqlite_store)
        assert other.find(Family, "+x").interval_hours == 6 * MONTH
    assert import_history(sqlite_store, engineer, incoming).added == 0
    if format == "csv":
        cells = {cell for row in csv.reader(io.StringIO(written.decode("utf-8-sig"))) for cell in row}
        assert {cell for cell in cells if cell.startswith(tuple("=+-@"))} == {"-1e-300", "-1234.567"}
    else:
        cells = [cell for row in openpyxl.load_workbook(io.BytesIO(written)).active for cell in row]
        assert "=1+1" in {cell.value for cell in cells}
        assert "f" not in {cell.data_type for cell in cells}


@given(st.text("'=+-@a;\\ ", max_size=5), st.booleans())
def test_guarding_and_joining_can_be_undone(text, in_workbook):
    assert unguarded(guarded(text, typed=in_workbook)) == text
    codes = tuple(filter(None, [text.strip(), "b", text.strip()]))
    assert split_codes(join_codes(codes)) == codes


def test_a_plants_own_spreadsheet_is_previewed_and_then_imported(store, engineer, viewer):
    incoming = typed(
        "Gauge ID;Cal date;Result;As left;Cert no;Location;Next due\n"
        "G1;31.01.2024;n.i.O.;OK;17;Hall 2;31.01.2025\nG1;15.01.2023;OK;;9;Hall 1;\nG2;20.02.2024;;;;;\n",
        family="Gauges",
    )
    preview = preview_import(store, incoming)
    assert (preview.added, preview.failures, preview.new_families) == (3, 1, ("Gauges",))
    assert any("semicolon" in guess for guess in preview.read_as)
    assert "Columns not imported: “Next due”." in preview.warnings
    with pytest.raises(NotAllowed):
        import_history(store, viewer, incoming)
    assert history.export(store) == []
    import_history(store, engineer, incoming)
    stored = [(record.as_found, record.as_left, record.certificate) for record in history.export(store)]
    assert stored == [("pass", "unknown", "9"), ("fail", "pass", "17"), ("unknown", "unknown", "")]
    assert store.find(Instrument, "g1").location == "Hall 2"


@pytest.mark.parametrize(
    ("heading", "rows", "message"),
    [
        ("family", "A,2024-01-01,pass,X\nA,2024-02-01,pass,Y", "row 3: .*one family"),
        ("own interval", "A,2024-01-01,pass,1y\nB,2024-02-01,pass,12", "row 3.*no unit"),
        ("as left", "A,2024-01-01,pass,pass\nB,2024-02-01,pass,perhaps", "row 3.*perhaps"),
        ("note", "A,2024-01-01,pass,\nB,2024-02-30,pass,", "row 3"),
        ("note", "A,2024-01-01,pass,\n,2024-02-01,pass,", "row 3"),
    ],
)
def test_one_bad_row_is_named_and_nothing_is_stored(sqlite_store, engineer, heading, rows, message):
    with pytest.raises(InputError, match=message):
        import_history(sqlite_store, engineer, typed(f"instrument,date,result,{heading}\n{rows}\n"))
    assert sqlite_store.all(Instrument) == []


def test_a_certificate_finds_its_instrument_and_standard_by_serial_number(sqlite_store, engineer):
    store = sqlite_store
    store.add(engineer, Instrument(code="Oven probe", serial="88213"))
    store.add(engineer, Instrument(code="REF-1", serial="r-4471", is_standard=True))
    for added in (1, 0):
        imported = import_history(store, engineer, read_certificates(store, [CERTIFICATE]))
        assert (imported.added, imported.new_instruments) == (added, ())
    assert "Signatures are not checked" in imported.warnings[0]
    (record,) = history.export(store)
    assert (record.instrument, record.as_found, record.as_left) == ("Oven probe", "fail", "pass")
    assert (record.standards, [point.as_found for point in record.points[:3]]) == (("REF-1",), [0.05, 0.18, 0.41])


def test_a_certificate_for_two_items_needs_the_instrument_named(sqlite_store):
    items = (identified("Probe", manufacturer="1"), identified("Display", manufacturer="2"))
    files = [("two.xml", certificate(result(table("0 0 0", "pass")), items=items).encode())]
    with pytest.raises(InputError, match=r"two\.xml: It could be for “1” or “2”"):
        read_certificates(sqlite_store, files)
    assert read_certificates(sqlite_store, files, instrument="T-1").records[0].instrument == "T-1"
