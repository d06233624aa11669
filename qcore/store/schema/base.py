"""What all tables share, and the audit trail."""

import datetime as dt
from typing import Any, ClassVar

import sqlalchemy as sa
from sqlalchemy.orm import registry
from sqlmodel import Field, SQLModel

from qcore.errors import InputError
from qcore.store.actors import Role
from qcore.store.schema import fields
from qcore.words import quoted

# Constraints need names for a later migration to find them in SQLite.
metadata = sa.MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        "ck": "ck_%(table_name)s_%(constraint_name)s",
    }
)
models = registry(metadata=metadata)


def now() -> dt.datetime:
    return dt.datetime.now(dt.UTC)


class Row(SQLModel, registry=models):
    """A row of any table. Rows handed to callers are copies: changing one changes nothing stored."""

    __table__: ClassVar[sa.Table]
    noun: ClassVar[str] = "record"

    id: int = Field(default=None, primary_key=True)

    def __init__(self, **values: Any) -> None:
        # SQLModel would drop a misspelt field without a word.
        if unknown := values.keys() - type(self).model_fields.keys():
            raise TypeError(f"{type(self).__name__} has no field {', '.join(sorted(unknown))}")
        super().__init__(**values)

    def check(self) -> None:
        """Refuse values that are each valid but do not fit together."""


class Record(Row):
    """A row that people answer for. It is corrected or voided with a reason, and never deleted."""

    add_role: ClassVar[Role] = "engineer"
    # Whoever added a record may also mend it, while they still have `add_role`.
    change_role: ClassVar[Role] = "engineer"
    # Which of Store.add, correct and void apply. The rest have operations of their own, or are not allowed.
    direct: ClassVar[tuple[str, ...]] = ("add", "correct", "void")
    # The fields that no two live records share, and that a refusal quotes.
    identity: ClassVar[tuple[str, ...]] = ()

    version: int = 1
    created_at: dt.datetime = Field(default=None)
    created_by: str = Field(default="", sa_type=sa.Text)
    voided_at: dt.datetime | None = None
    void_reason: str = Field(default="", sa_type=sa.Text)
    demo: bool = False
    request_key: str | None = Field(default=None, sa_type=sa.Text)

    @property
    def title(self) -> str:
        """How the audit trail and messages name this record."""
        return ", ".join(str(value) for name in self.identity if (value := getattr(self, name)))

    def described(self) -> str:
        return f"{self.noun} {quoted(self.title)}" if self.title else self.noun


class Named(Record):
    """A record that is looked up by its `identity`, which `folded` holds regardless of case and spacing."""

    folded: str = Field(default="", sa_type=sa.Text)


def folded_identity(*parts: object) -> str:
    return "\n".join(fields.fold(str(part)) for part in parts)


def record_table(name: str, *indexes: Any, unique: tuple[str, ...] = ()) -> tuple[Any, ...]:
    """The `__table_args__` of a record's table. `unique` holds among the records that are not void."""
    partial = [_unique_where(f"uq_{name}_request_key", ("request_key",), "request_key IS NOT NULL")]
    if unique:
        partial.append(_unique_where(f"uq_{name}_live", unique, "voided_at IS NULL"))
    # Without AUTOINCREMENT, SQLite would reuse the ids of a removed demo, to which the audit trail still points.
    return (*indexes, *partial, {"sqlite_autoincrement": True})


def _unique_where(name: str, columns: tuple[str, ...], condition: str) -> sa.Index:
    return sa.Index(name, *columns, unique=True, sqlite_where=sa.text(condition), postgresql_where=sa.text(condition))


def check_order(row: Row, low: str, high: str) -> None:
    least, most = getattr(row, low), getattr(row, high)
    if least is not None and most is not None and least >= most:
        raise InputError(f"`{low}` must be below `{high}`; got {least:g} and {most:g}.")


def check_not_future(name: str, day: dt.date) -> None:
    # A day's grace, for a user whose time zone is ahead of the server's.
    if day > dt.date.today() + dt.timedelta(days=1):
        raise InputError(f"`{name}` is in the future: {day}. Record only what has been done.")


class AuditEntry(Row, table=True):
    """One change. A bulk addition is one entry, for the ids from `first_id` to `last_id`."""

    __tablename__ = "audit_entries"
    __table_args__ = (sa.Index(None, "table_name", "last_id"),)

    at: dt.datetime = Field(index=True)
    actor: str = fields.line()
    action: str = fields.line()
    table_name: str = fields.line()
    first_id: int | None = None
    last_id: int | None = None
    title: str = fields.note()
    reason: str = fields.note()
    before: dict[str, Any] = fields.document()
    after: dict[str, Any] = fields.document()
