"""Reading tables in which each row describes one thing: a channel, or an input of a budget."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from qcore import InputError
from qcore.numerals import parse_number
from qcore.tables import Table
from qcore.words import listed, quoted
from ui.view import name_options


def needed(table: Table, synonyms: Sequence[str], layout: str) -> str:
    if (column := table.find_any(*synonyms)) is None:
        raise InputError(
            f"{table.name} has no column {quoted(synonyms[0])}. {layout}; this one has "
            f"{listed(map(quoted, table.columns))}."
        )
    return column


def parsed(table: Table, column: str | None, parse: Callable[[str], Any]) -> list[Any]:
    """Each cell of a column, with None for an empty one or an absent column."""
    if column is None:
        return [None] * len(table)
    values = []
    for index, text in enumerate(table.texts(column)):
        with in_row(table, index, column):
            values.append(parse(text) if text else None)
    return values


def numbers(table: Table, column: str | None, parse: Callable[[str], float] | None = None) -> list[float | None]:
    """Plain numbers are read as the rest of the file writes them; `parse` reads cells with a unit or a word."""
    if column is None:
        return [None] * len(table)
    if parse is None or all(map(_is_plain, table.texts(column))):
        return [None if math.isnan(value) else value for value in table.numbers(column).tolist()]
    return parsed(table, column, lambda text: parse_number(text) if _is_plain(text) else parse(text))


def _is_plain(text: str) -> bool:
    return not text.strip("0123456789+-−–.,eE \u00a0\u202f'")


def unread(table: Table, read: Sequence[str | None]) -> list[str]:
    """A column of numbers under an unknown name would otherwise drop out of the result unseen."""
    left = [quoted(column) for column in table.columns if column not in read and table.kind(column) == "number"]
    return [f"Not used: the numbers under {listed(left)}. If they matter, check the column's name."] if left else []


@contextmanager
def in_row(table: Table, index: int, column: str | None = None) -> Iterator[None]:
    """Names in a refusal are columns here, and must not turn into flags."""
    try:
        yield
    except InputError as error:
        raise table.error(index, column, name_options(error.message)) from None
