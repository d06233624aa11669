"""Guessing which of a table's columns an analysis wants."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ui.analysis import Analysis
from ui.options import Option

if TYPE_CHECKING:
    from qcore.tables import Table

_COUNTERS = ("no", "nr", "#", "№", "id", "index", "row", "sample", "subgroup", "batch", "lot", "part", "run")


def guess_columns(options: Mapping[str, Option], table: Table) -> dict[str, Any]:
    """By name first; then each required option takes the first free column that holds its kind of value."""
    wanted = {name: option for name, option in options.items() if option.kind.name == "column"}
    chosen: dict[str, str] = {}
    for name, option in wanted.items():
        column = table.find_any(*option.prompt.guess) if option.prompt.guess else None
        if column is not None and column not in chosen.values():
            chosen[name] = column
    for name, option in wanted.items():
        if option.required and name not in chosen:
            free = [column for column in table.columns if column not in chosen.values()]
            if (column := _first_holding(table, free, option.kind.holds)) is not None:
                chosen[name] = column
    return chosen


def fits(analysis: Analysis, table: Table) -> bool:
    if analysis.fits:
        return analysis.fits(table)
    required = {name for name, option in analysis.options.items() if option.kind.name == "column" and option.required}
    guessed = guess_columns(analysis.options, table)
    return bool(guessed) and required <= guessed.keys()


def _first_holding(table: Table, columns: list[str], holds: str) -> str | None:
    if holds == "number":
        preview = table.preview(30)
        columns = sorted(columns, key=lambda column: _is_counter(column, preview[column]))
    return next((column for column in columns if holds in ("any", table.kind(column))), None)


def _is_counter(column: str, first_cells: list[str]) -> bool:
    """A column that numbers the rows or the subgroups holds no measurements."""
    if column.casefold() in _COUNTERS:
        return True
    cells = list(dict.fromkeys(first_cells))
    return len(cells) > 3 and all(cell.isdecimal() for cell in cells) and {*np.diff([float(c) for c in cells])} == {1}
