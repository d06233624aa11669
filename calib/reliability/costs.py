"""Choices made on cost alone: how often to service, and which design to buy."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.durations import YEAR

LARGEST = 1e18


@dataclass(frozen=True, kw_only=True, eq=False)
class ServiceInterval(Result):
    """`at_bound` says that the cheapest interval is the shortest or the longest on record."""

    interval_hours: float
    cost_per_year: float
    between_repairs_hours: float
    failure_risk: float
    at_bound: bool
    service_cost: float
    repair_cost: float
    intervals_hours: Floats
    repairs_every_hours: Floats
    costs_per_year: Floats


def service_interval(
    interval: ArrayLike, between_repairs: ArrayLike, *, service_cost: float, repair_cost: float
) -> ServiceInterval:
    """Minimise service_cost/t + repair_cost/T(t), from records of the time between repairs T when servicing every t.

    T runs in straight lines between the records. `failure_risk` takes repairs to come at random.
    """
    t, lasts = _amounts("interval", interval, least=1e-15), _amounts("between_repairs", between_repairs, least=1e-15)
    checks.same_length(interval=t, between_repairs=lasts)
    service, repair = checks.positive("service_cost", service_cost), checks.positive("repair_cost", repair_cost)
    if max(service, repair) > LARGEST:
        raise InputError(f"`service_cost` and `repair_cost` may be at most {LARGEST:g}.")
    if len(t) < 2:
        raise InputError("Give the time between repairs for at least two service intervals.")
    repeated = ~np.isin(np.arange(len(t)), np.unique(t, return_index=True)[1])
    checks.refuse_first(repeated, t, "This service interval is listed twice. Give one mean figure for it.")
    order = np.argsort(t)
    t, lasts = t[order], lasts[order]
    # On a falling stretch T = c - s t, the cost is least where T/t is the root of s repair/service.
    fall = np.maximum(-np.diff(lasts) / np.diff(t), 1e-100)
    with np.errstate(over="ignore"):
        turning = (lasts[:-1] + fall * t[:-1]) / (fall + np.sqrt(fall * repair / service))
    tried = np.r_[t, np.clip(turning, t[:-1], t[1:])]
    costs = YEAR * (service / tried + repair / np.interp(tried, t, lasts))
    best = float(tried[costs.argmin()])
    between, at_bound = float(np.interp(best, t, lasts)), best in (t[0], t[-1])
    end = "shortest" if best == t[0] else "longest"
    return ServiceInterval(
        interval_hours=best,
        cost_per_year=float(costs.min()),
        between_repairs_hours=between,
        failure_risk=float(-np.expm1(-best / between)),
        at_bound=at_bound,
        service_cost=service,
        repair_cost=repair,
        intervals_hours=t,
        repairs_every_hours=lasts,
        costs_per_year=costs[: len(t)],
        warnings=(f"The cheapest interval is the {end} on record, so the true optimum may lie beyond it.",) * at_bound,
    )


@dataclass(frozen=True)
class Design:
    """Costs are per year."""

    design: str
    capital_charge: float
    running: float
    losses: float
    total: float
    lifetime_benefit: float | None


@dataclass(frozen=True, kw_only=True, eq=False)
class DesignChoice(Result):
    """`designs` are in order of total yearly cost."""

    best: str
    required_return: float
    designs: tuple[Design, ...]


def choose_design(
    design: Sequence[str],
    capital: ArrayLike,
    running: ArrayLike,
    losses: ArrayLike,
    *,
    required_return: float,
    retention: ArrayLike | None = None,
    benefit: float | None = None,
    years: float | None = None,
) -> DesignChoice:
    """The design with the least yearly cost: the return required on its capital, its running and its failure losses.

    Its lifetime benefit is the yearly `benefit` free of failures, times `years`, times its efficiency `retention`.
    """
    parts = [
        _amounts(name, values) for name, values in (("capital", capital), ("running", running), ("losses", losses))
    ]
    checks.same_length(design=design, capital=parts[0], running=parts[1], losses=parts[2])
    if not 2 <= len(design) <= 1000:
        raise InputError(f"Give from 2 to 1,000 designs to choose between; got {len(design):,}.")
    parts[0] = parts[0] * checks.fraction("required_return", required_return, zero=True, one=True)
    benefits: list[float | None] = [None] * len(design)
    if retention is not None and benefit is not None and years is not None:
        kept = checks.floats("retention", retention)
        checks.same_length(design=design, retention=kept)
        checks.refuse_first((kept < 0) | (kept > 1), kept, "`retention` is a fraction from 0 to 1; got {}.")
        ideal = checks.not_negative("benefit", benefit) * checks.positive("years", years)
        benefits = [ideal * share for share in kept.tolist()]
    elif benefit is not None or years is not None:
        raise InputError("The lifetime benefit needs all of `benefit`, `years` and `retention`.")
    rows = map(Design, design, *(part.tolist() for part in (*parts, np.sum(parts, axis=0))), benefits)
    designs = tuple(sorted(rows, key=lambda row: row.total))
    return DesignChoice(best=designs[0].design, required_return=required_return, designs=designs)


def _amounts(name: str, values: ArrayLike, least: float = 0.0) -> Floats:
    amounts = checks.floats(name, values)
    message = f"`{name}` must lie between {least:g} and {LARGEST:g}; got {{}}."
    checks.refuse_first((amounts < least) | (amounts > LARGEST), amounts, message)
    return amounts
