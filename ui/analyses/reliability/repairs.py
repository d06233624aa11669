"""Repairable items, from a log or from totals."""

from calib.life.region import Bounded
from calib.reliability import Repairable, availability, repair_log
from qcore import InputError
from qcore.checks import Floats
from qcore.tables import Table
from qcore.words import number, percent, plural, quoted
from ui.analyses.reliability.columns import Columns, column, has_columns, unit_option
from ui.analyses.reliability.units import HOURS_IN
from ui.analyses.reliability.wording import chart, confidence_option, figure, in_unit, level, span
from ui.analysis import Example, analysis
from ui.options import MORE, AnyColumn, Count, Duration, Fraction, Number, NumberColumn, Options, option
from ui.view import Chart, Grid, View, view_of

HIDDEN = "Time a failure stays hidden", "The mean time for which an item works on, failed, before anyone notices."
MISSION = "Mission time", "Give the chance of being ready at a random moment and then working for this long."


class LogOptions(Options):
    uptime: NumberColumn | None = column(
        "Operating time",
        "The column of each run's length, since the item's last row.",
        "uptime, operating time, run, time, hours, km, cycles, наработка",
    )
    failures: NumberColumn | None = column(
        "Failures",
        "The column of each run's failures: 1 if it ended in one, 0 if not, or a total.",
        "failures, failed, отказы",
        placeholder="one in each row",
    )
    repair: NumberColumn | None = column(
        "Repair time", "The column of time in repair.", "repair, repair time, downtime"
    )
    planned: NumberColumn | None = column(
        "Planned stops", "The column of time in planned stops.", "planned, maintenance"
    )
    item: AnyColumn | None = column(
        "Item", "The column that names the item.", "item, unit, machine, asset, instrument", placeholder="all one item"
    )
    unit: str | None = unit_option()
    window: Number | None = option("Window of age", "The width of the flow's windows.", None, section=MORE)
    hidden: Number = option(*HIDDEN, 0, section=MORE)
    mission: Number | None = option(*MISSION, None, section=MORE)
    confidence: Fraction = confidence_option()


@analysis(
    Example(
        "six pumps, each watched for 12,000 hours.",
        "pump-log.csv",
        {"uptime": "Uptime, h", "failures": "Failures", "repair": "Repair, h", "planned": "Planned, h", "item": "Item"},
    ),
    fits=has_columns(LogOptions, "uptime", "repair"),
)
def from_log(options: LogOptions, table: Table) -> Repairable:
    """A row for each run of operation, each item's in order of time. Results are in the file's unit of time."""
    columns = Columns(options, table)
    uptime, unit = columns.numbers("uptime"), columns.unit(options.unit, "uptime")
    item = None
    if "item" in columns:
        table.texts(columns["item"], required=True)
        item = table.codes(columns["item"])[0]
    stops = [_stops(columns, name, unit) for name in ("repair", "planned")]
    settings = options.model_dump(include={"window", "hidden", "mission", "confidence"})
    failures = columns.counts("failures") if "failures" in columns else None
    return columns.noting(repair_log(uptime, failures, stops[0], stops[1], item, unit=unit, **settings))


def _stops(columns: Columns, name: str, unit: str) -> Floats | None:
    if name not in columns:
        return None
    if unit not in HOURS_IN:
        raise InputError(
            f"Stops cannot be added to operation in {quoted(unit)}. Clear `{name}`, or use a unit of time."
        )
    if (own := columns.stated_unit(name)) is None and unit != "hours":
        columns.warn(f"Column {quoted(columns[name])} states no unit, and was read in {unit}, like the operating time.")
    return columns.numbers(name, required=False) * (columns.hours_in_unit(name) / HOURS_IN[unit] if own else 1)


class TotalsOptions(Options):
    uptime: Duration = option("Operating time", "The total time worked, over all items.")
    failures: Count = option("Failures", "The failures in that time.")
    repair: Duration | None = option("Repair time", "The total time spent in repair.", None)
    planned: Duration = option("Planned stops", "The total time spent in planned maintenance.", 0)
    hidden: Duration = option(*HIDDEN, 0, section=MORE)
    mission: Duration | None = option(*MISSION, None, section=MORE)
    output: Number | None = option("Output", "What the items produced.", None, section=MORE)
    ideal_output: Number | None = option("Ideal output", "What they would have with no failures.", None, section=MORE)
    ends_at_failure: bool = option(
        "Observation ended at a failure", "It stopped at a failure, not at a set time.", False, section=MORE
    )
    confidence: Fraction = confidence_option()


@analysis(
    Example(
        "a year's totals for one analyser.",
        options={"uptime": "8400h", "failures": "7", "repair": "126h", "planned": "240h"},
    )
)
def from_totals(options: TotalsOptions) -> Repairable:
    return availability(**options.model_dump())


@view_of.register
def view(result: Repairable) -> View:
    spell, sure = in_unit(result.unit), level(result.confidence)
    verdict = f"With no failure, the MTBF is at least {spell(result.mtbf_lower)}, with {sure} confidence."
    if result.mtbf is not None:
        available = f", and the availability is {percent(result.availability)}" if result.availability else ""
        verdict = f"A failure comes every {spell(result.mtbf)} on average{available}."
    bounds = span(Bounded(result.mtbf or 0, result.mtbf_lower, result.mtbf_upper))
    return View(
        title=f"{plural(result.failures, 'failure')} in {spell(result.uptime)} of operation",
        verdict=verdict,
        tone="caution" if result.warnings else "neutral",
        findings=_findings(result),
        figures=[
            *figure("MTBF", result.mtbf, spell, bounds),
            *figure("MTTR", result.mttr, spell),
            *figure("Availability", result.availability, percent, "planned stops left out"),
            *figure("Utilisation", result.utilisation, percent, "planned stops counted"),
            *figure("Mission availability", result.mission_availability, percent, f"for {spell(result.mission)}"),
            *figure("Output retained", result.efficiency_retention, percent),
        ],
        charts=_charts(result),
        grids=_flow_grids(result),
        method=f"Totals over counts. The {sure} chi-square bounds assume a constant failure rate.",
    )


def _findings(result: Repairable) -> list[str]:
    findings, flow = [], result.flow
    if result.indicated_availability:
        findings.append(f"Hidden failures make the records show {percent(result.indicated_availability)} instead.")
    if flow and flow.trend_p_value is not None and flow.trend_p_value >= 0.05:
        findings.append(
            f"The flow of failures shows no trend with age (Laplace's test, p = {number(flow.trend_p_value, 2)})."
        )
    if flow and flow.items == 1:
        findings.append("The rows were read as successive runs of one item. For several, name the `item` column.")
    return findings


def _charts(result: Repairable) -> list[Chart]:
    if result.flow is None:
        return [chart("Where the time went", "drawing:time_spent", result)]
    return [
        chart("Failures so far, per item", "drawing:mean_failures", result, half=True),
        chart("Failure flow", "drawing:failure_flow", result, half=True),
    ]


def _flow_grids(result: Repairable) -> list[Grid]:
    if (flow := result.flow) is None:
        return []
    columns = {
        f"Up to age, {result.unit}": flow.ends,
        "Failures": flow.failures,
        "Time worked": flow.exposure,
        "Failure flow": flow.intensity,
        "MTBF": flow.mtbf,
        "So far, per item": flow.mean_failures,
    }
    return [Grid("By window of age", columns)]
