"""Charts of counts: defective items (p, np), defects (c, u), and Laney's p′ and u′ (Quality Engineering 14, 2002)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, gammainc

from qcore import InputError
from qcore.checks import Floats, floats, positive, refuse_first, same_length
from spc.charts.constants import d2
from spc.charts.measured import BEYOND_3_SIGMA
from spc.charts.result import Limits
from spc.charts.subgroups import Grouping
from spc.charts.track import Level, Points, Settings, Track, moving_ranges, one_if_equal, present, rounding_slack

LARGEST_COUNT = 1e15


@dataclass(frozen=True)
class Counts:
    """One kind of count chart.

    `of_items` counts defective items (binomial) and not defects (Poisson). `per_unit` plots count over size.
    `laney` widens the limits by the variation seen between samples.
    """

    name: str
    of_items: bool
    per_unit: bool
    laney: bool = False

    def chance_sigma(self, rate: float) -> float:
        """The sigma of one item or unit if only chance is at work."""
        return math.sqrt(rate * (1 - rate) if self.of_items else rate)

    def center(self, points: Points) -> float:
        sizes = np.broadcast_to(points.sizes, points.values.shape)[~np.isnan(points.values)]
        rate = float(present(points.values).sum() / sizes.sum())
        if rate == 0 or (self.of_items and rate == 1):
            seen = "Every item is defective" if rate else "Every count is 0"
            raise InputError(f"{seen}, so there is no variation to set limits from. Add data or give `center`.")
        return rate

    def sigma(self, points: Points, rate: float) -> float:
        if not self.laney:
            return self.chance_sigma(rate)
        ratio = self.sigma_z(points, rate)
        if ratio is None:
            raise InputError("Laney's chart needs at least 2 samples in a row, with no gap between them.")
        return self.chance_sigma(rate) * ratio

    def sigma_z(self, points: Points, rate: float) -> float | None:
        """The variation from sample to sample over what chance gives, from the moving ranges of the z-scores."""
        scores = (points.values / points.sizes - rate) * np.sqrt(points.sizes) / self.chance_sigma(rate)
        ranges = present(moving_ranges(scores))
        return float(ranges.mean()) / d2(2) if len(ranges) else None

    def tracks(self, points: Points, limits: Limits, settings: Settings) -> list[Track]:
        sizes = points.sizes
        mean, error = limits.center * sizes, limits.sigma * np.sqrt(sizes)
        if settings.exact:
            lcl, ucl = self._probability_limits(limits.center, sizes)
        else:
            lcl, ucl = np.maximum(mean - 3 * error, 0), np.minimum(mean + 3 * error, sizes if self.of_items else np.inf)
        chance = BEYOND_3_SIGMA if self.laney else self._chance_outside(limits.center, sizes, lcl, ucl)
        unit = sizes if self.per_unit else 1.0
        slack = rounding_slack(float(np.fmax.reduce(np.atleast_1d(ucl / unit), initial=0)))
        return [
            Track(self.name, points.values / unit, mean / unit, lcl / unit, ucl / unit, chance, slack, error / unit)
        ]

    def _probability_limits(self, rate: float, sizes: Level) -> tuple[Level, Level]:
        """The counts that leave at most 0.135% below and at most 0.135% above."""
        from scipy import stats

        distinct, place = np.unique(sizes, return_inverse=True)
        law = stats.binom(distinct, rate) if self.of_items else stats.poisson(distinct * rate)
        return law.ppf(BEYOND_3_SIGMA / 2)[place], law.isf(BEYOND_3_SIGMA / 2)[place]

    def _chance_outside(self, rate: float, sizes: Level, lcl: Level, ucl: Level) -> Level:
        distinct, first, place = np.unique(sizes, return_index=True, return_inverse=True)
        lowest, highest = np.ceil(np.ravel(lcl)[first] - 1e-9), np.floor(np.ravel(ucl)[first] + 1e-9)
        return (1 - self._at_least(lowest, rate, distinct) + self._at_least(highest + 1, rate, distinct))[place]

    def _at_least(self, counts: Floats, rate: float, sizes: Floats) -> Floats:
        some = np.maximum(counts, 1)
        if self.of_items:
            tail = np.where(counts > sizes, 0, betainc(some, np.maximum(sizes - some + 1, 1), rate))
        else:
            tail = gammainc(some, rate * sizes)
        return np.where(counts <= 0, 1, tail)

    def points(self, counts: Floats, sizes: ArrayLike | None, grouping: Grouping) -> tuple[Points, int]:
        """Checked counts summed by subgroup, and the number of rows that lack a count or a size."""
        if counts.ndim != 1:
            raise InputError("A chart of counts takes one `value` column.")
        refuse_first(counts < 0, counts, "A count cannot be negative; got {}.")
        refuse_first(counts > LARGEST_COUNT, counts, "A count of {} is too large.")
        refuse_first(counts > np.floor(counts), counts, "A count must be a whole number, not a rate; got {}.")
        amounts = self._checked_sizes(counts, sizes, grouping)
        known = ~np.isnan(counts) & (amounts > 0)
        totals, inspected = (grouping.totals(np.where(known, column, 0)) for column in (counts, amounts))
        empty = inspected == 0
        if empty.all():
            raise InputError("No row has both a count and a sample size above 0.")
        inspected[empty] = np.median(inspected[~empty]) // 1 or inspected.max()
        totals[empty] = np.nan
        if not (self.of_items or self.per_unit):
            if (inspected != inspected[0]).any():
                raise InputError("The samples differ in size, which a c chart cannot allow for. Use the u chart.")
            inspected[:] = 1
        return Points(totals, one_if_equal(inspected)), int((~known).sum())

    def _checked_sizes(self, counts: Floats, sizes: ArrayLike | None, grouping: Grouping) -> Floats:
        if sizes is None:
            one_item_a_row = grouping.starts is not None and len(grouping.starts) < len(counts)
            if (self.of_items or self.per_unit) and not (one_item_a_row and not (self.of_items and (counts > 1).any())):
                raise InputError("Say how much was inspected: a column of sizes as `size`, or one `subgroup_size`.")
            sizes = 1
        if np.ndim(sizes) == 0:
            sizes = np.full(len(counts), positive("subgroup_size", float(np.asarray(sizes))))
        amounts = floats("size", sizes, missing=True)
        same_length(values=counts, size=amounts)
        refuse_first(amounts < 0, amounts, "A sample size cannot be negative; got {}.")
        unusable = (amounts > LARGEST_COUNT) | ((amounts > 0) & (amounts < 1 / LARGEST_COUNT))
        refuse_first(unusable, amounts, "A sample size of {} is out of range. Use another unit.")
        if self.of_items:
            refuse_first(amounts > np.floor(amounts), amounts, "A number of items must be whole; got {}.")
        impossible = counts > amounts if self.of_items else (counts > 0) & (amounts == 0)
        if impossible.any():
            row = int(impossible.argmax())
            found = f"{counts[row]:.0f} {'defective items' if self.of_items else 'defects'}"
            raise InputError(f"{found} cannot come from a sample of {amounts[row]:.0f}. Check both cells.", index=row)
        return amounts
