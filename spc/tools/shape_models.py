"""The laws that compete to explain a histogram, each fitted by maximum likelihood to standardised values.

They are fitted here, in closed form or a few vector steps, because a diagnosis needs a dozen fits in milliseconds
and scipy.stats' general optimiser takes a good part of a second for each.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.special import gammaln

from qcore.checks import Floats

LOG_ROOT_TWO_PI = 0.5 * math.log(2 * math.pi)
# A valley must fall to this share of the lower peak beside it for the two to count as separate peaks.
VALLEY = 0.8
SMALLEST_PEAK = 0.08
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(64)


@dataclass(frozen=True)
class Fit:
    """`gain` is the log-likelihood per value above the normal law's; `at` holds the peaks or the cut ends."""

    gain: float
    at: tuple[float, ...] = ()


NO_FIT = Fit(-math.inf)
_NORMAL = -0.5 - LOG_ROOT_TWO_PI


def peaks(z: Floats, count: int, *, same_spread: bool = True) -> Fit:
    """A mixture of normal laws, by EM from several cuts of the sorted values. It must show `count` peaks."""
    cuts = np.array([[0.2], [0.5], [0.8]] if count == 2 else [[0.33, 0.67]])
    part = (np.linspace(0, 1, len(z)) > cuts[:, :, None]).sum(axis=1)
    belonging = (part[:, None, :] == np.arange(count)[:, None]).astype(np.float64)
    for _ in range(30):
        sizes = belonging.sum(axis=2, keepdims=True) + 1e-9
        means = (belonging @ z)[:, :, None] / sizes
        squares = (belonging * (z - means) ** 2).sum(axis=2, keepdims=True)
        pooled = squares.sum(axis=1, keepdims=True) / len(z) + 1e-12
        variances = pooled + 0 * sizes if same_spread else np.maximum(squares / sizes, pooled / 9)
        parts = _normal_parts(z, sizes / len(z), means, variances) + 1e-300
        density = parts.sum(axis=1, keepdims=True)
        belonging = parts / density
    likelihoods = np.log(density).mean(axis=(1, 2))
    best = int(likelihoods.argmax())
    weights = sizes[best] / len(z)
    if weights.min() < SMALLEST_PEAK or not _has_valleys(weights, means[best], variances[best]):
        return NO_FIT
    return Fit(float(likelihoods[best]) - _NORMAL, tuple(sorted(means[best].ravel().tolist())))


def cut_off(z: Floats, *, low: bool, high: bool) -> Fit:
    """A normal law that ends at the lowest or highest value. Its limits, a ramp and a plateau, are included."""
    margin = (z[-1] - z[0]) / len(z)
    start, end = z[0] - (margin if low else 6), z[-1] + (margin if high else 6)
    grid = start + (end - start) * (_NODES + 1) / 2
    weights, powers = _WEIGHTS * (end - start) / 2, np.array([grid, grid**2])
    wanted = np.array([0.0, 1.0])
    for free, natural in ((2, np.array([0.0, -0.5])), (1, np.zeros(2))):
        for _ in range(12):
            mass = weights * np.exp(natural @ powers - (natural @ powers).max())
            mean = powers @ mass / mass.sum()
            spread = (powers * mass) @ powers.T / mass.sum() - np.outer(mean, mean) + 1e-9 * np.eye(2)
            natural[:free] += np.clip(np.linalg.solve(spread[:free, :free], (wanted - mean)[:free]), -0.5, 0.5)
        if natural[1] <= 0:
            break
    gain = natural @ wanted - np.logaddexp.reduce(natural @ powers + np.log(weights)) - _NORMAL
    return Fit(float(gain), (float(z[0]),) * low + (float(z[-1]),) * high)


def plateau(z: Floats) -> Fit:
    """The uniform law."""
    return Fit(-math.log((z[-1] - z[0]) * (1 + 2 / len(z))) - _NORMAL)


def skewed(z: Floats) -> Fit:
    """A lognormal law with its long tail to the right, over a grid of starting points."""
    logs = np.log(z - z[0] + np.geomspace(0.01, 30, 24)[:, None])
    return Fit(float((-0.5 * np.log(logs.var(axis=1)) - logs.mean(axis=1)).max()))


def long_tails(z: Floats) -> Fit:
    """Student's t with 2 to 8 degrees of freedom, by EM."""
    dof = np.array([[2.0], [3.0], [5.0], [8.0]])
    weights = np.ones((len(dof), len(z)))
    for _ in range(20):
        squares = (z - (weights @ z / weights.sum(axis=1))[:, None]) ** 2
        variance = (weights * squares).sum(axis=1, keepdims=True) / weights.sum(axis=1, keepdims=True) + 1e-200
        weights = (dof + 1) / (dof + squares / variance)
    constant = gammaln((dof + 1) / 2) - gammaln(dof / 2) - 0.5 * np.log(dof * math.pi * variance)
    likelihoods = (constant - (dof + 1) / 2 * np.log1p(squares / variance / dof)).mean(axis=1)
    return Fit(float(likelihoods.max()) - _NORMAL)


def _normal_parts(z: Floats, weights: Floats, means: Floats, variances: Floats) -> Floats:
    return weights / np.sqrt(variances) * np.exp(-0.5 * (z - means) ** 2 / variances - LOG_ROOT_TWO_PI)


def _has_valleys(weights: Floats, means: Floats, variances: Floats) -> bool:
    ordered = np.sort(means.ravel())
    for left, right in pairwise(ordered):
        density = _normal_parts(np.linspace(left, right, 41), weights, means, variances).sum(axis=0)
        if density.min() > VALLEY * min(density[0], density[-1]):
            return False
    return True
