"""The inspector's page: a MIL-STD-105E plan, its risks, and the decision."""

import math

from qcore.words import plural
from spc.sampling import PlanEvaluation, StandardPlan, evaluate_plan, standard_plan
from spc.sampling.quality import defectives_in
from ui.analyses.sampling import fields, wording
from ui.analysis import Example, analysis
from ui.options import Count, Options, Percent, option
from ui.view import Figure, View, view_of


class StandardOptions(Options):
    lot: Count = option("Lot size", "Items in the lot.")
    aql: Percent = fields.table_aql_option()
    level: fields.Level = fields.level_option()
    severity: fields.Severity = option("Inspection", "Normal, unless the switching rules say otherwise.", "normal")
    found: Count | None = option(
        "Defectives found", "The count in the sample, to get the decision.", None, placeholder="not yet inspected"
    )
    defects: bool = fields.defects_option()


@analysis(Example("a lot of 1,000 at an AQL of 1%.", options={"lot": "1000", "aql": "1.0"}))
def run(options: StandardOptions) -> StandardPlan:
    """The AQL is in percent. A sample as large as the lot means inspecting all of it."""
    return standard_plan(
        options.lot,
        options.aql,
        level=options.level,
        severity=options.severity,
        found=options.found,
        defects=options.defects,
    )


@view_of.register
def view(result: StandardPlan) -> View:
    evaluation = result.evaluation()
    told = _told_qualities(result, evaluation)
    pairs = list(zip(told.at_percent, told.acceptance, strict=True))
    marks = [(value, chance, f"{chance:.0%}") for value, chance in pairs]
    return View(
        title=f"Sampling plan for a lot of {result.lot:,}",
        verdict=verdict(result),
        tone="caution"
        if result.restores_normal and result.decision == "accept"
        else wording.DECISION_TONES[result.decision],
        findings=[*_notes(result), *(wording.passing(value, chance, told.model) for value, chance in pairs)],
        figures=plan_figures(result),
        charts=[wording.curve_chart("acceptance", {evaluation.label: evaluation.curves}, evaluation.model, marks)],
        grids=[wording.performance_grid(evaluation, detail=True)],
        method=f"MIL-STD-105E single sampling, {result.severity} inspection, level {result.level}. "
        f"Risks by the {wording.MODEL_WORDS[evaluation.model]}.",
    )


def verdict(result: StandardPlan) -> str:
    if result.found is None:
        return wording.instruction(result.plan, result.lot)
    found = f"{plural(result.found, 'defect' if result.counts_defects else 'defective')} in {result.n:,}"
    if result.decision == "reject":
        return f"Reject the lot: {found}, and the plan rejects on {result.reject:,} or more."
    if result.restores_normal:
        return f"Accept the lot, but go back to normal inspection: {found} is more than {result.accept:,}."
    return f"Accept the lot: {found}, and the plan accepts on {wording.at_most(result.accept)}."


def plan_figures(result: StandardPlan) -> list[Figure]:
    arrow = f"; its arrow leads to {result.plan_letter}" if result.plan_letter != result.code_letter else ""
    unit = "defects per 100 items" if result.counts_defects else f"1 item in {100 / result.aql_percent:,.0f}"
    return [
        Figure("Sample", f"{result.n:,}", "the whole lot" if result.inspect_all else "drawn at random", result.n),
        Figure("Accept on (Ac)", f"{result.accept:,}", "or fewer" if result.accept else "", result.accept),
        Figure("Reject on (Re)", f"{result.reject:,}", "or more", result.reject),
        Figure("AQL", f"{result.aql_percent:g}{'' if result.counts_defects else '%'}", unit, result.aql_percent),
        Figure("Code letter", result.code_letter, f"level {result.level}, {result.severity}{arrow}"),
    ]


def _notes(result: StandardPlan) -> list[str]:
    if result.decision == "reject":
        return ["Tag the lot and hold it for sorting or return."] + [
            "Go back to normal inspection."
        ] * result.restores_normal
    if result.decision is None and result.reject > result.accept + 1:
        return ["A count in between accepts the lot, but ends reduced inspection."]
    if result.decision is None and result.severity != "normal":
        return [f"This is {result.severity} inspection."]
    return ["Remove what was found defective from the lot."] if result.found else []


def _told_qualities(result: StandardPlan, evaluation: PlanEvaluation) -> PlanEvaluation:
    """The plan at the AQL, at a round quality down its curve, and where it nearly always rejects."""
    defectives = max(1, math.floor(defectives_in(result.lot, result.aql_percent)))
    good = result.aql_percent if result.counts_defects else 100 * defectives / result.lot
    middle = evaluation.at_percent[abs(evaluation.acceptance - 0.3).argmin()]
    qualities = sorted({good, float(middle), evaluation.rql_percent or good} - {0})
    return evaluate_plan(result.plan, qualities, lot=result.lot, model=evaluation.model)
