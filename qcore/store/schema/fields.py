"""Kinds of column, each with the rule that checks a value and turns it into plain Python.

SQLModel's tables do not validate, and SQLite and PostgreSQL disagree about NaN, long text and NumPy's numbers.
So every value passes its column's rule before either sees it.
"""

import datetime as dt
import json
import numbers
import unicodedata
from collections.abc import Callable, Collection
from functools import partial
from typing import Any

import sqlalchemy as sa
from sqlmodel import Field

from qcore import checks
from qcore.errors import InputError
from qcore.results import plain
from qcore.words import quoted

LONGEST_LINE = 200
LONGEST_NOTE = 10_000
LONGEST_DOCUMENT = 20_000_000
LARGEST_WHOLE = 2**31 - 1
YEARS = range(1900, 3000)

Rule = Callable[[str, Any], Any]


def line(*, required: bool = False) -> Any:
    return _field(required_line if required else _line, sa.Text, default="")


def note() -> Any:
    return _field(_note, sa.Text, default="")


def choice(choices: Collection[str], default: str | None = None) -> Any:
    return _field(partial(checks.one_of, choices=choices), sa.Text, default=default)


def real(check: Callable[[str, float], float] = checks.finite, default: float | None = None) -> Any:
    return _field(lambda name, value: check(name, checked_number(name, value)), sa.Double, default=default)


def whole(least: int = 0, default: int | None = None) -> Any:
    return _field(partial(_whole, least=least), sa.Integer, default=default)


def flag(default: bool | None = False) -> Any:
    return _field(_flag, sa.Boolean, default=default)


def day() -> Any:
    return _field(checked_day, sa.Date, default=None)


def moment() -> Any:
    return Field(default=None, sa_column_kwargs={"info": {"rule": _moment}})


def document(empty: Callable[[], Any] = dict) -> Any:
    return _field(_document, sa.JSON, default_factory=empty)


def belongs_to(table: str, *, index: bool = True) -> Any:
    """A link to the record that this one is part of. What belongs to a demo record leaves with it."""
    return _field(_whole, sa.Integer, default=None, foreign_key=f"{table}.id", ondelete="CASCADE", index=index)


def refers_to(table: str) -> Any:
    """A link to a record that stands by itself, and that has to stay while this one does."""
    return _field(_whole, sa.Integer, default=None, foreign_key=f"{table}.id", index=True)


def fold(text: str) -> str:
    """A name as it is compared: regardless of letter case, spacing and the way accents are encoded."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def required_line(name: str, value: Any) -> str:
    if not (text := _line(name, value)):
        raise InputError(f"`{name}` is required.")
    return text


def required_note(name: str, value: Any) -> str:
    if not (text := _note(name, value)):
        raise InputError(f"`{name}` is required.")
    return text


def checked_day(name: str, value: Any) -> dt.date:
    if not isinstance(value, dt.date) or value.year not in YEARS:
        raise InputError(f"`{name}` must be a date from {YEARS[0]} to {YEARS[-1]}; got {quoted(value)}.")
    return value.date() if isinstance(value, dt.datetime) else value


def _field(rule: Rule, sql_type: Any, **options: Any) -> Any:
    return Field(sa_type=sql_type, sa_column_kwargs={"info": {"rule": rule}}, **options)


def _text(name: str, value: Any, longest: int) -> str:
    if not isinstance(value, str):
        raise InputError(f"`{name}` must be text; got {quoted(value)}.")
    if not value:
        return ""
    if len(value) > longest:
        raise InputError(f"`{name}` can hold {longest:,} characters; {quoted(value)} has {len(value):,}.")
    if not value.isprintable() and any(c == "\0" or unicodedata.category(c) == "Cs" for c in value):
        raise InputError(f"`{name}` holds a character that is not text: {quoted(value)}.")
    return str(value).strip()


def _line(name: str, value: Any) -> str:
    return " ".join(_text(name, value, LONGEST_LINE).split())


def _note(name: str, value: Any) -> str:
    return _text(name, value, LONGEST_NOTE)


def checked_number(name: str, value: Any) -> float:
    if type(value) is not float and not isinstance(value, numbers.Real):
        raise InputError(f"`{name}` must be a number; got {quoted(value)}.")
    return value  # type: ignore[return-value]


def _whole(name: str, value: Any, least: int = 1) -> int:
    return checks.whole(name, checked_number(name, value), least=least, most=LARGEST_WHOLE)


def _flag(name: str, value: Any) -> bool:
    if value not in (True, False):
        raise InputError(f"`{name}` must be true or false; got {quoted(value)}.")
    return bool(value)


def _moment(name: str, value: Any) -> dt.datetime:
    checked_day(name, value)
    if not isinstance(value, dt.datetime) or value.utcoffset() is None:
        raise InputError(f"`{name}` must be a date and time with its time zone; got {quoted(value)}.")
    return dt.datetime.combine(value.date(), value.timetz()).astimezone(dt.UTC)


def _document(name: str, value: Any) -> Any:
    try:
        text = json.dumps(plain(value), allow_nan=False)
    except (TypeError, RecursionError):
        raise InputError(f"`{name}` must be made of numbers, text, lists and mappings.") from None
    if len(text) > LONGEST_DOCUMENT:
        raise InputError(f"`{name}` is too large to store: the limit is {LONGEST_DOCUMENT // 10**6} MB.")
    return json.loads(text)
