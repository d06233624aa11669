"""Where a page's table comes from: the example, a file, a paste or the database."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import streamlit as st

from qcore import InputError
from qcore.words import listed, plural
from ui.analysis import READING_LABELS, Example
from ui.app.result import show_grid
from ui.app.text import say
from ui.examples import example_table
from ui.view import Grid

if TYPE_CHECKING:
    from qcore.tables import Table
    from ui.plant.saved import DataVersion

EXAMPLE, FILE, PASTE, STORED = "Example", "File", "Paste", "Stored"
READING_NAMES = {name: f"“{label}” (under “How the data was read”)" for name, label in READING_LABELS.items()}

_ENCODINGS = ("utf-8", "utf-16", "cp1251", "cp1252", "cp1250", "koi8-r", "cp866")
_SEPARATORS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "vertical bar", " ": "spaces"}
_DATE_ORDERS = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}


@dataclass(eq=False)
class Source:
    """The user's own data. `content` is kept so that it can be read again with other options."""

    way: str
    name: str
    content: bytes | str | None = None
    table: Table | None = None
    version: DataVersion | None = None
    overrides: dict[str, object] = field(default_factory=dict)

    def read(self) -> Table:
        from qcore.tables import ReadOptions, parse_table, read_table

        if self.table is None:
            options = ReadOptions(**self.overrides)  # type: ignore[arg-type]
            if isinstance(self.content, str):
                self.table = parse_table(self.content, options)
            else:
                self.table = read_table(self.content or b"", options, name=self.name)
        return self.table


def loaded() -> Source | None:
    """The data that the user brought last. It stays at hand on every page."""
    return st.session_state.get("source")


def load(source: Source, key: str) -> None:
    """Make this the data at hand, and show it in the picker called `key`."""
    st.session_state["source"] = source
    _ways()[key] = (source.way, source)
    st.session_state.pop(f"{key}.way", None)


def pick_source(key: str, example: Example | None = None, fits: Callable[[Table], bool] | None = None) -> Source | None:
    """Draw the picker. None means that the user has yet to bring data; `.read()` gives the table or refuses."""
    ways = [EXAMPLE] * bool(example and example.file) + [FILE, PASTE, STORED]
    way, seen = _ways().get(key, (ways[0], None))
    source = loaded()
    if source is not None and source is not seen:
        way = source.way if ways[0] != EXAMPLE or _suits(source, fits) else ways[0]
        st.session_state.pop(f"{key}.way", None)
    st.session_state.setdefault(f"{key}.way", way)
    way = st.segmented_control("Data", ways, required=True, key=f"{key}.way", width="stretch") or way
    _ways()[key] = (way, source)
    if way == EXAMPLE and example and example.file:
        say(f"Simulated example: {example.about}", "muted")
        return Source(EXAMPLE, example.file, table=example_table(example.file))
    {FILE: _ask_for_file, PASTE: _ask_for_paste, STORED: _ask_for_stored}[way](key)
    source = loaded()
    return source if source is not None and source.way == way else None


def show_reading(source: Source, key: str, *, expanded: bool = False) -> None:
    """How the data was read, its first rows, and the fields that override each guess."""
    with st.expander("How the data was read", expanded=expanded):
        if (table := source.table) is not None:
            size = f"{plural(len(table), 'row')} and {plural(len(table.columns), 'column')}"
            say(f"{table.name}: {listed([size, *table.guesses])}.", "muted")
            show_grid(Grid("", dict(list(table.preview(8).items())[:40])))
        if source.content is not None:
            _show_overrides(source, f"{key}.{id(source)}")


def _ways() -> dict[str, tuple[str, Source | None]]:
    return st.session_state.setdefault("ways", {})


def _suits(source: Source, fits: Callable[[Table], bool] | None) -> bool:
    try:
        return source.table is not None and (fits is None or fits(source.table))
    except InputError:
        return False


def _ask_for_file(key: str) -> None:
    def take() -> None:
        if upload := st.session_state[f"{key}.file"]:
            load(Source(FILE, upload.name, upload.getvalue()), key)

    hint = "CSV or other delimited text, Excel (xlsx, xls), OpenDocument (ods) or Q-DAS (dfq)."
    upload = st.file_uploader("File", key=f"{key}.file", on_change=take, help=hint, label_visibility="collapsed")
    if upload is None and (source := loaded()) and source.way == FILE:
        say(f"Using {source.name}.", "muted")


def _ask_for_paste(key: str) -> None:
    def take() -> None:
        if (text := st.session_state[f"{key}.paste"]).strip():
            load(Source(PASTE, "pasted text", text), key)

    source = loaded()
    st.session_state.setdefault(f"{key}.paste", source.content if source and source.way == PASTE else "")
    hint = "Copy the cells with their column names, paste here, then click outside the box."
    st.text_area("Cells from a spreadsheet", key=f"{key}.paste", on_change=take, placeholder=hint, height=140)


def _ask_for_stored(key: str) -> None:
    from ui.app.saving import ask_for_data_set

    ask_for_data_set(key)


def _show_overrides(source: Source, key: str) -> None:
    def take(name: str) -> None:
        source.overrides[name] = st.session_state[f"{key}.{name}"]
        source.table = None

    sheets = source.table.sheets if source.table is not None else ()
    menus: dict[str, dict[object, str]] = {
        "sheet": {sheet: sheet for sheet in sheets},
        "header_row": {row: str(row or "no header") for row in range(51)},
        "separator": dict(_SEPARATORS.items()),
        "decimal": {"point": "point: 7.25", "comma": "comma: 7,25"},
        "date_order": dict(_DATE_ORDERS.items()),
        "encoding": {name: name for name in _ENCODINGS},
    }
    columns = st.columns(3)
    for place, (name, menu) in enumerate(menus.items()):
        st.session_state.setdefault(f"{key}.{name}", source.overrides.get(name))
        columns[place % 3].selectbox(
            READING_LABELS[name],
            menu,
            index=None,
            format_func=lambda choice, menu=menu: menu.get(choice, choice),  # type: ignore[misc]
            placeholder="as guessed",
            accept_new_options=name == "sheet" and not sheets,
            key=f"{key}.{name}",
            on_change=take,
            args=(name,),
        )
    st.session_state.setdefault(f"{key}.all_rows", bool(source.overrides.get("all_rows")))
    hint = "Read as data the rows that look like units, tolerances, totals or notes."
    st.checkbox(READING_LABELS["all_rows"], key=f"{key}.all_rows", help=hint, on_change=take, args=("all_rows",))
