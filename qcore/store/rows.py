"""Reading and inserting rows on an open connection."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

import sqlalchemy as sa
from sqlalchemy.orm import Session

from qcore.errors import InputError
from qcore.store.schema import fields
from qcore.store.schema.base import Row

T = TypeVar("T", bound=Row)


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
    values = {c.name: fields.cleaned(c, replaced.get(c.name, getattr(row, c.name))) for c in columns}
    type(row)(**values).check()
    return values


def cleaned(model: type[Row], values: Mapping[str, Any]) -> dict[str, Any]:
    """Check some of a row's values without building its object, which is too slow for bulk work."""
    columns = model.__table__.columns
    return {name: fields.cleaned(columns[name], value) for name, value in values.items()}


def insert_many(
    connection: sa.Connection, table: sa.Table, names: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    """Insert checked rows through the driver, several times as fast as SQLAlchemy's own bulk insert."""
    dialect = connection.dialect
    converters = [table.c[name].type.dialect_impl(dialect).bind_processor(dialect) for name in names]
    if any(converters):
        rows = (tuple(c(value) if c else value for c, value in zip(converters, row, strict=True)) for row in rows)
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
