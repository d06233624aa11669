"""The register's page, with its due list and its recalls."""

from functools import partial

import streamlit as st

from qcore.store import register, verifications
from qcore.store.schema import Instrument
from ui.app.navigation import Page
from ui.app.session import store
from ui.app.text import notice, refusals
from ui.app.views.register.families import families_tab
from ui.app.views.register.instruments import instruments_tab
from ui.app.views.register.parts import show, sides
from ui.app.views.register.transfer import transfer_tab
from ui.plant.due import due_list
from ui.plant.register_recall import recall_list

HORIZONS = (7, 14, 30, 60, 90, 180, 365)


def render(page: Page) -> None:
    state = st.session_state
    tabs = {
        "Instruments": instruments_tab,
        "Due list": _due_tab,
        "Families and intervals": families_tab,
        "Recall": _recall_tab,
        "Import and export": transfer_tab,
    }
    state["register.tab"] = state.pop("register.wanted", None) or state.get("register.tab") or "Instruments"
    tab = st.pills(page.title, tabs, required=True, key="register.tab", label_visibility="collapsed", wrap=True)
    tabs[tab or "Instruments"]()


def _due_tab() -> None:
    left, right = sides()
    with left:
        days = st.selectbox("Look ahead", HORIZONS, HORIZONS.index(register.SOON_DAYS), format_func="{} days".format)
        due = due_list(store(), days_ahead=days)
        codes = {entry.id: entry.code for entry in due.instruments}
        st.selectbox(
            "Record a verification for",
            codes,
            index=None,
            format_func=codes.__getitem__,
            key="register.due",
            placeholder="an instrument on this list",
            on_change=partial(_open_instrument, "register.due"),
        )
    with right:
        show(due, "due")


def _open_instrument(key: str) -> None:
    chosen = {"register.instrument.chosen": st.session_state[key], "register.next": "Record a verification"}
    st.session_state.update(chosen | {"register.wanted": "Instruments"})


def _recall_tab() -> None:
    standards = {standard.id: standard for standard in store().all(Instrument, is_standard=True)}
    failed = [
        verification
        for standard_id in standards
        for verification in verifications.of_instrument(store(), standard_id)
        if "fail" in (verification.as_found, verification.as_left)
    ]
    if not failed:
        notice(
            "No reference standard has failed. When one does, this lists everything verified with it since it was "
            "last known good, and onward through those instruments. So name the standards in each verification."
        )
        return
    by_id = {failure.id: failure for failure in sorted(failed, key=lambda failure: failure.date, reverse=True)}
    left, right = sides()
    chosen = left.selectbox(
        "Failed standard",
        by_id,
        format_func=lambda key: f"{standards[by_id[key].instrument_id].code}, {by_id[key].date}",
    )
    with right, refusals():
        show(recall_list(store(), standards[by_id[chosen].instrument_id], chosen), "recall")
