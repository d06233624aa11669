"""An analysis as the faces see it: its options, the function that runs it, and an example."""

from __future__ import annotations

import inspect
import json
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from textwrap import shorten
from typing import TYPE_CHECKING, Any, Literal

from qcore import InputError, Result
from qcore.words import plural
from ui.examples import example_table
from ui.options import Option, Options, doubt_about, options_of, spell
from ui.view import View, name_options, present

if TYPE_CHECKING:
    from qcore.tables import Table

READING_LABELS = {
    "encoding": "Encoding",
    "separator": "Separator",
    "decimal": "Decimal mark",
    "header_row": "Header row",
    "sheet": "Sheet",
    "date_order": "Date order",
    "all_rows": "Keep all rows",
}


@dataclass(frozen=True)
class Example:
    """What a page opens on. `options` are entries as a user would type them.

    The user's own data clears them, since an example's tolerance would misjudge it; those in `carry` stay.
    """

    about: str
    file: str | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    carry: tuple[str, ...] = ()


@dataclass(frozen=True)
class Analysis:
    function: Callable[..., Result]
    model: type[Options]
    table: Literal["required", "optional", "none"]
    example: Example
    table_flag: str | None = None
    suggest: Callable[[Table, Mapping[str, Any]], Mapping[str, Any]] | None = None
    fits: Callable[[Table], bool] | None = None

    @property
    def options(self) -> dict[str, Option]:
        return options_of(self.model)

    @property
    def flags(self) -> dict[str, str]:
        names = [*READING_LABELS, *self.options, *filter(None, [self.table_flag])]
        positional = {name: name.upper() for name, option in self.options.items() if option.prompt.argument}
        return {name: "--" + name.replace("_", "-") for name in names} | positional

    @property
    def labels(self) -> dict[str, str]:
        labels = READING_LABELS | {name: option.prompt.label for name, option in self.options.items()}
        return {name: f"“{label}”" for name, label in labels.items()}

    def run(self, entries: Mapping[str, Any], table: Table | None = None) -> Outcome:
        if table is None and self.table == "required":
            raise InputError("This analysis needs a table of data.")
        options = self.model.read(entries)
        try:
            result = self.function(options) if self.table == "none" else self.function(options, table)
        except InputError as error:
            if table is not None and error.index is not None and error.index < len(table):
                raise table.error(error.index, None, error.message) from None
            raise
        except ArithmeticError as error:
            raise InputError("The numbers are too large or too small to compute with. Check their units.") from error
        doubts = (doubt_about(self.options[name], entry) for name, entry in entries.items() if name in self.options)
        return Outcome(self, options, table, result, tuple(filter(None, doubts)))

    def run_example(self) -> Outcome:
        return self.run(self.example.options, example_table(self.example.file) if self.example.file else None)


@dataclass(frozen=True)
class Outcome:
    """A result, with what it was made from."""

    analysis: Analysis
    options: Options
    table: Table | None
    result: Result
    entry_warnings: tuple[str, ...] = ()

    @cached_property
    def view(self) -> View:
        """The view for pages and reports, which call options by their labels."""
        return self.view_with(self.analysis.labels)

    def view_with(self, names: Mapping[str, str]) -> View:
        return present(self.result, names, self._data_warnings)

    @property
    def data(self) -> str:
        """The data in a phrase, for the head of a report. Without a table, the entries are the data."""
        if self.table is not None:
            return f"{self.table.name}, {plural(len(self.table), 'row')}"
        return "; ".join(
            f"{option.prompt.label}: {shorten(spell(option, value), 120, placeholder=' …')}"
            for name, option in self.analysis.options.items()
            if (value := getattr(self.options, name)) != option.default and option.kind.name not in ("lines", "json")
        )

    def to_json(self) -> str:
        content = self.result.to_dict()
        warnings = [*self._data_warnings, *content.pop("warnings")]
        if self.table is not None:
            content["read_as"] = list(self.table.guesses)
        content["warnings"] = [name_options(warning, self.analysis.flags) for warning in warnings]
        return json.dumps(content, allow_nan=False)

    @property
    def _data_warnings(self) -> tuple[str, ...]:
        return self.entry_warnings + (() if self.table is None else self.table.warnings)


def analysis(example: Example, **settings: Any) -> Callable[[Callable[..., Result]], Analysis]:
    """Make an analysis of `f(options)`, `f(options, table: Table)` or `f(options, table: Table | None)`.

    table_flag  take the file as this flag, not as an argument
    suggest     from the table and the form's entries, entries to propose; one is applied whenever it changes
    fits        whether a table loaded on another page should replace the example here
    """

    def wrap(function: Callable[..., Result]) -> Analysis:
        model, *rest = (parameter.annotation for parameter in inspect.signature(function).parameters.values())
        if isinstance(model, str):
            model = pkgutil.resolve_name(f"{function.__module__}:{model}")
        if not rest:
            return Analysis(function, model, "none", example, **settings)
        return Analysis(function, model, "optional" if "None" in str(rest[0]) else "required", example, **settings)

    return wrap
