"""What a person enters for a family, an instrument and a verification. Flags and form fields both fill these."""

import datetime as dt
from collections.abc import Sequence
from typing import Any, Literal

from qcore import InputError
from qcore.numerals import parse_number
from qcore.store.schema import Point
from qcore.store.verifications import POINT_FIELDS
from qcore.words import listed, quoted
from ui.options import Duration, Fraction, Options, Texts, option

Verdict = Literal["pass", "fail", "unknown"]
VERDICTS = {"pass": "pass: in tolerance", "fail": "fail: out of tolerance", "unknown": "not stated"}
POINT_HEADINGS = {
    "label": "Point",
    "unit": "Unit",
    "nominal": "Nominal",
    "lower": "Lower limit",
    "upper": "Upper limit",
    "as_found": "Reading as found",
    "as_left": "Reading as left",
    "uncertainty": "Uncertainty",
    "coverage_factor": "Coverage factor",
}


def _from_register(table: Any, entries: Any) -> Sequence[str]:
    """Marks a field as a menu. The page fills it from the register."""
    return ()


def _note() -> Any:
    return option("Note", "Anything else worth keeping.", "")


class FamilyForm(Options):
    name: str = option("Name", "What these instruments are, such as Torque wrenches.", argument=True)
    interval: Duration | None = option("Interval", "The time between verifications, such as 12mo.", None)
    policy: Literal["renew", "keep-age"] = option(
        "When an instrument passes",
        "renew: every verification starts a fresh life. keep-age: only a repair or an adjustment does.",
        "renew",
        labels={"renew": "It is adjusted, as good as new", "keep-age": "It goes on ageing"},
    )
    verify: Duration | None = option("Verification takes", "The time out of service, transport included.", None)
    restore: Duration | None = option("Repair takes", "The further time away when it is found unfit.", None)
    recheck: Duration | None = option(
        "Recheck takes", "The time to clear a false rejection.", None, placeholder="as a verification"
    )
    alpha: Fraction = option("Fit but rejected (alpha)", "The chance of rejecting a fit instrument: 0.02 or 2%.", 0.0)
    beta: Fraction = option("Unfit but passed (beta)", "The chance of passing an unfit instrument.", 0.0)
    note: str = _note()


class InstrumentForm(Options):
    code: str = option("Code", "The number on the instrument, such as PG-007.", argument=True)
    family: str | None = option("Family", "The family whose interval it follows.", None, menu=_from_register)
    description: str = option("Description", "What it is, with its range.", "")
    manufacturer: str = option("Manufacturer", "Who made it.", "")
    model: str = option("Model", "The maker's name for it.", "")
    serial: str = option("Serial number", "The maker's number. Digital certificates are matched by it.", "")
    location: str = option("Location", "Where it is used.", "")
    owner: str = option("Owner", "The person or department that answers for it.", "")
    status: Literal["in-service", "in-repair", "in-storage", "lost", "retired"] = option(
        "Status",
        "Only instruments in service fall due.",
        "in-service",
        labels={"in-service": "in service", "in-repair": "in repair", "in-storage": "in storage"},
    )
    kind: Literal["instrument", "standard"] = option(
        "Kind",
        "A reference standard is an instrument that others are verified with.",
        "instrument",
        labels={"instrument": "working instrument", "standard": "reference standard"},
    )
    interval: Duration | None = option(
        "Own interval", "An interval that overrides the family's, such as 6mo.", None, placeholder="the family's"
    )
    note: str = _note()


class VerificationForm(Options):
    date: dt.date | None = option("Date", "The day of the verification, such as 2026-03-31.", None, placeholder="today")
    as_found: Verdict | None = option(
        "As found", "The result before any adjustment. Intervals are learned from it.", None, labels=VERDICTS
    )
    as_left: Verdict = option("As left", "The result when it went back.", "unknown", labels=VERDICTS)
    adjusted: Literal["yes", "no"] | None = option(
        "Adjusted", "Whether it was adjusted or repaired.", None, placeholder="not stated"
    )
    performed_by: str = option("Performed by", "The person or laboratory.", "")
    certificate: str = option("Certificate", "The number of the certificate.", "")
    standard: Texts = option("Standards used", "The code of a reference standard used.", (), menu=_from_register)
    note: str = _note()


def typed_point(cells: Sequence[str]) -> Point:
    """A point from its cells as typed, in the order of `POINT_HEADINGS`. A comma is a decimal mark."""
    if len(cells) > len(POINT_FIELDS):
        raise InputError(f"A point has {listed(POINT_HEADINGS.values())}; got {quoted('; '.join(cells))}.")
    values: dict[str, Any] = {}
    for (name, heading), cell in zip(POINT_HEADINGS.items(), cells, strict=False):
        try:
            if cell.strip():
                values[name] = cell if name in ("label", "unit") else parse_number(cell, decimal_comma=True)
        except InputError as error:
            raise InputError(f"{heading} of the point {quoted(cells[0])}: {error.message}") from None
    return Point(**values)
