"""An open database, and the operations that all kinds of record share."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from operator import attrgetter
from typing import Any, Self, TypeVar

import sqlalchemy as sa

from qcore.errors import InputError
from qcore.store import engines, rows, upgrades
from qcore.store.actors import Actor, Role
from qcore.store.errors import NotAllowed
from qcore.store.schema import Account
from qcore.store.schema.base import Named, Record, Row, folded_identity
from qcore.store.writing import R, Write, request_key
from qcore.words import listed, quoted

T = TypeVar("T", bound=Row)
N = TypeVar("N", bound=Named)


class _Current(threading.local):
    """The transaction that this thread has open."""

    connection: sa.Connection | None = None
    write: bool = False
    demo: bool = False


class Store:
    """The database at a URL or path, by default GAUGEWISE_DB or a file in the user's data folder.

    Opening creates or upgrades it. One store serves all the threads of a process.
    """

    def __init__(self, location: engines.Location | None = None) -> None:
        self.url = engines.database_url(location)
        upgrades.prepare(self.url)
        self.revision = upgrades.revisions()[-1]
        self.engine = engines.make_engine(self.url)
        self._current = _Current()

    @property
    def location(self) -> str:
        """Where the database is, with no password."""
        return engines.shown(self.url)

    def close(self) -> None:
        self.engine.dispose()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def get(self, model: type[T], record_id: int) -> T:
        """A record by its id, void or not."""
        with self.reading() as connection:
            return rows.get(connection, model, record_id)

    def find(self, model: type[N], *identity: str) -> N | None:
        """The live record with this name or code, regardless of letter case and spacing."""
        folded = folded_identity(*identity)
        if "\0" in folded or folded.encode(errors="ignore").decode() != folded:
            return None
        return next(iter(self.all(model, folded=folded)), None)

    def named(self, model: type[N], name: str) -> N:
        """As `find`, but an unknown name is refused with those that there are."""
        if (record := self.find(model, name)) is None:
            names = listed(quoted(record.title) for record in self.all(model)) or "none yet"
            raise InputError(f"There is no {model.noun} called {quoted(name)}. Those stored: {names}.")
        return record

    def all(self, model: type[R], *, include_void: bool = False, **equal: Any) -> list[R]:
        """The records with the given values, by name if they have one, else in the order they were added."""
        query = sa.select(model).filter_by(**equal).order_by(model.__table__.c.id)
        records: list[Any] = self.load(query if include_void else query.filter_by(voided_at=None))
        # Sorted here, because the two databases collate differently.
        return sorted(records, key=attrgetter("folded")) if issubclass(model, Named) else records

    def add(self, actor: Actor, record: R, *, key: str | None = None) -> R:
        """Store a new record and return it with its id. A repeat with the same `key` returns the first one."""
        _check_direct(type(record), "add")
        with self.writing(actor, record.add_role) as write:
            digest = request_key(key, rows.content(record))
            return write.repeated(type(record), digest) or write.add(record, digest=digest)

    def correct(self, actor: Actor, record: R, /, reason: str, **changes: Any) -> R:
        """Change fields of a record, unless someone has changed it since `record` was read."""
        _check_direct(type(record), "correct")
        with self.writing(actor, record.add_role) as write:
            stored = write.live(type(record), record.id)
            write.require_owner(stored)
            return write.correct(stored, record.version, reason, changes)

    def void(self, actor: Actor, record: R, reason: str) -> R:
        """Take a record out of every list and calculation. It stays in the database."""
        _check_direct(type(record), "void")
        with self.writing(actor, record.add_role) as write:
            stored = rows.get(write.connection, type(record), record.id)
            write.require_owner(stored)
            return write.void(stored, record.version, reason)

    def load(self, query: Any) -> list[Any]:
        with self.reading() as connection:
            return rows.load(connection, query)

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """All reads inside see the database as it was at one moment."""
        if self._current.connection is not None:
            yield self._current.connection
        else:
            with self._begin(write=False) as connection:
                yield connection

    @contextmanager
    def writing(self, actor: Actor, role: Role, *, demo: bool = False) -> Iterator[Write]:
        """All operations inside are stored together or not at all, and no one else writes meanwhile."""
        current, outer_demo = self._current, self._current.demo
        with self.locked() as connection:
            actor = _as_now(connection, actor)
            actor.require(role)
            current.demo = demo or outer_demo
            try:
                yield Write(connection, actor, demo=current.demo)
            finally:
                current.demo = outer_demo

    @contextmanager
    def locked(self) -> Iterator[sa.Connection]:
        """A write transaction with no actor, for bookkeeping such as tokens and claims on schedules."""
        outer = self._current.connection
        if outer is None:
            with self._begin(write=True) as connection:
                if (revision := upgrades.stored_revision(connection)) != self.revision:
                    raise upgrades.too_new(self.url, revision)
                yield connection
        elif self._current.write:
            with engines.explained(self.url), outer.begin_nested():
                yield outer
        else:
            raise RuntimeError("A write cannot begin inside Store.reading; open Store.writing first.")

    @contextmanager
    def _begin(self, *, write: bool) -> Iterator[sa.Connection]:
        with engines.transaction(self.engine, write=write) as connection:
            self._current.connection, self._current.write = connection, write
            try:
                yield connection
            finally:
                self._current.connection = None


def _as_now(connection: sa.Connection, actor: Actor) -> Actor:
    """The actor with the role that their account has now: a page may have been open for hours."""
    if actor.account_id is None:
        return actor
    account = rows.get(connection, Account, actor.account_id)
    if account.disabled or account.name != actor.name:
        raise NotAllowed(f"The account {quoted(actor.name)} is disabled.")
    return Actor(account.name, account.role, account.id)


def _check_direct(model: type[Record], operation: str) -> None:
    if operation not in model.direct:
        raise TypeError(f"Store.{operation} does not apply to {model.__name__}; use the functions of its own module.")
