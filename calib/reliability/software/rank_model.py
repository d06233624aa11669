"""The rank model of testing a stateless module with binary inputs.

A defect of rank r is tied to r of the inputs. Series m of the tests holds every input vector with exactly m ones.
"""

import itertools
import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from scipy import special

from qcore import InputError, checks
from qcore.checks import Floats

MOST_INPUTS = 500
ESTIMATE = "These are planning estimates from empirical constants. Replace them with observed failures when you can."


@dataclass(frozen=True, eq=False)
class RankModel:
    weights: Floats

    @classmethod
    def of(cls, inputs: float, weights: Sequence[float] = ()) -> "RankModel":
        n = checks.whole("inputs", inputs, least=1, most=MOST_INPUTS)
        if not len(weights):
            return cls(np.full(n, 1 / n))
        given = np.array([checks.fraction("weights", weight, zero=True, one=True) for weight in weights])
        if len(given) != n or abs(given.sum() - 1) > 1e-6:
            raise InputError(f"`weights` takes {n} shares, one for each rank, that add up to 1.")
        return cls(given / given.sum())

    @property
    def inputs(self) -> int:
        return len(self.weights)

    @cached_property
    def tests(self) -> list[int]:
        """The tests run by the end of each series, as exact integers."""
        return list(itertools.accumulate(math.comb(self.inputs, m) for m in range(self.inputs + 1)))

    def remaining(self, series: int) -> Floats:
        """By rank, the chance that a defect is of that rank and escapes the series up to this one."""
        ranks = np.arange(1, self.inputs + 1)
        return self.weights * special.bdtrc(np.minimum(series, ranks), ranks, 0.5)

    def missed(self, series: int) -> float:
        return float(self.remaining(series).sum()) if series >= 0 else 1.0

    def missed_after(self, tests: int) -> float:
        """Within a series, each test finds the same share."""
        series = bisect_left(self.tests, tests)
        to_come = (self.tests[series] - tests) / math.comb(self.inputs, series)
        return self.missed(series) + to_come * (self.missed(series - 1) - self.missed(series))

    def fewest_tests(self, missed: float) -> int:
        """The fewest tests that miss no more than this share of the defects."""
        series = next(m for m in range(self.inputs + 1) if self.missed(m) <= missed * (1 + 1e-12))
        spare = max(0.0, missed - self.missed(series)) / ((self.missed(series - 1) - self.missed(series)) or 1.0)
        return self.tests[series] - math.floor(Fraction(spare) * math.comb(self.inputs, series) + Fraction(1e-9))


def share_surviving(stages: Sequence[float]) -> float:
    """The share of data defects that pass test stages of these effectivenesses."""
    return math.prod(1 - checks.fraction("data_tests", stage, zero=True, one=True) for stage in stages)


def check_defects(defects: float) -> float:
    if checks.not_negative("defects", defects) > 1e9:
        raise InputError(f"`defects` may be at most 1e9; got {defects:g}.")
    return float(defects)
