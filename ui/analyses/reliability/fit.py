"""Fitting a life law."""

from typing import Literal

from calib.life import LifeAnalysis, analyse_lives
from calib.life.indicators import B_LIVES
from calib.life.notation import describe_law, law_title
from calib.life.region import Bounded
from qcore.tables import Table
from qcore.words import listed, number, percent
from ui.analyses.reliability import lives
from ui.analyses.reliability.columns import Columns
from ui.analyses.reliability.wording import (
    LAW_LABELS,
    chart,
    confidence_option,
    estimates_grids,
    in_unit,
    level,
    pearson_grids,
    plainly,
    span,
)
from ui.analysis import analysis
from ui.options import MORE, Fraction, Number, Numbers, Percents, option
from ui.view import Figure, Grid, View, view_of


class FitOptions(lives.LivesOptions):
    law: Literal["weibull", "exponential", "lognormal", "gamma", "normal", "best"] = option(
        "Law", "The law to fit. All five are ranked in any case.", "weibull", labels=LAW_LABELS
    )
    at: Numbers = option("Reliability at ages", "Ages at which to give the share still working.", ())
    age: Number = option(
        "Age of a survivor", "Give the life left to an item still working at this age.", 0, section=MORE
    )
    mission: Number | None = option(
        "Further time", "Give the chance that this survivor lasts so much longer.", None, section=MORE
    )
    b_life: Percents = option("B-lives, percent", "Shares failed: 10 gives the age B10.", B_LIVES, section=MORE)
    confidence: Fraction = confidence_option()
    entry: Number = option(
        "Records began at age", "Only items that had survived to this age were observed.", 0, section=MORE
    )


@analysis(lives.EXAMPLE, fits=lives.holds_lives, suggest=lives.suggest_time)
def run(options: FitOptions, table: Table) -> LifeAnalysis:
    """Give --time with --failed, or --lower with --upper. Results are in the file's unit of time."""
    columns = Columns(options, table)
    rows = lives.read_lives(options, columns)
    settings = options.model_dump(include={"law", "at", "age", "mission", "b_life", "confidence", "entry"})
    return columns.noting(analyse_lives(rows.lower, rows.upper, rows.count, unit=rows.unit, **settings), *rows.ignored)


@view_of.register
def view(result: LifeAnalysis) -> View:
    spell, law = in_unit(result.unit), result.law
    b10 = result.region.time(lambda each: each.quantile(0.1))
    band = f"The band holds {level(result.confidence)} bounds."
    return View(
        title=f"Life of {result.items:,} items, {result.failures:,} failed",
        verdict=f"The mean life is {plainly(result.mean_life.estimate, result.unit)}, and one in ten fails by "
        f"{plainly(b10.estimate, result.unit)}.",
        tone="caution" if result.warnings else "neutral",
        findings=[_ageing(result), _rivals(result), *_survivor(result)],
        figures=[
            _bounded("Mean life", result.mean_life, result.unit),
            _bounded("B10 life", b10, result.unit),
            *(
                _bounded(_parameter_name(name), bounds, result.unit if name in law.time_parameters else "")
                for name, bounds in result.parameters.items()
            ),
        ],
        charts=[
            chart(
                f"Probability plot, {law_title(law.name)} law",
                "life_drawing:probability_plot",
                result,
                caption=f"Points near the line support the law. {band}",
            ),
            chart(
                "Share still working",
                "life_drawing:fitted_survival",
                result,
                caption="The thin line is the records.",
                half=True,
            ),
            chart("Failure rate", "life_drawing:fitted_hazard", result, half=True),
        ],
        grids=[
            *_answers(result),
            _ranking(result),
            *pearson_grids(result.goodness_of_fit, result.unit),
            *_by_hand(result),
        ],
        method=f"Maximum likelihood: {describe_law(law, spell)}. Bounds are two-sided {level(result.confidence)} "
        "likelihood-ratio bounds (Meeker and Escobar 1998).",
    )


def _parameter_name(name: str) -> str:
    return {"sd": "SD parameter", "mean": "Mean parameter"}.get(name, name.capitalize())


def _bounded(label: str, bounds: Bounded, unit: str) -> Figure:
    return Figure(f"{label}, {unit}" if unit else label, number(bounds.estimate), span(bounds), bounds.estimate)


def _ageing(result: LifeAnalysis) -> str:
    if result.law.name == "exponential":
        return "This law assumes that age does not matter. Fit the Weibull law to test that."
    if (shape := result.parameters.get("shape")) is None:
        return "To test whether the items wear out, fit the Weibull law and read its shape."
    if shape.lower > 1:
        return "The items wear out: the failure rate rises with age, so timely service can prevent failures."
    if shape.upper < 1:
        return "The failure rate falls with age. Look for faults in making or fitting; early renewal would not help."
    return "The data do not show whether the failure rate changes with age: the shape's bounds include 1."


def _rivals(result: LifeAnalysis) -> str:
    close = [law_title(each.law.name) for each in result.ranking if each.aic_gap < 2]
    best = f"The {close[0]} law fits best" if len(close) == 1 else f"The {listed(close)} laws fit best, about equally"
    if len(result.ranking) == 1:
        best = "No other law can be fitted to these data"
    if (test := result.goodness_of_fit) is None:
        return f"{best}. These data allow no test of fit: judge by the plot."
    finds = "finds no fault with" if test.p_value >= 0.05 else "rejects"
    return f"{best}. Pearson's test {finds} the {law_title(result.law.name)} law (p = {number(test.p_value, 2)})."


def _survivor(result: LifeAnalysis) -> list[str]:
    spell, left, lasts = in_unit(result.unit), result.residual_life, result.mission_reliability
    item = f"An item working at {spell(result.age)}" if result.age else "A new item"
    findings = [f"{item} has {spell(left.estimate)} left on average ({span(left)})."] if result.age else []
    if lasts:
        odds = f"{percent(lasts.estimate)} ({span(lasts, percent)})"
        findings.append(f"{item} lasts another {spell(result.mission)} with a chance of {odds}.")
    return findings


def _bounds_columns(name: str, bounds: list[Bounded]) -> dict[str, list[float]]:
    return {
        name: [each.estimate for each in bounds],
        "Lower bound": [each.lower for each in bounds],
        "Upper bound": [each.upper for each in bounds],
    }


def _answers(result: LifeAnalysis) -> list[Grid]:
    ages = _bounds_columns(f"Age, {result.unit}", [row.life for row in result.b_lives])
    shares = _bounds_columns("Still working", [row.reliability for row in result.at])
    grids = [
        Grid(
            "Reliability",
            {f"Age, {result.unit}": [row.age for row in result.at], **shares},
            dict.fromkeys(shares, percent),
        ),
        Grid("B-lives", {"Percent failed": [row.percent_failed for row in result.b_lives], **ages}),
    ]
    return [grid for grid in grids if len(grid)]


def _ranking(result: LifeAnalysis) -> Grid:
    rows = result.ranking
    columns = {
        "Law": [describe_law(row.law) for row in rows],
        "AIC above best": [row.aic_gap for row in rows],
        "Pearson p": [row.p_value for row in rows],
        "Plot correlation": [row.correlation for row in rows],
        "B10": [row.b10_life for row in rows],
        "Mean": [row.mean_life for row in rows],
    }
    missing = f" The data do not determine: {listed(map(law_title, result.unfitted))}." if result.unfitted else ""
    formats = {
        "AIC above best": "{:.1f}".format,
        "Pearson p": lambda p: number(p, 2),
        "Plot correlation": "{:.3f}".format,
    }
    return Grid("Laws ranked", columns, formats, f"An AIC within 2 of the best fits as well.{missing}")


def _by_hand(result: LifeAnalysis) -> list[Grid]:
    fits = {"Maximum likelihood": result.law, "Probability paper": result.paper_fit, "Moments": result.moment_fit}
    grids = estimates_grids(fits)
    if sample := result.sample:
        columns = {"Figure": ["Mean", "Standard deviation"], **_bounds_columns("Estimate", [sample.mean, sample.sd])}
        caption = f"Coefficient of variation {number(sample.cv)}. These bounds assume normal lives."
        grids.append(Grid("The sample", columns, caption=caption, detail=True))
    return grids
