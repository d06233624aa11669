"""Spreadsheet cells that hold real numbers and dates, and show them as the other formats do."""

import datetime
import math
import re
from collections.abc import Sequence
from typing import Any

from qcore.durations import duration
from qcore.words import number
from ui.reports.document import printable

LONGEST_TEXT = 32_767
HOURS = '#,##0.0" h"'

_SPELLED = re.compile(r"([+-]?\d[\d,]*(?:\.(\d+))?) ?(%?)", re.ASCII)


def number_format(value: Any, text: str) -> str | None:
    """The format that shows a value as `text` does. A duration is held in hours, so its format says so."""
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value) or value == 0:
        return None
    if text == duration(value):
        return HOURS
    spelled = _SPELLED.fullmatch(text)
    if not spelled:
        return None
    shown, decimals = float(spelled[1].replace(",", "")), len(spelled[2] or "")
    digits = ("#,##0" if "," in text else "0") + ("." + "0" * decimals if decimals else "")
    if spelled[3] and _rounds_to(100 * value, shown, decimals):
        return f"{digits}%"
    if _rounds_to(value, shown, decimals):
        return f'{digits}"%"' if spelled[3] else digits
    return None


def column_format(cells: Sequence[Any], texts: Sequence[str]) -> str | None:
    """One format for a column, from the texts of its first cells. No cell may show fewer digits than its text."""
    if any(isinstance(cell, datetime.datetime) and cell.time() != datetime.time() for cell in cells):
        return "yyyy-mm-dd hh:mm"
    formats = set(filter(None, map(number_format, cells, texts)))
    if not formats or HOURS in formats:
        return HOURS if formats else None
    longest = max(formats, key=lambda found: (_decimals(found), len(found), found))
    smallest = min(abs(cell) for cell in cells if isinstance(cell, int | float) and cell)
    decimals = _decimals(longest) + (2 if longest.endswith("%") else 0)
    return None if smallest < 0.5 * 10**-decimals else longest


def is_date(cell: Any) -> bool:
    # Spreadsheets count days from 1900, and wrongly until its March.
    return isinstance(cell, datetime.date) and (cell.year, cell.month) >= (1900, 3)


def write_cell(sheet: Any, row: int, column: int, cell: Any, style: Any = None) -> None:
    """Text is always written as a string, so it is never a formula or a link."""
    if cell is None:
        sheet.write_blank(row, column, None, style)
    elif isinstance(cell, bool):
        sheet.write_boolean(row, column, cell, style)
    elif isinstance(cell, int | float) and math.isfinite(cell):
        sheet.write_number(row, column, cell, style)
    elif is_date(cell):
        sheet.write_datetime(row, column, cell, style)
    else:
        write_text(sheet, row, column, number(cell) if isinstance(cell, float) else str(cell), style)


def write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    text = printable(text)[: LONGEST_TEXT - 1]
    # XlsxWriter takes a string between <r> and </r> for rich-text XML, and writes it unescaped.
    if text.startswith("<r>") and text.endswith("</r>"):
        text += " "
    sheet.write_string(row, column, text, style)


def _rounds_to(value: float, shown: float, decimals: int) -> bool:
    return abs(value - shown) <= 0.5001 * 10**-decimals


def _decimals(format: str) -> int:
    return format.partition(".")[2].count("0")
