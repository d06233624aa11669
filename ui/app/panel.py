"""The page of an analysis: data and options on the left, the result on the right."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

import streamlit as st

from qcore import InputError
from qcore.words import listed
from ui import catalogue
from ui.analysis import Outcome
from ui.app.form import Form
from ui.app.navigation import HandOver, Page, Tab
from ui.app.result import show_details, show_downloads, show_summary
from ui.app.saving import offer_saving
from ui.app.source import EXAMPLE, FILE, READING_NAMES, Source, load, loaded, pick_source, show_reading
from ui.app.text import notice, say
from ui.guessing import fits
from ui.options import is_blank
from ui.progress import showing_progress
from ui.view import name_options

if TYPE_CHECKING:
    from qcore.tables import Table

NextSteps = Callable[[Outcome], None]
Extra = Callable[[Form, "Table | None"], None]


def analysis_page(
    page: Page, *, next_steps: NextSteps | None = None, inputs: Extra | None = None, above: Extra | None = None
) -> Outcome | None:
    """Draw a page's tabs and the chosen one's analysis.

    `inputs` draws between the data and the fields, and `above` over the result; both may update the form.
    `next_steps` draws buttons beside Download and Save.
    """
    tab = choose_tab(page)
    return analysis_panel(tab, next_steps=next_steps, inputs=inputs, above=above)


def choose_tab(page: Page) -> Tab:
    """Draw the choice of tabs, and take in any work handed over to this page."""
    tabs, chosen = {tab.label: tab for tab in page.tabs}, st.session_state.setdefault("tabs", {})
    key, current = f"{page.url}.tab", tabs[chosen.get(page.url, page.tabs[0].label)]
    if work := st.session_state.pop("hand_over", None):
        current = min((tab for tab in (current, *page.tabs) if tab.kind == work.kind), key=partial(_misfit, work))
        st.session_state[key] = current.label
        _receive(work)
    if len(tabs) > 1:
        st.session_state.setdefault(key, current.label)
        label = st.pills(page.title, tabs, required=True, key=key, label_visibility="collapsed", wrap=True)
        current = tabs[label or current.label]
    chosen[page.url] = current.label
    return current


def analysis_panel(
    tab: Tab, *, next_steps: NextSteps | None = None, inputs: Extra | None = None, above: Extra | None = None
) -> Outcome | None:
    form = Form.of(tab.kind)
    form.collect()
    form.start(tab.label, tab.start)
    with st.container(key="gw_panel"):
        left, right = st.columns([1, 2.5], gap="large")
    wants_table = tab.table and form.analysis.table != "none"
    source, table, fault = None, None, None
    with left, st.container(key="gw_inputs"):
        if wants_table:
            source = pick_source(tab.kind, form.analysis.example, partial(fits, form.analysis))
            try:
                table = source.read() if source else None
            except InputError as error:
                fault = error
            form.use(table, is_example=source is not None and source.way == EXAMPLE)
        else:
            _describe_example(form, tab)
        for extra, place in ((inputs, st.container()), (above, right.container())):
            with place:
                if extra:
                    extra(form, table)
        entries = form.show(table, tab.hide)
    outcome = None
    with right:
        if wants_table and source is None:
            notice("Bring your data on the left: upload a file, paste cells, or choose a stored data set.")
        elif fault is None:
            try:
                outcome = _run(form, entries, table)
            except InputError as error:
                fault = error
        if fault is not None:
            notice(name_options(str(fault), form.analysis.labels | READING_NAMES), "bad")
        if outcome is not None:
            if borrowed := form.borrowed(entries, own_table=source is not None and source.way != EXAMPLE):
                notice(f"Still as in the example: {listed(borrowed)}. Put in your own before you act.", "caution")
            show_outcome(tab.kind, outcome, source, next_steps)
        if source is not None:
            show_reading(source, tab.kind, expanded=fault is not None)
    return outcome


def show_outcome(kind: str, outcome: Outcome, source: Source | None, next_steps: NextSteps | None = None) -> None:
    show_summary(outcome.view)
    with st.container(horizontal=True):
        if next_steps:
            next_steps(outcome)
        show_downloads(outcome.view, kind, data=outcome.data, to_json=outcome.to_json)
        offer_saving(kind, outcome, source)
    show_details(outcome.view)


def _describe_example(form: Form, tab: Tab) -> None:
    """Say what the entries describe, for as long as they are the example's."""
    example = form.analysis.example
    about = tab.about or (example.about if tab.table else "")
    entries = {name: entry for name, entry in {**example.options, **tab.start}.items() if name not in tab.hide}
    with st.container(key="gw_about"):
        if about and form.holds(entries):
            say(f"Example: {about}", "muted")


def _run(form: Form, entries: Mapping[str, Any], table: Table | None) -> Outcome:
    """Only the latest outcome is kept, so that a rerun is free and a session stays small."""
    place, last = st.empty(), st.session_state.get("outcome")
    if (
        last
        and last.analysis is form.analysis
        and last.table is table
        and last.options == form.analysis.model.read(entries)
    ):
        return last
    with showing_progress(lambda share: place.progress(share, "Working")):
        outcome = form.analysis.run(entries, table)
    place.empty()
    st.session_state["outcome"] = outcome
    return outcome


def _misfit(work: HandOver, tab: Tab) -> int:
    """How much of the handed-over work this tab would not show."""
    options = catalogue.load(tab.kind).options
    given = {name for name, entry in work.entries.items() if not is_blank(entry) and entry != options[name].default}
    is_whole = options.keys() <= work.entries.keys()
    wrong_data = tab.table != (work.table is not None) and (is_whole or work.table is not None)
    return len(given & set(tab.hide)) + wrong_data


def _receive(work: HandOver) -> None:
    if work.table is not None:
        source = loaded()
        if source is None or source.table is not work.table:
            source = Source(FILE, work.table.name, table=work.table)
        load(source, work.kind)
    Form.of(work.kind).reopen(work.entries, work.table)
