"""Intervals that fit a calendar."""

import math

from qcore.durations import DAY, HOUR, MONTH, WEEK, YEAR


def round_interval(best: float, shortest: float, longest: float) -> float:
    """The span nearest to `best` within the limits, in the largest unit that has one there; else `best` itself."""
    units = (YEAR / 4, MONTH, WEEK, DAY, HOUR) if best < 2 * YEAR else (YEAR, YEAR / 2, MONTH)
    for unit in units:
        neighbours = (math.floor(best / unit) * unit, math.ceil(best / unit) * unit)
        if inside := [hours for hours in neighbours if shortest <= hours <= longest]:
            return min(inside, key=lambda hours: abs(math.log(hours / best)))
    return best
