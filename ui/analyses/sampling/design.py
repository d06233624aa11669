"""Plans from two risk points, by attributes or by variables."""

from typing import Literal

from qcore import InputError
from qcore.words import number, percent
from spc.sampling import AttributeDesign, VariablesDesign, design_plan, design_variables_plan, evaluate_plan
from ui.analyses.sampling import fields, wording
from ui.analysis import Example, analysis
from ui.options import Count, option
from ui.view import Figure, View, view_of

KIND_LABELS = {"single": "Single sample", "double": "Double sample", "zero": "Accept on zero (c = 0)"}
SIGMA_LABELS = {"unknown": "Measure; sigma unknown", "known": "Measure; sigma known"}
METHODS = {
    "single": "The least sample size, then the least acceptance number, that meets both risks",
    "double": "The double plan with the least average sample at the AQL that meets both risks",
    "zero": "The least sample that meets the consumer's risk when accepting on zero",
}
_COUNTING = {"variables": (None,)}


class DesignOptions(fields.RiskOptions):
    lot: Count | None = option("Lot size", "Items in the lot; a small lot needs less.", None, placeholder="very large")
    variables: Literal["unknown", "known"] | None = option(
        "Count or measure",
        "Measure the items instead of counting defectives, with the process's sigma known or unknown.",
        None,
        labels=SIGMA_LABELS,
        placeholder="count defectives",
    )
    kind: Literal["single", "double", "zero"] = option(
        "Kind of plan", "One sample, two, or one that accepts on zero.", "single", labels=KIND_LABELS, when=_COUNTING
    )
    second_ratio: Count = option(
        "Second sample, times the first",
        "The size of a double plan's second sample: 1 or 2 times the first.",
        1,
        when={**_COUNTING, "kind": ("double",)},
    )
    model: fields.Model | None = fields.model_option(when=_COUNTING)


@analysis(Example("pass lots with 1% defectives, and stop those with 6%.", options={"aql": "1", "rql": "6"}))
def run(options: DesignOptions) -> AttributeDesign | VariablesDesign:
    """Qualities are in percent and risks are fractions. For an item-by-item plan, see `sampling sequential`."""
    if options.second_ratio != 1 and options.kind != "double":
        raise InputError("`second_ratio` applies to a double plan only: set `kind` to double.")
    if options.variables is None:
        settings = options.model_dump(include={"alpha", "beta", "lot", "kind", "model", "second_ratio"})
        return design_plan(options.aql, options.rql, **settings)
    if options.kind != "single" or options.model is not None:
        raise InputError("`kind` and `model` apply to counting defectives. Leave them out, or leave out `variables`.")
    settings = options.model_dump(include={"alpha", "beta", "lot"})
    return design_variables_plan(options.aql, options.rql, sigma_known=options.variables == "known", **settings)


@view_of.register
def attribute_view(result: AttributeDesign) -> View:
    evaluation = evaluate_plan(result.plan, lot=result.lot, model=result.model)
    findings = [
        wording.passing(result.good_percent, 1 - result.producer_risk, result.model),
        wording.passing(result.bad_percent, result.consumer_risk, result.model),
    ]
    if result.single_n is None:
        sizes = [
            Figure("Sample", f"{result.plan.n[0]:,}", value=result.plan.n[0]),
            Figure("Accept on (Ac)", f"{result.plan.accept[0]:,}", value=result.plan.accept[0]),
        ]
    else:
        note = f"at the AQL; a single plan takes {result.single_n:,}"
        sizes = [Figure("Average sample", number(result.asn_at_aql, 3), note, result.asn_at_aql)]
    aoql = wording.aoql_figure(evaluation.aoql_percent, evaluation.aoql_at_percent, result.model)
    return View(
        title=f"Sampling plan for AQL {result.aql_percent:g}% and RQL {result.rql_percent:g}%",
        verdict=wording.instruction(result.plan, result.lot),
        tone="caution" if result.warnings else "neutral",
        findings=findings,
        figures=[*sizes, *wording.risk_figures(result), aoql],
        charts=wording.plan_charts([evaluation], wording.risk_marks(result, result.good_percent, result.bad_percent)),
        grids=[*wording.stage_grids(result.plan), wording.performance_grid(evaluation, detail=True)],
        method=f"{METHODS[result.kind]}, by the {wording.MODEL_WORDS[result.model]}.",
    )


@view_of.register
def variables_view(result: VariablesDesign) -> View:
    evaluation = evaluate_plan(result.plan, lot=result.lot)
    spread = "the process's known sigma" if result.sigma_known else "the sample's own standard deviation"
    return View(
        title=f"Variables plan for AQL {result.aql_percent:g}% and RQL {result.rql_percent:g}%",
        verdict=f"Measure all {result.lot:,} items." if result.inspect_all else wording.instruction(result.plan),
        tone="caution" if result.warnings else "neutral",
        findings=[
            wording.passing(result.aql_percent, 1 - result.producer_risk),
            wording.passing(result.rql_percent, result.consumer_risk),
            f"Use {spread}. The risks hold only if the measurement is normally distributed.",
        ],
        figures=[
            Figure("Sample", f"{result.n:,}", value=result.n),
            Figure("k", f"{result.k:.4f}", "standard deviations", result.k),
            *wording.risk_figures(result),
        ],
        charts=wording.plan_charts([evaluation], wording.risk_marks(result, result.aql_percent, result.rql_percent)),
        grids=[wording.performance_grid(evaluation, detail=True)],
        method=f"The k method, by the {'normal' if result.sigma_known else 'noncentral t'} law; "
        f"k gives a producer's risk of exactly {percent(result.alpha)}.",
    )
