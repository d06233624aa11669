"""One choice for each family, for the greatest total value within a limit on the total load.

This is a multiple-choice knapsack problem. Pricing the load and bisecting gives a plan and a bound; a dynamic
programme over the few choices that the bound cannot rule out then closes the gap. scipy's `milp` solves the same
problem, but takes minutes on hundreds of families.
"""

from dataclasses import dataclass

import numpy as np

from calib.history.labels import Codes
from qcore.checks import Floats

BISECTIONS = 50
# The partial plans kept at each step, times the number of steps. Small problems never reach it, and are exact.
MOST_STATES, FEWEST_STATES = 50_000, 30


@dataclass(frozen=True, eq=False)
class Knapsack:
    """A row for each family. A value of minus infinity bars a choice."""

    values: Floats
    loads: Floats

    def at_price(self, price: float) -> Codes:
        return (self.values - price * self.loads).argmax(axis=1)

    def value(self, choices: Codes) -> float:
        return float(self.values[np.arange(len(choices)), choices].sum())

    def load(self, choices: Codes) -> float:
        return float(self.loads[np.arange(len(choices)), choices].sum())

    @property
    def lightest(self) -> Codes:
        return np.where(np.isfinite(self.values), self.loads, np.inf).argmin(axis=1)

    def price_for(self, budget: float) -> float:
        """The least price of load that keeps within the budget: the value of one more unit of it."""
        if self.load(self.at_price(0.0)) <= budget:
            return 0.0
        low, high = -60.0, 60.0
        for _ in range(BISECTIONS):
            middle = (low + high) / 2
            low, high = (low, middle) if self.load(self.at_price(np.exp(middle))) <= budget else (middle, high)
        return float(np.exp(high))

    def solve(self, budget: float) -> tuple[Codes, float]:
        """The best choices and the price of load. The budget must cover the lightest choices."""
        price = self.price_for(budget)
        choices = self.at_price(price)
        if price == 0:
            return choices, price
        if self.load(choices) > budget:
            return self.lightest, price
        return self._close_gap(choices, price, budget - self.load(choices)), price

    def _close_gap(self, choices: Codes, price: float, slack: float) -> Codes:
        """A plan gains the price of its extra load less its regrets, so no regret above `price * slack` can pay."""
        rows = np.arange(len(choices))
        extra = self.loads - self.loads[rows, choices][:, None]
        regrets = price * extra - (self.values - self.values[rows, choices][:, None])
        open_choices = (regrets <= price * slack) & ((extra != 0) | (np.arange(extra.shape[1]) == choices[:, None]))
        undecided = np.flatnonzero(open_choices.sum(axis=1) > 1)
        width = max(MOST_STATES // max(len(undecided), 1), FEWEST_STATES)
        load, regret, trail = np.zeros(1), np.zeros(1), []
        for row in undecided:
            options = np.flatnonzero(open_choices[row])
            load = np.add.outer(load, extra[row, options]).ravel()
            regret = np.add.outer(regret, regrets[row, options]).ravel()
            kept = _promising(load, regret, price, slack, width)
            load, regret = load[kept], regret[kept]
            trail.append((row, kept // len(options), options[kept % len(options)]))
        state = int(np.where(load <= slack, price * load - regret, -np.inf).argmax())
        better = choices.copy()
        for row, parents, picks in reversed(trail):
            better[row], state = picks[state], parents[state]
        return better


def _promising(load: Floats, regret: Floats, price: float, slack: float, width: int) -> Codes:
    """The partial plans that no lighter one beats. The best that fits the budget so far is always among them."""
    gain = price * load - regret
    incumbent = int(np.where(load <= slack, gain, -np.inf).argmax())
    order = np.lexsort((-gain, load))
    unbeaten = order[gain[order] > np.maximum.accumulate(np.append(-np.inf, gain[order][:-1]))]
    hopeful = unbeaten[price * slack - regret[unbeaten] > gain[incumbent]]
    return np.union1d(hopeful[np.argsort(regret[hopeful], kind="stable")[:width]], [incumbent])
