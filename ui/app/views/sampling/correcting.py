"""Correcting, voiding and tagging a recorded lot."""

from functools import partial

import streamlit as st

from qcore.store import lots as stored_lots
from qcore.store.schema import Lot, SamplingScheme
from qcore.words import quoted
from ui.app.records.forms import RecordForm, done, offer_voiding, open_form
from ui.app.session import actor, store
from ui.files import safe_name
from ui.plant.lots.forms import LotForm
from ui.plant.lots.inspection import correct_lot
from ui.plant.lots.tag import defect_tag


def correct_a_lot(scheme: SamplingScheme) -> None:
    by_id = {lot.id: lot for lot in reversed(stored_lots.of_scheme(store(), scheme.id))}
    chosen = st.selectbox(
        "Open a lot",
        by_id,
        index=None,
        format_func=lambda key: f"{by_id[key].lot_number}, {by_id[key].inspected_on}",
        placeholder="for its disposition, tag or correction",
        key=f"lots.{scheme.id}.open",
    )
    if chosen is None:
        return
    form = open_form(f"lot.{chosen}", LotForm, by_id[chosen])
    with st.container(horizontal=True):
        tag_button(by_id[chosen])
        offer_voiding(form.seen)
    if actor().may("operator"):
        _correction_form(form)


def tag_button(lot: Lot) -> None:
    if lot.decision == "rejected":
        make, name = partial(defect_tag, store(), lot), f"{safe_name(f'Defect tag {lot.lot_number}')}.pdf"
        st.download_button("Defect tag", make, name, icon=":material/print:", type="primary", on_click="ignore")


def _correction_form(form: RecordForm) -> None:
    with st.form(form.key, border=False, enter_to_submit=False):
        typed, reason = form.fields(LotForm.entries(form.seen)), form.reason()
        if st.form_submit_button("Correct the lot"):
            with form.storing({"inspected_on": "“Date”"}):
                stored = correct_lot(store(), actor(), form.seen, reason, **LotForm.read(typed).changes())
                done(f"Lot {quoted(stored.lot_number)} is corrected, and stands as {stored.decision}.")
