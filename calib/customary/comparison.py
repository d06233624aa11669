"""The customary methods on one history, each scored by the readiness that its interval gives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from calib.advice import Prior, advise_interval
from calib.advice.refine import posterior_of
from calib.channel import Goal, Service
from calib.channel.service import Policy
from calib.customary.binomial import BinomialMethod, binomial_method
from calib.customary.drift import DriftInterval, control_chart_method, drift_method
from calib.customary.errors import MeasuredErrors
from calib.customary.reactive import IntervalTest, interval_test, response_factors, staircase_factors
from calib.history import History
from calib.history.spells import Spells
from qcore import InputError, Result
from qcore.checks import Floats, fraction
from qcore.durations import DAY, HOUR, duration
from qcore.results import DETAIL

A3_WINDOW = 56 * DAY
SHARE_OF_TOLERANCE = "Error, as a share of the tolerance"

Outcome = TypeVar("Outcome")


@dataclass(frozen=True, kw_only=True)
class MethodInterval:
    """A method that gives no interval has None for its figures, and the `reason`."""

    method: str
    interval_hours: float | None = None
    readiness: float | None = None
    reliability: float | None = None
    reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class NextInterval:
    """What the two step rules make of an instrument's latest gap and result."""

    instrument: str
    last_hours: float
    a1_hours: float
    staircase_hours: float | None


@dataclass(frozen=True, kw_only=True, eq=False)
class MethodComparison(Result):
    """`methods` are advice, current, a3, s2, a1, staircase, drift and control-chart, all scored by one posterior."""

    methods: tuple[MethodInterval, ...]
    target: float
    policy: Policy
    service: Service
    family: str | None
    a3: IntervalTest | None
    s2: BinomialMethod | None
    drift: DriftInterval | None
    control_chart: DriftInterval | None
    instruments: tuple[NextInterval, ...]
    intervals: Floats = field(metadata=DETAIL)
    curve: Floats = field(metadata=DETAIL)


def compare_methods(
    history: History,
    service: Service,
    *,
    target: float = 0.85,
    policy: Policy = "renew",
    current: float | None = None,
    prior: Prior | None = None,
    found: ArrayLike | None = None,
    left: ArrayLike | None = None,
    confidence: float = 0.5,
    increase: float = 0.1,
    threshold: float = 0.8,
    extend: float = 1.25,
    shorten: float = 0.5,
) -> MethodComparison:
    """Each method's interval for a `target` end-of-interval reliability, beside that of greatest readiness.

    `found` and `left` are the errors as shares of the tolerance, in the order of the history's input. The staircase,
    drift and control-chart methods need them. The last five arguments are those of A3, A1 and the staircase.
    """
    fraction("target", target)
    fraction("confidence", confidence)
    advice = advise_interval(history, service, policy=policy, prior=prior, goal=Goal(current=current))
    today, spells, latest = advice.goal.current or 0.0, Spells.of(history, policy), history.latest_gaps
    adjusted = history.adjusted | history.failed | (policy == "renew")
    errors = None if found is None else MeasuredErrors.along(history, found, left, adjusted)
    reasons: dict[str, str] = {}
    a3 = _tried("a3", reasons, lambda: _a3(spells, today, target, confidence))
    s2 = _tried("s2", reasons, lambda: binomial_method(spells.end, ~spells.failed, target=target, since=spells.start))
    gaps, drift, chart = history.gap_hours[latest], None, None
    a1, stairs = gaps * response_factors(history.failed[latest], target, increase), np.full(len(gaps), np.nan)
    if errors is None:
        reasons |= dict.fromkeys(("staircase", "drift", "control-chart"), "It needs measured errors and a tolerance.")
    else:
        ratios = errors.found[latest]
        stairs = gaps * staircase_factors(np.nan_to_num(ratios), threshold, extend, shorten)
        stairs[np.isnan(ratios)] = np.nan
        limits: dict[str, Any] = {"lower": -1.0, "upper": 1.0, "target": target, "name": SHARE_OF_TOLERANCE}
        drift = _tried("drift", reasons, lambda: drift_method(*errors.drifts(), **limits))
        chart = _tried("control-chart", reasons, lambda: control_chart_method(*errors.since_adjustment(), **limits))
    hours = {
        "advice": advice.rounded.interval_hours,
        "current": today,
        "a3": a3 and a3.interval_hours,
        "s2": s2 and s2.interval_hours,
        "a1": _typical(a1),
        "staircase": _typical(stairs),
        "drift": drift and drift.interval_hours,
        "control-chart": chart and chart.interval_hours,
    }
    given = {method: float(span) for method, span in hours.items() if span and span >= HOUR}
    intervals = np.geomspace(min(given.values()) / 2, max(given.values()) * 1.3, 60)
    posterior = posterior_of(spells, service.beta, prior or Prior(), policy)
    cycle = posterior.cycles(np.append(list(given.values()), intervals), service)[0]
    scored = {
        method: MethodInterval(method=method, interval_hours=span, readiness=readiness, reliability=reliability)
        for (method, span), readiness, reliability in zip(
            given.items(), cycle.readiness.tolist(), cycle.reliability.tolist(), strict=False
        )
    }
    unmet = "It finds no interval that just meets the target."
    return MethodComparison(
        methods=tuple(
            scored.get(name) or MethodInterval(method=name, reason=reasons.get(name, unmet)) for name in hours
        ),
        target=target,
        policy=policy,
        service=service,
        family=advice.family,
        a3=a3,
        s2=s2,
        drift=drift,
        control_chart=chart,
        instruments=tuple(
            NextInterval(
                instrument=history.instruments[code],
                last_hours=gap,
                a1_hours=by_a1,
                staircase_hours=None if np.isnan(by_stairs) else by_stairs,
            )
            for code, gap, by_a1, by_stairs in zip(
                history.instrument[latest], gaps.tolist(), a1.tolist(), stairs.tolist(), strict=True
            )
        ),
        intervals=intervals,
        curve=cycle.readiness[len(given) :],
        warnings=(
            *advice.warnings,
            *(doubt for part in (s2, drift, chart) if part for doubt in part.warnings),
            *_doubts(history, policy),
        ),
    )


def _tried(method: str, reasons: dict[str, str], attempt: Callable[[], Outcome]) -> Outcome | None:
    """One method's refusal must not hide the others' answers."""
    try:
        return attempt()
    except InputError as error:
        reasons[method] = error.message
        return None


def _a3(spells: Spells, interval: float, target: float, confidence: float) -> IntervalTest:
    window = min(A3_WINDOW, interval / 2)
    near = np.abs(spells.end - spells.start - interval) <= window
    if not near.any():
        raise InputError(f"No calibration was made within {duration(window)} of today's interval.")
    passed = int((near & ~spells.failed).sum())
    return interval_test(interval, passed, int(near.sum()), target=target, confidence=confidence)


def _typical(intervals: Floats) -> float | None:
    """The geometric mean, since the step rules multiply."""
    known = intervals[~np.isnan(intervals)]
    return float(np.exp(np.log(known).mean())) if len(known) else None


def _doubts(history: History, policy: Policy) -> list[str]:
    doubts = []
    if len(history.families) > 1:
        doubts.append("These methods are meant for like instruments, but all families are pooled. Choose a `family`.")
    if policy == "keep-age":
        doubts.append(
            "S2, the drift method and the control chart give the time from a renewal. Instruments that are left alone "
            "go on ageing, so their later intervals may miss the target."
        )
    return doubts
