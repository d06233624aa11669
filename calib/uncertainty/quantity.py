"""An input of an uncertainty budget."""

import math
from dataclasses import dataclass
from typing import Literal, Self, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from qcore import InputError
from qcore.checks import finite, floats, not_negative, one_of
from qcore.least_squares import Scaling
from qcore.words import quoted

Distribution = Literal["normal", "t", "rectangular", "triangular", "arcsine"]

# A half-width over the standard uncertainty.
DIVISORS = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6), "arcsine": math.sqrt(2)}


@dataclass(frozen=True)
class Quantity:
    """`uncertainty` is the standard one: for a certificate, U/k. `sensitivity` serves a budget with no formula."""

    name: str
    value: float
    uncertainty: float
    dof: float = math.inf
    distribution: Distribution = "normal"
    sensitivity: float = 1.0

    def __post_init__(self) -> None:
        finite("value", self.value)
        finite("sensitivity", self.sensitivity)
        not_negative("uncertainty", self.uncertainty)
        one_of("distribution", self.distribution, get_args(Distribution))
        if not self.dof >= 1:
            raise InputError(f"The degrees of freedom of {quoted(self.name)} must be at least 1; got {self.dof:g}.")
        if self.distribution == "t" and math.isinf(self.dof):
            raise InputError(f"{quoted(self.name)} follows Student's t, so it needs its degrees of freedom.")

    @classmethod
    def from_readings(cls, name: str, readings: ArrayLike) -> Self:
        """Type A: the mean of repeated readings."""
        values = floats("readings", readings)
        if len(values) < 2:
            raise InputError(f"{quoted(name)} needs at least 2 readings to show their scatter.")
        scaling = Scaling.of(values)
        sd = float(scaling.apply(values).std(ddof=1)) * scaling.scale
        return cls(name, scaling.center, sd / math.sqrt(len(values)), len(values) - 1, "t")

    @classmethod
    def from_half_width(
        cls, name: str, value: float, half_width: float, distribution: Distribution, dof: float = math.inf
    ) -> Self:
        """Type B: known only to lie within ± `half_width` of the value."""
        one_of("distribution", distribution, DIVISORS)
        return cls(name, value, not_negative("half_width", half_width) / DIVISORS[distribution], dof, distribution)


def coverage_factor(coverage: float, dof: float) -> float:
    """Student's two-sided quantile, with the degrees of freedom rounded down as the GUM does."""
    return float(-stdtrit(np.floor(dof * (1 + 1e-12)), (1 - coverage) / 2))
