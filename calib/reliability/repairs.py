"""Repairable items, from their operating records: MTBF, MTTR, availability and the flow of failures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from calib.life.lives import MOST_ITEMS, check_ages, whole_counts
from calib.life.region import check_confidence
from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.words import number

MOST_WINDOWS = 1000


@dataclass(frozen=True, eq=False)
class FailureFlow:
    """By window of operating age. `mean_failures` is H(t), the failures so far per item, at each window's end.

    `trend` is Laplace's statistic: above 0 when failures come faster with age.
    """

    items: int
    ends: Floats
    failures: Floats
    exposure: Floats
    intensity: Floats
    mtbf: Floats
    mean_failures: Floats
    trend: float | None
    trend_p_value: float | None


@dataclass(frozen=True, kw_only=True, eq=False)
class Repairable(Result):
    """Times are in `unit`. With no failures `mtbf` is None and `mtbf_lower` is a one-sided bound.

    `availability` leaves out planned stops and `utilisation` counts them. `indicated_availability` is what the records
    show when failures stay hidden for a while.
    """

    unit: str
    uptime: float
    failures: int
    confidence: float
    mtbf: float | None
    mtbf_lower: float
    mtbf_upper: float
    mttr: float | None
    availability: float | None
    indicated_availability: float | None
    utilisation: float | None
    mission: float | None
    mission_availability: float | None
    efficiency_retention: float | None
    repair: float | None
    planned: float
    hidden: float
    flow: FailureFlow | None = None


def availability(
    uptime: float,
    failures: int,
    repair: float | None = None,
    *,
    planned: float = 0.0,
    hidden: float = 0.0,
    mission: float | None = None,
    output: float | None = None,
    ideal_output: float | None = None,
    ends_at_failure: bool = False,
    confidence: float = 0.95,
    unit: str = "hours",
) -> Repairable:
    """The indicators from totals: time worked soundly, failures, time in repair and time in planned stops.

    `hidden` is the mean time for which each failure goes unnoticed. The chi-square bounds and `mission` assume a
    constant failure rate; `ends_at_failure` says that observation stopped at a failure, not at a set time.

    >>> round(availability(2600, 2, 10).availability, 6)
    0.996169
    """
    checks.positive("uptime", uptime)
    failures = checks.whole("failures", failures, most=int(MOST_ITEMS))
    for name, value in {"repair": repair, "planned": planned, "hidden": hidden, "mission": mission}.items():
        checks.not_negative(name, value or 0.0)
    if repair and not failures:
        raise InputError("There is `repair` time but no failure. Count stops without a failure as `planned`.")
    if repair is None and failures and (planned or hidden or mission):
        raise InputError("Give `repair` too: availability and utilisation need the time spent in repair.")
    tail = (1 - check_confidence(confidence)) / (2 if failures else 1)
    unnoticed = hidden * failures
    share_up = uptime / (uptime + unnoticed + repair) if repair is not None and failures else None
    timed = share_up is not None or bool(planned)
    warnings = ("With no failures there is no estimate of the MTBF, only a lower bound.",) if not failures else ()
    return Repairable(
        unit=unit,
        uptime=uptime,
        failures=failures,
        confidence=confidence,
        mtbf=uptime / failures if failures else None,
        mtbf_lower=uptime / float(special.gammainccinv(max(1, failures + (not ends_at_failure)), tail)),
        mtbf_upper=uptime / float(special.gammaincinv(failures, tail)) if failures else math.inf,
        mttr=repair / failures if repair is not None and failures else None,
        availability=share_up,
        indicated_availability=share_up * (1 + unnoticed / uptime) if share_up and hidden else None,
        utilisation=uptime / (uptime + unnoticed + (repair or 0.0) + planned) if timed else None,
        mission=mission,
        mission_availability=share_up * math.exp(-mission * failures / uptime) if share_up and mission else None,
        efficiency_retention=_retention(output, ideal_output),
        repair=repair,
        planned=planned,
        hidden=hidden,
        warnings=warnings,
    )


def repair_log(
    uptime: ArrayLike,
    failures: ArrayLike | None = None,
    repair: ArrayLike | None = None,
    planned: ArrayLike | None = None,
    item: Sequence[object] | np.ndarray | None = None,
    *,
    window: float | None = None,
    hidden: float = 0.0,
    mission: float | None = None,
    confidence: float = 0.95,
    unit: str = "hours",
) -> Repairable:
    """The indicators from a log with a row for each run: its length, its failures (default 1) and the stops after it.

    Rows of one `item` follow each other in time, and a failure ends its run. The flow of failures by age needs that,
    so it is left out when a row holds several failures.
    """
    runs = checks.floats("uptime", uptime)
    counts = np.ones_like(runs) if failures is None else whole_counts("failures", failures)
    checks.same_length(uptime=runs, failures=counts, item=item)
    check_ages(runs)
    if not runs.any():
        raise InputError("The log holds no operating time. Give at least one run with `uptime` above 0.")
    repairs = None if repair is None else _stops("repair", repair, runs, counts > 0)
    if repairs is not None:
        message = "This run has {} of `repair` but no failure. Count it as `planned`, or mark the failure."
        checks.refuse_first((repairs > 0) & (counts == 0), repairs, message)
    codes = np.zeros(len(runs), np.intp) if item is None else np.unique(np.asarray(item), return_inverse=True)[1]
    totals = availability(
        float(runs.sum()),
        int(counts.sum()),
        None if repairs is None else float(repairs.sum()),
        planned=0.0 if planned is None else float(_stops("planned", planned, runs, np.zeros(len(runs), bool)).sum()),
        hidden=hidden,
        mission=mission,
        ends_at_failure=bool((counts == 1).all()),
        confidence=confidence,
        unit=unit,
    )
    if counts.max() != 1:
        return totals
    flow = _flow(runs, counts > 0, codes, window)
    return replace(totals, flow=flow, warnings=_trend_warnings(flow))


def _retention(output: float | None, ideal_output: float | None) -> float | None:
    if output is None and ideal_output is None:
        return None
    if output is None or ideal_output is None:
        raise InputError("Give both `output` and `ideal_output`, or neither.")
    if checks.not_negative("output", output) > checks.positive("ideal_output", ideal_output):
        raise InputError("`output` cannot exceed `ideal_output`, which is what there would be with no failures.")
    return output / ideal_output


def _stops(name: str, values: ArrayLike, runs: Floats, required: np.ndarray) -> Floats:
    stops = checks.floats(name, values, missing=True)
    checks.same_length(**{"uptime": runs, name: stops})
    checks.refuse_first(required & np.isnan(stops), stops, f"This failure has no `{name}` time. Fill it in.")
    check_ages(stops := np.nan_to_num(stops))
    return stops


def _flow(runs: Floats, failed: np.ndarray, codes: np.ndarray, window: float | None) -> FailureFlow:
    order = np.argsort(codes, kind="stable")
    runs, failed, codes = runs[order], failed[order], codes[order]
    lasts = np.flatnonzero(np.r_[np.diff(codes) > 0, True])
    worked = np.cumsum(runs)
    ages = worked - np.r_[0, worked[lasts]][codes]
    spans, failure_ages = np.sort(ages[lasts]), np.sort(ages[failed])
    ends = _window_ends(spans[-1], window, len(failure_ages))
    shorter = np.searchsorted(spans, ends)
    exposure = np.diff(np.r_[0, np.cumsum(spans)][shorter] + ends * (len(spans) - shorter), prepend=0)
    so_far = np.searchsorted(failure_ages, ends * (1 + 1e-12), side="right")
    counts = np.diff(so_far, prepend=0).astype(float)
    observed = len(spans) - np.searchsorted(spans, failure_ages * (1 - 1e-12))
    # A failure that ends an item's record is fixed by the stopping rule, so it says nothing of a trend.
    free = failed & (ages < ages[lasts][codes])
    span = ages[lasts][codes][free]
    trend = float((ages[free] - span / 2).sum() / math.sqrt(span @ span / 12)) if free.sum() >= 4 else None
    return FailureFlow(
        items=len(spans),
        ends=ends,
        failures=counts,
        exposure=exposure,
        intensity=counts / exposure,
        mtbf=exposure / np.where(counts > 0, counts, np.nan),
        mean_failures=np.r_[0, np.cumsum(1 / observed)][so_far],
        trend=trend,
        trend_p_value=None if trend is None else 2 * float(special.ndtr(-abs(trend))),
    )


def _window_ends(longest: float, window: float | None, failures: int) -> Floats:
    if window is None:
        rough = longest / min(12, max(1, round(math.sqrt(failures))))
        power = 10 ** math.floor(math.log10(rough))
        window = next(power * step for step in (1, 2, 2.5, 5, 10) if power * step >= rough * (1 - 1e-9))
    if longest / checks.positive("window", window) > MOST_WINDOWS:
        raise InputError(f"`window` must be at least {number(longest / MOST_WINDOWS)}, for {MOST_WINDOWS:,} windows.")
    return np.r_[window * np.arange(1, math.ceil(longest / window - 1e-9)), longest]


def _trend_warnings(flow: FailureFlow) -> tuple[str, ...]:
    if flow.trend is None or flow.trend_p_value is None or flow.trend_p_value >= 0.05:
        return ()
    return (
        f"Failures come {'faster' if flow.trend > 0 else 'more slowly'} as the items age (Laplace's test, p = "
        f"{number(flow.trend_p_value, 2)}). One MTBF and its bounds do not describe them: use the flow by age.",
    )
