"""A continuous-time Markov chain with up and down states.

Failure rates can be 1e-12 of repair rates, where a general solver or matrix exponential loses every digit of the
small probabilities. So the steady state comes from the elimination of Grassmann, Taksar and Heyman (1985), and the
exponential from squaring a uniformised step. Neither subtracts.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from qcore.checks import Floats

MOST_STATES = 500
SLOWEST_RATE, FASTEST_RATE = 1e-30, 1e30

Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Chain:
    """`rates[i, j]` leads from state i to state j; the diagonal is 0."""

    rates: Floats
    up: Mask
    start: int = 0

    @cached_property
    def reachable(self) -> Mask:
        return _paths(self.rates)[self.start]

    @cached_property
    def closed_classes(self) -> list[Mask]:
        """The sets of states that can be reached from the start and never left."""
        paths = _paths(self.rates)
        recurrent = (paths <= paths.T).all(axis=1) & self.reachable
        return list(np.unique(paths[recurrent], axis=0))

    @cached_property
    def long_run(self) -> Floats:
        """The share of time in each state. With several closed classes, each is weighted by the chance of entry."""
        shares = np.zeros(len(self.up))
        passing = self.reachable & ~np.any(self.closed_classes, axis=0)
        entries = self._stays(passing) @ self.rates[passing] if passing.any() else self._at_start()
        for members in self.closed_classes:
            shares[members] = entries[members].sum() * _stationary(self.rates[np.ix_(members, members)])
        return shares / shares.sum()

    @property
    def failure_frequency(self) -> float:
        return float(self.long_run[self.up] @ self.rates[np.ix_(self.up, ~self.up)].sum(axis=1))

    @cached_property
    def mttf(self) -> float:
        """Infinite if there is any chance of never failing."""
        paths = _paths(self._until_failure)
        working = paths[self.start] & self.up
        if not paths[np.ix_(working, ~self.up)].any(axis=1).all():
            return math.inf
        return float(self._stays(working).sum())

    def availability(self, step: float, steps: int = 1) -> Floats:
        """The chance of being up at 0, `step`, 2 `step` and so on."""
        return self._chance_up(self.rates, step, steps)

    def reliability(self, step: float, steps: int = 1) -> Floats:
        """The chance of never having been down by those times."""
        return self._chance_up(self._until_failure, step, steps)

    @property
    def _until_failure(self) -> Floats:
        return self.rates * self.up[:, None]

    def _at_start(self) -> Floats:
        return np.eye(len(self.up))[self.start]

    def _chance_up(self, rates: Floats, step: float, steps: int) -> Floats:
        move, states = _transitions(rates, step), [self._at_start()]
        for _ in range(steps):
            states.append(states[-1] @ move)
        return np.minimum(np.array(states) @ self.up, 1.0)

    def _stays(self, inside: Mask) -> Floats:
        """The mean time in each of these states before leaving them, from a chain that restarts on leaving."""
        size = int(inside.sum())
        looped = np.zeros((size + 1, size + 1))
        looped[1:, 1:] = self.rates[np.ix_(inside, inside)]
        looped[1:, 0] = self.rates[np.ix_(inside, ~inside)].sum(axis=1)
        looped[0, 1:] = self._at_start()[inside]
        shares = _stationary(looped)
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            return np.nan_to_num(shares[1:] / shares[0], posinf=np.inf)


def _paths(rates: Floats) -> Mask:
    """Whether each state leads to each other, in any number of steps."""
    paths = (rates > 0) | np.eye(len(rates), dtype=bool)
    while not np.array_equal(longer := paths.astype(np.float32) @ paths.astype(np.float32) > 0, paths):
        paths = longer
    return paths


def _stationary(rates: Floats) -> Floats:
    folded, outflow = rates.copy(), np.ones(len(rates))
    for k in range(len(rates) - 1, 0, -1):
        outflow[k] = max(folded[k, :k].sum(), 1e-270)
        folded[:k, :k] += np.outer(folded[:k, k], folded[k, :k] / outflow[k])
    shares = np.eye(len(rates))[0]
    for k in range(1, len(rates)):
        shares[k] = shares[:k] @ folded[:k, k] / outflow[k]
        shares /= shares.sum()
    return shares


def _transitions(rates: Floats, time: float) -> Floats:
    leaving = rates.sum(axis=1)
    identity = np.eye(len(rates))
    if not time or not leaving.any():
        return identity
    halvings = max(6, math.ceil(math.log2(leaving.max()) + math.log2(time)) + 4)
    jumps = (rates + np.diag(leaving.max() - leaving)) * math.ldexp(time, -halvings)
    move = identity
    for order in range(9, 0, -1):
        move = identity + jumps @ move / order
    for _ in range(halvings):
        move /= move.sum(axis=1, keepdims=True)
        # Subnormal numbers would slow the products a hundredfold.
        move[move < 1e-150] = 0
        move = move @ move
    return move / move.sum(axis=1, keepdims=True)
