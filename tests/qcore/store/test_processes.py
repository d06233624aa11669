"""Several processes on one database, and a process that dies."""

import datetime as dt
import multiprocessing
import random
import time

import pytest

from qcore.store import Actor, Conflict, Store, backups, importing, verifications
from qcore.store.history import HistoryRecord
from qcore.store.schema import Family, Instrument, Verification
from tests.qcore.store.sample_plant import ADMIN

WRITERS, ROUNDS = 8, 6
INSTRUMENTS, YEARS = 200, 10
PATIENCE = 120


@pytest.fixture(scope="module")
def processes():
    """Where it can, each process starts as a copy of a fresh one that has done the slow imports."""
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([__name__, "alembic.command", "psycopg", "sqlalchemy.dialects.postgresql"])
    return context


@pytest.fixture(params=["sqlite", "postgresql"])
def new_location(request, tmp_path):
    return str(tmp_path / "new.db") if request.param == "sqlite" else request.getfixturevalue("postgresql").create()


def write_at_once(location, number, start):
    actor = Actor(f"writer {number}", "engineer")
    start.wait(PATIENCE)
    with Store(location) as store:
        family = store.add(actor, Family(name="Shared", verify_hours=0), key="the same click")
        gauge = store.add(actor, Instrument(code=f"PG-{number}", family_id=family.id))
        for day in range(1, ROUNDS + 1):
            verifications.add(
                store, actor, Verification(instrument_id=gauge.id, date=dt.date(2024, 1, day), as_found="pass")
            )
            while not count_up(store, actor, store.get(Family, family.id)):
                pass


def count_up(store, actor, family):
    try:
        store.correct(actor, family, "One more", verify_hours=family.verify_hours + 1, note=actor.name)
    except Conflict:
        return False
    return True


def test_eight_processes_create_one_database_and_lose_no_row_or_update(new_location, processes):
    start = processes.Barrier(WRITERS)
    writers = [processes.Process(target=write_at_once, args=(new_location, n, start)) for n in range(WRITERS)]
    for writer in writers:
        writer.start()
    for writer in writers:
        writer.join(PATIENCE)
        writer.kill()
    assert [writer.exitcode for writer in writers] == [0] * WRITERS
    with Store(new_location) as store:
        counts = backups.row_counts(store)
        assert store.find(Family, "Shared").verify_hours == WRITERS * ROUNDS
    assert (counts["families"], counts["instruments"], counts["verifications"]) == (1, WRITERS, WRITERS * ROUNDS)
    assert counts["audit_entries"] == 1 + WRITERS + 2 * WRITERS * ROUNDS


def run_import(location, batch, pipe):
    records = [
        HistoryRecord(f"{batch}-{n}", dt.date(2010 + year, 1, 1), "pass", family=f"F{batch}", standards=(f"R{batch}",))
        for n in range(INSTRUMENTS)
        for year in range(YEARS)
    ]
    store_plan = importing._store

    def announce_then_store(*arguments):
        pipe.send("writing")
        store_plan(*arguments)

    importing._store = announce_then_store
    with Store(location) as store:
        importing.import_history(store, ADMIN, records)
        pipe.send("done")


def start_import(processes, location, batch):
    ours, theirs = processes.Pipe()
    importer = processes.Process(target=run_import, args=(location, batch, theirs))
    importer.start()
    assert ours.poll(PATIENCE)
    assert ours.recv() == "writing"
    return importer, ours


def test_an_import_killed_at_any_moment_leaves_all_or_nothing(database_url, processes):
    importer, pipe = start_import(processes, database_url, "whole")
    began = time.monotonic()
    assert pipe.poll(PATIENCE)
    writing_seconds = time.monotonic() - began
    importer.join()
    one = {"families": 1, "instruments": INSTRUMENTS + 1, "audit_entries": 3}
    one |= dict.fromkeys(("verifications", "standard_uses"), INSTRUMENTS * YEARS)
    shares = [0, *(random.Random(seed).uniform(0, 1.2) for seed in range(5))]
    for batch, share in enumerate(shares):
        importer, pipe = start_import(processes, database_url, batch)
        pipe.poll(share * writing_seconds)
        importer.kill()
        importer.join()
        with Store(database_url) as store:
            counts = {name: count for name, count in backups.row_counts(store).items() if count}
        assert counts == {name: count * counts["families"] for name, count in one.items()}
    assert counts["families"] <= len(shares), "no import was cut short, so nothing was shown"
