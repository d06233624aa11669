"""Putting text on a page so that it stays text. Streamlit reads Markdown in most labels and messages."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from html import escape

import streamlit as st

from qcore import InputError
from ui.view import Tone, name_options

_SIGNS = {"good": "✓", "caution": "!", "bad": "✕", "neutral": "i"}


def label(text: str) -> str:
    """A user's text for the label of a button, checkbox, tab, radio option or expander."""
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))
    # A word joiner keeps addresses from becoming links, and :codes: and -> from becoming symbols.
    return re.sub(r"(\\[:@<-]|www)", "\\1\u2060", escaped)


def say(text: str, style: str = "") -> None:
    """A paragraph. `style` is "" for plain, "muted" or "heading"."""
    tag = "h3" if style == "heading" else "p"
    st.html(f'<{tag} class="gw-text {style}">{escape(text)}</{tag}>')


def notice(text: str, tone: Tone = "neutral") -> None:
    st.html(notices_html([text], tone))


def notices_html(texts: Iterable[str], tone: Tone) -> str:
    role = "alert" if tone == "bad" else "note"
    return "".join(
        f'<div class="gw-notice {tone}" role="{role}"><b aria-hidden="true">{_SIGNS[tone]}</b>'
        f"<span>{escape(text)}</span></div>"
        for text in texts
    )


@contextmanager
def refusals(names: Mapping[str, str] | None = None) -> Iterator[None]:
    """Show bad input as a message in place, and go on with the page."""
    try:
        yield
    except InputError as error:
        notice(name_options(str(error), names), "bad")


def flash(text: str, tone: Tone = "good") -> None:
    """Run the page again, with this notice at its top: for use after a change is stored."""
    st.session_state["flash"] = (text, tone)
    st.rerun()


def show_flash() -> None:
    with st.container(key="flash_area"):
        if message := st.session_state.pop("flash", None):
            notice(*message)
