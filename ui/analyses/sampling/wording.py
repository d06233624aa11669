"""Plans and risks in plain words, and the charts and tables that go with any plan."""

from collections.abc import Sequence
from typing import Any

from qcore.words import number, percent, plural
from spc.sampling import AttributePlan, PlanEvaluation, VariablesPlan
from spc.sampling.curves import Curves
from spc.sampling.quality import in_percent
from ui.view import Chart, Figure, Grid, Tone, later

DRAWING = "ui.analyses.sampling.drawing"
DECISION_TONES: dict[str | None, Tone] = {"accept": "good", "reject": "bad", "continue": "caution", None: "neutral"}
MODEL_WORDS = {
    "binomial": "binomial law (a process, or a very large lot)",
    "hypergeometric": "hypergeometric law (this one lot)",
    "poisson": "Poisson law (defects per 100 items)",
    "normal": "normal law of the measurement",
}
SORTING = "Outgoing quality and total inspection suppose that rejected lots are sorted and defectives replaced."

Mark = tuple[float, float, str]


def how_often(chance: float) -> str:
    if chance > 1 - 1e-12:
        return "every time"
    if chance > 0.995:
        return "more than 99 times in 100"
    if chance < 0.005:
        return "less than once in 100"
    return "once in 100" if round(100 * chance) == 1 else f"{round(100 * chance)} times in 100"


def quality_words(value: float, model: str) -> str:
    return f"{number(value, 3)} defects per 100 items" if model == "poisson" else f"{in_percent(value)} defectives"


def passing(value: float, chance: float, model: str = "binomial") -> str:
    outcome = "never passes" if chance == 0 else f"passes {how_often(chance)}"
    return f"A lot with {'no defectives' if value == 0 else quality_words(value, model)} {outcome}."


def at_most(accept: int) -> str:
    return "0" if accept == 0 else f"{accept:,} or fewer"


def instruction(plan: AttributePlan | VariablesPlan, lot: int | None = None) -> str:
    if isinstance(plan, VariablesPlan):
        return f"Measure {plan.n:,}; accept if the mean is at least {plan.k:.3f} standard deviations inside the limit."
    take = f"Inspect all {lot:,}" if lot is not None and plan.n[0] >= lot else f"Take {plan.n[0]:,}"
    if len(plan.n) == 1:
        gap = f", reject on {plan.reject[0]:,} or more" if plan.reject[0] > plan.accept[0] + 1 else ""
        return f"{take}, accept on {at_most(plan.accept[0])}{gap}."
    if len(plan.n) == 2 and plan.accept[0] >= 0:
        return (
            f"{take}: accept on {at_most(plan.accept[0])}, reject on {plan.reject[0]} or more; otherwise take "
            f"{plan.n[1]:,} more and accept on {at_most(plan.reject[1] - 1)} in all."
        )
    return f"Take up to {plural(len(plan.n), 'sample')}, with {sum(plan.n):,} items in all."


def risk_figures(design: Any) -> list[Figure]:
    """The risks that a designed plan attains, beside those asked for."""
    risks = (("Producer", design.producer_risk, design.alpha), ("Consumer", design.consumer_risk, design.beta))
    return [
        Figure(f"{party}'s risk", percent(risk), f"{in_percent(100 * asked)} allowed", risk)
        for party, risk, asked in risks
    ]


def risk_marks(design: Any, good: float, bad: float) -> list[Mark]:
    return [(good, 1 - design.producer_risk, "AQL"), (bad, design.consumer_risk, "RQL")]


def quality_title(model: str) -> str:
    return "Defects per 100 items" if model == "poisson" else "Defectives in the lot, percent"


def curve_chart(key: str, curves: dict[str, Curves], model: str, marks: Sequence[Mark] = (), **chart: Any) -> Chart:
    """One of the four curves, for one plan or several."""
    outgoing = "Outgoing defects per 100 items" if model == "poisson" else "Outgoing defectives, percent"
    title, axis = {
        "acceptance": ("How often a lot passes (OC curve)", "Chance of acceptance"),
        "aoq_percent": ("Average outgoing quality (AOQ)", outgoing),
        "ati": ("Average total inspection (ATI)", "Items inspected per lot"),
        "asn": ("Average sample number (ASN)", "Items sampled per lot"),
    }[key]
    lines = {name: (curve.percent, getattr(curve, key)) for name, curve in curves.items()}
    draw = later(f"{DRAWING}:curves", lines, quality_title(model), axis, marks, key == "acceptance")
    return Chart(title, draw, **chart)


def plan_charts(evaluations: Sequence[PlanEvaluation], marks: Sequence[Mark] = ()) -> list[Chart]:
    first, curves = evaluations[0], {evaluation.label: evaluation.curves for evaluation in evaluations}
    model = "poisson" if any(evaluation.model == "poisson" for evaluation in evaluations) else first.model
    peak = [(first.aoql_at_percent, first.aoql_percent, "AOQL")] if len(evaluations) == 1 else []
    charts = [
        curve_chart("acceptance", curves, model, marks),
        curve_chart("aoq_percent", curves, model, peak, half=True),
    ]
    if first.lot is not None:
        charts.append(curve_chart("ati", curves, model, half=True))
    if any(map(is_staged, evaluations)):
        charts.append(curve_chart("asn", curves, model, half=True))
    return charts


def is_staged(evaluation: PlanEvaluation) -> bool:
    return isinstance(evaluation.plan, AttributePlan) and len(evaluation.plan.n) > 1


def performance_grid(evaluation: PlanEvaluation, *, detail: bool = False) -> Grid:
    unit = "defects per 100" if evaluation.model == "poisson" else "percent"
    columns = {
        f"Lot quality, {unit}": evaluation.at_percent,
        "Passes": evaluation.acceptance,
        f"Outgoing (AOQ), {unit}": evaluation.aoq_percent,
    }
    if evaluation.ati is not None:
        columns["Inspected (ATI)"] = evaluation.ati
    if is_staged(evaluation):
        columns["Sampled (ASN)"] = evaluation.asn
    return Grid("Performance by lot quality", columns, {"Passes": percent}, SORTING, detail)


def stage_grids(plan: AttributePlan | VariablesPlan) -> list[Grid]:
    if isinstance(plan, VariablesPlan) or len(plan.n) == 1:
        return []
    columns: dict[str, Any] = {
        "Sample": list(range(1, len(plan.n) + 1)),
        "Take": plan.n,
        "Accept on": [None if accept < 0 else accept for accept in plan.accept],
        "Reject on": plan.reject,
    }
    return [Grid("Stages", columns, caption="Count all the defectives found so far.")]


def aoql_figure(aoql_percent: float, at_percent: float, model: str = "binomial") -> Figure:
    text = f"{number(aoql_percent, 3)} per 100" if model == "poisson" else in_percent(aoql_percent)
    return Figure("Worst outgoing (AOQL)", text, f"at {quality_words(at_percent, model)}", aoql_percent)
