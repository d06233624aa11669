"""Survival with no law assumed."""

from calib.life import SurvivalCurve, survival_curve
from qcore.tables import Table
from qcore.words import percent
from ui.analyses.reliability import lives
from ui.analyses.reliability.columns import Columns
from ui.analyses.reliability.wording import chart, confidence_option, figure, in_unit, level, plainly
from ui.analysis import analysis
from ui.options import Fraction
from ui.view import Grid, View, view_of


class SurvivalOptions(lives.LivesOptions):
    confidence: Fraction = confidence_option()


@analysis(lives.EXAMPLE, fits=lives.holds_lives, suggest=lives.suggest_time)
def run(options: SurvivalOptions, table: Table) -> SurvivalCurve:
    """Give --time with --failed, or --lower with --upper. Results are in the file's unit of time."""
    columns = Columns(options, table)
    rows = lives.read_lives(options, columns)
    curve = survival_curve(rows.lower, rows.upper, rows.count, confidence=options.confidence, unit=rows.unit)
    return columns.noting(curve, *rows.ignored)


@view_of.register
def view(result: SurvivalCurve) -> View:
    spell = in_unit(result.unit)
    left = float(result.survival[-1]) if len(result.survival) else 1.0
    if result.median_life is not None:
        verdict = f"Half of the items have failed by {plainly(result.median_life, result.unit)}."
    elif result.failures:
        verdict = f"An estimated {percent(left)} are still working at {spell(result.oldest)}, where the records end."
    else:
        verdict = f"No item has failed; the oldest has reached {spell(result.oldest)}."
    by_interval = result.method == "turnbull"
    columns = {
        "From": result.falls_from,
        f"Age, {result.unit}": result.times,
        "At risk": result.at_risk,
        "Still working": result.survival,
        "Standard error": result.standard_error,
        "Lower bound": result.lower,
        "Upper bound": result.upper,
    }
    caption = f"The band holds {level(result.confidence)} bounds at each age; ticks mark items still working."
    return View(
        title=f"Survival of {result.items:,} items, {result.failures:,} failed",
        verdict=verdict,
        figures=[
            *figure("Median life", result.median_life, spell),
            *figure("Restricted mean" if left else "Mean life", result.restricted_mean, spell, "area under the curve"),
            *figure("Working at the end", left, percent, f"at {spell(result.oldest)}"),
        ],
        charts=[
            chart(
                "Share still working",
                "life_drawing:survival_steps",
                result,
                caption="A slope is a fall that lies somewhere in that stretch." if by_interval else caption,
            )
        ],
        grids=[
            Grid(
                "The estimate",
                {heading: cells for heading, cells in columns.items() if cells is not None},
                dict.fromkeys(list(columns)[3:], percent),
                detail=True,
            )
        ],
        method="Turnbull's (1976) estimate for lives known to an interval."
        if by_interval
        else "Kaplan and Meier's (1958) estimate, with Greenwood's error and log-log bounds.",
    )
