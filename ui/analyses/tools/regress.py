"""Regression."""

from dataclasses import replace
from typing import Any

import numpy as np

from qcore import InputError
from qcore.tables import Table
from qcore.words import listed, measured, number, p_note, p_value, percent, plural, quoted
from spc.regression import Regression, regress
from spc.regression.diagnostics import UNUSUAL
from ui.analyses.tools import columns
from ui.analyses.tools.scatter import MOST_POINTS, band_caption, has_pair, suggest_pair, thinned_caption
from ui.analyses.tools.wording import equation, headings, precise
from ui.analysis import Example, analysis
from ui.options import MORE, AnyColumns, Count, Fraction, NumberColumn, Options, Texts, option
from ui.view import Chart, Figure, Grid, View, later, view_of

DRAW = "ui.analyses.tools.relation_drawing"
LONGEST_EQUATION = 8


class RegressOptions(Options):
    y: NumberColumn = option("Response (y)", "The column to explain.", guess=("y",))
    x: AnyColumns = option("Predictors (x)", "A column of numbers or of categories.", guess=("x",))
    degree: Count = option("Degree", "The highest power of each numeric predictor: 2 fits a parabola.", 1)
    predict: Texts = option(
        "Predict at", "A value for each predictor, in order, parted by semicolons; in the app, one setting a line.", ()
    )
    categorical: AnyColumns = option(
        "Treat as categories", "A predictor whose numbers are only names, such as machine 1, 2, 3.", (), section=MORE
    )
    confidence: Fraction = option("Confidence", "The level of the intervals.", 0.95, section=MORE)


@analysis(
    Example(
        "weights of 180 moulded covers, with the settings of each shot.",
        "cover-weights.csv",
        {
            "y": "Weight, g",
            "x": ("Holding pressure, bar", "Melt temperature, °C", "Resin lot"),
            "predict": ("600; 230; R-311",),
        },
    ),
    suggest=suggest_pair,
    fits=has_pair,
)
def run(options: RegressOptions, table: Table) -> Regression:
    """Columns of words are categories, and dates count as days from the earliest."""
    names = columns.distinct_columns(table, "x", options.x)
    categorical = [table.find(column) for column in options.categorical]
    x = dict(_predictor(table, name, name in categorical) for name in names)
    result = regress(
        table.numbers(options.y),
        x,
        degree=options.degree,
        categorical=categorical,
        confidence=options.confidence,
        predict=[_setting(line, list(x)) for line in options.predict if line.strip()],
        name=table.find(options.y),
    )
    return _with_file_rows(result, table)


def _predictor(table: Table, name: str, categorical: bool) -> tuple[str, Any]:
    if categorical or table.kind(name) == "text":
        return name, columns.labels(table, name, "day")
    if table.kind(name) == "date":
        dates = table.dates(name)
        start = np.nanmin(dates).astype("datetime64[D]")
        return f"{name}, days from {start}", (dates - start) / np.timedelta64(1, "D")
    return name, table.numbers(name)


def _setting(line: str, names: list[str]) -> dict[str, str]:
    values = [value.strip() for value in line.split(";")]
    if len(values) != len(names):
        raise InputError(
            f"`predict` needs {plural(len(names), 'value')}, for {listed(map(quoted, names))}, parted by semicolons; "
            f"got {quoted(line)}."
        )
    return dict(zip(names, values, strict=True))


def _with_file_rows(result: Regression, table: Table) -> Regression:
    rows = [table.row_number(point.point - 1) for point in result.unusual]
    where = f"{UNUSUAL} See {'row' if len(rows) == 1 else 'rows'} {listed(rows, most=8)} of the file."
    return replace(result, warnings=tuple(where if warning == UNUSUAL else warning for warning in result.warnings))


@view_of.register
def view(result: Regression) -> View:
    adjusted, predicted = result.adjusted_r_squared, result.predicted_r_squared
    figures = [
        Figure("Rows", f"{result.n:,}", plural(len(result.terms), "coefficient"), result.n),
        Figure("R²", percent(result.r_squared), f"adjusted {percent(adjusted)}", result.r_squared),
        Figure("Predicted R²", percent(predicted), "on rows left out", predicted),
        Figure("Residual SD", number(result.residual_sd), value=result.residual_sd),
        Figure("F", number(result.f_statistic), p_note(result.p_value), result.f_statistic),
    ]
    return View(
        title=f"Regression of {result.name}",
        verdict=result.finding,
        findings=_findings(result),
        figures=figures,
        charts=_charts(result),
        grids=[_coefficients(result), _predictions(result), _anova(result), _unusual(result), _checks(result)],
        method="Least squares on centred and scaled terms, reported on the raw ones. Each predictor is tested after "
        "all the others.",
    )


def _findings(result: Regression) -> list[str]:
    findings = []
    if len(result.terms) <= LONGEST_EQUATION:
        findings.append(equation(result.name, result.coefficients.tolist(), result.terms[1:], result.residual_sd) + ".")
    idle = [quoted(line.source) for line in result.anova[1:-2] if (line.p_value or 0) >= 1 - result.confidence]
    if idle and len(idle) < len(result.vif):
        findings.append(f"No clear effect, given the other predictors: {listed(idle, most=6)}.")
    return findings


def _charts(result: Regression) -> list[Chart]:
    caption = band_caption(result.confidence, result.n) if result.curve else thinned_caption(result.n)
    title = "Data and fitted curve" if result.curve else "Observed against fitted"
    charts = [Chart(title, later(f"{DRAW}:fit", result, MOST_POINTS), caption)]
    if result.residual_sd:
        panels = {
            "residuals": ("Residuals against fitted", "Look for a bend or a funnel."),
            "normal_plot": ("Normal plot of residuals", "Normal residuals follow the line."),
            "in_order": ("Residuals in order", "Look for a drift or a step."),
            "influence": ("Influence", "Larger points pull the fit more (Cook's distance)."),
        }
        charts += [
            Chart(title, later(f"{DRAW}:{function}", result, MOST_POINTS), caption, half=True)
            for function, (title, caption) in panels.items()
            if function != "influence" or np.isfinite(result.studentized).any()
        ]
    return charts


def _coefficients(result: Regression) -> Grid:
    table = {
        "Term": result.terms,
        "Coefficient": result.coefficients,
        "Standard error": result.standard_errors,
        "From": result.intervals[:, 0],
        "To": result.intervals[:, 1],
        "t": result.t_statistics,
        "p": result.p_values,
    }
    notes = [f"Intervals are at {number(100 * result.confidence)}%."]
    notes += [
        f"Levels of {quoted(name)} are compared with {quoted(first)}."
        for name, first in result.reference_levels.items()
    ]
    if len(result.terms) - 1 > len(result.vif) and any("^" in term for term in result.terms):
        notes.append("To compute with a polynomial, take all the digits from the JSON or Excel download.")
    return Grid("Coefficients", table, {"Coefficient": precise, "t": "{:z.2f}".format, "p": p_value}, " ".join(notes))


def _anova(result: Regression) -> Grid:
    lines = result.anova
    table = {
        "Source": [line.source for line in lines],
        "df": [line.dof for line in lines],
        "Sum of squares": [line.sum_of_squares for line in lines],
        "Mean square": [line.mean_square for line in lines],
        "F": [line.f_statistic for line in lines],
        "p": [line.p_value for line in lines],
        "VIF": [None, *result.vif.values(), None, None],
    }
    return Grid("Analysis of variance", table, {"p": p_value, "VIF": "{:,.2f}".format})


def _predictions(result: Regression) -> Grid:
    made = result.predictions
    figures = {
        "Predicted": [it.value for it in made],
        "Mean from": [it.confidence_interval[0] for it in made],
        "Mean to": [it.confidence_interval[1] for it in made],
        "One value from": [it.prediction_interval[0] for it in made],
        "One value to": [it.prediction_interval[1] for it in made],
    }
    names = headings(list(result.vif), list(figures))
    settings = {heading: [it.at[name] for it in made] for heading, name in zip(names, result.vif, strict=True)}
    formats: dict[str, Any] = dict.fromkeys(figures, lambda value: measured(value, 3 * result.residual_sd))
    formats |= dict.fromkeys(names, lambda value: value if isinstance(value, str) else number(value, 10))
    return Grid("Predictions", settings | figures, formats)


def _unusual(result: Regression) -> Grid:
    points = result.unusual
    table = {
        "Point": [it.point for it in points],
        "Observed": [it.value for it in points],
        "Fitted": [it.fitted for it in points],
        "Studentized residual": [it.studentized for it in points],
        "Leverage": [it.leverage for it in points],
        "Cook's distance": [it.cooks_distance for it in points],
    }
    return Grid("Unusual points", table, {"Observed": precise, "Fitted": precise}, "Point 1 is the first row of data.")


def _checks(result: Regression) -> Grid:
    checks = result.checks
    tests = {
        "Normal residuals (Anderson-Darling)": p_note(checks.normality_p_value),
        "Equal spread (Breusch-Pagan)": p_note(checks.equal_spread_p_value),
        "No curvature (RESET)": p_note(checks.curvature_p_value),
        "Independence (Durbin-Watson, near 2)": "" if checks.durbin_watson is None else f"{checks.durbin_watson:.2f}",
    }
    made = {name: text for name, text in tests.items() if text}
    return Grid("Checks of the assumptions", {"Assumption": list(made), "Result": list(made.values())}, detail=True)
