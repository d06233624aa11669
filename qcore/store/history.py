"""The verification history as plain records: what an export gives and an import takes."""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import sqlalchemy as sa

from qcore.store import rows
from qcore.store.database import Store
from qcore.store.schema.register import Family, Instrument, Point, StandardUse, Verification

VERIFICATION_FIELDS = ("date", "as_found", "as_left", "adjusted", "performed_by", "certificate", "note")
INSTRUMENT_DETAILS = tuple(c.name for c in rows.content_columns(Instrument) if c.name not in ("code", "family_id"))

_families = Family.__table__.c
_instruments = Instrument.__table__.c
_verifications = Verification.__table__.c
_points = Point.__table__.c
_uses = StandardUse.__table__.c


@dataclass(slots=True)
class HistoryRecord:
    """One verification, with names in place of ids. `details` holds the instrument's `INSTRUMENT_DETAILS`."""

    instrument: str
    date: dt.date
    as_found: str
    as_left: str = "unknown"
    adjusted: bool | None = None
    performed_by: str = ""
    certificate: str = ""
    note: str = ""
    family: str = ""
    standards: tuple[str, ...] = ()
    points: tuple[Point, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict)


@rows.in_bulk()
def export(
    store: Store, *, family_id: int | None = None, include_demo: bool = True, parts: bool = True
) -> list[HistoryRecord]:
    """The live verifications by instrument and date. Without `parts`, points and standards are not read."""
    chosen: list[Any] = [_instruments.voided_at.is_(None), _verifications.voided_at.is_(None)]
    if family_id is not None:
        chosen.append(_instruments.family_id == family_id)
    if not include_demo:
        chosen.append(sa.not_(_instruments.demo))
    selected = sa.select(_verifications.id).join_from(Verification, Instrument).where(*chosen)
    query = selected.add_columns(_verifications.instrument_id, *_verifications[VERIFICATION_FIELDS])
    with store.reading() as connection:
        instruments = _instruments_by_id(connection)
        found = connection.execute(query.order_by(_verifications.date, _verifications.id)).all()
        points = _points_by_verification(connection, selected) if parts else {}
        uses = _standards_by_verification(connection, selected) if parts else {}
    records = []
    for number, instrument_id, *values in sorted(found, key=lambda row: instruments[row[1]][0]):
        _, code, family, details = instruments[instrument_id]
        standards = tuple(sorted(instruments[standard_id][1] for standard_id in uses.get(number, ())))
        values += [family, standards, tuple(points.get(number, ())), details]
        records.append(HistoryRecord(code, *values))
    return records


def _instruments_by_id(connection: sa.Connection) -> dict[int, tuple[str, str, str, dict[str, Any]]]:
    query = sa.select(*_instruments["id", "folded", "code"], _families.name, *_instruments[INSTRUMENT_DETAILS])
    return {
        number: (folded, code, family or "", dict(zip(INSTRUMENT_DETAILS, details, strict=True)))
        for number, folded, code, family, *details in connection.execute(query.outerjoin_from(Instrument, Family))
    }


def _points_by_verification(connection: sa.Connection, selected: sa.Select[Any]) -> dict[int, list[Point]]:
    points = defaultdict(list)
    for point in rows.load(
        connection, sa.select(Point).where(_points.verification_id.in_(selected)).order_by(_points.id)
    ):
        points[point.verification_id].append(point)
    return points


def _standards_by_verification(connection: sa.Connection, selected: sa.Select[Any]) -> dict[int, list[int]]:
    uses = defaultdict(list)
    query = sa.select(_uses.verification_id, _uses.standard_id).where(_uses.verification_id.in_(selected))
    for verification_id, standard_id in connection.execute(query):
        uses[verification_id].append(standard_id)
    return uses
