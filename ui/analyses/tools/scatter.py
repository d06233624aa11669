"""The scatter diagram."""

from collections.abc import Mapping
from typing import Any

from qcore.tables import Table
from qcore.words import number, p_note, percent
from spc.tools import Scatter, scatter
from ui.analyses.tools import columns
from ui.analyses.tools.wording import equation, precise
from ui.analysis import Example, analysis
from ui.options import MORE, AnyColumn, Fraction, NumberColumn, Options, option
from ui.view import Chart, Figure, Grid, View, later, view_of

MOST_POINTS = 2000


class ScatterOptions(Options):
    y: NumberColumn = option("Result (y)", "The column of the effect, drawn upwards.", guess=("y",))
    x: NumberColumn = option("Cause (x)", "The column of the suspected cause, drawn across.", guess=("x",))
    by: AnyColumn | None = option("Colour by", "A column of layers, such as machines.", None)
    confidence: Fraction = option("Confidence", "The level of the intervals and bands.", 0.95, section=MORE)


def suggest_pair(table: Table, entries: Mapping[str, Any]) -> dict[str, Any]:
    measured = columns.measured_columns(table)
    return {} if table.find_any("x", "y") or len(measured) < 2 else {"y": measured[0], "x": measured[1]}


def has_pair(table: Table) -> bool:
    return columns.has_measurements(table) and len(columns.measured_columns(table)) > 1


@analysis(
    Example(
        "weights of 180 moulded covers, with the settings of each shot.",
        "cover-weights.csv",
        {"x": "Holding pressure, bar", "y": "Weight, g", "by": "Press"},
    ),
    suggest=suggest_pair,
    fits=has_pair,
)
def run(options: ScatterOptions, table: Table) -> Scatter:
    return scatter(
        table.numbers(options.x),
        table.numbers(options.y),
        columns.labels(table, options.by, "day") if options.by else None,
        confidence=options.confidence,
        x_name=columns.titled(table, options.x),
        y_name=columns.titled(table, options.y),
        by_name=table.find(options.by) if options.by else "Layer",
    )


def band_caption(confidence: float, points: int) -> str:
    caption = (
        f"The band holds the true line, and the dashed lines a new point, with {number(100 * confidence)}% confidence."
    )
    return f"{caption} {thinned_caption(points)}".strip()


def thinned_caption(points: int) -> str:
    return f"Of {points:,} points about {MOST_POINTS:,} are drawn, the outermost included." * (points > MOST_POINTS)


@view_of.register
def view(result: Scatter) -> View:
    line = equation(result.y_name, [result.intercept, result.slope], [result.x_name], result.residual_sd)
    findings = [f"The line: {line}."]
    if result.reading == "linear":
        findings.append("A correlation does not prove a cause. Confirm it by changing the setting on purpose.")
    interval = " to ".join(f"{end:z.3f}" for end in result.pearson_interval or ())
    grids = []
    if layers := result.layers:
        table = {"Layer": layers.names, "n": layers.n, "r": layers.pearson}
        table |= {"Intercept": layers.intercept, "Slope": layers.slope}
        grids.append(Grid(f"Within each {result.by_name}", table, {"r": "{:z.3f}".format, "Intercept": precise}))
    draw = later("ui.analyses.tools.relation_drawing:scatter", result, MOST_POINTS)
    return View(
        title=f"{result.y_name} against {result.x_name}",
        verdict=result.finding,
        tone="neutral" if result.reading in ("linear", "none") else "caution",
        findings=findings,
        figures=[
            Figure("Pairs", f"{result.n:,}", value=result.n),
            Figure("Pearson's r", f"{result.pearson:z.3f}", interval, result.pearson),
            Figure("Spearman's rho", f"{result.spearman:z.3f}", p_note(result.spearman_p_value), result.spearman),
            Figure(
                "Slope",
                number(result.slope),
                " to ".join(number(end, 3) for end in result.slope_interval),
                result.slope,
            ),
            Figure("Variation explained", percent(result.r_squared), p_note(result.p_value), result.r_squared),
        ],
        charts=[Chart("Scatter diagram", draw, band_caption(result.confidence, result.n))],
        grids=grids,
        method="Least squares. Pearson's r with Fisher's interval and a t test; Spearman's rho on mid-ranks.",
    )
