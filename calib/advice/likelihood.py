"""The likelihood of a history in which any pass may be a missed failure."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from calib.advice.grid import LawGrid
from calib.history.labels import Codes
from calib.history.spells import Spells
from qcore.checks import Floats

Progress = Callable[[float], None]

# The work is cut into tiles of runs by nodes that fit the processor's cache.
RUNS_IN_A_TILE, NODES_IN_A_TILE = 512, 128
LEAST_CHANCE = 1e-290


class Likelihood:
    """The log-likelihood of each family on any grid of laws, less a constant. `beta` holds each family's.

    A run of spells ends with a fail or with the records. Its chance sums over the spell in which the failure
    really came, weighted by beta for each verification that missed it; a run with no fail may also have had none.
    Dates are whole days, so all families share one table of the laws at the ages that occur.
    """

    def __init__(self, spells: Spells, beta: Floats) -> None:
        self._families = len(beta)
        self._ages, codes = np.unique(np.concatenate([spells.start, spells.end]), return_inverse=True)
        last = np.flatnonzero(spells.closes)
        lengths = np.diff(last, prepend=-1)
        order = np.lexsort((lengths, spells.family[last]))
        batches = (order[first : first + RUNS_IN_A_TILE] for first in range(0, len(order), RUNS_IN_A_TILE))
        self._batches = [_Runs(spells, codes.reshape(2, -1), last[runs], lengths[runs], beta) for runs in batches]

    def on(self, grid: LawGrid, progress: Progress | None = None) -> Floats:
        """A row for each family and a column for each node."""
        logs = np.zeros((self._families, len(grid)))
        for first in range(0, len(grid), NODES_IN_A_TILE):
            nodes = slice(first, first + NODES_IN_A_TILE)
            cdf = grid[nodes].cdf(self._ages)
            for runs in self._batches:
                logs[runs.families, nodes] += runs.log_likelihood(cdf)
            if progress:
                progress(min(nodes.stop / len(grid), 1.0))
        return logs


class _Runs:
    """Runs, longest first, whose chances are built together, backwards from their ends."""

    def __init__(self, spells: Spells, age_codes: Codes, last: Codes, lengths: Codes, beta: Floats) -> None:
        longest_first = np.argsort(-lengths, kind="stable")
        last, lengths = last[longest_first], lengths[longest_first]
        starts, ends = age_codes
        self._renewed = spells.renewed
        self._open = (~spells.failed[last]).astype(float)[:, None]
        self._last_age = ends[last]
        self._steps = []
        for back in range(lengths[0]):
            here = last[lengths > back] - back
            missed = beta[spells.family[here]][:, None] ** (back + self._open[: len(here)])
            self._steps.append((starts[here], ends[here], missed))
        self.families, rows = np.unique(spells.family[last], return_inverse=True)
        self._sum_by_family = sparse.csr_array((np.ones(len(last)), (rows, np.arange(len(last)))))

    def log_likelihood(self, cdf: Floats) -> Floats:
        chances = self._when_renewed(cdf) if self._renewed else self._when_ageing(cdf)
        return self._sum_by_family @ np.log(np.maximum(chances, LEAST_CHANCE, out=chances), out=chances)

    def _when_renewed(self, cdf: Floats) -> Floats:
        chances = np.repeat(self._open, cdf.shape[1], axis=1)
        for _, ends, missed in self._steps:
            later = chances[: len(ends)]
            change = missed - later
            change *= cdf.take(ends, axis=0)
            later += change
        return chances

    def _when_ageing(self, cdf: Floats) -> Floats:
        chances = self._open * (1 - cdf.take(self._last_age, axis=0))
        for starts, ends, missed in self._steps:
            change = cdf.take(ends, axis=0)
            change -= cdf.take(starts, axis=0)
            change *= missed
            chances[: len(ends)] += change
        return chances
