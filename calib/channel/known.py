"""The cycle of a channel whose life law is known."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calib.channel.cycle import Cycle, spread_around
from calib.channel.service import LONGEST, SHORTEST, Policy, Prices, Service
from calib.life import Law
from qcore import InputError
from qcore.checks import Floats

SUMMED_TERMS = 64
# The remainder's corrections, from the first and third differences of the four terms around the cut.
AROUND_THE_CUT = np.array([0, -1, 1, 0]) / 24 - np.array([-1, 3, -3, 1]) * 17 / 5760
MOST_TEETH = 1000
# The shares failed that trace one tooth, from its trough to its peak.
TOOTH = (0.02, 0.2, 0.5, 0.8, 0.95, 0.999)


@dataclass(frozen=True)
class KnownLaw:
    law: Law
    policy: Policy

    def cycles(self, intervals: Floats, service: Service, prices: Prices | None = None) -> list[Cycle]:
        if self.policy == "renew":
            log_survival = self.law.log_survival(intervals)
            uptime = self.law.uptime(intervals)
            return [Cycle(service, intervals, uptime, np.exp(log_survival), -np.expm1(log_survival))]
        one = np.ones_like(intervals)
        return [Cycle(service, intervals, self.law.mean_life * one, self._passes_in_a_life(intervals), one)]

    def candidates(self, service: Service) -> Floats:
        median = float(self.law.quantile(0.5))
        if median < SHORTEST or self.law.cdf(LONGEST) < 0.01:
            raise InputError(
                f"The law's median life, {median:g} hours, must lie between {SHORTEST:g} and {LONGEST:g} hours."
            )
        spread = spread_around(service, median, min(max(median, self.law.mean_life), LONGEST))
        return np.union1d(spread, self._teeth()) if self.policy == "keep-age" else spread

    def scaled(self, factor: float) -> "KnownLaw":
        return KnownLaw(self.law.scaled(factor), self.policy)

    @cached_property
    def _first_failures(self) -> float:
        return float(self.law.quantile(1e-9))

    def _passes_in_a_life(self, intervals: Floats) -> Floats:
        """The sum of S(kT) over k >= 1: terms from where failures begin, then the Euler-Maclaurin remainder.

        A law that outlasts the summed terms is smooth on the scale of T, which is what the remainder needs.
        """
        certain = np.floor(self._first_failures / intervals)
        ages = (certain[:, None] + np.arange(1, SUMMED_TERMS + 3)) * intervals[:, None]
        terms = self.law.survival(ages)
        beyond = np.maximum(self.law.mean_life - self.law.uptime(ages[:, -2] - intervals / 2), 0.0) / intervals
        remainder = np.where(terms[:, -2] > 0, beyond + terms[:, -4:] @ AROUND_THE_CUT, 0.0)
        return certain + terms[:, :-2].sum(axis=1) + np.maximum(remainder, 0.0)

    def _teeth(self) -> Floats:
        """A steep law has a peak wherever a whole number of intervals just covers the life."""
        count = min(int(2 * self.law.mean_life / self.law.sd_life), MOST_TEETH)
        if count < 5:
            return np.empty(0)
        return np.outer(self.law.quantile(TOOTH), 1 / np.arange(1, count + 1)).ravel()
