"""The readiness of a system under its plans, and the best multiples for a given stop period.

`bases` are stop periods. `plans` has a row for each channel and a column for each base, and indexes MULTIPLES.
"""

import itertools
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calib.life import Law
from calib.quadrature import panel_rule
from calib.system.channel import Channels, Ends
from qcore.checks import Floats

Plans = NDArray[np.intp]

MULTIPLES = np.array([1, 2, 4, 8, 16])
PERIODS = np.arange(16)
# For each multiple, the whole periods since the last verification, in each period of the round.
AGES = PERIODS % MULTIPLES[:, None]
MOST_FOR_FULL_SEARCH = 4
MOST_ROUNDS = 50
LEAST_LOG = -300.0

# Nodes crowd towards a verification, where a falling failure rate makes the survival steep.
_ROOTS, _ROOT_WEIGHTS = panel_rule(np.array([0.0, 1.0]), 14)
NODES, WEIGHTS = _ROOTS**2, 2 * _ROOTS * _ROOT_WEIGHTS


@dataclass(frozen=True)
class Independent:
    """Every law is known, and channels fail independently."""

    channels: Channels
    setup: float

    def readiness(self, bases: Floats, plans: Plans) -> Floats:
        return self._integrated(bases, plans, NODES, WEIGHTS)

    def exactly(self, base: float, plan: Plans) -> tuple[float, Ends]:
        """With panels fine enough for any law and any stop period."""
        steep = [_drop(law, base) for law in self.channels.laws.values() if law.sd_life < base / 8]
        drops = np.concatenate([[0.0], *steep])[:500]
        edges = np.unique(np.concatenate([np.linspace(0, 1, 33), 2.0 ** -np.arange(5, 40), drops]))
        bases, plans = np.array([base]), plan[:, None]
        readiness = self._integrated(bases, plans, *panel_rule(edges, 6))
        return float(readiness[0]), self.channels.known_ends(intervals_of(bases, plans))

    def best(self, bases: Floats) -> tuple[Floats, Plans]:
        intervals = _every_interval(self.channels, bases)
        ends = self.channels.known_ends(intervals)
        unfit, stopped = self.channels.losses(ends, intervals)
        logs = np.stack([_log_survival(law, bases, NODES) for law in self.channels.laws.values()])
        menu = _Menu(logs, np.log(self.channels.starts_fit(ends[1])), stopped, 1 + self.setup / bases)
        if len(self.channels) <= MOST_FOR_FULL_SEARCH:
            return menu.search_all()
        return menu.descend((unfit + stopped).argmin(axis=2))

    def _integrated(self, bases: Floats, plans: Plans, nodes: Floats, weights: Floats) -> Floats:
        intervals = intervals_of(bases, plans)
        ends = self.channels.known_ends(intervals)
        total = np.zeros((len(bases), len(PERIODS), len(nodes)))
        for index, law in self.channels.laws.items():
            total += np.take_along_axis(_log_survival(law, bases, nodes), AGES[plans[index]][:, :, None], axis=1)
        all_fit = np.exp(total).mean(axis=1) @ weights * self.channels.starts_fit(ends[1]).prod(axis=0)[:, 0]
        return all_fit / (1 + self.setup / bases + self.channels.losses(ends, intervals)[1].sum(axis=0)[:, 0])


@dataclass(frozen=True)
class _Menu:
    """What each channel brings at each base and multiple. `logs` is by channel, base, period and node."""

    logs: Floats
    log_starts_fit: Floats
    stopped: Floats
    overhead: Floats

    def search_all(self) -> tuple[Floats, Plans]:
        """Every plan of all channels but the last, with the last one's best reply."""
        count, bases = self.stopped.shape[:2]
        values, plans = np.full(bases, -1.0), np.zeros((count, bases), dtype=np.intp)
        for others in itertools.product(range(len(MULTIPLES)), repeat=count - 1):
            tried = np.repeat(np.array([*others, 0])[:, None], bases, axis=1)
            replies = self._replies(count - 1, *self._totals(tried[:-1]))
            tried[-1] = replies.argmax(axis=1)
            better = replies.max(axis=1) > values
            values[better], plans[:, better] = replies.max(axis=1)[better], tried[:, better]
        return values, plans

    def descend(self, plans: Plans) -> tuple[Floats, Plans]:
        """Give one channel at a time its best multiple, until the best plan stops gaining."""
        logs, length = self._totals(plans)
        best = -1.0
        for _ in range(MOST_ROUNDS):
            for index in range(len(plans)):
                own_logs, own_length = self._share(index, plans[index])
                logs, length = logs - own_logs, length - own_length
                replies = self._replies(index, logs, np.maximum(length, 1.0))
                plans[index] = replies.argmax(axis=1)
                own_logs, own_length = self._share(index, plans[index])
                logs, length = logs + own_logs, length + own_length
            if replies.max() <= best * (1 + 1e-12):
                break
            best = replies.max()
        return replies.max(axis=1), plans

    def _share(self, index: int, choice: Plans) -> tuple[Floats, Floats]:
        bases = np.arange(len(choice))
        logs = self.logs[index][bases[:, None], AGES[choice]] + self.log_starts_fit[index, bases, choice, None, None]
        return logs, self.stopped[index, bases, choice]

    def _totals(self, plans: Plans) -> tuple[Floats, Floats]:
        logs, length = np.zeros(self.logs.shape[1:]), self.overhead
        for index, choice in enumerate(plans):
            own_logs, own_length = self._share(index, choice)
            logs, length = logs + own_logs, length + own_length
        return logs, length

    def _replies(self, index: int, other_logs: Floats, other_length: Floats) -> Floats:
        """The system's readiness for each multiple of one channel, with the others held."""
        pairs = (np.exp(other_logs) * WEIGHTS) @ np.exp(self.logs[index]).transpose(0, 2, 1)
        all_fit = pairs[:, PERIODS, AGES].mean(axis=2) * np.exp(self.log_starts_fit[index])
        return all_fit / (other_length[:, None] + self.stopped[index])


@dataclass(frozen=True)
class Guaranteed:
    """Some channel has only moments. The bound adds the channels' losses, so it needs no independence.

    A negative readiness is kept, to lead a search towards the plans that guarantee something.
    """

    channels: Channels
    setup: float

    def readiness(self, bases: Floats, plans: Plans) -> Floats:
        return self._solved(bases, plans)[0]

    def exactly(self, base: float, plan: Plans) -> tuple[float, Ends]:
        readiness, ends = self._solved(np.array([base]), plan[:, None])
        return max(float(readiness[0]), 0.0), ends

    def best(self, bases: Floats) -> tuple[Floats, Plans]:
        """At a given readiness each channel's choice is its own, so alternating the two ends at the optimum."""
        intervals = _every_interval(self.channels, bases)
        known, readiness = self.channels.known_ends(intervals), np.zeros(len(bases))
        for _ in range(MOST_ROUNDS):
            unfit, stopped = self.channels.losses(self.channels.with_worst(known, intervals, readiness), intervals)
            plans = (unfit + np.maximum(readiness, 0.0)[:, None] * stopped).argmin(axis=2)
            previous, readiness = readiness, self.readiness(bases, plans)
            if np.allclose(previous, readiness, rtol=0, atol=1e-13):
                break
        return readiness, plans

    def _solved(self, bases: Floats, plans: Plans) -> tuple[Floats, Ends]:
        """Dinkelbach's iteration: the worst laws for a readiness, then the readiness under those laws."""
        intervals = intervals_of(bases, plans)
        known, readiness = self.channels.known_ends(intervals), np.ones(len(bases))
        for _ in range(MOST_ROUNDS):
            ends = self.channels.with_worst(known, intervals, readiness)
            unfit, stopped = (loss.sum(axis=0)[:, 0] for loss in self.channels.losses(ends, intervals))
            previous, readiness = readiness, (1 - unfit) / (1 + self.setup / bases + stopped)
            if np.allclose(previous, readiness, rtol=0, atol=1e-14):
                break
        return readiness, ends


def intervals_of(bases: Floats, plans: Plans) -> Floats:
    return (MULTIPLES[plans] * bases)[:, :, None]


def _every_interval(channels: Channels, bases: Floats) -> Floats:
    return np.broadcast_to(bases[:, None] * MULTIPLES, (len(channels), len(bases), len(MULTIPLES)))


def _log_survival(law: Law, bases: Floats, nodes: Floats) -> Floats:
    return np.maximum(law.log_survival(bases[:, None, None] * (PERIODS[:, None] + nodes)), LEAST_LOG)


def _drop(law: Law, base: float) -> Floats:
    """Where, within a period, a steep law's survival falls."""
    ages = law.quantile([1e-9, 1e-6, 1e-4, 0.005, 0.05, 0.25, 0.6, 0.9, 0.995, 1 - 1e-5, 1 - 1e-9]) / base
    return ages[ages < len(PERIODS)] % 1
