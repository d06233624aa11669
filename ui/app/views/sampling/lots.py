"""The page of recorded lots."""

import datetime as dt

import streamlit as st

from qcore.store.schema import SamplingScheme
from ui import catalogue
from ui.app.navigation import Page
from ui.app.records.showing import choose, show_result, sides
from ui.app.result import show_grid, show_view
from ui.app.session import actor, store
from ui.app.text import notice, refusals, say
from ui.app.views.sampling.correcting import correct_a_lot
from ui.app.views.sampling.recording import record_a_lot
from ui.app.views.sampling.schemes import change_scheme_form, new_scheme_form
from ui.plant.lots.history import lot_records
from ui.plant.lots.inspection import scheme_name
from ui.plant.lots.summary import lot_summary, supplier_grid

TABS = ("Record a lot", "History", "Summary", "Suppliers and parts")
SUMMARY_DAYS = 90


def lots_page(page: Page) -> None:
    schemes = store().all(SamplingScheme)
    if not schemes:
        _first_visit()
        return
    if wanted := st.session_state.pop("lots.wanted", None):
        st.session_state["lots.tab"] = wanted
    st.session_state.setdefault("lots.tab", TABS[0] if actor().may("operator") else TABS[1])
    tab = st.pills(page.title, TABS, required=True, key="lots.tab", label_visibility="collapsed", wrap=True)
    inputs, right = sides()
    if tab == "Summary":
        with inputs:
            since, until = _period()
        with right, refusals({"since": "“From”", "until": "“To”"}):
            show_result(lot_summary(store(), since, until), "lots.summary")
        return
    with inputs:
        scheme = _choose_scheme(schemes)
    if tab == "Record a lot":
        record_a_lot(scheme, inputs, right)
    elif tab == "History":
        with inputs:
            correct_a_lot(scheme)
        with right:
            show_result(lot_records(store(), scheme), "lots.history")
    else:
        with inputs:
            change_scheme_form(scheme)
        with right:
            show_grid(supplier_grid(lot_summary(store())))
            new_scheme_form()


def _first_visit() -> None:
    left, right = sides()
    with left:
        new_scheme_form()
    with right:
        notice("No lots are recorded yet. Add a supplier and part to begin. Below is a simulated example of a history.")
        show_view(catalogue.load("sampling switching").run_example().view)


def _choose_scheme(schemes: list[SamplingScheme]) -> SamplingScheme:
    by_id = {scheme.id: scheme for scheme in schemes}
    names = {scheme.id: scheme_name(scheme) for scheme in schemes}
    chosen = choose("Part and supplier", names, "lots.scheme", default=schemes[0].id) or schemes[0].id
    if by_id[chosen].demo:
        say("Simulated demo data.", "muted")
    return by_id[chosen]


def _period() -> tuple[dt.date, dt.date]:
    today = dt.date.today()
    since = st.date_input("From", today - dt.timedelta(days=SUMMARY_DAYS), format="YYYY-MM-DD")
    return since, st.date_input("To", today, format="YYYY-MM-DD")
