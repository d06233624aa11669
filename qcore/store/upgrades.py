"""Looking a database over before it is used, and bringing its schema up to date."""

import sqlite3
import time
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from qcore.store import engines, files
from qcore.store.errors import DatabaseUnusable
from qcore.store.schema.base import metadata
from qcore.words import listed, quoted

VERSION_TABLE = "schema_version"
MIGRATIONS = Path(__file__).with_name("migrations")


def revisions() -> list[str]:
    """Oldest first. Read from the files' names, since importing Alembic would slow every command."""
    return sorted(path.name[:4] for path in (MIGRATIONS / "versions").glob("[0-9][0-9][0-9][0-9]_*.py"))


def prepare(url: sa.URL) -> None:
    """Make the database ready for this release, or refuse it untouched."""
    path = engines.file_of(url)
    if examine(url) != revisions()[-1]:
        if path and not path.exists():
            files.create(path)
        _upgrade(url)
    if path:
        _use_write_ahead_log(url)


def is_absent(url: sa.URL) -> bool:
    """Whether nothing has ever been stored here."""
    if path := engines.file_of(url):
        return not path.exists()
    return examine(url) is None


def examine(url: sa.URL) -> str | None:
    """The revision of a sound database, or None for an empty one. Nothing is written."""
    path = engines.file_of(url)
    if path and not path.exists():
        return None
    # SQLite would take a file of one byte for an empty database.
    if path and path.stat().st_size == 1:
        raise engines.Damaged(url, "file is not a database")
    # Only a writer can roll back the journal that a killed first start leaves behind.
    read_only = not Path(f"{path}-journal").exists()
    with (
        engines.temporary_engine(url, read_only=read_only) as engine,
        engines.transaction(engine, write=False) as connection,
    ):
        if path and (verdict := connection.exec_driver_sql("PRAGMA quick_check(1)").scalar()) != "ok":
            raise engines.Damaged(url, str(verdict).splitlines()[-1])
        revision = _revision(connection)
        if revision == revisions()[-1]:
            _check_complete(connection)
        return revision


def stored_revision(connection: sa.Connection) -> str | None:
    return connection.exec_driver_sql(f"SELECT version_num FROM {VERSION_TABLE}").scalar()


def too_new(url: sa.URL, revision: str | None) -> DatabaseUnusable:
    return DatabaseUnusable(
        f"The database {engines.shown(url)} was written by a newer gaugewise (schema {quoted(revision)}). "
        "It was left as it is. Upgrade gaugewise to use it."
    )


def alembic_config(connection: sa.Connection) -> Any:
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config


def _revision(connection: sa.Connection) -> str | None:
    url = connection.engine.url
    tables = sa.inspect(connection).get_table_names()
    if not tables:
        return None
    if VERSION_TABLE not in tables:
        raise DatabaseUnusable(
            f"{engines.shown(url)} is not a gaugewise database: it holds {listed(map(quoted, tables), most=3)}. "
            "It was left as it is. Name an empty database or a new file."
        )
    revision = stored_revision(connection)
    if revision is None:
        raise engines.Damaged(url, "its schema has no version")
    if revision not in revisions():
        raise too_new(url, revision)
    return revision


def _check_complete(connection: sa.Connection) -> None:
    stored = {name: columns for (_, name), columns in sa.inspect(connection).get_multi_columns().items()}
    for name, table in metadata.tables.items():
        if name not in stored:
            raise engines.Damaged(connection.engine.url, f"the table {name} is missing")
        if missing := set(table.columns.keys()) - {column["name"] for column in stored[name]}:
            raise engines.Damaged(connection.engine.url, f"the table {name} lacks {listed(sorted(missing))}")


def _upgrade(url: sa.URL) -> None:
    from alembic import command

    path = engines.file_of(url)
    # With foreign keys on, rebuilding a table in SQLite would delete the rows that belong to it.
    with (
        engines.temporary_engine(url, foreign_keys=False) as engine,
        engines.transaction(engine, write=True) as connection,
    ):
        revision = _revision(connection)
        if revision == revisions()[-1]:
            return  # Another process got there first.
        if path and revision:
            files.snapshot(url, files.beside(path, "before-upgrade"))
        command.upgrade(alembic_config(connection), "head")
        if path and (broken := connection.exec_driver_sql("PRAGMA foreign_key_check").first()):
            raise engines.Damaged(url, f"a row of {broken[0]} points to a missing row of {broken[2]}")


def _use_write_ahead_log(url: sa.URL) -> None:
    """Let readers work beside a writer. SQLite does not wait for its turn to make this switch, so we do."""
    deadline = time.monotonic() + engines.WAIT_SECONDS
    with engines.temporary_engine(url) as engine, engines.explained(url), engine.connect() as connection:
        while True:
            try:
                connection.exec_driver_sql("PRAGMA journal_mode=WAL")
                return
            except sa.exc.OperationalError as error:
                busy = getattr(error.orig, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY
                if not busy or time.monotonic() > deadline:
                    raise
                time.sleep(0.05)
