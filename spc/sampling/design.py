"""Attribute plans from two risk points."""

import math
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from qcore import InputError, Result, checks
from qcore.results import DETAIL
from qcore.words import percent, plural
from spc.sampling.attributes import AttributePlan
from spc.sampling.counts import CountLaw
from spc.sampling.double import best_double_plan
from spc.sampling.quality import (
    LARGEST_ACCEPT,
    LARGEST_SAMPLE,
    RISK_SLACK,
    RiskPoints,
    defectives_in,
    in_percent,
    least_whole,
    whole_lot_warning,
)

KINDS = ("single", "double", "zero")


@dataclass(frozen=True, kw_only=True, eq=False)
class AttributeDesign(Result):
    """`n`, `accept` and `reject` are numbers, or one number a stage for a double plan. The risks are those attained.

    In a finite lot the risks hold at `good_percent` and `bad_percent`: the AQL rounded down, and the RQL rounded
    up, to whole defectives.
    """

    kind: str
    n: int | tuple[int, ...]
    accept: int | tuple[int, ...]
    reject: int | tuple[int, ...]
    producer_risk: float
    consumer_risk: float
    asn_at_aql: float
    single_n: int | None
    aql_percent: float
    rql_percent: float
    good_percent: float
    bad_percent: float
    alpha: float
    beta: float
    model: str
    lot: int | None
    inspect_all: bool
    plan: AttributePlan = field(metadata=DETAIL)


def design_plan(
    aql_percent: float,
    rql_percent: float,
    *,
    alpha: float = 0.05,
    beta: float = 0.10,
    lot: int | None = None,
    kind: str = "single",
    model: str | None = None,
    second_ratio: int = 1,
) -> AttributeDesign:
    """The smallest plan that rejects lots at the AQL with a chance of at most `alpha`, and accepts lots at the RQL
    with at most `beta`.

    A 'single' plan has the least n, then the least acceptance number. A 'double' plan has the least average sample
    at the AQL, with a second sample `second_ratio` times the first. A 'zero' plan accepts on no defectives and can
    meet `beta` only.

    >>> design = design_plan(1, 6)
    >>> design.n, design.accept
    (110, 3)
    """
    checks.one_of("kind", kind, KINDS)
    asked = RiskPoints(aql_percent, rql_percent, alpha, beta)
    law = CountLaw.chosen(model, lot)
    points = _whole_defectives(asked, law.finite_lot)
    single = _zero_plan(points, law) if kind == "zero" else _single_plan(points, law)
    plan = _double_plan(points, law, single, second_ratio) if kind == "double" else single
    passes_good, passes_bad, average = _performance(plan, points, law)
    design = AttributeDesign(
        kind=kind,
        n=plan.n if kind == "double" else plan.n[0],
        accept=plan.accept if kind == "double" else plan.accept[0],
        reject=plan.reject if kind == "double" else plan.reject[0],
        producer_risk=max(0.0, 1 - passes_good),
        consumer_risk=passes_bad,
        asn_at_aql=average,
        single_n=single.n[0] if kind == "double" else None,
        aql_percent=float(aql_percent),
        rql_percent=float(rql_percent),
        good_percent=float(points.aql_percent),
        bad_percent=float(points.rql_percent),
        alpha=alpha,
        beta=beta,
        model=law.model,
        lot=law.lot,
        inspect_all=plan.n[0] == law.lot,
        plan=plan,
    )
    return replace(design, warnings=(*asked.warnings(), *_doubts(design)))


def _whole_defectives(points: RiskPoints, lot: int | None) -> RiskPoints:
    if lot is None:
        return points
    good, bad = defectives_in(lot, points.aql_percent), defectives_in(lot, points.rql_percent)
    nearest = math.floor(good + Fraction(1, 2))
    if nearest == math.floor(bad + Fraction(1, 2)):
        raise InputError(
            f"A `lot` of {lot:,} is too small to tell {points.aql_percent:g}% from {points.rql_percent:g}%: both come "
            f"to {plural(nearest, 'defective')}. Inspect every item, form lots of {math.ceil(lot / (bad - good)):,} "
            "or more, or move `rql` further from `aql`."
        )
    return replace(points, aql_percent=100 * math.floor(good) / lot, rql_percent=100 * math.ceil(bad) / lot)


def _single_plan(points: RiskPoints, law: CountLaw) -> AttributePlan:
    """Raise n until the consumer is protected and the acceptance number until the producer is, turn about.

    Each step is forced on every plan that meets both risks, so the first to need no step is the smallest.
    """
    n, accept = 1, 0
    while True:
        n = _sample_for_consumer(points, law, accept, n)
        needed = _accept_for_producer(points, law, n, accept)
        if needed == accept:
            return AttributePlan((n,), (accept,), (accept + 1,))
        accept = needed


def _zero_plan(points: RiskPoints, law: CountLaw) -> AttributePlan:
    return AttributePlan((_sample_for_consumer(points, law, 0, 1),), (0,), (1,))


def _double_plan(points: RiskPoints, law: CountLaw, single: AttributePlan, ratio: int) -> AttributePlan:
    plan = best_double_plan(points, law, single, checks.whole("second_ratio", ratio, least=1, most=2))
    if plan is None:
        raise InputError(
            f"No double plan that fits in the lot meets both risks. Use the single plan: take {single.n[0]:,} "
            f"and accept on {single.accept[0]:,}."
        )
    return plan


def _sample_for_consumer(points: RiskPoints, law: CountLaw, accept: int, least: int) -> int:
    def protects(n: int) -> bool:
        return law.at_most(accept, n, points.rql_percent) <= points.beta + RISK_SLACK

    n = least_whole(protects, least, law.lot or LARGEST_SAMPLE)
    if n is not None:
        return n
    if law.lot is None:
        raise points.too_close(f"a sample of more than {LARGEST_SAMPLE:,}")
    raise InputError(
        f"Under the {law.model} `model` these risks need a sample larger than the `lot` of {law.lot:,}. "
        "Inspect every item, or leave `model` out to design for this one lot."
    )


def _accept_for_producer(points: RiskPoints, law: CountLaw, n: int, least: int) -> int:
    def protects(accept: int) -> bool:
        return 1 - law.at_most(accept, n, points.aql_percent) <= points.alpha + RISK_SLACK

    accept = least_whole(protects, least, LARGEST_ACCEPT)
    if accept is None:
        raise points.too_close(f"an acceptance number above {LARGEST_ACCEPT:,}")
    return accept


def _performance(plan: AttributePlan, points: RiskPoints, law: CountLaw) -> tuple[float, float, float]:
    """The chances of acceptance at the AQL and the RQL, and the average sample at the AQL."""
    if len(plan.n) == 1:
        n, accept = plan.n[0], plan.accept[0]
        return law.at_most(accept, n, points.aql_percent), law.at_most(accept, n, points.rql_percent), float(n)
    curves = plan.curves(np.array([points.aql_percent, points.rql_percent], dtype=float), law)
    return float(curves.acceptance[0]), float(curves.acceptance[1]), float(curves.asn[0])


def _doubts(design: AttributeDesign) -> list[str]:
    notes = list(whole_lot_warning(design.plan.n[0], design.lot))
    if design.good_percent == 0 < design.aql_percent and design.lot:
        notes.append(
            f"One defective is already {in_percent(100 / design.lot)} of this lot, which is worse than the AQL. "
            "The plan promises to pass only lots with none."
        )
    if design.producer_risk > design.alpha + RISK_SLACK:
        notes.append(
            f"Accepting on zero rejects {percent(design.producer_risk)} of lots at the AQL, not the "
            f"{percent(design.alpha)} asked for. It suits a process far better than the AQL; a single plan meets "
            "both risks with a larger sample."
        )
    if design.single_n is not None and design.asn_at_aql >= design.single_n:
        notes.append(f"A double plan saves nothing here: the single plan takes only {design.single_n:,} items.")
    return notes
