"""The life of a structure that is never repaired."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from calib.reliability.structure import Block, Element, Group
from qcore.checks import Floats

# Cumulative hazards that mark out a life: close in the body, and far into both tails.
LEVELS = np.r_[np.geomspace(1e-30, 1e-7, 12)[:-1], np.geomspace(1e-7, 0.03, 26)[:-1], np.geomspace(0.03, 300, 70)]
NODES, WEIGHTS = np.polynomial.legendre.leggauss(12)
LOG_EARLIEST, LOG_LATEST = -600.0, 600.0


@dataclass(frozen=True, eq=False)
class Lifetime:
    """A life known through the logarithm of its survival, which keeps both tails accurate."""

    log_survival: Callable[[Floats], Floats]

    def survival(self, t: Floats | float) -> Floats:
        return np.exp(self.log_survival(np.atleast_1d(np.asarray(t, dtype=float))))

    def cdf(self, t: Floats) -> Floats:
        return -np.expm1(self.log_survival(t))

    def ages_at(self, hazards: Floats) -> Floats:
        """The ages at which these cumulative hazards are reached."""
        low, high = np.full_like(hazards, LOG_EARLIEST), np.full_like(hazards, LOG_LATEST)
        for _ in range(44):
            middle = (low + high) / 2
            early = -self.log_survival(np.exp(middle)) < hazards
            low, high = np.where(early, middle, low), np.where(early, high, middle)
        return np.exp(high)

    @functools.cached_property
    def knots(self) -> Floats:
        return self.ages_at(LEVELS)

    @functools.cached_property
    def mean(self) -> float:
        """The area under the survival, by Gauss's rule in log time between the knots."""
        logs = np.log(self.knots)
        half = np.diff(logs)[:, None] / 2
        t = np.exp(logs[:-1, None] + half * (1 + NODES)).ravel()
        return float(self.knots[0] + (half * WEIGHTS).ravel() @ (t * self.survival(t)))


def lifetime_of(block: Block) -> Lifetime:
    if isinstance(block, Element):
        return Lifetime(block.life.log_survival)
    return joined(block, [lifetime_of(member) for member, _ in block.members])


def joined(group: Group, lives: Sequence[Lifetime]) -> Lifetime:
    """The life of a group, from those of its members."""
    if not group.standby:
        return Lifetime(lambda t: log_chance_working(group, [life.log_survival(t) for life in lives]))
    in_turn = [life for life, (_, copies) in zip(lives, group.members, strict=True) for _ in range(copies)]
    return functools.reduce(_one_after_another, in_turn)


def log_chance_working(group: Group, logs: Sequence[Floats]) -> Floats:
    """ln of the chance that enough members work, from ln of each one's chance. Members are independent."""
    pairs = [(log, copies) for log, (_, copies) in zip(logs, group.members, strict=True)]
    with np.errstate(all="ignore"):
        if group.needed == group.size:
            return np.sum([copies * log for log, copies in pairs], axis=0)
        if group.needed == 1:
            return _log_complement(np.sum([copies * _log_complement(log) for log, copies in pairs], axis=0))
        # Row j is the chance that exactly j work, and the last that enough do.
        tally = np.zeros((group.needed + 1, *logs[0].shape))
        tally[0] = 1
        for log, copies in pairs:
            works, fails = np.exp(log), -np.expm1(log)
            for _ in range(copies):
                gained = tally[:-1] * works
                tally[:-1] *= fails
                tally[1:] += gained
        return _log_survival(tally[-1], tally[:-1].sum(axis=0))


def _log_complement(log: Floats) -> Floats:
    return _log_survival(-np.expm1(log), np.exp(log))


def _log_survival(working: Floats, failed: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return np.where(failed < 0.5, np.log1p(-failed), np.log(working))


def _one_after_another(first: Lifetime, second: Lifetime) -> Lifetime:
    """The sum of two lives, worked out at its knots and joined by a spline of ln hazard on ln time."""
    from scipy.interpolate import CubicSpline

    ages = np.unique(first.knots + second.knots)
    ages = np.sort(np.r_[ages, np.sqrt(ages[1:]) * np.sqrt(ages[:-1])])
    hazards = -_log_survival(*np.transpose([_convolved(first, second, t) for t in ages]))
    known = (hazards > 1e-280) & (hazards < 300) & np.r_[True, np.diff(np.log(ages)) > 1e-9]
    x, y = np.log(ages[known]), np.log(hazards[known])
    spline = CubicSpline(x, y)
    early_slope, late_slope = (y[1] - y[0]) / (x[1] - x[0]), (y[-1] - y[-2]) / (x[-1] - x[-2])

    def log_survival(t: Floats) -> Floats:
        with np.errstate(all="ignore"):
            log_t = np.log(t)
            beyond = early_slope * np.minimum(log_t - x[0], 0) + late_slope * np.maximum(log_t - x[-1], 0)
            return -np.exp(spline(np.clip(log_t, x[0], x[-1])) + beyond)

    return Lifetime(log_survival)


def _convolved(first: Lifetime, second: Lifetime, t: float) -> Floats:
    """The chances that the two lives together outlast `t` and that they do not: Stieltjes sums, extrapolated."""
    breaks = np.unique(np.clip(np.r_[first.knots, t - second.knots, np.linspace(0, t, 33)], 0, t))
    edges = np.interp(np.arange(4 * len(breaks) - 3) / 4, np.arange(len(breaks)), breaks)
    logs = first.log_survival(edges)
    sums = []
    for stride in (1, 2):
        ends, log = edges[::stride], logs[::stride]
        with np.errstate(invalid="ignore"):
            shares = np.nan_to_num(np.exp(log[:-1]) * -np.expm1(np.diff(log)))
        rest = second.log_survival(np.maximum(t - (ends[1:] + ends[:-1]) / 2, 0))
        sums.append(np.array([np.exp(log[-1]) + shares @ np.exp(rest), shares @ -special.expm1(rest)]))
    return np.clip((4 * sums[0] - sums[1]) / 3, 0, 1)
