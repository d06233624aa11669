"""The calibration line: its options and its view."""

from calib.uncertainty import CalibrationLine, calibration_line
from qcore.tables import Table
from qcore.words import measured, number, plural
from ui.analyses.calibration.wording import as_given
from ui.analyses.metrology.budget import DRAWING, to_uncertainty
from ui.analysis import Example, analysis
from ui.options import MORE, Fraction, NumberColumn, Options, Readings, option
from ui.view import Chart, Figure, Grid, View, later, view_of


class LineOptions(Options):
    x: NumberColumn = option("Reference values", "The column of known values.", guess=("reference", "standard", "x"))
    y: NumberColumn = option("Readings", "The column of the instrument's responses.", guess=("reading", "output", "y"))
    readings: Readings = option(
        "Readings of an unknown", "One or more readings of the same unknown, apart by spaces: its value is sought.", ()
    )
    at: Readings = option("Line at", "Reference values at which to give the line, apart by spaces.", (), section=MORE)
    coverage: Fraction = option("Coverage probability", "Of the intervals and the band.", 0.95, section=MORE)


@analysis(
    Example(
        "a load cell against dead weights, and three readings of an unknown load.",
        "load-cell-line.csv",
        {"x": "Load, kN", "y": "Output, mV", "readings": "12.41 12.43 12.40"},
    )
)
def run(options: LineOptions, table: Table) -> CalibrationLine:
    """The reference values are taken as exact, and the readings as equally precise."""
    x, y = table.find(options.x), table.find(options.y)
    settings = options.model_dump(exclude={"x", "y"})
    return calibration_line(table.numbers(x), table.numbers(y), names=(x, y), **settings)


@view_of.register
def view(line: CalibrationLine) -> View:
    intercept = to_uncertainty(line.intercept, line.intercept_uncertainty)
    slope = to_uncertainty(line.slope, line.slope_uncertainty)
    equation = f"Reading = {intercept} {'−' if line.slope < 0 else '+'} {slope.removeprefix('-')} × reference."
    verdict, findings, coverage = equation, [], as_given(line.coverage)
    figures = [
        Figure("Intercept", intercept, f"u = {number(line.intercept_uncertainty, 2)}", line.intercept),
        Figure("Slope", slope, f"u = {number(line.slope_uncertainty, 2)}", line.slope),
        Figure("Scatter", number(line.residual_sd, 3), "about the line", line.residual_sd),
    ]
    if back := line.inverse:
        width = line.coverage_factor * back.uncertainty
        value, reading = to_uncertainty(back.x, width), measured(back.y, line.residual_sd)
        outcome = f"{value} ± {to_uncertainty(width, width)} ({coverage} coverage)"
        outcome = outcome if back.interval else f"about {value}, but the line is too unsure to bound it"
        verdict = f"A {'mean ' * (back.readings > 1)}reading of {reading} stands for {outcome}."
        findings = [equation, "The uncertainty of the reference values is not included: add it in a budget."]
        figures.insert(0, Figure("Unknown", value, f"u = {number(back.uncertainty, 2)}", back.x))
    points = {
        "Reference": [point.x for point in line.predictions],
        "Line": [point.y for point in line.predictions],
        "u of the line": [point.uncertainty for point in line.predictions],
        "u of a new reading": [point.reading_uncertainty for point in line.predictions],
    }
    formats = {"Reference": lambda value: number(value, 10), "Line": lambda value: measured(value, line.residual_sd)}
    band = f"The band is the {coverage} interval of the line itself."
    return View(
        title="Calibration line",
        verdict=verdict,
        tone="caution" if back and not back.interval else "neutral",
        findings=findings,
        figures=figures,
        charts=[
            Chart("Readings against the reference", later(f"{DRAWING}:line", line), half=True),
            Chart("Departures from the line", later(f"{DRAWING}:departures", line), band, half=True),
        ],
        grids=[Grid("The line at chosen values", points, formats)] * bool(line.predictions),
        method=f"Least squares on {plural(len(line.x), 'point')} (GUM, annex H.3); u is a standard uncertainty, and "
        f"k = {line.coverage_factor:.2f}. Intercept and slope have the correlation {line.correlation:z.3f}.",
    )
