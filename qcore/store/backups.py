"""Backing up, restoring and copying. A backup is a SQLite file, whichever database it came from."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import sqlalchemy as sa

from qcore.errors import InputError
from qcore.store import engines, files, rows, upgrades
from qcore.store.actors import Actor
from qcore.store.database import Store
from qcore.store.errors import DatabaseUnusable
from qcore.store.schema.accounts import Token
from qcore.store.schema.base import AuditEntry, metadata

_BATCH_ROWS = 10_000


@dataclass(frozen=True)
class Restored:
    """`previous` is the file that keeps what the database held before, if it held anything."""

    rows: int
    previous: Path | None


def row_counts(store: Store) -> dict[str, int]:
    with store.reading() as connection:
        count = sa.select(sa.func.count())
        return {t.name: connection.execute(count.select_from(t)).scalar_one() for t in metadata.sorted_tables}


def backup(store: Store, path: Path, *, overwrite: bool = False) -> int:
    """Write the database as it is at one moment, while others go on using it. Returns the number of rows."""
    source = engines.file_of(store.url)
    if source and engines.file_of(engines.database_url(path)) in _with_journals(source):
        raise InputError(f"{path} is the database itself. Name another file for the backup.")
    if path.exists() and not overwrite:
        raise InputError(f"{path} exists already. Name another file, or replace it with `overwrite`.")
    if any(journal.exists() for journal in _with_journals(path)[1:]):
        raise InputError(f"{path} is a database that is in use, or was not closed. Name another file.")
    with files.drafted(path) as draft:
        if source:
            files.snapshot(store.url, draft)
        with Store(draft) as copied:
            if not source:
                with store.reading() as reader, copied.locked() as writer:
                    _replace_rows(reader, writer)
            total = sum(row_counts(copied).values())
        files.seal(draft)
    return total


def restore(path: Path, actor: Actor, location: engines.Location | None = None) -> Restored:
    """Put a backup's records in place of a database's, in one transaction. Everyone is signed out.

    What the database held is first saved to a file. A damaged SQLite file is moved aside.
    """
    actor.require("admin")
    url = engines.database_url(location)
    target = engines.file_of(url)
    if url == engines.database_url(path):
        raise InputError(f"{path} is the database itself. Name a backup.")
    with _opened_copy(path) as source:
        previous = _move_aside_if_damaged(url)
        with Store(url) as store, store.writing(actor, "admin") as write, source.reading() as reader:
            if any(row_counts(store).values()):
                previous = files.beside(target or path, "before-restore")
                backup(store, previous)
            total = _replace_rows(reader, write.connection)
            write.connection.execute(sa.delete(Token))
            write.audit("restore", title=path.name, after={"previous": previous.name if previous else None})
    return Restored(total, previous)


def copy(store: Store, actor: Actor, location: engines.Location) -> int:
    """Copy every row into an empty database, such as a new PostgreSQL one. Returns the number of rows."""
    actor.require("admin")
    with Store(location) as target, target.locked() as writer, store.reading() as reader:
        if target.url == store.url or any(row_counts(target).values()):
            raise InputError(f"{target.location} holds records already. Copy into an empty database.")
        total = _replace_rows(reader, writer)
        if row_counts(target) != row_counts(store):
            raise DatabaseUnusable(f"{target.location} did not take every row, so nothing was copied.")
        return total


@contextmanager
def _opened_copy(path: Path) -> Iterator[Store]:
    """A backup, checked and brought up to this release's schema, without changing the file."""
    url = engines.database_url(path)
    if not path.is_file():
        raise InputError(f"There is no file {path}.")
    try:
        revision = upgrades.examine(url)
    except engines.Damaged as error:
        raise InputError(f"{path} is not a sound backup ({error.fault}). Nothing was restored.") from error
    if revision is None:
        raise InputError(f"{path} is empty, and not a backup. Nothing was restored.")
    with TemporaryDirectory() as folder:
        files.snapshot(url, Path(folder, "backup.db"))
        with Store(Path(folder, "backup.db")) as store:
            yield store


def _move_aside_if_damaged(url: sa.URL) -> Path | None:
    try:
        upgrades.examine(url)
    except engines.Damaged as error:
        if (path := engines.file_of(url)) is None:
            raise DatabaseUnusable(
                f"{engines.shown(url)} is damaged ({error.fault}). Restore into a new, empty database."
            ) from error
        aside = files.beside(path, "damaged")
        with files.writable(aside):
            for old, new in zip(_with_journals(path), _with_journals(aside), strict=True):
                if old.exists():
                    old.rename(new)
        return aside
    return None


def _with_journals(path: Path) -> list[Path]:
    return [Path(f"{path}{suffix}") for suffix in ("", "-wal", "-shm", "-journal")]


def _replace_rows(reader: sa.Connection, writer: sa.Connection) -> int:
    for table in reversed(metadata.sorted_tables):
        writer.execute(sa.delete(table))
    return sum(_copy_table(reader, writer, table) for table in metadata.sorted_tables)


def _copy_table(reader: sa.Connection, writer: sa.Connection, table: sa.Table) -> int:
    has_files = any(isinstance(column.type, sa.LargeBinary) for column in table.columns)
    query = sa.select(table).order_by(*table.primary_key).execution_options(yield_per=1 if has_files else _BATCH_ROWS)
    total = 0
    for batch in reader.execute(query).partitions():
        rows.insert_many(writer, table, table.columns.keys(), batch)
        total += len(batch)
    if "id" in table.c:
        _continue_ids(reader, writer, table)
    return total


def _continue_ids(reader: sa.Connection, writer: sa.Connection, table: sa.Table) -> None:
    """Give out no id that is in use, or that the audit trail knows from a removed demo."""
    entries = AuditEntry.__table__.c
    audited = reader.scalar(sa.select(sa.func.max(entries.last_id)).where(entries.table_name == table.name))
    last = max(reader.scalar(sa.select(sa.func.max(table.c.id))) or 0, audited or 0)
    names = {"name": table.name, "last": last}
    if writer.dialect.name == "postgresql":
        # Never backwards: a sequence is not rolled back if the rest fails.
        sequence = "pg_get_serial_sequence(:name, 'id')"
        writer.execute(sa.text(f"SELECT setval({sequence}, GREATEST(nextval({sequence}), :last + 1), false)"), names)
    elif table.dialect_options["sqlite"]["autoincrement"]:
        writer.execute(sa.text("DELETE FROM sqlite_sequence WHERE name = :name"), names)
        writer.execute(sa.text("INSERT INTO sqlite_sequence (name, seq) VALUES (:name, :last)"), names)
