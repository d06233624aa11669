"""Qualities in percent, the two risk points, and the limits on what may be asked."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from qcore import InputError, checks
from qcore.words import number

LARGEST_LOT = 10**9
LARGEST_SAMPLE = 10**9
LARGEST_ACCEPT = 10_000
LEAST_PERCENT = 1e-7
LEAST_RISK = 1e-6
UNUSUAL_AQL_PERCENT = 10

# A risk met exactly (5 items of 100 miss the one defective 95 times in 100) must not fail by rounding.
RISK_SLACK = 1e-12


def checked_percent(name: str, value: float, *, zero: bool = False, most: float = 100) -> float:
    if not (LEAST_PERCENT <= value <= most or (zero and value == 0)):
        span = f"{'0, or ' if zero else ''}from {LEAST_PERCENT:.7f} to {most:,g}"
        raise InputError(f"`{name}` is in percent (0.65 means 0.65%) and must be {span}; got {value:g}.")
    return float(value)


def checked_lot(lot: int | None) -> int | None:
    return None if lot is None else checks.whole("lot", lot, least=2, most=LARGEST_LOT)


def in_percent(value: float, digits: int = 3) -> str:
    return f"{number(value, digits)}%"


def defectives_in(lot: int, percent: float) -> Fraction:
    """Exactly, from the decimal that was typed: in floating point 7% of 100 is a little over 7."""
    return Fraction(repr(float(percent))) * lot / 100


def whole_lot_warning(n: int, lot: int | None) -> tuple[str, ...]:
    if lot is None or n < lot:
        return ()
    return (f"The plan's sample of {n:,} reaches the size of the lot: inspect all {lot:,} items.",)


@dataclass(frozen=True)
class RiskPoints:
    """Lots at the AQL are to fail with a chance of at most alpha, and lots at the RQL to pass with at most beta."""

    aql_percent: float
    rql_percent: float
    alpha: float
    beta: float

    def __post_init__(self) -> None:
        checked_percent("aql", self.aql_percent, zero=True)
        checked_percent("rql", self.rql_percent)
        if self.rql_percent <= self.aql_percent:
            raise InputError(
                f"`rql` ({self.rql_percent:g}%), the quality to reject, must be above `aql` ({self.aql_percent:g}%), "
                "the quality to accept. Swap them, or raise `rql`: 3 to 10 times `aql` is usual."
            )
        for name, risk in (("alpha", self.alpha), ("beta", self.beta)):
            if checks.fraction(name, risk) < LEAST_RISK:
                raise InputError(f"`{name}` must be at least {LEAST_RISK:f}; got {risk:g}.")
        if self.alpha + self.beta >= 1:
            raise InputError(
                "`alpha` and `beta` are the chances of a wrong decision and must add up to less than 1; "
                f"got {self.alpha:g} and {self.beta:g}. The usual values are 0.05 and 0.10."
            )

    def require_interior(self, method: str) -> None:
        if self.aql_percent == 0 or self.rql_percent == 100:
            raise InputError(f"{method} needs `aql` above 0% and `rql` below 100%. A single plan takes these ends.")

    def too_close(self, need: str) -> InputError:
        return InputError(
            f"Telling {self.aql_percent:.10g}% from {self.rql_percent:.10g}% at these risks needs {need}. "
            "Move `rql` further from `aql`, or allow a larger `alpha` or `beta`."
        )

    def warnings(self) -> tuple[str, ...]:
        if self.aql_percent <= UNUSUAL_AQL_PERCENT:
            return ()
        return (
            f"`aql` is in percent: {self.aql_percent:g} means that {self.aql_percent:g} items in 100 may be defective. "
            f"For {self.aql_percent / 100:g}%, give {self.aql_percent / 100:g}.",
        )


def least_whole(holds: Callable[[int], bool], start: int, most: float = math.inf) -> int | None:
    """The least whole number from `start` to `most` that meets a condition which, once met, stays met."""
    failed, step = start - 1, 1
    while failed < most:
        trial = int(min(failed + step, most))
        if holds(trial):
            return _bisect(holds, failed, trial)
        failed, step = trial, 4 * step
    return None


def _bisect(holds: Callable[[int], bool], failed: int, met: int) -> int:
    while met - failed > 1:
        middle = (failed + met) // 2
        if holds(middle):
            met = middle
        else:
            failed = middle
    return met
