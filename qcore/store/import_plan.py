"""Comparing a history with the register, to find what an import would add. Nothing here writes."""

import datetime as dt
import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import sqlalchemy as sa

from qcore.errors import InputError
from qcore.store import rows, verifications
from qcore.store.history import VERIFICATION_FIELDS, HistoryRecord
from qcore.store.schema import fields
from qcore.store.schema.register import Family, Instrument, Verification
from qcore.words import listed, plural, quoted

_families = Family.__table__.c
_instruments = Instrument.__table__.c
_verifications = Verification.__table__.c
_BLANK_INSTRUMENT = {
    column.name: Instrument.model_fields[column.name].default for column in rows.content_columns(Instrument)
}


@dataclass(slots=True)
class Incoming:
    """A checked record. `instrument`, `family` and `standards` are folded names."""

    index: int
    instrument: str
    family: str
    values: dict[str, Any]
    readings: verifications.Readings
    standards: list[str]
    details: dict[str, Any]


@dataclass
class Plan:
    """What is new. Families and instruments, new or known, are keyed by their folded names."""

    known_families: dict[str, sa.Row]
    known_instruments: dict[str, sa.Row]
    verifications: list[Incoming] = field(default_factory=list)
    families: dict[str, str] = field(default_factory=dict)
    instruments: dict[str, dict[str, Any]] = field(default_factory=dict)
    family_of: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def make_plan(connection: sa.Connection, records: Sequence[HistoryRecord], *, demo: bool = False) -> Plan:
    families = sa.select(*_families["id", "folded", "name", "demo"]).where(_families.voided_at.is_(None))
    instruments = sa.select(*_instruments["id", "folded", "code", "family_id", "demo"])
    plan = Plan(
        {row.folded: row for row in connection.execute(families)},
        {row.folded: row for row in connection.execute(instruments.where(_instruments.voided_at.is_(None)))},
    )
    days = defaultdict(list)
    for index, record in enumerate(records):
        incoming = _checked(index, record)
        days[incoming.instrument, incoming.values["date"]].append(incoming)
    stored_days, imported = _stored(connection, {date for _, date in days})
    repeats = 0
    for day, same_day in days.items():
        distinct = _without_repeats(same_day)
        repeats += len(same_day) - len(distinct)
        plan.verifications += _not_yet_stored(distinct, stored_days.get(day, []), imported, records)
    plan.verifications.sort(key=lambda incoming: incoming.index)
    if not demo:
        _refuse_demo(plan)
    _plan_instruments(plan, records)
    _add_warnings(plan, repeats, [incoming for same_day in days.values() for incoming in same_day])
    return plan


@lru_cache(maxsize=2**16)
def _folded(field_name: str, name: str) -> str:
    return fields.fold(fields.required_line(field_name, name))


def _checked(index: int, record: HistoryRecord) -> Incoming:
    try:
        instrument = _folded("instrument", record.instrument)
        family = _folded("family", record.family) if record.family.strip() else ""
        values = rows.cleaned(Verification, {name: getattr(record, name) for name in VERIFICATION_FIELDS})
        readings = verifications.checked_points(record.points, values)
        standards = sorted({_folded("standards", code) for code in record.standards})
        given = {name: value for name, value in record.details.items() if value is not None and value != ""}
        details = rows.cleaned(Instrument, given)
        if instrument in standards:
            raise InputError(f"{quoted(record.instrument)} cannot be verified against itself.")
    except InputError as error:
        raise InputError(error.message, index=index) from None
    identity = "\n".join((instrument, values["date"].isoformat(), values["as_found"], values["certificate"]))
    values["imported_as"] = hashlib.sha256(identity.encode()).hexdigest()[:32]
    return Incoming(index, instrument, family, values, readings, standards, details)


def _stored(connection: sa.Connection, dates: set[dt.date]) -> tuple[dict[tuple[str, dt.date], list[sa.Row]], set[str]]:
    """The live verifications on those dates, and the digests of all imported ones, void or corrected as they may be."""
    query = (
        sa.select(_instruments.folded, *_verifications["date", "as_found", "certificate", "imported_as"])
        .add_columns(_verifications.voided_at.is_(None))
        .join_from(Verification, Instrument)
        .where(_instruments.voided_at.is_(None))
    )
    days = defaultdict(list)
    imported = set()
    for row in connection.execute(query).all():
        instrument, date, _, _, imported_as, live = row
        imported.add(imported_as)
        if live and date in dates:
            days[instrument, date].append(row)
    return days, imported


def _without_repeats(same_day: list[Incoming]) -> list[Incoming]:
    if len(same_day) == 1:
        return same_day
    distinct: dict[str, Incoming] = {}
    for incoming in same_day:
        first = distinct.setdefault(incoming.values["imported_as"], incoming)
        if (first.values, first.readings, first.standards) != (incoming.values, incoming.readings, incoming.standards):
            raise InputError(
                "An earlier row has the same instrument, date, result and certificate, but other details. "
                "Keep one of the two, or give each its own certificate number.",
                index=incoming.index,
            )
    return list(distinct.values())


def _not_yet_stored(
    same_day: list[Incoming], stored: list[sa.Row], imported: set[str], records: Sequence[HistoryRecord]
) -> list[Incoming]:
    """Pair off one instrument's records of one day with those in the register, and return the rest."""
    unseen = [incoming for incoming in same_day if incoming.values["imported_as"] not in imported]
    if not stored or not unseen:
        return unseen
    digests = {incoming.values["imported_as"] for incoming in same_day}
    exact = {(row.as_found, row.certificate) for row in stored}
    given = {(incoming.values["as_found"], incoming.values["certificate"]) for incoming in same_day}
    unpaired = [r for r in stored if r.imported_as not in digests and (r.as_found, r.certificate) not in given]
    new = []
    for incoming in unseen:
        as_found, certificate = incoming.values["as_found"], incoming.values["certificate"]
        if (as_found, certificate) in exact:
            continue
        # One side may simply lack the certificate number.
        if twins := [row for row in unpaired if row.as_found == as_found and "" in (row.certificate, certificate)]:
            unpaired.remove(twins[0])
        else:
            new.append(incoming)
    for incoming in new:
        certificate = incoming.values["certificate"]
        if rivals := [
            row for row in unpaired if row.certificate == certificate or "" in (row.certificate, certificate)
        ]:
            raise InputError(
                f"The register has {quoted(records[incoming.index].instrument)} on {rivals[0].date} as "
                f"{rivals[0].as_found}, and this row says {incoming.values['as_found']}. Correct the one that is "
                "wrong. If it was verified twice that day, list both verifications.",
                index=incoming.index,
            )
    return new


def _plan_instruments(plan: Plan, records: Sequence[HistoryRecord]) -> None:
    unknown = [incoming for incoming in plan.verifications if incoming.instrument not in plan.known_instruments]
    for incoming in unknown:
        _new_instrument(plan, incoming.instrument, records[incoming.index].instrument)
        if incoming.family:
            _plan_family(plan, incoming, records[incoming.index])
    # In order of date, so that an instrument that has moved gets its latest location.
    for incoming in sorted(unknown, key=lambda incoming: incoming.values["date"]):
        plan.instruments[incoming.instrument].update(incoming.details)
    for incoming in plan.verifications:
        for code in records[incoming.index].standards:
            if (folded := fields.fold(code)) not in plan.known_instruments:
                _new_instrument(plan, folded, code)["is_standard"] = True


def _new_instrument(plan: Plan, folded: str, code: str) -> dict[str, Any]:
    if folded not in plan.instruments:
        plan.instruments[folded] = _BLANK_INSTRUMENT | rows.cleaned(Instrument, {"code": code})
    return plan.instruments[folded]


def _plan_family(plan: Plan, incoming: Incoming, record: HistoryRecord) -> None:
    if incoming.family not in plan.known_families and incoming.family not in plan.families:
        plan.families[incoming.family] = fields.required_line("family", record.family)
    if (earlier := plan.family_of.setdefault(incoming.instrument, incoming.family)) != incoming.family:
        other = plan.families.get(earlier) or plan.known_families[earlier].name
        raise InputError(
            f"{quoted(record.instrument)} is in the family {quoted(record.family)} here and in {quoted(other)} "
            "on another row. An instrument has one family.",
            index=incoming.index,
        )


def _refuse_demo(plan: Plan) -> None:
    instruments = {folded: row.code for folded, row in plan.known_instruments.items() if row.demo}
    families = {folded: row.name for folded, row in plan.known_families.items() if row.demo}
    for incoming in plan.verifications:
        if name := instruments.get(incoming.instrument) or families.get(incoming.family):
            raise InputError(
                f"{quoted(name)} belongs to the demo plant. Remove the demo plant first, so that real and "
                "simulated records do not mix.",
                index=incoming.index,
            )


def _add_warnings(plan: Plan, repeats: int, everything: list[Incoming]) -> None:
    if repeats:
        plan.warnings.append(f"Skipped as repeats of an earlier row: {plural(repeats, 'row')}.")
    today = dt.date.today()
    if future := [incoming.values["date"] for incoming in plan.verifications if incoming.values["date"] > today]:
        plan.warnings.append(
            f"Dated in the future, up to {max(future)}: {plural(len(future), 'verification')}. "
            "They do not count towards due dates until then. Check the dates."
        )
    family_ids = {folded: family.id for folded, family in plan.known_families.items()}
    moved = {
        known.code
        for incoming in everything
        if incoming.family
        and (known := plan.known_instruments.get(incoming.instrument))
        and known.family_id != family_ids.get(incoming.family, 0)
    }
    if moved:
        plan.warnings.append(
            f"The register gives another family, or none, for {listed(map(quoted, sorted(moved)), most=5)}. "
            "An import changes no existing instrument: edit it in the register."
        )
