"""Charts with a memory, for small lasting shifts: EWMA (Roberts 1959) and tabular CUSUM (Page 1954).

A missing point leaves the statistic where it was.
"""

import math

import numpy as np
from scipy.special import ndtr

from qcore.checks import Floats
from spc.charts.measured import BEYOND_3_SIGMA
from spc.charts.result import Limits
from spc.charts.track import Points, Settings, Track, rounding_slack

# Siegmund's allowance for a sum that jumps over a boundary instead of touching it.
_OVERSHOOT = 0.583


def ewma(points: Points, limits: Limits, settings: Settings) -> list[Track]:
    weight, center = settings.weight, limits.center
    missing = np.isnan(points.values)
    smoothed = center + _smoothed(points.values - center, weight)
    smoothed[missing] = np.nan
    # The variance obeys the same recursion, v = (1 - w)² v + w²/n, which is exact for unequal sizes too.
    variance = _smoothed(np.where(missing, np.nan, weight / (2 - weight) / points.sizes), weight * (2 - weight))
    reach = 3 * limits.sigma * np.sqrt(variance)
    slack = rounding_slack(center, 3 * limits.sigma)
    return [Track("EWMA", smoothed, center, center - reach, center + reach, BEYOND_3_SIGMA, slack)]


def _smoothed(values: Floats, weight: float) -> Floats:
    import pandas as pd

    from_zero = pd.Series(np.concatenate([[0.0], values]))
    return from_zero.ewm(alpha=weight, adjust=False, ignore_na=True).mean().to_numpy()[1:]


def cusum(points: Points, limits: Limits, settings: Settings) -> list[Track]:
    scores = (points.values - limits.center) * np.sqrt(points.sizes) / limits.sigma
    reference, decision = settings.shift / 2, settings.decision
    chance = _chance_above(np.maximum(np.cumsum(~np.isnan(scores)), 1), reference, decision)
    slack = 1e-9 + 10 * rounding_slack(limits.center / limits.sigma)
    sums = {"upper sum": _held_at_zero(scores - reference), "lower sum": 0.0 - _held_at_zero(-scores - reference)}
    return [Track(name, values, 0.0, -decision, decision, chance, slack) for name, values in sums.items()]


def _held_at_zero(steps: Floats) -> Floats:
    """s = max(0, s + step) without a loop: the running total less its lowest value so far."""
    # A step far below zero empties the sum all the same, and capping it keeps the later totals precise.
    floor = -np.nansum(np.maximum(steps, 0))
    totals = np.nancumsum(np.maximum(steps, floor))
    sums = totals - np.minimum(np.minimum.accumulate(totals), 0)
    return np.where(np.isnan(steps), np.nan, sums)


def _chance_above(steps: Floats, reference: float, decision: float) -> Floats:
    """A one-sided sum after so many steps has the law of a random walk's maximum, taken here as Brownian."""
    barrier, drift, spread = decision + _OVERSHOOT, reference * steps, np.sqrt(steps)
    return ndtr((-barrier - drift) / spread) + math.exp(-2 * reference * barrier) * ndtr((drift - barrier) / spread)
