"""A table's columns as the reliability analyses want them: found by name, and with their unit of time."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from calib.life import Law, parse_law
from qcore import InputError, Result, parse_duration
from qcore.checks import Floats
from qcore.durations import DAY, HOUR, MONTH, WEEK, YEAR
from qcore.tables import Table
from qcore.words import listed, quoted
from ui.guessing import guess_columns
from ui.options import Options, option, options_of

HOURS_IN = {"minutes": HOUR / 60, "hours": HOUR, "days": DAY, "weeks": WEEK, "months": MONTH, "years": YEAR}
_SPELLINGS = {
    "minutes": "min mins minute minutes мин",
    "hours": "h hr hrs hour hours stunden ч час часы часов",
    "days": "d day days tage дни дней сут сутки",
    "weeks": "w wk week weeks wochen нед недели",
    "months": "mo month months monate мес месяцы месяцев",
    "years": "y yr yrs year years jahre лет годы",
    "km": "km kilometres kilometers км",
    "miles": "mi miles",
    "cycles": "cycle cycles zyklen циклы циклов",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_MULTIPLE = re.compile(r"\b(1[ ,.]?000|1e-?\d|10\^|thousand|million|fit\b|kh\b|тыс|млн)", re.IGNORECASE)
MOST_ROWS = 100_000

R = TypeVar("R", bound=Result)
T = TypeVar("T")


def column(label: str, hint: str, guess: str, **prompt: Any) -> Any:
    """An option that names a column. `guess` lists the usual names, apart by commas."""
    return option(label, hint, None, guess=tuple(guess.split(", ")), **prompt)


def unit_option() -> Any:
    hint = "The unit of the times, such as days, km or cycles. Times typed here are in it too."
    return option("Unit", hint, None, placeholder="from the column's name, else hours")


def unit_in(name: str) -> str | None:
    """The unit that a column's name states, as in 'Age, days'. One letter counts only after the name proper."""
    words = re.findall(r"[^\W\d_]+", name.casefold())
    stated = [word for place, word in enumerate(words) if word in _UNITS and (len(word) > 1 or place)]
    return _UNITS[stated[-1]] if stated else None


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

    def optional(self, name: str, *, required: bool = True) -> Floats | None:
        return self.numbers(name, required=required) if name in self else None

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

    def hours_in_unit(self, name: str) -> float:
        self._refuse_multiple(name, "Convert it to plain hours, or to a rate per hour.")
        unit = unit_in(self[name]) or "hours"
        if unit not in HOURS_IN:
            raise InputError(f"Column {quoted(self[name])} is in {unit}, but this analysis needs a unit of time.")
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
        stated = {unit for name in names if name in self and (unit := unit_in(self[name]))}
        if given:
            return _UNITS.get(given.strip().casefold(), " ".join(given.split())[:30])
        for name in filter(self.__contains__, names):
            self._refuse_multiple(name, "Give the `unit`, such as thousand km.")
        if len(stated) > 1:
            raise InputError(f"The columns' names state different units, {listed(sorted(stated))}. Give the `unit`.")
        return stated.pop() if stated else "hours"

    def _refuse_multiple(self, name: str, remedy: str) -> None:
        if _MULTIPLE.search(self[name]):
            raise InputError(f"Column {quoted(self[name])} seems to count in multiples of a unit. {remedy}")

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
