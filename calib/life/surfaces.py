"""The log-likelihood of each kind of law, in coordinates where Newton's method climbs it well."""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
from scipy import special

from calib.life import tails
from calib.life.law import Law
from calib.life.laws import Exponential, Gamma, Lognormal, Normal, Weibull
from calib.life.lives import Lives, log_between
from qcore import InputError
from qcore.checks import Floats

Slopes = tuple[Floats, Floats]  # the gradient and the Hessian


class Surface(ABC):
    """Log-likelihood over points that stand for laws. Points that stand for none are at minus infinity."""

    longest_step = math.inf

    def __init__(self, lives: Lives) -> None:
        self._take(lives)

    def _take(self, lives: Lives) -> None:
        self.lives = lives

    def over(self, lives: Lives) -> "Surface":
        """The same coordinates over other lives."""
        other = copy.copy(self)
        other._take(lives)
        return other

    @abstractmethod
    def start(self) -> Floats: ...

    @abstractmethod
    def slopes(self, point: Floats) -> Slopes: ...

    @abstractmethod
    def _law(self, point: Floats) -> Law: ...

    def law(self, point: Floats) -> Law | None:
        try:
            return self._law(point)
        except (InputError, OverflowError, ZeroDivisionError):
            return None

    def height(self, point: Floats) -> float:
        law = self.law(point)
        return -math.inf if law is None else self.lives.log_likelihood(law)


class LogLinearSurface(Surface):
    """Laws under which z = b x - a has a fixed distribution, x being centred log time. Concave in (a, b)."""

    def __init__(self, lives: Lives) -> None:
        failed = ~lives.suspended
        self.center = float(np.average(np.log(lives.middle[failed]), weights=lives.count[failed]))
        super().__init__(lives)

    def _take(self, lives: Lives) -> None:
        self.lives = lives
        working = lives.suspended & (lives.lower > 0)
        self.exact = self._x(lives.middle[lives.exact]), lives.count[lives.exact]
        self.working = self._x(lives.lower[working]), lives.count[working]
        if lives.entry:
            # Dividing by S(entry) is the same as taking away that many suspensions.
            x, count = self.working
            self.working = np.r_[x, self._x(np.array([lives.entry]))], np.r_[count, -lives.items]
        lower, upper = lives.lower[lives.bracketed], lives.upper[lives.bracketed]
        self.from_new = lower == 0
        self.bracketed = self._x(np.where(self.from_new, upper, lower)), self._x(upper), lives.count[lives.bracketed]

    @abstractmethod
    def _log_survival(self, z: Floats) -> Floats: ...

    @abstractmethod
    def _log_density(self, z: Floats) -> tuple[Floats, Floats, Floats]:
        """The logarithm of the density of z, with its first two derivatives."""

    @abstractmethod
    def _hazard(self, z: Floats) -> tuple[Floats, Floats]:
        """The hazard of z and its derivative."""

    def _x(self, t: Floats) -> Floats:
        return np.log(t) - self.center

    def start(self) -> Floats:
        ends = np.concatenate([self.exact[0], self.working[0], *self.bracketed[:2]])
        return self._start_at(3 / max(float(np.abs(ends).max()), 1e-5))

    def _start_at(self, b: float) -> Floats:
        """The a that would be best for a Weibull law with this b if every failure lay mid-interval."""
        ages = self.lives.middle / math.exp(self.center)
        exposure = self.lives.count @ (ages**b - (self.lives.entry / math.exp(self.center)) ** b)
        return np.array([math.log(max(exposure, 1e-300) / self.lives.failures), b])

    def slopes(self, point: Floats) -> Slopes:
        a, b = point
        x, count = self.exact
        _, first, second = self._log_density(b * x - a)
        gradient, hessian = _chained(x, count * first, count * second)
        gradient[1] += count.sum() / b
        hessian[1, 1] -= count.sum() / b**2
        x, count = self.working
        first, second = self._hazard(b * x - a)
        parts = [(gradient, hessian), _chained(x, -count * first, -count * second), self._bracketed_slopes(a, b)]
        return np.sum([part[0] for part in parts], axis=0), np.sum([part[1] for part in parts], axis=0)

    def _bracketed_slopes(self, a: float, b: float) -> Slopes:
        lower, upper, count = self.bracketed
        z_lower, z_upper = b * lower - a, b * upper - a
        log_chance = log_between(np.where(self.from_new, 0.0, self._log_survival(z_lower)), self._log_survival(z_upper))
        first_lower, second_lower = self._end_slopes(z_lower, np.where(self.from_new, np.inf, log_chance))
        first_upper, second_upper = self._end_slopes(z_upper, log_chance)
        rows = np.array([first_lower - first_upper, first_upper * upper - first_lower * lower])
        bends = _bends(upper, count * second_upper) - _bends(lower, count * second_lower)
        return rows @ count, bends - (rows * count) @ rows.T

    def _end_slopes(self, z: Floats, log_chance: Floats) -> tuple[Floats, Floats]:
        log_density, slope, _ = self._log_density(z)
        ratio = np.exp(log_density - log_chance)
        return ratio, np.where(ratio > 0, ratio * slope, 0.0)


def _chained(x: Floats, first: Floats, second: Floats) -> Slopes:
    """Sums of derivatives in z, turned into derivatives in (a, b)."""
    return np.array([-first.sum(), first @ x]), _bends(x, second)


def _bends(x: Floats, second: Floats) -> Floats:
    mixed = -second @ x
    return np.array([[second.sum(), mixed], [mixed, (second * x) @ x]])


class WeibullSurface(LogLinearSurface):
    def _law(self, point: Floats) -> Law:
        a, b = map(float, point)
        return Weibull(b, math.exp(self.center + a / b))

    def _log_survival(self, z: Floats) -> Floats:
        return -np.exp(z)

    def _log_density(self, z: Floats) -> tuple[Floats, Floats, Floats]:
        rate = np.exp(z)
        return z - rate, 1 - rate, -rate

    def _hazard(self, z: Floats) -> tuple[Floats, Floats]:
        rate = np.exp(z)
        return rate, rate


class ExponentialSurface(WeibullSurface):
    """The Weibull surface along b = 1."""

    longest_step = 20.0

    def start(self) -> Floats:
        return self._start_at(1.0)[:1]

    def slopes(self, point: Floats) -> Slopes:
        gradient, hessian = super().slopes(np.array([point[0], 1.0]))
        return gradient[:1], hessian[:1, :1]

    def _law(self, point: Floats) -> Law:
        return Exponential(math.exp(self.center + point[0]))


class LognormalSurface(LogLinearSurface):
    def start(self) -> Floats:
        return np.array([0.0, max(super().start()[1], 0.1)])

    def _law(self, point: Floats) -> Law:
        a, b = map(float, point)
        return Lognormal(math.exp(self.center + a / b), 1 / b)

    def _log_survival(self, z: Floats) -> Floats:
        return special.log_ndtr(-z)

    def _log_density(self, z: Floats) -> tuple[Floats, Floats, Floats]:
        return -(z**2) / 2 - tails.LOG_ROOT_TWO_PI, -z, np.full_like(z, -1.0)

    def _hazard(self, z: Floats) -> tuple[Floats, Floats]:
        rate = tails.normal_hazard(z)
        return rate, rate * (rate - z)


class QuantileSurface(Surface):
    """Any law with a scale, by the log of a quantile amid the failures and a measure of shape.

    Those two are nearly uncorrelated however many items are suspended. The first is counted in units of the law's own
    spread there, which keeps the contours round. Slopes are central differences.
    """

    longest_step = 1.0

    def __init__(self, lives: Lives, guide: Law, unit_law: Callable[[float], Law], shape: float) -> None:
        super().__init__(lives)
        failed = ~lives.suspended
        self.age = math.exp(np.average(np.log(lives.upper[failed]), weights=lives.count[failed]))
        self.share = float(np.clip(guide.cdf(self.age), 1e-12, 0.9))
        self.unit_law, self.shape = unit_law, shape

    def start(self) -> Floats:
        return np.array([0.0, self.shape])

    def _law(self, point: Floats) -> Law:
        unit = self.unit_law(float(point[1]))
        quantile, at_double_odds = unit.quantile([self.share, 2 * self.share / (1 + self.share)]).tolist()
        return unit.scaled(self.age * (at_double_odds / quantile) ** float(point[0]) / quantile)

    def slopes(self, point: Floats) -> Slopes:
        steps = 3e-4 * np.eye(2)
        sizes = steps.diagonal()
        here = self.height(point)
        ahead, behind, far_ahead, far_behind = (
            np.array([self.height(point + reach * step) for step in steps]) for reach in (1, -1, 2, -2)
        )
        bends = ahead + behind - 2 * here
        mixed = (self.height(point + sizes) + self.height(point - sizes) - 2 * here - bends.sum()) / 2
        hessian = np.array([[bends[0], mixed], [mixed, bends[1]]]) / np.outer(sizes, sizes)
        return (8 * (ahead - behind) - (far_ahead - far_behind)) / (12 * sizes), hessian


def gamma_surface(lives: Lives, guide: Law) -> Surface:
    shape = min(max((guide.mean_life / guide.sd_life) ** 2, 0.2), 1e7)
    return QuantileSurface(lives, guide, lambda log_shape: Gamma(math.exp(log_shape), 1.0), math.log(shape))


def normal_surface(lives: Lives, guide: Law) -> Surface:
    shape = math.asinh(guide.mean_life / guide.sd_life)
    return QuantileSurface(lives, guide, lambda value: Normal(math.sinh(value), 1.0), shape)
