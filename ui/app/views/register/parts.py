"""What the register's tabs share."""

import json
import uuid
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import streamlit as st

from qcore import Result
from qcore.store import Conflict, audit
from ui.app.fields import entry_for, show_field
from ui.app.result import show_details, show_downloads, show_summary
from ui.app.session import store
from ui.app.text import flash, refusals
from ui.options import Options, options_of
from ui.progress import showing_progress
from ui.view import Tone, present

T = TypeVar("T")


def sides() -> tuple[Any, Any]:
    left, right = st.columns([1, 2.5], gap="large")
    return left.container(key="gw_inputs"), right


def show(result: Result, key: str, buttons: Callable[[], None] | None = None) -> None:
    view = present(result)
    show_summary(view)
    with st.container(horizontal=True):
        if buttons:
            buttons()
        show_downloads(view, key, data="The register", to_json=lambda: json.dumps(result.to_dict()))
    show_details(view)


def choose(label: str, names: Mapping[int, str], key: str, placeholder: str) -> int | None:
    """A menu of records whose choice outlives the tab. Setting `key`.chosen opens one from elsewhere."""
    state = st.session_state

    def remember() -> None:
        state[f"{key}.chosen"] = state[key]

    state[key] = state.get(f"{key}.chosen") if state.get(f"{key}.chosen") in names else None
    return st.selectbox(
        label, names, index=None, format_func=names.__getitem__, key=key, placeholder=placeholder, on_change=remember
    )


def last_change() -> int:
    return max((entry.id for entry in audit.latest(store(), limit=1)), default=0)


def worked_out(key: str, inputs: object, work: Callable[[], T]) -> T:
    """Slow work on the register, kept until its inputs or the records change."""
    stamp, place = (inputs, last_change()), st.empty()
    if st.session_state.get(key, (None,))[0] != stamp:
        with showing_progress(lambda share: place.progress(share, "Working")):
            st.session_state[key] = (stamp, work())
        place.empty()
    return st.session_state[key][1]


def as_last_shown(key: str, result: T) -> T:
    """What was on the screen when a button was pressed. By now the records, and so `result`, may have changed."""
    shown = st.session_state.get(key, result)
    st.session_state[key] = result
    return shown


class RecordForm:
    """A form that starts from a record, and holds on to that record so that a colleague's change is noticed."""

    def __init__(self, model: type[Options], name: str, seen: Any = None) -> None:
        self.options = options_of(model)
        self.key = f"register.{name}.{token()}"
        self.labels = {name: f"“{option.prompt.label}”" for name, option in self.options.items()}
        self.labels["reason"] = "“Reason”"
        # Streamlit forgets the fields when the form leaves the page, and then the record is read afresh too.
        if f"{self.key}.{next(iter(self.options))}" not in st.session_state:
            st.session_state[f"{self.key}.seen"] = seen
        self.seen = st.session_state[f"{self.key}.seen"]

    def fields(self, start: Mapping[str, Any], menu: Sequence[str] = ()) -> dict[str, Any]:
        """Draw the fields three abreast, and give their entries."""
        options = list(self.options.values())
        for first in range(0, len(options), 3):
            for column, option in zip(st.columns(3), options[first : first + 3], strict=False):
                key = f"{self.key}.{option.name}"
                st.session_state.setdefault(key, entry_for(option, start.get(option.name, option.default)))
                with column:
                    show_field(option, key, menu)
        return {name: st.session_state[f"{self.key}.{name}"] for name in self.options}

    def reason(self) -> str:
        return st.text_input("Reason", key=f"{self.key}.reason", help="Why the record changes, for the audit trail.")


def token() -> str:
    """Names the forms now on the page, so that a second click on one stores nothing."""
    return st.session_state.setdefault("register.token", uuid.uuid4().hex)


def done(message: str, tone: Tone = "good") -> None:
    """Start every form afresh, and say what happened."""
    st.session_state.pop("register.token", None)
    flash(message, tone)


@contextmanager
def saving(form: RecordForm) -> Iterator[None]:
    """If a colleague changed the record first, say so and show it as it now is."""
    with refusals(form.labels):
        try:
            yield
        except Conflict as conflict:
            record = getattr(form.seen, "verification", form.seen)
            if record is None or store().get(type(record), record.id).version == record.version:
                raise
            done(str(conflict), "bad")
