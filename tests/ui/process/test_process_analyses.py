import numpy as np
import pytest

from qcore.tables import parse_table, read_table
from spc.charts.kinds import KINDS
from ui import catalogue
from ui.analyses.process.columns import propose_columns
from ui.pictures import chart_svg, drawing

SHAFTS = ("--value", "diameter", "--subgroup", "sample")


@pytest.fixture
def write(tmp_path):
    def to_file(text, name="data.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return to_file


@pytest.fixture
def dfq(write):
    head = "K0100 1\nK2002/1 Bore\nK2142/1 mm\nK2110/1 9.9\nK2111/1 10.1\nK8500/1 4\n"
    return write(head + "\n".join(f"{value:.4f}" for value in np.random.default_rng(0).normal(10, 0.01, 100)), "a.dfq")


def test_the_chart_finds_the_wear_and_says_why_it_was_chosen(cli, examples):
    arguments = ("chart", "auto", examples / "shaft-diameters.csv", *SHAFTS, "--baseline", 25, "--exclude", "12: chip")
    chart = cli.json(*arguments)
    assert (chart["kind"], chart["excluded"]) == ("xbar-r", [{"point": 12, "cause": "chip"}])
    assert chart["panels"][0]["signals"][:2] == [{"point": 12, "rule": 1}, {"point": 35, "rule": 1}]
    text = " ".join(cli.text(*arguments).split())
    assert "5 of 40 points signal, first at point 35" in text
    assert "Chosen for these data: X-bar and R chart. Measurements in small subgroups" in text


def test_stages_labels_and_an_own_choice_of_rules(cli, examples):
    flags = ("--value", "nickel", "--stage", "dosing", "--label", "date", "--rule-list", "1,2=7")
    chart = cli.json("chart", "i-mr", examples / "bath-concentration.csv", *flags)
    assert [(stage["name"], stage["first"]) for stage in chart["stages"]] == [("manual", 1), ("automatic", 31)]
    assert (chart["labels"][0], chart["rules"][1]) == ("2026-03-02", {"number": 2, "length": 7})


def test_an_empty_line_in_a_file_of_one_column_is_a_gap(cli, write):
    chart = cli.json("chart", "i-mr", write("x\n1\n2.5\n\n9\n8\n"), "--value", "x")
    assert chart["panels"][1]["values"] == [None, 1.5, None, None, 1]


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        ("bad,n\n2,50\n\n77,50\n", ("p", "--value", "bad", "--size", "n"), "row 4: 77 defective items"),
        ("bad,n\n2,50\n-1,50\n", ("u", "--value", "bad", "--size", "n"), "row 3: A count cannot be negative; got -1"),
        ("bad;n\n1;2.000\n2;3.000\n", ("p", "--value", "bad", "--size", "n"), "--decimal"),
        ("bad,n\n2,50\n1,50\n", ("p", "--value", "bad"), "--size, or one --subgroup-size"),
        ("x,y\n1,2\n3,5\n", ("xbar-r", "--value", "x", "--value", "X"), "twice"),
        ("x,y\n1,2\n3,5\n", ("i-mr", "--value", "x", "--exclude", "2"), "--exclude"),
        ("x,y\n1,2\n3,5\n", ("i-mr", "--value", "x", "--rule-list", "9"), "--rule-list"),
        ("x,y\n,2\n,5\n", ("i-mr", "--value", "x"), "every cell is empty"),
    ],
)
def test_bad_input_is_refused_in_the_users_terms(cli, write, text, arguments, message):
    assert message in cli.refused("chart", arguments[0], write(text), *arguments[1:])


def test_a_measuring_machines_file_supplies_tolerance_unit_and_subgroup_size(cli, dfq):
    study = cli.json("capability", dfq, "--value", "bore")
    assert (study["lsl"], study["usl"]) == (9.9, 10.1)
    assert cli.json("capability", dfq, "--value", "bore", "--usl", "10.05")["lsl"] is None
    assert cli.json("chart", "xbar-r", dfq, "--value", "bore")["points"] == 25
    assert cli.json("chart", "i-mr", dfq, "--value", "bore")["points"] == 100
    analysis, table = catalogue.load("capability"), read_table(dfq)
    proposed = analysis.suggest(table, {"value": ["Bore"]})
    assert (proposed["lsl"], proposed["usl"], proposed["subgroup_size"]) == (9.9, 10.1, 4)
    assert analysis.run(proposed, table).view.title == "Capability of Bore (mm)"


def test_a_measuring_machines_counts_bring_their_sample_sizes(cli, write):
    lines = "K0100 1\nK2002/1 Burrs\nK2004/1 1\n50000\x142\n100000\x1410\n"
    chart = cli.json("chart", "auto", write(lines, "counts.dfq"), "--value", "burrs")
    assert (chart["kind"], chart["panels"][0]["values"]) == ("p", [0.04, 0.1])


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("shaft-diameters.csv", {"value": ["Diameter (mm)"], "subgroup": "Sample"}),
        ("fill-weights.csv", {"value": [f"Jar {jar} (g)" for jar in range(1, 6)], "label": "Date"}),
        ("bath-concentration.csv", {"value": ["Nickel (g/l)"], "label": "Date"}),
        ("bore-runout.csv", {"value": ["Runout (µm)"]}),
        ("solder-rejects.csv", {"value": ["Rejected"], "size": "Inspected", "label": "Date"}),
        ("paint-defects.csv", {"value": ["Defects"], "size": "Area (m²)", "label": "Date"}),
    ],
)
def test_the_columns_of_each_example_are_guessed(examples, file, expected):
    proposed = propose_columns(read_table(examples / file), {}, counts=True)
    assert {name: entry for name, entry in proposed.items() if entry} == expected


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_is_drawn_with_gaps_stages_and_users_text(kind):
    random = np.random.default_rng(0)
    counts = random.poisson(9, 60).astype(str)
    counts[[7, 40]] = "", "45"
    rows = "".join(f"{count},{80 + row % 3 * 10},it's <b>{row // 3}\n" for row, count in enumerate(counts))
    entries = {"kind": kind, "value": ["d.[mm]"], "label": "a:b", "rules": "nelson", "stage_at": "11", "baseline": "8"}
    if KINDS[kind].counts:
        entries["size"] = None if kind == "c" else "n"
    elif kind != "i-mr":
        entries["subgroup"] = "a:b"
    view = catalogue.load("chart").run(entries | {"exclude": "2: <i>"}, parse_table(f"d.[mm],n,a:b\n{rows}")).view
    picture = chart_svg(view.charts[0])
    assert "UCL" in picture
    assert "it's &lt;b&gt;0" in picture.replace("&apos;", "'")
    assert all(drawing(chart) for chart in view.charts)
    assert all(grid.texts(column) for grid in view.grids if len(grid) for column in grid.columns)


def test_a_long_chart_is_thinned_around_its_signals_and_summed_up_on_one_screen(cli, write):
    values = np.random.default_rng(0).normal(size=100_000).round(3)
    values[77_777] = 9.125
    file = write("x\n" + "\n".join(map(str, values)))
    assert len(cli.text("chart", "i-mr", file, "--value", "x", "--rules", "nelson").splitlines()) <= 24
    outcome = catalogue.load("chart").run({"kind": "i-mr", "value": ["x"]}, read_table(file))
    rows = [row for rows in drawing(outcome.view.charts[0])["datasets"].values() for row in rows]
    assert len(rows) < 4000
    assert set(outcome.result.panels[0].signals.points) <= {row.get("point") for row in rows if "note" in row}
    assert "thinned" in outcome.view.charts[-1].caption


@pytest.mark.parametrize(
    ("file", "flags", "verdict"),
    [
        ("shaft-diameters.csv", (*SHAFTS, "--usl", "25.05"), "Not stable, so capability cannot be judged"),
        ("bore-runout.csv", ("--value", "runout", "--usl", "28"), "Stable, with enough data: not capable"),
        ("bore-runout.csv", ("--value", "runout", "--usl", "50"), "Stable, with enough data: capable"),
        ("bore-runout.csv", ("--value", "runout", "--usl", "32"), "Stable over 150 values: probably capable"),
        ("fill-weights.csv", ("--value", "Jar 1", "--lsl", "490"), "Stable so far, but with only 30 values: probably"),
    ],
)
def test_the_capability_verdict_speaks_of_stability_and_data_first(cli, examples, file, flags, verdict):
    assert cli.text("capability", examples / file, *flags).startswith(verdict)


def test_a_gauge_study_takes_repeats_side_by_side_and_draws_with_one_operator(cli, write, tmp_path):
    file = write("part,t1,t2\na,9.9,10.1\nb,19.9,20.1\nc,29.9,\n")
    study = cli.json("gauge", file, "--value", "t1", "--value", "t2", "--part", "part", "--plot", tmp_path / "g.svg")
    assert study["variances"]["repeatability"] == pytest.approx(0.02)
    assert "Ranges by operator" in (tmp_path / "g.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(("share", "words"), [(9.97, "is acceptable"), (30.03, "is unacceptable")])
def test_a_gauge_share_is_not_rounded_across_the_line(cli, tmp_path, share, words):
    (tmp_path / "g.csv").write_text("part,x\nA,1\nA,2\nA,3\nB,11\nB,12\nB,13\n")
    text = cli.text("gauge", tmp_path / "g.csv", "--value", "x", "--part", "part", "--tolerance", 600 / share)
    assert words in text and f"{share}0%" in text


@pytest.mark.parametrize(
    ("heading", "size"),
    [("Units Checked", "Units Checked"), ("qty_produced", "qty_produced"), ("Units failed", None), ("Oven (C)", None)],
)
def test_the_sample_size_is_found_by_any_word_of_its_name(write, heading, size):
    table = read_table(write(f"Day,{heading},Rejects\n1,210,9\n2,204,7\n"))
    assert propose_columns(table, {}, counts=True)["size"] == size
