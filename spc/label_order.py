"""The order that labels have of themselves: numbers, months and numbered names."""

import re
from collections.abc import Sequence
from typing import Any

_DIGITS = re.compile(r"\d{1,18}", re.ASCII)
_NUMBER = re.compile(r"-?\d+(\.\d+)?", re.ASCII)
_MONTH_NAMES = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_MONTH = rf"(?P<month>0?[1-9]|1[0-2]|(?:{'|'.join(_MONTH_NAMES)})[a-z]*\.?)"
_MONTH_SPELLINGS = (f"{_YEAR}[-./ ]{_MONTH}", f"{_MONTH}[-./ ]{_YEAR}", f"{_YEAR}(?P<month>0[1-9]|1[0-2])")


def is_number(name: str) -> bool:
    return bool(_NUMBER.fullmatch(name))


def calendar_months(names: Sequence[str]) -> list[str] | None:
    """Each label as 2026-03, if all are months: 2026-03, 03/2026, 202603, Mar 2026 and the like."""
    for spelling in _MONTH_SPELLINGS:
        pattern = re.compile(spelling, re.ASCII | re.IGNORECASE)
        if names and all(map(pattern.fullmatch, names)):
            return [_iso_month(match) for match in map(pattern.fullmatch, names) if match]
    return None


def time_keys(names: Sequence[str]) -> list[Any] | None:
    """Sort keys for labels that hold their year, such as 2026-03-02, Mar 2026 or Q1 2026."""
    if months := calendar_months(names):
        return list(months)
    if all(re.match(r"\d{4}-\d\d", name) for name in names):
        return list(names)
    columns = _number_columns(names)
    years = [column for column in columns if all(1900 <= number < 2100 for number in column)]
    if len(years) != 1 or len(columns) > 2:
        return None
    return list(zip(*years, *columns, strict=True))


def sort_keys(names: Sequence[str]) -> list[Any] | None:
    """None for words, and where several numbers vary (12/25, 01/26), since either may be the weightier."""
    numbers = all(map(is_number, names))
    if not (numbers and calendar_months(names) is None) and (keys := time_keys(names)):
        return keys
    if numbers:
        return [float(name) for name in names]
    if len({re.sub(r"(^| )\S$", "", name) for name in names}) == 1:
        return [name.casefold() for name in names]
    varying = [column for column in _number_columns(names) if len(set(column)) > 1]
    return list(varying[0]) if len(varying) == 1 else None


def _number_columns(names: Sequence[str]) -> list[tuple[int, ...]]:
    """The first numbers of all names, the second ones and so on, if the names differ in nothing else."""
    if len({_DIGITS.sub("0", name) for name in names}) != 1:
        return []
    return list(zip(*(map(int, _DIGITS.findall(name)) for name in names), strict=True))


def _iso_month(match: re.Match[str]) -> str:
    month = match["month"].casefold()
    return f"{match['year']}-{int(month) if month.isdigit() else _MONTH_NAMES.index(month[:3]) + 1:02}"
