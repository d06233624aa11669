"""The app's pages, and passing work from one to another."""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from html import escape
from typing import TYPE_CHECKING, Any

import streamlit as st

import ui.app.views
from ui.app.text import show_flash

if TYPE_CHECKING:
    from qcore.tables import Table

SECTIONS = ("", "Process control", "Quality tools", "Sampling", "Calibration", "Reliability", "Data", "Reports")


@dataclass(frozen=True)
class Tab:
    """One analysis on a page, or one way into it: `hide` drops fields, and `table=False` drops the data."""

    label: str
    kind: str
    hide: tuple[str, ...] = ()
    table: bool = True
    start: Mapping[str, Any] = field(default_factory=dict)  # example entries for fields that only this tab shows
    about: str = ""  # what those entries describe


@dataclass(frozen=True)
class Page:
    """`render` is 'module:function' inside the area's package, and gets the page; without it the tabs are drawn."""

    section: str
    title: str
    url: str
    icon: str  # the name of a Material symbol
    purpose: str
    tabs: tuple[Tab, ...] = ()
    render: str | None = None
    order: int = 50


@dataclass(frozen=True)
class HandOver:
    kind: str
    entries: Mapping[str, Any]
    table: Table | None


@cache
def pages() -> dict[str, tuple[Page, str]]:
    """The `PAGES` of every package in `ui.app.views` by address, each with the function that draws it."""
    found = []
    for area in pkgutil.iter_modules(ui.app.views.__path__, "ui.app.views."):
        for page in getattr(importlib.import_module(area.name), "PAGES", ()):
            found.append((page, f"{area.name}.{page.render}" if page.render else "ui.app.panel:analysis_page"))
    found.sort(key=lambda item: (SECTIONS.index(item[0].section), item[0].order))
    return {page.url: (page, function) for page, function in found}


def streamlit_page(url: str) -> st.Page:
    page, function = pages()[url]
    draw = partial(_draw, page, function)
    icon, first = f":material/{page.icon}:", url == next(iter(pages()))
    return st.Page(draw, title=page.title, icon=icon, url_path="home" if first else url, default=first)


def menu() -> dict[str, list[st.Page]]:
    sections: dict[str, list[st.Page]] = {}
    for url, (page, _) in pages().items():
        sections.setdefault(page.section, []).append(streamlit_page(url))
    # Streamlit serves the first page at the root alone, so its own address has to lead there.
    first = next(iter(pages()))
    sections.setdefault("", []).append(st.Page(partial(go_to, first), title=first, url_path=first, visibility="hidden"))
    return sections


def go_to(url: str) -> None:
    st.switch_page(streamlit_page(url))


def hand_over(kind: str, entries: Mapping[str, Any], table: Table | None = None, *, note: str = "") -> None:
    """Open an analysis's page with these entries and this table. Entries not named stay as they are."""
    if note:
        st.session_state["flash"] = (note, "neutral")
    st.session_state["hand_over"] = HandOver(kind, entries, table)
    go_to(next(url for url, (page, _) in pages().items() if any(tab.kind == kind for tab in page.tabs)))


def _draw(page: Page, function: str) -> None:
    st.html(f'<header class="gw-head"><h1>{escape(page.title)}</h1><p>{escape(page.purpose)}</p></header>')
    show_flash()
    pkgutil.resolve_name(function)(page)
