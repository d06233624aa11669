"""Stored data sets and saved analyses, as every analysis page offers them."""

import streamlit as st

from qcore.store.schema import DataSet, SavedAnalysis
from qcore.words import quoted
from ui.analysis import Outcome
from ui.app.navigation import hand_over
from ui.app.session import actor, store
from ui.app.source import STORED, Source, load, loaded
from ui.app.text import flash, refusals, say
from ui.plant.saved import DataVersion, save_analysis, stored_table, version_of


def ask_for_data_set(key: str) -> None:
    names = {data_set.id: data_set.name for data_set in store().all(DataSet)}
    if not names:
        say("Nothing is stored yet. Save an analysis, or store a table under Data.", "muted")
        return

    def take() -> None:
        if (chosen := st.session_state[f"{key}.stored"]) is not None:
            load(_stored_source(chosen), key)

    source = loaded()
    current = source.version.data_set_id if source and source.version else None
    st.session_state[f"{key}.stored"] = current if current in names else None
    st.selectbox("Data set", names, index=None, format_func=names.__getitem__, key=f"{key}.stored", on_change=take)


def open_saved(saved: SavedAnalysis) -> None:
    _opened()[saved.kind] = saved
    table = None
    if saved.data_set_id is not None:
        source = _stored_source(saved.data_set_id, saved.data_version)
        load(source, saved.kind)
        table = source.table
    hand_over(saved.kind, saved.options, table)


def offer_saving(kind: str, outcome: Outcome, source: Source | None) -> None:
    if not actor().may(SavedAnalysis.add_role):
        return
    opened = _opened().get(kind)
    # A new key closes the menu once the analysis is saved.
    key = f"{kind}.save.{opened and (opened.id, opened.version)}"
    with st.popover("Save", icon=":material/bookmark_add:", key=key), st.form(f"{key}.form", border=False):
        name = st.text_input("Name of the analysis", opened.name if opened else outcome.view.title)
        data: DataVersion | str | None = source.version if source else None
        if data is None and outcome.table is not None:
            data = st.text_input("Store its data as", outcome.table.name)
        pinned = data is not None and st.checkbox(
            "Keep to this version of the data",
            bool(opened and opened.data_version),
            help="Otherwise the analysis, and reports that hold it, follow each new version of the data set.",
        )
        if st.form_submit_button("Save analysis", type="primary"):
            with refusals():
                saved = save_analysis(store(), actor(), name, kind, outcome, data, pinned=pinned, replacing=opened)
                _opened()[kind] = saved
                flash(f"Saved as {quoted(saved.name)}. It is under Data, Saved analyses.")


def _stored_source(data_set_id: int, number: int | None = None) -> Source:
    version = version_of(store(), data_set_id, number)
    table = stored_table(store(), *version)
    return Source(STORED, table.name, table=table, version=version)


def _opened() -> dict[str, SavedAnalysis]:
    """The saved analysis that each form came from, as it was then, so that a colleague's change is noticed."""
    return st.session_state.setdefault("opened", {})
