"""One instrument's record: its standing, its verifications and the changes made to them."""

import datetime as dt
from dataclasses import dataclass
from typing import Any

from qcore import Result
from qcore.durations import duration
from qcore.store import Store, audit, register, verifications
from qcore.store.history import VERIFICATION_FIELDS
from qcore.store.register import Entry
from qcore.store.schema import Instrument, Record, Verification
from qcore.words import ABSENT, plural, quoted
from ui.plant.listings import local_time
from ui.plant.register.due import standing
from ui.plant.register.editing import standard_doubts
from ui.plant.register.forms import POINT_HEADINGS
from ui.view import Figure, Grid, Tone, View, view_of

_PARTICULARS = ("description", "manufacturer", "model", "serial", "location", "owner", "note")


@dataclass(frozen=True, kw_only=True)
class VerificationRow:
    """`number` names the verification when it is corrected or voided."""

    number: int
    date: dt.date
    as_found: str
    as_left: str
    adjusted: bool | None
    performed_by: str
    certificate: str
    note: str
    void_reason: str
    standards: tuple[str, ...]
    points: tuple[dict[str, Any], ...]


@dataclass(frozen=True, kw_only=True)
class Change:
    at: dt.datetime
    by: str
    record: str
    action: str
    reason: str
    before: dict[str, Any]


@dataclass(frozen=True, kw_only=True, eq=False)
class InstrumentRecord(Result):
    """`verifications` has the newest first, void ones included."""

    instrument: Entry
    particulars: dict[str, str]
    verifications: tuple[VerificationRow, ...]
    changes: tuple[Change, ...]


def instrument_record(store: Store, instrument: Instrument) -> InstrumentRecord:
    with store.reading():
        history = verifications.of_instrument(store, instrument.id, include_void=True)[::-1]
        live = [verification for verification in history if not verification.voided_at]
        changed: list[Record] = [record for record in (instrument, *history) if record.version > 1]
        changes = [change for record in changed for change in _changes(store, record)]
        return InstrumentRecord(
            instrument=register.entries(store, instrument_id=instrument.id)[0],
            particulars={name: getattr(instrument, name) for name in _PARTICULARS},
            verifications=tuple(_row(store, verification) for verification in history),
            changes=tuple(sorted(changes, key=lambda change: change.at, reverse=True)),
            warnings=tuple(standard_doubts(store, live[0])) if live else (),
        )


def _row(store: Store, verification: Verification) -> VerificationRow:
    details = verifications.details(store, verification.id)
    own = (*VERIFICATION_FIELDS, "void_reason")
    return VerificationRow(
        number=verification.id,
        standards=tuple(standard.code for standard in details.standards),
        points=tuple({name: getattr(point, name) for name in POINT_HEADINGS} for point in details.points),
        **{name: getattr(verification, name) for name in own},
    )


def _changes(store: Store, record: Record) -> list[Change]:
    return [
        Change(at=e.at, by=e.actor, record=e.title, action=e.action, reason=e.reason, before=e.before)
        for e in audit.of_record(store, record)
        if e.action != "add"
    ]


@view_of.register
def record_view(record: InstrumentRecord) -> View:
    entry = record.instrument
    live = [row for row in record.verifications if not row.void_reason]
    failures = sum(row.as_found == "fail" for row in live)
    verdict, tone = _verdict(entry)
    about = [f"{name.capitalize()}: {text}" for name, text in record.particulars.items() if text]
    role = ["Reference standard"] * entry.is_standard + ["Simulated demo data"] * entry.demo
    findings = [" · ".join(role + about)] * bool(role + about)
    if entry.is_standard and any("fail" in (row.as_found, row.as_left) for row in live):
        findings.append("This standard has failed a verification. Its recall lists what that puts in doubt.")
    due = entry.due if entry.status == "in-service" else None
    return View(
        title=f"Instrument {entry.code}",
        verdict=verdict,
        tone=tone,
        findings=findings,
        figures=[
            Figure("Due", str(due or ABSENT), standing(entry)),
            Figure("Last verified", str(entry.last_date or ABSENT), entry.performed_by),
            Figure("Interval", duration(entry.interval_hours), entry.family or "no family"),
            Figure("Found unfit", f"{failures:,}", f"in {plural(len(live), 'verification')}", failures),
        ],
        grids=[
            _history(record.verifications),
            _notes(record.verifications),
            _points(live),
            _change_grid(record.changes),
        ],
    )


def _verdict(entry: Entry) -> tuple[str, Tone]:
    name = quoted(entry.code)
    if entry.recalled_by:
        return f"Do not use {name}: its last verification rests on {quoted(entry.recalled_by)}, which failed.", "bad"
    if entry.state in ("current", "due-soon"):
        return f"{name} may be used through {entry.due}.", "good" if entry.state == "current" else "caution"
    if entry.state == "no-interval":
        return f"{name} has no interval, and so no due date. Give one to it or to its family.", "caution"
    if entry.state == "out-of-service":
        return f"{name} is {standing(entry)}, and does not fall due.", "neutral"
    return f"Do not use {name}: {standing(entry)}.", "bad"


def _history(rows: tuple[VerificationRow, ...]) -> Grid:
    columns: dict[str, list[Any]] = {
        "No.": [row.number for row in rows],
        "Date": [row.date for row in rows],
        "As found": [f"void ({row.as_found})" if row.void_reason else row.as_found for row in rows],
        "As left": [None if row.as_left == "unknown" else row.as_left for row in rows],
        "Adjusted": [row.adjusted for row in rows],
        "Performed by": [row.performed_by or None for row in rows],
        "Certificate": [row.certificate or None for row in rows],
        "Standards": [", ".join(row.standards) or None for row in rows],
    }
    filled = {name: cells for name, cells in columns.items() if any(cell is not None for cell in cells)}
    return Grid("Verifications", filled, {"No.": str})


def _notes(rows: tuple[VerificationRow, ...]) -> Grid:
    notes = {row.number: f"Void: {row.void_reason}" if row.void_reason else row.note for row in rows}
    notes = {number: note for number, note in notes.items() if note}
    return Grid("Notes", {"No.": list(notes), "Note": list(notes.values())}, {"No.": str})


def _points(live: list[VerificationRow]) -> Grid:
    points = [{"date": row.date, **point} for row in live for point in row.points]
    headings = {"date": "Date", **POINT_HEADINGS, "as_found": "As found", "as_left": "As left", "coverage_factor": "k"}
    columns = {heading: [point[name] for point in points] for name, heading in headings.items()}
    columns = {heading: cells for heading, cells in columns.items() if set(cells) - {None, ""}}
    # A reading is shown with every digit that it was given.
    formats = dict.fromkeys(columns.keys() - {"Date", "Point", "Unit"}, "{:.12g}".format)
    return Grid("Measured points", columns, formats)


def _change_grid(changes: tuple[Change, ...]) -> Grid:
    columns = {
        "When": [local_time(change.at) for change in changes],
        "Who": [change.by for change in changes],
        "Record": [change.record for change in changes],
        "Change": [" ".join((change.action, ", ".join(change.before))).replace("_", " ") for change in changes],
        "Reason": [change.reason for change in changes],
    }
    return Grid("Corrections", columns, caption="The audit trail has the old and the new values.", detail=True)
