"""Correcting, voiding and tagging a recorded lot."""

import datetime as dt

import streamlit as st

from qcore.store import lots as stored_lots
from qcore.store.schema import Lot, SamplingScheme
from qcore.words import quoted
from ui.app.session import actor, store
from ui.app.text import flash, refusals
from ui.app.views.sampling.entries import LABELS, as_opened, form_key, reopen, tag_button, typed_count
from ui.app.voiding import offer_voiding
from ui.plant.lots.inspection import correct_lot


def correct_a_lot(scheme: SamplingScheme) -> None:
    by_id = {lot.id: lot for lot in reversed(stored_lots.of_scheme(store(), scheme.id))}
    chosen = st.selectbox(
        "Open a lot",
        by_id,
        index=None,
        format_func=lambda key: f"{by_id[key].lot_number}, {by_id[key].inspected_on}",
        placeholder="to tag, correct or void it",
        key=f"lots.{scheme.id}.open",
    )
    if chosen is None:
        reopen()
        return
    lot = as_opened(by_id[chosen])
    with st.container(horizontal=True):
        tag_button(by_id[chosen])
        offer_voiding(lot)
    if actor().may("operator"):
        with refusals(LABELS):
            _correction_form(lot)


def _correction_form(lot: Lot) -> None:
    with st.form(form_key(lot), border=False, enter_to_submit=False):
        texts = {
            "disposition": st.text_input("Disposition", lot.disposition, placeholder="returned, sorted, scrapped"),
            "defect": st.text_input("What was wrong", lot.defect),
        }
        found = st.text_input("Defectives found", str(lot.defectives))
        with st.expander("More fields"):
            texts["lot_number"] = st.text_input("Lot number", lot.lot_number)
            size = st.text_input("Lot size", str(lot.lot_size))
            day = st.date_input("Date", lot.inspected_on, min_value=dt.date(1900, 1, 1), format="YYYY-MM-DD")
            texts["inspector"] = st.text_input("Inspector", lot.inspector)
            texts["note"] = st.text_area("Note", lot.note)
        reason = st.text_input("Reason", help="Why the record changes, for the audit trail.")
        if not st.form_submit_button("Correct the lot"):
            return
    counts = {"defectives": typed_count("found", found), "lot_size": typed_count("lot", size)}
    reopen()
    stored = correct_lot(store(), actor(), lot, reason, inspected_on=day, **counts, **texts)
    flash(f"Lot {quoted(stored.lot_number)} is corrected, and stands as {stored.decision}.")
