"""The register's page, with its due list and its recalls."""

from functools import partial

import streamlit as st

from qcore.store import register
from ui.app.navigation import Page
from ui.app.records.showing import show_result, sides
from ui.app.session import store
from ui.app.text import notice, refusals
from ui.app.views.register.families import families_tab
from ui.app.views.register.instruments import instruments_tab
from ui.app.views.register.transfer import transfer_tab
from ui.plant.register.due import due_list
from ui.plant.register.recall import failures, recall_list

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
        show_result(due, "due")


def _open_instrument(key: str) -> None:
    chosen = {"register.instrument.chosen": st.session_state[key], "register.next": "Record a verification"}
    st.session_state.update(chosen | {"register.wanted": "Instruments"})


def _recall_tab() -> None:
    failed = {failure.id: (standard, failure.date) for failure, standard in failures(store())}
    if not failed:
        notice(
            "No reference standard has failed. When one does, this lists everything verified with it since it was "
            "last known good, and onward through those instruments. So name the standards in each verification."
        )
        return
    left, right = sides()
    chosen = left.selectbox(
        "Failed standard", failed, format_func=lambda key: f"{failed[key][0].code}, {failed[key][1]}"
    )
    with right, refusals():
        show_result(recall_list(store(), failed[chosen][0], chosen), "recall")
