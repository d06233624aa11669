"""A table's columns as the tools take them, and guesses at which to take."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from qcore import InputError
from qcore.checks import Floats
from qcore.words import quoted
from ui.options import option

if TYPE_CHECKING:
    from qcore.tables import Table

DEFECT_NAMES = ("defect", "defect type", "category", "cause", "reason", "fault", "kind", "дефект", "вид дефекта")
COUNT_NAMES = ("count", "n", "quantity", "qty", "frequency", "defects", "количество", "число")
VALUE_NAMES = ("value", "measurement", "reading", "result", "значение")
MOST_GUESSED_LAYERS = 30

Per = Literal["day", "week", "month", "year"]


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
    """The columns of numbers, with those that only number the rows or the samples last."""

    def is_counter(column: str) -> bool:
        cells = table.preview(60)[column]
        if not all(cell.isdecimal() and len(cell) < 12 for cell in cells):
            return False
        return set(np.diff([int(cell) for cell in cells]).tolist()) <= {0, 1}

    return sorted((column for column in table.columns[:60] if table.kind(column) == "number"), key=is_counter)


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


def suggest_tolerance(table: Table, entries: Mapping[str, Any]) -> dict[str, Any]:
    spec = table.specs.get(entries.get("value") or "")
    limits = {"lsl": spec.lsl, "usl": spec.usl} if spec else {}
    return {name: limit for name, limit in limits.items() if limit is not None}


def titled(table: Table, column: str) -> str:
    """A column's name, with its unit if the file keeps that apart."""
    name = table.find(column)
    spec = table.specs.get(name)
    return f"{name}, {spec.unit}" if spec and spec.unit else name
