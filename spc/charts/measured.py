"""Shewhart charts of measurements: means, medians or single values, with ranges or standard deviations."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy.special import chdtr, chdtrc, ndtr

from qcore import InputError
from qcore.checks import Floats
from spc.charts.constants import by_size, c4, d2, d3, median_sd, range_exceeds
from spc.charts.result import Limits
from spc.charts.track import Level, Points, Settings, Track, moving_ranges, present, rounding_slack

BEYOND_3_SIGMA = 2 * float(ndtr(-3))


def grand_mean(points: Points) -> float:
    """The mean of all readings: subgroup means weighted by their sizes."""
    if isinstance(points.sizes, np.ndarray):
        return float(np.average(present(points.values), weights=points.sizes[~np.isnan(points.values)]))
    return mean_of_points(points)


def mean_of_points(points: Points) -> float:
    return float(present(points.values).mean())


def sigma_from_ranges(points: Points, center: float) -> float:
    """R-bar/d2, or the mean moving range over d2 when the points are single values."""
    if points.spreads is not None:
        return _mean_estimate(points, d2)
    ranges = present(moving_ranges(points.values)[1:])
    if not len(ranges):
        raise InputError("Sigma needs at least 2 values in a row, with no gap between them. Add data or give `sigma`.")
    return float(ranges.mean()) / d2(2)


def sigma_from_sds(points: Points, center: float) -> float:
    return _mean_estimate(points, c4)


def _mean_estimate(points: Points, constant: Callable[[int], float]) -> float:
    assert points.spreads is not None
    estimates = present(points.spreads / by_size(constant, points.sizes))
    if not len(estimates):
        raise InputError(
            "No subgroup has 2 or more values, so there is no spread within subgroups. "
            "Say how the rows are grouped with `subgroup` or `subgroup_size`, or use the i-mr chart."
        )
    return float(estimates.mean())


def individuals_and_moving_ranges(points: Points, limits: Limits, settings: Settings) -> list[Track]:
    ranges = _range_track("moving range", moving_ranges(points.values), 2, limits)
    return [_level_track("value", points, limits, 1.0), ranges]


def means_and_ranges(points: Points, limits: Limits, settings: Settings) -> list[Track]:
    assert points.spreads is not None
    means = _level_track("mean", points, limits, 1 / np.sqrt(points.sizes))
    return [means, _range_track("range", points.spreads, points.sizes, limits)]


def medians_and_ranges(points: Points, limits: Limits, settings: Settings) -> list[Track]:
    assert points.spreads is not None
    medians = _level_track("median", points, limits, by_size(median_sd, points.sizes))
    return [medians, _range_track("range", points.spreads, points.sizes, limits)]


def means_and_sds(points: Points, limits: Limits, settings: Settings) -> list[Track]:
    assert points.spreads is not None
    mean = by_size(c4, points.sizes)
    chance = by_size(_sd_chance, points.sizes)
    sds = _spread_track("standard deviation", points.spreads, mean, np.sqrt(1 - mean**2), chance, limits)
    return [_level_track("mean", points, limits, 1 / np.sqrt(points.sizes)), sds]


def _level_track(name: str, points: Points, limits: Limits, unit_error: Level) -> Track:
    center, error = limits.center, limits.sigma * unit_error
    slack = rounding_slack(center, 3 * limits.sigma)
    return Track(name, points.values, center, center - 3 * error, center + 3 * error, BEYOND_3_SIGMA, slack, error)


def _range_track(name: str, ranges: Floats, sizes: Level, limits: Limits) -> Track:
    return _spread_track(name, ranges, by_size(d2, sizes), by_size(d3, sizes), by_size(_range_chance, sizes), limits)


def _spread_track(name: str, spreads: Floats, mean: Level, sd: Level, chance: Level, limits: Limits) -> Track:
    sigma = limits.sigma
    lcl, ucl = sigma * np.maximum(mean - 3 * sd, 0), sigma * (mean + 3 * sd)
    return Track(name, spreads, sigma * mean, lcl, ucl, chance, rounding_slack(limits.center, 3 * sigma))


@lru_cache(maxsize=4096)
def _range_chance(n: int) -> float:
    if n < 2:
        return math.nan
    above_lower, above_upper = range_exceeds(n, np.array([max(d2(n) - 3 * d3(n), 0), d2(n) + 3 * d3(n)]))
    return float(1 - above_lower + above_upper)


def _sd_chance(n: int) -> float:
    if n < 2:
        return math.nan
    reach = 3 * math.sqrt(1 - c4(n) ** 2)
    return float(chdtr(n - 1, (n - 1) * max(c4(n) - reach, 0) ** 2) + chdtrc(n - 1, (n - 1) * (c4(n) + reach) ** 2))
