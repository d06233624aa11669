"""What all analysis commands share: pictures, doubts about entries, and saving."""

from xml.etree import ElementTree

import pytest

from qcore.store import Store, local_actor
from qcore.store.schema import DataSet
from qcore.tables import parse_table
from ui import catalogue
from ui.guessing import guess_columns
from ui.plant.saved import DataVersion, save_analysis, stored_table


@pytest.fixture
def masses(tmp_path):
    def write(*values):
        (tmp_path / "masses.csv").write_text("mass <g>\n" + "".join(f"{value}\n" for value in values * 5))
        return tmp_path / "masses.csv"

    return write


@pytest.mark.parametrize(("ending", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("html", b"<!doctype html")])
def test_plots(cli, masses, tmp_path, ending, start):
    cli.text("chart", "i-mr", masses(1, 2, 4), "--value", "mass <g>", "--plot", tmp_path / f"a.{ending}")
    assert (tmp_path / f"a.{ending}").read_bytes().lower().startswith(start.lower())


def test_a_plot_holds_every_chart_and_the_users_name_as_text(cli, masses, tmp_path):
    cli.text("chart", "i-mr", masses(1, 2, 4), "--value", "mass <g>", "--plot", tmp_path / "a.svg")
    assert {"mass <g>", "Moving range"} <= set(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())


def test_a_plot_that_cannot_be_written_saves_nothing(cli, masses, tmp_path):
    arguments = ("histogram", masses(1, 2, 4), "--value", "mass <g>", "--save", "A")
    assert "Cannot write" in cli.refused(*arguments, "--plot", tmp_path / "absent" / "a.svg")
    assert ".svg, .png" in cli.refused(*arguments, "--plot", tmp_path / "a.gif")
    assert cli.json("data", "list")["analyses"] == []


def test_a_list_that_may_be_one_number_is_doubted(cli):
    warnings = cli.json("sampling", "oc", "--n", "50", "--accept", "1", "--at", "0,65")["warnings"]
    assert warnings[0].startswith("--at was read as two values, 0 and 65.")


def test_a_saved_analysis_follows_new_data_unless_it_is_kept_to_the_version_that_it_ran_on(cli, masses):
    cli.text("histogram", masses(1, 2, 3), "--value", "mass <g>", "--save", "Follows")
    newer = masses(11, 12, 13)
    assert "--replace" in cli.refused("histogram", newer, "--value", "mass <g>", "--save", "Other")
    assert cli.json("data", "add", "masses.csv", newer, "--replace")["version"] == 2
    with Store() as store:
        first = DataVersion(store.find(DataSet, "masses.csv").id, 1)
        outcome = catalogue.load("histogram").run({"value": "mass <g>"}, stored_table(store, *first))
        save_analysis(store, local_actor(), "Kept", "histogram", outcome, first, pinned=True)
    assert [cli.json("data", "run", name)["mean"] for name in ("Follows", "Kept")] == pytest.approx([12, 2])
    cli.text("data", "void", "analysis", "Kept", "--reason", "Replaced")
    assert "“Follows”" in cli.refused("data", "run", "Kept")


def test_a_file_in_the_wrong_place_is_explained(cli):
    assert "Name the file with --history" in cli.refused("interval", "records.csv")


def test_a_running_number_is_not_guessed_to_be_the_measurement():
    table = parse_table("Probe;M1;M2\n" + "".join(f"{row};12,00{row};12,01{row}\n" for row in range(1, 9)))
    assert guess_columns(catalogue.load("capability").options, table) == {"value": "M1"}
    assert (table.numbers("M1")[0], table.numbers("M2")[0]) == (12.001, 12.011)
    assert sum("decimal" in guess for guess in table.guesses) == 1


def test_columns_given_as_a_list_are_explained(cli, tmp_path):
    (tmp_path / "wide.csv").write_text("a,b\n1,2\n2,4\n")
    assert "Give --value once for each" in cli.refused("chart", "xbar-r", tmp_path / "wide.csv", "--value", "a,b")
