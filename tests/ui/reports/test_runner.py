"""Runs from the schedule to the inbox, on a clock that the tests move."""

import logging
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
import sqlalchemy as sa

from qcore import InputError
from qcore.store import Conflict, DatabaseUnusable, NotAllowed, audit, reports, reports_claims
from qcore.store.schema import Report
from ui.reports import built_in
from ui.reports.definition import add_report, change_report
from ui.reports.document import Section
from ui.reports.runner import LEASE, Runner
from ui.view import Grid, View

ANN, BOB = "ann@plant.example", "bob@plant.example"


class Plant:
    """A store with a clock. Its due list is a stand-in that counts how often it is made."""

    def __init__(self, store, actor, folder):
        self.store, self.actor, self.folder = store, actor, folder
        self.now = datetime(2026, 3, 1, 12, tzinfo=UTC)
        self.runner = Runner(store, lambda: self.now)
        self.periods = []

    def section(self, store, entry, period):
        self.periods.append(str(period))
        return Section("Due list", View("Due list", "Three gauges are due."))

    def add(self, **values):
        usual = {"name": "Weekly", "sections": [{"kind": "due-list"}], "formats": ["html"], "folder": str(self.folder)}
        timing = {"cron": "0 7 * * 1", "time_zone": "Europe/Berlin", "period_hours": 168}
        return add_report(self.store, self.actor, usual | timing | values, any_folder=True, now=self.now)

    def change(self, report, **changes):
        return change_report(self.store, self.actor, report, changes, now=self.now)

    def at(self, moment):
        """The statuses of what is run at this time (UTC), or this much later."""
        self.now = self.now + moment if isinstance(moment, timedelta) else datetime.fromisoformat(f"{moment}Z")
        return [past.run.status for past in self.runner.run_due()]

    def files(self):
        return sorted(path.name for path in self.folder.glob("*"))


def plant_on(store, actor, tmp_path, monkeypatch):
    plant = Plant(store, actor, tmp_path / "out")
    monkeypatch.setitem(built_in.MAKERS, "due-list", plant.section)
    return plant


@pytest.fixture
def plant(sqlite_store, engineer, tmp_path, monkeypatch):
    return plant_on(sqlite_store, engineer, tmp_path, monkeypatch)


@pytest.fixture
def either_plant(store, engineer, tmp_path, monkeypatch):
    return plant_on(store, engineer, tmp_path, monkeypatch)


def test_a_report_goes_out_when_due_and_once(either_plant):
    plant = either_plant
    plant.add()
    assert [plant.at(f"2026-03-02 {time}") for time in ("05:59", "06:00", "06:00", "06:01")] == [[], ["done"], [], []]
    assert plant.files() == ["Weekly_2026-03-02_0700_run1.html"]
    assert reports.files(plant.store, 1) == {plant.files()[0]: (plant.folder / plant.files()[0]).read_bytes()}
    assert plant.periods == ["2026-02-23 to 2026-03-02 07:00"]


def test_after_downtime_a_schedule_catches_up_once(plant):
    plant.add()
    assert [plant.at(day) for day in ("2026-04-01 09:00", "2026-04-06 04:59", "2026-04-06 05:00")] == [
        ["done"],
        [],
        ["done"],
    ]
    assert plant.files() == ["Weekly_2026-03-30_0700_run1.html", "Weekly_2026-04-06_0700_run2.html"]
    assert plant.periods[0] == "2026-03-23 to 2026-04-01 11:00"


@pytest.mark.parametrize(("night", "local_time"), [("2026-03-29", "0300"), ("2026-10-25", "0230")])
def test_a_clock_change_neither_drops_nor_repeats_a_run(plant, night, local_time):
    plant.now = datetime.fromisoformat(f"{night} 00:00Z") - timedelta(hours=1)
    plant.add(cron="30 2 * * *")
    for _ in range(30):
        plant.at(timedelta(minutes=10))
    assert plant.files() == [f"Weekly_{night}_{local_time}_run1.html"]


def test_a_month_end_report_comes_on_each_last_day(plant):
    plant.now = datetime(2028, 1, 30, 23, tzinfo=UTC)
    plant.add(cron="0 18 L * *")
    for _ in range(93):
        plant.at(timedelta(days=1))
    assert [name[7:17] for name in plant.files()] == ["2028-01-31", "2028-02-29", "2028-03-31", "2028-04-30"]


@pytest.mark.parametrize("day", ["1", "28", "L"])
def test_each_monthly_report_starts_on_the_day_of_the_one_before(plant, day):
    plant.add(cron=f"0 7 {day} * *", period_hours=730.5)
    for _ in range(60):
        plant.at(timedelta(days=7))
    dues = [name[7:17] for name in plant.files()]
    assert len(dues) >= 13
    assert [period[:10] for period in plant.periods[1:]] == dues[:-1]


def test_a_refused_mail_is_retried_with_back_off_and_then_shown(either_plant, inbox):
    plant = either_plant
    plant.add(recipients=[ANN])
    inbox.answer = "451 Try later"
    assert plant.at("2026-03-02 06:00") == ["waiting"]
    for minutes, status in ((1, "waiting"), (5, "waiting"), (15, "waiting"), (60, "failed")):
        assert reports.failed_runs(plant.store) == []
        assert plant.at(timedelta(minutes=minutes, seconds=-1)) == []
        assert plant.at(timedelta(seconds=1)) == [status]
    [failure] = reports.failed_runs(plant.store)
    assert "451 Try later" in failure.problem
    assert (plant.at(timedelta(days=1)), len(plant.files()), len(plant.periods)) == ([], 1, 1)

    inbox.answer = "250 OK"
    assert plant.runner.retry(plant.actor, failure.run.id).run.status == "done"
    assert (len(inbox.letters), reports.failed_runs(plant.store)) == (1, [])
    with pytest.raises(InputError, match="Only a run that failed"):
        plant.runner.retry(plant.actor, failure.run.id)


def test_a_timeout_is_retried(plant, inbox, monkeypatch):
    plant.add(recipients=[ANN])
    inbox.stalls, inbox.answer = True, "451 Not taken"
    with monkeypatch.context() as impatient:
        impatient.setenv("GAUGEWISE_SMTP_TIMEOUT", "1")
        assert plant.at("2026-03-02 06:00") == ["waiting"]
    assert "did not answer within 1 s" in reports.history(plant.store)[0].problem
    inbox.stalls, inbox.answer = False, "250 OK"
    assert (plant.at("2026-03-02 06:01"), len(inbox.letters)) == (["done"], 1)


def test_a_retry_mails_only_those_who_were_refused(plant, inbox):
    plant.add(recipients=[ANN, BOB])
    inbox.unknown = {BOB}
    assert plant.at("2026-03-02 06:00") == ["waiting"]
    inbox.unknown = set()
    assert plant.at("2026-03-02 06:01") == ["done"]
    assert inbox.envelopes == [[ANN], [BOB]]


def test_a_folder_that_fails_neither_holds_up_the_mail_nor_repeats_it(plant, inbox):
    plant.add(recipients=[ANN])
    plant.folder.write_text("a file in the way")
    assert (plant.at("2026-03-02 06:00"), len(inbox.letters)) == (["waiting"], 1)
    plant.folder.unlink()
    assert (plant.at("2026-03-02 06:01"), len(inbox.letters), len(plant.files())) == (["done"], 1, 1)


def test_credentials_reach_neither_the_database_nor_the_log(plant, inbox, caplog):
    caplog.set_level(logging.DEBUG, "gaugewise")
    inbox.answer = "554 No, s3cret-word"
    assert plant.runner.run_now(plant.actor, plant.add(recipients=[ANN])).run.status == "failed"
    stored = b"".join(path.read_bytes() for path in Path(plant.store.location).parent.glob("own.db*"))
    assert b"554 No" in stored
    assert b"s3cret-word" not in stored + caplog.text.encode()


def test_broken_sections_are_named_and_the_rest_goes_out(plant, inbox, monkeypatch):
    unspellable = View("Lots", "Fine.", grids=[Grid("Lots", {"n": [0]}, {"n": lambda n: 1 / n})])
    monkeypatch.setitem(built_in.MAKERS, "lot-summary", lambda *_: Section("Lots", unspellable))
    plant.add(sections=[{"kind": "saved", "id": 9}, {"kind": "lot-summary"}, {"kind": "due-list"}], recipients=[ANN])
    assert plant.at("2026-03-02 06:00") == ["incomplete"]
    [letter], [failure] = inbox.letters, reports.failed_runs(plant.store)
    assert letter["Subject"] == "Weekly, 2026-03-02 (incomplete)"
    for text in (letter.get_body().get_content(), next(letter.iter_attachments()).get_content()):
        assert all(words in text for words in ("has been removed", "ZeroDivisionError", "Three gauges are due."))
    reports.dismiss(plant.store, plant.actor, failure.run.id)
    assert reports.failed_runs(plant.store) == []


def test_a_passing_database_fault_is_retried_instead_of_sending_an_empty_report(plant, monkeypatch):
    def unreachable(*_):
        raise DatabaseUnusable("The database cannot be used.")

    plant.add()
    with monkeypatch.context() as outage:
        outage.setitem(built_in.MAKERS, "due-list", unreachable)
        assert (plant.at("2026-03-02 06:00"), plant.files()) == (["waiting"], [])
    assert plant.at("2026-03-02 06:01") == ["done"]


def test_a_broken_schedule_stops_no_other(plant):
    broken, _ = plant.add(name="Broken"), plant.add()
    with plant.store.locked() as connection:
        connection.execute(sa.update(Report).filter_by(id=broken.id).values(time_zone="Mars/Olympus"))
    assert plant.at("2026-03-02 06:00") == ["done"]
    assert ["Mars/Olympus" in past.problem for past in reports.failed_runs(plant.store)] == [True]


def test_a_worker_that_has_lost_its_claim_delivers_nothing(either_plant, inbox, monkeypatch):
    plant = either_plant

    def overtaken(*arguments):
        monkeypatch.setitem(built_in.MAKERS, "due-list", plant.section)
        assert plant.at(LEASE) == ["done"]
        return plant.section(*arguments)

    plant.add(recipients=[ANN])
    monkeypatch.setitem(built_in.MAKERS, "due-list", overtaken)
    assert plant.at("2026-03-02 06:00") == []
    assert (len(inbox.letters), [past.run.status for past in reports.history(plant.store)]) == (1, ["done"])


def test_a_run_that_keeps_killing_its_worker_is_given_up(plant):
    run_id = reports.request_run(plant.store, plant.actor, plant.add(), plant.now)
    claims = [reports_claims.claim(plant.store, run_id, plant.now + n * LEASE, LEASE) for n in range(7)]
    assert [claim is not None for claim in claims] == [True] * 5 + [False] * 2
    assert "stopped midway" in reports.failed_runs(plant.store)[0].problem


def test_an_interrupted_run_is_handed_back_at_once(plant, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    plant.add()
    with monkeypatch.context() as stopping, pytest.raises(KeyboardInterrupt):
        stopping.setitem(built_in.MAKERS, "due-list", interrupted)
        plant.at("2026-03-02 06:00")
    assert plant.at("2026-03-02 06:00") == ["done"]


def test_files_expire_but_the_history_and_the_delivered_copies_stay(either_plant):
    plant = either_plant
    for days in (30, 365):
        plant.runner.run_now(plant.actor, plant.add(name=f"Kept {days}", cron="", keep_days=days))
    plant.at(timedelta(days=30))
    assert [len(past.files) for past in reports.history(plant.store)] == [1, 1]
    plant.at(timedelta(seconds=1))
    assert [len(past.files) for past in reports.history(plant.store)] == [1, 0]
    assert len(plant.files()) == 2


def test_a_double_click_runs_once_and_leaves_the_schedule_alone(plant):
    report = plant.add()
    assert [plant.runner.run_now(plant.actor, report, token="click").run.id for _ in range(2)] == [1, 1]
    assert (len(plant.periods), plant.at("2026-03-02 06:00")) == (1, ["done"])


def test_a_pause_owes_nothing_but_an_edit_keeps_a_due_run(plant):
    report = plant.change(plant.add(), paused=True)
    assert plant.at("2026-03-10 06:00") == []
    report = plant.change(report, paused=False)
    assert plant.at("2026-03-10 06:01") == []
    plant.now = datetime(2026, 3, 16, 6, 5, tzinfo=UTC)
    plant.change(report, heading="New title", cron="0 7 * * 1")
    assert plant.at("2026-03-16 06:05") == ["done"]


def test_a_removed_report_owes_nothing_and_keeps_its_history(plant):
    report = plant.add(recipients=[ANN])
    assert plant.at("2026-03-02 06:00") == ["waiting"]
    reports.remove(plant.store, plant.actor, report, "Not read")
    assert (plant.at("2026-03-09 06:00"), reports.failed_runs(plant.store)) == ([], [])
    assert len(reports.history(plant.store)[0].files) == 1


def test_only_engineers_and_admins_set_recipients(plant, operator, viewer):
    report = plant.add()
    with pytest.raises(NotAllowed):
        add_report(plant.store, operator, {"name": "Mine", "sections": report.sections, "recipients": [ANN]})
    with pytest.raises(NotAllowed):
        change_report(plant.store, operator, report, {"recipients": [ANN]})
    with pytest.raises(NotAllowed):
        plant.runner.run_now(viewer, report)
    plant.change(report, recipients=[BOB])
    assert audit.of_record(plant.store, report)[-1].after == {"recipients": [BOB]}


def test_a_page_cannot_name_a_folder_outside_the_root(plant, admin, tmp_path, monkeypatch):
    monkeypatch.setenv("GAUGEWISE_REPORT_ROOT", str(tmp_path / "root"))
    report = plant.change(plant.add(), heading="Keeps the folder that the command line gave it")
    with pytest.raises(InputError, match="inside the reports folder"):
        plant.change(report, folder=str(tmp_path))
    with pytest.raises(InputError, match="inside the reports folder"):
        add_report(plant.store, admin, {"name": "Other", "sections": report.sections, "folder": str(tmp_path)})


def test_the_second_of_two_editors_is_told(plant):
    report = plant.add()
    plant.change(report, heading="First")
    with pytest.raises(Conflict):
        plant.change(report, heading="Second")
