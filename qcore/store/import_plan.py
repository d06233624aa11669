"""Comparing a history with the register, to find what an import would add. Nothing here writes."""

import datetime as dt
import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import sqlalchemy as sa

from qcore.errors import InputError
from qcore.store import rows, verifications
from qcore.store.history import VERIFICATION_FIELDS, HistoryRecord
from qcore.store.import_matching import Incoming, Matcher
from qcore.store.schema import fields
from qcore.store.schema.register import Family, Instrument, Verification
from qcore.words import listed, plural, quoted

_families = Family.__table__.c
_instruments = Instrument.__table__.c
_BLANK_INSTRUMENT = {
    column.name: Instrument.model_fields[column.name].default for column in rows.content_columns(Instrument)
}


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
    everything = [_checked(index, record) for index, record in enumerate(records)]
    matcher = Matcher(connection)
    plan.verifications = matcher.new(everything)
    plan.warnings = matcher.warnings()
    if not demo:
        _refuse_demo(plan)
    _plan_instruments(plan, records)
    _add_warnings(plan, everything)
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
    return Incoming(index, record.instrument, instrument, family, values, readings, standards, details)


def _plan_instruments(plan: Plan, records: Sequence[HistoryRecord]) -> None:
    unknown = [incoming for incoming in plan.verifications if incoming.instrument not in plan.known_instruments]
    for incoming in unknown:
        _new_instrument(plan, incoming.instrument, incoming.code)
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


def _add_warnings(plan: Plan, everything: list[Incoming]) -> None:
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
