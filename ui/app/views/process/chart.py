"""The control chart page: the analysis, with a suggestion of its kind and the steps that follow it."""

import streamlit as st

from qcore import InputError
from qcore.tables import Table
from spc.charts import ControlChart
from spc.charts.kinds import KINDS
from ui.analyses.process.chart import ChartOptions, suggestion_for
from ui.analysis import Outcome
from ui.app.form import Form
from ui.app.navigation import Page, go_to, hand_over
from ui.app.panel import analysis_page
from ui.app.session import actor, store
from ui.app.text import refusals, say
from ui.plant.processes.adoption import monitor_chart, name_and_unit

_LAYOUT = ("value", "subgroup", "subgroup_size", "label")


def show(page: Page) -> None:
    analysis_page(page, above=_suggest_kind, next_steps=_next_steps)


def _suggest_kind(form: Form, table: Table | None) -> None:
    """When the user has picked a kind, say so if another is the usual one. Otherwise the result says why."""
    kind = form.entries["kind"]
    if table is None or kind not in KINDS or KINDS[kind].has_memory:
        return
    entries = {name: form.entries[name] for name in ("kind", "size", *_LAYOUT)}
    if KINDS[kind].counts and not entries["size"]:
        return
    try:
        suggestion = suggestion_for(ChartOptions.read(entries), table)
    except InputError:
        return  # the run that follows names the fault
    if suggestion.kind != kind:
        say(f"Suggested for these data: {KINDS[suggestion.kind].title} chart. {suggestion.reason}", "muted")


def _next_steps(outcome: Outcome) -> None:
    assert isinstance(outcome.result, ControlChart) and isinstance(outcome.options, ChartOptions)
    assert outcome.table is not None
    if KINDS[outcome.result.kind].counts is None and st.button("Capability", icon=":material/fit_width:"):
        hand_over("capability", {name: getattr(outcome.options, name) for name in _LAYOUT}, outcome.table)
    if actor().may("engineer"):
        _offer_monitoring(outcome.options, outcome.table, outcome.result)


def _offer_monitoring(options: ChartOptions, table: Table, chart: ControlChart) -> None:
    name, unit = name_and_unit(chart)
    with st.popover("Monitor", icon=":material/notifications_active:"), st.form("chart.monitor", border=False):
        say("Store these subgroups and freeze these limits, so that operators can enter the next ones.", "muted")
        name = st.text_input("Characteristic", name)
        unit = "" if KINDS[chart.kind].counts else st.text_input("Unit", unit)
        if st.form_submit_button("Start monitoring", type="primary"):
            with refusals({"name": "“Characteristic”"}):
                st.session_state["monitoring.open"] = monitor_chart(
                    store(), actor(), name, unit, options, table, chart
                ).id
                go_to("monitoring")
