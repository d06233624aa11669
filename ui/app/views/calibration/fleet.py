"""The fleet plan page."""

import streamlit as st

from calib.fleet import FleetPlan
from ui.analyses.calibration.terms import TermOptions, join_terms, split_terms
from ui.analysis import Outcome
from ui.app.form import Form
from ui.app.navigation import Page, go_to
from ui.app.panel import analysis_panel, choose_tab
from ui.app.text import say
from ui.app.views.register.planning import register_panel
from ui.options import options_of

KIND = "fleet plan"
EDITED = ("weight", "instruments", "min_readiness", "min_reliability", "max_interval", "current", "verify", "restore")


def fleet_page(page: Page) -> None:
    tab = choose_tab(page)
    if tab.table:
        analysis_panel(tab, next_steps=_next_steps)
    else:
        register_panel(tab, _offer_terms)


def _next_steps(outcome: Outcome) -> None:
    _offer_terms(outcome)
    hint = "To accept a plan and get due dates, import this history there, and then plan from the register."
    if st.button("Open the register", icon=":material/straighten:", help=hint):
        go_to("register")


def _offer_terms(outcome: Outcome) -> None:
    """Fields that write a family's line into the form's terms."""
    assert isinstance(outcome.result, FleetPlan)
    form, options = Form.of(KIND), options_of(TermOptions)
    terms = split_terms(form.entries["terms"].splitlines())
    with st.popover("Terms for one family", icon=":material/tune:"):
        family = st.selectbox("Family", [plan.family for plan in outcome.result.families], key="terms.family")
        spelled = next((name for name in terms if name.casefold() == family.casefold()), family)
        own = terms.setdefault(spelled, {})
        keys = {name: f"terms.{family}.{name}.{own.get(name, '')}" for name in EDITED}

        def apply() -> None:
            own.update({name: st.session_state[key] for name, key in keys.items()})
            form.update({"terms": join_terms(terms)})

        with st.form("terms.form", border=False):
            say("An empty field is as for the rest of the fleet.", "muted")
            for pair in zip(EDITED[::2], EDITED[1::2], strict=True):
                for column, name in zip(st.columns(2), pair, strict=True):
                    prompt = options[name].prompt
                    column.text_input(prompt.label, own.get(name, ""), key=keys[name], help=prompt.hint)
            st.form_submit_button("Apply", type="primary", on_click=apply)
