"""A report as a paginated PDF with vector charts."""

from dataclasses import dataclass
from typing import Any

from ui.reports.document import Document
from ui.reports.layout import outline
from ui.reports.typeset import TEMPLATES, print_form

# Widths are counted in characters of a table's type, with a column's padding.
LINE = 116
PADDING = 3
LONGEST_WORD = 30
ROOMY_COLUMN = 60
# A table up to this size is not split between pages.
SHORT_ROWS = 14


@dataclass(frozen=True)
class _Column:
    """A column's widths: the least that keeps words whole, enough for its cells, and enough for its name too."""

    name: str
    numeric: bool
    cells: list[str]
    least: int
    snug: int
    roomy: int


def write(document: Document) -> bytes:
    content = outline(document)
    for section in content["sections"]:
        for table in section["tables"]:
            columns = [_measured(**column) for column in table.pop("columns")]
            table["blocks"] = [_block(part) for part in _split(columns)]
            letters = sum(len(cell) for column in columns for cell in column.cells)
            table["short"] = table["length"] * len(table["blocks"]) <= SHORT_ROWS and letters <= SHORT_ROWS * LINE
    return print_form((TEMPLATES / "report.typ").read_text(encoding="utf-8"), content)


def _measured(name: str, numeric: bool, cells: list[str]) -> _Column:
    longest = max(map(_width, cells), default=0)
    words = [word for text in (name, *cells) for word in text.split()]
    least = min(max(longest if numeric else longest // 3, *map(_width, words), 1), LONGEST_WORD)
    snug = max(least, min(longest, ROOMY_COLUMN))
    roomy = max(snug, min(_width(name), ROOMY_COLUMN))
    padding = PADDING if numeric else PADDING + 1
    return _Column(name, numeric, cells, least + padding, snug + padding, roomy + padding)


def _width(text: str) -> int:
    """Capitals are about a third wider than other characters, and instrument numbers are full of them."""
    return len(text) + sum(map(str.isupper, text)) // 3


def _split(columns: list[_Column]) -> list[list[_Column]]:
    """A table too wide for the page goes on in further blocks, each starting with its first column."""
    blocks = [[columns[0]]]
    for column in columns[1:]:
        if sum(placed.least for placed in blocks[-1]) + column.least > LINE:
            blocks.append([columns[0]])
        blocks[-1].append(column)
    return blocks


def _fitted_widths(columns: list[_Column]) -> list[int]:
    """Names wrap before cells do, and the columns with the most to spare wrap first."""
    widths = [column.roomy for column in columns]
    for floors in ([column.snug for column in columns], [column.least for column in columns]):
        while sum(widths) > LINE and widths != floors:
            spare = [width - floor for width, floor in zip(widths, floors, strict=True)]
            widths[spare.index(max(spare))] -= 1
    return widths


def _block(columns: list[_Column]) -> dict[str, Any]:
    widths = _fitted_widths(columns)
    return {
        "width": 1.0 if sum(widths) > 0.4 * LINE else 0.55,
        "weights": widths,
        "names": [column.name for column in columns],
        "numeric": [column.numeric for column in columns],
        "cells": [cell for row in zip(*(column.cells for column in columns), strict=True) for cell in row],
    }
