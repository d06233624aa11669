import math
from xml.etree import ElementTree

import pytest

from calib.life import Exponential
from calib.reliability import Element, markov_graph, system_reliability
from ui.analyses.reliability import diagrams


@pytest.fixture
def run(cli, tmp_path):
    def command(kind, text, *flags, refused=False):
        (tmp_path / "data.csv").write_text(text, "utf-8")
        return (cli.refused if refused else cli.json)("reliability", kind, tmp_path / "data.csv", *flags)

    return command


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("mtbf", "240"),
        ("MTBF (days)", "10"),
        ("mtbf", "10d"),
        ("Rate per day", "0.1"),
        ("reliability", str(math.exp(-0.1))),
        ("life", "exponential:mean=10d"),
    ],
)
def test_every_way_to_give_a_life(run, heading, cell):
    result = run("system", f"element,count,{heading}\nPump,2,{cell}\n", "--structure", "parallel(pump)", "--time", "1d")
    assert result["unreliability"] == pytest.approx((1 - math.exp(-0.1)) ** 2)


def test_the_structure_as_read_gives_the_same_system(run):
    table = "element,count,mtbf\nA,3,100\nB,1,500\n"
    first = run("system", table, "--structure", "2 of (", "--structure", "A)", "--structure", "B", "--time", "9")
    assert first["structure"] == "series(2 of (3*A), B)"
    assert run("system", table, "--structure", first["structure"], "--time", "9")["reliability"] == first["reliability"]


@pytest.mark.parametrize(
    ("rows", "words"),
    [("A,100,5\nB,0,5\n", "row 3"), ("A,100,5\nB,100,\n", "row 3"), ("A,100,5\na,100,5\n", "twice")],
)
def test_bad_elements(run, rows, words):
    assert words in run("system", f"element,mtbf,mttr\n{rows}", refused=True)


@pytest.mark.parametrize("heading", ["Rate (per million h)", "Rate [FIT]", "Rate (1e-6/h)", "Rate per 1000 h"])
def test_a_rate_in_multiples_is_never_read_as_per_hour(run, heading):
    assert "multiples" in run("system", f"element,{heading}\nA,12\n", "--rate", heading, refused=True)


def test_a_graph_from_mean_times(run):
    result = run("markov", "from,to,mean time\nup,down,99d\ndown,up,24h\n", "--down", "down")
    assert (result["availability"], result["mttf_hours"]) == pytest.approx((0.99, 99 * 24))


def test_stops_are_converted_to_the_unit_of_the_log(run):
    result = run("repairs", "Uptime (days),Repair (h)\n40,12\n59,12\n")
    assert (result["unit"], result["mttr"], result["availability"]) == ("days", 0.5, pytest.approx(0.99))
    assert "km" in run("repairs", "Uptime (km),Repair (h)\n40,12\n59,12\n", refused=True)


def test_a_bad_law_in_a_table_names_its_row(run):
    table = "task,life,planned cost,failure cost\nA,weibull:shape=2;scale=9,1,5\nB,weibull:shape=2,1,5\n"
    assert "row 3" in run("group", table, refused=True)


def test_diagrams_keep_names_as_text():
    name = "<b>&'x'</b>"
    graph = diagrams.states(markov_graph([name, "b", "c"], ["b", "c", name], [1, 2, 3], down=["c"]))
    blocks = diagrams.blocks(system_reliability([Element(name, Exponential(9), count=40)], f"2 of ({name})").system)
    for picture in (graph, blocks):
        assert name in ElementTree.fromstring(picture).itertext()
