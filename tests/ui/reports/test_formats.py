import datetime as dt
import io
import re
import subprocess
import sys
import zipfile
from html.parser import HTMLParser
from zoneinfo import ZoneInfo

import altair as alt
import numpy as np
import openpyxl
import pandas as pd
import pypdf
import pytest
import typst
from hypothesis import given, settings
from hypothesis import strategies as st

from qcore import InputError
from qcore.durations import duration
from qcore.words import percent
from ui.reports import FORMATS, Document, Section, export_view, print_form, render
from ui.view import Chart, Figure, Grid, View

MADE = dt.datetime(2026, 3, 2, 7, 0, tzinfo=ZoneInfo("Europe/Berlin"))
TRICKS = ['#panic("x") *b* $x$', "<b>x</b>", "=1+1", "{=1+1}", "http://localhost/x", "{{ 7*7 }}", "<r><t>a&b</t></r>"]


def line_chart():
    frame = pd.DataFrame({"x": range(20), "y": np.sin(np.arange(20))})
    return alt.Chart(frame).mark_line(clip=True).encode(alt.X("x", title="Подгруппа"), alt.Y("y", title="Bore (mm)"))


def gauges_view(**changes):
    columns = {
        "Gauge": ["007", "Микрометр"],
        "Due": [dt.date(2026, 3, 31), None],
        "Ready": np.array([0.931, np.nan]),
        "Interval": [3652.5, 48.0],
    }
    parts = {
        "title": "Поверка микрометров",
        "verdict": "Verify every 5 months.",
        "findings": ["Two gauges drift."],
        "figures": [Figure("Readiness", "93.1%", "of the time", 0.931)],
        "charts": [Chart("Bore", line_chart, "A caption")],
        "grids": [Grid("Gauges", columns, {"Ready": percent, "Interval": duration})],
        "warnings": ["Only two gauges."],
        "method": "Renewal-reward",
    }
    return View(**parts | changes)


@pytest.mark.parametrize("format", FORMATS)
def test_a_report_states_its_data_period_method_version_and_time(format, text_of):
    section = Section("Микрометры", gauges_view(), data="history.csv, 40 rows", period="2026-02-23 to 2026-03-02")
    text = text_of(render(Document("Отчёт за неделю", [section], MADE), format), format)
    facts = ["history.csv, 40 rows", "2026-02-23 to 2026-03-02", "Renewal-reward", "gaugewise 1.", "2026-03-02 07:00"]
    content = ["Отчёт за неделю", "Verify every 5 months.", "Two gauges drift.", "93.1%", "Only two gauges.", "007"]
    assert [words for words in (*facts, "Europe/Berlin", *content) if words not in text] == []


@pytest.mark.parametrize("format", FORMATS)
def test_users_text_stays_text(format, text_of):
    view = gauges_view(title=TRICKS[0], findings=TRICKS, charts=[], grids=[Grid("a/b: [c]*?", {"=A1": TRICKS})])
    text = text_of(export_view(view, format), format)
    assert [trick for trick in TRICKS if text.count(trick) < 2] == []


def test_a_workbook_has_no_formula_and_no_outside_link():
    view = gauges_view(title="=1+1", verdict="=2+2", findings=TRICKS, grids=[Grid("=x", {"=A1": TRICKS})])
    with zipfile.ZipFile(io.BytesIO(export_view(view, "xlsx"))) as package:
        parts = b"".join(package.read(name) for name in package.namelist() if "worksheets/" in name)
    assert b"<f>" not in parts
    assert b"<f " not in parts
    assert b'TargetMode="External"' not in parts


def test_a_workbook_holds_real_numbers_and_dates_in_telling_formats():
    book = openpyxl.load_workbook(io.BytesIO(export_view(gauges_view(), "xlsx")))
    assert list(book["Gauges"].values) == [
        ("Gauge", "Due", "Ready", "Interval"),
        ("007", dt.datetime(2026, 3, 31), 0.931, 3652.5),
        ("Микрометр", None, None, 48),
    ]
    assert [cell.number_format for cell in book["Gauges"][2][1:]] == ["yyyy-mm-dd", "0.0%", '#,##0.0" h"']
    assert ("Readiness", "93.1%", 0.931, "of the time") in list(book["Summary"].values)
    assert len(book["Charts"]._images) == 1


def test_a_columns_format_hides_no_small_number_and_no_time_of_day():
    midnight = dt.datetime(2026, 1, 1)
    columns = {"Variance": [0.25] * 300 + [2e-7], "Taken": [midnight] * 300 + [midnight.replace(hour=6)]}
    view = gauges_view(charts=[], grids=[Grid("Late", columns)])
    sheet = openpyxl.load_workbook(io.BytesIO(export_view(view, "xlsx")))["Late"]
    assert [cell.number_format for cell in sheet[302]] == ["General", "yyyy-mm-dd hh:mm"]


def test_a_workbook_takes_odd_cells_and_clashing_titles():
    cells = [np.inf, dt.datetime(2026, 1, 2, 3, 4, tzinfo=dt.UTC), dt.date(1850, 1, 1), True, "a\x00b"]
    grids = [Grid(title, {"Cell": cells}) for title in ("Summary", "summary", "History", "'", "x" * 40, "x" * 41)]
    book = openpyxl.load_workbook(io.BytesIO(export_view(gauges_view(charts=[], grids=grids), "xlsx")))
    assert len(book.sheetnames) == 7
    read = [row[0] for row in book.worksheets[-1].values]
    assert read == ["Cell", "∞", dt.datetime(2026, 1, 2, 3, 4), "1850-01-01", True, "a b"]


def test_a_long_sheet_name_is_cut_between_words():
    view = gauges_view(charts=[], grids=[Grid("To be verified, as of 2026-12-21", {"Gauge": ["G-1"]})])
    assert openpyxl.load_workbook(io.BytesIO(export_view(view, "xlsx"))).sheetnames[1] == "To be verified, as of…"


def test_html_asks_for_nothing_outside_and_charts_keep_their_own_ids():
    tags = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    page = export_view(gauges_view(findings=TRICKS, charts=[Chart("Bore", line_chart)] * 2), "html").decode()
    parser.feed(page)
    links = [value for _, found in tags for name, value in found.items() if name.endswith(("href", "src"))]
    ids = [found["id"] for _, found in tags if "id" in found]
    assert [tag for tag, _ in tags].count("svg") == 2
    assert "script" not in {tag for tag, _ in tags}
    assert all(link.startswith(("#", "data:")) for link in links)
    assert len(ids) == len(set(ids))
    assert set() < set(re.findall(r"url\(#?([^)]*)\)", page)) <= set(ids)


def test_pdf_pages_are_numbered_repeat_the_header_and_hold_vector_charts():
    grid = Grid("Due", {"Instrument number": [f"G-{row}" for row in range(150)]})
    pages = pypdf.PdfReader(io.BytesIO(export_view(gauges_view(grids=[grid]), "pdf"))).pages
    assert len(pages) >= 3
    for number, page in enumerate(pages, start=1):
        assert f"Page {number} of {len(pages)}" in page.extract_text()
        assert "Instrument number" in page.extract_text()
        assert not page.images
    assert "Подгруппа" in pages[0].extract_text()
    assert "G-149" in pages[-1].extract_text()


def test_a_wide_table_loses_no_column_in_a_pdf(text_of):
    columns = {"Part": ["P-1"], **{f"Reading{column}": [1000.5 + column] for column in range(30)}}
    text = text_of(export_view(gauges_view(charts=[], grids=[Grid("Wide", columns)]), "pdf"), "pdf")
    assert set(columns) <= set(text.split())
    assert text.count("P-1") > 1


def test_a_few_very_long_cells_go_on_to_the_next_page():
    grid = Grid("Notes", {"Note": ["word " * 390] * 8})
    assert len(pypdf.PdfReader(io.BytesIO(export_view(View("Notes", "Long.", grids=[grid]), "pdf"))).pages) > 1


def test_cyrillic_prints_on_a_computer_with_no_fonts(monkeypatch, text_of):
    monkeypatch.setattr("ui.reports.typeset._fonts", lambda: typst.Fonts(include_system_fonts=False))
    text = text_of(export_view(gauges_view(), "pdf"), "pdf")
    assert [words in text for words in ("Поверка микрометров", "Подгруппа", "print as boxes")] == [True, True, False]


def test_a_long_table_is_cut_with_a_notice_except_in_a_workbook(text_of):
    view = gauges_view(charts=[], grids=[Grid("Points", {"Point": np.arange(1, 701)}, detail=True)])
    assert "first 200 of 700 rows" in text_of(export_view(view, "html"), "html")
    assert openpyxl.load_workbook(io.BytesIO(export_view(view, "xlsx")))["Points"]["A701"].value == 700


@pytest.mark.parametrize("format", FORMATS)
def test_a_report_says_what_is_missing_and_keeps_the_rest(format, text_of):
    sections = [
        Section("Bores", problem="The data set is gone."),
        Section("Gauges", gauges_view(charts=[Chart("Drift", lambda: 1 / 0)])),
    ]
    text = text_of(render(Document("Weekly", sections), format), format)
    for words in ("This report is incomplete", "The data set is gone.", "“Drift” could not be drawn", "93.1%"):
        assert words in text


def test_a_pdf_owns_up_to_characters_that_no_font_has(text_of):
    assert "print as boxes" in text_of(export_view(View("Gauge \U0010fffd", "Fine."), "pdf"), "pdf")
    assert "print as boxes" not in text_of(export_view(View("Ґ σ µ ± ≤", "Fine."), "pdf"), "pdf")


@settings(max_examples=8)
@given(st.text(max_size=40))
def test_any_text_can_be_written(text):
    view = View(text, text, findings=[text], figures=[Figure(text, text, text)], grids=[Grid(text, {text: [text]})])
    assert export_view(view, "html").startswith(b"<!DOCTYPE html>")
    assert len(pypdf.PdfReader(io.BytesIO(export_view(view, "pdf"))).pages) == 1
    assert len(openpyxl.load_workbook(io.BytesIO(export_view(view, "xlsx"))).sheetnames) == 2


def test_a_form_prints_its_data_literally(text_of):
    pdf = print_form("#text(fill: bad, data.name) due #data.due", {"name": TRICKS[0], "due": dt.date(2026, 3, 31)})
    assert text_of(pdf, "pdf") == f"{TRICKS[0]} due 2026-03-31"


def test_an_unknown_format_is_refused():
    with pytest.raises(InputError, match="html, pdf or xlsx"):
        export_view(gauges_view(), "docx")


def test_importing_the_package_loads_no_renderer():
    heavy = "{'typst', 'xlsxwriter', 'jinja2', 'altair', 'numpy', 'sqlalchemy'}"
    code = f"import sys, ui.reports; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "[]"
