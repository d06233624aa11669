"""Figures as the tools' views spell them."""

from collections.abc import Sequence

from qcore.words import ABSENT, number


def p_value(p: float | None) -> str:
    if p is None:
        return ABSENT
    return "< 0.001" if p < 0.001 else f"{p:.3f}"


def p_note(p: float | None) -> str:
    return "" if p is None else f"p {'' if p < 0.001 else '= '}{p_value(p)}"


def in_percent(value: float) -> str:
    """A cell under a heading that says %."""
    return f"{value:z.1f}"


def precise(value: float) -> str:
    return number(value, 6)


def equation(response: str, coefficients: Sequence[float], terms: Sequence[str]) -> str:
    """The intercept comes first, and has no term."""
    parts = (
        f" {'−' if value < 0 else '+'} {precise(abs(value))} × [{term}]"
        for value, term in zip(coefficients[1:], terms, strict=True)
    )
    return f"[{response}] = {precise(coefficients[0])}{''.join(parts)}"


def headings(names: Sequence[str], reserved: Sequence[str] = ()) -> list[str]:
    """Users' names as the headings of a table, none the same as another or as one of ours."""
    taken, distinct = set(reserved), []
    for name in names:
        while name in taken:
            name += "′"
        taken.add(name)
        distinct.append(name)
    return distinct
