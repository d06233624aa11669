import shlex

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spc.sampling import VariablesPlan, attribute_plan, standard_plan
from spc.sampling.tables import AQLS, LEVELS, SEVERITIES
from ui.analyses.sampling.evaluation import parse_plan, spell_plan
from ui.view import present


def words(command):
    return ["sampling", *shlex.split(command)]


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("standard --lot 1000 --aql 1", "Take 80, accept on 2 or fewer."),
        ("standard --lot 1000000 --aql 1 --level S4", "A lot with 1% defectives passes 96 times in 100."),
        ("standard --lot 1000 --aql 0,65% --found 2", "Reject the lot: 2 defectives in 80"),
        ("standard --lot 1000 --aql 2.5 --severity reduced --found 3", "Accept the lot, but go back to normal"),
        ("standard --lot 1000 --aql 2.5 --severity reduced", "Take 32, accept on 2 or fewer, reject on 5 or more."),
        ("standard --lot 20 --aql 0.1", "Inspect all 20, accept on 0."),
        ("standard --lot 1000 --aql 65", "If you meant 0.65%, give 0.65."),
        ("oc --n 80 --accept 2 --at 5", "A lot with 5% defectives passes 23 times in 100."),
        ("oc --n 20,20,20 --accept '#,1,3' --reject 3,4,4", "Take up to 3 samples"),
        ("design --aql 1 --rql 6 --kind zero", "Take 38, accept on 0."),
        ("design --aql 1 --rql 6 --kind double", "otherwise take"),
        ("design --aql 1 --rql 6 --variables unknown", "Measure 42; accept if the mean is at least 1.905"),
        ("design --aql 1 --rql 6 --variables unknown --lot 30", "Measure all 30 items."),
        ("sequential --aql 1 --rql 6 --inspected 44 --found 0", "Accept the lot: 0 defectives in 44."),
        ("sentence --n 50,100 --accept 1,3 --found 2,2", "Reject the lot: 4 found in 150"),
        ("measured --readings '9,8 10,0 10,2' --k 2 --usl 10.5", "the mean is 2.5 standard deviations inside"),
        ("compare --plan 80/2 --plan 42/k=1.905", "n=42 k=1.905"),
        ("continuous --sampled 10 --clearance 50", "at most 2.16% defectives"),
        ("economic --lot 1000 --inspection-cost 1 --defect-cost 50 --prior 1,59", "Take 113, accept on 2 or fewer"),
        ("economic --lot 1000 --inspection-cost 1 --defect-cost 5 --mean 1 --sd 0.2", "Do not inspect"),
    ],
)
def test_verdicts(cli, command, expected):
    assert expected in " ".join(cli.text(*words(command)).split())


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("design --aql 6 --rql 1", "--rql (1%)"),
        ("design --aql 1 --rql 2 --lot 10", "too small"),
        ("design --aql 1 --rql 6 --variables known --kind double", "--kind"),
        ("design --aql 1 --rql 6 --second-ratio 2", "double plan only"),
        ("standard --lot 1000 --aql 2", "use 1.5 or 2.5"),
        ("compare --plan 80/2 --plan eighty", "Cannot read the --plan “eighty”"),
        ("compare --plan 80/2 --plan 80/2/1", "“80/2/1”: reject must be above accept"),
        ("measured --k 2 --usl 1", "--readings"),
        ("economic --lot 1000 --inspection-cost 1 --defect-cost 50", "in one way"),
    ],
)
def test_refusals_name_the_flag(cli, command, expected):
    assert expected in " ".join(cli.refused(*words(command)).split())


def test_a_history_as_a_spreadsheet_saves_it(cli, tmp_path):
    file = tmp_path / "lots.csv"
    file.write_text("Lot;Lot size;Defectives\nA;1 000;3\nB;1 000;0\nC;1 000;4\n", encoding="utf-16")
    history = cli.json("sampling", "switching", file, "--found", "defectives", "--aql", "1", "--label", "lot")
    assert (history["severity"], history["lots"][2]["name"]) == ("tightened", "C")
    estimate = cli.json("sampling", "outgoing", file, "--found", "defectives", "--n", "100", "--accept", "2")
    assert (estimate["submitted_defectives"], estimate["passed_defectives"]) == (70, 27)


def test_points_between_thousands_are_questioned(cli, tmp_path):
    file = tmp_path / "lots.csv"
    file.write_text("Lot size,Defectives\n2.000,0\n1.500,1\n")
    command = ("sampling", "switching", file, "--found", "Defectives", "--aql", "1")
    assert "--decimal" in cli.refused(*command)
    assert [lot["lot"] for lot in cli.json(*command, "--decimal", "comma")["lots"]] == [2000, 1500]


def test_an_impossible_count_names_its_row(cli, tmp_path):
    file = tmp_path / "lots.csv"
    file.write_text("found\n0\n81\n")
    assert "row 3" in cli.refused("sampling", "switching", file, "--found", "found", "--lot", "1000", "--aql", "1")


@pytest.mark.parametrize(
    "plan",
    [attribute_plan(80, 2), attribute_plan(32, 2, 5), attribute_plan([9, 9], [-1, 2]), VariablesPlan(9, 1.5, True)],
)
def test_a_plan_reads_back_from_its_spelling(plan):
    assert parse_plan(spell_plan(plan)) == plan


@given(st.sampled_from([2, 3, 9, 60, 700, 10**6]), *map(st.sampled_from, (AQLS, LEVELS, SEVERITIES)))
def test_every_standard_plan_states_its_risks(lot, aql, level, severity):
    view = present(standard_plan(lot, aql, level=level, severity=severity))
    assert any(finding.startswith("A lot with") for finding in view.findings)


def test_lots_listed_newest_first_are_warned_of(cli, tmp_path):
    file, rows = tmp_path / "lots.csv", ["2025-03-01,0", "2025-03-08,3", "2025-03-15,4"]
    command = ("sampling", "switching", file, "--found", "found", "--lot", "1000", "--aql", "1")
    file.write_text("\n".join(["date,found", *rows]))
    assert cli.json(*command)["warnings"] == []
    file.write_text("\n".join(["date,found", *reversed(rows)]))
    assert "row 3 is dated before" in cli.json(*command)["warnings"][0]


def test_lot_sizes_in_round_thousands_are_not_read_as_a_few_items(cli, tmp_path):
    file = tmp_path / "lots.csv"
    file.write_text("lot size;found\n2.000;0\n5.000;1\n")
    command = ("sampling", "switching", file, "--found", "found", "--aql", "1")
    assert "--decimal to comma" in cli.refused(*command)
    assert [lot["n"] for lot in cli.json(*command, "--decimal", "comma")["lots"]] == [125, 200]


def test_a_near_miss_shows_the_digit_that_decides(cli):
    text = cli.text(*words("measured --readings '9 10 11' --k 1.905 --usl 11.90497"))
    assert "Reject the lot: the mean is 1.90497 standard" in text
