"""The check sheet page: a file's tally, or a pad to tap, with the way on to the Pareto chart."""

from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from qcore.tables import Table
from spc.tools import CheckSheet
from ui.analyses.tools.checksheet import blank_sheet, is_drawable
from ui.analyses.tools.tally_drawing import printed_form
from ui.analysis import Outcome
from ui.app.navigation import Page
from ui.app.panel import analysis_panel, choose_tab
from ui.app.views.tools import tap_pad
from ui.app.views.tools.fishbone import WIDE
from ui.app.views.tools.steps import continue_with, step


def page(page: Page) -> None:
    tap_pad.recover()
    tab = choose_tab(page)
    if tab.table:
        tap_pad.forget_address()
    else:
        st.html(WIDE)
    analysis_panel(tab, next_steps=_next_steps, above=None if tab.table else tap_pad.show)


def _next_steps(outcome: Outcome) -> None:
    result, options = outcome.result, dict(outcome.options)
    if not isinstance(result, CheckSheet):
        if step("Draw the histogram"):
            continue_with("histogram", options, outcome.table)
        return
    if result.total and step("Rank in a Pareto chart"):
        if outcome.table is None:
            continue_with("pareto", {"category": "Defect", "count": "Count"}, _as_table(result))
        continue_with("pareto", {name: options[name] for name in ("category", "count")}, outcome.table)
    if is_drawable(result):
        form = partial(printed_form, blank_sheet(result))
        st.download_button("Blank form", form, "check-sheet.pdf", icon=":material/print:", on_click="ignore")


def _as_table(result: CheckSheet) -> Table:
    rows, columns = np.nonzero(result.counts)
    cells: dict[str, Any] = {
        "Defect": [result.categories[row] for row in rows],
        "Day or shift": [result.columns[column] for column in columns],
        "Count": result.counts[rows, columns],
    }
    return Table.from_columns(cells, "tapped check sheet")
