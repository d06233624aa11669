"""Pearson's test of a fitted law: failures seen against failures expected, by band of age."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from calib.life.law import Law
from calib.life.lives import Lives
from qcore.checks import Floats

LEAST_EXPECTED = 5
MOST_BANDS = 20


@dataclass(frozen=True, eq=False)
class GoodnessOfFit:
    """Band i runs up to `ends[i]` from the end of the one before."""

    chi_square: float
    degrees_of_freedom: int
    p_value: float
    ends: Floats
    observed: Floats
    expected: Floats


@dataclass(frozen=True, eq=False)
class _Bands:
    """`closed` bands share out every item, which costs a degree of freedom."""

    ends: Floats
    observed: Floats
    expected: Floats
    variance: Floats
    closed: bool = False


def goodness_of_fit(lives: Lives, law: Law) -> GoodnessOfFit | None:
    """None when too few bands expect 5 failures, or when intervals overlap so that no bands can be drawn."""
    with np.errstate(all="ignore"):
        bands = _bands(lives, law)
    if bands is None:
        return None
    firsts = _merged_firsts(bands.variance)
    freedom = len(firsts) - len(law.parameters) - bands.closed
    if freedom < 1:
        return None
    observed, expected, variance = (
        np.add.reduceat(column, firsts) for column in (bands.observed, bands.expected, bands.variance)
    )
    statistic = float(((observed - expected) ** 2 / variance).sum())
    ends = bands.ends[np.r_[firsts[1:] - 1, -1]]
    return GoodnessOfFit(statistic, freedom, float(special.chdtrc(freedom, statistic)), ends, observed, expected)


def _bands(lives: Lives, law: Law) -> _Bands | None:
    if not lives.bracketed.any():
        return _by_exposure(lives, law) if lives.suspended.any() else _equally_likely(lives, law)
    if lives.exact.any():
        return None
    lower, upper = lives.lower[lives.bracketed], lives.upper[lives.bracketed]
    if (lower[1:] >= upper[:-1]).all():
        return _as_grouped(lives, law)
    return _by_inspection(lives, law) if (lower <= lives.entry).all() else None


def _chance_within(law: Law, start: Floats | float, end: Floats) -> Floats:
    return np.nan_to_num(-np.expm1(law.log_survival(end) - law.log_survival(start)), nan=1.0)


def _band_ends(lives: Lives, law: Law, top: float) -> Floats:
    """Bands that the law makes equally likely, up to the share `top`, with an open last one."""
    bands = max(1, min(lives.failures // LEAST_EXPECTED, int(2 * lives.failures**0.4), MOST_BANDS))
    return np.r_[law.quantile(np.linspace(law.cdf(lives.entry), top, bands + 1)[1:-1]), np.inf]


def _failures_by(lives: Lives, ends: Floats) -> Floats:
    failed = ~lives.suspended
    return np.bincount(np.searchsorted(ends, lives.upper[failed]), lives.count[failed], len(ends)).astype(float)


def _equally_likely(lives: Lives, law: Law) -> _Bands:
    ends = _band_ends(lives, law, 1.0)
    expected = np.full(len(ends), lives.items / len(ends))
    return _Bands(ends, _failures_by(lives, ends), expected, expected, closed=True)


def _by_exposure(lives: Lives, law: Law) -> _Bands:
    """With suspensions a band expects the hazard that its items were exposed to (Akritas 1988; Hjort 1990)."""
    ends = _band_ends(lives, law, float(law.cdf(lives.upper[lives.exact].max())))
    hazard = -law.log_survival(lives.lower)
    exposure = [lives.count @ np.minimum(hazard, cap) for cap in -law.log_survival(np.r_[lives.entry, ends])]
    expected = np.diff(exposure)
    return _Bands(ends, _failures_by(lives, ends), expected, expected)


def _as_grouped(lives: Lives, law: Law) -> _Bands:
    edges = np.unique(np.r_[lives.lower[lives.bracketed], lives.upper[lives.bracketed]])
    edges = edges[edges > lives.entry]
    left, count = lives.lower[lives.suspended], lives.count[lives.suspended]
    if (left == edges[-1]).all():
        ends = np.r_[edges, np.inf]
        observed = _failures_by(lives, ends)
        observed[-1] += count.sum()
        expected = lives.items * np.diff(_chance_within(law, lives.entry, ends), prepend=0)
        return _Bands(ends, observed, expected, expected, closed=True)
    # Each band is a binomial trial; an item suspended within it counts for the part that it served.
    ends = np.unique(np.r_[edges, lives.oldest])
    starts = np.r_[lives.entry, ends[:-1]]
    band = np.searchsorted(ends, left)
    served = (left - starts[band]) / (ends - starts)[band]
    observed = _failures_by(lives, ends)
    entering = np.cumsum((observed + np.bincount(band, count, len(ends)))[::-1])[::-1]
    trials = entering - np.bincount(band, count * (1 - served), len(ends))
    chance = _chance_within(law, starts, ends)
    return _Bands(ends, observed, trials * chance, trials * chance * (1 - chance))


def _by_inspection(lives: Lives, law: Law) -> _Bands:
    """Items checked once each are binomial trials at their ages."""
    ages, row = np.unique(np.where(lives.suspended, lives.lower, lives.upper), return_inverse=True)
    trials, chance = np.bincount(row, lives.count), _chance_within(law, lives.entry, ages)
    observed = np.bincount(row, lives.count * ~lives.suspended).astype(float)
    return _Bands(ages, observed, trials * chance, trials * chance * (1 - chance))


def _merged_firsts(variance: Floats) -> np.ndarray:
    """Where each merged band begins, so that every one is large enough for the chi-square approximation."""
    reached = np.r_[0, np.cumsum(variance)]
    least = max(LEAST_EXPECTED, reached[-1] / MOST_BANDS if len(variance) > MOST_BANDS else 0) * (1 - 1e-9)
    cuts = [0]
    while (cut := int(np.searchsorted(reached, reached[cuts[-1]] + least))) < len(reached):
        cuts.append(cut)
    return np.array(cuts[:-1], dtype=np.intp)
