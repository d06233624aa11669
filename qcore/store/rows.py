"""Reading and inserting rows on an open connection."""

import gc
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import islice, repeat
from operator import is_
from typing import Any, TypeVar

import sqlalchemy as sa
from sqlalchemy.orm import Session

from qcore.errors import InputError
from qcore.store.schema import fields
from qcore.store.schema.base import Row

T = TypeVar("T", bound=Row)

_BATCH_ROWS = 2000


@contextmanager
def in_bulk() -> Iterator[None]:
    """Pause the cycle collector, which would spend a third of the time walking over rows that hold no cycles."""
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def load(connection: sa.Connection, query: Any) -> list[Any]:
    """The objects that a query selects (tuples, if it selects several things), cut off from the database."""
    with Session(connection) as session:
        return [row[0] if len(row) == 1 else tuple(row) for row in session.execute(query)]


def get(connection: sa.Connection, model: type[T], row_id: int) -> T:
    possible = 0 < row_id <= fields.LARGEST_WHOLE
    found = load(connection, sa.select(model).where(model.__table__.c.id == int(row_id))) if possible else []
    if not found:
        raise InputError(f"There is no {model.noun} number {row_id}.")
    return found[0]


def content_columns(model: type[Row]) -> list[sa.Column[Any]]:
    """The columns that people fill, as opposed to the store's own bookkeeping."""
    return [column for column in model.__table__.columns if "rule" in column.info]


def content(row: Row, **replaced: Any) -> dict[str, Any]:
    """A row's checked values."""
    columns = content_columns(type(row))
    if unknown := replaced.keys() - {column.name for column in columns}:
        raise TypeError(f"{type(row).__name__} has no field to set called {', '.join(sorted(unknown))}")
    values = cleaned(type(row), {c.name: replaced.get(c.name, getattr(row, c.name)) for c in columns})
    type(row)(**values).check()
    return values


def cleaned(model: type[Row], values: Mapping[str, Any]) -> dict[str, Any]:
    """Check some of a row's values without building its object, which is too slow for bulk work."""
    rules, required = _rules(model)
    checked = {}
    for name, value in values.items():
        if value is None and name in required:
            raise InputError(f"`{name}` is required.")
        checked[name] = None if value is None else rules[name](name, value)
    return checked


@cache
def _rules(model: type[Row]) -> tuple[dict[str, fields.Rule], set[str]]:
    columns = content_columns(model)
    return {str(c.name): c.info["rule"] for c in columns}, {str(c.name) for c in columns if not c.nullable}


def insert_many(
    connection: sa.Connection, table: sa.Table, names: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    """Insert checked rows through the driver, several times as fast as SQLAlchemy's own bulk insert."""
    dialect = connection.dialect
    rows = _converted(rows, [table.c[name].type.dialect_impl(dialect).bind_processor(dialect) for name in names])
    quote = dialect.identifier_preparer.quote
    target = f"{quote(table.name)} ({', '.join(map(quote, names))})"
    cursor: Any = connection.connection.cursor()
    driver_error = dialect.loaded_dbapi.Error
    try:
        if dialect.name == "sqlite":
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join('?' * len(names))})", rows)
        else:
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
    except driver_error as error:
        raise sa.exc.DBAPIError.instance(None, None, error, driver_error) from error
    finally:
        cursor.close()


def _converted(rows: Iterable[Sequence[Any]], converters: Sequence[Any]) -> Iterator[Sequence[Any]]:
    """Values as the driver takes them, a column of a batch at a time."""
    rest = iter(rows)
    while batch := list(islice(rest, _BATCH_ROWS)):
        columns = zip(converters, zip(*batch, strict=True), strict=True)
        yield from zip(*(_converted_column(convert, column) for convert, column in columns), strict=True)


def _converted_column(convert: Callable[[Any], Any] | None, column: Sequence[Any]) -> Sequence[Any]:
    if convert is None:
        return column
    # Most columns of a bulk insert, such as its time, hold one value throughout.
    if all(map(is_, column, repeat(column[0]))):
        return [convert(column[0])] * len(column)
    return list(map(convert, column))
