"""Verifications, with their measured points and the standards that were used."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from qcore.errors import InputError
from qcore.store import rows
from qcore.store.actors import Actor
from qcore.store.database import Store
from qcore.store.schema.register import Instrument, Point, StandardUse, Verification
from qcore.store.writing import Write, request_key
from qcore.words import quoted

MOST_POINTS = 10_000
POINT_FIELDS = tuple(column.name for column in rows.content_columns(Point) if column.name != "verification_id")

Readings = list[dict[str, Any]]


@dataclass(frozen=True)
class Details:
    verification: Verification
    points: list[Point]
    standards: list[Instrument]


def add(
    store: Store,
    actor: Actor,
    verification: Verification,
    *,
    points: Sequence[Point] = (),
    standard_ids: Iterable[int] = (),
    key: str | None = None,
) -> Verification:
    """Record a verification. An instrument cannot have two with the same date, result and certificate."""
    values = rows.content(verification)
    readings = checked_points(points, values)
    standard_ids = sorted(set(standard_ids))
    digest = request_key(key, values, readings, standard_ids)
    with store.writing(actor, Verification.add_role) as write:
        if earlier := write.repeated(Verification, digest):
            return earlier
        standards = _checked_standards(write, values["instrument_id"], standard_ids)
        parts = {"points": readings, "standards": [standard.code for standard in standards]}
        stored = write.add(verification, digest=digest, parts=parts)
        insert_parts(write.connection, [(stored.id, readings, [standard.id for standard in standards])])
        return stored


def correct(
    store: Store,
    actor: Actor,
    verification: Verification,
    /,
    reason: str,
    *,
    points: Sequence[Point] | None = None,
    standard_ids: Iterable[int] | None = None,
    **changes: Any,
) -> Verification:
    """Change fields, or replace the points or the standards. The audit trail keeps what they were."""
    with store.writing(actor, Verification.add_role) as write:
        write.require_owner(write.live(Verification, verification.id))
        old = details(store, verification.id)
        values = rows.content(old.verification, **changes)
        readings = checked_points(old.points if points is None else points, values)
        kept = [standard.id for standard in old.standards]
        wanted = kept if standard_ids is None else sorted(set(standard_ids))
        standards = _checked_standards(write, values["instrument_id"], wanted, kept=kept)
        parts = {
            "points": ([_reading(point) for point in old.points], readings),
            "standards": ([standard.code for standard in old.standards], [standard.code for standard in standards]),
        }
        stored = write.correct(old.verification, verification.version, reason, changes, parts=parts)
        if any(before != after for before, after in parts.values()):
            for model in (Point, StandardUse):
                write.connection.execute(sa.delete(model).filter_by(verification_id=stored.id))
            insert_parts(write.connection, [(stored.id, readings, [standard.id for standard in standards])])
        return stored


def details(store: Store, verification_id: int) -> Details:
    with store.reading():
        verification = store.get(Verification, verification_id)
        points = sa.select(Point).filter_by(verification_id=verification.id).order_by(Point.__table__.c.id)
        standards = sa.select(Instrument).join(StandardUse).filter_by(verification_id=verification.id)
        return Details(verification, store.load(points), store.load(standards.order_by(Instrument.__table__.c.id)))


def of_instrument(store: Store, instrument_id: int, *, include_void: bool = False) -> list[Verification]:
    """Oldest first."""
    found = store.all(Verification, instrument_id=instrument_id, include_void=include_void)
    return sorted(found, key=lambda verification: (verification.date, verification.id))


def checked_points(points: Sequence[Point], verdicts: Mapping[str, Any]) -> Readings:
    """The points' values. A pass is refused beside a reading that is out of tolerance."""
    if len(points) > MOST_POINTS:
        raise InputError(f"A verification can have {MOST_POINTS:,} points; got {len(points):,}.")
    readings = []
    for number, point in enumerate(points, start=1):
        name = f"Point {quoted(point.label) if point.label else number}"
        try:
            reading = _reading(point)
        except InputError as error:
            raise InputError(f"{name}: {error.message}") from None
        for stage in ("as_found", "as_left"):
            if verdicts[stage] == "pass" and point.outside(reading[stage]):
                raise InputError(
                    f"{name} reads {reading[stage]:.12g}, out of tolerance, so `{stage}` cannot be a pass."
                )
        readings.append(reading)
    return readings


def insert_parts(connection: sa.Connection, parts: Sequence[tuple[int, Readings, Sequence[int]]]) -> None:
    """Store the points and the standards' ids of each verification."""
    points = ((owner, *reading.values()) for owner, readings, _ in parts for reading in readings)
    rows.insert_many(connection, Point.__table__, ("verification_id", *POINT_FIELDS), points)
    uses = ((owner, standard_id) for owner, _, standard_ids in parts for standard_id in standard_ids)
    rows.insert_many(connection, StandardUse.__table__, ("verification_id", "standard_id"), uses)


def _reading(point: Point) -> dict[str, Any]:
    reading = rows.cleaned(Point, {name: getattr(point, name) for name in POINT_FIELDS})
    point.check()
    return reading


def _checked_standards(
    write: Write, instrument_id: int, standard_ids: Sequence[int], kept: Sequence[int] = ()
) -> list[Instrument]:
    standards = []
    for standard_id in standard_ids:
        standard = rows.get(write.connection, Instrument, standard_id)
        if standard.id == instrument_id:
            raise InputError(f"{quoted(standard.code)} cannot be verified against itself.")
        if standard.id not in kept and not write.live(Instrument, standard.id).is_standard:
            raise InputError(f"{quoted(standard.code)} is not marked as a reference standard in the register.")
        standards.append(standard)
    return standards
