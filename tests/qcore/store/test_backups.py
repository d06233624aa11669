"""Backup, restore and copy."""

import datetime as dt

import pytest
import sqlalchemy as sa

from qcore import InputError
from qcore.store import DatabaseUnusable, Store, audit, backups, demo, sessions
from qcore.store.schema import Family, Instrument
from qcore.store.schema.base import metadata
from tests.qcore.store.sample_plant import ADMIN, BLOB, RELEASES, everything, fill, fill_accounts
from tests.qcore.store.test_upgrades import released

SAMPLES = {str: "text\t\\", int: 1, float: 0.1, bool: True, bytes: BLOB, dt.date: dt.date(2024, 2, 29)}


def fill_every_table(store):
    """The sample plant, and a made-up row in each table that it does not reach."""
    fill(store)
    token = fill_accounts(store)
    empty = {name for name, count in backups.row_counts(store).items() if not count}
    with store.locked() as connection:
        for table in metadata.sorted_tables:
            if table.name in empty:
                connection.execute(table.insert(), {c.name: sample(c.type) for c in table.c if c.name != "id"})
    return token


def sample(kind):
    if isinstance(kind, sa.JSON):
        return [{"ключ": None}]
    if isinstance(getattr(kind, "impl", kind), sa.DateTime):
        return dt.datetime(2024, 1, 1, 0, 0, 0, 5, tzinfo=dt.UTC)
    return SAMPLES[kind.python_type]


def test_a_restore_brings_back_every_row_and_saves_what_it_replaces(store, tmp_path):
    token = fill_every_table(store)
    before = everything(store)
    assert backups.backup(store, tmp_path / "backup.db") == sum(map(len, before.values()))
    assert [path.name for path in tmp_path.glob("*backup*")] == ["backup.db"]
    content = (tmp_path / "backup.db").read_bytes()
    store.add(ADMIN, Family(name="Added later"))

    restored = backups.restore(tmp_path / "backup.db", ADMIN, store.url)
    after = everything(store)
    assert "restore" in after["audit_entries"].pop()
    assert after == before | {"tokens": []}
    assert sessions.actor_for(store, token) is None
    assert (tmp_path / "backup.db").read_bytes() == content
    with Store(restored.previous) as previous:
        assert previous.find(Family, "Added later")
    fill(store, "More ")


def test_a_backup_holds_only_committed_changes_and_waits_for_no_writer(store, tmp_path):
    store.add(ADMIN, Family(name="Committed"))
    with Store(store.url) as other, store.writing(ADMIN, "admin"):
        store.add(ADMIN, Family(name="Halfway"))
        backups.backup(other, tmp_path / "backup.db")
    with Store(tmp_path / "backup.db") as copied:
        assert [family.name for family in copied.all(Family)] == ["Committed"]


def test_a_copy_has_every_row_and_goes_on_with_fresh_ids(sqlite_store, store):
    fill_every_table(sqlite_store)
    with demo.loading(sqlite_store, ADMIN):
        sqlite_store.add(ADMIN, Instrument(code="Demo"))
    demo.remove(sqlite_store, ADMIN)
    backups.copy(sqlite_store, ADMIN, store.url)
    assert everything(store) == everything(sqlite_store)
    assert len(audit.of_record(store, store.add(ADMIN, Instrument(code="New")))) == 1
    fill(store, "More ")
    for target in (store, sqlite_store):
        with pytest.raises(InputError, match="holds records already"):
            backups.copy(sqlite_store, ADMIN, target.url)


def test_a_backup_from_an_earlier_release_is_restored(store, tmp_path):
    assert backups.restore(released(tmp_path / "old.db", RELEASES / "0001.sql"), ADMIN, store.url).previous is None
    assert store.find(Instrument, "PG-1").location == "Boiler house"


def test_a_damaged_database_is_moved_aside_by_a_restore(sqlite_store, tmp_path):
    sqlite_store.add(ADMIN, Family(name="Kept"))
    backups.backup(sqlite_store, tmp_path / "backup.db")
    damaged = tmp_path / "damaged.db"
    damaged.write_bytes(b"ruined" * 1000)
    assert backups.restore(tmp_path / "backup.db", ADMIN, damaged).previous.read_bytes() == b"ruined" * 1000
    with Store(damaged) as store:
        assert store.find(Family, "Kept")


@pytest.mark.parametrize(("content", "message"), [(None, "no file"), (b"", "is empty"), (b"a,b\n" * 99, "not a sound")])
def test_a_bad_backup_restores_nothing(sqlite_store, tmp_path, content, message):
    sqlite_store.add(ADMIN, Family(name="Kept"))
    if content is not None:
        (tmp_path / "backup.db").write_bytes(content)
    with pytest.raises(InputError, match=message):
        backups.restore(tmp_path / "backup.db", ADMIN, sqlite_store.url)
    assert sqlite_store.find(Family, "Kept")


def test_a_restore_that_fails_halfway_changes_nothing(store, tmp_path, monkeypatch):
    backups.backup(store, tmp_path / "backup.db")
    fill(store)
    before = everything(store)
    copy_table = backups._copy_table

    def fail_at_lots(reader, writer, table):
        if table.name == "lots" and writer.engine.url == store.url:
            raise DatabaseUnusable("The disk is full.")
        return copy_table(reader, writer, table)

    monkeypatch.setattr(backups, "_copy_table", fail_at_lots)
    with pytest.raises(DatabaseUnusable, match="disk is full"):
        backups.restore(tmp_path / "backup.db", ADMIN, store.url)
    assert everything(store) == before


def test_a_backup_replaces_no_file_unasked_and_never_a_live_database(sqlite_store, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(InputError, match="exists already"):
        backups.backup(sqlite_store, tmp_path / "notes.txt")
    with pytest.raises(InputError, match="the database itself"):
        backups.backup(sqlite_store, tmp_path / "own.db", overwrite=True)
    with pytest.raises(InputError, match="Cannot write"):
        backups.backup(sqlite_store, tmp_path / "no such folder" / "backup.db")
    with Store(tmp_path / "live.db") as live, pytest.raises(InputError, match="in use"):
        live.add(ADMIN, Family(name="Kept"))
        backups.backup(sqlite_store, tmp_path / "live.db", overwrite=True)
    assert (tmp_path / "notes.txt").read_text() == "mine"
