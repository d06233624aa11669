"""A report as a paginated PDF with vector charts."""

from typing import Any

from ui.reports.document import Document
from ui.reports.layout import outline
from ui.reports.typeset import TEMPLATES, print_form

# Widths are counted in characters of a table's type, with a column's padding.
LINE = 116
PADDING = 3
LONGEST_WORD = 24
ROOMY_COLUMN = 60


def write(document: Document) -> bytes:
    content = outline(document)
    for section in content["sections"]:
        for table in section["tables"]:
            table["blocks"] = [_block(columns) for columns in _split(table.pop("columns"))]
    return print_form((TEMPLATES / "report.typ").read_text(encoding="utf-8"), content)


def _split(columns: list[dict[str, Any]]) -> list[list[dict[str, Any]]]:
    """A table too wide for the page goes on in further blocks, each starting with its first column."""
    for column in columns:
        column["least"], column["natural"] = _widths(column)
    blocks = [[columns[0]]]
    for column in columns[1:]:
        if sum(placed["least"] for placed in blocks[-1]) + column["least"] > LINE:
            blocks.append([columns[0]])
        blocks[-1].append(column)
    return blocks


def _widths(column: dict[str, Any]) -> tuple[int, int]:
    """The least width that keeps words and numbers whole, and the width at which nothing wraps."""
    longest = max(map(len, column["cells"]), default=0)
    words = [word for text in (column["name"], *column["cells"]) for word in text.split()]
    unbroken = longest if column["numeric"] else min(longest // 3, LONGEST_WORD)
    least = min(max(unbroken, *map(len, words), 1), LONGEST_WORD)
    natural = max(least, min(max(longest, len(column["name"])), ROOMY_COLUMN))
    return least + PADDING, natural + PADDING


def _block(columns: list[dict[str, Any]]) -> dict[str, Any]:
    widths = [column["natural"] for column in columns]
    # The columns with the most to spare wrap first, so short ones stay on one line.
    for _ in range(sum(widths) - LINE):
        roomiest = max(range(len(columns)), key=lambda index: widths[index] - columns[index]["least"])
        widths[roomiest] -= 1
    return {
        "width": 1.0 if sum(widths) > 0.4 * LINE else 0.55,
        "weights": widths,
        "names": [column["name"] for column in columns],
        "numeric": [column["numeric"] for column in columns],
        "cells": [cell for row in zip(*(column["cells"] for column in columns), strict=False) for cell in row],
    }
