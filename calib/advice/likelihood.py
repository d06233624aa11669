"""The likelihood of a history in which any pass may be a missed failure."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from calib.advice.grid import LawGrid
from calib.history.spells import Spells
from qcore.checks import Floats

Progress = Callable[[float], None]

# Nodes are taken in blocks of about this many cells, which keeps the work in the processor's cache.
BLOCK_CELLS = 400_000
NARROWEST_BLOCK = 16
LEAST_CHANCE = 1e-290


class Likelihood:
    """The log-likelihood of each family on any grid of laws, less a constant. `beta` holds each family's.

    A run of spells ends with a fail or with the records. Its chance sums over the spell in which the failure
    really came, weighted by beta for each verification that missed it; a run with no fail may also have had none.
    The sum is built backwards from the run's end, for all runs at once.
    """

    def __init__(self, spells: Spells, beta: Floats) -> None:
        self._renewed = spells.renewed
        self._ages, codes = np.unique(np.concatenate([spells.start, spells.end]), return_inverse=True)
        starts, ends = np.split(codes, 2)
        last = np.flatnonzero(spells.closes)
        lengths = np.diff(last, prepend=-1)
        longest_first = np.argsort(-lengths, kind="stable")
        last, lengths = last[longest_first], lengths[longest_first]
        self._open = (~spells.failed[last]).astype(float)[:, None]
        self._last_age = ends[last]
        run_beta = beta[spells.family[last]][:, None]
        self._steps = []
        for back in range(lengths.max(initial=0)):
            runs = int(np.searchsorted(-lengths, -back))
            missed = run_beta[:runs] ** (back + self._open[:runs])
            self._steps.append((starts[last[:runs] - back], ends[last[:runs] - back], missed))
        members = (np.ones(len(last)), (spells.family[last], np.arange(len(last))))
        self._family_of_run = sparse.csc_array(members, shape=(len(beta), len(last)))

    def on(self, grid: LawGrid, progress: Progress | None = None) -> Floats:
        """A row for each family and a column for each node."""
        families, runs = self._family_of_run.shape
        width = max(BLOCK_CELLS // max(runs, len(self._ages), 1), NARROWEST_BLOCK)
        logs = np.empty((families, len(grid)))
        for first in range(0, len(grid), width):
            block = slice(first, first + width)
            cdf = grid[block].cdf(self._ages)
            chances = self._renewed_runs(cdf) if self._renewed else self._ageing_runs(cdf)
            logs[:, block] = self._family_of_run @ np.log(np.maximum(chances, LEAST_CHANCE, out=chances), out=chances)
            if progress:
                progress(min((first + width) / len(grid), 1.0))
        return logs

    def _renewed_runs(self, cdf: Floats) -> Floats:
        chances = np.repeat(self._open, cdf.shape[1], axis=1)
        for _, ends, missed in self._steps:
            later = chances[: len(ends)]
            change = missed - later
            change *= cdf.take(ends, axis=0)
            later += change
        return chances

    def _ageing_runs(self, cdf: Floats) -> Floats:
        chances = self._open * (1 - cdf.take(self._last_age, axis=0))
        for starts, ends, missed in self._steps:
            change = cdf.take(ends, axis=0)
            change -= cdf.take(starts, axis=0)
            change *= missed
            chances[: len(ends)] += change
        return chances
