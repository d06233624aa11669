"""Totals and notes under a table."""

import re

import numpy as np

from qcore.tables import arrow
from qcore.tables.arrow import Indices
from qcore.tables.contents import Cells
from qcore.tables.headers import Row
from qcore.tables.numeric import loose_numbers
from qcore.tables.patterns import MEAN, SUM, TOLERANCE, cell_kind, is_value

_TOTAL = re.compile(rf"({SUM}|{MEAN})( ?:.*|\.)?", re.IGNORECASE)
# These are also names and categories, so one of them alone marks no footer.
_STATISTIC = re.compile(
    r"(min(imum)?|max(imum)?|range|median|count|n|sd|std\.? ?dev\.?|st\.?dev|sigma|[cp]pk?|мин|макс|размах|ско"
    f"|{TOLERANCE}):?",
    re.IGNORECASE,
)
_ROW_COUNT = re.compile(r"\(?\d+ (rows?|records?)\b.*|[-=_*]{3,}|```|#\s.*", re.IGNORECASE)


def footer_rows(tail: list[Row], columns: list[Cells], body: Indices) -> list[Row]:
    """The last rows that are not data. `tail` ends the table, whose filled rows are `body`."""
    if all(_is_statistic(row) for row in tail) and len(tail) == len(body):
        return []
    start = len(tail)
    while start > 1 and _may_be_footer(tail[start - 1], len(columns)):
        start -= 1
    for place in range(start, len(tail)):
        after_gap = tail[place].index > tail[place - 1].index + 1
        above = body[: len(body) - len(tail) + place]
        if _opens_footer(tail[place:], after_gap, columns, above):
            return tail[place:]
    return tail[-1:] if len(tail) > 2 and _is_bare_sum(tail, columns, body) else []


def _label(row: Row) -> str:
    return next((word for word in row.words if cell_kind(word) == "text"), row.words[0])


def _is_statistic(row: Row) -> bool:
    return bool(_TOTAL.fullmatch(_label(row)) or _STATISTIC.fullmatch(_label(row)))


def _may_be_footer(row: Row, width: int) -> bool:
    label = _label(row)
    if _is_statistic(row) or _ROW_COUNT.fullmatch(label):
        return True
    return width > 1 and (row.words[0].endswith(":") or (len(row.words) == 1 and not is_value(label)))


def _opens_footer(rows: list[Row], after_gap: bool, columns: list[Cells], above: Indices) -> bool:
    row, label = rows[0], _label(rows[0])
    cells = columns[row.cells.index(label)]
    if arrow.equals(cells.text, label)[above].any():
        return False
    if _TOTAL.fullmatch(label) or _ROW_COUNT.fullmatch(label):
        return True
    if _STATISTIC.fullmatch(label):
        return sum(map(_is_statistic, rows)) > 1
    set_apart = after_gap or ":" in label
    if sum(column.filled[above].all() for column in columns) < (2 if set_apart else 3):
        return False
    longest = max(len(cell.split()) for cell in cells.take(above[-200:]).text.to_pylist())
    return ":" in label or len(label.split()) > longest + (0 if after_gap else 1)


def _is_bare_sum(tail: list[Row], columns: list[Cells], body: Indices) -> bool:
    """A last row with no label, holding nothing but the sums of the columns above it."""
    last = tail[-1]
    unlabelled = any(
        not cell and column.filled[body[:-1]].all() for cell, column in zip(last.cells, columns, strict=True)
    )
    if not unlabelled or len(body) > 100_000 or any(cell_kind(word) != "number" for word in last.words):
        return False
    return all(_sums_up(column.take(body)) for cell, column in zip(last.cells, columns, strict=True) if cell)


def _sums_up(cells: Cells) -> bool:
    *values, last = loose_numbers(cells)[cells.filled].tolist()
    return bool(np.count_nonzero(values) > 1 and abs(sum(values) - last) <= 1e-6 * abs(last))
