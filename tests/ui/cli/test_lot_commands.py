import pytest

from qcore.store import Store
from qcore.store.schema import SamplingScheme

BUSH = ("Acme", "Bush")


@pytest.fixture
def lot(cli):
    cli.text("lot", "scheme", "add", *BUSH, "--aql", "0,65%")
    return cli


def test_from_the_plan_to_the_tag(lot, tmp_path):
    assert "Take 80, accept on 1 or fewer." in lot.text("lot", "plan", "ACME", "bush", "--lot", 1000)
    for number in ("A1", "A2"):
        added = lot.json("lot", "add", *BUSH, number, "--lot", 1000, "--found", 2, "--date", "2026-02-02")
    assert (added["decision"], added["next_severity"]) == ("reject", "tightened")
    assert lot.json("lot", "plan", *BUSH, "--lot", 1000)["n"] == 125
    lot.text("lot", "tag", *BUSH, "a2", tmp_path / "tag.pdf")
    assert (tmp_path / "tag.pdf").read_bytes().startswith(b"%PDF")
    assert lot.json("lot", "summary", "--since", "2026-02-02")["rejected_lots"] == 2
    assert lot.json("lot", "correct", *BUSH, "A1", "--found", 1, "--reason", "Recount")["next_severity"] == "normal"
    lot.text("lot", "void", *BUSH, "A2", "--reason", "Wrong part")
    records = lot.json("lot", "list", *BUSH, "--plot", tmp_path / "lots.svg")
    assert [row["lot_number"] for row in records["lots"]] == ["A1"]
    assert records["void_lots"][0]["void_reason"] == "Wrong part"


def test_a_change_keeps_what_was_not_given(lot):
    lot.text("lot", "scheme", "change", *BUSH, "--level", "i", "--operators-reduce", "--reason", "Trusted")
    lot.text("lot", "scheme", "change", *BUSH, "--aql", "0,015", "--reason", "New contract")
    with Store() as store:
        scheme = store.find(SamplingScheme, *BUSH)
    assert (scheme.aql_percent, scheme.level, scheme.reduced_allowed) == (0.015, "I", True)
    flags = ("--lot", 1000, "--found", 2, "--date", "2026-02-02", "--note", "Wet\nbox", "--inspector", "Kim")
    added = lot.json("lot", "add", *BUSH, "A1", *flags)["lot"]
    corrected = lot.json("lot", "correct", *BUSH, "A1", "--rename", "A7", "--reason", "Misread")["lot"]
    assert corrected == added | {"lot_number": "A7"}


def test_a_sample_of_the_wrong_size_stores_nothing(lot):
    assert "takes 80" in lot.refused("lot", "add", *BUSH, "A1", "--lot", 1000, "--found", 0, "--n", 50)
    assert lot.json("lot", "list", *BUSH)["lots"] == []


def test_changing_a_scheme_takes_a_reason(lot):
    assert "--reason" in lot.refused("lot", "scheme", "change", *BUSH, "--aql", "1")
    assert lot.json("lot", "scheme", "change", *BUSH, "--aql", "1", "--reason", "New contract")["aql_percent"] == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("plan", "Acme", "Pin", "--lot", 100), "“Acme” “Bush”"),
        (("scheme", "add", "Acme", "Pin"), "--aql"),
        (("scheme", "add", *BUSH, "--aql", 1), "exists already"),
        (("add", *BUSH, "A1", "--lot", "2.000", "--found", 0), "thousands"),
        (("add", *BUSH, "A1", "--lot", 1000, "--found", -1), "--found"),
        (("add", *BUSH, "A1", "--lot", 1000, "--found", 0, "--date", "2999-01-01"), "future"),
        (("void", *BUSH, "A9", "--reason", "x"), "no lot “A9”"),
        (("summary", "--since", "2026-02-02", "--until", "2026-01-01"), "Swap"),
    ],
)
def test_refusals(lot, arguments, message):
    assert message in " ".join(lot.refused("lot", *arguments).split())
