"""The worst that can happen to a channel of which only the moments of life are known."""

import math
from dataclasses import dataclass

import numpy as np

from calib.channel.cycle import Cycle, charges, spread_around, stays
from calib.channel.service import Prices, Service
from calib.life import Exponential
from qcore.checks import Floats

Pair = tuple[Floats | float, Floats | float]


@dataclass(frozen=True)
class TwoLives:
    """A law with two values. A life that ends exactly at a verification is the limit from its worse side."""

    short_hours: float
    long_hours: float
    short_share: float

    def sample(self, rng: np.random.Generator, n: int) -> Floats:
        return np.where(rng.random(n) < self.short_share, self.short_hours, self.long_hours)


@dataclass(frozen=True)
class MeanAndSd:
    """Every law with this mean and standard deviation, under `renew`.

    For a chance p of failing within T, the least uptime comes from the law with mass p at mean - sd/x and the
    rest at mean + sd x, where x = sqrt(p/(1 - p)). Any ratio of terms linear in p and the uptime is then a ratio of
    two quadratics in x, whose minimum has a closed form: no search can miss a kink.
    """

    mean: float
    sd: float

    def cycles(self, intervals: Floats, service: Service, prices: Prices | None = None) -> list[Cycle]:
        lengths = stays(intervals, service)
        worst = [self.least_ratio(intervals, (0.0, 0.0), 1.0, lengths), self._odds_range(intervals)[1]]
        if prices is not None:
            fit, failed = charges(intervals, service, prices)
            worst.append(self.least_ratio(intervals, (-fit, -failed), prices.unfit_hour, lengths))
            worst.append(np.sqrt(np.maximum(intervals / self.mean - 1, 0.0)))
        return [Cycle(service, intervals, *self.outcome(intervals, x)) for x in worst]

    def candidates(self, service: Service) -> Floats:
        spread = spread_around(service, self.mean, self.mean + self.sd**2 / self.mean)
        return np.union1d(spread, [self.mean, self.mean + self.sd**2 / self.mean])

    def scaled(self, factor: float) -> "MeanAndSd":
        return MeanAndSd(self.mean * factor, self.sd * factor)

    def worst_law(self, interval: float, service: Service) -> TwoLives:
        intervals = np.array([interval])
        x = float(self.least_ratio(intervals, (0.0, 0.0), 1.0, stays(intervals, service))[0])
        short = min(max(self.mean - self.sd / x, 0.0), interval)
        return TwoLives(short, max(self.mean + self.sd * x, math.nextafter(interval, math.inf)), x**2 / (1 + x**2))

    def least_ratio(self, intervals: Floats, gains: Pair, gain_per_hour: float, lengths: Pair) -> Floats:
        """The x that minimises (gains + `gain_per_hour` * uptime)/lengths, among laws whose short life is above 0.

        Each pair holds the value for an interval that ends fit, and for one that ends failed.
        """
        fit, failed = lengths
        constant, square = gains[0] + gain_per_hour * intervals, gains[1] + gain_per_hour * self.mean
        cross = gain_per_hour * self.sd * np.sqrt(fit * failed)
        angle = np.arctan2(cross, square * fit - constant * failed) / 2
        return np.clip(np.sqrt(fit / failed) * np.tan(angle), *self._odds_range(intervals))

    def outcome(self, intervals: Floats, x: Floats) -> tuple[Floats, Floats, Floats]:
        """The least uptime, and the chances of ending fit and failed."""
        passes, failures = 1 / (1 + x**2), x**2 / (1 + x**2)
        short = self.mean - self.sd / np.maximum(x, self.sd / self.mean)
        return failures * np.maximum(short, 0.0) + passes * intervals, passes, failures

    def _odds_range(self, intervals: Floats) -> tuple[Floats, Floats]:
        """Where the short life lies between 0 and T, and the long one beyond T."""
        least = np.maximum(self.sd / self.mean, (intervals - self.mean) / self.sd)
        most = self.sd / np.maximum(self.mean - intervals, self.sd * 1e-100)
        return least, np.maximum(most, least)


@dataclass(frozen=True)
class MeanAlone:
    """Every law with this mean, under `keep-age`: a life holds between mean/T - 1 and mean/T passes."""

    mean: float

    def cycles(self, intervals: Floats, service: Service, prices: Prices | None = None) -> list[Cycle]:
        one, most = np.ones_like(intervals), self.mean / intervals
        return [Cycle(service, intervals, self.mean * one, passes, one) for passes in (most, np.maximum(most - 1, 0))]

    def candidates(self, service: Service) -> Floats:
        return spread_around(service, self.mean, self.mean)

    def scaled(self, factor: float) -> "MeanAlone":
        return MeanAlone(self.mean * factor)

    def worst_law(self, interval: float, service: Service) -> TwoLives:
        """Every life ends just after a verification."""
        passes, just_after = math.floor(self.mean / interval), interval * 1e-9
        short = passes * interval + just_after
        return TwoLives(short, short + interval, passes + 1 - self.mean / interval)


@dataclass(frozen=True)
class WearOut:
    """Every law with this mean whose failure rate never falls, under `renew` (Barlow and Proschan, 1975).

    None has less uptime than the exponential law, nor, before the mean, a greater chance of failing.
    """

    mean: float

    def cycles(self, intervals: Floats, service: Service, prices: Prices | None = None) -> list[Cycle]:
        uptime = -self.mean * np.expm1(-intervals / self.mean)
        most = np.where(intervals < self.mean, uptime / self.mean, 1.0)
        least = np.maximum(1 - self.mean / intervals, 0.0)
        fit, failed = stays(intervals, service)
        worst = (np.where(failed >= fit, most, least), most, least)
        return [Cycle(service, intervals, uptime, 1 - failures, failures) for failures in worst]

    def candidates(self, service: Service) -> Floats:
        return spread_around(service, self.mean, self.mean)

    def scaled(self, factor: float) -> "WearOut":
        return WearOut(self.mean * factor)

    def worst_law(self, interval: float, service: Service) -> Exponential | None:
        """None where no single law attains the bound."""
        fit, failed = stays(np.array([interval]), service)
        return Exponential(self.mean) if interval < self.mean and failed[0] >= fit[0] else None


Guarantee = MeanAndSd | MeanAlone | WearOut
