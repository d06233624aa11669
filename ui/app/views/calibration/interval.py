"""The interval page."""

from __future__ import annotations

from typing import TYPE_CHECKING

import streamlit as st

from calib.advice import HistoryAdvice
from ui.analyses.calibration.records import HistoryColumns
from ui.analyses.calibration.service import EXAMPLE_SERVICE, LimitOptions, ServiceOptions
from ui.analysis import Outcome
from ui.app.form import Form
from ui.app.navigation import Page, hand_over
from ui.app.panel import analysis_page
from ui.app.text import notice
from ui.examples import example_table

if TYPE_CHECKING:
    from qcore.tables import Table


def interval_page(page: Page) -> None:
    analysis_page(page, above=remind_of_example_times, next_steps=_offer_fleet_plan)


def remind_of_example_times(form: Form, table: Table | None) -> None:
    """An upload gets an answer at once, but from the example's times, which decide it as much as the records do."""
    is_own = table is not None and table is not example_table(form.analysis.example.file)
    if is_own and all(form.entries[name] == EXAMPLE_SERVICE[name] for name in ("verify", "restore")):
        notice(
            "These are your records, but still the example's times: a week for a verification and three for a "
            "repair. Enter your own under “Time out of service”; they change the answer."
        )


def shared_entries(form: Form) -> dict[str, object]:
    """The entries that mean the same on the interval page and in the fleet plan."""
    models = (ServiceOptions, HistoryColumns, LimitOptions)
    return {name: form.entries[name] for model in models for name in model.model_fields}


def _offer_fleet_plan(outcome: Outcome) -> None:
    advice = outcome.result
    pooled = isinstance(advice, HistoryAdvice) and advice.records.families > 1
    if pooled and st.button("Plan each family", icon=":material/account_tree:", type="primary"):
        hand_over("fleet plan", shared_entries(Form.of("interval")), outcome.table)
