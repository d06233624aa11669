"""Figures as the tools' views spell them."""

import math
from collections.abc import Sequence

from qcore.words import number


def in_percent(value: float) -> str:
    """A cell under a heading that says %."""
    return f"{value:z.1f}"


def precise(value: float) -> str:
    return number(value, 6)


def equation(response: str, coefficients: Sequence[float], terms: Sequence[str], residual_sd: float) -> str:
    """The intercept comes first, and has no term.

    Far from zero the terms nearly cancel it, so they get the digits that keep rounding well below the scatter.
    """
    ratio = abs(coefficients[0]) / residual_sd if residual_sd else 1e7
    digits = math.ceil(math.log10(min(max(ratio, 1e3), 1e12))) + 3
    parts = (
        f" {'−' if value < 0 else '+'} {number(abs(value), digits)} × [{term}]"
        for value, term in zip(coefficients[1:], terms, strict=True)
    )
    return f"[{response}] = {number(coefficients[0], digits)}{''.join(parts)}"


def headings(names: Sequence[str], reserved: Sequence[str] = ()) -> list[str]:
    """Users' names as the headings of a table, none the same as another or as one of ours."""
    taken, distinct = set(reserved), []
    for name in names:
        while name in taken:
            name += "′"
        taken.add(name)
        distinct.append(name)
    return distinct
