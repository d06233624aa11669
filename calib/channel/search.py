"""The best interval, and the edges of what is nearly as good.

Readiness can have kinks and many peaks, and floors cut it off, so scipy's scalar optimisers do not serve. The
search scores a wide grid at once and closes in on its highest peaks together.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from calib.channel.cycle import Cycle, Knowledge, spread_between
from calib.channel.goal import Goal
from calib.channel.service import Service
from qcore.checks import Floats

MOST_PEAKS = 10
STEPS = np.linspace(0, 1, 17)
ROUNDS = 7


@dataclass(frozen=True, eq=False)
class Scores:
    """The figures of some intervals. Under a guarantee each is the worst that any law allows."""

    cycles: list[Cycle]
    goal: Goal

    @cached_property
    def readiness(self) -> Floats:
        return self.cycles[0].readiness

    @cached_property
    def reliability(self) -> Floats:
        return np.minimum.reduce([cycle.reliability for cycle in self.cycles])

    @cached_property
    def cost_per_hour(self) -> Floats | None:
        if self.goal.prices is None:
            return None
        return np.maximum.reduce([cycle.cost_per_hour(self.goal.prices) for cycle in self.cycles])

    @cached_property
    def shortfall(self) -> Floats:
        """How far each interval falls below the floors; 0 where it meets them."""
        gap = np.zeros_like(self.readiness)
        if self.goal.min_readiness is not None:
            gap = np.maximum(gap, self.goal.min_readiness - self.readiness)
        if self.goal.min_reliability is not None:
            gap = np.maximum(gap, self.goal.min_reliability - self.reliability)
        return gap

    @cached_property
    def merit(self) -> Floats:
        """What the search maximises. It is negative below a floor, so that the search climbs into a narrow window."""
        worth = self.readiness if self.cost_per_hour is None else 1 / np.maximum(self.cost_per_hour, 1e-300)
        return np.where(self.shortfall > 0, -self.shortfall, worth)


@dataclass(frozen=True, eq=False)
class Search:
    """`longest` is the longest interval that may be advised, whatever the reason; `rounds` sets the precision."""

    knowledge: Knowledge
    service: Service
    goal: Goal
    longest: float = np.inf
    rounds: int = ROUNDS

    def score(self, intervals: Floats) -> Scores:
        return Scores(self.knowledge.cycles(intervals, self.service, self.goal.prices), self.goal)

    @cached_property
    def grid(self) -> Floats:
        grid = self.knowledge.candidates(self.service)
        if self.goal.target is not None and self.goal.target < 0.01:
            grid = np.union1d(grid, spread_between(grid[-1], grid[-1] / max(self.goal.target, 1e-30)))
        if self.longest < 10 * grid[0]:
            return spread_between(self.longest / 100, self.longest)
        return np.append(grid[grid < self.longest], self.longest) if self.longest < grid[-1] else grid

    @cached_property
    def grid_scores(self) -> Scores:
        return self.score(self.grid)

    @cached_property
    def best(self) -> float:
        return self.climb(self.grid, self.grid_scores.merit)

    def climb(self, grid: Floats, merit: Floats) -> float:
        """The top of the highest peak. The grid's own points stay in the running, so an end is returned exactly."""
        padded = np.pad(merit, 1, constant_values=-np.inf)
        peaks = np.flatnonzero((merit > padded[:-2]) & (merit >= padded[2:]))
        peaks = peaks[np.argsort(-merit[peaks])[:MOST_PEAKS]]
        top, height = grid[peaks[0]], merit[peaks[0]]
        low, high = grid[np.maximum(peaks - 1, 0)], grid[np.minimum(peaks + 1, len(grid) - 1)]
        for _ in range(self.rounds):
            points = np.minimum(low[:, None] + (high - low)[:, None] * STEPS, high[:, None])
            heights = self.score(points.ravel()).merit.reshape(points.shape)
            if heights.max() > height:
                top, height = points.flat[heights.argmax()], heights.max()
            rows, tops = np.arange(len(points)), heights.argmax(axis=1)
            low, high = points[rows, np.maximum(tops - 1, 0)], points[rows, np.minimum(tops + 1, len(STEPS) - 1)]
        return float(top)

    def around_best(self, accept: Callable[[Scores], NDArray[np.bool_]]) -> tuple[float, float]:
        """The unbroken stretch of accepted intervals that holds the best one."""
        refused = self.grid[~accept(self.grid_scores)]
        below, above = refused[refused < self.best], refused[refused > self.best]
        shortest = self._edge(below[-1], accept) if len(below) else float(self.grid[0])
        return shortest, self._edge(above[0], accept) if len(above) else float(self.grid[-1])

    def longest_with(self, least_merit: float) -> float:
        """The longest interval with this merit, which the best one has. A late peak may reach it only at its tip."""
        merit = self.grid_scores.merit
        inside = float(self.grid[merit >= least_merit].max(initial=self.best))
        while (later := self.grid > inside).any():
            top = self.climb(self.grid[later], merit[later])
            if self.score(np.array([top])).merit[0] < least_merit:
                return self._close_in(inside, self.grid[later][0], lambda scores: scores.merit >= least_merit)
            inside = top
        return inside

    def _edge(self, outside: float, accept: Callable[[Scores], NDArray[np.bool_]]) -> float:
        between = self.grid[(self.grid - outside) * (self.grid - self.best) < 0]
        inside = between[np.abs(between - outside).argmin()] if len(between) else self.best
        return self._close_in(inside, outside, accept)

    def _close_in(self, inside: float, outside: float, accept: Callable[[Scores], NDArray[np.bool_]]) -> float:
        for _ in range(self.rounds - 1):
            points = inside + (outside - inside) * STEPS
            accepted = np.concatenate([[True], accept(self.score(points[1:-1])), [False]])
            first_refused = int(accepted.argmin())
            inside, outside = points[first_refused - 1], points[first_refused]
        return float(inside)
