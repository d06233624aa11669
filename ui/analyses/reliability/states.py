"""Markov models: identical elements with spares, and a user's own graph."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from calib.reliability import Redundancy, StateModel, markov_graph, redundancy
from qcore import InputError
from qcore.durations import YEAR, duration
from qcore.tables import Table
from qcore.words import percent, plural
from ui.analyses.reliability.columns import Columns, column, has_columns
from ui.analyses.reliability.wording import chance, chart, figure, mission_time_option, rows_grid
from ui.analysis import Example, analysis
from ui.options import MORE, AnyColumn, Count, Duration, NumberColumn, Options, Texts, option
from ui.view import Chart, Figure, Grid, View, view_of

MOST_DRAWN = 24


class RedundancyOptions(Options):
    mtbf: Duration = option("MTBF of one element", "Its mean time to failure, such as 5000h.")
    running: Count = option("Running", "The elements that work at once.", 1)
    needed: Count = option("Needed", "How many of them must work.", 1)
    spares: Count = option("Cold spares", "The elements that wait, without ageing, to be switched in.", 0)
    mttr: Duration | None = option("MTTR", "The mean time to repair one.", None, placeholder="no repair")
    time: Duration = mission_time_option()
    crews: Count | None = option("Repair crews", "Repairs at once.", None, section=MORE, placeholder="enough")
    survivor_mtbf: Duration | None = option(
        "MTBF under full load", "The MTBF once only the needed elements are left to carry the load.", None, section=MORE
    )


@analysis(
    Example(
        "two sample pumps, of which one is enough.",
        options={"mtbf": "5000h", "running": "2", "mttr": "2d"},
    )
)
def spares(options: RedundancyOptions) -> Redundancy:
    return redundancy(**options.model_dump())


@view_of.register
def redundancy_view(result: Redundancy) -> View:
    model = result.with_repair or result.without_repair
    waiting = f", with {plural(result.spares, 'cold spare')}" if result.spares else ""
    return View(
        title=f"{result.needed} out of {result.running}{waiting}",
        verdict=repair_comparison(result.reliability, result.with_repair, result.time_hours),
        figures=[
            *figure("MTTF without repair", result.mttf_hours, duration),
            *(availability_figures(result.with_repair) if result.with_repair else []),
        ],
        charts=[chart("Chance of no system failure", "drawing:redundancy_survival", result), *_graph_charts(model)],
        grids=[states_grid(result.with_repair)] if result.with_repair else [],
        method="A birth-and-death chain with constant rates and perfect switching.",
    )


def _states_in(table: Table | None, entries: Mapping[str, Any]) -> list[str]:
    named = [entries.get(name) for name in ("source", "target")]
    if table is None:
        return []
    return list(dict.fromkeys(state for name in named if name in table.columns for state in table.codes(name)[1]))[:500]


class GraphOptions(Options):
    source: AnyColumn | None = column("From state", "The column of the state that an arrow leaves.", "from, source, из")
    target: AnyColumn | None = column("To state", "The column of the state that it enters.", "to, target, в")
    rate: NumberColumn | None = column(
        "Rate", "The column of rates: per hour, or per the unit in its name.", "rate, интенсивность"
    )
    down: Texts = option("Down states", "The states in which the system has failed.", (), menu=_states_in)
    time: Duration = mission_time_option()
    start: str | None = option(
        "Starting state", "Where the system begins.", None, menu=_states_in, placeholder="the first"
    )
    mean_time: AnyColumn | None = column(
        "Mean time",
        "Instead of rates: the column of mean times until each transition.",
        "mean time, mean",
        section=MORE,
    )


@analysis(
    Example(
        "two analysers on one sample line, with one repair crew.",
        "analyser-states.csv",
        {"source": "From", "target": "To", "rate": "Rate, per h", "down": ["Both failed", "Line blocked"]},
    ),
    fits=has_columns(GraphOptions, "source", "target"),
)
def graph(options: GraphOptions, table: Table) -> StateModel:
    """A row for each arrow of the graph."""
    columns = Columns(options, table)
    if options.rate and options.mean_time:
        raise InputError("Give `rate` or `mean_time`, not both.")
    with np.errstate(divide="ignore", over="ignore"):
        if "mean_time" in columns and "rate" not in columns:
            rates = 1 / columns.hours("mean_time")
        else:
            rates = columns.numbers("rate") / columns.hours_in_unit("rate")
    ends = columns.texts("source"), columns.texts("target")
    return columns.noting(markov_graph(*ends, rates, down=options.down, start=options.start, time=options.time))


@view_of.register
def graph_view(result: StateModel) -> View:
    time = duration(result.time_hours)
    return View(
        title=f"State graph of {plural(len(result.states), 'state')}",
        verdict=f"The system is up {percent(result.availability)} of the time, and gets through {time} without a "
        f"failure with a chance of {percent(result.reliability)}.",
        tone="caution" if result.warnings else "neutral",
        figures=[*availability_figures(result, "MTTF"), *figure("MTBF", result.mtbf_hours, duration, "mean up spell")],
        charts=[
            *_graph_charts(result),
            chart("Chance of no system failure", "drawing:graph_survival", result, half=True),
            chart("Availability from the start", "drawing:graph_availability", result, half=True),
        ],
        grids=[states_grid(result)],
        method="A continuous-time Markov chain: every rate is constant.",
    )


def repair_comparison(reliability: float, repaired: StateModel | None, time: float) -> str:
    opening = f"The system gets through {duration(time)} with a chance of"
    if repaired is None:
        return f"{opening} {percent(reliability)}, if nothing is repaired."
    return f"{opening} {percent(repaired.reliability)} if failed elements are repaired, else {percent(reliability)}."


def availability_figures(model: StateModel, mttf: str = "MTTF with repair") -> list[Figure]:
    return [
        *figure(mttf, model.mttf_hours, duration),
        *figure("Availability", model.availability, percent, f"down {duration(YEAR * model.unavailability)} a year"),
        *figure("Mean time down", model.mttr_hours, duration, "after a system failure"),
    ]


def states_grid(model: StateModel, *, detail: bool = False) -> Grid:
    columns = {"State": "name", "System up": "up", "Share of time": ("time_share", chance)}
    if len(model.states) <= MOST_DRAWN:
        return rows_grid("States in the long run", model.states, columns, detail=detail)
    likeliest = sorted(model.states, key=lambda state: -state.time_share)[:MOST_DRAWN]
    caption = f"The {MOST_DRAWN} likeliest of {len(model.states)} states. The JSON has them all."
    return rows_grid("States in the long run", likeliest, columns, caption=caption, detail=detail)


def _graph_charts(model: StateModel) -> list[Chart]:
    caption = "Arrows carry rates per hour, and states their long-run share of time. Red, square states are down."
    return [chart("State graph", "diagrams:states", model, caption=caption)] if len(model.states) <= MOST_DRAWN else []
