"""What an engineer does on the monitoring page: set up a characteristic, and freeze its limits."""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from qcore.store.monitoring import Status
from qcore.store.schema import Characteristic
from qcore.words import quoted
from spc.charts.kinds import KINDS
from ui.analyses.process.layout import RULE_LABELS
from ui.app.records.forms import done, labels_of, offer_voiding, open_form
from ui.app.result import show_grid, show_view
from ui.app.session import actor, store
from ui.app.text import refusals, say
from ui.plant.processes import editing
from ui.plant.processes.forms import Freezing, SetUp
from ui.plant.processes.limits import freeze_limits, propose_limits
from ui.plant.processes.record import ProcessRecord
from ui.plant.processes.views import versions_grid
from ui.view import present

_USUAL_BASELINE = 25


def new_characteristic() -> None:
    say("New characteristic", "heading")
    form = open_form("characteristic.new", SetUp)
    entries = form.fields({"subgroup_size": 5})
    if st.button("Add the characteristic", type="primary", width="stretch"):
        with form.storing():
            added = editing.add_characteristic(store(), actor(), SetUp.read(entries), key=form.key)
            st.session_state["monitoring.open"] = added.id
            done(f"{quoted(added.name)} is set up. Enter or append its subgroups, then freeze its limits.")


def change_characteristic(characteristic: Characteristic) -> None:
    form = open_form(f"characteristic.{characteristic.id}", SetUp, characteristic)
    seen = form.seen
    entries = form.fields(editing.set_up_of(seen).model_dump())
    retired = st.checkbox(
        "Retired", seen.retired, key=f"{form.key}.retired", help="It keeps its record and takes no more subgroups."
    )
    reason = form.reason()
    with st.container(horizontal=True):
        pressed = st.button("Store the changes", type="primary")
        offer_voiding(seen)
    if pressed:
        with form.storing():
            editing.change_characteristic(store(), actor(), seen, SetUp.read(entries), reason, retired=retired)
            done("The set-up is changed.")


def set_limits(status: Status, record: ProcessRecord, beside: DeltaGenerator) -> None:
    characteristic, names = status.characteristic, labels_of(Freezing)
    next_version = len(record.limits) + 1
    form = open_form(f"limits.{characteristic.id}", Freezing, next_version, version=next_version)
    entries = form.fields(_current_entries(status), hide=_unused_fields(characteristic))
    reason = form.reason("What changed in the process.") if form.seen > 1 else ""
    proposed = None
    with beside:
        with refusals(names):
            proposed = replace(propose_limits(store(), status, Freezing.read(entries)), version=form.seen)
            show_view(present(proposed, names))
        if record.limits:
            show_grid(versions_grid(record.limits, detail=False))
    if st.button("Freeze these limits", type="primary", width="stretch", disabled=proposed is None) and proposed:
        with form.storing():
            frozen = freeze_limits(store(), actor(), characteristic, proposed, reason)
            st.session_state["monitoring.next_tab"] = "Enter"
            done(present(frozen).verdict)


def _current_entries(status: Status) -> dict[str, object]:
    if status.limits is None:
        return {"basis": "data", "rules": "limits"}
    rules = status.limits.rules
    first = max(status.last_number - _USUAL_BASELINE + 1, 1)
    return {
        "basis": "data",
        "first": first,
        "rules" if rules in RULE_LABELS else "rule_list": rules,
        **status.limits.settings,
    }


def _unused_fields(characteristic: Characteristic) -> set[str]:
    kind = KINDS[characteristic.chart]
    unused = {"weight", "shift", "decision", "exact"} - set(kind.settings)
    if kind.has_memory:
        unused |= {"rules", "rule_list"}
    return unused | ({"sigma"} if kind.counts and not kind.counts.laney else set())
