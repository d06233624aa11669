"""From a table to the inputs of an uncertainty budget."""

import math
import re
from dataclasses import replace
from typing import Any

from calib.uncertainty import Quantity
from calib.uncertainty.budget import MOST_QUANTITIES
from calib.uncertainty.quantity import DIVISORS
from qcore import InputError
from qcore.numerals import parse_number
from qcore.tables import Table
from qcore.tables.patterns import UNIT
from qcore.words import listed, quoted
from ui.analyses.calibration.headings import name_and_note, refuse_unlike_units
from ui.analyses.calibration.records import signless
from ui.analyses.metrology import cells
from ui.options import parse_readings

LAYOUT = "A budget has a row for each input, with the columns quantity, value, and uncertainty, half-width or readings"
COLUMNS = {
    "name": ("quantity", "symbol", "name", "input", "source", "source of uncertainty", "component", "величина"),
    "value": ("value", "estimate", "значение"),
    "standard": ("standard uncertainty",),
    "uncertainty": ("uncertainty", "неопределённость"),
    "expanded": ("expanded uncertainty",),
    "k": ("k", "coverage factor", "divisor"),
    "half_width": ("half-width", "half width", "limit", "limits", "semi-range"),
    "distribution": ("distribution", "probability distribution", "распределение"),
    "dof": ("dof", "degrees of freedom", "df", "ν"),
    "sensitivity": ("sensitivity", "sensitivity coefficient", "ci"),
    "readings": ("readings", "observations"),
}
SIZES = ("standard", "uncertainty", "expanded", "half_width")
EXPANDED = re.compile(r"k=(?!1$)|expanded|9\d([.,]\d+)?%|[23](σ|sigma)", re.IGNORECASE)
RELATIVE = ("%", "ppm", "rel", "rel.", "relative")
DISTRIBUTIONS = {name: name for name in ("normal", "t", *DIVISORS)} | {
    "gaussian": "normal",
    "student": "t",
    "uniform": "rectangular",
    "u-shaped": "arcsine",
}


def is_budget(table: Table) -> bool:
    sizes = (*COLUMNS["standard"], *COLUMNS["uncertainty"], *COLUMNS["expanded"], "half-width", "readings")
    return bool(table.find_any(*COLUMNS["name"]) and table.find_any(*sizes))


def read_quantities(table: Table, *, need_values: bool) -> tuple[list[Quantity], list[str]]:
    """The inputs, and doubts about how they were read."""
    if len(table) > MOST_QUANTITIES:
        raise InputError(f"A budget has at most {MOST_QUANTITIES} quantities; {table.name} has {len(table):,} rows.")
    names = table.texts(cells.needed(table, COLUMNS["name"], LAYOUT), required=True)
    if not is_budget(table):
        cells.needed(table, COLUMNS["uncertainty"], LAYOUT)
    found = _columns(table)
    columns: dict[str, list[Any]] = {key: cells.numbers(table, found[key], signless) for key in SIZES}
    columns |= {key: cells.numbers(table, found[key]) for key in ("value", "k", "sensitivity")}
    columns["dof"] = cells.numbers(table, found["dof"], _dof)
    columns["distribution"] = cells.parsed(table, found["distribution"], _distribution)
    columns["readings"] = cells.parsed(table, found["readings"], _readings)
    quantities, unsure = [], []
    for index, name in enumerate(names):
        row = {key: column[index] for key, column in columns.items() if column[index] is not None}
        with cells.in_row(table, index):
            quantities.append(replace(_quantity(name, row, need_values), sensitivity=row.get("sensitivity", 1.0)))
        if row.get("distribution") in DIVISORS and "uncertainty" in row and "k" not in row:
            unsure.append(quoted(name))
    doubts = [f"The uncertainty of {listed(unsure)} is taken as a standard one. A ± limit belongs under half-width."]
    return quantities, [*doubts * bool(unsure), *cells.unread(table, list(found.values()))]


def _columns(table: Table) -> dict[str, str | None]:
    """What follows a heading's name can change its meaning, as in "Uncertainty (k=2)" and "Uncertainty, %"."""
    found = {key: table.find_any(*synonyms) for key, synonyms in COLUMNS.items()}
    notes = {key: name_and_note(column or "")[1] for key, column in found.items()}
    if EXPANDED.search(notes["uncertainty"]) and found["expanded"] is None:
        found["expanded"], found["uncertainty"] = found["uncertainty"], None
    # A note may also be a symbol, as in "Estimate (xi)".
    refuse_unlike_units(found[key] for key in ("value", "readings", *SIZES) if re.fullmatch(UNIT, notes[key]))
    for key in SIZES:
        if found["value"] and notes[key].casefold() in RELATIVE and not notes["value"]:
            raise InputError(
                f"{quoted(found[key])} seems to be relative. Give each uncertainty in the unit of its value; if the "
                "values are in that unit too, say so in their heading."
            )
    return found


def _quantity(name: str, row: dict[str, Any], need_value: bool) -> Quantity:
    sizes = [key for key in (*SIZES, "readings") if key in row]
    if len(sizes) != 1:
        raise InputError(
            f"Give {quoted(name)} exactly one of an uncertainty, a half-width and readings; 0 for a constant."
        )
    if "readings" in row:
        if row.keys() & {"value", "dof", "k"}:
            raise InputError("Readings settle the value and the degrees of freedom. Leave those cells and k empty.")
        return Quantity.from_readings(name, row["readings"])
    if need_value and "value" not in row:
        raise InputError(f"The formula needs a value for {quoted(name)}, even if that is 0.")
    value, dof, size = row.get("value", 0.0), row.get("dof", math.inf), row[sizes[0]]
    distribution = row.get("distribution", "rectangular" if "half_width" in row and "k" not in row else "normal")
    if "half_width" in row and "k" not in row and distribution in DIVISORS:
        return Quantity.from_half_width(name, value, size, distribution, dof)
    divisor = 1.0 if "standard" in row else row.get("k", 1.0 if "uncertainty" in row else 0.0)
    if divisor <= 0:
        raise InputError(f"Give the coverage factor of {quoted(name)}, above 0, in the column k.")
    return Quantity(name, value, size / divisor, dof, distribution)


def _dof(text: str) -> float:
    return math.inf if text.casefold() in ("∞", "inf", "infinite", "infinity") else parse_number(text)


def _readings(text: str) -> list[float]:
    return parse_readings(text.replace(",", " ") if "." in text and not re.search(r"[\s;]", text) else text)


def _distribution(text: str) -> str:
    if (name := DISTRIBUTIONS.get(re.sub(r"[\s_]+", "-", text.casefold()))) is None:
        raise InputError(f"{quoted(text)} is not a distribution. Write {listed(('normal', 't', *DIVISORS), 'or')}.")
    return name
