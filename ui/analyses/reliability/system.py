"""Systems of elements."""

import math
import re
from collections.abc import Sequence
from typing import Literal

import numpy as np

from calib.life import Exponential, Law
from calib.reliability import Element, SystemReliability, system_reliability
from qcore import InputError
from qcore.durations import duration
from qcore.tables import Table
from qcore.words import percent, quoted
from ui.analyses.reliability.columns import Columns, column, has_columns
from ui.analyses.reliability.states import availability_figures, repair_comparison, states_grid
from ui.analyses.reliability.wording import chance, chart, figure, mission_time_option, rows_grid
from ui.analysis import Example, analysis
from ui.options import AnyColumn, Count, Duration, NumberColumn, Options, TextColumn, Texts, option
from ui.view import View, view_of

OTHER, REPAIR = "More: other ways to give a life", "More: repair"
LIVES = ("life", "mtbf", "rate", "reliability")
PRIORITIES = {"oldest": "the oldest failure", "newest": "the newest failure", "listed": "in the table's order"}


class SystemOptions(Options):
    structure: Texts = option(
        "Structure",
        "How the elements are joined: series(A, B), parallel(A, B), 2 of (A, B, C) or standby(A, B), nested at will. "
        "Each line is a link in series. A name stands for all its copies; 2*A means two.",
        (),
        placeholder="all in series",
    )
    time: Duration = mission_time_option()
    element: AnyColumn | None = column("Element", "The column of names.", "element, name, component, part, элемент")
    count: NumberColumn | None = column("Copies", "The column of identical copies.", "count, copies, quantity")
    mtbf: AnyColumn | None = column("MTBF", "The column of mean times to failure.", "mtbf, mttf, mean life")
    mttr: AnyColumn | None = column(
        "MTTR", "The column of mean repair times.", "mttr, repair, repair time", placeholder="no repair"
    )
    life: TextColumn | None = column(
        "Life law", "The column of laws, such as weibull:shape=2,scale=3y.", "life, law", section=OTHER
    )
    rate: NumberColumn | None = column(
        "Failure rate", "The column of failures per hour.", "rate, failure rate, lambda", section=OTHER
    )
    reliability: NumberColumn | None = column(
        "Reliability", "The column of chances of lasting the mission time.", "reliability", section=OTHER
    )
    crews: Count | None = option("Repair crews", "Repairs at once.", None, section=REPAIR, placeholder="enough")
    priority: Literal["oldest", "newest", "listed"] = option(
        "Repair first", "Which failure a busy crew takes first.", "oldest", labels=PRIORITIES, section=REPAIR
    )
    stops: AnyColumn | None = column(
        "Stops the rest",
        "The column that says no for an element whose failure leaves the others running while the system is down.",
        "stops",
        section=REPAIR,
        placeholder="all do",
    )
    keep_running: bool = option(
        "Nothing stops", "Elements go on running, and failing, while the system is down.", False, section=REPAIR
    )


@analysis(
    Example(
        "a metering station with voted transmitters, twin computers and a battery.",
        "metering-elements.csv",
        {
            "structure": ["Flow meter, 2 of (Transmitter)", "parallel(Computer)", "standby(Mains, Battery)"],
            "time": "3mo",
            "element": "Element",
            "count": "Count",
            "mtbf": "MTBF, h",
            "mttr": "MTTR, h",
        },
        carry=("time",),
    ),
    fits=has_columns(SystemOptions, "element", "mtbf"),
)
def run(options: SystemOptions, table: Table) -> SystemReliability:
    """A row for each kind of element, with one of: a life law, an MTBF, a failure rate or a reliability."""
    columns = Columns(options, table)
    names = columns.texts("element")
    ones = np.ones(len(names))
    counts = columns.counts("count") if "count" in columns else ones
    mttr = columns.hours("mttr").tolist() if "mttr" in columns else [None] * len(names)
    stops = table.flags(columns["stops"], required=True) if "stops" in columns else ones
    rows = zip(names, _lives(columns, options.time), mttr, counts.tolist(), stops, strict=True)
    elements = [
        Element(name, life, repair, int(count), bool(stop) and not options.keep_running)
        for name, life, repair, count, stop in rows
    ]
    settings = options.model_dump(include={"time", "crews", "priority"})
    return columns.noting(system_reliability(elements, _formula(options.structure), **settings))


def _formula(lines: Sequence[str]) -> str:
    """A line break parts members as a comma does, unless a comma or a bracket already stands there."""
    text = "\n".join(line.strip() for line in lines if line.strip())
    return re.sub(r"(?<![(,])\n(?![),])", ", ", text)


def _lives(columns: Columns, time: float) -> list[Law]:
    given: list[list[Law | float]] = [[] for _ in range(len(columns.table))]
    for name in [name for name in LIVES if name in columns] or ["mtbf"]:
        cells = columns.laws(name, required=False) if name == "life" else _mean_lives(columns, name, time)
        for row, cell in zip(given, cells, strict=True):
            row += [] if cell is None else [cell]
    laws = []
    for index, row in enumerate(given):
        if len(row) != 1:
            raise InputError("Give the element exactly one of `life`, `mtbf`, `rate` or `reliability`.", index=index)
        if isinstance(life := row[0], float) and not 1e-15 <= life <= 1e15:
            raise InputError("The MTBF or rate must be above 0, and a reliability between 0 and 1.", index=index)
        laws.append(life if isinstance(life, Law) else Exponential(life))
    return laws


def _mean_lives(columns: Columns, name: str, time: float) -> list[float | None]:
    cells = columns.hours(name, required=False) if name == "mtbf" else columns.numbers(name, required=False)
    with np.errstate(all="ignore"):
        if name == "reliability":
            columns.warn("A `reliability` holds for the mission time. Other figures take its rate to be constant.")
            means = time / -np.log(cells)
        else:
            means = columns.hours_in_unit(name) / cells if name == "rate" else cells
    return [None if math.isnan(cell) else float(np.nan_to_num(mean)) for cell, mean in zip(cells, means, strict=True)]


@view_of.register
def view(result: SystemReliability) -> View:
    time, repaired = duration(result.time_hours), result.with_repair
    weakest = max(result.blocks, key=lambda block: block.risk_share)
    findings = []
    if len(result.blocks) > 1 and weakest.risk_share:
        share = percent(weakest.risk_share, 0)
        findings.append(f"Without repair the weakest link is {quoted(weakest.block)}, with {share} of the risk.")
    columns = {"Link": "block", "Reliability": ("reliability", percent), "Share of the risk": ("risk_share", percent)}
    return View(
        title="Reliability of the system",
        verdict=repair_comparison(result.reliability, repaired, result.time_hours),
        tone="caution" if result.warnings else "neutral",
        findings=findings,
        figures=[
            *figure("MTTF without repair", result.mttf_hours, duration),
            *figure("Fails without repair", result.unreliability, chance, f"within {time}"),
            *(availability_figures(repaired) if repaired else figure("Availability", result.availability, percent)),
        ],
        charts=[
            chart("Block diagram", "diagrams:blocks", result.system),
            chart("Chance of no system failure", "drawing:system_survival", result),
        ],
        grids=[
            rows_grid("Links in series, without repair", result.blocks, columns),
            *([states_grid(repaired, detail=True)] if repaired else []),
        ],
        method="Independent elements and perfect switching; with repair, the Markov graph of every state. "
        f"Read as: {result.structure[:600]}.",
    )
