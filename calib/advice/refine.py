"""A grid that closes in on the posterior, so that a long history is integrated as well as a short one.

Each shape has its own window of scales. That follows the thin, curved ridge left by gaps of one length.
"""

import math
from dataclasses import dataclass

import numpy as np

from calib.advice.grid import LawGrid
from calib.advice.likelihood import Likelihood, Progress
from calib.advice.posterior import Posterior, most_probable, significant
from calib.advice.prior import Prior, log_prior
from calib.channel.service import Policy
from calib.history.spells import Spells
from qcore.checks import Floats

# The numbers of shapes, and of scales to each. A posterior that is narrow in both is served as well by fewer.
FINE, BRISK = (19, 27), (15, 17)
FLATTEST, STEEPEST = 0.08, 60.0
PRIOR_REACH = 5.0
# Nodes this far below the peak, in log density, lie outside the window.
DEPTH = 11.0
SETTLED = 0.7
MOST_ROUNDS = 12
USUAL_PASSES = 20


@dataclass(frozen=True, eq=False)
class _Sheet:
    """The nodes of one kind of law: a row of scales for each shape, with the log density at each."""

    log_shapes: Floats
    log_scales: Floats
    log_density: Floats

    @property
    def log_mass(self) -> Floats:
        cells = np.diff(self.log_scales[:, :2]) * (self.log_shapes[1] - self.log_shapes[0])
        return self.log_density + np.log(cells)


def posterior_of(
    spells: Spells,
    beta: float,
    prior: Prior,
    policy: Policy,
    progress: Progress | None = None,
    size: tuple[int, int] = FINE,
) -> Posterior:
    """The posterior of all these spells together, whatever their families."""
    refiner = _Refiner(spells, beta, prior, progress, size)
    sheets = [refiner.sheet(lognormal) for lognormal in (False, True)]
    grid = LawGrid.of_rows(
        np.repeat([False, True], size[0]),
        np.concatenate([sheet.log_shapes for sheet in sheets]),
        np.vstack([sheet.log_scales for sheet in sheets]),
    )
    log_mass = np.concatenate([sheet.log_mass.ravel() for sheet in sheets])
    weights = np.exp(log_mass - log_mass.max())
    log_density = np.concatenate([sheet.log_density.ravel() for sheet in sheets])
    law = most_probable(grid, weights / weights.sum(), log_density)
    kept = significant(weights)
    return Posterior(grid[kept], weights[kept] / weights[kept].sum(), policy, law)


def scale_window(ages: Floats, prior: Prior, reach: float = PRIOR_REACH) -> tuple[float, float]:
    """Logarithms of scales that cover the prior, and the records even where they contradict it."""
    center, half = math.log(prior.scale_hours), reach * prior.scale_spread
    if not len(ages):
        return center - half, center + half
    youngest, oldest = np.log(np.quantile(ages, [0.01, 1.0]))
    return min(center - half, youngest - reach / 2), max(center + half, oldest + reach)


class _Refiner:
    def __init__(
        self, spells: Spells, beta: float, prior: Prior, progress: Progress | None, size: tuple[int, int]
    ) -> None:
        self.rows, self.columns = size
        self.likelihood = Likelihood(spells.pooled(), np.array([beta]))
        self.prior, self.progress, self.passes = prior, progress, 0
        self.scales = scale_window(spells.end, prior)

    def sheet(self, lognormal: bool) -> _Sheet:
        shapes, scales = np.log([FLATTEST, STEEPEST]), self.scales
        for _ in range(MOST_ROUNDS):
            sheet = self._fit_rows(lognormal, np.linspace(shapes[0], shapes[1], self.rows), scales)
            first, last = (int(end[0]) for end in _window(sheet.log_mass.max(axis=1)[None]))
            if last - first >= SETTLED * (self.rows - 1):
                break
            shapes = sheet.log_shapes[[first, last]]
            scales = sheet.log_scales[first : last + 1].min(), sheet.log_scales[first : last + 1].max()
        return sheet

    def _fit_rows(self, lognormal: bool, log_shapes: Floats, scales: tuple[float, float]) -> _Sheet:
        log_scales = np.tile(np.linspace(*scales, self.columns), (self.rows, 1))
        log_density, rows = np.empty_like(log_scales), np.arange(self.rows)
        for remaining in reversed(range(MOST_ROUNDS)):
            log_density[rows] = self._log_density(lognormal, log_shapes[rows], log_scales[rows])
            first, last = _window(log_density)
            rows = np.flatnonzero(last - first < SETTLED * (self.columns - 1))
            if not len(rows) or not remaining:
                break
            log_scales[rows] = np.linspace(
                log_scales[rows, first[rows]], log_scales[rows, last[rows]], self.columns, axis=1
            )
        return _Sheet(log_shapes, log_scales, log_density)

    def _log_density(self, lognormal: bool, log_shapes: Floats, log_scales: Floats) -> Floats:
        grid = LawGrid.of_rows(np.full(len(log_shapes), lognormal), log_shapes, log_scales)
        self.passes += 1
        if self.progress:
            self.progress(-math.expm1(-2 * self.passes / USUAL_PASSES))
        return (self.likelihood.on(grid)[0] + log_prior(self.prior, grid)).reshape(log_scales.shape)


def _window(log_density: Floats) -> tuple[np.ndarray, np.ndarray]:
    """In each row, the positions just outside the stretch that matters."""
    matters = log_density > log_density.max(axis=1, keepdims=True) - DEPTH
    end = matters.shape[1] - 1
    return np.maximum(matters.argmax(axis=1) - 1, 0), np.minimum(end - matters[:, ::-1].argmax(axis=1) + 1, end)
