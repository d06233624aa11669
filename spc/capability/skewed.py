"""Performance indices from a fitted law's 0.135%, 50% and 99.865% points."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from scipy.special import ndtri

from qcore.checks import Floats
from qcore.results import DETAIL
from spc.capability.indices import Interval, Ppm, Tolerance, normal_interval
from spc.capability.laws import Curve, Fit, best_law
from spc.normality import Normality, anderson_darling, normality, skewness

SIGNIFICANCE = 0.05
FEWEST_TO_FIT = 20
_POINTS = np.array([0.00135, 0.5, 0.99865])
# Near the 1% point of A² for these laws with estimated parameters.
_LARGEST_STATISTIC = 1.1


@dataclass(frozen=True, kw_only=True, eq=False)
class Fitted:
    """Capability under a skewed law. `fits` is False if the data plainly depart from that law too."""

    law: str
    parameters: dict[str, float]
    fits: bool
    lower_point: float
    median: float
    upper_point: float
    pp: float | None
    ppk: float
    pp_interval: Interval | None
    ppk_interval: Interval | None
    ppm: Ppm
    curve: Curve = field(metadata=DETAIL)


def law_for_skew(ordered: Floats, test: Normality | None) -> Fit | None:
    """A law for data that are skewed throughout. One or two wild values are a signal, not a shape to be fitted."""
    if test is None or test.p_value >= SIGNIFICANCE or len(ordered) < FEWEST_TO_FIT:
        return None
    trimmed = ordered[1:-1]
    inner = normality(trimmed)
    if inner is None or inner.p_value >= SIGNIFICANCE or abs(skewness(trimmed)) < max(0.2, 4 / len(trimmed) ** 0.5):
        return None
    fit = best_law(ordered)
    return fit if fit and (_fits(fit, ordered) or _misfit(fit, ordered) < test.statistic / 5) else None


def fitted_capability(fit: Fit, ordered: Floats, tolerance: Tolerance, confidence: float) -> Fitted:
    def pp(curve: Curve) -> float:
        low, _, high = curve.quantiles(_POINTS).tolist()
        return tolerance.potential(high - low) or math.nan

    def ppk(curve: Curve) -> float:
        low, median, high = curve.quantiles(_POINTS).tolist()
        return tolerance.nearest(median, median - low, high - median)

    curve = fit.curve
    low, median, high = curve.quantiles(_POINTS).tolist()
    two_sided = tolerance.width is not None
    return Fitted(
        law=fit.law,
        parameters=fit.parameters,
        fits=_fits(fit, ordered),
        lower_point=low,
        median=median,
        upper_point=high,
        pp=pp(curve) if two_sided else None,
        ppk=ppk(curve),
        pp_interval=_interval(fit, pp, confidence) if two_sided else None,
        ppk_interval=_interval(fit, ppk, confidence),
        ppm=Ppm.of(
            None if tolerance.lsl is None else curve.below(tolerance.lsl),
            None if tolerance.usl is None else curve.above(tolerance.usl),
        ),
        curve=curve,
    )


def normal_equivalents(curve: Curve, values: Floats, step: float) -> Floats:
    """Each value as the standard normal one of equal rank, so that a long tail alone does not signal.

    A reading on the law's bound, such as 0, is taken a quarter of a step inside it.
    """
    inside = np.where(values == curve.origin, values + curve.sign * step / 4, values)
    return ndtri(np.clip(curve.below(inside), 1e-15, 1 - 1e-15))


def _misfit(fit: Fit, ordered: Floats) -> float:
    return anderson_darling(ordered, fit.curve.below)


def _fits(fit: Fit, ordered: Floats) -> bool:
    return _misfit(fit, ordered) < _LARGEST_STATISTIC


def _interval(fit: Fit, index: Callable[[Curve], float], confidence: float) -> Interval | None:
    """Laws that fit alike can differ much in the tail, so the interval spans those of all the rivals."""
    spans = [span for one in (fit, *fit.rivals) if (span := _own_interval(one, index, confidence))]
    return (min(low for low, _ in spans), max(high for _, high in spans)) if spans else None


def _own_interval(fit: Fit, index: Callable[[Curve], float], confidence: float) -> Interval | None:
    value, error = index(fit.curve), fit.standard_error(index)
    if error is None:
        return None
    if value < 4 * error:
        return normal_interval(value, error, confidence)
    # An index is a ratio whose denominator carries most of the error, so its logarithm is nearer to normal.
    low, high = normal_interval(math.log(value), error / value, confidence)
    return math.exp(low), math.exp(high)
