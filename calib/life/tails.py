"""The far tails of the gamma and normal laws, where the plain functions underflow or cancel."""

import math

import numpy as np
from scipy import special

from qcore.checks import Floats

UNDERFLOW = 1e-280
LOG_ROOT_TWO_PI = 0.5 * math.log(2 * math.pi)
NODES, WEIGHTS = np.polynomial.legendre.leggauss(8)


def normal_hazard(z: Floats | float) -> Floats:
    return math.sqrt(2 / math.pi) / special.erfcx(z / math.sqrt(2))


def log_gamma_density(shape: float, x: Floats) -> Floats:
    if shape < 1000:
        return special.xlogy(shape - 1, x) - x - special.gammaln(shape)
    # Stirling's series, since the three terms above are huge and nearly cancel.
    excess = x / shape - 1
    constant = LOG_ROOT_TWO_PI + 0.5 * math.log(shape) + 1 / (12 * shape) - 1 / (360 * shape**3)
    return (shape - 1) * np.log1p(excess) - shape * excess - constant


def log_gamma_survival(shape: float, x: Floats) -> Floats:
    early = x < shape
    logs = np.empty_like(x)
    logs[early] = np.log1p(-special.gammainc(shape, x[early]))
    logs[~early] = np.log(special.gammaincc(shape, x[~early]))
    far = (logs < math.log(UNDERFLOW)) & np.isfinite(x)
    if far.any():
        logs[far] = log_gamma_density(shape, x[far]) - np.log(far_gamma_hazard(shape, x[far]))
    return logs


def far_gamma_hazard(shape: float, x: Floats) -> Floats:
    """Legendre's continued fraction (DLMF 8.9), which needs few terms this far beyond the mean."""
    rest = np.zeros_like(x)
    for k in range(30, 0, -1):
        rest = k * (shape - k) / (x + 2 * k + 1 - shape + rest)
    return 1 + (1 - shape + rest) / x
