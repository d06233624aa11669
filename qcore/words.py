"""Numbers, durations and lists as they are written for people, the same way everywhere."""

import math
from collections.abc import Iterable
from itertools import islice

LONGEST_QUOTE = 60
ABSENT = "–"


def number(value: float | None, digits: int = 4) -> str:
    """`digits` significant digits, but every digit before the point: 1,517.68 is '1,518'."""
    if value is None or math.isnan(value):
        return ABSENT
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    if not 1e-5 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    text = f"{value:,.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def measured(value: float | None, spread: float) -> str:
    """A value to the third digit of its spread, so that 74.0012 with a spread of 0.01 keeps its decimals."""
    if value is None or not math.isfinite(value) or not 1e-12 < spread < 1e15:
        return number(value, 6)
    return f"{value:z,.{max(0, 2 - math.floor(math.log10(spread)))}f}"


def percent(fraction: float | None, decimals: int = 1) -> str:
    """A fraction in percent, with the decimals it takes not to round to 0% or 100%."""
    if fraction is None or math.isnan(fraction):
        return ABSENT
    if fraction in (0, 1):
        return f"{fraction:z.0%}"
    if 0 < fraction < 1:
        margin = 100 * min(fraction, 1 - fraction)
        if margin < 1e-5:
            return "under 0.00001%" if fraction < 0.5 else "over 99.99999%"
        if margin < 1:
            decimals = max(decimals, 1 - math.floor(math.log10(margin)))
    return f"{fraction:z,.{decimals}%}"


def p_value(p: float | None) -> str:
    if p is None:
        return ABSENT
    return "< 0.001" if p < 0.001 else f"{p:.3f}"


def p_note(p: float | None) -> str:
    """'p = 0.034' or 'p < 0.001'; nothing where there was no test."""
    return "" if p is None else f"p {'' if p < 0.001 else '= '}{p_value(p)}"


def plural(count: float, noun: str, nouns: str | None = None) -> str:
    text = number(count, 3)
    return f"{text} {noun if text == '1' else nouns or noun + 's'}"


def printable(text: str) -> str:
    """Users' text on one line, with nothing that a terminal would obey or that XML would refuse."""
    return "".join(character if character.isprintable() else " " for character in text)


def quoted(text: object) -> str:
    """A user's text inside a message: printable, and cut short."""
    shown = printable(str(text)[: LONGEST_QUOTE + 1])
    return f"“{shown[:LONGEST_QUOTE]}…”" if len(shown) > LONGEST_QUOTE else f"“{shown}”"


def listed(items: Iterable[object], last: str = "and", most: int = 20) -> str:
    """'a, b and c', cut short after `most` items."""
    rest = iter(items)
    words = [str(item) for item in islice(rest, most)]
    if more := sum(1 for _ in rest):
        words.append(f"{more:,} more")
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)
