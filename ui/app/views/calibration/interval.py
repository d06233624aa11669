"""The interval page."""

import streamlit as st

from calib.advice import HistoryAdvice
from ui.analyses.calibration.records import HistoryColumns
from ui.analyses.calibration.service import EXAMPLE_SERVICE, LimitOptions, ServiceOptions
from ui.analysis import Outcome
from ui.app.form import Form
from ui.app.navigation import Page, go_to, hand_over
from ui.app.panel import analysis_page

SHARED = (*ServiceOptions.model_fields, *HistoryColumns.model_fields)


def interval_page(page: Page) -> None:
    analysis_page(page, next_steps=_next_steps)


def _next_steps(outcome: Outcome) -> None:
    if isinstance(advice := outcome.result, HistoryAdvice):
        if advice.records.families > 1 and st.button(
            "Plan each family", icon=":material/account_tree:", type="primary"
        ):
            _continue_in("fleet plan", outcome, (*SHARED, *LimitOptions.model_fields))
        if st.button("Customary methods", icon=":material/rule:", help="A3, S2 and the others, beside this advice."):
            _continue_in("customary compare", outcome, (*SHARED, "family", "current"))
    if st.button("Find alpha and beta", icon=":material/balance:", help="From the tolerance and the uncertainty."):
        go_to("decision-risk")


def _continue_in(kind: str, outcome: Outcome, names: tuple[str, ...]) -> None:
    """Entries that both pages still have from the example stay behind, so that the other page too points them out."""
    here, there = Form.of("interval").entries, Form.of(kind).entries
    borrowed = [name for name, entry in EXAMPLE_SERVICE.items() if here[name] == there[name] == entry]
    hand_over(kind, {name: here[name] for name in names if name not in borrowed}, outcome.table)
