"""The fleet plan of the register, and accepting it."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from qcore.store import register
from qcore.store.schema import Family
from qcore.words import plural
from ui.analyses.calibration.service import ServiceOptions
from ui.analysis import Outcome
from ui.app.navigation import Tab, streamlit_page
from ui.app.panel import analysis_panel
from ui.app.records.forms import done, form_key
from ui.app.records.showing import as_last_shown, last_change
from ui.app.result import show_summary
from ui.app.session import actor, store
from ui.app.text import refusals, say
from ui.plant.intervals.advising import RegisterPlan, accept_plan
from ui.plant.intervals.fleet import has_times
from ui.plant.register.due import count_overdue, newly_overdue
from ui.view import View

_EMPTY = View(
    "Fleet plan",
    "The register is empty, so there is nothing to plan yet.",
    findings=["Import your history into the register, or load the demo plant on the Today page."],
)


def register_panel(tab: Tab, next_steps: Callable[[Outcome], None]) -> None:
    """The service fields show only while some family has no times of its own."""
    if as_last_shown("register.plan.change", change := last_change()) != change:
        st.session_state.pop("outcome", None)
    families = store().all(Family)
    if not families and not register.entries(store()):
        show_summary(_EMPTY)
        st.page_link(streamlit_page("register"))
        return
    timed = bool(families) and all(map(has_times, families))

    def steps(outcome: Outcome) -> None:
        assert isinstance(outcome.result, RegisterPlan)
        _offer_acceptance(outcome.result)
        next_steps(outcome)

    analysis_panel(replace(tab, hide=tab.hide + tuple(ServiceOptions.model_fields) * timed), next_steps=steps)


def _offer_acceptance(plan: RegisterPlan) -> None:
    shown = as_last_shown("register.plan.shown", plan)
    if not actor().may("engineer"):
        return
    key = form_key("register.plan")
    with st.popover("Accept", icon=":material/check:", type="primary", key=key), st.form(f"{key}.form", border=False):
        say("Every family takes its planned interval. Your name, the date and the evidence are kept.", "muted")
        reason = st.text_input("Reason", key=f"{key}.reason", placeholder="optional")
        if st.form_submit_button("Accept the plan", type="primary"):
            with refusals():
                before = count_overdue(store())
                taken = accept_plan(store(), actor(), shown, reason=reason)
                news = f"The plan is accepted for {plural(len(taken), 'family', 'families')}. Due dates follow it."
                overdue = newly_overdue(store(), before)
                done(news + overdue, "caution" if overdue else "good")
