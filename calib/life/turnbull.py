"""The distribution-free maximum likelihood estimate from overlapping intervals (Turnbull 1976).

Plain self-consistency steps crawl, so each is followed by a convex-minorant step (Wellner & Zhan 1997). scipy and
statsmodels have no estimator for such data.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calib.life.lives import Lives
from qcore.checks import Floats

MOST_ROUNDS = 2000


@dataclass(frozen=True, eq=False)
class Masses:
    """The share of lives that end in each stretch where any can; `settled` is false if the search was cut off."""

    starts: Floats
    ends: Floats
    shares: Floats
    settled: bool


@dataclass(frozen=True, eq=False)
class _Rows:
    """Each row covers the stretches from `first` up to, not including, `stop`."""

    first: NDArray[np.intp]
    stop: NDArray[np.intp]
    weight: Floats
    stretches: int

    def chances(self, cdf: Floats) -> Floats:
        return cdf[self.stop] - cdf[self.first]

    def height(self, cdf: Floats) -> float:
        chances = self.chances(cdf)
        return float(self.weight @ np.log(chances)) if chances.min() > 0 else -np.inf

    def at_ends(self, values: Floats) -> tuple[np.ndarray, np.ndarray]:
        size = self.stretches + 1
        return np.bincount(self.first, values, size), np.bincount(self.stop, values, size)


def turnbull(lives: Lives) -> Masses:
    # Rows are open below, so an exact life starts just before its age.
    lower = np.where(lives.lower == lives.upper, np.nextafter(lives.lower, 0), lives.lower)
    starts, ends = _innermost(lower, lives.upper)
    first, stop = np.searchsorted(starts, lower), np.searchsorted(ends, lives.upper, side="right")
    rows = _Rows(first, stop, lives.count / lives.count.sum(), len(ends))
    cdf = np.linspace(0, 1, len(ends) + 1)
    settled = False
    for _ in range(MOST_ROUNDS):
        opening, closing = rows.at_ends(rows.weight / rows.chances(cdf))
        pull = np.cumsum(opening - closing)[:-1]
        # At the maximum no stretch can raise the likelihood by taking more mass.
        if settled := bool(pull.max() < 1 + 1e-7):
            break
        cdf = np.r_[0, np.cumsum(np.diff(cdf) * np.maximum(pull, 0))]
        cdf = _convex_minorant_step(rows, cdf / cdf[-1])
    return Masses(starts, ends, np.diff(cdf), settled)


def _innermost(lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """The stretches that open at some row's lower end and close at the very next upper end."""
    opens, closes = np.unique(lower), np.unique(upper)
    before = np.searchsorted(opens, closes) - 1
    distinct = np.r_[True, np.diff(before) > 0]
    return opens[before[distinct]], closes[distinct]


def _convex_minorant_step(rows: _Rows, cdf: Floats) -> Floats:
    from scipy.optimize import isotonic_regression

    chances = rows.chances(cdf)
    opening, closing = rows.at_ends(rows.weight / chances)
    bend = np.add(*rows.at_ends(rows.weight / chances**2))[1:-1]
    target = isotonic_regression(cdf[1:-1] + (closing - opening)[1:-1] / bend, weights=bend).x
    step = np.r_[0, np.clip(target, 0, 1), 1] - cdf
    height = rows.height(cdf)
    for fraction in (1, 0.5, 0.25, 0.1):
        if rows.height(cdf + fraction * step) > height:
            return cdf + fraction * step
    return cdf
