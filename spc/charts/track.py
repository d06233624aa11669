"""What a kind of chart works with: the points of one stage going in, a statistic with its limits coming out."""

from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np

from qcore.checks import Floats

# One number stands for every point wherever it can, which saves time and memory on long series.
Level = Floats | float

_ROUNDING = 16 * float(np.finfo(float).eps)


@dataclass(frozen=True, eq=False)
class _PerPoint:
    def part(self, points: slice) -> Self:
        arrays: dict[str, Any] = {field.name: getattr(self, field.name) for field in fields(self)}
        return replace(self, **{name: item[points] for name, item in arrays.items() if isinstance(item, np.ndarray)})


@dataclass(frozen=True, eq=False)
class Points(_PerPoint):
    """Each subgroup's mean, median or count (NaN if missing), its size, and its range or sd."""

    values: Floats
    sizes: Level
    spreads: Floats | None = None

    def without(self, positions: list[int]) -> Self:
        """The same points with some made missing, so that no moving range spans them."""
        if not positions:
            return self
        values = self.values.copy()
        values[positions] = np.nan
        spreads = None if self.spreads is None else np.where(np.isnan(values), np.nan, self.spreads)
        return replace(self, values=values, spreads=spreads)


@dataclass(frozen=True, eq=False)
class Track(_PerPoint):
    """A statistic and its limits. Run rules apply only where there is a `standard_error`.

    `chance` is that of a point falling outside the limits while the process is stable. A point must pass a line
    by `slack` to be beyond it: in binary, 10.3 is a hair more than 10 + 3 × 0.1.
    """

    name: str
    values: Floats
    center: Level
    lcl: Level
    ucl: Level
    chance: Level
    slack: float
    standard_error: Level | None = None


@dataclass(frozen=True, kw_only=True)
class Settings:
    weight: float
    shift: float
    decision: float
    exact: bool


def rounding_slack(*magnitudes: float) -> float:
    return _ROUNDING * sum(abs(magnitude) for magnitude in magnitudes)


def present(values: Floats) -> Floats:
    missing = np.isnan(values)
    return values[~missing] if missing.any() else values


def one_if_equal(sizes: Floats) -> Level:
    return float(sizes[0]) if (sizes == sizes[0]).all() else sizes


def moving_ranges(values: Floats) -> Floats:
    """Each point's distance from the one before: NaN at the start and on both sides of a gap."""
    ranges = np.empty_like(values)
    ranges[:1] = np.nan
    np.subtract(values[1:], values[:-1], out=ranges[1:])
    return np.abs(ranges, out=ranges)
