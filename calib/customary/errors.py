"""A history of measured errors at one calibration point."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from calib.history import History
from calib.history.records import Flags
from qcore import InputError
from qcore.checks import Floats, floats, same_length


@dataclass(frozen=True, eq=False)
class MeasuredErrors:
    """The error as found and as left, for each record of the `history`. Build it with `MeasuredErrors.of`.

    `reset` marks the records that start the clock: an instrument's first, and each adjustment. An adjustment
    with no as-left error is taken to leave 0.
    """

    history: History
    found: Floats
    left: Floats
    reset: Flags

    @classmethod
    def of(
        cls,
        instrument: ArrayLike,
        date: ArrayLike,
        found: ArrayLike,
        *,
        left: ArrayLike | None = None,
        adjusted: ArrayLike | None = None,
    ) -> Self:
        """From columns in any order of rows. With no as-left error, an instrument stays as found unless `adjusted`."""
        errors = floats("found", found, missing=True)
        history = History.of(instrument, date, np.zeros(len(errors)), adjusted=adjusted)
        if repeats := sorted(set(range(len(errors))) - set(history.source.tolist())):
            raise InputError(
                "This instrument has two rows on one date. Keep one for each calibration, at one point of the range.",
                index=repeats[0],
            )
        return cls.along(history, errors, left, history.adjusted)

    @classmethod
    def along(cls, history: History, found: ArrayLike, left: ArrayLike | None, adjusted: Flags) -> Self:
        """`found` and `left` are in the order of the history's input, and `adjusted` in that of its records."""
        before = floats("found", found, missing=True)
        after = np.full(len(before), np.nan) if left is None else floats("left", left, missing=True)
        same_length(found=before, left=after)
        before, after = before[history.source], after[history.source]
        after = np.where(np.isnan(after), np.where(adjusted, 0.0, before), after)
        reset = history.first | adjusted | (~np.isnan(after) & (after != before))
        return cls(history, before, after, reset)

    def drifts(self) -> tuple[Floats, Floats]:
        """The hours between two calibrations, and the change from as left to as found."""
        change = self.found - np.roll(self.left, 1)
        known = ~self.history.first & ~np.isnan(change)
        return self.history.gap_hours[known], change[known]

    def since_adjustment(self) -> tuple[Floats, Floats]:
        """The hours since the clock was last started, and the error then measured.

        The as-left errors count as one point, their mean: they lie so close that they would hide the real scatter.
        """
        clock = np.cumsum(self.history.gap_hours)
        ages = clock - np.roll(np.maximum.accumulate(np.where(self.reset, clock, 0.0)), 1)
        later, starts = ~self.history.first, self.left[self.reset & ~np.isnan(self.left)]
        times = np.append(0.0, ages[later])
        errors = np.append((starts / len(starts)).sum() if len(starts) else np.nan, self.found[later])
        return times[~np.isnan(errors)], errors[~np.isnan(errors)]
