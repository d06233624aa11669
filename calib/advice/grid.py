"""Many Weibull and lognormal laws at once: the nodes on which a posterior is integrated.

`calib.life` holds one law an object, which is too slow for thousands of nodes.
"""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import special

from calib.channel.service import Policy
from calib.life import Law, Lognormal, Weibull
from qcore.checks import Floats

# A lognormal node matches the Weibull law of its shape and scale in the spread of log life, and in the age by
# which 63.2% have failed. One prior then serves both.
SIGMA_TIMES_SHAPE = math.pi / math.sqrt(6)
SCALE_SCORE = float(special.ndtri(1 - math.exp(-1)))
SUMMED_TERMS = 6
# The logarithm of the cumulative hazard below which no failure is counted.
FIRST_FAILURES = -12.0

CycleMeans = tuple[Floats, Floats, Floats]


@dataclass(frozen=True, eq=False)
class LawGrid:
    """One item a law, the Weibull ones first. Tables have a row for each age and a column for each law."""

    lognormal: NDArray[np.bool_]
    log_shape: Floats
    log_scale: Floats

    @classmethod
    def of_rows(cls, lognormal: NDArray[np.bool_], log_shapes: Floats, log_scales: Floats) -> Self:
        """Each kind and shape with its own row of scales."""
        width = log_scales.shape[1]
        return cls(np.repeat(lognormal, width), np.repeat(log_shapes, width), log_scales.ravel())

    def __len__(self) -> int:
        return len(self.log_shape)

    def __getitem__(self, nodes: slice | NDArray[np.intp]) -> "LawGrid":
        return LawGrid(self.lognormal[nodes], self.log_shape[nodes], self.log_scale[nodes])

    def scaled(self, factor: float) -> Self:
        return replace(self, log_scale=self.log_scale + math.log(factor))

    def law(self, node: int) -> Law:
        shape, scale = math.exp(self.log_shape[node]), math.exp(self.log_scale[node])
        if not self.lognormal[node]:
            return Weibull(shape, scale)
        sigma = SIGMA_TIMES_SHAPE / shape
        return Lognormal(scale * math.exp(-sigma * SCALE_SCORE), sigma)

    def cdf(self, ages: Floats) -> Floats:
        hazards, scores = self._standardised(ages)
        return np.hstack([-np.expm1(-hazards), special.ndtr(scores)])

    def cycle_means(self, intervals: Floats, policy: Policy) -> CycleMeans:
        """The uptime, passes and failures of a cycle, as `calib.channel.cycle.Cycle` takes them."""
        mean_life = self._mean_life()
        if policy == "renew":
            failures = self.cdf(intervals)
            uptime = intervals[:, None] * (1 - failures) + mean_life * self._share_of_mean_below(intervals)
            return uptime, 1 - failures, failures
        one = np.ones((len(intervals), len(self)))
        return mean_life * one, self._passes_in_a_life(intervals[:, None]), one

    def _passes_in_a_life(self, intervals: Floats) -> Floats:
        """As in `calib.channel.known`, with fewer terms: a posterior averages away what they would add."""
        certain = np.floor(np.exp(self.log_scale + FIRST_FAILURES * np.exp(-self.log_shape)) / intervals)
        terms = [1 - self.cdf((certain + k) * intervals) for k in range(1, SUMMED_TERMS + 2)]
        cut = (certain + SUMMED_TERMS + 0.5) * intervals
        beyond = self._mean_life() * (1 - self._share_of_mean_below(cut)) - cut * (1 - self.cdf(cut))
        return certain + sum(terms[:-1]) + np.maximum(beyond / intervals + (terms[-1] - terms[-2]) / 24, 0.0)

    @property
    def _weibulls(self) -> int:
        return len(self) - int(self.lognormal.sum())

    def _standardised(self, ages: Floats) -> tuple[Floats, Floats]:
        """The cumulative hazards of the Weibull laws, and the normal scores of the lognormal ones."""
        log_ages = np.log(np.maximum(ages if ages.ndim == 2 else ages[:, None], 1e-300))
        z = (log_ages - self.log_scale) * np.exp(self.log_shape)
        split = self._weibulls
        return np.exp(np.clip(z[:, :split], -200, 6)), z[:, split:] / SIGMA_TIMES_SHAPE + SCALE_SCORE

    def _mean_life(self) -> Floats:
        spread = np.exp(-self.log_shape)
        sigma = SIGMA_TIMES_SHAPE * spread
        log_ratio = np.where(self.lognormal, sigma * (sigma / 2 - SCALE_SCORE), special.gammaln(1 + spread))
        return np.exp(self.log_scale + log_ratio)

    def _share_of_mean_below(self, ages: Floats) -> Floats:
        hazards, scores = self._standardised(ages)
        spread, split = np.exp(-self.log_shape), self._weibulls
        weibull = special.gammainc(1 + spread[:split], hazards)
        return np.hstack([weibull, special.ndtr(scores - SIGMA_TIMES_SHAPE * spread[split:])])
