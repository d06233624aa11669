"""Observed lives, each known to lie between two ages, and their likelihood under a law."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calib.life.law import Law
from qcore import InputError, checks
from qcore.checks import Floats

SHORTEST_LIFE, LONGEST_LIFE = 1e-50, 1e50
MOST_ITEMS = 1e12
# Two ends this close would cancel in S(lower) - S(upper), so the density stands in.
NARROW = 1e-9


@dataclass(frozen=True, eq=False)
class Lives:
    """Distinct rows in order of age: `count` items failed after `lower` and by `upper`.

    Every item is known to have survived to `entry`, because earlier failures could not have been recorded.
    """

    lower: Floats
    upper: Floats
    count: Floats
    entry: float = 0.0

    @cached_property
    def suspended(self) -> NDArray[np.bool_]:
        return np.isinf(self.upper)

    @cached_property
    def exact(self) -> NDArray[np.bool_]:
        return self.lower >= self.upper * (1 - NARROW)

    @cached_property
    def bracketed(self) -> NDArray[np.bool_]:
        return ~(self.suspended | self.exact)

    @cached_property
    def middle(self) -> Floats:
        """One age for each row: the middle of its interval, or the age at suspension."""
        return np.where(self.suspended, self.lower, (self.lower + self.upper) / 2)

    @property
    def items(self) -> int:
        return int(self.count.sum())

    @property
    def failures(self) -> int:
        return int(self.count[~self.suspended].sum())

    @property
    def oldest(self) -> float:
        """The greatest age on record."""
        return float(np.where(self.suspended, self.lower, self.upper).max())

    @cached_property
    def _kinds(self) -> list[tuple[Floats, Floats, Floats]]:
        return [
            (self.lower[rows], self.upper[rows], self.count[rows])
            for rows in (self.suspended, self.exact, self.bracketed)
        ]

    def sampled(self, most: int) -> "Lives":
        """Up to `most` evenly spaced rows of each kind, which take on the counts of their neighbours."""
        parts = []
        for lower, upper, count in self._kinds:
            edges = np.linspace(0, len(count), min(most, len(count)) + 1).round().astype(int)
            middles = (edges[:-1] + edges[1:]) // 2
            parts.append((lower[middles], upper[middles], np.diff(np.r_[0, np.cumsum(count)][edges])))
        return Lives(*_merged(*map(np.concatenate, zip(*parts, strict=True))), entry=self.entry)

    def log_likelihood(self, law: Law) -> float:
        (ages, _, working), (starts, ends, failed), (lower, upper, found) = self._kinds
        with np.errstate(all="ignore"):
            total = float(
                working @ law.log_survival(ages)
                + failed @ (law.log_density((starts + ends) / 2) + np.log(np.where(ends > starts, ends - starts, 1.0)))
                + found @ _log_chances(law, lower, upper)
                - (self.items * law.log_survival(self.entry) if self.entry else 0)
            )
        return total if np.isfinite(total) else -np.inf


def log_between(log_start: Floats, log_end: Floats) -> Floats:
    """ln(S(start) - S(end)) from the logarithms of the two."""
    with np.errstate(all="ignore"):
        return log_start + np.log(-np.expm1(log_end - log_start))


def _log_chances(law: Law, lower: Floats, upper: Floats) -> Floats:
    log_start, log_end = law.log_survival(lower), law.log_survival(upper)
    chances = log_between(log_start, log_end)
    if (narrow := lower > upper * (1 - 1e-4)).any():
        cancelled = narrow & (log_end > np.maximum(log_start - 1e-5, log_start * (1 + 1e-5)))
        lower, upper = lower[cancelled], upper[cancelled]
        chances[cancelled] = law.log_density((lower + upper) / 2) + np.log(upper - lower)
    return chances


def gather_lives(lower: ArrayLike, upper: ArrayLike, count: ArrayLike | None = None, entry: float = 0.0) -> Lives:
    """Check the rows and merge equal ones. An upper end that is infinite or missing means still working."""
    starts, ends = checks.floats("lower", lower), _upper_ends(upper)
    counts = np.ones_like(starts) if count is None else whole_counts("count", count)
    checks.same_length(lower=starts, upper=ends, count=counts)
    check_ages(starts)
    check_ages(np.where(ends == np.inf, 0.0, ends))
    checks.refuse_first(ends < starts, ends, "The interval ends at {}, before it starts. Check `lower` and `upper`.")
    used = counts > 0
    checks.refuse_first(
        used & (ends == 0),
        ends,
        "A failure at age 0 fits no life law. Leave out items that were dead on arrival, or give the age by which "
        "the failure was found as an interval from 0.",
    )
    if checks.not_negative("entry", entry):
        too_early = used & (np.where(np.isinf(ends), starts < entry, ends <= entry))
        checks.refuse_first(too_early, starts, f"This life ends before `entry` ({entry:g}), when observation began.")
        starts = np.maximum(starts, entry)
    if not used.any():
        raise InputError("There are no lives to analyse. Give at least one item.")
    return Lives(*_merged(starts[used], ends[used], counts[used]), entry=float(entry))


def life_intervals(time: ArrayLike, failed: ArrayLike | None = None) -> tuple[Floats, Floats]:
    """The lower and upper ends of lives given as ages, where `failed` is false for an item still working."""
    ages = checks.floats("time", time)
    marks = np.ones_like(ages) if failed is None else checks.floats("failed", failed)
    checks.same_length(time=ages, failed=marks)
    checks.refuse_first((marks != 0) & (marks != 1), marks, "`failed` is 1 for a failure, else 0; got {}.")
    return ages, np.where(marks == 1, ages, np.inf)


def whole_counts(name: str, values: ArrayLike) -> Floats:
    counts = checks.floats(name, values)
    bad = (counts < 0) | (counts != np.floor(counts)) | (counts > MOST_ITEMS)
    checks.refuse_first(bad, counts, f"`{name}` must be a whole number from 0 to {MOST_ITEMS:g}; got {{}}.")
    return counts


def check_ages(ages: Floats) -> None:
    checks.refuse_first(ages < 0, ages, "A time cannot be negative; got {}.")
    absurd = (ages != 0) & ((ages < SHORTEST_LIFE) | (ages > LONGEST_LIFE))
    checks.refuse_first(absurd, ages, f"A time must lie between {SHORTEST_LIFE:g} and {LONGEST_LIFE:g}; got {{}}.")


def _upper_ends(upper: ArrayLike) -> Floats:
    try:
        ends = np.asarray(upper, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"`upper` must hold numbers only: {error}.") from None
    ends = checks.floats("upper", np.where(ends == np.inf, np.nan, ends), missing=True)
    return np.where(np.isnan(ends), np.inf, ends)


def _merged(lower: Floats, upper: Floats, count: Floats) -> tuple[Floats, Floats, Floats]:
    # Three quick sorts of ranks beat one lexsort.
    starts, start_ranks = np.unique(lower, return_inverse=True)
    ends, end_ranks = np.unique(upper, return_inverse=True)
    pairs, rows = np.unique(start_ranks * len(ends) + end_ranks, return_inverse=True)
    return starts[pairs // len(ends)], ends[pairs % len(ends)], np.bincount(rows, count).astype(float)
