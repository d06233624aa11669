"""Reopening saved analyses."""

import streamlit as st

from qcore.store.schema import SavedAnalysis
from ui.app.navigation import Page
from ui.app.records.forms import offer_voiding
from ui.app.result import show_grid
from ui.app.saving import open_saved
from ui.app.session import store
from ui.app.text import notice
from ui.plant.listings import saved_grid


def render(page: Page) -> None:
    analyses = {saved.name: saved for saved in store().all(SavedAnalysis)}
    if not analyses:
        notice("Nothing is saved yet. Press Save under any result; it can then be reopened here, or put in a report.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        saved = analyses[st.selectbox("Analysis", analyses, width=480)]
        if st.button("Open", type="primary", icon=":material/open_in_new:"):
            open_saved(saved)
        offer_voiding(saved)
    show_grid(saved_grid(store(), list(analyses.values())))
