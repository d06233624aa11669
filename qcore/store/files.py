"""SQLite files: private to their owner, and written whole or not at all."""

import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import sqlalchemy as sa

from qcore.errors import InputError
from qcore.store import engines
from qcore.store.schema.base import now


@contextmanager
def writable(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, sqlite3.Error) as error:
        raise InputError(f"Cannot write {path}: {getattr(error, 'strerror', None) or error}.") from error


def create(path: Path) -> None:
    with writable(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(mode=0o600)


@contextmanager
def drafted(path: Path) -> Iterator[Path]:
    """A scratch file that takes the place of `path` once it is complete."""
    with writable(path), tempfile.TemporaryDirectory(dir=path.parent, prefix=".gaugewise-") as folder:
        draft = Path(folder, "draft.db")
        create(draft)
        yield draft
        draft.replace(path)


def snapshot(url: sa.URL, path: Path) -> None:
    """Copy a SQLite database as it is at one moment, whoever is writing to it, into a single file."""
    with engines.temporary_engine(url, read_only=True) as engine, drafted(path) as draft:
        with engine.connect() as source, closing(sqlite3.connect(draft)) as target:
            source.connection.dbapi_connection.backup(target)  # type: ignore[union-attr]
        seal(draft)


def seal(path: Path) -> None:
    """Leave the write-ahead log, so that the file can be read from anywhere without companions appearing."""
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA journal_mode=DELETE")


def beside(path: Path, occasion: str) -> Path:
    """An unused name next to a database, such as gaugewise.before-upgrade-20260131-080000.db."""
    stem = f"{path.stem}.{occasion}-{now():%Y%m%d-%H%M%S}"
    while (name := path.with_name(f"{stem}.db")).exists():
        stem += "+"
    return name
