"""The life table: failures and suspensions counted by interval of age."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from calib.life.existence import UndeterminedLaw
from calib.life.fitting import LawFit, fit_lives
from calib.life.goodness import GoodnessOfFit, goodness_of_fit
from calib.life.hand_fits import paper_fit
from calib.life.law import Law
from calib.life.laws import LAWS
from calib.life.lives import MOST_ITEMS, Lives, check_ages, gather_lives, whole_counts
from calib.life.ranking import still_known
from calib.life.recovery import Recovery, recover
from calib.life.region import Bounded, check_confidence, likelihood_region
from calib.life.survival import product_limit
from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.results import DETAIL
from qcore.words import number, plural

SUSPENDED_AT = {"start": 0.0, "middle": 0.5, "end": 1.0}
HAZARD_BASES = {"mean": 0.5, "start": 0.0}
MOST_INTERVALS = 100_000
ADVISED_INTERVALS = 6


@dataclass(frozen=True, kw_only=True, eq=False)
class LifeTable(Result):
    """One entry per interval, with `reliability` at its end; NaN (null in JSON) where nobody is at risk.

    `mean_life` and `sd_life` are given only when the estimate reaches 0. `restricted_mean` is the area under it in
    any case, and `exponential_mean` the time worked per failure. `law` is None when the counts cannot determine it.
    """

    unit: str
    items: int
    mean_life: float | None
    sd_life: float | None
    restricted_mean: float
    exponential_mean: float | None
    hazard_base: str
    confidence: float
    starts: Floats
    ends: Floats
    entering: Floats
    failures: Floats
    suspensions: Floats
    reliability: Floats
    standard_error: Floats
    lower: Floats
    upper: Floats
    density: Floats
    hazard: Floats
    recovery: Recovery | None
    law: Law | None
    log_likelihood: float | None
    parameters: dict[str, Bounded]
    goodness_of_fit: GoodnessOfFit | None
    paper_fit: Law | None
    entry: float = field(metadata=DETAIL)


def life_table(
    end: ArrayLike,
    failures: ArrayLike,
    suspensions: ArrayLike | None = None,
    *,
    items: int | None = None,
    start: float = 0.0,
    cumulative: bool = False,
    hazard_base: str = "mean",
    law: str = "weibull",
    suspended_at: str = "middle",
    survived_start: bool = False,
    confidence: float = 0.95,
    unit: str = "hours",
) -> LifeTable:
    """The actuarial estimate for adjoining intervals that run from `start` to each `end`, and a law fitted to them.

    Without `items`, every item is taken to have failed or been suspended within the table. With `cumulative`, the
    counts are running totals. `hazard_base` divides failures by the "mean" number at risk or by that at the "start".
    `survived_start` says that only items that had survived to `start` were observed.

    >>> life_table([100, 200], [1, 2], items=100).reliability.round(2).tolist()
    [0.99, 0.97]
    """
    checks.one_of("law", law, LAWS)
    checks.one_of("hazard_base", hazard_base, HAZARD_BASES)
    checks.one_of("suspended_at", suspended_at, SUSPENDED_AT)
    edges = _edges(end, start)
    failed = _counts("failures", failures, cumulative)
    suspended = np.zeros_like(failed) if suspensions is None else _counts("suspensions", suspensions, cumulative)
    checks.same_length(end=edges[1:], failures=failed, suspensions=suspended)
    total = _total(items, failed + suspended)
    entering = total - np.r_[0, np.cumsum(failed + suspended)]
    at_risk = entering[:-1] - suspended / 2
    estimate = product_limit(failed, at_risk, check_confidence(confidence))
    reliability = estimate.pop("survival")
    # Once every item has failed the estimate stays at 0; after the last suspension it is unknown.
    reliability[np.maximum.accumulate(reliability == 0)] = 0
    shares = -np.diff(reliability, prepend=1.0)
    widths, middles = np.where(np.diff(edges) > 0, np.diff(edges), np.nan), (edges[1:] + edges[:-1]) / 2
    with np.errstate(invalid="ignore"):
        hazard = failed / (widths * (at_risk - HAZARD_BASES[hazard_base] * failed))
    last = int(np.flatnonzero(~np.isnan(reliability))[-1])
    area = float(np.nansum(shares * middles) + reliability[last] * edges[last + 1])
    complete = reliability[last] == 0
    entry = start if survived_start else 0.0
    worked = (failed + suspended) @ middles + entering[-1] * edges[-1] - total * entry
    recovery = recover(edges, failed, suspended, total, law) if suspended.any() else None
    warnings = list(_doubts(items, entering, complete, recovery, f"{number(edges[last + 1])} {unit}"))
    fit, lives = None, None
    try:
        lives = _as_lives(edges, failed, suspended, entering[-1], SUSPENDED_AT[suspended_at], entry)
        fit = fit_lives(lives, law)
    except UndeterminedLaw as error:
        warnings.append(f"{error.message} {still_known(lives, confidence, unit) if lives else ''}".strip())
    return LifeTable(
        unit=unit,
        items=int(total),
        mean_life=area if complete else None,
        sd_life=math.sqrt(np.nansum(shares * (middles - area) ** 2)) if complete else None,
        restricted_mean=area,
        exponential_mean=float(worked / failed.sum()) if failed.any() else None,
        hazard_base=hazard_base,
        confidence=confidence,
        starts=edges[:-1],
        ends=edges[1:],
        entering=entering[:-1],
        failures=failed,
        suspensions=suspended,
        reliability=reliability,
        density=shares / widths,
        hazard=hazard,
        recovery=recovery,
        law=fit.law if fit else None,
        log_likelihood=fit.log_likelihood if fit else None,
        parameters=_parameter_bounds(fit, confidence) if fit else {},
        goodness_of_fit=goodness_of_fit(lives, fit.law) if fit and lives else None,
        paper_fit=paper_fit(law, edges[1:], 1 - reliability) if fit and not entry else None,
        entry=entry,
        warnings=tuple(warnings),
        **estimate,
    )


def _edges(end: ArrayLike, start: float) -> Floats:
    ends = checks.floats("end", end)
    if not 1 <= len(ends) <= MOST_INTERVALS:
        raise InputError(f"A life table has from 1 to {MOST_INTERVALS:,} intervals; got {len(ends):,}.")
    check_ages(ends)
    if ends[0] < checks.not_negative("start", start):
        raise InputError(f"The first interval ends at {ends[0]:g}, before `start` ({start:g}).", index=0)
    message = "Times must rise from row to row, but {} does not. Rows are never sorted: correct the table."
    checks.refuse_first(np.r_[False, np.diff(ends) <= 0], ends, message)
    return np.r_[start, ends]


def _counts(name: str, values: ArrayLike, cumulative: bool) -> Floats:
    counts = whole_counts(name, values)
    if not cumulative:
        return counts
    steps = np.diff(counts, prepend=0.0)
    checks.refuse_first(steps < 0, counts, f"A running total of `{name}` cannot fall, but it falls to {{}}.")
    return steps


def _total(items: int | None, removed: Floats) -> float:
    if items is None:
        if not removed.any():
            raise InputError("The table holds no failures or suspensions. Give `items`, the number observed.")
        return float(removed.sum())
    gone = np.cumsum(removed)
    checks.whole("items", items, least=1, most=int(MOST_ITEMS))
    checks.refuse_first(gone > items, gone, f"By here {{}} items have failed or left, but `items` is {items:,}.")
    return float(items)


def _as_lives(edges: Floats, failed: Floats, suspended: Floats, left: float, part: float, entry: float) -> Lives:
    if edges[1] == edges[0] and failed[0] and edges[0] == entry:
        raise UndeterminedLaw("No law is fitted, because some items had failed at the very start.")
    lower = np.r_[edges[:-1], edges[:-1] + part * np.diff(edges), edges[-1]]
    if edges[1] == edges[0]:
        lower[0] = entry
    upper = np.r_[edges[1:], np.full(len(failed) + 1, np.inf)]
    return gather_lives(lower, upper, np.r_[failed, suspended, left], entry)


def _parameter_bounds(fit: LawFit, confidence: float) -> dict[str, Bounded]:
    region = likelihood_region(fit, confidence)
    return {name: region.parameter(name) for name in fit.law.parameters}


def _doubts(items: int | None, entering: Floats, complete: bool, recovery: Recovery | None, end: str) -> Iterator[str]:
    if items is None and recovery is None:
        yield (
            f"All {plural(entering[0], 'item')} are taken to have failed. If others were observed and still work, "
            "give their total as `items`; otherwise the lives come out far too short."
        )
    if not complete:
        yield f"Some items outlast the table. Its area is a mean restricted to {end}: the mean life is longer."
    if recovery and len(entering) <= ADVISED_INTERVALS:
        yield f"With suspensions, fewer than {ADVISED_INTERVALS} intervals give a coarse estimate. Use narrower ones."
    if recovery and recovery.stopped_early:
        yield "The recovery method assumes wear-out, and stops where the failure rate has fallen twice running."
