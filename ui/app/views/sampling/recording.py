"""The inspector's steps: the lot's size, its plan, the count, the decision."""

import datetime as dt

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from qcore import InputError
from qcore.numerals import parse_number
from qcore.store.schema import Lot, SamplingScheme
from qcore.words import quoted
from spc.sampling import StandardPlan
from spc.sampling.switching import ACCEPTED_TO_REDUCE, DISCONTINUED, REDUCED_CONDITIONS, SwitchingState
from ui.analyses.sampling.history import SEVERITY_TONES, severity_verdict
from ui.app.records.forms import form_key, labels_of, renew_forms
from ui.app.records.showing import as_last_shown
from ui.app.result import show_grid, show_summary
from ui.app.session import actor, store
from ui.app.text import notice, refusals, say
from ui.app.views.sampling.correcting import tag_button
from ui.plant.lots import inspection
from ui.plant.lots.forms import LotForm
from ui.plant.lots.history import lot_decision, lot_grid, lot_records
from ui.view import present

LATEST_LOTS = 5
LABELS = labels_of(LotForm) | {"inspected_on": "“Date”", "switch": "“Resume acceptance”"}
SWITCH_PROMPTS = {
    "reduced": ("Switch to reduced inspection", f"You confirm that {REDUCED_CONDITIONS}."),
    "normal": ("Go back to normal inspection", "For irregular production, or any other doubt."),
    "resume": ("Resume acceptance", "You confirm that the supplier has corrected the cause. Inspection is tightened."),
}


def record_a_lot(scheme: SamplingScheme, inputs: DeltaGenerator, result: DeltaGenerator) -> None:
    key = form_key(f"lot.new.{scheme.id}")
    with inputs:
        size = st.text_input("Lot size", key=f"{key}.size", placeholder="items in the lot")
        day = st.date_input("Date", dt.date.today(), max_value=dt.date.today(), format="YYYY-MM-DD", key=f"{key}.day")
        state = inspection.state_on(store(), scheme, day)
        switch = _offer_switch(scheme, state, key)
    with result, refusals(LABELS):
        if not size.strip():
            _before_a_lot(scheme, state)
            return
        plan = inspection.plan_for(scheme, state, _typed_count("lot", size), switch=switch)
        show_summary(present(plan, LABELS))
        if actor().may("operator"):
            _count_form(scheme, plan, day, switch, key)


def _offer_switch(scheme: SamplingScheme, state: SwitchingState, key: str) -> str:
    switch = "reduced" if state.may_reduce else {"reduced": "normal", DISCONTINUED: "resume"}.get(state.severity)
    if switch is None:
        return ""
    label, hint = SWITCH_PROMPTS[switch]
    if switch == "reduced":
        latest = lot_records(store(), scheme).lots[-ACCEPTED_TO_REDUCE:]
        found, sampled = sum(lot.found for lot in latest), sum(lot.n for lot in latest)
        hint = f"The last {len(latest)} lots had {found:,} in {sampled:,} items sampled. {hint}"
    allowed = inspection.may_switch(actor(), scheme, switch)
    ticked = st.checkbox(label, key=f"{key}.{switch}", disabled=not allowed)
    say(hint if allowed else "This takes an engineer.", "muted")
    return switch if ticked else ""


def _before_a_lot(scheme: SamplingScheme, state: SwitchingState) -> None:
    last = store().all(Lot, id=st.session_state.get("lots.recorded", 0), scheme_id=scheme.id)
    if last:
        show_summary(present(lot_decision(store(), last[0])))
        tag_button(last[0])
    else:
        notice(f"{severity_verdict(state.severity)} {state.outlook()}", SEVERITY_TONES[state.severity])
    say("Enter the next lot's size to get its plan.")
    if latest := lot_records(store(), scheme).lots[: -LATEST_LOTS - 1 : -1]:
        show_grid(lot_grid("Latest lots", latest, "lot_number inspected_on lot_size severity n found decision"))


def _count_form(scheme: SamplingScheme, plan: StandardPlan, day: dt.date, switch: str, key: str) -> None:
    # Typing in a form does not run the page, so the plan of the last run is the one that the inspector read.
    shown = as_last_shown(f"{key}.shown", plan)
    with st.form(f"{key}.form", enter_to_submit=False):
        first, second = st.columns(2)
        number = first.text_input("Lot number", key=f"{key}.number")
        found = second.text_input("Defects found" if plan.counts_defects else "Defectives found", key=f"{key}.found")
        first, second = st.columns(2)
        defect = first.text_input("What was wrong", key=f"{key}.defect", placeholder="optional; goes on the tag")
        inspector = second.text_input("Inspector", key=f"{key}.inspector", placeholder=actor().name)
        if not st.form_submit_button("Decide and record", type="primary"):
            return
    entry = inspection.LotEntry(
        lot_number=number,
        lot_size=plan.lot,
        found=_typed_count("found", found),
        inspected_on=day,
        switch=switch,
        defect=defect,
        inspector=inspector,
    )
    st.session_state["lots.recorded"] = inspection.record_lot(store(), actor(), scheme, entry, shown=shown).id
    renew_forms()
    st.rerun()


def _typed_count(name: str, text: str) -> int:
    if not text.strip():
        raise InputError(f"Give `{name}`.")
    value = parse_number(text)
    # 2.000 would be read as two, where two thousand is meant.
    if not value.is_integer() or text.count(".") == 1:
        raise InputError(f"`{name}` must be a whole number, in digits alone; got {quoted(text)}.")
    return int(value)
