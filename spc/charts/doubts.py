"""Checks on whether a chart's limits deserve trust. Each says what was seen, what it does, and what to do."""

import math

import numpy as np

from qcore.checks import Floats
from qcore.words import number, percent, plural
from spc.charts.counted import Counts
from spc.charts.track import Points, Track, present, rounding_slack

ENOUGH_POINTS = 20
# Below 0.8 steps a range can take at most 3 or 4 values within its limits (Wheeler's "chunky data").
COARSE, TOO_COARSE = 0.8, 0.5
FEWEST_EXPECTED = 5
_SAMPLE = 5000


def missing_values(count: int) -> list[str]:
    if not count:
        return []
    return [f"{plural(count, 'value is', 'values are')} missing: left out of the limits, and never taken as zero."]


def few_points(count: int) -> list[str]:
    if count >= ENOUGH_POINTS:
        return []
    return [
        f"The limits rest on only {plural(count, 'point')}, so they are rough. "
        f"Treat them as trial limits until there are {ENOUGH_POINTS} or more."
    ]


def coarse_step(readings: Floats, sigma: float) -> float:
    """The step of the readings if it is too large for their ranges to measure sigma, else 0."""
    for sample in (readings[:_SAMPLE], readings):
        levels = np.sort(present(sample.ravel()))
        gaps = np.diff(levels)
        steps = gaps[gaps > rounding_slack(*levels[:1], *levels[-1:])]
        if len(steps) and (sigma >= COARSE * steps.min() or len(steps) == len(gaps)):
            return 0.0
    return float(steps.min()) if len(steps) else 0.0


def coarse_readings(step: float, sigma: float) -> list[str]:
    if not step:
        return []
    effect = "Rounding distorts the ranges, so some signals may be false."
    if sigma < TOO_COARSE * step:
        effect = "The limits cannot be trusted: run rules are off, and only points over a step beyond a limit signal."
    return [
        f"The resolution is too coarse: the readings move in steps of {number(step)}, against a sigma of "
        f"{number(sigma, 2)}. {effect} Record another digit or use a finer gauge."
    ]


def overdispersed(sigma_z: float | None, samples: int) -> bool:
    """Large enough to matter, and beyond the 99% point of what chance gives on so many samples."""
    return sigma_z is not None and sigma_z > max(1.2, 1 + 2.33 * math.sqrt(0.83 / max(samples - 1, 1)))


def overdispersion(counts: Counts, sigma_z: float | None, samples: int) -> list[str]:
    if counts.laney or not overdispersed(sigma_z, samples):
        return []
    return [
        f"The counts vary {number(sigma_z, 2)} times as much as chance alone gives (overdispersion), so these limits "
        f"may be too tight. If that variation is routine, use the {'laney-p' if counts.of_items else 'laney-u'} chart."
    ]


def small_counts(counts: Counts, points: Points, rate: float, track: Track) -> list[str]:
    rarer = min(rate, 1 - rate) if counts.of_items else rate
    expected = rarer * float(np.median(points.sizes))
    if expected >= FEWEST_EXPECTED:
        return []
    seen = f"The counts are small for 3-sigma limits: {number(expected, 2)} expected in a typical sample."
    if counts.laney:
        return [f"{seen} False alarms will be more common than usual. Take larger samples."]
    return [
        f"{seen} {percent(float(np.mean(track.chance)), 2)} of points will fall outside by chance, "
        "where 0.27% is intended. Use `exact` for probability limits, or take larger samples."
    ]


def autocorrelation(points: Points) -> list[str]:
    """Only for single values, whose moving ranges shrink when neighbours are alike."""
    values = points.values[: 20 * _SAMPLE]
    if points.spreads is not None or len(present(values)) < 2 * ENOUGH_POINTS:
        return []
    deviations = values - present(values).mean()
    variance = np.mean(present(deviations) ** 2)
    products = present(deviations[1:] * deviations[:-1])
    if not variance or not len(products) or (correlation := products.mean() / variance) < 0.6:
        return []
    return [
        f"Each value is much like the one before (autocorrelation {min(correlation, 1):.2f}), which narrows the "
        "limits. Unless a shift or drift explains it, sample less often."
    ]
