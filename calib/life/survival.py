"""The share that survives to each age, with no law assumed."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from calib.life.lives import Lives, gather_lives
from calib.life.region import check_confidence
from calib.life.turnbull import turnbull
from qcore import Result
from qcore.checks import Floats
from qcore.results import DETAIL
from qcore.words import number


@dataclass(frozen=True, kw_only=True, eq=False)
class SurvivalCurve(Result):
    """`survival` holds just after each of `times`. Kaplan–Meier has errors and bounds; Turnbull has none.

    Under Turnbull's method each fall lies somewhere between `falls_from` and `times`. `restricted_mean` is the area
    under the curve up to `oldest`, and is the mean life only when the curve reaches 0.
    """

    method: str
    unit: str
    items: int
    failures: int
    oldest: float
    median_life: float | None
    restricted_mean: float
    confidence: float
    times: Floats
    survival: Floats
    falls_from: Floats | None = None
    at_risk: Floats | None = None
    standard_error: Floats | None = None
    lower: Floats | None = None
    upper: Floats | None = None
    suspensions: Floats = field(metadata=DETAIL)

    def plotting_positions(self) -> tuple[Floats, Floats]:
        """Ages and shares failed for probability paper: the middle of each jump, or the value after an interval."""
        before = np.r_[1, self.survival[:-1]]
        exact = True if self.falls_from is None else self.falls_from == self.times
        failed = 1 - np.where(exact, (before + self.survival) / 2, self.survival)
        inside = (failed > 0) & (failed < 1 - 1e-12)
        return self.times[inside], failed[inside]


def survival_curve(
    lower: ArrayLike,
    upper: ArrayLike,
    count: ArrayLike | None = None,
    *,
    confidence: float = 0.95,
    unit: str = "hours",
) -> SurvivalCurve:
    """Kaplan and Meier's (1958) estimate, or Turnbull's (1976) when some failures are known only to an interval.

    Lives are given as to `fit_law`. An item suspended at the age of a failure counts as at risk of it.

    >>> survival_curve([1, 2, 3], [1, float("inf"), 3]).survival.round(4).tolist()
    [0.6667, 0.0]
    """
    return curve_of(gather_lives(lower, upper, count), check_confidence(confidence), unit)


def curve_of(lives: Lives, confidence: float, unit: str) -> SurvivalCurve:
    warnings: list[str] = []
    if by_interval := bool(lives.bracketed.any()):
        columns = _from_intervals(lives, warnings)
    else:
        columns = _kaplan_meier(lives, confidence)
    times, survival = columns["times"], columns["survival"]
    falls = -np.diff(survival, prepend=1.0)
    left = float(survival[-1]) if len(survival) else 1.0
    halved = times[survival <= 0.5 + 1e-12]
    if left > 0:
        warnings.append(
            f"Some items outlast the records, which end at {number(lives.oldest)} {unit}. The area under the curve "
            "is a restricted mean: the mean life is longer."
        )
    return SurvivalCurve(
        method="turnbull" if by_interval else "kaplan-meier",
        unit=unit,
        items=lives.items,
        failures=lives.failures,
        oldest=lives.oldest,
        median_life=float(halved[0]) if len(halved) else None,
        restricted_mean=float(falls @ (times + columns.get("falls_from", times)) / 2 + left * lives.oldest),
        confidence=confidence,
        suspensions=lives.lower[lives.suspended],
        warnings=tuple(warnings),
        **columns,
    )


def product_limit(failures: Floats, at_risk: Floats, confidence: float) -> dict[str, Floats]:
    """Survival with Greenwood's error, and bounds through ln(-ln S) so that they stay within 0 and 1."""
    with np.errstate(all="ignore"):
        survival = np.cumprod(1 - failures / at_risk)
        relative = np.sqrt(np.cumsum(failures / (at_risk * (at_risk - failures))))
        power = np.exp(special.ndtri((1 + confidence) / 2) * relative / -np.log(survival))
        known = (survival > 0) & (survival < 1)
        return {
            "survival": survival,
            "standard_error": survival * relative,
            "lower": np.where(known, survival**power, np.nan),
            "upper": np.where(known, survival ** (1 / power), np.nan),
        }


def _kaplan_meier(lives: Lives, confidence: float) -> dict[str, Floats]:
    # Rows are in order of age, with a failure ahead of the suspensions at its age.
    at_risk = np.cumsum(lives.count[::-1])[::-1][lives.exact]
    estimate = product_limit(lives.count[lives.exact], at_risk, confidence)
    return {"times": lives.upper[lives.exact], "at_risk": at_risk, **estimate}


def _from_intervals(lives: Lives, warnings: list[str]) -> dict[str, Floats]:
    masses = turnbull(lives)
    if not masses.settled:
        warnings.append("Turnbull's estimate had not quite settled; its last digits are uncertain.")
    shares = np.where(masses.shares > 1e-9 / lives.items, masses.shares, 0.0)
    survival = np.r_[np.cumsum(shares[::-1])[::-1][1:], 0.0] / shares.sum()
    shown = (shares > 0) & np.isfinite(masses.ends)
    starts = np.where(masses.starts == np.nextafter(masses.ends, 0), masses.ends, masses.starts)
    return {"times": masses.ends[shown], "falls_from": starts[shown], "survival": survival[shown]}
