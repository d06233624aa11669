"""Setting up how a supplier's part is inspected."""

import streamlit as st

from qcore.store.schema import SamplingScheme
from qcore.words import quoted
from ui.app.records.forms import done, offer_voiding, open_form
from ui.app.session import actor, store
from ui.app.text import say
from ui.plant.lots import inspection
from ui.plant.lots.forms import AQL_MENU, SchemeForm


def new_scheme_form() -> None:
    say("Add a supplier and part", "heading")
    if not actor().may(SamplingScheme.add_role):
        say("This takes an engineer.", "muted")
        return
    form = open_form("scheme.new", SchemeForm)
    with st.form(form.key, enter_to_submit=False):
        typed = form.fields({"aql": "1"}, menu=AQL_MENU)
        if st.form_submit_button("Add", type="primary"):
            with form.storing():
                scheme = inspection.add_scheme(store(), actor(), key=form.key, **SchemeForm.read(typed).settings())
                st.session_state["lots.scheme.chosen"] = scheme.id
                done(f"{quoted(inspection.scheme_name(scheme))} is ready for its first lot.")


def change_scheme_form(scheme: SamplingScheme) -> None:
    if not actor().may(SamplingScheme.change_role):
        return
    form = open_form(f"scheme.{scheme.id}", SchemeForm, scheme)
    with st.expander("Change its settings"), st.form(form.key, border=False, enter_to_submit=False):
        typed, reason = form.fields(SchemeForm.entries(form.seen), menu=AQL_MENU), form.reason()
        if st.form_submit_button("Change"):
            with form.storing():
                settings = SchemeForm.read(typed).settings()
                name = inspection.scheme_name(inspection.change_scheme(store(), actor(), form.seen, reason, **settings))
                done(f"The scheme of {quoted(name)} is changed. Recorded lots keep their plans.")
    offer_voiding(form.seen)
