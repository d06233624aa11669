"""The page of monitored characteristics."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from qcore.store import monitoring
from qcore.store.actors import Role
from qcore.store.monitoring import Status
from ui import catalogue
from ui.app.navigation import Page
from ui.app.records.showing import choose, show_result, sides
from ui.app.result import show_summary, show_view
from ui.app.session import actor, store
from ui.app.text import notice, say
from ui.app.views.process import engineering, operating
from ui.plant.processes.record import RECENT, process_record
from ui.plant.processes.status import process_status
from ui.view import present

# Each tab, and the role that it takes.
_TABS: dict[str, Role] = {
    "Enter": "operator",
    "Append a file": "operator",
    "Correct": "operator",
    "Limits": "engineer",
    "Set-up": "engineer",
    "New": "engineer",
    "Overview": "viewer",
}
_SPANS = (RECENT, 200, 1000, 10_000)


def show(page: Page) -> None:
    statuses = {status.characteristic.id: status for status in monitoring.overview(store())}
    if not statuses:
        _first_visit()
        return
    tab = _choose_tab(page)
    if tab == "Overview":
        show_result(process_status(store()), "monitoring.status")
        return
    with st.container(key="gw_panel"):
        left, right = sides()
    with left:
        if tab == "New":
            engineering.new_characteristic()
            with right:
                show_view(present(process_status(store())))
        else:
            _work_on(_choose_characteristic(statuses), tab, right)


def _work_on(status: Status, tab: str, right: DeltaGenerator) -> None:
    characteristic = status.characteristic
    record = process_record(store(), characteristic, st.session_state.get("monitoring.span") or RECENT)
    if tab == "Limits":
        engineering.set_limits(status, record, right)
        return
    above = right.container()
    if answer := st.session_state.pop("monitoring.answer", None):
        with above:
            show_summary(present(answer))
    if tab == "Set-up":
        engineering.change_characteristic(characteristic)
    elif tab == "Correct":
        operating.correct_subgroup(characteristic, record)
    elif tab == "Append a file":
        operating.append_file(characteristic, above)
    elif tab == "Enter":
        if not characteristic.retired:
            operating.enter_subgroup(characteristic)
        operating.explain_signals(characteristic)
    with right:
        show_result(record, "monitoring.record", _choose_span if status.last_number > RECENT else None)


def _first_visit() -> None:
    with st.container(key="gw_panel"):
        left, right = sides()
    with left:
        if actor().may("engineer"):
            engineering.new_characteristic()
        else:
            say("An engineer sets up the characteristics.", "muted")
    with right:
        notice(
            "No characteristic is monitored yet. Set one up here, or press Monitor under any control chart. "
            "Below is a simulated example of a chart whose limits are frozen."
        )
        show_view(catalogue.load("chart").run_example().view)


def _choose_tab(page: Page) -> str:
    may = actor().may
    tabs = [tab for tab, role in _TABS.items() if may(role)]
    if not may("operator"):
        tabs.insert(0, "Chart")
    wanted = st.session_state.pop("monitoring.next_tab", None) or st.session_state.get("monitoring.tab")
    st.session_state["monitoring.tab"] = (
        wanted if wanted in tabs and "monitoring.open" not in st.session_state else tabs[0]
    )
    return (
        st.pills(page.title, tabs, required=True, key="monitoring.tab", label_visibility="collapsed", wrap=True)
        or tabs[0]
    )


def _choose_characteristic(statuses: dict[int, Status]) -> Status:
    if opened := st.session_state.pop("monitoring.open", None):
        st.session_state["monitoring.characteristic.chosen"] = opened
    most_urgent = max(
        statuses, key=lambda key: (statuses[key].open_signals > 0, not statuses[key].characteristic.retired)
    )
    names = {key: status.characteristic.name for key, status in statuses.items()}
    return statuses[choose("Characteristic", names, "monitoring.characteristic", default=most_urgent) or most_urgent]


def _choose_span() -> None:
    st.segmented_control(
        "Subgroups shown",
        _SPANS,
        default=RECENT,
        format_func=lambda count: f"Last {count:,}",
        key="monitoring.span",
        label_visibility="collapsed",
    )
