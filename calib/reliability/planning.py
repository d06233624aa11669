"""How many failures to observe for a mean life of given accuracy, and the five plans for getting them."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from calib.life import Law, Weibull
from calib.life.hand_fits import weibull_cv, weibull_shape
from calib.reliability.renewals import MOST_SPREADS, renewal_curves
from calib.reliability.spans import check_span
from qcore import InputError, Result, checks

MOST_FAILURES = 1e9


@dataclass(frozen=True)
class ObservationPlan:
    """`code` reads: N items; U not replaced, or R replaced; until all N fail, until failure r, or until time T.

    Under T, `items` give the failures needed on average. Otherwise `duration_hours` is a typical one. A figure is None
    when the inputs that it needs are missing, or when the plan cannot give enough failures.
    """

    code: str
    items: int | None
    duration_hours: float | None


@dataclass(frozen=True, kw_only=True, eq=False)
class Observations(Result):
    """`failures` is `exact` rounded up. `observed_error` is what the failures already observed achieve."""

    failures: int
    exact: float
    approximate: float | None
    error: float
    confidence: float
    shape: float
    cv: float
    observed: int | None
    shortfall: int | None
    observed_error: float | None
    plans: tuple[ObservationPlan, ...]


def plan_observations(
    error: float,
    *,
    confidence: float = 0.9,
    shape: float | None = None,
    cv: float | None = None,
    observed: int | None = None,
    mean: float | None = None,
    items: int | None = None,
    time: float | None = None,
) -> Observations:
    """The failures that put the one-sided bound on a Weibull mean within the relative `error` of its estimate.

    `shape` is 1 unless given. A coefficient of variation `cv` that is too wide for it replaces it. The expected `mean`
    life, the `items` on hand and the `time` allowed fill in the plans.

    >>> plan_observations(0.1, shape=2).failures
    52
    """
    if not 0.5 < confidence < 1:
        raise InputError(f"`confidence` is a fraction above 0.5 and below 1 (0.9 means 90%); got {confidence:g}.")
    checks.fraction("error", error, one=True)
    used, warnings = _shape(shape, cv)
    exact = _exact_failures(error, confidence, used)
    failures = math.ceil(exact - 1e-9)
    observed = None if observed is None else checks.whole("observed", observed, least=1, most=int(MOST_FAILURES))
    items = None if items is None else checks.whole("items", items, least=1, most=int(MOST_FAILURES))
    time = None if time is None else check_span("time", time)
    life = None if mean is None else Weibull(used, check_span("mean", mean) / math.gamma(1 + 1 / used))
    return Observations(
        failures=failures,
        exact=exact,
        approximate=_approximate_failures(error, confidence, used) if exact > 15 else None,
        error=error,
        confidence=confidence,
        shape=used,
        cv=weibull_cv(used),
        observed=observed,
        shortfall=None if observed is None else max(0, failures - observed),
        observed_error=None if observed is None else float(error_achieved(observed, confidence, used)),
        plans=_plans(failures, life, items, time),
        warnings=warnings,
    )


def error_achieved(failures: float | np.ndarray, confidence: float, shape: float) -> np.ndarray:
    return (failures / special.gammaincinv(failures, 1 - confidence)) ** (1 / shape) - 1


def _shape(shape: float | None, cv: float | None) -> tuple[float, tuple[str, ...]]:
    if shape is not None and not 0.1 <= shape <= 100:
        raise InputError(f"`shape` must lie between 0.1 and 100; got {shape:g}.")
    if cv is None:
        assumed = "A constant failure rate is assumed. That is not enough if the lives' `cv` turns out above 1."
        return (1.0, (assumed,)) if shape is None else (shape, ())
    if not 0.02 <= cv <= 100:
        raise InputError(f"`cv` is the standard deviation over the mean, from 0.02 to 100; got {cv:g}.")
    if shape is not None and cv <= weibull_cv(shape):
        return shape, ()
    found = weibull_shape(cv)
    replaced = f"The lives spread more than that `shape` allows, so the plan uses a shape of {found:.3g}."
    return found, () if shape is None else (replaced,)


def _exact_failures(error: float, confidence: float, shape: float) -> float:
    from scipy.optimize import brentq

    def excess(failures: float) -> float:
        return (1 + error) ** -shape - float(special.gammaincinv(failures, 1 - confidence)) / failures

    if excess(MOST_FAILURES) > 0:
        raise InputError(f"An `error` of {error:g} would take over {MOST_FAILURES:,.0f} failures. Allow a larger one.")
    return float(brentq(excess, 1e-4, MOST_FAILURES, xtol=1e-12, maxiter=300))


def _approximate_failures(error: float, confidence: float, shape: float) -> float:
    """Wilson and Hilferty's cube root, which makes a quadratic in 1/(3 sqrt N)."""
    u = float(special.ndtri(confidence))
    fall = -math.expm1(-shape / 3 * math.log1p(error))
    return ((u + math.sqrt(u * u + 4 * fall)) / (6 * fall)) ** 2


def _plans(failures: int, life: Law | None, items: int | None, time: float | None) -> tuple[ObservationPlan, ...]:
    enough = items if items is not None and items >= failures else None
    failed = float(life.cdf(time)) if life and time else 0.0
    renewed = _renewals_by(life, time) if life and time else 0.0
    return (
        ObservationPlan("NUN", failures, _median_wait(life, failures, failures) if life else None),
        ObservationPlan("NUr", enough, _median_wait(life, failures, enough) if life and enough else None),
        ObservationPlan("NUT", _items_for(failures, failed), time),
        ObservationPlan("NRr", items, _time_to_renew(life, failures / items) if life and items else None),
        ObservationPlan("NRT", _items_for(failures, renewed), time),
    )


def _items_for(failures: int, failures_each: float) -> int | None:
    return math.ceil(failures / failures_each - 1e-6) if failures_each > failures / 1e12 else None


def _median_wait(life: Law, failures: int, items: int) -> float:
    return float(life.quantile(special.betaincinv(failures, items - failures + 1, 0.5)))


def _renewal_excess(life: Law) -> float:
    """After many lives, the renewal function runs this far above time over the mean life."""
    return ((life.sd_life / life.mean_life) ** 2 - 1) / 2


def _renewals_by(life: Law, time: float) -> float:
    if time > MOST_SPREADS * min(life.mean_life, life.sd_life):
        return time / life.mean_life + _renewal_excess(life)
    return float(renewal_curves(life, time).failures[-1])


def _time_to_renew(life: Law, failures_each: float) -> float:
    # H(t) is at least F(t), and at least t/mean - 1.
    latest = min(life.mean_life * (failures_each + 1), float(life.quantile(min(failures_each, 1.0))))
    if latest > MOST_SPREADS * min(life.mean_life, life.sd_life):
        return life.mean_life * (failures_each - _renewal_excess(life))
    curves = renewal_curves(life, latest)
    return float(np.interp(failures_each, curves.failures, curves.times))
