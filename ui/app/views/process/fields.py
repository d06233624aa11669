"""The fields of a monitoring form, drawn from its model."""

import uuid
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import streamlit as st

from qcore.store import Conflict
from ui.app.fields import entry_for, show_field
from ui.app.text import flash, refusals
from ui.options import MORE, Options, options_of


def ask(
    model: type[Options], key: str, start: Mapping[str, Any], *, hide: Collection[str] = (), columns: Sequence[str] = ()
) -> dict[str, Any]:
    """Draw the fields that apply, at first filled from `start`, and give their entries."""
    options = options_of(model)
    entries = {
        name: st.session_state.setdefault(f"{key}.{name}", entry_for(option, start.get(name, option.default)))
        for name, option in options.items()
    }
    shown = [option for name, option in options.items() if name not in hide and option.applies(entries)]
    for folded in (False, True):
        if section := [option for option in shown if (option.prompt.section == MORE) == folded]:
            with st.expander(MORE) if folded else st.container():
                for option in section:
                    show_field(option, f"{key}.{option.name}", columns)
    return {option.name: entries[option.name] for option in shown}


def token() -> str:
    """Names the forms now on the page. A second click on the same form carries the same token, and stores nothing."""
    return st.session_state.setdefault("monitoring.token", uuid.uuid4().hex)


def renew_forms() -> None:
    """After a change is stored, the forms start empty and the records that they held are read again."""
    st.session_state.pop("monitoring.token", None)
    st.session_state.pop("monitoring.held", None)


@contextmanager
def storing(names: Mapping[str, str]) -> Iterator[None]:
    """Show a refusal in place. If another person got there first, say so and show the page as it now is."""
    with refusals(names):
        try:
            yield
        except Conflict as conflict:
            renew_forms()
            flash(str(conflict), "bad")


def as_first_seen(record: Any) -> Any:
    """The record's version when its form opened is what reveals another person's change in the meantime."""
    return st.session_state.setdefault("monitoring.held", {}).setdefault((type(record), record.id), record)
