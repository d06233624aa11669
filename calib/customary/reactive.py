"""Methods that adjust the interval in use: A1, the staircase and A3."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import bdtr, bdtrc, betaincinv

from qcore import InputError, Result
from qcore.checks import Floats, floats, fraction, positive, whole


@dataclass(frozen=True, kw_only=True, eq=False)
class IntervalTest(Result):
    """`rejection_confidence` is how sure the test is that the interval in use misses the target."""

    interval_hours: float
    passed: int
    total: int
    reliability: float
    reliability_limits: tuple[float, float]
    rejection_confidence: float
    changed: bool


def simple_response(interval: float, failed: ArrayLike, *, target: float, increase: float = 0.1) -> Floats:
    """RP-1 method A1: the interval after each result in turn. Its steps balance at the `target` reliability."""
    return positive("interval", interval) * np.cumprod(response_factors(failed, target, increase))


def staircase(
    interval: float, ratios: ArrayLike, *, threshold: float = 0.8, extend: float = 1.25, shorten: float = 0.5
) -> Floats:
    """ILAC-G24 method 1: the interval after each as-found error in turn, given as a ratio to the tolerance."""
    return positive("interval", interval) * np.cumprod(staircase_factors(ratios, threshold, extend, shorten))


def response_factors(failed: ArrayLike, target: float, increase: float) -> Floats:
    odds = fraction("target", target) / (1 - target)
    growth = 1 + fraction("increase", increase, one=True)
    return np.where(floats("failed", failed) != 0, max(growth**-odds, 1e-300), growth)


def staircase_factors(ratios: ArrayLike, threshold: float, extend: float, shorten: float) -> Floats:
    fraction("threshold", threshold, one=True)
    fraction("shorten", shorten, one=True)
    if not 1 <= extend <= 10:
        raise InputError(f"`extend` is a factor from 1 to 10, such as 1.25; got {extend:g}.")
    # Rounded, so that 0.56 of 0.7 counts as exactly 0.8.
    sizes = np.minimum(np.abs(floats("ratios", ratios)), 2.0).round(12)
    return np.where(sizes <= threshold, extend, np.where(sizes > 1, shorten, 1.0))


def interval_test(interval: float, passed: int, total: int, *, target: float, confidence: float = 0.5) -> IntervalTest:
    """RP-1 method A3: change the interval only if the calibrations made near it reject the `target` reliability.

    >>> round(interval_test(365, 15, 20, target=0.95).interval_hours, 3)
    230.846
    """
    total = whole("total", total, least=1)
    passed = whole("passed", passed, most=total)
    seen, tail = passed / total, (1 - fraction("confidence", confidence)) / 2
    gap = seen - fraction("target", target)
    chance = float(bdtr(passed, total, target) if gap <= 0 else bdtrc(passed - 1, total, target))
    sure = max(1 - (1 if passed in (0, total) else 2) * chance, 0.0)
    exponent = gap * sure if gap <= 0 else min(gap / max(1 - sure, 1e-300), 1.0)
    factor = min(max(10**exponent, 0.5), 2.0) if sure > confidence else 1.0
    return IntervalTest(
        interval_hours=positive("interval", interval) * factor,
        passed=passed,
        total=total,
        reliability=seen,
        reliability_limits=(
            float(betaincinv(passed, total - passed + 1, tail)) if passed else 0.0,
            float(betaincinv(passed + 1, total - passed, 1 - tail)) if passed < total else 1.0,
        ),
        rejection_confidence=sure,
        changed=factor != 1,
    )
