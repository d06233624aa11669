"""The buttons that lead from one tool to the next, taking the table along."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from qcore.tables import Table
from spc.tools import Histogram, Pareto, Scatter, Stratification
from ui import catalogue
from ui.analyses.tools import columns
from ui.analyses.tools.stratify import MOST_GUESSED_FACTORS
from ui.analysis import Outcome
from ui.app.navigation import Page, hand_over
from ui.app.panel import analysis_page
from ui.app.views.tools.fishbone import start_diagram


def step(title: str, *, primary: bool = True) -> bool:
    return st.button(title, icon=":material/arrow_forward:", type="primary" if primary else "secondary")


def continue_with(kind: str, entries: Mapping[str, Any], table: Table | None) -> None:
    """Open the next tool on the same data. Its other options start afresh, since they were set for other data."""
    defaults = {name: option.default for name, option in catalogue.load(kind).options.items()}
    hand_over(kind, defaults | dict(entries), table)


def pareto_page(page: Page) -> None:
    analysis_page(page, next_steps=_after_pareto)


def histogram_page(page: Page) -> None:
    analysis_page(page, next_steps=_after_histogram)


def stratify_page(page: Page) -> None:
    analysis_page(page, next_steps=_after_stratification)


def scatter_page(page: Page) -> None:
    analysis_page(page, next_steps=_after_scatter)


def _after_pareto(outcome: Outcome) -> None:
    result = outcome.result
    if isinstance(result, Pareto) and result.classes[0] and step("Find causes of the top defect"):
        latest = result.after.values if result.after else result.values
        ranked = latest[: len(result.classes) - result.classes.count(None)]
        start_diagram(result.categories[ranked.argmax()], "6m", keep_same=True)
        hand_over("fishbone", {})


def _after_histogram(outcome: Outcome) -> None:
    result, table, (value, *pooled) = outcome.result, outcome.table, dict(outcome.options)["value"]
    if not isinstance(result, Histogram) or table is None or len(table.columns) < 2 or pooled:
        return
    if step("Stratify to find the factor", primary=bool(result.shape_faults)):
        factors = columns.factor_columns(table, [value])[:MOST_GUESSED_FACTORS]
        continue_with("stratify", {"value": value, "by": factors}, table)


def _after_stratification(outcome: Outcome) -> None:
    result, table, value = outcome.result, outcome.table, dict(outcome.options)["value"]
    if not isinstance(result, Stratification) or table is None or result.kind != "measured":
        return
    others = [column for column in columns.measured_columns(table) if column not in (value, result.leading_factor)]
    if others and step("Relate it to a setting", primary=False):
        continue_with("scatter", {"y": value, "x": others[0], "by": result.leading_factor}, table)


def _after_scatter(outcome: Outcome) -> None:
    result, options = outcome.result, dict(outcome.options)
    if isinstance(result, Scatter) and step("Fit a regression", primary=result.reading == "curved"):
        x = [options["x"], *([options["by"]] if result.reading.startswith("layers") else [])]
        entries = {"y": options["y"], "x": x, "categorical": x[1:], "degree": 2 if result.reading == "curved" else 1}
        continue_with("regress", entries, outcome.table)
