"""Evaluating one plan, and comparing several."""

import re
from typing import Any

from qcore import InputError
from qcore.numerals import parse_number
from qcore.words import ABSENT, number, percent, quoted
from spc.sampling import (
    AttributePlan,
    PlanComparison,
    PlanEvaluation,
    VariablesPlan,
    attribute_plan,
    compare_plans,
    evaluate_plan,
)
from spc.sampling.quality import in_percent
from ui.analyses.sampling import fields, wording
from ui.analysis import Example, analysis
from ui.options import Count, Options, Percents, Texts, option
from ui.view import Figure, Grid, View, view_of

PLAN_SPELLING = (
    "80/2 is a sample of 80 that accepts on 2; 50,100/1,3/4,4 gives the samples, acceptance and rejection numbers of "
    "stages; 42/k=1.9 is a variables plan, with /known added if sigma is known."
)
_VARIABLES = re.compile(r"(\d{1,10})/k=([-\d.,]+)(?:/(known|unknown))?")
_ATTRIBUTES = re.compile(r"-?\d{1,10}([,/]-?\d{1,10})+")


def _at_option() -> Any:
    hint = "Lot qualities to evaluate, in percent defective: 0.65,1,5."
    return option("Lot qualities, percent", hint, (), placeholder="along the curve")


class EvaluationOptions(fields.StagedOptions):
    at: Percents = _at_option()
    model: fields.Model | None = fields.model_option()


class ComparisonOptions(Options):
    plan: Texts = option("Plans, one to a line", f"A plan. {PLAN_SPELLING}")
    lot: Count | None = option("Lot size", "Items in the lot.", None, placeholder="very large")
    at: Percents = _at_option()
    model: fields.Model | None = fields.model_option()


@analysis(Example("a double plan for lots of 2,000.", options={"n": "50, 100", "accept": "1, 3", "lot": "2000"}))
def evaluate(options: EvaluationOptions) -> PlanEvaluation:
    """Gives the chance of acceptance (OC), the outgoing quality (AOQ and AOQL), and the items inspected (ATI, ASN)."""
    plan = attribute_plan(options.n, options.accept, options.reject or None)
    return evaluate_plan(plan, options.at or None, lot=options.lot, model=options.model)


@analysis(
    Example(
        "a single plan (80/2), a small one that accepts on zero, and a double plan.",
        options={"plan": ("80/2", "32/0", "50,50/0,3/3,4")},
    )
)
def compare(options: ComparisonOptions) -> PlanComparison:
    plans = [parse_plan(text) for text in options.plan if text.strip()]
    return compare_plans(plans, options.at or None, lot=options.lot, model=options.model)


def parse_plan(text: str) -> AttributePlan | VariablesPlan:
    spelled = re.sub(r"\s*([,/=])\s*", r"\1", " ".join(text.lower().split())).replace("#", "-1")
    try:
        if match := _VARIABLES.fullmatch(spelled):
            return VariablesPlan(int(match[1]), parse_number(match[2], decimal_comma=True), match[3] == "known")
        if _ATTRIBUTES.fullmatch(spelled) and spelled.count("/") in (1, 2):
            return attribute_plan(*([int(item) for item in part.split(",")] for part in spelled.split("/")))
    except InputError as error:
        raise InputError(f"In the `plan` {quoted(text)}: {error.message.replace('`', '')}") from None
    raise InputError(f"Cannot read the `plan` {quoted(text)}. {PLAN_SPELLING}")


def spell_plan(plan: AttributePlan | VariablesPlan) -> str:
    if isinstance(plan, VariablesPlan):
        return f"{plan.n}/k={plan.k:.4f}" + "/known" * plan.sigma_known
    parts = (plan.n, plan.accept) if plan.reject == (plan.accept[0] + 1,) else (plan.n, plan.accept, plan.reject)
    return "/".join(",".join(map(str, numbers)) for numbers in parts)


@view_of.register
def evaluation_view(result: PlanEvaluation) -> View:
    landmarks = (
        ("Passes 95 in 100", result.aql_percent, "the plan's AQL"),
        ("Passes 50 in 100", result.indifference_percent, "the point of indifference"),
        ("Passes 10 in 100", result.rql_percent, "the plan's RQL"),
    )
    figures = [Figure(label, _quality(value, result.model), note, value) for label, value, note in landmarks]
    return View(
        title=f"Sampling plan {result.label}",
        verdict=_evaluation_verdict(result),
        findings=[wording.instruction(result.plan, result.lot)],
        figures=[*figures, wording.aoql_figure(result.aoql_percent, result.aoql_at_percent, result.model)],
        charts=wording.plan_charts([result]),
        grids=[wording.performance_grid(result), *wording.stage_grids(result.plan)],
        method=f"Exact, by the {wording.MODEL_WORDS[result.model]}. Every sample that is begun is inspected in full.",
    )


def _quality(value: float | None, model: str) -> str:
    if value is None:
        return ABSENT
    return f"{number(value, 3)} per 100" if model == "poisson" else in_percent(value)


def _evaluation_verdict(result: PlanEvaluation) -> str:
    if len(result.at_percent) == 1:
        return wording.passing(result.at_percent[0], result.acceptance[0], result.model)
    if result.aql_percent is None or result.rql_percent is None:
        return "This plan rejects next to nothing: even the worst lot passes."
    good, bad = (wording.quality_words(value, result.model) for value in (result.aql_percent, result.rql_percent))
    return f"Lots with up to {good} pass at least 95 times in 100; from {bad} they pass at most 10 times."


@view_of.register
def comparison_view(result: PlanComparison) -> View:
    plans = result.plans
    strictest = min(plans, key=lambda plan: plan.rql_percent or float("inf"))
    kindest = max(plans, key=lambda plan: plan.aql_percent or 0)
    unit = "per 100" if any(plan.model == "poisson" for plan in plans) else "percent"
    landmarks = {
        "Plan": [plan.label for plan in plans],
        f"Passes 95 in 100 at, {unit}": [plan.aql_percent for plan in plans],
        f"Passes 10 in 100 at, {unit}": [plan.rql_percent for plan in plans],
        f"AOQL, {unit}": [plan.aoql_percent for plan in plans],
    }
    return View(
        title="Sampling plans compared",
        verdict=f"The plan {strictest.label} is the hardest on bad lots"
        + (
            ", and the easiest on good ones."
            if kindest is strictest
            else f"; {kindest.label} is the easiest on good ones."
        ),
        findings=[
            f"{plan.label}: {_evaluation_verdict(plan)}" for plan in {p.label: p for p in (strictest, kindest)}.values()
        ],
        charts=wording.plan_charts(plans),
        grids=[Grid("Landmarks", landmarks, caption=wording.SORTING), _chances(result, unit)],
        method=f"Exact, by the {' and the '.join(dict.fromkeys(wording.MODEL_WORDS[plan.model] for plan in plans))}.",
    )


def _chances(result: PlanComparison, unit: str) -> Grid:
    columns = {f"Lot quality, {unit}": result.plans[0].at_percent}
    columns |= {plan.label: plan.acceptance for plan in result.plans}
    return Grid("How often a lot passes", columns, {plan.label: percent for plan in result.plans})
