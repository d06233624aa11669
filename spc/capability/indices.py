"""Capability indices and their confidence intervals."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, ndtr, ndtri

from qcore import InputError
from qcore.checks import Floats, finite
from spc.charts import ControlChart
from spc.charts.constants import by_size, c4, d2, d3

Interval = tuple[float, float]

# Squared relative error of one moving range, and its covariance with the next, which shares a value.
_MOVING_VARIANCE = math.pi / 2 - 1
_MOVING_COVARIANCE = math.sqrt(3) / 2 + math.pi / 12 - 1


@dataclass(frozen=True)
class Tolerance:
    lsl: float | None
    usl: float | None

    def __post_init__(self) -> None:
        for name, limit in (("lsl", self.lsl), ("usl", self.usl)):
            if limit is not None and abs(finite(name, limit)) > 1e100:
                raise InputError(f"`{name}` is out of range; got {limit:g}. Leave it out if there is no such limit.")
        if self.lsl is not None and self.usl is not None and self.lsl >= self.usl:
            raise InputError(
                f"The lower limit `lsl` ({self.lsl:.12g}) must be below the upper limit `usl` ({self.usl:.12g})."
            )

    @property
    def width(self) -> float | None:
        return None if self.lsl is None or self.usl is None else self.usl - self.lsl

    def check_target(self, target: float | None) -> None:
        if target is None:
            return
        finite("target", target)
        if (self.lsl is not None and target < self.lsl) or (self.usl is not None and target > self.usl):
            raise InputError(f"`target` ({target:.12g}) must lie within the tolerance.")

    def potential(self, spread: float) -> float | None:
        """Cp or Pp: the tolerance over the width that holds 99.73% of the process."""
        return None if self.width is None else self.width / spread

    def sides(self, middle: float, below: float, above: float) -> tuple[float | None, float | None]:
        """The room to each limit, over the process's reach on that side."""
        lower = None if self.lsl is None else (middle - self.lsl) / below
        return lower, None if self.usl is None else (self.usl - middle) / above

    def nearest(self, middle: float, below: float, above: float) -> float:
        """Cpk or Ppk: the worse side, or the only one."""
        return min(side for side in self.sides(middle, below, above) if side is not None)


@dataclass(frozen=True, kw_only=True)
class Ppm:
    """Parts per million outside the tolerance. A side without a limit is None."""

    below: float | None
    above: float | None
    total: float

    @classmethod
    def of(cls, below: float | None, above: float | None) -> "Ppm":
        lower, upper = (None if share is None else 1e6 * float(share) for share in (below, above))
        return cls(below=lower, above=upper, total=(lower or 0.0) + (upper or 0.0))


def normal_ppm(tolerance: Tolerance, mean: float, sigma: float) -> Ppm:
    return Ppm.of(*(None if room is None else ndtr(-room) for room in tolerance.sides(mean, sigma, sigma)))


def observed_ppm(tolerance: Tolerance, values: Floats) -> Ppm:
    below = None if tolerance.lsl is None else float(np.mean(values < tolerance.lsl))
    return Ppm.of(below, None if tolerance.usl is None else float(np.mean(values > tolerance.usl)))


def within_dof(chart: ControlChart) -> float:
    """The degrees of freedom of a sample sd that is as precise as this chart's sigma (Patnaik 1950).

    Ranges use less of the data than the sd does, so n - 1 would make the intervals of Cp and Cpk too narrow.
    """
    used = ~np.isnan(chart.panels[1].values)
    if chart.kind == "i-mr":
        variance = _MOVING_VARIANCE * used.sum() + 2 * _MOVING_COVARIANCE * (used[1:] & used[:-1]).sum()
    else:
        sizes = chart.sizes[used]
        variance = np.sum((by_size(d3, sizes) / by_size(d2, sizes)) ** 2)
    relative = float(variance / used.sum() ** 2)
    return 1 / (2 * relative) + 1 / 4 - 3 * relative / 8


def spread_interval(index: float, dof: float, confidence: float, *, unbiased: bool = False) -> Interval:
    """For an index with a chi-distributed denominator. An `unbiased` sigma is larger than such an sd by 1/c4."""
    scaled = index / c4(dof + 1) if unbiased else index
    tail = (1 - confidence) / 2
    return scaled * math.sqrt(chdtri(dof, 1 - tail) / dof), scaled * math.sqrt(chdtri(dof, tail) / dof)


def nearest_interval(index: float, count: int, dof: float, confidence: float) -> Interval:
    """Bissell (1990), Applied Statistics 39, for Cpk and Ppk."""
    return normal_interval(index, math.hypot(1 / (3 * math.sqrt(count)), index / math.sqrt(2 * dof)), confidence)


def normal_interval(value: float, error: float, confidence: float) -> Interval:
    reach = float(ndtri((1 + confidence) / 2)) * error
    return value - reach, value + reach


def target_interval(index: float, count: int, offset: float, confidence: float) -> Interval:
    """Boyles (1991), Journal of Quality Technology 23, for Cpm. `offset` is mean less target, in sds."""
    squared = min(abs(offset), 1e6) ** 2
    return spread_interval(index, count * (1 + squared) ** 2 / (1 + 2 * squared), confidence)
