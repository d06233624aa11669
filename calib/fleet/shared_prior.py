"""The prior that makes a fleet's records most probable (empirical Bayes, by expectation-maximisation).

Plants already verify short-lived instruments more often, so the prior's scale follows each family's usual gap.
Without that, like failure rates at unlike gaps would be read as "age does not matter". For the same reason a family
teaches the shape only as far as its own gaps differ.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from calib.advice.grid import LawGrid
from calib.advice.prior import Prior, log_prior
from calib.history.spells import Spells
from qcore.checks import Floats

# The starting prior counts as this many families in the learned spreads and in the share of lognormal laws.
START_WEIGHT = 4.0
SLOPE_SPREAD = 0.7
# Families are never taken to be more alike than this, which also keeps the prior wider than the grid's step.
LEAST_SPREAD = 0.2
MOST_ROUNDS, SETTLED = 200, 1e-3
LEAST_LOG = -200.0


@dataclass(frozen=True)
class SharedPrior:
    """`typical` is the prior at the fleet's usual gap. The scale grows as the gap to the power `slope`."""

    typical: Prior
    slope: float = 0.0
    usual_gap: float = 1.0

    def at(self, gap: float | None) -> Prior:
        factor = 1.0 if gap is None else (gap / self.usual_gap) ** self.slope
        return replace(self.typical, scale_hours=self.typical.scale_hours * min(max(factor, 1e-3), 1e3))


def usual_gap(spells: Spells) -> float:
    return float(np.exp(np.log(spells.end - spells.start).mean()))


def learn_shared_prior(spells: Sequence[Spells], log_likelihoods: Floats, grid: LawGrid, start: Prior) -> SharedPrior:
    """Each family needs records. The grid's rows all have the same scales."""
    log_scales = np.unique(grid.log_scale)
    rows = grid[:: len(log_scales)]
    likelihoods = np.exp(np.maximum(log_likelihoods - log_likelihoods.max(axis=1, keepdims=True), LEAST_LOG))
    likelihoods = likelihoods.reshape(len(spells), len(rows), len(log_scales))
    log_gaps, says = np.log([usual_gap(own) for own in spells]), _say_on_shape(spells, start)
    habits, prior, slope = log_gaps - log_gaps.mean(), start, 0.0
    for _ in range(MOST_ROUNDS):
        by_row, by_scale = _posteriors(likelihoods, rows, log_scales - slope * habits[:, None], prior)
        former, former_slope = prior, slope
        slope = float(habits @ by_scale @ log_scales / (habits @ habits + (prior.scale_spread / SLOPE_SPREAD) ** 2))
        prior = _refit(prior, start, says @ by_row, rows, by_scale, log_scales - slope * habits[:, None])
        if max(abs(slope - former_slope), _distance(former, prior)) < SETTLED:
            break
    return SharedPrior(prior, slope, float(np.exp(log_gaps.mean())))


def _say_on_shape(spells: Sequence[Spells], start: Prior) -> Floats:
    """From 0 to 1: the part of a family's knowledge of its shape that its own range of ages can supply."""
    records = np.array([len(own) for own in spells])
    failing = (sum(own.failed.sum() for own in spells) + 1) / (records.sum() + 2)
    spreads = np.array([np.log(own.end).var() for own in spells])
    information = records * failing * (1 - failing) * spreads * (start.shape * start.shape_spread) ** 2
    return information / (information + 1)


def _posteriors(likelihoods: Floats, rows: LawGrid, log_scales: Floats, prior: Prior) -> tuple[Floats, Floats]:
    """Each family's posterior over the grid's rows, and over its scales. The prior is a product of the two."""
    of_row = log_prior(prior, rows)
    of_row = np.exp(np.maximum(of_row - of_row.max(), LEAST_LOG))
    of_scale = np.exp(
        np.maximum(-(((log_scales - math.log(prior.scale_hours)) / prior.scale_spread) ** 2) / 2, LEAST_LOG)
    )
    by_row = of_row * (likelihoods @ of_scale[:, :, None])[:, :, 0]
    total = by_row.sum(axis=1, keepdims=True)
    return by_row / total, of_scale * (of_row @ likelihoods) / total


def _refit(former: Prior, start: Prior, by_row: Floats, rows: LawGrid, by_scale: Floats, log_scales: Floats) -> Prior:
    """The weights are expected numbers of families."""
    shape = _fit_lognormal(by_row, rows.log_shape, start.shape, start.shape_spread, former.shape_spread)
    scale = _fit_lognormal(by_scale, log_scales, start.scale_hours, start.scale_spread, former.scale_spread)
    lognormals = by_row[rows.lognormal].sum() + START_WEIGHT * start.lognormal_share
    return Prior(
        shape=shape[0],
        shape_spread=min(shape[1], 2.0),
        scale_hours=scale[0],
        scale_spread=min(scale[1], 5.0),
        lognormal_share=float(lognormals / (by_row.sum() + START_WEIGHT)),
    )


def _fit_lognormal(
    weights: Floats, logs: Floats, start_median: float, start_spread: float, former_spread: float
) -> tuple[float, float]:
    """The median and spread, each drawn towards the start. The spread includes the doubt about the median."""
    families, pull = weights.sum(), (former_spread / start_spread) ** 2
    center = (np.vdot(weights, logs) + pull * math.log(start_median)) / (families + pull)
    doubt = former_spread**2 * families / (families + pull)
    squares = np.vdot(weights, (logs - center) ** 2) + doubt + START_WEIGHT * start_spread**2
    return math.exp(center), max(math.sqrt(squares / (families + START_WEIGHT)), LEAST_SPREAD)


def _distance(one: Prior, other: Prior) -> float:
    return max(abs(math.log(value / vars(other)[name])) for name, value in vars(one).items())
