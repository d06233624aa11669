"""Item-by-item plans."""

from qcore.words import number, plural
from spc.sampling import SequentialDesign, design_sequential_plan
from ui.analyses.sampling import fields, wording
from ui.analysis import Example, analysis
from ui.options import Count, option
from ui.view import Chart, Figure, Grid, View, later, view_of


class SequentialOptions(fields.RiskOptions):
    inspected: Count | None = option("Items inspected so far", "To decide a lot: the items inspected so far.", None)
    found: Count | None = option("Defectives so far", "To decide a lot: the defectives among them.", None)


@analysis(Example("pass lots with 1% defectives, and stop those with 6%.", options={"aql": "1", "rql": "6"}))
def run(options: SequentialOptions) -> SequentialDesign:
    """Qualities are in percent and risks are fractions. The lot is taken to be much larger than the sample."""
    return design_sequential_plan(options.aql, options.rql, **options.model_dump(exclude={"aql", "rql"}))


@view_of.register
def view(result: SequentialDesign) -> View:
    curves = {"Sequential": result.curves()}
    marks = wording.risk_marks(result, result.aql_percent, result.rql_percent)
    return View(
        title=f"Sequential plan for AQL {result.aql_percent:g}% and RQL {result.rql_percent:g}%",
        verdict=_verdict(result),
        tone=wording.DECISION_TONES[result.decision],
        findings=[
            f"With d defectives in n items, accept at d ≤ {result.slope:.6g} n − {result.accept_intercept:.6g} and "
            f"reject at d ≥ {result.slope:.6g} n + {result.reject_intercept:.6g}. Check after every item.",
            wording.passing(result.aql_percent, 1 - result.producer_risk),
            wording.passing(result.rql_percent, result.consumer_risk),
        ],
        figures=[
            Figure("Average sample", number(result.asn_at_aql, 3), "for a lot at the AQL", result.asn_at_aql),
            Figure("Single plan", f"{result.single_n:,}", "for the same risks", result.single_n),
            Figure("Largest sample", f"{result.max_n:,}", "the plan decides here", result.max_n),
            *wording.risk_figures(result),
        ],
        charts=[
            Chart("Where to stop", later(f"{wording.DRAWING}:sequential_lines", result)),
            wording.curve_chart("acceptance", curves, "binomial", marks, half=True),
            wording.curve_chart("asn", curves, "binomial", half=True),
        ],
        grids=[_numbers(result)],
        method="Wald's sequential probability ratio test, cut off at three times the single plan's sample. "
        "Risks and average samples are exact for that plan, by the binomial law.",
    )


def _verdict(result: SequentialDesign) -> str:
    if result.decision is None:
        return (
            f"Inspect one item at a time: a good lot is decided after {result.asn_at_aql:,.0f} on average, "
            f"against {result.single_n:,} for a single sample."
        )
    found = f"{plural(result.found or 0, 'defective')} in {result.inspected:,}"
    if result.decision == "continue":
        more = plural(result.next_n or 0, "more good item")
        return f"Go on inspecting: {found} decides nothing yet, and {more} would accept."
    return f"{result.decision.capitalize()} the lot: {found}."


def _numbers(result: SequentialDesign) -> Grid:
    items, accept, reject = result.from_item, result.accept, result.reject
    columns = {
        "From item": items,
        "To item": [*(items[1:] - 1), result.max_n],
        "Accept on": [None if count < 0 else count for count in accept],
        "Reject on": reject,
    }
    return Grid("The inspector's table", columns, caption="Count all the defectives found so far.")
