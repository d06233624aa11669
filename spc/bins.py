"""The resolution of measurements, and histogram bins that are a whole number of its steps wide.

Bins that hold now two and now three of the possible readings draw a comb that is not in the process. numpy's bin
rules know nothing of resolution, so only their target width is kept.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qcore import InputError, checks
from qcore.checks import Floats
from qcore.words import number

MOST_BINS = 1000
MOST_AUTOMATIC_BINS = 60
# Readings with more significant digits than this are taken as unrounded.
MOST_DIGITS = 12

Counts = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Bins:
    """Equal bins. Each holds its lower edge; with a resolution, edges fall halfway between possible readings."""

    edges: Floats
    counts: Counts
    width: float
    resolution: float | None

    @property
    def centers(self) -> Floats:
        return self.edges[:-1] + self.width / 2

    def count(self, values: Floats) -> Counts:
        """How many of some values fall in each bin."""
        return np.histogram(values, self.edges)[0]


def resolution(values: ArrayLike) -> float | None:
    """The step between possible readings, such as 0.01 or 0.002; None for unrounded or constant values.

    Missing values are ignored. So are a few readings with an extra digit, and the rounding of a change of units.

    >>> resolution([24.95, 25.0, 25.1, 24.85])
    0.05
    """
    distinct, counts = np.unique(_present(values), return_counts=True)
    if len(distinct) < 2:
        return None
    step = _decimal_step(distinct, counts)
    return _converted_step(distinct, counts, step or 0.0) or step


def aligned_bins(
    values: ArrayLike, *, width: float | None = None, lsl: float | None = None, usl: float | None = None
) -> Bins:
    """Count values (missing ones ignored) in bins aligned to their resolution.

    A given `width` is rounded to whole steps. One edge is put at a tolerance limit, so that no bar straddles it.
    """
    present = _present(values)
    if not len(present):
        raise InputError("There are no values to count.")
    low, high = float(present.min()), float(present.max())
    if max(-low, high) > 1e305:
        raise InputError("The numbers are too large to compute with. Change their units.")
    step = resolution(present)
    if low == high:
        size = abs(low) / 100 or 1.0
        return Bins(np.array([low - size / 2, low + size / 2]), np.array([len(present)]), size, None)
    if width is None:
        width = _round_width(_target_width(present), step)
    elif checks.positive("width", width) and step and width / step < 1e15:
        width = max(1, round(width / step)) * step
    width = max(float(f"{width:.12g}"), 4 * math.ulp(max(-low, high)))
    if (high - low) / width > MOST_BINS:
        raise InputError(
            f"A `width` of {number(width)} makes more than {MOST_BINS:,} bins. "
            f"Use at least {number(1.05 * (high - low) / MOST_BINS, 2)}."
        )
    edges = _edges(low, high, width, _anchor(present, width, step, lsl, usl))
    return Bins(edges, np.histogram(present, edges)[0], width, step)


def width_warnings(asked: float | None, bins: Bins) -> tuple[str, ...]:
    if asked is None or bins.resolution is None or math.isclose(asked, bins.width):
        return ()
    return (f"`width` was changed to {number(bins.width)}, a whole number of the readings' steps.",)


def _present(values: ArrayLike) -> Floats:
    array = checks.floats("values", np.ravel(values), missing=True)
    return array[~np.isnan(array)]


def _decimal_step(distinct: Floats, counts: Counts) -> float | None:
    """The greatest common divisor of the gaps, counted in the last decimal place."""
    largest = float(np.abs(distinct).max())
    place = math.floor(math.log10(largest)) + 1 - MOST_DIGITS
    if abs(place) > 290:
        return None
    scaled = distinct / 10.0**place
    ticks = np.rint(scaled).astype(np.int64)
    if np.abs(scaled - ticks).max() > 0.01 or ticks[0] == ticks[-1]:
        return None
    divisor = _usual_divisor(ticks, counts) or int(np.gcd.reduce(np.diff(ticks)))
    return float(f"{divisor}e{place}")


def _usual_divisor(ticks: Counts, counts: Counts) -> int | None:
    """The step of the repeated readings, if nearly all readings keep to it."""
    repeated = ticks[counts >= max(2, counts.max() // 20)]
    if len(repeated) < 4:
        return None
    divisor = int(np.gcd.reduce(np.diff(repeated)))
    if divisor and counts[(ticks - repeated[0]) % divisor == 0].sum() >= 0.97 * counts.sum():
        return divisor
    return None


def _converted_step(distinct: Floats, counts: Counts, last_place: float) -> float | None:
    """A coarser step that the readings keep to within their last place, as thousandths of an inch do in mm."""
    if len(distinct) < 5 or counts.sum() < 3 * len(distinct) or np.abs(distinct).max() > 1e150:
        return None
    gaps = np.diff(distinct)
    single = gaps[gaps < 1.6 * gaps.min()]
    if gaps.min() < max(1.5 * last_place, 1e-9 * gaps.max(), 1e-150) or 2 * len(single) < len(gaps):
        return None
    ticks = np.concatenate([[0.0], np.cumsum(np.rint(gaps / single.mean()))])
    step, offset = np.polyfit(ticks, distinct - distinct[0], 1)
    miss = np.abs(distinct - distinct[0] - offset - step * ticks).max()
    return float(f"{step:.9g}") if miss <= min(max(0.75 * last_place, 0.01 * step), 0.3 * step) else None


def _target_width(values: Floats) -> float:
    """The narrower of Sturges' and Freedman and Diaconis' widths, as numpy's 'auto' has it, within limits."""
    span = float(np.ptp(values))
    lower, upper = np.percentile(values, [25, 75])
    sturges = span / (math.log2(len(values)) + 1)
    freedman = 2 * float(upper - lower) / len(values) ** (1 / 3)
    # Both rules assume one peak and would smooth a second one away, so the width is taken a little narrower.
    return max(0.8 * min(sturges, freedman or sturges), span / MOST_AUTOMATIC_BINS, 1e-305)


def _round_width(target: float, step: float | None) -> float:
    """The round width nearest the target that is a whole number of steps."""
    unit = step or 10.0 ** math.floor(math.log10(target) - 1)
    steps = max(target / unit, 1.0)
    decade = 10.0 ** math.floor(math.log10(steps))
    choices = [factor * decade for factor in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10) if factor * decade % 1 == 0]
    return unit * min(choices, key=lambda choice: abs(math.log(choice / steps)))


def _anchor(values: Floats, width: float, step: float | None, lsl: float | None, usl: float | None) -> float:
    """A point where an edge must fall. A reading on a limit is within tolerance."""
    middle = float(np.partition(values, len(values) // 2)[len(values) // 2])
    limits = [limit for limit in (lsl, usl) if limit is not None and abs(limit - middle) < MOST_BINS * width]
    limit = min(limits, key=lambda limit: abs(limit - middle), default=None)
    mark = width * math.floor(middle / width) if limit is None else limit
    if step is None:
        return mark
    if limit is not None and limit == usl:
        return middle + step * (math.floor((mark - middle) / step + 1e-3) + 0.5)
    return middle + step * (math.ceil((mark - middle) / step - 1e-3) - 0.5)


def _edges(low: float, high: float, width: float, anchor: float) -> Floats:
    places = np.arange(math.floor((low - anchor) / width) - 1, math.floor((high - anchor) / width) + 3)
    edges = anchor + width * places
    return edges[np.searchsorted(edges, low, "right") - 1 : np.searchsorted(edges, high, "right") + 1]
