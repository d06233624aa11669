"""The list of instruments, and one instrument's record."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from qcore.store import register as stored_register
from qcore.store.register import Entry
from qcore.store.schema import Family, Instrument
from qcore.words import quoted
from ui.app.records.forms import done, form_key, offer_voiding, open_form
from ui.app.records.showing import choose, show_result, sides
from ui.app.result import show_summary
from ui.app.session import actor, store
from ui.app.views.register.verifying import correction_form, verification_form
from ui.files import safe_name
from ui.plant.register import editing
from ui.plant.register.forms import InstrumentForm
from ui.plant.register.labels import MOST_LABELS, status_labels
from ui.plant.register.lists import instrument_list
from ui.plant.register.record import instrument_record
from ui.view import View

RECORD, LIST, ADD = "See its record", "See the list", "Add an instrument"
EMPTY = View(
    "Register",
    "The register is empty.",
    findings=[
        "The quickest start is to import the history that you have: a row for each verification, with the columns "
        "instrument, date and result.",
        "Or add instruments one by one. To look around first, load the demo plant on the Today page.",
    ],
)


def instruments_tab() -> None:
    entries = stored_register.entries(store())
    left, right = sides()
    with left:
        codes = {entry.id: entry.code for entry in entries}
        chosen = choose("Open an instrument", codes, "register.instrument", "type its code") if entries else None
        action = _choose_action(chosen)
        search = (
            st.text_input("Search", placeholder="family, place, serial, overdue") if entries and action == LIST else ""
        )
    with right:
        if action == ADD:
            _instrument_form(None)
        elif chosen is not None:
            _open(store().get(Instrument, chosen), action, entries)
        elif entries:
            found = instrument_list(entries, search=search)
            show_result(found, "register", partial(_offer_labels, found.instruments))
        else:
            show_summary(EMPTY)
            wanted = {"register.wanted": "Import and export"}
            st.button("Import a history", type="primary", on_click=st.session_state.update, args=(wanted,))


def _choose_action(chosen: int | None) -> str:
    roles = {LIST: "viewer", ADD: "engineer"}
    if chosen is not None:
        roles = {RECORD: "viewer", "Record a verification": "operator", "Correct a verification": "operator"}
        roles["Change its details"] = "engineer"
    who, key = actor(), form_key(f"register.action.{chosen}")
    actions = [action for action, role in roles.items() if who.may(role)]  # type: ignore[arg-type]
    if (wanted := st.session_state.pop("register.next", None)) in actions:
        st.session_state[key] = wanted
    action = st.radio("What to do", actions, key=key, label_visibility="collapsed") if len(actions) > 1 else actions[0]
    if chosen is not None:
        closed = {"register.instrument.chosen": None}
        back = ":material/arrow_back:"
        st.button("All instruments", icon=back, type="tertiary", on_click=st.session_state.update, args=(closed,))
    return action


def _open(instrument: Instrument, action: str, entries: Sequence[Entry]) -> None:
    standards = [entry.code for entry in entries if entry.is_standard and entry.id != instrument.id]
    if action == RECORD:
        record = instrument_record(store(), instrument)
        show_result(record, "instrument", partial(_offer_labels, [record.instrument]))
    elif action == "Record a verification":
        verification_form(instrument, standards)
    elif action == "Correct a verification":
        correction_form(instrument, standards)
    else:
        _instrument_form(instrument)


def _offer_labels(entries: Sequence[Entry]) -> None:
    if not 0 < len(entries) <= MOST_LABELS:
        return
    name = f"{safe_name(f'Label {entries[0].code}' if len(entries) == 1 else 'Status labels')}.pdf"
    with st.popover("Status label" if len(entries) == 1 else "Status labels", icon=":material/print:"):
        for title, sheet in (("For a label printer, 70 × 36 mm", False), ("On A4 sheets of 24", True)):
            make = partial(status_labels, entries, sheet=sheet)
            st.download_button(title, make, name, on_click="ignore", width="stretch")


def _instrument_form(instrument: Instrument | None) -> None:
    form = open_form(f"instrument.{instrument and instrument.id}", InstrumentForm, instrument)
    families = [family.name for family in store().all(Family)]
    with st.form(form.key, enter_to_submit=False):
        start = editing.instrument_entries(store(), form.seen) if instrument else {}
        typed = form.fields(start, menu=families, across=3)
        reason = form.reason() if instrument else ""
        if st.form_submit_button("Save the changes" if instrument else "Add the instrument", type="primary"):
            with form.storing():
                if instrument:
                    saved = editing.change_instrument(store(), actor(), form.seen, InstrumentForm.read(typed), reason)
                else:
                    saved = editing.add_instrument(store(), actor(), InstrumentForm.read(typed), key=form.key)
                st.session_state["register.instrument.chosen"] = saved.id
                done(f"The instrument {quoted(saved.code)} is saved.")
    if instrument:
        offer_voiding(form.seen)
