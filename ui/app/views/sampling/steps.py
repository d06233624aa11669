"""Carrying a chosen plan on to the pages that compare it and inspect by it."""

import streamlit as st

from spc.sampling import AttributeDesign, AttributePlan, PlanEvaluation, VariablesDesign, VariablesPlan
from ui.analyses.sampling.evaluation import spell_plan
from ui.analysis import Outcome
from ui.app.form import Form
from ui.app.navigation import Page, go_to, hand_over
from ui.app.panel import analysis_page

_COMPARED = "sampling.compared"


def inspect_page(page: Page) -> None:
    analysis_page(page, next_steps=_offer_records)


def _offer_records(outcome: Outcome) -> None:
    hint = "This page records nothing. Lot records keeps each supplier's lots, and knows when inspection is tightened."
    if st.button("Go to lot records", icon=":material/inventory_2:", help=hint):
        go_to("lots")


def plans_page(page: Page) -> None:
    analysis_page(page, next_steps=_next_steps)


def _next_steps(outcome: Outcome) -> None:
    result = outcome.result
    if not isinstance(result, AttributeDesign | VariablesDesign | PlanEvaluation):
        return
    # The page for measurements would take a known-sigma k with the sample's own spread until sigma is typed.
    needs_sigma = isinstance(result.plan, VariablesPlan) and result.plan.sigma_known
    if not needs_sigma and st.button("Inspect by this plan", icon=":material/fact_check:"):
        _inspect_by(result.plan, result.lot)
    if st.button("Add to comparison", icon=":material/stacked_line_chart:"):
        compared = st.session_state.setdefault(_COMPARED, {})
        compared[spell_plan(result.plan)] = None
        if len(compared) > 1:
            hand_over("sampling compare", {"plan": list(compared)[-8:]})
        st.toast("Added. Add a second plan to see both on one chart.")


def _inspect_by(plan: AttributePlan | VariablesPlan, lot: int | None) -> None:
    if isinstance(plan, VariablesPlan):
        Form.of("sampling measured").start("Typed measurements", {})
        emptied = dict.fromkeys(("readings", "lsl", "usl", "sigma"), "")
        hand_over("sampling measured", {"k": round(plan.k, 4), "n": plan.n, **emptied})
    else:
        entries = {"n": plan.n, "accept": plan.accept, "reject": plan.reject, "lot": lot, "found": ""}
        hand_over("sampling sentence", entries)
