"""Where the database is, and connections that behave alike on SQLite and PostgreSQL."""

import os
import re
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote

import platformdirs
import sqlalchemy as sa

from qcore.store.errors import DatabaseUnusable

WAIT_SECONDS = 60
_CONNECT_SECONDS = 10
_CACHE_KILOBYTES = 32_000
_WRITE_LOCK = int.from_bytes(b"gaugewis")
# A mistyped URL must be refused, and not become the name of a new file.
_LOOKS_LIKE_URL = re.compile(r"://|^(sqlite|postgres)[\w+]*(:|//)|^host=", re.IGNORECASE)

Location = str | Path | sa.URL


def database_url(location: Location | None = None) -> sa.URL:
    """The given URL or path, else GAUGEWISE_DB, else a file in the user's data folder."""
    location = location or os.environ.get("GAUGEWISE_DB", "").strip()
    location = location or platformdirs.user_data_path("gaugewise", appauthor=False) / "gaugewise.db"
    if isinstance(location, Path) or (isinstance(location, str) and not _LOOKS_LIKE_URL.search(location)):
        location = sa.URL.create("sqlite", database=str(location))
    try:
        url = sa.make_url(location)
    except (sa.exc.ArgumentError, ValueError):
        raise DatabaseUnusable(
            "The database URL cannot be read. Write postgresql://user@host/name, or a path."
        ) from None
    backend = url.get_backend_name()
    if backend in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if backend != "sqlite":
        raise DatabaseUnusable(f"gaugewise keeps its records in SQLite or PostgreSQL, not in {backend}.")
    if not url.database or url.database == ":memory:":
        raise DatabaseUnusable("A database in memory would forget every record. Name a file.")
    try:
        path = Path(url.database).expanduser().resolve()
        if path.is_dir():
            raise DatabaseUnusable(f"{path} is a folder. Name a file in it, such as gaugewise.db.")
    except (OSError, RuntimeError) as error:
        raise DatabaseUnusable(f"The database file cannot be reached: {error}.") from error
    return sa.URL.create("sqlite", database=str(path))


def file_of(url: sa.URL) -> Path | None:
    return Path(str(url.database)) if url.get_backend_name() == "sqlite" else None


def shown(url: sa.URL) -> str:
    """A database's location with no password in it."""
    return str(file_of(url) or url.set(drivername="postgresql", query={}).render_as_string(hide_password=True))


def make_engine(url: sa.URL, *, foreign_keys: bool = True, read_only: bool = False) -> sa.Engine:
    if (path := file_of(url)) is None:
        return _postgresql_engine(url)
    address = _sqlite_uri(path) + ("?mode=ro" if read_only else "")

    def connect() -> sqlite3.Connection:
        # The driver's own transactions leave out reads and schema changes, so `transaction` sends BEGIN itself.
        connection = sqlite3.connect(
            address, uri=True, timeout=WAIT_SECONDS, isolation_level=None, check_same_thread=False
        )
        connection.execute(f"PRAGMA foreign_keys={'ON' if foreign_keys else 'OFF'}")
        connection.execute(f"PRAGMA cache_size=-{_CACHE_KILOBYTES}")
        return connection

    return sa.create_engine(url, creator=connect, hide_parameters=True, max_overflow=-1)


@contextmanager
def temporary_engine(url: sa.URL, **options: bool) -> Iterator[sa.Engine]:
    engine = make_engine(url, **options)
    try:
        yield engine
    finally:
        engine.dispose()


def _sqlite_uri(path: Path) -> str:
    # Not `as_uri`, which gives a Windows network path a host name that SQLite refuses.
    spelled = quote(os.fsencode(path.as_posix()), safe="/:")
    return f"file://{spelled}" if spelled.startswith("/") else f"file:///{spelled}"


def _postgresql_engine(url: sa.URL) -> sa.Engine:
    options = {"client_encoding": "utf8", "connect_timeout": url.query.get("connect_timeout", _CONNECT_SECONDS)}
    try:
        return sa.create_engine(url, connect_args=options, hide_parameters=True, pool_pre_ping=True)
    except ImportError:
        raise DatabaseUnusable('PostgreSQL needs its driver: pip install "gaugewise[postgres]".') from None


@contextmanager
def transaction(engine: sa.Engine, *, write: bool) -> Iterator[sa.Connection]:
    """A reader sees one moment and waits for nobody. Writers take turns, so what one has checked stays true."""
    with explained(engine.url), engine.begin() as connection:
        if engine.dialect.name == "sqlite":
            connection.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
        elif write:
            connection.exec_driver_sql(
                "SET TRANSACTION ISOLATION LEVEL READ COMMITTED;"
                f"SET LOCAL lock_timeout = '{WAIT_SECONDS}s'; SELECT pg_advisory_xact_lock({_WRITE_LOCK})"
            )
        else:
            connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        yield connection


class Damaged(DatabaseUnusable):
    def __init__(self, url: sa.URL, fault: object) -> None:
        super().__init__(
            f"The database {shown(url)} is damaged ({fault}). It was left as it is. "
            "Put a backup in its place with: gaugewise db restore FILE"
        )
        self.fault = fault


@contextmanager
def explained(url: sa.URL) -> Iterator[None]:
    """Turn a failure of the database or the disk, as opposed to a fault in a query, into a message."""
    try:
        yield
    except sa.exc.DBAPIError as error:
        cause = str(error.orig).strip().partition("\n")[0]
        code = getattr(error.orig, "sqlite_errorname", None) or getattr(error.orig, "sqlstate", None) or ""
        if code.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB", "XX")):
            raise Damaged(url, cause) from error
        if code.startswith(("SQLITE_BUSY", "55P03")):
            cause = "another change is taking long; try again in a minute"
        elif not isinstance(error, sa.exc.OperationalError | sa.exc.InterfaceError) and code not in ("42501", "25006"):
            raise
        raise DatabaseUnusable(f"The database {shown(url)} cannot be used: {cause}.") from error
