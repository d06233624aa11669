"""What a history says about lives, under either policy."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from calib.history.labels import Codes
from calib.history.records import Flags, History
from qcore.checks import Floats

_COLUMNS = ("instrument", "family", "start", "end", "failed", "closes")


@dataclass(frozen=True, kw_only=True, eq=False)
class Spells:
    """The spells of service between two verifications: the ages, in hours, at which each began and ended.

    `closes` marks the last spell of a run, after which no hidden failure can be carried forward: a fail, an
    instrument's last record, or under keep-age an adjustment.
    """

    renewed: bool
    instrument: Codes
    family: Codes
    start: Floats
    end: Floats
    failed: Flags
    closes: Flags

    @classmethod
    def of(cls, history: History, policy: str) -> Self:
        renewed, used = policy == "renew", ~history.first
        restarts = history.first | history.failed | history.adjusted | renewed
        clock = np.cumsum(history.gap_hours)
        age = clock - np.roll(np.maximum.accumulate(np.where(restarts, clock, 0.0)), 1)
        closes = history.failed | np.roll(history.first, -1) | (history.adjusted & (not renewed))
        return cls(
            renewed=renewed,
            instrument=history.instrument[used],
            family=history.family[used],
            start=(age - history.gap_hours)[used],
            end=age[used],
            failed=history.failed[used],
            closes=closes[used],
        )

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """Spells under one policy, end to end."""
        columns = {name: np.concatenate([getattr(part, name) for part in parts]) for name in _COLUMNS}
        return cls(renewed=parts[0].renewed, **columns)

    def __len__(self) -> int:
        return len(self.end)

    def take(self, positions: Codes) -> Self:
        """The spells of whole instruments, in their order."""
        return replace(self, **{name: getattr(self, name)[positions] for name in _COLUMNS})

    def pooled(self) -> Self:
        return replace(self, family=np.zeros_like(self.family))

    @cached_property
    def lives(self) -> tuple[Floats, Floats]:
        """The limits of each life, with the records taken at face value. The upper is infinite for a survivor."""
        last = self.closes | self.renewed
        failed, start, end = self.failed[last], self.start[last], self.end[last]
        return np.where(failed, start, end), np.where(failed, end, np.inf)
