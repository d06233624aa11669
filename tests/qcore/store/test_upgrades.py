"""Opening, refusing and upgrading a database."""

import io
import shutil
import sqlite3
import sys
from contextlib import closing
from datetime import date

import platformdirs
import pytest
import sqlalchemy as sa
from alembic import command

from qcore import InputError
from qcore.store import DatabaseUnusable, Store, backups, data_sets, engines, register, sessions, upgrades
from qcore.store.schema import Family
from tests.qcore.store.sample_plant import ADMIN, BLOB, PASSWORD, RELEASES, everything, fill

NEXT_MIGRATION = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = "9000", "{head}"

def upgrade():
    recreate = "always" if op.get_bind().dialect.name == "sqlite" else "auto"
    with op.batch_alter_table("verifications", recreate=recreate) as table:
        table.add_column(sa.Column("cost", sa.Double))
    {ending}
"""


def run_sql(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)
    return path


def released(path, release=RELEASES / "0001.sql"):
    return run_sql(path, release.read_text("utf-8"))


def dump(path):
    with closing(sqlite3.connect(path)) as connection:
        return list(connection.iterdump())


@pytest.fixture
def next_release(tmp_path, monkeypatch):
    def install(ending=""):
        folder = shutil.copytree(upgrades.MIGRATIONS, tmp_path / "100% migrations", dirs_exist_ok=True)
        script = NEXT_MIGRATION.format(head=max(set(upgrades.revisions()) - {"9000"}), ending=ending)
        (folder / "versions" / "9000_next.py").write_text(script)
        monkeypatch.setattr(upgrades, "MIGRATIONS", folder)

    return install


def test_the_migrations_make_the_schema_that_the_classes_describe(store):
    with store.locked() as connection:
        config = upgrades.alembic_config(connection)
        config.stdout = io.StringIO()  # Alembic keeps the stream of its import, which an earlier test may have closed
        command.check(config)
        assert upgrades.stored_revision(connection) == store.revision


def test_the_default_is_a_file_in_the_users_data_folder(tmp_path, monkeypatch):
    monkeypatch.delenv("GAUGEWISE_DB")
    monkeypatch.setattr(platformdirs, "user_data_path", lambda name, **_: tmp_path / "данные 100% #1" / name)
    with Store() as store:
        store.add(ADMIN, Family(name="Kept"))
    monkeypatch.setenv("GAUGEWISE_DB", str(tmp_path / "данные 100% #1" / "gaugewise" / "gaugewise.db"))
    with Store() as store:
        assert store.find(Family, "kept")


@pytest.mark.parametrize("release", sorted(RELEASES.glob("*.sql")), ids=lambda path: path.stem)
def test_a_released_database_opens_with_its_records(release, tmp_path):
    path = released(tmp_path / "old.db", release)
    with closing(sqlite3.connect(path)) as old:
        tables = [name for (name,) in old.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        counts = {name: old.execute(f"SELECT count(*) FROM {name}").fetchone()[0] for name in tables}
    del counts["sqlite_sequence"], counts["schema_version"]
    with Store(path) as store:
        assert backups.row_counts(store).items() >= counts.items()
        gauge = register.entries(store, date(2024, 7, 1))[0]
        assert (gauge.code, gauge.family, gauge.due) == ("PG-1", "Манометры", date(2024, 7, 31))
        assert data_sets.content(store, 1) == BLOB
        assert sessions.sign_in(store, "chief", PASSWORD)


def test_rebuilding_a_table_loses_none_of_the_rows_that_belong_to_it(store, next_release):
    fill(store)
    before = everything(store)
    next_release()
    with Store(store.url) as upgraded:
        assert (upgraded.revision, everything(upgraded)) == ("9000", before)
    with pytest.raises(DatabaseUnusable, match="newer gaugewise"):
        store.add(ADMIN, Family(name="From a process of the old release"))


def test_an_upgrade_backs_up_first_and_a_failed_one_changes_nothing(tmp_path, next_release):
    path = released(tmp_path / "plant.db")
    before = dump(path)
    next_release("raise OSError('power cut')")
    with pytest.raises(OSError, match="power cut"):
        Store(path)
    (backup,) = tmp_path.glob("plant.before-upgrade-*.db")
    assert dump(path) == dump(backup) == before


def overwrite(path, start, content):
    data = path.read_bytes()
    path.write_bytes(data[:start] + content + data[start + len(content) :])


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: run_sql(path, "UPDATE schema_version SET version_num = '9999'"), "newer gaugewise"),
        (lambda path: run_sql(path, "DROP TABLE schema_version"), "not a gaugewise database"),
        (lambda path: run_sql(path, "DELETE FROM schema_version"), "damaged"),
        (lambda path: run_sql(path, "DROP TABLE points"), "the table points is missing"),
        (lambda path: run_sql(path, "ALTER TABLE lots DROP COLUMN note"), "lots lacks note"),
        (lambda path: path.write_text("instrument,date,result\n" * 50), "damaged"),
        (lambda path: path.write_bytes(b"x"), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:100_000]), "damaged"),
        (lambda path: overwrite(path, 40 * 4096, b"\xff" * 4096), "damaged"),
    ],
)
def test_a_newer_foreign_or_damaged_file_is_refused_untouched(sqlite_template, tmp_path, spoil, message):
    path = shutil.copy(sqlite_template, tmp_path / "plant.db")
    spoil(path)
    before = path.read_bytes()
    with pytest.raises(DatabaseUnusable, match=message):
        Store(path)
    assert path.read_bytes() == before


def test_a_newer_database_is_refused_on_either_server(store):
    with store.locked() as connection:
        connection.execute(sa.text("UPDATE schema_version SET version_num = '9999'"))
    with pytest.raises(DatabaseUnusable, match="newer gaugewise"):
        Store(store.url)


@pytest.mark.parametrize(
    ("location", "message"),
    [
        ("mysql://someone:secret@localhost/plant", "not in mysql"),
        ("postgresql:/someone:secret@localhost/plant", "cannot be read"),
        ("postgresql://someone:secret@localhost:port/plant", "cannot be read"),
        ("sqlite://", "would forget"),
        (".", "is a folder"),
        ("x" * 300, "cannot be reached"),
    ],
)
def test_an_unusable_location_is_named_without_its_password(location, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=message) as refusal:
        Store(location)
    assert "secret" not in str(refusal.value)


def test_a_missing_database_is_a_message_without_the_password(postgresql):
    url = sa.make_url(f"{postgresql.address}/absent").set(password="secret%")
    with pytest.raises(DatabaseUnusable, match="does not exist") as refusal:
        Store(url.render_as_string(hide_password=False))
    assert "secret" not in str(refusal.value)


def test_a_missing_driver_is_named(postgresql, monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    with pytest.raises(DatabaseUnusable, match=r"gaugewise\[postgres\]"):
        Store(f"{postgresql.address}/absent")


def test_a_writer_that_waits_too_long_is_told_while_readers_go_on(store, monkeypatch):
    monkeypatch.setattr(engines, "WAIT_SECONDS", 0.05)
    with Store(store.url) as other, store.writing(ADMIN, "admin"):
        store.add(ADMIN, Family(name="Not committed yet"))
        assert other.all(Family) == []
        with pytest.raises(DatabaseUnusable, match="another change is taking long"):
            other.add(ADMIN, Family(name="Waiting"))


def test_a_released_data_set_analysis_and_report_still_run(tmp_path, cli, monkeypatch):
    monkeypatch.setenv("GAUGEWISE_DB", str(released(tmp_path / "old.db", RELEASES / "0002.sql")))
    assert cli.json("data", "run", "Bores")["mean"] == pytest.approx(7.25)
    cli.text("report", "preview", "Weekly", tmp_path / "weekly.html")
    assert "Bore, mm" in (tmp_path / "weekly.html").read_text("utf-8")
