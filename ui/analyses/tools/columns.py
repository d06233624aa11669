"""A table's columns as the tools take them, and guesses at which to take."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Literal

import numpy as np
import pandas as pd
from pydantic import BeforeValidator

from qcore import InputError
from qcore.checks import Floats
from qcore.words import listed, quoted
from ui.analyses.process.columns import measurement_columns, propose_tolerance, readings_of, title_of
from ui.options import NumberColumns, option

if TYPE_CHECKING:
    from qcore.tables import Table

DEFECT_NAMES = ("defect", "defect type", "category", "cause", "reason", "fault", "kind", "дефект", "вид дефекта")
COUNT_NAMES = ("count", "n", "quantity", "qty", "frequency", "defects", "количество", "число")
MOST_GUESSED_LAYERS = 30

Per = Literal["day", "week", "month", "year"]
Pooled = Annotated[NumberColumns, BeforeValidator(lambda names: (names,) if isinstance(names, str) else names)]


def pooled_option() -> Any:
    return option("Measurements", "The column of measured values, or several columns to pool.")


def pooled(table: Table, columns: Sequence[str]) -> tuple[Floats, str]:
    """The values of one column or of several, and what to call them."""
    values = readings_of(table, columns).ravel()
    return values, title_of(table, columns) or listed(map(table.find, columns), most=5)


def per_option() -> Any:
    return option("Group dates by", "The period that dates are grouped into.", "day", section="More options")


def numbers(table: Table, column: str | None) -> Floats | None:
    return None if column is None else table.numbers(column)


def counts(table: Table, column: str | None) -> Floats | None:
    return None if column is None else table.counts(column)


def labels(table: Table, column: str, per: Per | None = None) -> pd.Categorical:
    """A column of labels. With `per`, dates become their day, week (its Monday), month or year."""
    if per and table.kind(column) == "date":
        days = table.dates(column).astype("datetime64[D]")
        # Day 0 of numpy's calendar was a Thursday.
        periods = (
            days - (days.astype(np.int64) + 3) % 7 if per == "week" else days.astype(f"datetime64[{per[0].upper()}]")
        )
        codes, known = np.full(len(days), -1), ~np.isnat(days)
        distinct, codes[known] = np.unique(periods[known], return_inverse=True)
        return pd.Categorical.from_codes(codes, distinct.astype(str))
    codes, names = table.codes(column)
    return pd.Categorical.from_codes(codes, pd.Index(names, dtype=object))


def distinct_columns(table: Table, name: str, columns: Iterable[str]) -> list[str]:
    found = [table.find(column) for column in columns]
    if repeated := next((column for column in found if found.count(column) > 1), None):
        raise InputError(f"{quoted(repeated)} is given twice as `{name}`.")
    return found


def measured_columns(table: Table) -> list[str]:
    """The columns of numbers, the likeliest measurements first and those that only number the rows last."""

    def is_counter(column: str) -> bool:
        cells = table.preview(60)[column]
        if not all(cell.isdecimal() and len(cell) < 12 for cell in cells):
            return False
        return set(np.diff([int(cell) for cell in cells]).tolist()) <= {0, 1}

    likeliest = measurement_columns(table)
    numeric = [column for column in table.columns[:60] if table.kind(column) == "number"]
    return sorted(numeric, key=lambda column: (column not in likeliest, is_counter(column)))


def factor_columns(table: Table, besides: Iterable[str | None] = ()) -> list[str]:
    """The columns of words that put the rows into a few groups."""
    taken = set(besides)
    most = min(MOST_GUESSED_LAYERS, len(table) - 1)
    return [
        column
        for column in table.columns[:60]
        if column not in taken and table.kind(column) == "text"
        if 2 <= len(table.codes(column, match_case=True)[1]) <= most
    ]


def has_measurements(table: Table) -> bool:
    """A list of defects has numbers too, but its counts and costs are not measurements."""
    listing = table.find_any(*DEFECT_NAMES) and table.find_any(*COUNT_NAMES)
    return bool(measured_columns(table)) and not listing


def suggest_pooled(table: Table, entries: Mapping[str, Any]) -> dict[str, Any]:
    return {"value": values} if (values := measurement_columns(table)) else {}


def suggest_with_tolerance(table: Table, entries: Mapping[str, Any]) -> dict[str, Any]:
    return suggest_pooled(table, entries) | propose_tolerance(table, entries, ("lsl", "usl"))


def titled(table: Table, column: str) -> str:
    """A column's name, with its unit if the file keeps that apart."""
    return title_of(table, [column])
