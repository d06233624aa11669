"""The plain graphs."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np

from qcore import InputError
from qcore.tables import Table
from qcore.words import percent
from spc.tools import Graph, ZChart, graph, z_chart
from ui.analyses.tools import columns
from ui.analyses.tools.wording import headings, in_percent, precise
from ui.analysis import Example, analysis
from ui.options import MORE, AnyColumn, NumberColumn, Options, option
from ui.view import Chart, Figure, Grid, View, later, view_of

DRAW = "ui.analyses.tools.graph_drawing"
TITLES = {"line": "Line graph", "bar": "Bar graph", "pie": "Pie chart", "band": "Band graph (100%)", "z": "Z chart"}
MOST_SERIES, MOST_BARS, MOST_POINTS = 10, 60, 2000


class GraphOptions(Options):
    kind: Literal["line", "bar", "pie", "band", "z"] = option(
        "Graph", "The kind of graph.", argument=True, labels=TITLES
    )
    x: AnyColumn = option("Across (x)", "The column of dates or categories; for a pie, its slices.")
    y: NumberColumn | None = option("Values (y)", "The column of values.", None, placeholder="count the rows")
    by: AnyColumn | None = option(
        "Series", "A column that splits the values into series.", None, when={"kind": ("line", "bar", "band")}
    )
    per: columns.Per | None = option(
        "Group dates by",
        "The period that dates are grouped into.",
        None,
        section=MORE,
        placeholder="as they are",
        when={"kind": ("line", "bar", "pie", "band")},
    )
    combine: Literal["sum", "mean"] | None = option(
        "Combine rows by",
        "How rows with the same x are combined.",
        None,
        section=MORE,
        placeholder="mean for a line, else sum",
        when={"kind": ("line", "bar", "pie", "band")},
    )


def _suggest(table: Table, entries: Mapping[str, Any]) -> dict[str, Any]:
    dates = [column for column in table.columns if table.kind(column) == "date"]
    factors, measured = columns.factor_columns(table), columns.measured_columns(table)
    across = [*factors, *dates] if entries.get("kind") == "pie" else [*dates, *factors, *measured[1:]]
    found = {"x": across[:1], "y": measured[:1], "by": [column for column in factors if column not in across[:1]][:1]}
    found["kind"] = ["line" if dates or not factors else "bar"]
    found["combine"] = ["sum"] if table.find_any(*columns.COUNT_NAMES) in measured[:1] else []
    return {name: choice[0] for name, choice in found.items() if choice}


@analysis(
    Example(
        "two years of scrap by product.",
        "monthly-scrap.csv",
        {"kind": "line", "x": "Month", "y": "Scrap, EUR", "by": "Product"},
    ),
    suggest=_suggest,
)
def run(options: GraphOptions, table: Table) -> Graph | ZChart:
    """A band graph stacks the shares of each series to 100%. A Z chart needs two years of dates or months."""
    values, name = columns.numbers(table, options.y), columns.titled(table, options.y) if options.y else "Count"
    if options.kind == "z":
        if options.by or options.combine == "mean":
            raise InputError("A Z chart adds everything up by month, so it takes neither `by` nor `combine`.")
        dated = table.kind(options.x) == "date"
        return z_chart(table.dates(options.x) if dated else columns.labels(table, options.x), values, name=name)
    return graph(
        options.kind,
        _across(options, table),
        values,
        columns.labels(table, options.by, options.per or "day") if options.by else None,
        combine=options.combine,
        x_name=table.find(options.x),
        y_name=name,
        by_name=table.find(options.by) if options.by else "Series",
    )


def _across(options: GraphOptions, table: Table) -> Any:
    kind = table.kind(options.x)
    if kind == "number" and options.kind == "line":
        return table.numbers(options.x)
    if kind != "date" or options.per:
        return columns.labels(table, options.x, options.per)
    dates = table.dates(options.x)
    if options.kind == "line":
        return dates
    monthly = (dates == dates.astype("datetime64[M]"))[~np.isnat(dates)].all()
    return columns.labels(table, options.x, "month" if monthly else "day")


@view_of.register
def view(result: Graph) -> View:
    across, *series = headings([result.x_name, *result.series], ["Share, %"])
    table = {across: result.x, **dict(zip(series, result.values, strict=True))}
    grids = [Grid("Values", table, dict.fromkeys(series, precise), detail=result.kind != "pie")]
    if result.percent is not None and result.kind == "pie":
        grids = [Grid("Values", table | {"Share, %": result.percent[0]}, {series[0]: precise, "Share, %": in_percent})]
    elif result.percent is not None:
        shares = {across: result.x, **dict(zip(series, result.percent, strict=True))}
        grids.append(Grid("Shares, %", shares, dict.fromkeys(series, in_percent), detail=True))
    return View(
        title=f"{TITLES[result.kind]} of {result.y_name}",
        verdict=result.finding,
        charts=[Chart(f"{result.y_name} by {result.x_name}", later(f"{DRAW}:{result.kind}", result), _caption(result))],
        grids=grids,
        method=f"Each figure is the {result.combine} of the rows that share its place and series.",
    )


def _caption(result: Graph) -> str:
    notes, places = [], len(result.x)
    if len(result.series) > MOST_SERIES:
        rest = "the rest share one" if result.kind == "band" else "the table has the rest"
        notes.append(f"The largest of {len(result.series):,} series are drawn; {rest}.")
    if result.kind == "pie" and places > MOST_SERIES:
        notes.append("The smallest slices are drawn as one.")
    elif result.kind == "line" and places * min(len(result.series), MOST_SERIES) > MOST_POINTS:
        notes.append("The line is thinned for drawing, keeping its extremes.")
    elif result.kind in ("bar", "band") and places > MOST_BARS:
        notes.append(f"The {MOST_BARS} largest of {places:,} are drawn.")
    return " ".join(notes)


@view_of.register
def z_view(result: ZChart) -> View:
    figures = [Figure("Last twelve months", precise(result.total), value=result.total)]
    if result.previous_total is not None:
        figures.append(Figure("Twelve months before", precise(result.previous_total), value=result.previous_total))
    if result.change is not None:
        sign = "+" if result.change > 0 else "−" if result.change else ""
        figures.append(Figure("Change", sign + percent(abs(result.change)), value=result.change))
    lines = {
        "Monthly": result.monthly,
        "Cumulative": result.cumulative,
        "Moving annual total": result.moving_annual_total,
    }
    caption = "The top line is free of seasons: where it rises, the month was above the same month a year before."
    return View(
        title=f"Z chart of {result.name}",
        verdict=result.finding,
        figures=figures,
        charts=[Chart(f"{result.name} by month", later(f"{DRAW}:z", result.months, lines, result.name), caption)],
        grids=[Grid("Months", {"Month": result.months, **lines}, dict.fromkeys(lines, precise))],
        method="The moving annual total is the sum of each month and the eleven before it.",
    )
