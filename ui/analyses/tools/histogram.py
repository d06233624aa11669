"""The histogram."""

from qcore.tables import Table
from qcore.words import measured, number, percent
from spc.tools import Histogram, histogram
from ui.analyses.tools import columns
from ui.analysis import Example, analysis
from ui.options import MORE, Number, Options, option
from ui.view import Chart, Figure, Grid, Tone, View, later, view_of

MIXED = "Separate peaks mean that sources are mixed, such as machines, cavities or lots. Stratify to find which."
ADVICE = {
    "two-peaks": MIXED,
    "three-peaks": MIXED,
    "island": "An island comes from a passing upset, stray parts or a slip in recording. Trace those values.",
    "cut-off": "A cliff means that parts were sorted or readings adjusted, unless it is a natural bound such as zero.",
    "skewed": "Skew is natural for run-out, flatness and times. Otherwise look for a one-sided adjustment.",
    "flat": "A flat top comes from a drifting mean, such as tool wear, or from many sources. Draw a control chart.",
    "long-tails": "Long tails suggest sources with different spreads, or occasional upsets. Stratify the data.",
    "too-wide": "Six standard deviations exceed the tolerance, so centring alone will not do: reduce the variation.",
}


class HistogramOptions(Options):
    value: columns.Pooled = columns.pooled_option()
    lsl: Number | None = option("Lower limit", "The lower specification limit.", None)
    usl: Number | None = option("Upper limit", "The upper specification limit.", None)
    width: Number | None = option(
        "Bin width", "Rounded to a whole number of the readings' steps.", None, section=MORE, placeholder="automatic"
    )


@analysis(
    Example(
        "weights of 180 moulded covers.", "cover-weights.csv", {"value": "Weight, g", "lsl": "41.6", "usl": "42.4"}
    ),
    suggest=columns.suggest_with_tolerance,
    fits=columns.has_measurements,
)
def run(options: HistogramOptions, table: Table) -> Histogram:
    values, name = columns.pooled(table, options.value)
    return histogram(values, lsl=options.lsl, usl=options.usl, width=options.width, name=name)


@view_of.register
def view(result: Histogram) -> View:
    bins = {"From": result.edges[:-1], "To": result.edges[1:], "Count": result.counts}
    caption = f"Bins are {number(result.bin_width)} wide"
    caption += f"; readings go in steps of {number(result.resolution)}." if result.resolution else "."
    spell = dict.fromkeys(("From", "To"), lambda edge: measured(edge, result.bin_width))
    return View(
        title=f"Histogram of {result.name}",
        verdict=result.finding,
        tone=_tone(result),
        findings=_advice(result),
        figures=_figures(result),
        charts=[Chart("Distribution", later("ui.analyses.tools.distribution_drawing:histogram", result), caption)],
        grids=[Grid("Bins", bins, spell, detail=True)],
        method="Bins aligned to the resolution; normal curve from the mean and the sample standard deviation. A shape "
        "is named when its law fits clearly better than the normal law.",
    )


def _tone(result: Histogram) -> Tone:
    if result.outside:
        return "bad"
    if result.shape_faults or {"shifted", "too-wide"} & set(result.placement):
        return "caution"
    return "good" if result.placement and result.shape_faults is not None else "neutral"


def _advice(result: Histogram) -> list[str]:
    kinds = [*(fault.kind for fault in result.shape_faults or ()), *result.placement]
    advice = list(dict.fromkeys(ADVICE[kind] for kind in kinds if kind in ADVICE))
    if "shifted" in result.placement and result.lsl is not None and result.usl is not None:
        offset = result.mean - (result.lsl + result.usl) / 2
        side = "above" if offset > 0 else "below"
        advice.append(f"The mean is {measured(abs(offset), result.sd)} {side} the middle of the tolerance.")
    return advice


def _figures(result: Histogram) -> list[Figure]:
    span = f"{number(result.minimum, 7)} to {number(result.maximum, 7)}"
    figures = [
        Figure("Values", f"{result.n:,}", span, result.n),
        Figure("Mean", measured(result.mean, result.sd), f"median {measured(result.median, result.sd)}", result.mean),
        Figure("Standard deviation", number(result.sd, 3), value=result.sd),
    ]
    if result.outside is not None:
        sides = (("below", result.below), ("above", result.above))
        note = ", ".join(f"{count:,} {side}" for side, count in sides if count is not None)
        figures.append(Figure("Outside tolerance", percent(result.outside), note, result.outside))
    if (expected := result.expected_outside) is not None:
        figures.append(Figure("Expected outside", percent(expected), "by the normal curve", expected))
    return figures
