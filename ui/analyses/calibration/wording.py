"""Words and figures that the views of intervals, fleets, systems and the customary methods share."""

import math
from functools import partial

from qcore.durations import DAY
from qcore.words import ABSENT, number, percent, plural

three_digits = partial(number, digits=3)


def as_given(share: float) -> str:
    """A share that the user set keeps its digits: a target of 97.5% is not 98%."""
    return f"{100 * share:.6g}%"


def share_text(share: float, decimals: int, *, guaranteed: bool) -> str:
    """A guarantee is rounded down."""
    if guaranteed and 0.01 < share < 0.9999:
        steps = 10 ** (decimals + 2)
        share = math.floor(share * steps) / steps
    return percent(share, decimals)


def band_text(band: tuple[float, float] | None) -> str:
    return ABSENT if band is None else f"{percent(band[0])} to {percent(band[1])}"


def roughly(hours: float) -> str:
    size, unit = (DAY, "day") if hours >= DAY else (1.0, "hour")
    return plural(float(f"{hours / size:.2g}"), unit)


def every(span: str) -> str:
    return f"every {span.removeprefix('1 ')}"
