"""Skewed laws fitted by maximum likelihood, for capability by the percentile method (ISO 22514-2).

scipy supplies the laws. Its `fit` is not used: it gives no covariance, and its three-parameter fits often run off.
Each law here is written in parameters that are near 0 and of similar size at the fit, whatever the unit.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from qcore import InputError
from qcore.checks import Floats
from spc.normality import rounding_step

MOST_FITTED = 5000
# Odds of about 20 to 1 between two laws.
_TOO_CLOSE_TO_TELL = 3.0


@dataclass(frozen=True)
class Curve:
    """A scipy law with its arguments. `sign` is -1 for its mirror image, which has the long tail on the left."""

    family: Any
    shape: float
    scale: float
    origin: float = 0.0
    sign: int = 1

    def _call(self, method: str, x: Any) -> Any:
        with np.errstate(all="ignore"):
            return getattr(self.family, method)(self.sign * (x - self.origin), self.shape, scale=self.scale)

    def log_density(self, x: Floats) -> Floats:
        return self._call("logpdf", x)

    def below(self, x: Any) -> Any:
        return self._call("cdf" if self.sign > 0 else "sf", x)

    def above(self, x: Any) -> Any:
        return self._call("sf" if self.sign > 0 else "cdf", x)

    def quantiles(self, shares: Floats) -> Floats:
        inverse = self.family.ppf if self.sign > 0 else self.family.isf
        return self.origin + self.sign * inverse(shares, self.shape, scale=self.scale)


Builder = Callable[[Floats], Curve]


@dataclass(frozen=True, eq=False)
class Fit:
    law: str
    build: Builder
    estimate: Floats
    covariance: Floats | None
    penalised_likelihood: float
    rivals: tuple["Fit", ...] = ()

    @property
    def curve(self) -> Curve:
        return self.build(self.estimate)

    @property
    def parameters(self) -> dict[str, float]:
        curve = self.curve
        if self.law in ("weibull", "gamma"):
            return {"shape": float(curve.shape), "scale": float(curve.scale)}
        parameters = {"median": float(curve.origin + curve.sign * curve.scale), "sigma": float(curve.shape)}
        return parameters if self.law == "lognormal" else parameters | {"threshold": float(curve.origin)}

    def standard_error(self, figure: Callable[[Curve], float]) -> float | None:
        """Of any figure computed from the law, by the delta method."""
        from scipy.optimize import approx_fprime

        if self.covariance is None:
            return None
        slope = approx_fprime(self.estimate, lambda point: figure(self.build(point)), 1e-5)
        return math.hypot(*(slope @ np.linalg.cholesky(self.covariance)))


def _lognormal(values: Floats, stats: Any) -> tuple[Builder, Floats]:
    mean, sd = np.log(values).mean(), np.log(values).std()
    return lambda p: Curve(stats.lognorm, sd * np.exp(p[1]), np.exp(mean + sd * p[0])), np.zeros(2)


def _weibull(values: Floats, stats: Any) -> tuple[Builder, Floats]:
    mean, sd = np.log(values).mean(), np.log(values).std()
    return lambda p: Curve(stats.weibull_min, 1.28 / sd * np.exp(p[1]), np.exp(mean + sd * (p[0] + 0.45))), np.zeros(2)


def _gamma(values: Floats, stats: Any) -> tuple[Builder, Floats]:
    mean, variation = values.mean(), values.std() / values.mean()

    def build(p: Floats) -> Curve:
        shape = np.exp(p[1]) / variation**2
        return Curve(stats.gamma, shape, mean * np.exp(variation * p[0]) / shape)

    return build, np.zeros(2)


def _shifted_lognormal(values: Floats, stats: Any) -> tuple[Builder, Floats]:
    """By median, slope at the median, and a signed sigma that passes smoothly through the normal law at 0."""
    median, sd = np.median(values), values.std()

    def build(p: Floats) -> Curve:
        sigma, sign = max(abs(p[2]), 1e-6), 1 if p[2] >= 0 else -1
        scale = sd * np.exp(p[1]) / sigma
        return Curve(stats.lognorm, sigma, scale, median + sd * p[0] - sign * scale, sign)

    return build, np.array([0, 0, math.copysign(0.01, values.mean() - median)])


LAWS = {"lognormal": _lognormal, "weibull": _weibull, "gamma": _gamma, "shifted-lognormal": _shifted_lognormal}


def fit_law(law: str, ordered: Floats) -> Fit:
    """Fit one law to sorted values. A long sample is represented by evenly spaced ranks."""
    from scipy import optimize, stats

    values = ordered if law == "shifted-lognormal" else _above_zero(law, ordered)
    if len(values) > MOST_FITTED:
        values = values[((np.arange(MOST_FITTED) + 0.5) * len(values) / MOST_FITTED).astype(np.intp)]
    failure = InputError(f"The {law} law cannot be fitted to these values. Choose another `law`.")
    if values.std() <= 1e-9 * abs(values.mean()):
        raise failure
    build, start = LAWS[law](values, stats)
    log_sd = math.log(values.std())

    def cost(point: Floats) -> float:
        with np.errstate(all="ignore"):
            mean = -float(build(point).log_density(values).mean()) - log_sd
        return mean if math.isfinite(mean) else 1e9

    simplex = np.vstack([start, start + 0.2 * np.eye(len(start))])
    options = {"initial_simplex": simplex, "xatol": 1e-5, "fatol": 1e-9}
    best = optimize.minimize(cost, start, method="Nelder-Mead", options=options)
    # The shifted law's likelihood has no bound as its threshold nears the first value: that is no fit.
    if not best.success or best.fun >= 1e9 or (len(start) == 3 and abs(best.x[2]) > 2.5):
        raise failure
    information = len(ordered) * _hessian(cost, best.x)
    covariance = np.linalg.inv(information).astype(float) if np.linalg.eigvalsh(information).min() > 0 else None
    return Fit(law, build, best.x, covariance, -len(ordered) * best.fun - len(start) * math.log(len(ordered)) / 2)


def best_law(ordered: Floats) -> Fit | None:
    """The law with the best Bayesian information criterion, with the others that the data cannot rule out."""
    fits = []
    for law in LAWS:
        try:
            fits.append(fit_law(law, ordered))
        except InputError:
            continue
    if not fits:
        return None
    best, *others = sorted(fits, key=lambda fit: -fit.penalised_likelihood)
    close = [fit for fit in others if best.penalised_likelihood - fit.penalised_likelihood < _TOO_CLOSE_TO_TELL]
    return replace(best, rivals=tuple(close))


def _above_zero(law: str, ordered: Floats) -> Floats:
    """A reading of 0, as in roundness, stands for a value below half a step."""
    if ordered[0] < 0:
        raise InputError(f"The {law} law has no negative values; got {ordered[0]:g}. Try shifted-lognormal as `law`.")
    return np.where(ordered > 0, ordered, (rounding_step(ordered) or ordered[ordered > 0][0]) / 4)


def _hessian(cost: Callable[[Floats], float], at: Floats, step: float = 1e-4) -> Floats:
    moves = step * np.eye(len(at))
    differences = [
        [cost(at + a + b) - cost(at + a - b) - cost(at - a + b) + cost(at - a - b) for b in moves] for a in moves
    ]
    return np.array(differences) / (4 * step**2)
