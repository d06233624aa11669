"""The entries of an analysis's form, kept from page to page."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from itertools import groupby
from typing import TYPE_CHECKING, Any

import streamlit as st

from qcore import InputError
from ui import catalogue
from ui.app.fields import entry_for, show_field
from ui.app.text import say
from ui.guessing import guess_columns
from ui.options import Option, is_blank

if TYPE_CHECKING:
    from qcore.tables import Table


class Form:
    """Streamlit forgets a widget that leaves the page, so the entries live here and the widgets mirror them."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self.analysis = catalogue.load(kind)
        self.entries: dict[str, Any] = {}
        self._table: Table | None = None
        self._on_example = True
        self._suggested: dict[str, Any] = {}
        self._started: set[str] = set()
        self._handed_over: set[str] = set()
        self.update({name: option.default for name, option in self.analysis.options.items()})
        self.update(self.analysis.example.options)

    @classmethod
    def of(cls, kind: str) -> Form:
        forms = st.session_state.setdefault("forms", {})
        if kind not in forms:
            forms[kind] = cls(kind)
        return forms[kind]

    def update(self, values: Mapping[str, Any]) -> None:
        """Set entries. Call it before the form is drawn: from a callback, or above the form."""
        for name, value in values.items():
            self.entries[name] = entry_for(self.analysis.options[name], value)
            st.session_state[self._key(name)] = self.entries[name]

    def start(self, tab: str, entries: Mapping[str, Any]) -> None:
        """Fill the empty fields with a tab's example, the first time that it opens."""
        if tab not in self._started:
            self._started.add(tab)
            self.update({name: entry for name, entry in entries.items() if is_blank(self.entries[name])})

    def collect(self) -> None:
        """Take in what the user changed since the last run."""
        for name in self.entries:
            self.entries[name] = st.session_state.setdefault(self._key(name), self.entries[name])

    def use(self, table: Table | None, *, is_example: bool) -> None:
        """Follow the data: drop what belonged to the last table, and guess the columns of this one."""
        if table is None:
            return
        if table is not self._table:
            if is_example and not self._on_example:
                self._restore_example()
            elif not is_example:
                self._leave(table)
            self._table, self._on_example = table, is_example
            self._suggested = self._suggestions() if is_example else {}
        self._apply_suggestions()

    def reopen(self, values: Mapping[str, Any], table: Table | None) -> None:
        """Take handed-over or saved entries, which then stand against any suggestion."""
        self.use(table, is_example=False)
        self.update(values)
        self._handed_over = set(values)
        self._suggested = self._suggestions()

    def show(self, table: Table | None, hide: Collection[str] = ()) -> dict[str, Any]:
        """Draw the fields that apply, and give their entries."""
        shown = [
            option
            for option in self.analysis.options.values()
            if option.name not in hide and option.applies(self.entries)
            if table is not None or option.kind.name != "column"
        ]
        menus = {option.name: self._menu(option, table) for option in shown if option.prompt.menu}
        shown = [option for option in shown if option.name not in menus or len(menus[option.name]) > 1]
        # State with no widget lingers in Streamlit, and would later come back over a newer entry.
        for name in self.entries.keys() - {option.name for option in shown}:
            st.session_state.pop(self._key(name), None)
        columns = table.columns if table is not None else ()
        sections = list(dict.fromkeys(option.prompt.section for option in shown))
        shown.sort(key=lambda option: (_is_folded(option), sections.index(option.prompt.section)))
        for section, options in groupby(shown, key=lambda option: option.prompt.section):
            folded = section.startswith("More")
            with st.expander(section) if folded else st.container():
                if section and not folded:
                    say(section, "heading")
                for option in options:
                    show_field(option, self._key(option.name), menus.get(option.name, columns))
        return {option.name: self.entries[option.name] for option in shown}

    def holds(self, entries: Mapping[str, Any]) -> bool:
        options = self.analysis.options
        return all(self.entries[name] == entry_for(options[name], entry) for name, entry in entries.items())

    def borrowed(self, shown: Collection[str], *, own_table: bool) -> list[str]:
        """The labels of the fields that still hold the example's entries while the data is the user's own."""
        if not (own_table or self._handed_over):
            return []
        example = self.analysis.example
        return [
            self.analysis.labels[name]
            for name in example.carry
            if name in shown and name in example.options and name not in self._handed_over
            if self.holds({name: example.options[name]}) and not self.holds({name: self.analysis.options[name].default})
        ]

    def _key(self, name: str) -> str:
        return f"{self.kind}.{name}"

    def _menu(self, option: Option, table: Table | None) -> Sequence[str]:
        """The choices that the data offers. An entry that is no longer among them is cleared."""
        choices: Sequence[str] = ()
        if table is not None and option.prompt.menu:
            with suppress(InputError):  # the run that follows names the fault
                choices = option.prompt.menu(table, self.entries)
        entry = self.entries[option.name]
        if option.kind.repeated:
            if not set(entry) <= set(choices):
                self.update({option.name: [item for item in entry if item in choices]})
        elif entry is not None and entry not in choices:
            self.update({option.name: None})
        return choices

    def _restore_example(self) -> None:
        example = self.analysis.example
        options = {name: option for name, option in self.analysis.options.items() if name not in example.carry}
        self.update({name: example.options.get(name, option.default) for name, option in options.items()})
        self._started.clear()

    def _leave(self, table: Table) -> None:
        example, options = self.analysis.example, self.analysis.options
        columns = [name for name, option in options.items() if option.kind.name == "column"]
        gone = [name for name in columns if self._on_example or not self._chosen(name) <= set(table.columns)]
        preset = example.options if self._on_example else self._suggested
        stale = [name for name in preset if name not in columns and self.holds({name: preset[name]})]
        if gone and not self._on_example:
            # Limits typed for one measurement would misjudge another.
            stale += [name for name, option in options.items() if option.kind.name in ("number", "count")]
        self.update({name: options[name].default for name in (*gone, *stale) if name not in example.carry})
        guessed = guess_columns(options, table)
        self.update({name: column for name, column in guessed.items() if is_blank(self.entries[name])})

    def _chosen(self, name: str) -> set[str]:
        entry = self.entries[name]
        return {entry} if isinstance(entry, str) else set(entry or ())

    def _suggestions(self) -> dict[str, Any]:
        if self._table is not None and self.analysis.suggest:
            with suppress(InputError):  # the run that follows names the fault
                return dict(self.analysis.suggest(self._table, self.entries))
        return {}

    def _apply_suggestions(self) -> None:
        # One suggestion, such as a column, can lead to another, such as that column's tolerance.
        for _ in range(3):
            suggested, options = self._suggestions(), self.analysis.options
            if suggested == self._suggested:
                return
            withdrawn = self._suggested.keys() - suggested.keys()
            unedited = [
                name for name in withdrawn if self.entries[name] == entry_for(options[name], self._suggested[name])
            ]
            self.update({name: options[name].default for name in unedited if options[name].kind.name != "column"})
            self.update({name: value for name, value in suggested.items() if self._suggested.get(name, ...) != value})
            self._suggested = suggested


def _is_folded(option: Option) -> bool:
    return option.prompt.section.startswith("More")
