"""The five life laws."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from calib.life import tails
from calib.life.law import LONGEST, Law
from qcore.checks import Floats

# A normal law cut this many standard deviations above its mean is an exponential law in all but name.
DEEPEST_CUT = 20.0


@dataclass(frozen=True)
class Exponential(Law):
    """A constant failure rate of 1/`mean`: age does not matter."""

    mean: float

    name = "exponential"
    time_parameters = ("mean",)

    def __post_init__(self) -> None:
        self._check("mean")

    @property
    def mean_life(self) -> float:
        return self.mean

    @property
    def sd_life(self) -> float:
        return self.mean

    def _log_survival(self, t: Floats) -> Floats:
        return -t / self.mean

    def _log_density(self, t: Floats) -> Floats:
        return -t / self.mean - math.log(self.mean)

    def _hazard(self, t: Floats) -> Floats:
        return np.full_like(t, 1 / self.mean)

    def _quantile(self, p: Floats) -> Floats:
        return -self.mean * np.log1p(-p)

    def _mean_below(self, t: Floats) -> Floats:
        return self.mean * special.gammainc(2, t / self.mean)

    def _mean_above(self, t: Floats) -> Floats:
        return self.mean * special.gammaincc(2, t / self.mean)


@dataclass(frozen=True)
class Weibull(Law):
    """S(t) = exp(-(t/`scale`)^`shape`). The failure rate rises with age when the shape is above 1."""

    shape: float
    scale: float

    name = "weibull"
    time_parameters = ("scale",)

    def __post_init__(self) -> None:
        self._check("shape", 0.01, 1e6)
        self._check("scale")

    @property
    def mean_life(self) -> float:
        return self.scale * math.gamma(1 + 1 / self.shape)

    @property
    def sd_life(self) -> float:
        x = 1 / self.shape
        if x < 1e-3:
            # The series of the difference below, which cancels for steep laws.
            spread = sum((-x) ** k * (2**k - 2) * float(special.zeta(k)) / k for k in range(2, 7))
        else:
            spread = math.lgamma(1 + 2 * x) - 2 * math.lgamma(1 + x)
        return self.mean_life * math.sqrt(math.expm1(spread))

    def _log_survival(self, t: Floats) -> Floats:
        return -((t / self.scale) ** self.shape)

    def _log_density(self, t: Floats) -> Floats:
        return math.log(self.shape / self.scale) + special.xlogy(self.shape - 1, t / self.scale) + self._log_survival(t)

    def _hazard(self, t: Floats) -> Floats:
        return self.shape / self.scale * (t / self.scale) ** (self.shape - 1)

    def _quantile(self, p: Floats) -> Floats:
        return self.scale * (-np.log1p(-p)) ** (1 / self.shape)

    def _mean_below(self, t: Floats) -> Floats:
        return self.mean_life * special.gammainc(1 + 1 / self.shape, -self._log_survival(t))

    def _mean_above(self, t: Floats) -> Floats:
        return self.mean_life * special.gammaincc(1 + 1 / self.shape, -self._log_survival(t))


@dataclass(frozen=True)
class Lognormal(Law):
    """The logarithm of life is normal, with mean ln `median` and standard deviation `sigma`."""

    median: float
    sigma: float

    name = "lognormal"
    time_parameters = ("median",)

    def __post_init__(self) -> None:
        self._check("median")
        self._check("sigma", 1e-6, 20)

    @property
    def mean_life(self) -> float:
        return self.median * math.exp(self.sigma**2 / 2)

    @property
    def sd_life(self) -> float:
        return self.mean_life * math.sqrt(math.expm1(self.sigma**2))

    def _score(self, t: Floats) -> Floats:
        return np.log(t / self.median) / self.sigma

    def _log_survival(self, t: Floats) -> Floats:
        return special.log_ndtr(-self._score(t))

    def _log_density(self, t: Floats) -> Floats:
        return np.where(t == 0, -np.inf, -(self._score(t) ** 2) / 2 - tails.LOG_ROOT_TWO_PI - np.log(self.sigma * t))

    def _hazard(self, t: Floats) -> Floats:
        return np.where((t == 0) | np.isinf(t), 0.0, tails.normal_hazard(self._score(t)) / (self.sigma * t))

    def _quantile(self, p: Floats) -> Floats:
        return self.median * np.exp(self.sigma * special.ndtri(p))

    def _mean_below(self, t: Floats) -> Floats:
        return self.mean_life * special.ndtr(self._score(t) - self.sigma)

    def _mean_above(self, t: Floats) -> Floats:
        return self.mean_life * special.ndtr(self.sigma - self._score(t))


@dataclass(frozen=True)
class Gamma(Law):
    """The time to the `shape`-th of shocks that come every `scale` on average."""

    shape: float
    scale: float

    name = "gamma"
    time_parameters = ("scale",)

    def __post_init__(self) -> None:
        self._check("shape", 0.01, 1e8)
        self._check("scale")

    @property
    def mean_life(self) -> float:
        return self.shape * self.scale

    @property
    def sd_life(self) -> float:
        return math.sqrt(self.shape) * self.scale

    def sample(self, rng: np.random.Generator, n: int) -> Floats:
        return rng.gamma(self.shape, self.scale, n)

    def _log_survival(self, t: Floats) -> Floats:
        return tails.log_gamma_survival(self.shape, t / self.scale)

    def _log_density(self, t: Floats) -> Floats:
        return tails.log_gamma_density(self.shape, t / self.scale) - math.log(self.scale)

    def _hazard(self, t: Floats) -> Floats:
        log_survival = self._log_survival(t)
        rate = np.exp(self._log_density(t) - log_survival)
        far = log_survival < math.log(tails.UNDERFLOW)
        rate[far] = tails.far_gamma_hazard(self.shape, t[far] / self.scale) / self.scale
        return rate

    def _quantile(self, p: Floats) -> Floats:
        return self.scale * special.gammaincinv(self.shape, p)

    def _mean_below(self, t: Floats) -> Floats:
        return self.mean_life * special.gammainc(self.shape + 1, t / self.scale)

    def _mean_above(self, t: Floats) -> Floats:
        return self.mean_life * special.gammaincc(self.shape + 1, t / self.scale)


@dataclass(frozen=True)
class Normal(Law):
    """A normal law truncated at 0. `mean` and `sd` are the parent's; `mean_life` and `sd_life` are its own."""

    mean: float
    sd: float

    name = "normal"
    time_parameters = ("mean", "sd")

    def __post_init__(self) -> None:
        self._check("sd")
        self._check("mean", -DEEPEST_CUT * self.sd, min(LONGEST, 1e12 * self.sd))

    @property
    def mean_life(self) -> float:
        return self.mean + self.sd * float(tails.normal_hazard(self._cut))

    @property
    def sd_life(self) -> float:
        shift = float(tails.normal_hazard(self._cut))
        return self.sd * math.sqrt(1 + shift * (self._cut - shift))

    @property
    def _cut(self) -> float:
        return -self.mean / self.sd

    @property
    def _log_kept(self) -> float:
        return float(special.log_ndtr(-self._cut))

    def _is_early(self, t: Floats) -> np.ndarray:
        """So close to 0 that a difference of two normal tails would cancel."""
        return t * max(1, abs(self._cut)) < 0.1 * self.sd

    def _log_survival(self, t: Floats) -> Floats:
        logs = special.log_ndtr((self.mean - t) / self.sd) - self._log_kept
        early = self._is_early(t)
        half = t[early] / 2
        logs[early] = -half * (self._hazard(np.outer(half, 1 + tails.NODES)) @ tails.WEIGHTS)
        return logs

    def _log_density(self, t: Floats) -> Floats:
        return -(((t - self.mean) / self.sd) ** 2) / 2 - tails.LOG_ROOT_TWO_PI - math.log(self.sd) - self._log_kept

    def _hazard(self, t: Floats) -> Floats:
        return tails.normal_hazard((t - self.mean) / self.sd) / self.sd

    def _quantile(self, p: Floats) -> Floats:
        target = np.log1p(-p)
        t = np.maximum(self.mean - self.sd * special.ndtri_exp(target + self._log_kept), 0.0)
        early = self._is_early(t) & (p > 0)
        for _ in range(2):
            t[early] += (self._log_survival(t[early]) - target[early]) / self._hazard(t[early])
        return np.where(p == 0, 0.0, t)

    def _mean_below(self, t: Floats) -> Floats:
        log_ratio = t / self.sd * (self._cut + t / self.sd / 2)
        higher = np.exp(self._log_density(np.where(log_ratio > 0, 0.0, t)))
        density_drop = -np.sign(log_ratio) * higher * np.expm1(-np.abs(log_ratio))
        return -self.mean * np.expm1(self._log_survival(t)) + self.sd**2 * density_drop

    def _mean_above(self, t: Floats) -> Floats:
        return np.exp(self._log_survival(t)) * (self.mean + self.sd**2 * self._hazard(t))


LAWS: dict[str, type[Law]] = {law.name: law for law in (Exponential, Weibull, Lognormal, Gamma, Normal)}
