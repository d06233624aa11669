"""Setting up how a supplier's part is inspected."""

from typing import Any

import streamlit as st

from qcore.store.schema import SamplingScheme
from qcore.words import quoted
from spc.sampling.tables import AQLS, LARGEST_PERCENT_AQL, LEVELS, SEVERITIES
from ui.analyses.sampling.fields import LEVEL_LABELS
from ui.app.session import actor, store
from ui.app.text import flash, refusals, say
from ui.app.views.sampling.entries import LABELS, as_opened, form_key, reopen
from ui.app.voiding import offer_voiding
from ui.plant.lots import inspection


def new_scheme_form() -> None:
    say("Add a supplier and part", "heading")
    if not actor().may(SamplingScheme.add_role):
        say("This takes an engineer.", "muted")
        return
    key = f"lots.new.{st.session_state.setdefault('lots.added', 0)}"
    with refusals(LABELS):
        with st.form(key, enter_to_submit=False):
            settings = _settings(SamplingScheme(supplier="", part="", aql_percent=1.0))
            submitted = st.form_submit_button("Add", type="primary")
        if submitted:
            scheme = inspection.add_scheme(store(), actor(), key=key, **settings)
            st.session_state["lots.open"] = scheme.id
            st.session_state["lots.added"] += 1
            flash(f"{quoted(inspection.scheme_name(scheme))} is ready for its first lot.")


def change_scheme_form(scheme: SamplingScheme) -> None:
    if not actor().may(SamplingScheme.change_role):
        return
    scheme = as_opened(scheme)
    with st.expander("Change its settings"), refusals(LABELS):
        with st.form(form_key(scheme), border=False, enter_to_submit=False):
            settings = _settings(scheme)
            reason = st.text_input("Reason", help="Why the scheme changes, for the audit trail.")
            submitted = st.form_submit_button("Change")
        if submitted:
            reopen()
            scheme = inspection.change_scheme(store(), actor(), scheme, reason, **settings)
            flash(f"The scheme of {quoted(inspection.scheme_name(scheme))} is changed. Recorded lots keep their plans.")
    offer_voiding(scheme)


def _settings(scheme: SamplingScheme) -> dict[str, Any]:
    return {
        "supplier": st.text_input("Supplier", scheme.supplier),
        "part": st.text_input("Part", scheme.part),
        "aql_percent": st.selectbox("AQL, percent", AQLS, AQLS.index(scheme.aql_percent), format_func=_aql_label),
        "level": st.selectbox(
            "Inspection level", LEVELS, LEVELS.index(scheme.level), format_func=LEVEL_LABELS.__getitem__
        ),
        "start_severity": st.selectbox("First lot's inspection", SEVERITIES, SEVERITIES.index(scheme.start_severity)),
        "reduced_allowed": st.checkbox(
            "Operators may reduce inspection",
            scheme.reduced_allowed,
            help="Otherwise it takes an engineer to confirm the standard's conditions for reduced inspection.",
        ),
    }


def _aql_label(aql: float) -> str:
    return f"{aql:g}% defective" if aql <= LARGEST_PERCENT_AQL else f"{aql:g} defects per 100 items"
