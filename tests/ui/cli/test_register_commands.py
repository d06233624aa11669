import datetime as dt
import shlex

import pypdf
import pytest


@pytest.fixture
def run(cli):
    return lambda line: cli.json(*shlex.split(line))


@pytest.fixture
def gauge(run):
    run("register family add Gauges --interval 1mo")
    run("register add REF --kind standard --interval 50y")
    run("register verify REF --date 2023-06-01 --as-found pass")
    run("register add G-1 --family gauges --location Hall")
    point = "--point '10 bar; bar; 10; 9,9; 10,1; 10,025'"
    return run(f"register verify g-1 --date 2024-01-31 --as-found pass --standard ref {point}")


def test_due_dates_stop_at_the_months_end(gauge, run):
    assert gauge["instrument"]["due"] == "2024-02-29"
    assert gauge["verifications"][0]["points"][0]["as_found"] == 10.025
    counts = [run(f"register due --date {day} --days-ahead 7") for day in ("2024-02-21", "2024-02-29", "2024-03-01")]
    assert [(due["due_soon"], due["overdue"]) for due in counts] == [(0, 0), (1, 0), (0, 1)]
    run("register change G-1 --status in-storage --reason Spare")
    assert run("register due")["instruments"] == []


def test_a_change_keeps_what_was_not_given(gauge, run):
    changed = run("register change REF --owner Lab --rename REF-1 --reason Moved")["instrument"]
    assert (changed["code"], changed["is_standard"], changed["interval_hours"]) == ("REF-1", True, 50 * 8766)
    assert run("register change G-1 --location '' --reason Moved")["instrument"]["location"] == ""
    corrected = run("register correct G-1 2 --date 2024-03-31 --reason Typo")
    assert corrected["instrument"]["due"] == "2024-04-30"
    assert (corrected["verifications"][0]["standards"], len(corrected["verifications"][0]["points"])) == (["REF-1"], 1)
    assert (corrected["changes"][0]["reason"], corrected["changes"][0]["before"]) == ("Typo", {"date": "2024-01-31"})
    run("register void G-1 2 --reason 'Another gauge'")
    assert run("register show G-1")["instrument"]["state"] == "never-verified"


def test_a_failed_standard_bars_what_it_verified_on_the_record_and_the_label(gauge, run, cli, tmp_path):
    def label():
        cli.text("register", "labels", tmp_path / "l.pdf", "G-1")
        return pypdf.PdfReader(tmp_path / "l.pdf").pages[0].extract_text()

    assert "OVERDUE" in label()
    run("register verify REF --date 2024-06-01 --as-found fail")
    shown = run("register show G-1")["instrument"]
    assert (run("register recall REF")["to_recall"], shown["recalled_by"]) == (["G-1"], "REF")
    assert [entry["state"] for entry in run("register list")["instruments"]] == ["recalled", "failed"]
    assert "2 instruments must not be used: 1 failed and 1 recalled" in cli.text("register", "due")
    assert "RECALLED" in label()
    assert "had failed" in run("register verify G-1 --date 2024-07-01 --as-found pass --standard REF")["warnings"][0]
    due = run("register verify G-1 --as-found pass")["instrument"]["due"]
    assert run("register recall REF")["to_recall"] == []
    assert label().startswith("VERIFIED")
    assert due in label()


def test_labels_fill_sheets_of_24_and_print_names_as_typed(cli, tmp_path):
    codes = ['#panic("x") *b*', "W" * 200, *(f"G-{number}" for number in range(23))]
    rows = "".join(f"{code}\t{dt.date.today()}\tpass\n" for code in codes)
    (tmp_path / "h.txt").write_text(f"instrument\tdate\tresult\n{rows}")
    assert [cli.json("import", "history", tmp_path / "h.txt")["added"] for _ in range(2)] == [25, 0]
    for flags, count in ((["--sheet"], 2), ([], 25)):
        cli.text("register", "labels", tmp_path / "l.pdf", *flags)
        pages = pypdf.PdfReader(tmp_path / "l.pdf").pages
        assert len(pages) == count
        assert codes[0] in pages[0].extract_text()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("register show G-2", "Did you mean “G-1”"),
        ("register add g-1", "exists already"),
        ("register add G-2 --interval 12", "12mo"),
        ("register verify G-1", "--as-found"),
        ("register verify G-1 --as-found pass --date 2999-01-01", "future"),
        ("register verify G-1 --as-found pass --point 'p; ; ; 1; 2; 3'", "cannot be a pass"),
        ("register verify G-1 --as-found pass --point 'p; ; ten'", "Nominal"),
        ("register verify REF --as-found pass --standard G-1", "not marked as a reference standard"),
        ("register void G-1 1 --reason x", "no live verification number 1"),
        ("register void G-1 --reason x", "--whole"),
        ("register correct G-1 2 --date '' --reason x", "year-month-day"),
        ("register family void Gauges --reason x", "used by 1 instrument"),
        ("register advise Gauges", "--verify and --restore"),
        ("register advise Gauges --interval 1y", "without --accept"),
        ("register recall REF", "nothing to recall"),
        ("fleet plan", "--verify and --restore"),
        ("export history out.txt", ".csv or .xlsx"),
        ("import certificate missing.xml", "Cannot read"),
    ],
)
def test_refusals(gauge, cli, line, message):
    assert message in cli.refused(*shlex.split(line))


def test_an_imported_history_is_planned_as_its_file_is(cli, examples):
    file, flags = examples / "fleet-history.csv", ["--verify", "1w", "--restore", "3w", "--beta", "0.1", "--round"]
    assert "--verify and --restore" in cli.refused("fleet", "plan", file)
    cli.text("import", "history", file)
    plans = [cli.json("fleet", "plan", file, *flags), cli.json("register", "plan", *flags, "--accept")]
    from_file, from_register = ([family["interval_hours"] for family in plan["families"]] for plan in plans)
    stored = [family["interval_hours"] for family in cli.json("register", "family", "list")["families"]]
    assert from_file == from_register == stored


def test_accepting_a_shorter_interval_says_how_many_fall_overdue(cli, run):
    run("register family add Gauges --interval 10y --verify 1d --restore 3d")
    for code, found in (("A", "pass"), ("B", "fail"), ("C", "pass")):
        run(f"register add {code} --family Gauges")
        for days_ago, result in ((900, "pass"), (400, found)):
            day = dt.date.today() - dt.timedelta(days=days_ago)
            run(f"register verify {code} --date {day} --as-found {result} --as-left pass")
    accepted = cli.text("register", "advise", "Gauges", "--accept", "--interval", "6mo", "--reason", "Audit")
    assert "3 more instruments overdue" in accepted
