"""Naming the shape of a histogram.

A normality test says only that a sample is not normal. Here the normal law competes with one law for each fault,
and a fault is named when its law is the most likely after paying a toll. The tolls were set by simulation, so that
clean samples seldom get a fault (`python -m benchmarks.histogram_diagnosis`).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import ndtr, stdtrit

from qcore.checks import Floats
from qcore.least_squares import Scaling
from spc.tools import shape_models as models

FEWEST_VALUES = 30
FEWEST_READINGS = 5
LARGEST_ISLAND = 0.15
MOST_FITTED = 2000
# Without a least gain per value, a million values would get a fault for a departure that no eye can see.
LEAST_GAIN = 0.008
STRAY_RISK = 0.005
ISLAND_TOLL = 2.0
TAIL_CREDIT = 4.0

# Each rival: the fault, its side, its toll in log-likelihood, and its law.
RIVALS: tuple[tuple[str, str | None, float, Callable[[Floats], models.Fit]], ...] = (
    ("two-peaks", None, 5.5, partial(models.peaks, count=2)),
    ("two-peaks", None, 8.5, partial(models.peaks, count=2, same_spread=False)),
    ("three-peaks", None, 11.0, partial(models.peaks, count=3)),
    ("cut-off", "low", 5.5, partial(models.cut_off, low=True, high=False)),
    ("cut-off", "high", 5.5, partial(models.cut_off, low=False, high=True)),
    ("cut-off", "both", 8.5, partial(models.cut_off, low=True, high=True)),
    ("flat", None, 6.5, models.plateau),
    ("skewed", "high", 5.0, models.skewed),
    ("skewed", "low", 5.0, lambda z: models.skewed(-z[::-1])),
    ("long-tails", None, 5.0, models.long_tails),
)


@dataclass(frozen=True)
class ShapeFault:
    """`kind` is two-peaks, three-peaks, island, cut-off, skewed, flat or long-tails; `side` is low, high or both.

    `at` holds the peaks, the cut ends, or an island's lowest and highest value; `count` is an island's size.
    """

    kind: str
    side: str | None = None
    at: tuple[float, ...] = ()
    count: int | None = None


def shape_faults(values: Floats, resolution: float | None) -> tuple[ShapeFault, ...] | None:
    """The faults in the shape of some values: none for a bell, and None when there is too little to judge by."""
    readings = np.sort(values)
    if len(readings) < FEWEST_VALUES or readings[0] == readings[-1]:
        return None
    scaling = Scaling.of(readings)
    spread_out = _spread_ties(scaling.apply(readings), (resolution or 0.0) / scaling.scale)
    start, end = _mainland(spread_out)
    islands = [
        ShapeFault("island", side, (float(part[0]), float(part[-1])), len(part))
        for side, part in (("low", readings[:start]), ("high", readings[end:]))
        if len(part)
    ]
    if np.count_nonzero(np.diff(readings[start:end])) + 1 < FEWEST_READINGS or not spread_out[start:end].std():
        return tuple(islands) or None
    score, fault = _best_law(spread_out[start:end], readings[start:end])
    if islands:
        # Far values may belong to a long tail. Student's t would explain any single stray, so it needs more reason.
        tailed = fault is not None and fault.kind in ("skewed", "cut-off", "long-tails")
        barred = None if tailed or len(islands) == 2 else "long-tails"
        whole_score, whole_fault = _best_law(spread_out, readings, barred)
        if whole_fault and whole_score + tailed * TAIL_CREDIT > score + _island_score(spread_out, start, end):
            return (whole_fault,)
    return (fault, *islands) if fault else tuple(islands)


def _spread_ties(ordered: Floats, step: float) -> Floats:
    """Equal readings spread evenly over the step that they were rounded from."""
    _, first, counts = np.unique(ordered, return_index=True, return_counts=True)
    rank = np.arange(len(ordered)) - np.repeat(first, counts)
    return np.sort(ordered + step * ((rank + 0.5) / np.repeat(counts, counts) - 0.5))


def _mainland(ordered: Floats) -> tuple[int, int]:
    """The slice that is left without the values too far out for a normal sample of this size."""
    n = len(ordered)
    center = float(np.median(ordered))
    sd = 1.4826 * float(np.median(np.abs(ordered - center)))
    for _ in range(3):
        near = ordered[np.abs(ordered - center) <= 3 * sd]
        center, sd = float(near.mean()), float(near.std()) / 0.985
    if sd < 1e-150:
        return 0, n
    z = (ordered - center) / sd
    limit = -float(stdtrit(0.6 * n, STRAY_RISK / (2 * n)))
    return _island_size(-z[::-1], limit), n - _island_size(z, limit)


def _island_size(z: Floats, limit: float) -> int:
    """How many of the highest values stand apart: those past the widest gap on the way out to the limit."""
    n, first_stray = len(z), int(np.searchsorted(z, limit))
    if first_stray == n:
        return 0
    if n - first_stray > 200:
        first_apart = int(np.searchsorted(z, _valley(z, first_stray)))
    else:
        shore = min(int(np.searchsorted(z, 2.5)), first_stray)
        first_apart = shore + int(np.diff(z[shore - 1 : first_stray + 1]).argmax())
    return n - first_apart if n - first_apart <= LARGEST_ISLAND * n else 0


def _valley(z: Floats, first_stray: int) -> float:
    """In a large sample no gap is empty: the island starts where the normal tail explains under half the values."""
    edges = np.arange(2.5, min(z[first_stray], 8.0) + 0.25, 0.25)
    crowded = np.histogram(z, edges)[0] > 2 * len(z) * np.diff(ndtr(edges)) + 10
    return float(edges[crowded.argmax()] if crowded.any() else z[first_stray])


def _island_score(ordered: Floats, start: int, end: int) -> float:
    """The log-likelihood of the islands as normal clusters of their own, with that of the split itself."""
    n, least_variance = len(ordered), float(ordered[start:end].var())
    score = (end - start) * math.log((end - start) / n)
    for island in (ordered[:start], ordered[end:]):
        if len(island):
            variance = max(float(island.var()), least_variance)
            density = -0.5 * (math.log(variance) + float(island.var()) / variance) - models.LOG_ROOT_TWO_PI
            score += len(island) * (density + math.log(len(island) / n)) - ISLAND_TOLL
    return score


def _best_law(ordered: Floats, readings: Floats, barred: str | None = None) -> tuple[float, ShapeFault | None]:
    """The log-likelihood, less its toll, of the best law, and the fault that it stands for."""
    n = len(ordered)
    sample = ordered[((np.arange(MOST_FITTED) + 0.5) * n / MOST_FITTED).astype(int)] if n > MOST_FITTED else ordered
    if sample[0] == sample[-1]:
        return -math.inf, None
    z = (sample - sample.mean()) / sample.std()
    best_score, best = 0.0, None
    for kind, side, toll, law in RIVALS:
        fit = models.NO_FIT if kind == barred else law(z)
        score = n * fit.gain - toll * max(1.0, n / MOST_FITTED)
        if fit.gain > LEAST_GAIN and score > best_score:
            places = [0 if at <= z[0] else n - 1 if at >= z[-1] else _rank(z, at, n) for at in fit.at]
            best_score, best = score, ShapeFault(kind, side, tuple(readings[places].tolist()))
    return best_score - n * (math.log(sample.std()) + 0.5 + models.LOG_ROOT_TWO_PI), best


def _rank(z: Floats, at: float, n: int) -> int:
    return int(np.searchsorted(z, at)) * n // len(z)
