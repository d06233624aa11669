"""Whether measurements follow the normal law, and the points of a probability plot."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from qcore.checks import Floats, floats

FEWEST_VALUES = 8
_TAIL_POINTS = 100


@dataclass(frozen=True, kw_only=True)
class Normality:
    """The Anderson-Darling statistic with its p-value, and the skewness."""

    statistic: float
    p_value: float
    skewness: float


def normality(values: ArrayLike) -> Normality | None:
    """Anderson-Darling test with estimated mean and sd; None under 8 values or without variation.

    scipy and statsmodels have this test, but theirs reject any large sample of rounded readings for its ties.
    """
    ordered = np.sort(floats("values", values, missing=True))
    ordered = ordered[~np.isnan(ordered)]
    if len(ordered) < FEWEST_VALUES or ordered[0] == ordered[-1]:
        return None
    scaled = ordered / np.abs(ordered).max()
    scaled -= scaled.mean()
    scaled /= scaled.std(ddof=1)
    # Sheppard's correction: rounding adds step²/12 to the variance.
    sd = math.sqrt(max(1 - rounding_step(scaled) ** 2 / 12, 0.5))
    statistic = anderson_darling(scaled, lambda x: ndtr(x / sd))
    return Normality(statistic=statistic, p_value=_p_value(statistic, len(scaled)), skewness=skewness(scaled))


def skewness(values: Floats) -> float:
    deviations = values - values.mean()
    sd = deviations.std()
    return float(np.mean((deviations / sd) ** 3)) if sd else 0.0


def rounding_step(ordered: Floats) -> float:
    """The smallest gap between distinct sorted values, or 0 if no two are tied."""
    gaps = np.diff(ordered)
    distinct = gaps[gaps > 0]
    return float(distinct.min()) if 0 < len(distinct) < len(gaps) else 0.0


def anderson_darling(ordered: Floats, cdf: Callable[[Floats], Floats]) -> float:
    """A² of sorted values against a law. Tied readings are spread evenly over their rounding interval."""
    count = len(ordered)
    half_step = rounding_step(ordered) / 2
    levels, first, ties = np.unique(ordered, return_index=True, return_counts=True)
    low, high = np.repeat(cdf(levels - half_step), ties), np.repeat(cdf(levels + half_step), ties)
    place = (np.arange(count) - np.repeat(first, ties) + 0.5) / np.repeat(ties, ties)
    shares = np.clip(low + place * (high - low), 1e-16, 1 - 1e-16)
    weights = 2 * np.arange(count) + 1
    return float(-count - np.sum(weights * (np.log(shares) + np.log1p(-shares[::-1]))) / count)


def _p_value(statistic: float, count: int) -> float:
    """D'Agostino and Stephens (1986), Goodness-of-Fit Techniques, table 4.9."""
    a = min(statistic * (1 + 0.75 / count + 2.25 / count**2), 13.0)
    if a < 0.2:
        return 1 - math.exp(-13.436 + 101.14 * a - 223.73 * a**2)
    if a < 0.34:
        return 1 - math.exp(-8.318 + 42.796 * a - 59.938 * a**2)
    if a < 0.6:
        return math.exp(0.9177 - 4.279 * a - 1.38 * a**2)
    return math.exp(1.2937 - 5.709 * a + 0.0186 * a**2)


def normal_scores(count: int) -> Floats:
    """Where each of `count` sorted standard normal values is expected (Blom's positions)."""
    return ndtri((np.arange(count) + 0.625) / (count + 0.25))


def probability_points(values: Floats, most: int = 1000) -> tuple[Floats, Floats]:
    """Sorted values and their normal scores, thinned to about `most` with both tails kept whole."""
    ordered = np.sort(values[~np.isnan(values)])
    scores = normal_scores(len(ordered))
    if len(ordered) <= most:
        return ordered, scores
    tail = np.arange(min(_TAIL_POINTS, most // 4))
    spaced = np.searchsorted(scores, np.linspace(scores[0], scores[-1], most - 2 * len(tail)))
    kept = np.unique(np.concatenate([tail, spaced, len(ordered) - 1 - tail]))
    return ordered[kept], scores[kept]
