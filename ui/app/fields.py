"""The widget for each kind of option."""

from __future__ import annotations

import dataclasses
import datetime
import re
from collections.abc import Sequence
from typing import Any

import streamlit as st

from ui.options import Option, spell

_PLACEHOLDERS = {"duration": "such as 8h, 3d or 6mo", "fraction": "such as 0.05 or 5%"}


def entry_for(option: Option, value: Any) -> Any:
    """A value in the form that its widget holds."""
    kind = option.kind
    if kind.name in ("choice", "column") or option.prompt.menu:
        return ([value] if isinstance(value, str) else list(value or ())) if kind.repeated else value
    if kind.name == "switch":
        return bool(value)
    if kind.name == "date":
        return datetime.date.fromisoformat(value) if isinstance(value, str) else value
    if kind.name == "json":
        return value
    return "\n".join(value) if kind.repeated and isinstance(value, list | tuple) else spell(option, value)


def show_field(option: Option, key: str, names: Sequence[str]) -> None:
    """Draw the widget whose entry is in the session state under `key`. `names` are what the data offers for it."""
    kind, prompt = option.kind, option.prompt
    common: dict[str, Any] = {"label": prompt.label, "help": prompt.hint, "key": key}
    if kind.name == "column" or prompt.menu:
        _from_data(option, names, common)
    elif kind.name == "choice":
        _choice(option, common)
    elif kind.name == "switch":
        st.checkbox(**common)
    elif kind.name == "date":
        st.date_input(value=None, format="YYYY-MM-DD", min_value=datetime.date(1900, 1, 1), **common)
    elif kind.name == "law":
        _law(option, key)
    elif kind.name == "lines" or kind.repeated or kind.name == "readings":
        st.text_area(height=260 if kind.name == "lines" else 100, placeholder=prompt.placeholder, **common)
    elif kind.name != "json":
        st.text_input(placeholder=prompt.placeholder or _PLACEHOLDERS.get(kind.name), **common)


def _from_data(option: Option, names: Sequence[str], common: dict[str, Any]) -> None:
    placeholder = option.prompt.placeholder or ("Choose a column" if option.required else "none")
    if option.kind.repeated:
        st.multiselect(options=names, placeholder=placeholder, **common)
    else:
        st.selectbox(options=names, index=None, placeholder=placeholder, **common)


def _choice(option: Option, common: dict[str, Any]) -> None:
    common |= {"options": option.choices, "placeholder": option.prompt.placeholder or None}
    common["format_func"] = lambda choice: option.prompt.labels.get(choice, str(choice))
    if option.kind.repeated:
        st.multiselect(**common)
    else:
        st.selectbox(index=None if option.default is None and not option.required else 0, **common)


def _law(option: Option, key: str) -> None:
    """A menu of laws and a field to each parameter, which together keep the law's text under `key`."""
    from calib.life.laws import LAWS
    from calib.life.notation import law_title

    state = st.session_state
    if state.get(f"{key}.shown") != state[key] or f"{key}.name" not in state:
        _unpack_law(key, state[key])

    def pack() -> None:
        law = LAWS[state[f"{key}.name"]]
        typed = {field.name: state.get(f"{key}.{law.name}.{field.name}", "") for field in dataclasses.fields(law)}
        parts = (f"{name}={_with_point(text)}" for name, text in typed.items() if text.strip())
        state[key] = state[f"{key}.shown"] = f"{law.name}:{','.join(parts)}"

    prompt = option.prompt
    law = LAWS[
        st.selectbox(prompt.label, LAWS, format_func=law_title, key=f"{key}.name", help=prompt.hint, on_change=pack)
    ]
    fields = dataclasses.fields(law)
    for column, field in zip(st.columns(len(fields), wrap=False), fields, strict=True):
        is_time = field.name in law.time_parameters
        column.text_input(
            "SD" if field.name == "sd" else field.name.capitalize(),
            key=f"{key}.{law.name}.{field.name}",
            help="In hours, or with a unit: 30mo, 2.5y." if is_time else "A plain number, without a unit.",
            on_change=pack,
        )


def _unpack_law(key: str, text: str) -> None:
    from calib.life.laws import LAWS

    name, _, parameters = text.partition(":")
    name = name.strip().lower() if name.strip().lower() in LAWS else "weibull"
    st.session_state[f"{key}.shown"], st.session_state[f"{key}.name"] = text, name
    for parameter, value in re.findall(r"(\w+)\s*=\s*([^=]*?)\s*(?=,\s*[a-z]|$)", parameters):
        st.session_state[f"{key}.{name}.{parameter}"] = value


def _with_point(text: str) -> str:
    """A decimal comma would part the law's parameters. One that may mark thousands stays, to be refused."""
    return text if re.search(r"[1-9]\d*,\d{3}(?!\d)", text) else text.replace(",", ".")
