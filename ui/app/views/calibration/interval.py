"""The interval page."""

import streamlit as st

from calib.advice import HistoryAdvice
from ui.analyses.calibration.records import HistoryColumns
from ui.analyses.calibration.service import EXAMPLE_SERVICE, LimitOptions, ServiceOptions
from ui.analysis import Outcome
from ui.app.form import Form
from ui.app.navigation import Page, hand_over
from ui.app.panel import analysis_page


def interval_page(page: Page) -> None:
    analysis_page(page, next_steps=_next_steps)


def _next_steps(outcome: Outcome) -> None:
    advice = outcome.result
    pooled = isinstance(advice, HistoryAdvice) and advice.records.families > 1
    if pooled and st.button("Plan each family", icon=":material/account_tree:", type="primary"):
        hand_over("fleet plan", _entries_for_fleet(), outcome.table)


def _entries_for_fleet() -> dict[str, object]:
    """Entries that both pages still have from the example stay behind, so that the fleet plan too points them out."""
    here, there = Form.of("interval").entries, Form.of("fleet plan").entries
    names = [name for model in (ServiceOptions, HistoryColumns, LimitOptions) for name in model.model_fields]
    borrowed = [name for name, entry in EXAMPLE_SERVICE.items() if here[name] == there[name] == entry]
    return {name: here[name] for name in names if name not in borrowed}
