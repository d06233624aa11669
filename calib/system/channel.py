"""A channel of a system, and what each channel costs the system at a given interval."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from calib.channel import Service
from calib.channel.guarantee import MeanAndSd
from calib.channel.service import check_hours
from calib.life import Law
from qcore import InputError
from qcore.checks import Floats
from qcore.words import quoted

Ends = tuple[Floats, Floats]  # the uptime in an interval that starts fit, and the chance that it ends failed


@dataclass(frozen=True)
class Channel:
    """Give either the law of its `life`, or the `mean` and `sd` of that life in hours."""

    name: str
    service: Service
    life: Law | None = None
    mean: float | None = None
    sd: float | None = None

    def __post_init__(self) -> None:
        if self.life is None and self.mean is not None and self.sd is not None:
            check_hours("mean", self.mean)
            check_hours("sd", self.sd)
        elif self.life is not None and self.mean is None and self.sd is None:
            check_hours("life", typical_life(self))
        else:
            raise InputError(
                f"Give {quoted(self.name)} either a life law, or a mean and an sd. A mean alone guarantees nothing."
            )


def typical_life(channel: Channel) -> float:
    return float(channel.life.quantile(0.5) if channel.life else channel.mean or 0.0)


class Channels:
    """All the channels side by side. Arrays have the axes channel, stop period and multiple."""

    def __init__(self, channels: Sequence[Channel]) -> None:
        self.laws = {index: channel.life for index, channel in enumerate(channels) if channel.life}
        self.lawless = [index for index in range(len(channels)) if index not in self.laws]
        self.verify = _column([channel.service.verify for channel in channels])
        self.recheck = _column([channel.service.alpha * channel.service.recheck for channel in channels])
        self.restore = _column([channel.service.restore for channel in channels])
        self.beta = _column([channel.service.beta for channel in channels])
        self.moments = MeanAndSd(
            _column([channels[index].mean for index in self.lawless]),
            _column([channels[index].sd for index in self.lawless]),
        )

    def __len__(self) -> int:
        return len(self.verify)

    def known_ends(self, intervals: Floats) -> Ends:
        """Zeros stand for the channels that have no law, until `with_worst` fills them."""
        uptime, failures = np.zeros(intervals.shape), np.zeros(intervals.shape)
        for index, law in self.laws.items():
            uptime[index], failures[index] = law.uptime(intervals[index]), law.cdf(intervals[index])
        return uptime, failures

    def with_worst(self, ends: Ends, intervals: Floats, readiness: Floats) -> Ends:
        """The ends under the laws that maximise unfit + readiness * stopped, for a readiness at each stop period."""
        rows, price, moments = self.lawless, np.maximum(readiness, 0.0)[:, None], self.moments
        spans, misses = intervals[rows], 1 / (1 - self.beta[rows])
        gains = (-price * self.recheck[rows], -price * self.restore[rows])
        inner = moments.least_ratio(spans, gains, 1.0, (1.0, misses))
        # The other candidate has its short lives end at once, and as few of them as the mean allows.
        edge = np.sqrt(np.maximum(spans / moments.mean - 1, 0.0))
        odds = np.stack([inner, np.where(edge < moments.sd / moments.mean, edge, inner)])
        worked, passes, fails = moments.outcome(spans, odds)
        worth = (worked + gains[0] * passes + gains[1] * fails) / (passes + fails * misses)
        uptime, failures = ends[0].copy(), ends[1].copy()
        uptime[rows], failures[rows] = (np.where(worth[0] <= worth[1], *pair) for pair in (worked, fails))
        return uptime, failures

    def starts_fit(self, failures: Floats) -> Floats:
        return (1 - self.beta) / (1 - self.beta + self.beta * failures)

    def losses(self, ends: Ends, intervals: Floats) -> tuple[Floats, Floats]:
        """The share of running time spent unfit, and the hours stopped for each hour run."""
        uptime, failures = ends
        fit = self.starts_fit(failures)
        stopped = self.verify + fit * (self.recheck * (1 - failures) + self.restore * failures)
        return 1 - fit * uptime / intervals, stopped / intervals


def _column(values: Sequence[float | None]) -> Any:
    return np.array(values, dtype=float).reshape(-1, 1, 1)
