"""Choosing a record, and showing what was worked out from the records."""

import json
from collections.abc import Callable, Mapping
from typing import TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from qcore import Result
from qcore.store import audit
from ui.app.result import show_details, show_downloads, show_summary
from ui.app.session import store
from ui.progress import showing_progress
from ui.view import present

T = TypeVar("T")


def sides() -> tuple[DeltaGenerator, DeltaGenerator]:
    """The narrow side for inputs, and the wide one for the result."""
    left, right = st.columns([1, 2.5], gap="large")
    return left.container(key="gw_inputs"), right


def show_result(result: Result, key: str, buttons: Callable[[], object] | None = None) -> None:
    """`buttons` draws the page's own, in the row of the downloads."""
    view = present(result)
    show_summary(view)
    with st.container(horizontal=True):
        if buttons:
            buttons()
        show_downloads(view, key, data="The plant's records", to_json=lambda: json.dumps(result.to_dict()))
    show_details(view)


def choose(
    label: str, names: Mapping[int, str], key: str, placeholder: str | None = None, *, default: int | None = None
) -> int | None:
    """A menu of records whose choice outlives the tab. Setting `key`.chosen opens one from elsewhere."""
    state, chosen = st.session_state, f"{key}.chosen"

    def remember() -> None:
        state[chosen] = state[key]

    state[key] = state[chosen] = state[chosen] if state.get(chosen) in names else default
    return st.selectbox(
        label,
        names,
        index=None if default is None else 0,
        format_func=names.__getitem__,
        key=key,
        placeholder=placeholder,
        on_change=remember,
    )


def last_change() -> int:
    return max((entry.id for entry in audit.latest(store(), limit=1)), default=0)


def worked_out(key: str, inputs: object, work: Callable[[], T]) -> T:
    """Slow work on the records, kept until they or its inputs change."""
    stamp, place = (inputs, last_change()), st.empty()
    if st.session_state.get(key, (None,))[0] != stamp:
        with showing_progress(lambda share: place.progress(share, "Working")):
            st.session_state[key] = (stamp, work())
        place.empty()
    return st.session_state[key][1]


def as_last_shown(key: str, result: T) -> T:
    """What was on the screen when a button was pressed. By now the records, and so `result`, may have changed."""
    shown = st.session_state.get(key, result)
    st.session_state[key] = result
    return shown
