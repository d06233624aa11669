"""Durations, held in hours."""

import math
import re

from qcore.errors import InputError
from qcore.numerals import parse_number
from qcore.words import ABSENT, plural, quoted

HOUR = 1.0
DAY = 24.0
WEEK = 168.0
MONTH = 730.5
YEAR = 8766.0

_UNITS = {
    word: hours
    for hours, words in (
        (HOUR / 60, "min mins minute minutes"),
        (HOUR, "h hr hrs hour hours"),
        (DAY, "d day days"),
        (WEEK, "w wk week weeks"),
        (MONTH, "mo month months"),
        (YEAR, "y yr year years"),
    )
    for word in words.split()
}


def parse_duration(text: str) -> float:
    """Hours in a duration such as '36', '1.5 d', '3w', '6mo' or '2 years'. A bare number is hours."""
    spelled = text.strip().lower()
    amount = spelled.rstrip("abcdefghijklmnopqrstuvwxyz")
    unit = spelled[len(amount) :] or "h"
    if unit not in _UNITS or not re.search(r"\d", amount):
        raise InputError(
            f"{quoted(text)} is not a duration. Write hours, or a number with h, d, w, mo or y, such as 3w."
        )
    hours = parse_number(amount) * _UNITS[unit]
    if not 0 <= hours < math.inf:
        raise InputError(f"A duration cannot be negative or endless; got {quoted(text)}.")
    return hours


def natural_unit(hours: float) -> tuple[float, str]:
    """The unit that people would count this span in: its hours and its name."""
    if hours < 3 * DAY:
        return HOUR, "hour"
    if hours < 3 * MONTH:
        return DAY, "day"
    return (MONTH, "month") if hours <= 3 * YEAR else (YEAR, "year")


def duration(hours: float | None) -> str:
    """A span for reading, to three digits: '21.5 days', '5 months', and '6 weeks' when it is exactly that."""
    if hours is None or math.isnan(hours):
        return ABSENT
    if math.isinf(hours):
        return "unlimited"
    for size, name, longest in ((MONTH, "month", 3 * YEAR), (WEEK, "week", 26 * WEEK)):
        if 0 < hours <= longest and hours % size == 0:
            return plural(hours / size, name)
    size, name = natural_unit(hours)
    return plural(hours / size, name)


def spell_duration(hours: float) -> str:
    """A span for typing, which `parse_duration` reads back: '3w', '1517.68h'."""
    for size, suffix in ((YEAR, "y"), (MONTH, "mo"), (WEEK, "w"), (DAY, "d")):
        if size <= hours <= 1000 * size and hours % size == 0:
            return f"{hours / size:g}{suffix}"
    return f"{hours:.12g}h"
