"""Planning observations."""

from calib.reliability import Observations, plan_observations
from qcore.durations import duration
from qcore.words import number, percent, plural
from ui.analyses.reliability.wording import chart, figure, level
from ui.analysis import Example, analysis
from ui.options import Count, Duration, Fraction, Number, Options, option
from ui.view import Grid, View, view_of

PLANS = {
    "NUN": ("leave", "all have failed"),
    "NUr": ("leave", "{} have failed"),
    "NUT": ("leave", "the time is up"),
    "NRr": ("are replaced", "{} have failed"),
    "NRT": ("are replaced", "the time is up"),
}
MEANS, SO_FAR = "To compare the plans", "More: observations so far"


class PlanOptions(Options):
    error: Fraction = option("Relative error", "How far the bound on the mean life may lie from its estimate: 10%.")
    confidence: Fraction = option("Confidence", "The one-sided confidence of that bound: 0.9 or 90%.", 0.9)
    shape: Number | None = option(
        "Weibull shape",
        "About 2 for mechanical wear; 1 for electronics and complex repairable items.",
        None,
        placeholder="1",
    )
    mean: Duration | None = option("Expected mean life", "A rough guess, such as 6mo.", None, section=MEANS)
    items: Count | None = option("Items on hand", "How many can be observed at once.", None, section=MEANS)
    time: Duration | None = option("Time allowed", "How long observation may last.", None, section=MEANS)
    observed: Count | None = option("Failures observed", "How many lives you have already.", None, section=SO_FAR)
    cv: Number | None = option(
        "Their coefficient of variation", "The standard deviation of those lives over their mean.", None, section=SO_FAR
    )


@analysis(
    Example(
        "the mean life of a pump seal, wanted within 10%.",
        options={"error": "10%", "shape": "2", "mean": "6mo", "items": "80", "time": "4mo"},
    )
)
def run(options: PlanOptions) -> Observations:
    """A plan reads: N items; U not replaced or R replaced; until all N fail, until failure r, or until time T."""
    return plan_observations(**options.model_dump())


@view_of.register
def view(result: Observations) -> View:
    plans = result.plans
    findings = ["Accuracy comes from failures, not from items. More items, or replacing the failed ones, save time."]
    if result.observed is not None:
        rest = f"Observe {result.shortfall:,} more." if result.shortfall else "That is enough."
        findings.insert(0, f"The {result.observed:,} so far give an error of {percent(result.observed_error)}. {rest}")
    if any(plan.items is None or plan.duration_hours is None for plan in plans):
        findings.append(f"The empty cells need `mean`, `time` and `items` (for NUr, at least {result.failures:,}).")
    columns = {
        "Plan": [plan.code for plan in plans],
        "Failed items": [PLANS[plan.code][0] for plan in plans],
        "Stop when": [PLANS[plan.code][1].format(f"{result.failures:,}") for plan in plans],
        "Items": [plan.items for plan in plans],
        "Takes about": [plan.duration_hours for plan in plans],
    }
    caption = "A plan that stops on time gets the failures on average, so it falls short about half the time."
    return View(
        title="Observations needed",
        verdict=f"Observe {plural(result.failures, 'failure')} to know the mean life within {level(result.error)}, "
        f"with {level(result.confidence)} confidence.",
        findings=findings,
        figures=[
            *figure("Failures needed", result.failures, note=f"exactly {number(result.exact)}"),
            *figure("Shape used", result.shape),
            *figure("Variation it allows", result.cv, note="observe more if the lives vary more"),
        ],
        charts=[chart("Error against failures observed", "drawing:planning_error", result)],
        grids=[Grid("The five plans", columns, {"Takes about": duration}, caption)],
        method="The chi-square bound on the mean of a Weibull law of known shape.",
    )
