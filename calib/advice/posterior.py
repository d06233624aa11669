"""A weighted set of laws, and the readiness that it implies."""

from dataclasses import dataclass, field, replace

import numpy as np

from calib.advice.grid import CycleMeans, LawGrid
from calib.channel.cycle import Cycle, spread_around
from calib.channel.service import Policy, Prices, Service
from calib.life import Law
from qcore.checks import Floats
from qcore.durations import DAY

BAND = (0.05, 0.95)
SMOOTHING = np.linspace(-0.015, 0.015, 11)
NEGLIGIBLE = 1e-5
MOST_REMEMBERED = 8


@dataclass(frozen=True, eq=False)
class Posterior:
    """`law` is the most probable one. The weights add up to 1."""

    grid: LawGrid
    weights: Floats
    policy: Policy
    law: Law
    _remembered: dict[bytes, CycleMeans] = field(default_factory=dict, repr=False)

    def cycles(self, intervals: Floats, service: Service, prices: Prices | None = None) -> list[Cycle]:
        """Shares and rates are linear in a cycle of unit length, so its mean gives the posterior mean of each."""
        each = self._each(intervals, service)
        weights = self.weights / each.length
        uptime, passes, failures = (np.einsum("ij,ij->i", means, weights) for means in self._means(intervals))
        return [Cycle(service, intervals, uptime, passes, failures)]

    def candidates(self, service: Service) -> Floats:
        return spread_around(service, DAY, float(np.exp(self.grid.log_scale.max())))

    def scaled(self, factor: float) -> "Posterior":
        return replace(self, grid=self.grid.scaled(factor), law=self.law.scaled(factor), _remembered={})

    def readiness_band(self, intervals: Floats, service: Service) -> tuple[Floats, Floats]:
        return band_of(self._each(intervals, service).readiness, self.weights)

    def survival(self, ages: Floats) -> tuple[Floats, tuple[Floats, Floats]]:
        each = 1 - self.grid.cdf(ages)
        return each @ self.weights, band_of(each, self.weights)

    def _each(self, intervals: Floats, service: Service) -> Cycle:
        return Cycle(service, intervals[:, None], *self._means(intervals))

    def _means(self, intervals: Floats) -> CycleMeans:
        """The costly part does not depend on the service, and a sensitivity study asks for it again and again."""
        key = intervals.tobytes()
        means = self._remembered.pop(key, None) or self.grid.cycle_means(intervals, self.policy)
        self._remembered[key] = means
        if len(self._remembered) > MOST_REMEMBERED:
            del self._remembered[next(iter(self._remembered))]
        return means


def band_of(values: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The 5% and 95% points of each row. Each is averaged over its neighbours, which smooths the grid's steps."""
    limits, shares = np.empty((len(values), 2)), np.add.outer(BAND, SMOOTHING)
    for row, order in enumerate(np.argsort(values, axis=1)):
        limits[row] = np.interp(shares, np.cumsum(weights[order]) - weights[order] / 2, values[row, order]).mean(axis=1)
    return limits[:, 0], limits[:, 1]


def significant(weights: Floats) -> np.ndarray:
    """The nodes that remain when the lightest, with a negligible weight between them, are left out."""
    ascending = np.sort(weights)
    return np.flatnonzero(weights >= ascending[np.searchsorted(np.cumsum(ascending), NEGLIGIBLE * weights.sum())])


def most_probable(grid: LawGrid, weights: Floats, log_density: Floats) -> Law:
    """The mode of the kind of law that holds more of the posterior."""
    lognormal = weights[grid.lognormal].sum() > 0.5 + 1e-6
    return grid.law(int(np.where(grid.lognormal == lognormal, log_density, -np.inf).argmax()))
