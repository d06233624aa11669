"""The one way that pages take a record out of use."""

import streamlit as st

from qcore.store.schema import Record
from ui.app.session import actor, store
from ui.app.text import flash, refusals


def offer_voiding(record: Record) -> None:
    if not actor().may(record.add_role):
        return
    key = f"void.{type(record).__name__}.{record.id}"
    with st.popover("Void", icon=":material/block:", key=key), st.form(f"{key}.form", border=False):
        reason = st.text_input(
            "Why it is void", help="It leaves every list, and stays in the database with this reason."
        )
        if st.form_submit_button(f"Void this {record.noun}"):
            with refusals():
                store().void(actor(), record, reason)
                flash(f"The {record.described()} is void.")
