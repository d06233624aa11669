"""What an operator does on the monitoring page: enter, append, explain and correct."""

from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from qcore import InputError
from qcore.store import signals
from qcore.store.schema import Characteristic
from qcore.words import plural
from spc.charts.kinds import KINDS
from ui.app.records.forms import done, form_key, labels_of, open_form, renew_forms
from ui.app.result import show_grid
from ui.app.session import actor, store
from ui.app.source import READING_NAMES, pick_source, show_reading
from ui.app.text import notice, refusals, say
from ui.plant.listings import local_time
from ui.plant.processes import editing
from ui.plant.processes.entries import Entries, file_subgroups, propose_layout, typed_subgroup, usual_size
from ui.plant.processes.forms import FileLayout
from ui.plant.processes.record import ProcessRecord
from ui.plant.processes.status import MOST_SIGNALS
from ui.plant.processes.views import readings_text
from ui.view import Grid

_NAMES = {"size": "“Amount inspected”", "cause": "“Cause”", "action": "“Action”"}
_PREVIEWED = 5


def enter_subgroup(characteristic: Characteristic) -> None:
    key = form_key(f"enter.{characteristic.id}")
    if characteristic.note:
        say(characteristic.note, "muted")
    with st.form(key, border=False):
        values, size = _ask_for_values(characteristic, key, "", str(characteristic.subgroup_size or ""))
        label = st.text_input("Label", key=f"{key}.label", placeholder="lot or shift, if wanted")
        submitted = st.form_submit_button("Store and check", type="primary", width="stretch")
    if submitted:
        with refusals(_NAMES):
            entries = typed_subgroup(characteristic, values, size=size, label=label)
            _answer(editing.append(store(), actor(), characteristic, entries, key=key))


def append_file(characteristic: Characteristic, beside: DeltaGenerator) -> None:
    source = pick_source("monitoring")
    if source is None:
        return
    with refusals(labels_of(FileLayout) | READING_NAMES):
        table = source.read()
        hide = () if KINDS[characteristic.chart].counts else ("size",)
        form = open_form(f"append.{characteristic.id}.{id(table)}", FileLayout)
        layout = form.fields(propose_layout(characteristic, table), menu=table.columns, hide=hide)
        entries = file_subgroups(characteristic, table, FileLayout.read(layout))
        with beside:
            show_grid(_preview(table.name, entries))
            for warning in entries.warnings:
                notice(warning, "caution")
        if st.button("Append and check", type="primary", width="stretch"):
            _answer(editing.append_file(store(), actor(), characteristic, entries))
    with beside:
        show_reading(source, "monitoring")


def _preview(name: str, entries: Entries) -> Grid:
    first = entries.subgroups[:_PREVIEWED]
    columns: dict[str, list[Any]] = {
        "Taken": [group.taken_at and local_time(group.taken_at) for group in first],
        "Label": [group.label for group in first],
        "Values": [readings_text(group.values) for group in first],
        "Inspected": [group.size for group in first],
    }
    title = f"{name} holds {plural(len(entries.subgroups), 'subgroup')}, beginning with"
    return Grid(title, {heading: cells for heading, cells in columns.items() if any(cells)})


def explain_signals(characteristic: Characteristic) -> None:
    waiting = signals.entries(store(), characteristic.id, open_only=True, limit=MOST_SIGNALS)
    key = form_key(f"explain.{characteristic.id}")
    if not waiting:
        if st.session_state.get(f"{key}.close"):
            notice("Someone else closed these signals first. Your cause and action were not stored.", "bad")
        return
    numbers = sorted({entry.subgroup for entry in waiting})
    say("Deal with the signals", "heading")
    with st.form(key, border=False):
        chosen = st.multiselect("Subgroups", numbers, numbers[-20:], key=f"{key}.subgroups")
        cause = st.text_input("Cause", key=f"{key}.cause", placeholder="what was found")
        action = st.text_input("Action", key=f"{key}.action", placeholder="what was done")
        submitted = st.form_submit_button("Close the signals", key=f"{key}.close", width="stretch")
    if submitted:
        with refusals(_NAMES):
            explained = [entry.signal for entry in waiting if entry.subgroup in chosen]
            if not explained:
                raise InputError("Choose the subgroups that this cause explains. Someone may have closed yours.")
            closed = signals.close(store(), actor(), explained, cause, action)
            done(f"{plural(len(closed), 'signal is', 'signals are')} closed.")


def correct_subgroup(characteristic: Characteristic, record: ProcessRecord) -> None:
    samples = {sample.number: sample for sample in reversed(record.recent)}
    if not samples:
        say("There is no subgroup to correct yet.", "muted")
        return
    sample = samples[st.selectbox("Subgroup", samples, key=f"correct.{characteristic.id}")]
    subgroup = editing.find_subgroup(store(), characteristic, sample.number)
    form = open_form(f"subgroup.{subgroup.id}", record=subgroup)
    key, seen = form.key, form.seen
    with st.form(key, border=False, enter_to_submit=False):
        amount = "" if sample.size is None else readings_text([sample.size])
        values, size = _ask_for_values(characteristic, key, readings_text(sample.values), amount)
        reason = form.reason("The audit trail keeps it, with the old values.")
        with st.container(horizontal=True):
            correct, void = st.form_submit_button("Store the correction", type="primary"), st.form_submit_button("Void")
    with form.storing(_NAMES):
        if correct:
            editing.correct_subgroup(store(), actor(), seen, values, reason, size=size)
        elif void:
            editing.void_subgroup(store(), actor(), seen, reason)
        if correct or void:
            done(f"Subgroup {seen.number} is {'corrected' if correct else 'void'}, and the chart was judged again.")


def _ask_for_values(characteristic: Characteristic, key: str, values: str, size: str) -> tuple[str, str]:
    """Text fields, because a number field reads 7,25 as 725 in some browsers."""
    counts, readings = KINDS[characteristic.chart].counts, usual_size(characteristic)
    if counts is None:
        wanted = f"{readings}, with spaces between" if readings > 1 else "one reading"
        hint = "A comma is a decimal mark: 7,25 is 7.25."
        return st.text_input(
            "Readings", values, key=f"{key}.values", placeholder=wanted, help=hint, autocomplete="off"
        ), ""
    count = st.text_input(
        "Defective items" if counts.of_items else "Defects", values, key=f"{key}.values", autocomplete="off"
    )
    return count, "" if characteristic.chart == "c" else st.text_input("Amount inspected", size, key=f"{key}.size")


def _answer(appended: editing.Appended) -> None:
    renew_forms()
    st.session_state["monitoring.answer"] = appended
    st.session_state["monitoring.next_tab"] = "Enter"
    st.rerun()
