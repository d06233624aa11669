"""The seven-state graph, solved.

Every state's mean time follows from three figures of a cycle between two fresh lives: the time worked in
tolerance, the verifications of a fit channel, and the failures. The policy and the life law enter only there.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from calib.channel.service import Prices, Service
from qcore.checks import Floats


@dataclass(frozen=True, kw_only=True)
class TimeShares:
    """The long-run share of time in each state. They add up to 1, and `fit` is the readiness."""

    fit: float
    unfit_hidden: float
    verify_fit: float
    verify_unfit: float
    recheck: float
    unfit_missed: float
    restore: float


@dataclass(frozen=True, eq=False)
class Cycle:
    """The means of one cycle, at each interval. Only their ratios matter."""

    service: Service
    interval: Floats
    uptime: Floats
    passes: Floats
    failures: Floats

    @cached_property
    def length(self) -> Floats:
        fit, failed = stays(self.interval, self.service)
        return self.passes * fit + self.failures * failed

    @property
    def readiness(self) -> Floats:
        return self.uptime / self.length

    @property
    def verifications(self) -> Floats:
        return self.passes + self.failures / (1 - self.service.beta)

    @property
    def reliability(self) -> Floats:
        """The share of intervals that end with the channel in tolerance."""
        return self.passes / self.verifications

    def hours(self) -> dict[str, Floats]:
        """The time spent in each state."""
        service = self.service
        unfit_verifications = self.failures / (1 - service.beta)
        return {
            "fit": self.uptime,
            "unfit_hidden": np.maximum(self.interval * (self.passes + self.failures) - self.uptime, 0.0),
            "verify_fit": self.passes * service.verify,
            "verify_unfit": unfit_verifications * service.verify,
            "recheck": self.passes * service.alpha * service.recheck,
            "unfit_missed": unfit_verifications * service.beta * self.interval,
            "restore": self.failures * service.restore,
        }

    def shares(self, index: int) -> TimeShares:
        return TimeShares(**{state: float(hours[index] / self.length[index]) for state, hours in self.hours().items()})

    def cost_per_hour(self, prices: Prices) -> Floats:
        fit, failed = charges(self.interval, self.service, prices)
        return (self.passes * fit + self.failures * failed - self.uptime * prices.unfit_hour) / self.length


def stays(interval: Floats, service: Service) -> tuple[Floats, Floats]:
    """The hours taken by an interval that ends fit, and by one that ends failed, up to the restoration's end."""
    round_trip = interval + service.verify
    return round_trip + service.alpha * service.recheck, round_trip / (1 - service.beta) + service.restore


def charges(interval: Floats, service: Service, prices: Prices) -> tuple[Floats, Floats]:
    """What those two stays cost, if every hour in service were priced as unfit."""
    round_trip = interval * prices.unfit_hour + prices.verify + service.verify * prices.away_hour
    recheck = prices.recheck + service.recheck * prices.away_hour
    restore = prices.restore + service.restore * prices.away_hour
    return round_trip + service.alpha * recheck, round_trip / (1 - service.beta) + restore


class Knowledge(Protocol):
    """What is known of a channel's life: a law, its moments, or a posterior."""

    def cycles(self, intervals: Floats, service: Service, prices: Prices | None = None) -> list[Cycle]:
        """One cycle; or, for a guarantee, those that can be the worst for some figure, that for readiness first."""

    def candidates(self, service: Service) -> Floats:
        """Ascending intervals that reach past the best one on both sides and resolve every peak."""

    def scaled(self, factor: float) -> "Knowledge":
        """The same, for lives `factor` times as long."""


def spread_between(shortest: float, longest: float, per_decade: int = 20) -> Floats:
    decades = np.log10(longest / shortest)
    return np.geomspace(shortest, longest, max(int(decades * per_decade), per_decade) + 1)


def spread_around(service: Service, shortest_life: float, longest_life: float) -> Floats:
    """Readiness is below T/(T + verify) and below life/T, so its peak lies well inside this span."""
    longest_stay = max(longest_life, service.verify, service.restore, service.recheck)
    return spread_between(min(service.verify, shortest_life) / 100, longest_stay * 100)
