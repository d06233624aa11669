"""A table's columns as the reliability analyses want them: found by name, and with their unit of time."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from calib.life import Law, parse_law
from qcore import InputError, Result, parse_duration
from qcore.checks import Floats
from qcore.tables import Table
from qcore.words import listed, quoted
from ui.analyses.reliability.units import HOURS_IN, multiple_in, typed_unit, unit_in
from ui.guessing import guess_columns
from ui.options import Options, option, options_of

MOST_ROWS = 100_000

R = TypeVar("R", bound=Result)
T = TypeVar("T")


def column(label: str, hint: str, guess: str, **prompt: Any) -> Any:
    """An option that names a column. `guess` lists the usual names, apart by commas."""
    return option(label, hint, None, guess=tuple(guess.split(", ")), **prompt)


def unit_option() -> Any:
    hint = "The unit of the times, such as days, km or cycles. Times typed here are in it too."
    return option("Unit", hint, None, placeholder="from the column's name, else hours")


def has_columns(model: type[Options], *needed: str) -> Callable[[Table], bool]:
    return lambda table: set(needed) <= _guesses(model, table).keys()


def _guesses(model: type[Options], table: Table) -> dict[str, str]:
    found = guess_columns(options_of(model), table)
    for name, each in options_of(model).items():
        for free in (free for free in table.columns if free not in found.values() and name not in found):
            # The reader knows a few units after a name; lives come in more.
            if (
                unit_in(free)
                and re.sub(r"[\W_]+((per|in)[\W_]+)?[^\W_]+\W*$", "", free.casefold()) in each.prompt.guess
            ):
                found[name] = free
    return found


class Columns:
    """With no column named, all are found by their usual names. Otherwise only those that are needed are."""

    def __init__(self, options: Options, table: Table) -> None:
        self.table, self._options = table, options_of(type(options))
        given = {name: getattr(options, name) for name, each in self._options.items() if each.kind.name == "column"}
        self._chosen = {name: table.find(column) for name, column in given.items() if column is not None}
        guessed = _guesses(type(options), table)
        self._spare = {
            name: column for name, column in guessed.items() if not given[name] and column not in self._chosen.values()
        }
        self._warnings: list[str] = []
        if not self._chosen:
            self._chosen, self._spare = self._spare, {}

    def __contains__(self, name: str) -> bool:
        return name in self._chosen

    def __getitem__(self, name: str) -> str:
        if name in self._spare:
            self._chosen[name] = self._spare.pop(name)
        if name not in self._chosen:
            present = listed(map(quoted, self.table.columns), most=40)
            raise InputError(f"Name the column for `{name}`. {self.table.name} has {present}.")
        return self._chosen[name]

    def numbers(self, name: str, *, required: bool = True) -> Floats:
        return self.table.numbers(self[name], required=required)

    def counts(self, name: str, *, required: bool = True) -> Floats:
        return self.table.counts(self[name], required=required)

    def texts(self, name: str, *, required: bool = True) -> list[str]:
        if len(self.table) > MOST_ROWS:
            raise InputError(f"{self.table.name} has {len(self.table):,} rows; this analysis takes {MOST_ROWS:,}.")
        return list(self.table.texts(self[name], required=required))

    def hours(self, name: str, *, required: bool = True) -> Floats:
        """Durations: in the unit that the column's name states, or each with its own, as in 3mo."""
        size = self.hours_in_unit(name)
        if not any(re.search(r"\d\s*[a-zA-Z]+$", text) for text in self.texts(name, required=required)):
            with np.errstate(over="ignore"):
                return self.numbers(name, required=required) * size
        hours = self.parsed(name, lambda text: parse_duration(text) * (1 if text[-1].isalpha() else size))
        return np.array(hours, dtype=float)

    def stated_unit(self, name: str) -> str | None:
        """The unit in the column's name, with any multiple: 'days' or 'thousand km'."""
        unit, multiple = unit_in(self[name], self.table.columns), multiple_in(self[name])
        return f"{multiple} {unit or 'units'}" if multiple else unit

    def hours_in_unit(self, name: str) -> float:
        column, unit = quoted(self[name]), self.stated_unit(name) or "hours"
        if multiple_in(self[name]):
            raise InputError(
                f"Column {column} seems to count in multiples of a unit. Convert it to plain hours, or to a rate per "
                "hour."
            )
        if unit not in HOURS_IN:
            raise InputError(f"Column {column} is in {unit}, but this analysis needs a unit of time.")
        return HOURS_IN[unit]

    def laws(self, name: str, *, required: bool = True) -> list[Law | None]:
        self.texts(name, required=required)
        return self.parsed(name, parse_law)

    def parsed(self, name: str, parse: Callable[[str], T]) -> list[T | None]:
        values: list[T | None] = []
        for row, text in enumerate(self.texts(name, required=False)):
            try:
                values.append(parse(text) if text else None)
            except InputError as error:
                raise self.table.error(row, self[name], error.message) from None
        return values

    def unit(self, given: str | None, *names: str) -> str:
        """The unit that these columns share."""
        stated = {unit for name in names if name in self and (unit := self.stated_unit(name))}
        if given:
            unit = typed_unit(given)
            if stated - {unit} and unit in HOURS_IN:
                self.warn(f"The times were read as {unit} and not converted, but a column's name states another unit.")
            return unit
        if len(stated) > 1:
            raise InputError(
                f"The columns' names state different units, {listed(sorted(stated))}. Convert them to one, or give "
                "the `unit` if they share it."
            )
        return stated.pop() if stated else "hours"

    def warn(self, warning: str) -> None:
        self._warnings.append(warning)

    def noting(self, result: R, *ignored: str) -> R:
        """The result with a warning for each column that looks relevant and was not used."""
        unused = [
            f"Column {quoted(column)} was not used. If it is meant as `{name}`, name it there."
            for name, column in self._spare.items()
            if name not in ignored
        ]
        return replace(result, warnings=(*self._warnings, *unused, *result.warnings))
