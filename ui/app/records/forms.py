"""Forms that store records: a second click stores nothing, and a colleague's change is never overwritten."""

import uuid
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import streamlit as st

from qcore.store import Conflict
from qcore.store.schema import Record
from ui.app.fields import entry_for, show_field
from ui.app.session import actor, store
from ui.app.text import flash, notice, refusals
from ui.options import MORE, Option, Options, options_of
from ui.view import Tone

_TOKEN = "records.token"


def form_key(name: str) -> str:
    """A key for widgets and for the store's `key=`. It lasts until a change is stored, so a repeat is recognised."""
    return f"{name}.{st.session_state.setdefault(_TOKEN, uuid.uuid4().hex)}"


def renew_forms() -> None:
    """Every form starts afresh, from the records as they now are."""
    st.session_state.pop(_TOKEN, None)


def done(message: str, tone: Tone = "good") -> None:
    renew_forms()
    flash(message, tone)


def labels_of(model: type[Options]) -> dict[str, str]:
    """How a page's messages call the fields of a form."""
    return {name: f"“{option.prompt.label}”" for name, option in options_of(model).items()} | {"reason": "“Reason”"}


@dataclass(frozen=True)
class RecordForm:
    """`seen` is the record as it was when the form opened. It is `outdated` if someone has changed it since."""

    key: str
    model: type[Options]
    seen: Any
    outdated: bool

    def fields(
        self, start: Mapping[str, Any], *, menu: Sequence[str] = (), hide: Collection[str] = (), across: int = 1
    ) -> dict[str, Any]:
        """Draw the fields that apply, at first filled from `start`, and give their entries."""
        options = options_of(self.model)
        entries = {
            name: st.session_state.get(f"{self.key}.{name}", entry_for(option, start.get(name, option.default)))
            for name, option in options.items()
        }
        shown = [option for name, option in options.items() if name not in hide and option.applies(entries)]
        for option in shown:
            st.session_state.setdefault(f"{self.key}.{option.name}", entries[option.name])
        self._draw([option for option in shown if option.prompt.section != MORE], menu, across)
        if folded := [option for option in shown if option.prompt.section == MORE]:
            with st.expander(MORE):
                self._draw(folded, menu, across)
        return {option.name: entries[option.name] for option in shown}

    def reason(self, hint: str = "Why the record changes, for the audit trail.") -> str:
        return st.text_input("Reason", key=f"{self.key}.reason", help=hint)

    @contextmanager
    def storing(self, labels: Mapping[str, str] | None = None) -> Iterator[None]:
        """Show a refusal in place. If a colleague changed the record first, say so and show it as it now is."""
        with refusals({**labels_of(self.model), **(labels or {})}):
            try:
                yield
            except Conflict as conflict:
                if not self.outdated:
                    raise
                done(str(conflict), "bad")

    def _draw(self, options: Sequence[Option], menu: Sequence[str], across: int) -> None:
        for first in range(0, len(options), across):
            places = st.columns(across) if across > 1 else [st.container()]
            for place, option in zip(places, options[first : first + across], strict=False):
                with place:
                    show_field(option, f"{self.key}.{option.name}", menu)


def open_form(
    name: str, model: type[Options] = Options, record: Any = None, *, version: int | None = None
) -> RecordForm:
    """A form for a new record, or for changing `record`. Give the `version` of a record that has none of its own.

    A field that the page draws itself takes a key that starts with the form's key and a dot.
    """
    key, state = form_key(name), st.session_state
    if record is None:
        return RecordForm(key, model, None, outdated=False)
    version = record.version if version is None else version
    # Streamlit forgets the fields when the form leaves the page, and then the record is read afresh too.
    if state.get(f"{name} as seen", (None,))[0] != key or not any(str(k).startswith(f"{key}.") for k in state):
        state[f"{name} as seen"] = (key, record, version)
    _, seen, version_seen = state[f"{name} as seen"]
    if version_seen != version:
        notice("Someone has changed this since you opened it.", "caution")
        st.button("Load the newer version", key=f"reload.{key}", on_click=renew_forms)
    return RecordForm(key, model, seen, outdated=version_seen != version)


def offer_voiding(record: Record) -> None:
    """The one way that pages take a record out of use."""
    if not actor().may(record.add_role):
        return
    key = f"void.{type(record).__name__}.{record.id}"
    with st.popover("Void", icon=":material/block:", key=key), st.form(f"{key}.form", border=False):
        reason = st.text_input(
            "Why it is void", help="It leaves every list, and stays in the database with this reason."
        )
        if st.form_submit_button(f"Void this {record.noun}"):
            with refusals():
                store().void(actor(), record, reason)
                done(f"The {record.described()} is void.")
