"""What the forms of the lot records share."""

from functools import partial
from typing import Any, TypeVar

import streamlit as st

from qcore import InputError
from qcore.numerals import parse_number
from qcore.store.schema import Lot, Record
from qcore.words import quoted
from ui.app.session import store
from ui.app.text import notice
from ui.files import safe_name
from ui.plant.lots.tag import defect_tag

R = TypeVar("R", bound=Record)

LABELS = {
    name: f"“{label}”"
    for name, label in {
        "lot": "Lot size",
        "lot_number": "Lot number",
        "found": "Defectives found",
        "inspected_on": "Date",
        "switch": "Resume acceptance",
        "reason": "Reason",
        "supplier": "Supplier",
        "part": "Part",
        "aql": "AQL, percent",
    }.items()
}


def typed_count(name: str, text: str) -> int:
    if not text.strip():
        raise InputError(f"Give `{name}`.")
    value = parse_number(text)
    # 2.000 would be read as two, where two thousand is meant.
    if not value.is_integer() or text.count(".") == 1:
        raise InputError(f"`{name}` must be a whole number, in digits alone; got {quoted(text)}.")
    return int(value)


def form_key(record: Record) -> str:
    """A key that changes with the record's version, so that a form never holds another version's entries."""
    return f"{type(record).__name__}.{record.id}.{record.version}"


def tag_button(lot: Lot) -> None:
    if lot.decision == "rejected":
        make, name = partial(defect_tag, store(), lot), f"{safe_name(f'Defect tag {lot.lot_number}')}.pdf"
        st.download_button("Defect tag", make, name, icon=":material/print:", type="primary", on_click="ignore")


def as_opened(record: R) -> R:
    """The record as the person first saw it: its version is what reveals another's change in the meantime."""
    held: Any = st.session_state.get("lots.opened")
    if type(held) is not type(record) or held.id != record.id:
        held = st.session_state["lots.opened"] = record
    if held.version != record.version:
        notice(f"Someone has changed this {record.noun} since you opened it.", "caution")
        st.button("Load the newer version", on_click=reopen)
    return held


def reopen() -> None:
    st.session_state.pop("lots.opened", None)
