"""Intervals from measured errors: the drift (variables) method and the control-chart method."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from calib.customary.crossing import HORIZON, first_crossing
from qcore import InputError, Result
from qcore.checks import Floats, finite, floats, fraction, not_negative, positive, refuse_first, same_length, whole
from qcore.durations import duration
from qcore.least_squares import fit_polynomial
from qcore.results import DETAIL
from qcore.words import plural

Forecast = Callable[[Floats], tuple[Floats, Floats]]  # the expected error at some times, and its uncertainty


@dataclass(frozen=True, kw_only=True, eq=False)
class DriftInterval(Result):
    """`interval_hours` is 0 if the target is missed from the start, and None if it is not reached within sight.

    `trend_hours` is when the bare trend reaches a limit. `coefficients` are on powers of time, the constant first.
    """

    method: Literal["drift", "control-chart"]
    interval_hours: float | None
    trend_hours: float | None
    coefficients: tuple[float, ...]
    residual_sd: float
    dof: int
    coverage_factor: float
    target: float
    max_uncertainty: float | None
    lower: float | None
    upper: float | None
    name: str = field(metadata=DETAIL)
    times: Floats = field(metadata=DETAIL)
    errors: Floats = field(metadata=DETAIL)
    forecast: Forecast = field(metadata=DETAIL)


def drift_method(
    times: ArrayLike,
    drifts: ArrayLike,
    *,
    lower: float | None = None,
    upper: float | None = None,
    target: float = 0.95,
    max_uncertainty: float | None = None,
    degree: int = 1,
    start: float = 0.0,
    start_uncertainty: float = 0.0,
    name: str = "Error",
) -> DriftInterval:
    """The variables method of RP-1 and NASA-HDBK-8739.19-5, for an item that leaves calibration at `start`.

    Each drift is an as-found error less the previous as-left one. The interval ends when the band that holds the
    share `target` reaches a limit, or when the forecast's standard uncertainty reaches `max_uncertainty`.
    """
    degree = whole("degree", degree, least=1, most=3)
    t, d = _points(times, drifts, degree)
    if len(np.unique(t[t > 0])) < degree:
        raise InputError(f"`degree` {degree} needs drifts over at least {degree} different times. Lower it.")
    # The fit passes through the origin, which qcore.least_squares does not offer.
    powers, longest, dof = np.arange(1, degree + 1), t.max(), len(t) - degree
    design = (t[:, None] / longest) ** powers
    solver = np.linalg.pinv(design)
    scaled = solver @ d
    sd = math.hypot(*(d - design @ scaled)) / math.sqrt(dof)
    finite("start", start)
    not_negative("start_uncertainty", start_uncertainty)
    root = np.linalg.qr(solver.T).R.T

    def forecast(ahead: Floats) -> tuple[Floats, Floats]:
        rows = (ahead[:, None] / longest) ** powers
        return start + rows @ scaled, np.hypot(start_uncertainty, sd * np.sqrt(1 + ((rows @ root) ** 2).sum(axis=1)))

    sides = 1 if (lower is None) != (upper is None) else 2
    return _interval(
        forecast,
        t,
        (lower, upper),
        max_uncertainty,
        float(-stdtrit(dof, (1 - fraction("target", target)) / sides)),
        method="drift",
        coefficients=(start, *(scaled / longest**powers).tolist()),
        residual_sd=sd,
        dof=dof,
        target=target,
        name=name,
        errors=start + d,
    )


def control_chart_method(
    times: ArrayLike,
    errors: ArrayLike,
    *,
    lower: float | None = None,
    upper: float | None = None,
    target: float = 0.95,
    name: str = "Error",
) -> DriftInterval:
    """ILAC-G24 method 2: the time from an adjustment until the errors' two-sided prediction band reaches a limit."""
    t, e = _points(times, errors, 2)
    fit = fit_polynomial(t, e, name="time since adjustment")

    def forecast(ahead: Floats) -> tuple[Floats, Floats]:
        mean, error = fit.predict(ahead)
        return mean, np.hypot(error, fit.residual_sd)

    return _interval(
        forecast,
        t,
        (lower, upper),
        None,
        float(-stdtrit(fit.dof, (1 - fraction("target", target)) / 2)),
        method="control-chart",
        coefficients=tuple(fit.coefficients.tolist()),
        residual_sd=fit.residual_sd,
        dof=fit.dof,
        target=target,
        name=name,
        errors=e,
    )


def _points(times: ArrayLike, errors: ArrayLike, terms: int) -> tuple[Floats, Floats]:
    t, e = floats("times", times), floats("errors", errors)
    same_length(times=t, errors=e)
    refuse_first((t < 0) | (t > 1e50), t, "`times` must lie between 0 and 1e50; got {}.")
    if len(t) <= terms:
        raise InputError(
            f"This method needs at least {terms + 1} points, and the records give {len(t)}. Add calibrations, or pool "
            "like instruments."
        )
    if np.abs(e).max() > 1e100:
        raise InputError("The errors are too large to compute with. Change their units.")
    return t, e


def _interval(
    forecast: Forecast,
    times: Floats,
    limits: tuple[float | None, float | None],
    max_uncertainty: float | None,
    factor: float,
    **fit: Any,
) -> DriftInterval:
    if limits == (None, None) and max_uncertainty is None:
        raise InputError("Give the limits of the error: `tolerance`, or at least one of `lower` and `upper`.")
    lower = -math.inf if limits[0] is None else finite("lower", limits[0])
    upper = math.inf if limits[1] is None else finite("upper", limits[1])
    if lower >= upper:
        raise InputError(f"`lower` must be below `upper`; got {lower:g} and {upper:g}.")
    most = math.inf if max_uncertainty is None else positive("max_uncertainty", max_uncertainty)

    def beyond(ahead: Floats, width: float, most: float) -> Floats:
        mean, u = forecast(ahead)
        return np.max([mean + width * u - upper, lower - mean + width * u, u - most], axis=0)

    longest = float(times.max())
    interval = first_crossing(lambda ahead: beyond(ahead, factor, most), longest)
    return DriftInterval(
        interval_hours=interval,
        trend_hours=first_crossing(lambda ahead: beyond(ahead, 0.0, math.inf), longest),
        coverage_factor=factor,
        max_uncertainty=max_uncertainty,
        lower=limits[0],
        upper=limits[1],
        times=times,
        forecast=forecast,
        warnings=_doubts(fit["method"], interval, longest, fit["dof"]),
        **fit,
    )


def _doubts(method: str, interval: float | None, longest: float, dof: int) -> tuple[str, ...]:
    doubts = []
    if interval is None:
        doubts.append(f"The {method} method finds no end within {HORIZON} times the longest time on record.")
    elif interval > longest:
        doubts.append(
            f"The {method} method's interval is an extrapolation beyond the longest time on record, "
            f"{duration(longest)}. Lengthen in steps."
        )
    if dof < 4:
        doubts.append(f"The scatter rests on {plural(dof, 'degree')} of freedom, so the band is wide and unsure.")
    return tuple(doubts)
