"""Wald's item-by-item sequential plan, with its exact risks."""

import math
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.results import DETAIL
from qcore.words import percent
from spc.sampling.attributes import NO_ACCEPTANCE, AttributePlan, Stage, walk
from spc.sampling.counts import CountLaw, Counts
from spc.sampling.curves import Curves
from spc.sampling.design import design_plan
from spc.sampling.quality import RiskPoints

CUT_OFF_SINGLE_SAMPLES = 3
LARGEST_SINGLE_ACCEPT = 200
_PROCESS = CountLaw("binomial", None)
_CURVE_POINTS = 61


@dataclass(frozen=True)
class SequentialPlan:
    """Accept at d <= slope n - accept_intercept, reject at d >= slope n + reject_intercept; decide by `max_n`."""

    slope: float
    accept_intercept: float
    reject_intercept: float
    max_n: int

    def numbers(self, inspected: ArrayLike) -> tuple[Counts, Counts]:
        """The acceptance and rejection numbers after so many items. At `max_n` the line d = slope n decides."""
        items = np.asarray(inspected)
        final = math.floor(self.slope * self.max_n)
        accept = np.maximum(np.floor(self.slope * items - self.accept_intercept + 1e-9), NO_ACCEPTANCE)
        reject = np.minimum(np.ceil(self.slope * items + self.reject_intercept - 1e-9), final + 1)
        last = items >= self.max_n
        return np.where(last, final, accept).astype(np.int64), np.where(last, final + 1, reject).astype(np.int64)

    def steps(self) -> Counts:
        """The item counts from which either number takes a new value."""
        counts = np.arange(math.ceil(self.slope * self.max_n + self.reject_intercept) + 1)
        crossings = np.concatenate([counts + self.accept_intercept, counts - self.reject_intercept]) / self.slope
        near = np.unique(np.clip(np.round(crossings)[:, None] + [-1, 0, 1], 1, self.max_n)).astype(np.int64)
        changed = (np.array(self.numbers(near)) != np.array(self.numbers(near - 1))).any(axis=0)
        return np.union1d(near[changed], [1, self.max_n])

    def curves(self, percents: Floats) -> Curves:
        """Exact, by treating each stretch of unchanged numbers as one stage that stops at a rejection."""
        steps = self.steps()
        ends = np.union1d(steps, steps - 1)
        accept, reject = self.numbers(ends[1:])
        sizes = tuple(int(after - before) for before, after in pairwise(ends))
        acceptance, sampled = np.zeros((2, len(percents)))
        for stage in walk(AttributePlan(sizes, tuple(accept), tuple(reject)), percents, _PROCESS):
            acceptance += stage.accepted.sum(axis=1)
            sampled += (stage.reached * _items_until_rejection(stage, percents[:, None] / 100)).sum(axis=1)
        acceptance = np.clip(acceptance, 0, 1)
        return Curves(percent=percents, acceptance=acceptance, aoq_percent=percents * acceptance, ati=None, asn=sampled)


def _items_until_rejection(stage: Stage, shares: Floats) -> Floats:
    """The mean of the lesser of the stage's size and the wait for the defectives that reject."""
    if stage.size == 1:
        return np.ones_like(stage.reached)
    needed = np.minimum(stage.reject - stage.reached_counts, stage.size)
    later = stage.size - needed + 1
    survives = 1 - special.betainc(needed, later, shares)
    return stage.size * survives + needed * special.betainc(needed + 1, later, shares) / np.maximum(shares, 1e-300)


@dataclass(frozen=True, kw_only=True, eq=False)
class SequentialDesign(Result):
    """The risks and average samples are exact for the plan as cut off at `max_n`, not Wald's approximations.

    `accept` (-1: not yet possible) and `reject` hold from each `from_item` to the next.
    Given a count so far, `decision` is 'accept', 'reject' or 'continue', and `next_n` more good items would accept.
    """

    slope: float
    accept_intercept: float
    reject_intercept: float
    max_n: int
    from_item: Counts
    accept: Counts
    reject: Counts
    producer_risk: float
    consumer_risk: float
    asn_at_aql: float
    asn_at_rql: float
    single_n: int
    aql_percent: float
    rql_percent: float
    alpha: float
    beta: float
    inspected: int | None
    found: int | None
    decision: str | None
    next_n: int | None
    plan: SequentialPlan = field(metadata=DETAIL)

    def curves(self) -> Curves:
        return self.plan.curves(np.linspace(0, min(100, 2 * self.rql_percent - self.aql_percent), _CURVE_POINTS))


def design_sequential_plan(
    aql_percent: float,
    rql_percent: float,
    *,
    alpha: float = 0.05,
    beta: float = 0.10,
    inspected: int | None = None,
    found: int | None = None,
) -> SequentialDesign:
    """Wald's probability ratio test (Sequential Analysis, 1947), cut off at three times the single plan's sample.

    Give `inspected` and `found` to judge a lot part of the way through.

    >>> design = design_sequential_plan(1, 6)
    >>> round(design.slope, 6), round(design.accept_intercept, 5), round(design.reject_intercept, 5)
    (0.028111, 1.22115, 1.5678)
    """
    points = RiskPoints(aql_percent, rql_percent, alpha, beta)
    points.require_interior("A sequential plan")
    single = design_plan(aql_percent, rql_percent, alpha=alpha, beta=beta).plan
    if single.accept[0] > LARGEST_SINGLE_ACCEPT:
        raise points.too_close(f"an acceptance number above {LARGEST_SINGLE_ACCEPT}, the limit for a sequential plan")
    plan = _wald_plan(points, CUT_OFF_SINGLE_SAMPLES * single.n[0])
    curves = plan.curves(np.array([aql_percent, rql_percent], dtype=float))
    producer_risk, consumer_risk = float(1 - curves.acceptance[0]), float(curves.acceptance[1])
    decision, steps = _decision(plan, inspected, found), plan.steps()
    accept, reject = plan.numbers(steps)
    return SequentialDesign(
        slope=plan.slope,
        accept_intercept=plan.accept_intercept,
        reject_intercept=plan.reject_intercept,
        max_n=plan.max_n,
        from_item=steps,
        accept=accept,
        reject=reject,
        producer_risk=producer_risk,
        consumer_risk=consumer_risk,
        asn_at_aql=float(curves.asn[0]),
        asn_at_rql=float(curves.asn[1]),
        single_n=single.n[0],
        aql_percent=float(aql_percent),
        rql_percent=float(rql_percent),
        alpha=alpha,
        beta=beta,
        inspected=inspected,
        found=found,
        decision=decision,
        next_n=int(steps[accept >= (found or 0)][0]) - (inspected or 0) if decision == "continue" else None,
        plan=plan,
        warnings=(*points.warnings(), *_overruns(producer_risk, consumer_risk, points)),
    )


def _wald_plan(points: RiskPoints, max_n: int) -> SequentialPlan:
    good, bad = points.aql_percent / 100, points.rql_percent / 100
    per_good_item = math.log1p(-good) - math.log1p(-bad)
    scale = math.log(bad / good) + per_good_item
    return SequentialPlan(
        slope=per_good_item / scale,
        accept_intercept=math.log((1 - points.alpha) / points.beta) / scale,
        reject_intercept=math.log((1 - points.beta) / points.alpha) / scale,
        max_n=max_n,
    )


def _decision(plan: SequentialPlan, inspected: int | None, found: int | None) -> str | None:
    if inspected is None and found is None:
        return None
    if inspected is None or found is None:
        raise InputError("To judge a lot, give both `inspected` and `found`: the items so far, and the defectives.")
    checks.whole("inspected", inspected, least=1, most=plan.max_n)
    checks.whole("found", found, most=inspected)
    accept, reject = plan.numbers(inspected)
    if found >= reject:
        return "reject"
    return "accept" if found <= accept else "continue"


def _overruns(producer_risk: float, consumer_risk: float, points: RiskPoints) -> list[str]:
    risks = (("producer", producer_risk, "alpha", points.alpha), ("consumer", consumer_risk, "beta", points.beta))
    return [
        f"Wald's lines meet the risks only roughly: the exact {party}'s risk is {percent(risk, 2)}, against "
        f"{percent(asked, 2)} asked for. Lower `{name}` a little if that is a hard limit."
        for party, risk, name, asked in risks
        if risk > asked * 1.0005
    ]
