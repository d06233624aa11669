"""Storing tables, and giving them new contents."""

import streamlit as st

from qcore.store.schema import DataSet
from qcore.tables import Table
from qcore.words import plural, quoted
from ui.app.navigation import Page
from ui.app.records.forms import offer_voiding
from ui.app.result import show_grid
from ui.app.session import actor, store
from ui.app.source import READING_NAMES, STORED, pick_source, show_reading
from ui.app.text import flash, notice, refusals, say
from ui.files import safe_name
from ui.plant.listings import data_set_grid, table_workbook
from ui.plant.saved import replace_table, store_table, stored_table
from ui.view import Grid


def render(page: Page) -> None:
    data_sets = store().all(DataSet)
    left, right = st.columns([1, 2.5], gap="large")
    with left, st.container(key="gw_inputs"):
        say("Store a table", "heading")
        source = pick_source("data-sets") if actor().may(DataSet.add_role) else None
        if not actor().may(DataSet.add_role):
            say("That takes the operator role.", "muted")
        elif source is not None and source.way != STORED:
            with refusals(READING_NAMES):
                _offer_storing(source.read())
    with right:
        if source is not None and source.way != STORED:
            show_reading(source, "data-sets", expanded=True)
        if not data_sets:
            notice("No table is stored yet. Bring one on the left; every analysis page then offers it under “Stored”.")
            return
        show_grid(data_set_grid(data_sets))
        _show_one({data_set.name: data_set for data_set in data_sets})


def _offer_storing(table: Table) -> None:
    name = st.text_input("Name of the data set", table.name)
    existing = store().find(DataSet, name)
    if existing is None:
        if st.button("Store", type="primary"):
            store_table(store(), actor(), name, table)
            flash(f"Stored {quoted(name)}: {plural(len(table), 'row')}.")
        return
    say("A data set has this name. Its saved analyses will run on the new version; the old one is kept.", "muted")
    if st.button("Store as its new version", type="primary"):
        stored = replace_table(store(), actor(), existing, table)
        flash(f"{quoted(name)} is at version {stored.latest}: {plural(len(table), 'row')}.")


def _show_one(data_sets: dict[str, DataSet]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        data_set = data_sets[st.selectbox("Look at", data_sets)]
        table = stored_table(store(), data_set.id)
        st.download_button(
            "Excel workbook",
            lambda: table_workbook(table),
            f"{safe_name(data_set.name)}.xlsx",
            icon=":material/download:",
            on_click="ignore",
        )
        offer_voiding(data_set)
    show_grid(Grid("", table.preview(50), caption=f"The first rows of {len(table):,}." * (len(table) > 50)))
