from datetime import UTC, datetime
from pathlib import Path

import pytest

from ui.reports.definition import add_report

ADD = ("report", "add", "Monday", "--kind", "due-list", "--format", "html")


@pytest.fixture(autouse=True)
def place(sqlite_store, tmp_path, monkeypatch):
    monkeypatch.setenv("GAUGEWISE_DB", sqlite_store.location)
    monkeypatch.chdir(tmp_path)


def test_add_shows_the_next_three_runs_and_a_repeat_adds_nothing(cli, tmp_path):
    flags = ("--cron", "0 7 * * mon", "--time-zone", "asia/tokyo", "--to-folder", "out")
    added = cli.json(*ADD, *flags)
    runs = [datetime.fromisoformat(run) for run in added["next_runs"]]
    assert [f"{run:%a %H:%M%z}" for run in runs] == ["Mon 07:00+0900"] * 3
    assert (runs[2] - runs[0]).days == 14
    assert (added["folder"], added["warnings"]) == (str(tmp_path / "out"), [])
    assert cli.json(*ADD, *flags) == added
    assert "exists already" in cli.refused(*ADD)


def test_run_writes_each_format_and_the_history_hands_them_out(cli):
    cli.text(*ADD, "--format", "PDF", "--format", "xlsx", "--to-folder", "out", "--cron", "@yearly")
    assert cli.json("report", "run", "--due")["files"] == []
    files = [Path(file) for file in cli.json("report", "run", "monday")["files"]]
    assert [file.read_bytes()[:2] for file in files] == [b"<!", b"%P", b"PK"]
    assert [run["status"] for run in cli.json("report", "history")["runs"]] == ["done"]
    copies = cli.json("report", "download", 1, "copies")["files"]
    assert [Path(copy).read_bytes() for copy in copies] == [file.read_bytes() for file in files]


def test_the_list_tells_when_nothing_is_running_the_schedules(cli, sqlite_store, engineer):
    report = {"name": "Yearly", "sections": [{"kind": "due-list"}], "formats": ["html"], "cron": "@yearly"}
    add_report(sqlite_store, engineer, report, now=datetime(2020, 6, 1, tzinfo=UTC))
    assert "Since 2021-01-01 00:00. Start gaugewise serve" in cli.text("report", "list")
    assert "To get its files: gaugewise report download 1" in cli.text("report", "run", "--due")
    assert "Overdue" not in cli.text("report", "list")


def test_a_name_is_never_a_path(cli, tmp_path):
    cli.text("report", "add", "../Отчёт: a/b", *ADD[3:], "--to-folder", "out")
    [file] = map(Path, cli.json("report", "run", "../отчёт: a/b")["files"])
    assert (file.parent, file.name.split("_")[0]) == (tmp_path / "out", "Отчёт-a-b")


def test_a_failed_run_sets_the_exit_status_and_can_be_mended_and_retried(cli):
    assert "Mail is not set up" in cli.text(*ADD, "--to-email", "ann@plant.example")
    failed = cli("report", "run", "Monday")
    assert (failed.status, "GAUGEWISE_SMTP_HOST" in failed.err) == (1, True)
    cli.text("report", "edit", "Monday", "--to-email", "", "--to-folder", "out")
    assert len(cli.json("report", "retry", 1)["files"]) == 1


def test_edit_changes_only_what_it_is_given(cli):
    before = cli.json(*ADD, "--kind", "lot-summary", "--period", "1w", "--title", "Week")
    after = cli.json("report", "edit", "Monday", "--days-ahead", 7, "--period", "all", "--rename", "Tuesday")
    before["sections"][0]["days_ahead"] = 7
    assert after == before | {"name": "Tuesday", "period_hours": None}
    cli.text("report", "remove", "Tuesday", "--reason", "Not read")
    assert cli.json("report", "list")["reports"] == []


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--cron", "0 7 * *"), "--cron needs five fields"),
        (("--time-zone", "Berlin"), "--time-zone must be a name"),
        (("--to-email", "ann"), "--to-email must be a mail address"),
        (("--period", "0"), "--period must be from 1 hour"),
        (("--period", "1e300y"), "--period must be from 1 hour"),
        (("--keep-days", "0"), "--keep-days must be a whole number"),
        (("--days-ahead", "-1"), "--days-ahead must be a whole number"),
        (("--saved", "Bores"), "no saved analysis called “Bores”"),
        (("--to-folder", "own.db/out"), "--to-folder must be a folder"),
        (("--title", "x" * 201), "--title can hold 200 characters"),
    ],
)
def test_bad_settings_are_refused_and_nothing_is_stored(cli, flags, message):
    assert message in cli.refused(*ADD, *flags)
    assert cli.json("report", "list")["reports"] == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("add", "Empty"), "Give a section: --kind"),
        (("run",), "--due"),
        (("run", "Friday"), "There is no report called “Friday”"),
        (("download", 10**30), "There is no run number"),
        (("preview", "Monday", "draft.doc"), "html, pdf or xlsx"),
        (("edit", "Monday"), "Give a setting"),
    ],
)
def test_requests_that_cannot_be_met_are_refused(cli, arguments, message):
    cli.text(*ADD)
    assert message in cli.refused("report", *arguments)
