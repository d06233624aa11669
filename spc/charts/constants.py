"""Control chart constants for any subgroup size, from their defining integrals.

Fixed grids replace scipy.integrate, which takes longer to import than a million points take to chart.
"""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy.special import log_ndtr, ndtr, poch

from qcore.checks import Floats

# The trapezoid rule converges geometrically on smooth integrands that vanish at both ends.
_STEP = 0.05
_GRID = np.arange(-180, 181) * _STEP
_DENSITY = np.exp(-(_GRID**2) / 2) / math.sqrt(2 * math.pi)
_WIDEST_RANGE = 16.0


@lru_cache(maxsize=1)
def _unit_nodes() -> tuple[Floats, Floats]:
    """Gauss-Legendre nodes and weights on [0, 1], in eight pieces."""
    nodes, weights = np.polynomial.legendre.leggauss(20)
    return ((nodes + 1) / 16 + np.arange(8)[:, None] / 8).ravel(), np.tile(weights / 16, 8)


def range_exceeds(n: int, widths: Floats) -> Floats:
    """The chance that the range of n standard normal values exceeds each width."""
    within = ndtr(_GRID + widths[:, None]) - ndtr(_GRID)
    return 1 - n * _STEP * (within ** (n - 1) * _DENSITY).sum(axis=1)


@lru_cache(maxsize=4096)
def _range_moments(n: int) -> tuple[float, float]:
    nodes, weights = _unit_nodes()
    widths = nodes * _WIDEST_RANGE
    mass = range_exceeds(n, widths) * weights * _WIDEST_RANGE
    mean = float(mass.sum())
    return mean, math.sqrt(2 * (widths * mass).sum() - mean**2)


def d2(n: int) -> float:
    """The mean range of n standard normal values."""
    return _range_moments(n)[0] if n > 1 else math.nan


def d3(n: int) -> float:
    """The standard deviation of the range of n standard normal values."""
    return _range_moments(n)[1] if n > 1 else math.nan


def c4(n: float) -> float:
    """The mean sample standard deviation of n standard normal values."""
    return math.sqrt(2 / (n - 1)) * float(poch((n - 1) / 2, 0.5)) if n > 1 else math.nan


@lru_cache(maxsize=4096)
def median_sd(n: int) -> float:
    """The standard deviation of the median of n standard normal values."""
    medians = _GRID[::2, None] * 1.25 / math.sqrt(n)
    nodes, weights = _unit_nodes()
    # An even count has two middle values, so the gap between them is integrated out.
    gaps, weights = (np.zeros(1), np.ones(1)) if n % 2 else (nodes * min(14, 100 / n), weights)
    below, above = medians - gaps / 2, medians + gaps / 2
    log_density = (n - 1) // 2 * (log_ndtr(below) + log_ndtr(-above)) - (below**2 + above**2) / (4 if n % 2 else 2)
    mass = np.exp(log_density - log_density.max()) * weights
    return math.sqrt((medians**2 * mass).sum() / mass.sum())


def by_size(constant: Callable[[int], float], sizes: Floats | float) -> Floats | float:
    """A constant for one subgroup size or for an array of them, computed once per distinct size."""
    if not isinstance(sizes, np.ndarray):
        return constant(int(sizes))
    whole = sizes.astype(np.intp)
    table = np.full(whole.max() + 1, np.nan)
    for size in np.flatnonzero(np.bincount(whole.ravel())):
        table[size] = constant(int(size))
    return table[whole]
