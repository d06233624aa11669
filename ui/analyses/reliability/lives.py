"""Lives as people record them: an age and whether it ended in failure, or two ages between which it did."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from calib.life import life_intervals
from qcore import InputError
from qcore.checks import Floats
from qcore.tables import Table
from qcore.words import quoted
from ui.analyses.reliability.columns import Columns, column, has_columns, unit_option
from ui.analysis import Example
from ui.options import AnyColumn, NumberColumn, Options

BY_INTERVAL = "More: intervals and counts"
FORMS = ("time", "failed", "lower", "upper")
_FAILED = "f fail failed failure broken dead отказ ausfall ausgefallen"
_WORKING = "s c suspended suspension censored working running survived ok alive исправен работает intakt"
_STATES = dict.fromkeys(_FAILED.split(), True) | dict.fromkeys(_WORKING.split(), False)

EXAMPLE = Example(
    "60 pressure transmitters, some still in tolerance.",
    "transmitter-lives.csv",
    {"time": "Age, h", "failed": "Failed"},
)


class LivesOptions(Options):
    time: NumberColumn | None = column(
        "Age",
        "The column of each item's age when it failed, or now if it still works.",
        "time, age, life, lifetime, hours, days, weeks, months, years, cycles, km, time to failure, наработка",
    )
    failed: AnyColumn | None = column(
        "Failed",
        "The column that says yes or 1 for a failure, and no or 0 for an item still working.",
        "failed, failure, status, event, state, отказ",
        placeholder="all have failed",
    )
    unit: str | None = unit_option()
    lower: NumberColumn | None = column(
        "Last seen working",
        "Instead of one age: the column of the age at the last good check. Empty or 0 if there was none.",
        "lower, last seen working, last good, left",
        section=BY_INTERVAL,
    )
    upper: NumberColumn | None = column(
        "First seen failed",
        "The column of the age at which the failure was found. Empty for an item still working.",
        "upper, first seen failed, found failed, right",
        section=BY_INTERVAL,
    )
    count: NumberColumn | None = column(
        "Count",
        "The column of the number of items that each row stands for.",
        "count, quantity, frequency, items, количество",
        section=BY_INTERVAL,
        placeholder="one each",
    )


@dataclass(frozen=True)
class LifeRows:
    lower: Floats
    upper: Floats
    count: Floats | None
    unit: str
    ignored: tuple[str, ...]


def read_lives(options: LivesOptions, columns: Columns) -> LifeRows:
    by_interval = "lower" in columns or "upper" in columns
    if by_interval and (options.time or options.failed):
        raise InputError("Give either `time` with `failed`, or `lower` with `upper`, and clear the other pair.")
    if by_interval:
        lower, upper = columns.numbers("lower", required=False), columns.numbers("upper", required=False)
        if (blank := np.isnan(lower) & np.isnan(upper)).any():
            raise InputError("Both ends are empty. Fill one in or remove the row.", index=int(blank.argmax()))
        ends, names = (np.nan_to_num(lower), upper), FORMS[2:]
    else:
        ends, names = life_intervals(columns.numbers("time"), _failures(columns)), FORMS[:2]
    unit = columns.unit(options.unit, *(name for name in names if name != "failed"))
    return LifeRows(
        *ends, columns.counts("count") if "count" in columns else None, unit, tuple(set(FORMS) - set(names))
    )


def holds_lives(table: Table) -> bool:
    forms = (("time", "failed"), ("lower", "upper"))
    return any(has_columns(LivesOptions, *form)(table) for form in forms)


def suggest_time(table: Table, entries: Mapping[str, Any]) -> dict[str, str | None]:
    """The first column of numbers, when no name gives the ages away."""
    if has_columns(LivesOptions, "lower", "upper")(table) or entries.get("lower") or entries.get("upper"):
        return {"time": None, "failed": None}
    columns = Columns(LivesOptions(), table)
    numeric = [name for name in table.columns if table.kind(name) == "number" and name != entries.get("failed")]
    return {"time": columns["time"]} if "time" in columns else {"time": numeric[0]} if len(numeric) == 1 else {}


def _failures(columns: Columns) -> np.ndarray | None:
    if "failed" not in columns:
        columns.warn("Every item is taken to have failed. If some still work, name the `failed` column.")
        return None
    table, name = columns.table, columns["failed"]
    if any(word in name.casefold() for word in ("censor", "suspen")):
        columns.warn(f"Yes or 1 in column {quoted(name)} was read as a failure. Its name suggests the opposite.")
    codes, labels = table.codes(name, match_case=True)
    words = [label.casefold() for label in labels]
    # F alone could be "false".
    if set(words) - {"f"} and set(words) & _STATES.keys() and "t" not in words:
        table.texts(name, required=True)
        unknown = np.array([word not in _STATES for word in words])[codes]
        if unknown.any():
            row = int(unknown.argmax())
            raise table.error(row, name, f"{quoted(labels[codes[row]])} is not known. Write failed or suspended.")
        return np.array([_STATES[word] for word in words])[codes]
    failed = table.flags(name)
    # Beside ticks alone an empty cell means no; beside an explicit no it is a gap.
    return failed if failed[codes >= 0].all() else table.flags(name, required=True)
