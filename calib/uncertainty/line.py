"""A straight calibration line, used forwards and backwards."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from calib.uncertainty.quantity import coverage_factor
from qcore import InputError, Result
from qcore.checks import Floats, floats, fraction, same_length
from qcore.least_squares import LeastSquares, Scaling, fit_polynomial
from qcore.results import DETAIL
from qcore.words import number, plural

ROUGH = 0.05


@dataclass(frozen=True, kw_only=True)
class Prediction:
    """The line at `x`, with its standard uncertainty and that of one new reading there."""

    x: float
    y: float
    uncertainty: float
    reading_uncertainty: float


@dataclass(frozen=True, kw_only=True)
class InversePrediction:
    """The x behind the mean `y` of some readings. At `g` of 1 or more the slope may be 0, and there is no interval."""

    y: float
    readings: int
    x: float
    uncertainty: float
    interval: tuple[float, float] | None
    g: float


@dataclass(frozen=True, kw_only=True, eq=False)
class CalibrationLine(Result):
    """y = intercept + slope x. Uncertainties are standard ones, and `correlation` is that of the two coefficients."""

    intercept: float
    slope: float
    intercept_uncertainty: float
    slope_uncertainty: float
    correlation: float
    residual_sd: float
    dof: int
    coverage: float
    coverage_factor: float
    predictions: tuple[Prediction, ...]
    inverse: InversePrediction | None
    names: tuple[str, str] = field(metadata=DETAIL)
    x: Floats = field(metadata=DETAIL)
    y: Floats = field(metadata=DETAIL)
    fit: LeastSquares = field(metadata=DETAIL)


def calibration_line(
    x: ArrayLike,
    y: ArrayLike,
    *,
    at: ArrayLike = (),
    readings: ArrayLike = (),
    coverage: float = 0.95,
    names: tuple[str, str] = ("x", "y"),
) -> CalibrationLine:
    """Fit readings `y` to reference values `x`, which are taken as exact (GUM H.3).

    The line is evaluated `at` some x. `readings` are repeats on one unknown, whose x is sought.
    """
    x, y = floats("x", x, missing=True), floats("y", y, missing=True)
    same_length(x=x, y=y)
    complete, places, repeats = ~np.isnan(x) & ~np.isnan(y), floats("at", at), floats("readings", readings)
    x, y = x[complete], y[complete]
    fit = fit_polynomial(x, y, name=names[0])
    factor = coverage_factor(fraction("coverage", coverage), fit.dof)
    inverse = _inverse(fit, repeats, factor) if len(repeats) else None
    doubts = [] if complete.all() else [f"Left out {plural((~complete).sum(), 'row')} with an empty cell."]
    return CalibrationLine(
        intercept=float(fit.coefficients[0]),
        slope=float(fit.coefficients[1]),
        intercept_uncertainty=float(fit.standard_errors[0]),
        slope_uncertainty=float(fit.standard_errors[1]),
        correlation=float(fit.correlation[0, 1]),
        residual_sd=fit.residual_sd,
        dof=fit.dof,
        coverage=coverage,
        coverage_factor=factor,
        predictions=tuple(_prediction(fit, place) for place in places.tolist()),
        inverse=inverse,
        names=names,
        x=x,
        y=y,
        fit=fit,
        warnings=(*doubts, *_fit_doubts(fit, x), *_use_doubts(x, places, inverse)),
    )


def _prediction(fit: LeastSquares, x: float) -> Prediction:
    scaling = fit.basis.scalings[0]
    if not abs(x - scaling.center) / scaling.scale < 1e12:
        raise InputError(
            f"{x:g} lies absurdly far from the calibration points. Check `at`, `readings` and their units."
        )
    mean, error = (float(figure[0]) for figure in fit.predict(x))
    return Prediction(x=x, y=mean, uncertainty=error, reading_uncertainty=math.hypot(error, fit.residual_sd))


def _inverse(fit: LeastSquares, readings: Floats, factor: float) -> InversePrediction:
    slope, mean = float(fit.coefficients[1]), Scaling.of(readings).center
    if abs(fit.scaled_coefficients[1]) < 1e-12:
        raise InputError("The line is flat, so `readings` say nothing about the reference value.")
    x = fit.basis.scalings[0].center + (mean - fit.response.center) / slope
    u = math.hypot(fit.residual_sd / math.sqrt(len(readings)), _prediction(fit, x).uncertainty) / abs(slope)
    g = (factor * float(fit.standard_errors[1]) / slope) ** 2
    interval = (x - factor * u, x + factor * u) if g < 1 else None
    return InversePrediction(y=mean, readings=len(readings), x=x, uncertainty=u, interval=interval, g=g)


def _fit_doubts(fit: LeastSquares, x: Floats) -> list[str]:
    if fit.residual_sd < 1e-12 * fit.response.scale:
        return ["The points lie exactly on the line, so they show no uncertainty. Allow for the readings' resolution."]
    if fit.dof > 1 and len(np.unique(x)) > 2:
        bend = fit_polynomial(fit.basis.scalings[0].apply(x), fit.residuals / fit.residual_sd, 2)
        if abs(bend.coefficients[2]) > coverage_factor(0.99, bend.dof) * bend.standard_errors[2]:
            return [
                "The points bend away from a straight line (p < 0.01), which these uncertainties do not allow for. "
                "Calibrate over a shorter range, or fit a curve by regression."
            ]
    return []


def _use_doubts(x: Floats, places: Floats, inverse: InversePrediction | None) -> list[str]:
    doubts, used = [], np.append(places, [inverse.x] if inverse else [])
    if len(beyond := used[(used < x.min()) | (used > x.max())]):
        doubts.append(
            f"{number(beyond[0], 6)} lies outside the calibrated range, {number(x.min(), 6)} to {number(x.max(), 6)}. "
            "Nothing shows that the line holds there."
        )
    if inverse and inverse.g > ROUGH:
        effect = "has no finite interval" if inverse.interval is None else "has only a rough interval"
        doubts.append(
            f"The slope is unsure (g = {number(inverse.g, 3)}), so the value behind `readings` {effect}. Calibrate "
            "with more points, or over a wider range."
        )
    return doubts
