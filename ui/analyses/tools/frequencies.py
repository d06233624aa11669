"""The check sheet of measured values."""

from collections.abc import Callable

from qcore.tables import Table
from qcore.words import number
from spc.tools import FrequencyTable, frequency_table
from ui.analyses.tools import columns
from ui.analyses.tools.wording import in_percent
from ui.analysis import Example, analysis
from ui.options import Number, Options, option
from ui.view import Chart, Figure, Grid, View, later, view_of

MOST_DRAWN_CLASSES = 65


class FrequencyOptions(Options):
    value: columns.Pooled = columns.pooled_option()
    width: Number | None = option(
        "Class width", "Rounded to a whole number of the readings' steps.", None, placeholder="automatic"
    )


@analysis(
    Example("weights of 180 moulded covers.", "cover-weights.csv", {"value": "Weight, g"}),
    suggest=columns.suggest_pooled,
    fits=columns.has_measurements,
)
def run(options: FrequencyOptions, table: Table) -> FrequencyTable:
    values, name = columns.pooled(table, options.value)
    return frequency_table(values, width=options.width, name=name)


def class_speller(result: FrequencyTable) -> Callable[[float], str]:
    """Spells the ends of all classes with the same number of decimals."""
    ends = [number(end, 10) for end in (*result.lower, *result.upper)]
    if any("e" in end for end in ends):
        return lambda end: number(end, 10)
    decimals = max(len(end.partition(".")[2]) for end in ends)
    return lambda end: f"{end:,.{decimals}f}"


@view_of.register
def view(result: FrequencyTable) -> View:
    exact = class_speller(result)
    figures = [Figure("Values", f"{result.n:,}", value=result.n), Figure("Classes", f"{len(result.counts):,}")]
    if result.resolution:
        figures.append(Figure("Resolution", number(result.resolution), value=result.resolution))
    classes = {
        "From": result.lower,
        "To" if result.resolution else "To under": result.upper,
        "Count": result.counts,
        "Cumulative": result.cumulative,
        "Cumulative, %": result.cumulative_percent,
    }
    tally = Chart("Tally", later("ui.analyses.tools.tally_drawing:frequency_sheet", result))
    return View(
        title=f"Frequency table of {result.name}",
        verdict=result.finding,
        figures=figures,
        charts=[tally] if len(result.counts) <= MOST_DRAWN_CLASSES else [],
        grids=[Grid("Classes", classes, {"From": exact, "To": exact, "To under": exact, "Cumulative, %": in_percent})],
        method="Equal classes, each holding the same number of possible readings.",
    )
