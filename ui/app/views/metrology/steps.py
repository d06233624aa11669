"""The steps from an uncertainty to its decision risk, and from that to an interval."""

import streamlit as st

from calib.risk import DecisionRisk
from calib.uncertainty import Budget
from ui.analysis import Outcome
from ui.app.navigation import Page, hand_over
from ui.app.panel import analysis_page

RATES_NOTE = (
    "Alpha and beta come from the decision risk. They depend on how far the instruments drift, so work them out again "
    "after a large change of interval."
)
UNCERTAINTY_NOTE = (
    "The standard uncertainty comes from the budget. Give the tolerance in the same unit, and your own share of items "
    "in tolerance."
)


def risk_page(page: Page) -> None:
    analysis_page(page, next_steps=_offer_interval)


def uncertainty_page(page: Page) -> None:
    analysis_page(page, next_steps=_offer_risk)


def _offer_interval(outcome: Outcome) -> None:
    risk = outcome.result
    if not isinstance(risk, DecisionRisk) or risk.alpha is None or risk.beta is None:
        return
    if st.button("Use for an interval", icon=":material/event_repeat:", type="primary"):
        rates = {"alpha": f"{100 * risk.alpha:.4g}%", "beta": f"{100 * risk.beta:.4g}%"}
        hand_over("interval", rates, note=RATES_NOTE)


def _offer_risk(outcome: Outcome) -> None:
    budget = outcome.result
    if (
        isinstance(budget, Budget)
        and budget.uncertainty
        and st.button("Find the decision risk", icon=":material/balance:")
    ):
        hand_over("risk", {"tolerance": "", "uncertainty": f"{budget.uncertainty:.4g}"}, note=UNCERTAINTY_NOTE)
