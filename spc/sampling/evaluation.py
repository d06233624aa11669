"""How given plans perform."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.results import DETAIL
from qcore.words import listed
from spc.sampling.attributes import AttributePlan
from spc.sampling.counts import CountLaw
from spc.sampling.curves import Curves, curve_end, grid_to, outgoing_limit, quality_passing
from spc.sampling.quality import checked_percent, in_percent, whole_lot_warning
from spc.sampling.variables import VariablesPlan

MOST_PLANS = 8
MOST_QUALITIES = 1000

Plan = AttributePlan | VariablesPlan


@dataclass(frozen=True, kw_only=True, eq=False)
class PlanEvaluation(Result):
    """A plan's performance at the qualities `at_percent`, and its landmarks.

    Lots at `aql_percent` pass at least 95 times in 100, at `indifference_percent` at most 50 and at `rql_percent` at
    most 10. AOQ, AOQL and ATI suppose that rejected lots are sorted and the defectives found are replaced.
    """

    label: str
    model: str
    lot: int | None
    at_percent: Floats
    acceptance: Floats
    aoq_percent: Floats
    ati: Floats | None
    asn: Floats
    aql_percent: float | None
    indifference_percent: float | None
    rql_percent: float | None
    aoql_percent: float
    aoql_at_percent: float
    plan: Plan = field(metadata=DETAIL)
    curves: Curves = field(metadata=DETAIL)


@dataclass(frozen=True, kw_only=True, eq=False)
class PlanComparison(Result):
    plans: tuple[PlanEvaluation, ...]


def evaluate_plan(
    plan: Plan, at_percent: ArrayLike | None = None, *, lot: int | None = None, model: str | None = None
) -> PlanEvaluation:
    """OC, AOQ, AOQL, ATI and ASN. The model is hypergeometric given a lot size, and otherwise binomial.

    >>> from spc.sampling import attribute_plan
    >>> evaluate_plan(attribute_plan(80, 2), [5]).acceptance.round(4)
    array([0.2306])
    """
    law = _law_for(plan, model, lot)
    return _evaluated(plan, law, at_percent, curve_end(partial(plan.curves, law=law), law))


def compare_plans(
    plans: Sequence[Plan], at_percent: ArrayLike | None = None, *, lot: int | None = None, model: str | None = None
) -> PlanComparison:
    """Several plans evaluated at the same qualities."""
    if not 2 <= len(plans) <= MOST_PLANS:
        raise InputError(f"Give `plan` from 2 to {MOST_PLANS} times to compare plans; got {len(plans)}.")
    label, times = Counter(map(str, plans)).most_common(1)[0]
    if times > 1:
        raise InputError(f"The plan {label} is given {times} times. Give each `plan` once.")
    laws = [_law_for(plan, model, lot) for plan in plans]
    end = max(curve_end(partial(plan.curves, law=law), law) for plan, law in zip(plans, laws, strict=True))
    if at_percent is None:
        at_percent = _round_qualities(end, CountLaw.chosen(model, lot))
    evaluations = tuple(_evaluated(plan, law, at_percent, end) for plan, law in zip(plans, laws, strict=True))
    warnings = dict.fromkeys(warning for evaluation in evaluations for warning in evaluation.warnings)
    return PlanComparison(plans=evaluations, warnings=tuple(warnings))


def _law_for(plan: Plan, model: str | None, lot: int | None) -> CountLaw:
    law = CountLaw.chosen(model, lot)
    if isinstance(plan, VariablesPlan):
        return CountLaw("normal", law.lot)
    if law.model != "poisson" and all(np.cumsum(plan.n) < plan.reject):
        raise InputError(
            f"The plan {plan} can never reject: its sample is smaller than its rejection number. Check `n` and "
            "`accept`, or choose the poisson `model` if one item can have several defects."
        )
    return law


def _evaluated(plan: Plan, law: CountLaw, at_percent: ArrayLike | None, end: float) -> PlanEvaluation:
    curves_at = partial(plan.curves, law=law)
    asked = _round_qualities(end, law) if at_percent is None else _checked_qualities(at_percent, law)
    at = curves_at(asked)
    aoql, aoql_at = outgoing_limit(curves_at, min(law.worst_percent, 1.5 * curve_end(curves_at, law)))
    notes = plan.warnings(law.lot) if isinstance(plan, AttributePlan) else whole_lot_warning(plan.n, law.lot)
    return PlanEvaluation(
        label=str(plan),
        model=law.model,
        lot=law.lot,
        at_percent=at.percent,
        acceptance=at.acceptance,
        aoq_percent=at.aoq_percent,
        ati=at.ati,
        asn=at.asn,
        aql_percent=_worst_passing_mostly(plan, law),
        indifference_percent=quality_passing(curves_at, law, 0.50 + 1e-12),
        rql_percent=quality_passing(curves_at, law, 0.10 + 1e-12),
        aoql_percent=aoql,
        aoql_at_percent=aoql_at,
        plan=plan,
        curves=curves_at(grid_to(end, law)),
        warnings=(*notes, *_rounding_warning(asked, at.percent, law)),
    )


def _worst_passing_mostly(plan: Plan, law: CountLaw) -> float | None:
    first_short = quality_passing(partial(plan.curves, law=law), law, 0.95 - 1e-12)
    if first_short is None or law.finite_lot is None:
        return first_short
    return float(law.attainable(np.array([first_short - 100 / law.finite_lot]))[0])


def _checked_qualities(at_percent: ArrayLike, law: CountLaw) -> Floats:
    percents = checks.floats("at", np.atleast_1d(at_percent))
    if not 1 <= len(percents) <= MOST_QUALITIES:
        raise InputError(f"`at` takes from 1 to {MOST_QUALITIES:,} qualities in percent; got {len(percents):,}.")
    for value in percents:
        checked_percent("at", value, zero=True, most=law.worst_percent)
    return percents


def _round_qualities(end: float, law: CountLaw) -> Floats:
    """Up to ten evenly spaced round qualities along the curve."""
    decade = 10 ** np.floor(np.log10(end / 10))
    step = next(decade * factor for factor in (1, 2, 5, 10) if end / (decade * factor) < 11)
    qualities = np.round(step * np.arange(1, int(end / step + 1e-9) + 1), 14)
    return np.unique(law.attainable(qualities))


def _rounding_warning(asked: Floats, used: Floats, law: CountLaw) -> list[str]:
    moved = ~np.isclose(asked, used, rtol=1e-9, atol=0)
    if not moved.any():
        return []
    changes = (f"{a:g}% as {in_percent(u, 4)}" for a, u in zip(asked[moved], used[moved], strict=True))
    return [f"A lot of {law.lot:,} holds a whole number of defectives, so this takes {listed(changes, most=5)}."]
