"""Continuous sampling, CSP-1."""

from qcore.words import number, percent
from spc.sampling import ContinuousPlan, continuous_plan
from spc.sampling.quality import in_percent
from ui.analyses.sampling import wording
from ui.analysis import Example, analysis
from ui.options import Count, Options, Percent, Percents, option
from ui.view import Chart, Figure, Grid, View, later, view_of


class ContinuousOptions(Options):
    sampled: Percent = option("Share sampled, percent", "Percent inspected while sampling (f): 10 means one in ten.")
    aoql: Percent | None = option(
        "Wanted AOQL, percent", "To design a plan: the worst average outgoing quality, in percent defective.", None
    )
    clearance: Count | None = option(
        "Clearance number",
        "To evaluate a plan: the good items in a row (i) that end full inspection.",
        None,
        placeholder="from the AOQL",
    )
    at: Percents = option(
        "Process qualities, percent", "Qualities to evaluate, in percent defective.", (), placeholder="along the curve"
    )


@analysis(Example("a line sampled one in ten, to let through at most 2%.", options={"sampled": "10", "aoql": "2"}))
def run(options: ContinuousOptions) -> ContinuousPlan:
    return continuous_plan(
        options.sampled, clearance=options.clearance, aoql_percent=options.aoql, at_percent=options.at or None
    )


@view_of.register
def view(result: ContinuousPlan) -> View:
    curves, across, draw = result.curves, "Defectives made, percent", f"{wording.DRAWING}:curves"
    peak = [(result.aoql_at_percent, result.aoql_percent, "AOQL")]
    outgoing = later(
        draw, {"CSP-1": (curves.percent, curves.aoq_percent)}, across, "Outgoing defectives, percent", peak
    )
    effort = later(draw, {"CSP-1": (curves.percent, curves.fraction_inspected)}, across, "Share inspected", (), True)
    columns = {
        "Process quality, percent": result.at_percent,
        "Inspected": result.fraction_inspected,
        "Outgoing (AOQ), percent": result.aoq_percent,
    }
    return View(
        title="Continuous sampling plan",
        verdict=f"Inspect every item until {result.clearance:,} in a row are good, then one in "
        f"{number(100 / result.sampled_percent, 3)} at random until a defective turns up.",
        findings=[
            f"At any steady quality, at most {in_percent(result.aoql_percent)} defectives go through in the long run.",
            "Replace every defective found, and go back to inspecting every item after each one.",
        ],
        figures=[
            Figure("Clearance number (i)", f"{result.clearance:,}", value=result.clearance),
            Figure("Share sampled (f)", in_percent(result.sampled_percent), value=result.sampled_percent),
            wording.aoql_figure(result.aoql_percent, result.aoql_at_percent),
        ],
        charts=[
            Chart("Average outgoing quality (AOQ)", outgoing, half=True),
            Chart("Share of items inspected", effort, half=True),
        ],
        grids=[Grid("Performance by process quality", columns, {"Inspected": percent})],
        method="Dodge's CSP-1, for a process in control.",
    )
