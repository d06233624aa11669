"""Real worker processes that share a database and a mail server."""

import json
import os
import subprocess
import sys
import threading
from datetime import UTC, datetime, timedelta

import pytest

from qcore.store import DatabaseUnusable, reports, reports_claims
from ui.reports import built_in, worker
from ui.reports.definition import add_report
from ui.reports.document import Section
from ui.reports.runner import LEASE, Runner
from ui.view import View

PATIENCE = 120
# Four processes that have imported everything and start on one signal, so that they really race.
RACE = """
import multiprocessing, ui.cli, ui.cli.report, ui.plant.register.due, ui.reports.runner
with multiprocessing.Pool(4, multiprocessing.Barrier(4).wait) as pool:
    pool.map(ui.cli.main, [["report", "run", "--due", "--json"]] * 4, chunksize=1)
"""


def add_overdue_report(store, actor, **values):
    report = {"name": "Yearly", "sections": [{"kind": "due-list"}], "formats": ["html"], "cron": "@yearly", **values}
    return add_report(store, actor, report, any_folder=True, now=datetime(2020, 6, 1, tzinfo=UTC))


@pytest.fixture
def start(database_url):
    processes = []

    def start_python(*arguments):
        pipes = {"stdout": subprocess.PIPE, "text": True}
        environment = os.environ | {"GAUGEWISE_DB": database_url}
        processes.append(subprocess.Popen([sys.executable, *arguments], env=environment, **pipes))
        return processes[-1]

    yield start_python
    for process in processes:
        process.kill()
        process.wait()


def test_four_workers_make_one_report(store, engineer, inbox, start, tmp_path):
    add_overdue_report(store, engineer, folder=str(tmp_path / "out"), recipients=["ann@plant.example"])
    printed, _ = start("-c", RACE).communicate(timeout=PATIENCE)
    answers = [json.loads(line) for line in printed.splitlines()]
    assert sorted(len(answer["files"]) for answer in answers) == [0, 0, 0, 1]
    assert [(past.run.status, past.run.attempts) for past in reports.history(store)] == [("done", 1)]
    assert len(inbox.letters) == len(list((tmp_path / "out").iterdir())) == 1


@pytest.mark.parametrize(("answer", "copies"), [("451 Not taken", 1), ("250 OK", 2)], ids=["unsent", "unrecorded"])
def test_a_worker_killed_midway_loses_no_report(store, engineer, inbox, start, tmp_path, answer, copies):
    add_overdue_report(store, engineer, folder=str(tmp_path / "out"), recipients=["ann@plant.example"])
    inbox.stalls, inbox.answer = True, answer
    doomed = start("-m", "ui.cli", "worker")
    assert inbox.stalled.wait(PATIENCE)
    doomed.kill()
    doomed.wait()
    inbox.stalls, inbox.answer = False, "250 OK"
    assert Runner(store).run_due() == []
    [past] = Runner(store, lambda: datetime.now(UTC) + LEASE).run_due()
    assert (past.run.status, past.run.attempts, len(list((tmp_path / "out").iterdir()))) == ("done", 2, 1)
    assert [letter["Message-ID"] for letter in inbox.letters] == [f"<{past.run.token}@plant.example>"] * copies


def test_a_slow_worker_keeps_its_claim(sqlite_store, engineer, monkeypatch):
    now, renewed, rivals = [datetime.now(UTC)], threading.Event(), []
    record = reports_claims.record

    def watched_record(store, run, **values):
        stored = record(store, run, **values)
        if stored.ready_at and stored.ready_at > now[0]:
            renewed.set()
        return stored

    def slow_section(*_):
        now[0] += timedelta(hours=1)
        monkeypatch.setattr(reports_claims, "record", watched_record)
        assert renewed.wait(PATIENCE)
        rivals.append(reports_claims.claim(sqlite_store, 1, now[0], LEASE))
        return Section("Due list", View("Due list", "Nothing is due."))

    monkeypatch.setitem(built_in.MAKERS, "due-list", slow_section)
    add_overdue_report(sqlite_store, engineer)
    [past] = Runner(sqlite_store, lambda: now[0], lease=timedelta(seconds=0.5)).run_due()
    assert (past.run.status, rivals) == ("done", [None])


def test_the_loop_outlives_a_database_outage_and_logs_it_once(sqlite_store, engineer, monkeypatch, caplog):
    add_overdue_report(sqlite_store, engineer)
    stop, outages, run_due = threading.Event(), [1, 2, 3], Runner.run_due

    def after_outages(runner):
        if outages:
            outages.pop()
            raise DatabaseUnusable("The database cannot be used.")
        stop.set()
        return run_due(runner)

    monkeypatch.setattr(Runner, "run_due", after_outages)
    worker.work(sqlite_store, stop, poll_seconds=0)
    assert [past.run.status for past in reports.history(sqlite_store)] == ["done"]
    assert caplog.text.count("held up") == 1
