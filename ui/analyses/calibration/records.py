"""From a table to a history of verifications."""

import datetime
import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from calib.history import History, failed_by_error, failed_by_word
from calib.history.verdicts import adjusted_by_word, says_pass_or_fail
from qcore import InputError
from qcore.checks import Floats
from qcore.numerals import parse_number
from qcore.tables import Table
from qcore.tables.names import find_synonym
from qcore.words import listed, plural, quoted
from ui.analyses.calibration.headings import (
    ADJUSTED,
    DATE,
    ERROR,
    FAMILY,
    INSTRUMENT,
    PERHAPS_FAMILY,
    RESULT,
    TOLERANCE,
    as_found,
    find_measure,
    refuse_unlike_units,
)
from ui.options import AnyColumn, DateColumn, Number, NumberColumn, Options, Texts, option

COLUMNS = "More: columns and result words"


def _in_columns(label: str, hint: str, default: Any = None, **prompt: Any) -> Any:
    return option(label, hint, default, section=COLUMNS, **prompt)


class HistoryColumns(Options):
    """How to read a history. Columns with the usual names are found without these."""

    instrument_column: AnyColumn | None = _in_columns(
        "Instrument column", "The column that identifies each instrument.", placeholder="found by its name"
    )
    date_column: DateColumn | None = _in_columns(
        "Date column", "The column with the date of each verification.", placeholder="found by its name"
    )
    result_column: AnyColumn | None = _in_columns(
        "Result column", "The column with the as-found result, such as pass or fail.", placeholder="found by its name"
    )
    family_column: AnyColumn | None = _in_columns(
        "Family column", "The column that groups like instruments.", placeholder="found by its name"
    )
    adjusted_column: AnyColumn | None = _in_columns(
        "Adjusted column", "The column that says whether it was adjusted: yes or no.", placeholder="found by its name"
    )
    error_column: NumberColumn | None = _in_columns(
        "Error column", "The as-found error, to judge against a tolerance instead of reading a result."
    )
    tolerance: Number | None = _in_columns(
        "Tolerance", "The largest error, of either sign, that still passes; in the error's unit."
    )
    tolerance_column: NumberColumn | None = _in_columns("Tolerance column", "Each record's own tolerance.")
    pass_word: Texts = _in_columns("Other words for a pass", "A result of your own that means in tolerance.", ())
    fail_word: Texts = _in_columns("Other words for a fail", "A result of your own that means out of tolerance.", ())


def read_history(table: Table, columns: HistoryColumns | None = None) -> History:
    """The history in a table. `source` then holds each record's index in the table, and errors name the row."""
    columns = columns or HistoryColumns()
    instrument = required_column(
        table, columns.instrument_column, INSTRUMENT, "instrument_column", "names the instrument"
    )
    date = required_column(table, columns.date_column or _only_date(table), DATE, "date_column", "holds the date")
    instruments = table.texts(instrument, required=True)
    family = _find(table, columns.family_column, FAMILY) or _steady_column(table, instrument)
    adjusted = _find(table, columns.adjusted_column, ADJUSTED)
    try:
        history = History.of(
            instruments,
            table.dates(date, required=True),
            failed_in(table, columns),
            family=None if family is None else table.texts(family),
            adjusted=None if adjusted is None else _adjusted(table, adjusted),
        )
    except InputError as error:
        raise located(table, None, error) from None
    doubts = (*_future_dates(history, table), *_lookalikes(history), *_finer_names(history, table, instrument))
    return replace(history, warnings=(*history.warnings, *doubts))


def columns_found(table: Table) -> dict[str, str]:
    """The columns that would be read by default, for a form to show."""
    instrument = table.find_any(*INSTRUMENT)
    found = {
        "instrument_column": instrument,
        "date_column": table.find_any(*DATE) or _only_date(table),
        "result_column": _result_column(table),
        "family_column": table.find_any(*FAMILY) or (instrument and _steady_column(table, instrument)),
        "adjusted_column": table.find_any(*ADJUSTED),
    }
    return {name: column for name, column in found.items() if column}


def is_history(table: Table) -> bool:
    found = columns_found(table)
    has_result = "result_column" in found or measure_column(table, None, ERROR) is not None
    return has_result and {"instrument_column", "date_column"} <= found.keys()


def _find(table: Table, given: str | None, synonyms: tuple[str, ...]) -> str | None:
    return table.find_any(*synonyms) if given is None else table.find(given)


def measure_column(table: Table, given: str | None, synonyms: tuple[str, ...]) -> str | None:
    return find_measure(as_found(table.columns), synonyms) if given is None else table.find(given)


def required_column(table: Table, given: str | None, synonyms: tuple[str, ...], name: str, role: str) -> str:
    if (column := _find(table, given, synonyms)) is None:
        raise InputError(
            f"{table.name} has no column that {role}. A history has a row for each verification, with the columns "
            f"instrument, date and result; this one has {listed(map(quoted, table.columns))}. "
            f"Choose one with `{name}`."
        )
    return column


def _only_date(table: Table) -> str | None:
    """With no usual name, a lone column of dates, unless it looks ahead."""
    dated = [] if table.find_any(*DATE) else [column for column in table.columns if table.kind(column) == "date"]
    ahead = ("due", "next", "expir", "valid", "след", "nächst", "fällig")
    return dated[0] if len(dated) == 1 and not any(word in dated[0].casefold() for word in ahead) else None


def _result_column(table: Table) -> str | None:
    """A column of readings called "As found" is passed over for one of words."""
    columns = as_found(table.columns)
    named = [column for name in RESULT if (column := find_synonym(columns, [name]))]
    worded = (column for column in named if table.kind(column) == "text" or says_pass_or_fail(column))
    return next(worded, named[0] if named else None)


def _steady_column(table: Table, instrument: str) -> str | None:
    if (column := table.find_any(*PERHAPS_FAMILY)) is None or column == instrument:
        return None
    instruments, values = table.codes(instrument)[0], table.codes(column)[0]
    named = values >= 0
    pairs = np.unique(instruments[named] * len(table) + values[named])
    return column if len(pairs) == len(np.unique(instruments[named])) else None


def failed_in(table: Table, columns: HistoryColumns) -> Floats:
    by_error = any(given is not None for given in (columns.error_column, columns.tolerance, columns.tolerance_column))
    result = table.find(columns.result_column) if columns.result_column else _result_column(table)
    if by_error or (result is None and measure_column(table, None, ERROR)):
        return _failed_by_error(table, columns)
    result = required_column(table, result, (), "result_column", "holds the result")
    try:
        words = table.texts(result)
        return failed_by_word(words, heading=result, pass_word=columns.pass_word, fail_word=columns.fail_word)
    except InputError as error:
        raise located(table, result, error) from None


def _failed_by_error(table: Table, columns: HistoryColumns) -> Floats:
    error = required_column(
        table, measure_column(table, columns.error_column, ERROR), (), "error_column", "holds the as-found error"
    )
    if columns.tolerance is not None and columns.tolerance_column is not None:
        raise InputError("Give either `tolerance` or `tolerance_column`, not both.")
    if columns.tolerance is not None:
        return failed_by_error(table.numbers(error), columns.tolerance)
    if (tolerance := measure_column(table, columns.tolerance_column, TOLERANCE)) is None:
        raise InputError(f"To judge the errors in {quoted(error)}, give `tolerance` or `tolerance_column`.")
    if columns.tolerance_column is None:
        refuse_unlike_units((error, tolerance), "; or, if they agree, choose the `tolerance_column` yourself")
    return failed_by_error(table.numbers(error), tolerances(table, tolerance))


def tolerances(table: Table, column: str) -> Floats:
    """Tolerances are often written ±0.5."""
    with suppress(InputError):
        return table.numbers(column)
    codes, texts = table.codes(column)
    limits = []
    for code, text in enumerate(texts):
        try:
            limits.append(signless(text))
        except InputError as error:
            raise table.error(int(np.argmax(codes == code)), column, error.message) from None
    return np.array([*limits, np.nan])[codes]


def signless(text: str) -> float:
    return parse_number(text.removeprefix("±").removeprefix("+/-"))


def _adjusted(table: Table, column: str) -> np.ndarray:
    try:
        return adjusted_by_word(table.texts(column))
    except InputError as error:
        raise located(table, column, error) from None


def located(table: Table, column: str | None, error: InputError) -> InputError:
    return error if error.index is None else table.error(error.index, column, error.message)


def _future_dates(history: History, table: Table) -> list[str]:
    ahead = history.source[history.date > np.datetime64(datetime.date.today() + datetime.timedelta(days=1))]
    if not len(ahead):
        return []
    return [
        f"{plural(len(ahead), 'record is', 'records are')} dated in the future, starting with row "
        f"{table.row_number(int(ahead.min()))}. Check for a slip in the year, or for due dates in the date column."
    ]


def _lookalikes(history: History) -> list[str]:
    """One instrument spelled in two ways would seem to have long gaps, and so a long life."""
    seen: dict[tuple[str, ...], str] = {}
    for name in history.instruments:
        parts = tuple(part.lstrip("0") for part in re.findall(r"\d+|[^\W\d_]+", name.casefold()))
        if parts and (other := seen.setdefault(parts, name)) != name:
            return [f"{quoted(other)} and {quoted(name)} count as two instruments. If they are one, spell them alike."]
    return []


def _finer_names(history: History, table: Table, instrument: str) -> list[str]:
    """A column called "Instrument" may only describe it, while another one identifies it."""
    for column in dict.fromkeys(filter(None, map(table.find_any, INSTRUMENT))):
        count = len(set(table.texts(column))) if column != instrument else 0
        if 2 * len(history.instruments) <= count < len(table):
            return [
                f"{quoted(instrument)} names {plural(len(history.instruments), 'instrument')}, but {quoted(column)} "
                f"tells {count:,} apart. If that is what identifies them, choose it with `instrument_column`."
            ]
    return []
