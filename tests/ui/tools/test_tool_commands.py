import io
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from pypdf import PdfReader

from qcore.tables import Table, read_table
from spc.tools import fishbone
from ui import catalogue
from ui.analyses.tools.checksheet import BlankSheet
from ui.analyses.tools.fishbone_drawing import diagram
from ui.analyses.tools.relation_drawing import worth_drawing
from ui.analyses.tools.tally_drawing import printed_form
from ui.pictures import drawing


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "data.txt").write_text(text, encoding=encoding)
        return tmp_path / "data.txt"

    return write


def test_dates_are_tallied_by_week_from_monday(cli, file):
    log = file("when,defect\n2026-03-01 23:00,dent\n2026-03-02 06:00,dent\n2026-03-08 12:00,DENT\n")
    sheet = cli.json("checksheet", log, "--category", "defect", "--by", "when", "--per", "week")
    assert (sheet["columns"], sheet["counts"]) == (["2026-02-23", "2026-03-02"], [[1, 2]])


def test_a_sheet_without_a_file(cli):
    sheet = cli.json("checksheet", "--kind", "Dent", "--kind", "Run", "--tally", '[["Run", "Mon", 3]]')
    assert (sheet["categories"], sheet["counts"]) == (["Dent", "Run"], [[0], [3]])


def test_a_blank_form_prints(cli, tmp_path):
    cli.text("checksheet", "--kind", "Царапина", "--column", "Mon", "--blank", "--plot", tmp_path / "form.pdf")
    [page] = PdfReader(tmp_path / "form.pdf").pages
    assert {"Царапина", "Mon", "Inspector"} <= set(page.extract_text().split())
    assert round(page.mediabox.width / 72 * 25.4) == 297


def test_a_bad_count_is_refused_with_its_row(cli, file):
    refusal = cli.refused("pareto", file("defect,n\na,1\nb,-2\n"), "--category", "defect", "--count", "n")
    assert "row 3: --count cannot be negative" in refusal


def test_fold_below_is_in_percent(cli, file):
    ranked = cli.json("pareto", file("d,n\na,90\nb,6\nc,4\n"), "--category", "d", "--count", "n", "--fold-below", "5")
    assert ranked["categories"] == ["a", "b", "Other"]


def test_a_typo_among_measurements_is_not_an_outcome(cli, file):
    assert "row 4" in cli.refused("stratify", file("v,m\n1.2,a\n1.3,a\n1.x,b\n1.5,b\n"), "--value", "v", "--by", "m")


def test_a_dfq_file_fills_the_tolerance(examples):
    table = read_table(examples / "bearing-housing.dfq")
    spec = table.specs["Bore diameter"]
    assert catalogue.load("histogram").suggest(table, {"value": ["Bore diameter"]}) == {
        "value": ["Bore diameter"],
        "lsl": spec.lsl,
        "usl": spec.usl,
    }


def test_an_outline_in_a_windows_code_page(cli, file):
    result = cli.json("fishbone", file("Брак окраски\n\tСтанок\n\t\tИзнос сопла [3]\n", "cp1251"))
    assert result["ranking"][0]["cause"] == "Износ сопла"


def test_a_template_from_the_command_line(cli):
    assert len(cli.json("fishbone", "--template", "4m", "--effect", "Runs")["bones"]) == 4


def test_labels_stay_text_in_the_diagram():
    svg = diagram(fishbone("<b>&amp;\n  </text>"))
    assert {text.text for text in ElementTree.fromstring(svg).findall("{*}text")} == {"<b>&amp;", "</text>"}


def test_regression_on_dates_and_numbered_machines(cli, file):
    rows = "".join(f"2026-01-{day:02},{day % 3},{10 + 0.5 * (day - 1) + (day % 3 == 2)}\n" for day in range(1, 10))
    fit = cli.json(
        *("regress", file("date,m,y\n" + rows), "--y", "y", "--x", "date", "--x", "m"),
        *("--categorical", "m", "--predict", "4,5; 2"),
    )
    assert fit["terms"] == ["Intercept", "date, days from 2026-01-01", "m = 1", "m = 2"]
    assert fit["coefficients"] == pytest.approx([10, 0.5, 0, 1], abs=1e-9)
    assert fit["predictions"][0]["value"] == pytest.approx(13.25)


def test_an_outlier_is_named_by_its_row_in_the_file(cli, file):
    rows = "".join(f"{x},{x + 0.1 * (-1) ** x + 9 * (x == 5)}\n" for x in range(12))
    assert "See row 7 of the file" in cli.json("regress", file("x,y\n" + rows), "--y", "y", "--x", "x")["warnings"][0]


def test_thinning_keeps_a_lone_point_inside_the_range():
    x = np.random.default_rng(0).normal(size=50_000)
    y = x.copy()
    x[777], y[777] = 2, -2
    shown = worth_drawing(x, y, 2000)
    assert 777 in shown and len(shown) <= 2000


@pytest.fixture(scope="module")
def crowded():
    rng, n = np.random.default_rng(0), 20_000
    columns = {name: rng.normal(50, 5, n).round(2) for name in ("x", "y")}
    columns |= {"many": [f"k{code}" for code in rng.integers(0, 300, n)], "few": rng.choice(["before", "after"], n)}
    columns |= {"bad": rng.integers(0, 5, n), "size": np.full(n, 50)}
    return Table.from_columns({**columns, "day": np.datetime64("2024-01-01") + rng.integers(0, 730, n)})


@pytest.mark.parametrize(
    ("kind", "entries"),
    [
        ("pareto", {"category": "many", "period": "few", "inspected_before": 9, "inspected_after": 8}),
        ("stratify", {"value": "y", "by": ["many"]}),
        ("stratify", {"value": "few", "by": ["many"]}),
        ("stratify", {"value": "bad", "size": "size", "by": ["many"]}),
        ("scatter", {"x": "x", "y": "y", "by": "many"}),
        ("regress", {"x": ["x"], "y": "y", "degree": 2}),
        ("graph", {"kind": "line", "x": "day", "y": "y", "by": "many"}),
        ("graph", {"kind": "bar", "x": "many", "by": "few"}),
        ("graph", {"kind": "pie", "x": "many"}),
        ("graph", {"kind": "band", "x": "few", "by": "many"}),
        ("graph", {"kind": "z", "x": "day"}),
    ],
)
def test_drawings_stay_light(crowded, kind, entries):
    for chart in catalogue.load(kind).run(entries, crowded).view.charts:
        assert 0 < sum(map(len, drawing(chart)["datasets"].values())) <= 2500


@pytest.mark.parametrize("command", ["scatter", "regress"])
def test_the_printed_line_still_fits_far_from_zero(cli, file, command):
    rows = "".join(f"{10_000_000 + step},{step / 3 + (-1) ** step / 100}\n" for step in range(12))
    printed = " ".join(cli.text(command, file(f"x,y\n{rows}"), "--x", "x", "--y", "y").split())
    intercept, slope = re.search(r"\[y\] = (\S+) \+ (\S+) ×", printed).groups()
    assert float(intercept.replace(",", "")) + float(slope) * 10_000_006 == pytest.approx(2, abs=0.01)


@pytest.mark.parametrize(
    "arguments",
    [
        ("pareto", "--category", "defect", "--count", "n"),
        ("checksheet", "--category", "defect", "--count", "n"),
        ("stratify", "--value", "defect", "--by", "press", "--count", "n"),
        ("stratify", "--value", "n", "--by", "press", "--size", "size"),
    ],
)
def test_two_thousand_with_a_point_is_not_counted_as_two(cli, file, arguments):
    table = file("defect,press,n,size\ndent,A,2.000,9000\nrun,B,350,9000\n")
    assert "thousands mark" in cli.refused(arguments[0], table, *arguments[1:])


@pytest.mark.parametrize(
    ("kinds", "days", "millimetres"), [(1, 1, (297, 210)), (8, 31, (297, 210)), (40, 5, (210, 297))]
)
def test_a_blank_form_is_one_a4_page(kinds, days, millimetres):
    form = BlankSheet(categories=tuple(f"#скол{n}" for n in range(kinds)), columns=tuple(map(str, range(days))))
    [page] = PdfReader(io.BytesIO(printed_form(form))).pages
    assert tuple(round(side / 72 * 25.4) for side in page.mediabox.upper_right) == millimetres
    assert f"#скол{kinds - 1}" in page.extract_text()


@pytest.mark.parametrize("kind", ["histogram", "frequencies"])
def test_a_subgroup_in_each_row_is_pooled_without_its_number(kind):
    table = Table.from_columns({"Probe": [1, 2, 3], "M1": [5.1, 5.2, 5.3], "M2": [5.4, 5.5, None]})
    analysis = catalogue.load(kind)
    result = analysis.run(analysis.suggest(table, {}), table).result
    assert (result.n, result.name, result.warnings[0]) == (5, "M1 and M2", "Left out: 1 missing value in “M1 and M2”.")


def test_a_column_of_operators_numbers_is_not_taken_for_the_result():
    table = Table.from_columns({"Sample No": [1, 2, 3], "Operator": [7, 3, 7], "Weight (g)": [5.1, 5.2, 5.0]})
    assert catalogue.load("stratify").suggest(table, {})["value"] == "Weight (g)"
    assert catalogue.load("scatter").suggest(table, {})["y"] == "Weight (g)"
