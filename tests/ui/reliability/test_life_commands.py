import math

import pytest

from ui.analyses.reliability.units import unit_in


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "lives.csv").write_text(text, "utf-8")
        return tmp_path / "lives.csv"

    return write


def mean(cli, path, *flags):
    return cli.json("life", "fit", path, "--law", "exponential", *flags)["law"]["parameters"]["mean"]


@pytest.mark.parametrize(
    "marks", ["1 0 1", "yes no Yes", "TRUE FALSE TRUE", "T F T", "F S f", "failed running Failed", "x  x"]
)
def test_ways_to_mark_a_failure(cli, file, marks):
    rows = "".join(f"{age},{mark}\n" for age, mark in zip((100, 300, 500), marks.split(" "), strict=True))
    assert mean(cli, file(f"hours,failed\n{rows}")) == pytest.approx(450)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("5,1\n9,1\n-41,1\n", ["row 4", "-41"]),
        ("5,1\n9,0\n12,\n", ["row 4", "empty"]),
        ("5,failed\n9,lost\n", ["row 3", "lost"]),
        ("5,1\n9,2\n", ["row 3", "neither"]),
        ("5,1\n,1\n7,0\n", ["row 3", "empty"]),
        ("5,0\n9,0\n", ["no failures", "at least 4.673 hours"]),
        ("5,0\n9,1\n", ["shape", "maximum", "can still be said"]),
    ],
)
def test_refusals_name_the_cause(cli, file, rows, words):
    message = " ".join(cli.refused("life", "fit", file(f"hours,failed\n{rows}")).split())
    assert [word for word in words if word not in message] == []


def test_intervals_with_empty_ends_and_counts(cli, file):
    path = file("lower,upper,count\n,50,3\n50,,7\n")
    assert mean(cli, path) == pytest.approx(-50 / math.log(0.7))
    assert "either" in cli.refused("life", "fit", path, "--time", "lower", "--upper", "upper")


def test_a_column_that_was_left_out_is_pointed_out(cli, file):
    result = cli.json("life", "fit", file("hours,failed,count\n5,1,2\n9,0,3\n14,1,1\n"), "--time", "hours")
    warnings = " ".join(result["warnings"])
    assert result["failures"] == 3
    assert "--failed" in warnings and "--count" in warnings


def test_a_column_of_censoring_is_doubted(cli, file):
    result = cli.json("life", "fit", file("t,censored\n5,1\n9,0\n14,1\n"), "--time", "t", "--failed", "censored")
    assert "opposite" in result["warnings"][0]


@pytest.mark.parametrize(
    ("name", "unit"),
    [("Age, days", "days"), ("life_km", "km"), ("Time (h)", "hours"), ("y", None), ("Наработка, ч", "hours")],
)
def test_units_in_names(name, unit):
    assert unit_in(name) == unit


def test_results_stay_in_the_files_unit(cli, file):
    text = cli.text("life", "fit", file("Age (cycles),failed\n100,1\n300,0\n500,1\n"), "--law", "exponential")
    assert "450 cycles" in text


def test_table_from_running_totals(cli, file):
    path = file("t,m\n2,8\n4,15\n8,22\n12,30\n18,41\n24,63\n30,71\n36,75\n")
    flags = "--end", "t", "--failures", "m", "--cumulative"
    assert cli.json("life", "table", path, *flags, "--items", 75)["mean_life"] == pytest.approx(15.0133, rel=1e-5)
    assert "row 9" in cli.refused("life", "table", path, *flags, "--items", 74)


def test_empty_suspensions_are_none(cli, file):
    result = cli.json("life", "table", file("end,failures,suspensions\n1,2,\n2,3,2\n3,3,\n"))
    assert result["reliability"] == pytest.approx([0.8, 0.8 * 4 / 7, 0])
    assert "Empty cells" in result["warnings"][0]


def test_mixed_populations(cli):
    flags = "life", "law", "--life", "exponential:mean=200", "--at", "30"
    mixed = cli.json(*flags, "--mix", "25% of exponential:mean=10", "--failure-free", "20")
    assert mixed["at"][0]["reliability"] == pytest.approx(0.25 * math.exp(-1) + 0.75 * math.exp(-0.05))
    assert cli.json(*flags, "--rate-cv", "0.5")["at"][0]["reliability"] == pytest.approx((1 + 30 / 800) ** -4)
    assert "--mix" in cli.refused(*flags, "--mix", "exponential:mean=10")


@pytest.mark.parametrize(
    ("lower", "upper", "unit"),
    [
        ("t_min", "t_max", "hours"),
        ("days_min", "days_max", "days"),
        ("From (min)", "To (min)", "minutes"),
        ("From (s)", "To (s)", "seconds"),
        ("From day(s)", "To day(s)", "days"),
        ("Pump's last good", "Pump's first bad", "hours"),
        ("From 1000 km", "To 1000 km", "thousand km"),
        ("Good at 1000 rpm (h)", "Bad at 1000 rpm (h)", "hours"),
        ("From 1e6 cycles", "To 1e6 cycles", "million cycles"),
        ("from_kh", "to_kh", "thousand hours"),
        ("Lower million revs", "Upper million revs", "million revolutions"),
    ],
)
def test_the_unit_of_the_columns_labels_the_fit(cli, file, lower, upper, unit):
    path = file(f"{lower},{upper}\n0,50\n50,\n")
    result = cli.json("life", "fit", path, "--lower", lower, "--upper", upper, "--law", "exponential")
    assert (result["unit"], result["law"]["parameters"]["mean"]) == (unit, pytest.approx(50 / math.log(2)))


def test_a_unit_that_contradicts_the_column_is_doubted(cli, file):
    result = cli.json("life", "fit", file("days,failed\n5,1\n9,0\n14,1\n"), "--unit", "h")
    assert "not converted" in result["warnings"][0]


@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("life fit", "hours,failed,count\n5,1,2\n9,0,3.000\n14,1,1\n"),
        ("life table", "end,failures,suspensions\n1,2,1\n2,3,3.000\n"),
        ("reliability repairs", "uptime,failures\n100,2\n200,3.000\n"),
        ("reliability system", "element,mtbf,count\nA,100,2\nB,200,3.000\n"),
        ("reliability defects", "part,bytes\nA,200\nB,3.000\n"),
    ],
)
def test_a_count_that_may_be_thousands_is_not_guessed(cli, file, command, text):
    assert "thousands" in cli.refused(*command.split(), file(text))


def test_a_bound_states_its_confidence_unrounded(cli, file):
    assert "97.5%" in cli.refused("life", "fit", file("hours,failed\n5,0\n9,0\n"), "--confidence", "0.975")
