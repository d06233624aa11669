"""Laws that describe a population but are not fitted here: Pareto, mixtures and a failure-free period."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from calib.life.law import Law
from qcore import InputError, checks
from qcore.checks import Floats


@dataclass(frozen=True)
class Pareto(Law):
    """S(t) = (1 + t/`scale`)^-`shape`: items with constant failure rates that differ by a gamma law."""

    shape: float
    scale: float

    name = "pareto"
    time_parameters = ("scale",)

    def __post_init__(self) -> None:
        self._check("shape", 0.01, 1e6)
        self._check("scale")

    @property
    def mean_life(self) -> float:
        return self.scale / (self.shape - 1) if self.shape > 1 else math.inf

    @property
    def sd_life(self) -> float:
        return self.mean_life * math.sqrt(self.shape / (self.shape - 2)) if self.shape > 2 else math.inf

    def _log_survival(self, t: Floats) -> Floats:
        return -self.shape * np.log1p(t / self.scale)

    def _log_density(self, t: Floats) -> Floats:
        return np.log(self._hazard(t)) + self._log_survival(t)

    def _hazard(self, t: Floats) -> Floats:
        return self.shape / (self.scale + t)

    def _quantile(self, p: Floats) -> Floats:
        return self.scale * np.expm1(-np.log1p(-p) / self.shape)

    def _mean_below(self, t: Floats) -> Floats:
        growth = np.log1p(t / self.scale)
        return self.scale * growth * special.exprel((1 - self.shape) * growth) - t * np.exp(self._log_survival(t))

    def _mean_above(self, t: Floats) -> Floats:
        return np.exp(self._log_survival(t)) * (t + (1 + t / self.scale) * self.mean_life)


@dataclass(frozen=True)
class Mixture(Law):
    """Several kinds of item in the given shares, none of which can fail before `failure_free`."""

    laws: tuple[Law, ...]
    shares: tuple[float, ...]
    failure_free: float = 0.0

    name = "mixture"
    time_parameters = ("failure_free",)

    def __post_init__(self) -> None:
        checks.not_negative("failure_free", self.failure_free)
        if len(self.shares) != len(self.laws):
            raise InputError(f"Give one `share` for each of the {len(self.laws)} laws; got {len(self.shares)}.")
        total = sum(checks.fraction("share", share, one=True) for share in self.shares)
        if abs(total - 1) > 1e-6:
            raise InputError(f"The values of `share` must add up to 1; they add up to {total:g}.")
        object.__setattr__(self, "shares", tuple(share / total for share in self.shares))

    @property
    def parameters(self) -> dict[str, Any]:
        return {"laws": self.laws, "shares": self.shares, "failure_free": self.failure_free}

    @property
    def mean_life(self) -> float:
        return self.failure_free + self._average(lambda law: law.mean_life)

    @property
    def sd_life(self) -> float:
        mean = self._average(lambda law: law.mean_life)
        if math.isinf(mean):
            return math.inf
        parts = zip(self.laws, np.sqrt(self.shares), strict=True)
        return math.hypot(*(root * math.hypot(law.sd_life, law.mean_life - mean) for law, root in parts))

    def scaled(self, factor: float) -> "Mixture":
        return Mixture(tuple(law.scaled(factor) for law in self.laws), self.shares, self.failure_free * factor)

    def __str__(self) -> str:
        parts = " + ".join(f"{share:g} of {law}" for law, share in zip(self.laws, self.shares, strict=True))
        return f"{parts}, after {self.failure_free:g} free of failure" if self.failure_free else parts

    def _average(self, figure: Callable[[Law], Any]) -> Any:
        return sum(share * figure(law) for law, share in zip(self.laws, self.shares, strict=True))

    def _log_average(self, figure: Callable[[Law], Floats]) -> Floats:
        terms = [math.log(share) + figure(law) for law, share in zip(self.laws, self.shares, strict=True)]
        return np.logaddexp.reduce(terms)

    def _age(self, t: Floats) -> Floats:
        return np.maximum(t - self.failure_free, 0.0)

    def _log_survival(self, t: Floats) -> Floats:
        failed = self._average(lambda law: law.cdf(self._age(t)))
        return np.where(failed < 0.5, np.log1p(-failed), self._log_average(lambda law: law.log_survival(self._age(t))))

    def _log_density(self, t: Floats) -> Floats:
        return np.where(t < self.failure_free, -np.inf, self._log_average(lambda law: law.log_density(self._age(t))))

    def _hazard(self, t: Floats) -> Floats:
        return np.exp(self._log_density(t) - self._log_survival(t))

    def _quantile(self, p: Floats) -> Floats:
        """Bisection in log time, between the quantiles of the parts."""
        parts = [law.quantile(p) for law in self.laws]
        low, high = np.maximum(np.min(parts, axis=0), 1e-300), np.minimum(np.max(parts, axis=0), 1e300)
        unshifted = Mixture(self.laws, self.shares)
        for _ in range(64):
            middle = np.sqrt(low) * np.sqrt(high)
            early = unshifted._log_survival(middle) > np.log1p(-p)
            low, high = np.where(early, middle, low), np.where(early, high, middle)
        return self.failure_free + np.where(p == 1, np.inf, high)

    def _mean_below(self, t: Floats) -> Floats:
        age = self._age(t)
        return self._average(lambda law: law._mean_below(age) + self.failure_free * law.cdf(age))

    def _mean_above(self, t: Floats) -> Floats:
        age = self._age(t)
        return self._average(lambda law: law._mean_above(age) + self.failure_free * law.survival(age))
