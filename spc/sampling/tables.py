"""The tables of MIL-STD-105E, read from mil_std_105e.txt."""

import math
from bisect import bisect_right
from functools import cache
from importlib.resources import files

from qcore import InputError, checks
from qcore.words import listed, quoted

LEVELS = ("S1", "S2", "S3", "S4", "I", "II", "III")
SEVERITIES = ("normal", "tightened", "reduced")
LARGEST_PERCENT_AQL = 10

_ARROWS = {"v": 1, "^": -1}


@cache
def _table(name: str) -> list[list[str]]:
    text = files(__package__).joinpath("mil_std_105e.txt").read_text(encoding="utf-8")
    section = text.split(f"[{name}]\n")[1].split("\n\n")[0]
    return [line.split() for line in section.splitlines()]


AQLS = tuple(float(heading) for heading in _table("normal")[0][2:])


def checked_level(level: str) -> str:
    """A level as the tables name it; 's-2' and 'ii' are understood."""
    spelled = level.strip().upper().replace("-", "")
    if spelled not in LEVELS:
        raise InputError(f"`level` must be {listed(LEVELS, 'or')} (II is the usual one); got {quoted(level)}.")
    return spelled


def checked_aql(aql_percent: float) -> float:
    """The table's own value of an AQL, which must be one of its columns."""
    checks.finite("aql", aql_percent)
    for aql in AQLS:
        if math.isclose(aql, aql_percent, rel_tol=1e-9):
            return aql
    place = bisect_right(AQLS, aql_percent)
    nearest = listed((f"{aql:g}" for aql in AQLS[max(place - 1, 0) : place + 1]), "or")
    raise InputError(
        f"MIL-STD-105E has no `aql` of {aql_percent:g}%. It is in percent (0.65 means 0.65%): use {nearest}, "
        "the nearest in the table, or design a plan from two risk points."
    )


def code_letter(lot: int, level: str) -> str:
    headings, *rows = _table("letters")
    row = rows[bisect_right([int(row[0]) for row in rows], lot) - 1]
    return row[headings.index(level)]


def table_plan(letter: str, aql_percent: float, severity: str) -> tuple[str, int, int, int]:
    """The letter that the arrows lead to, with its sample size, acceptance number and rejection number."""
    rows, column = _table(severity)[1:], AQLS.index(aql_percent) + 2
    place = [row[0] for row in rows].index(letter)
    step = _ARROWS.get(rows[place][column], 0)
    while rows[place][column] in _ARROWS:
        place += step
    accept, _, reject = rows[place][column].partition("/")
    return rows[place][0], int(rows[place][1]), int(accept), int(reject or int(accept) + 1)
