"""Monitored characteristics and the versions of their limits."""

import datetime as dt
from dataclasses import dataclass

import sqlalchemy as sa

from qcore.store import rows
from qcore.store.actors import Actor
from qcore.store.database import Store
from qcore.store.errors import Conflict
from qcore.store.schema import Characteristic, Limits, Signal, Subgroup

_limits = Limits.__table__.c
_subgroups = Subgroup.__table__.c
_signals = Signal.__table__.c


@dataclass(frozen=True)
class Status:
    """`subgroups` counts the live ones; `last_number` is the highest given out, void or not, and 0 at first."""

    characteristic: Characteristic
    limits: Limits | None
    subgroups: int
    last_number: int
    last_taken_at: dt.datetime | None
    open_signals: int


def overview(store: Store, characteristic_id: int | None = None) -> list[Status]:
    """Every live characteristic by name, or just one, in four queries."""
    live = _subgroups.voided_at.is_(None)
    totals = sa.select(
        _subgroups.characteristic_id,
        sa.func.count(sa.case((live, 1))),
        sa.func.max(_subgroups.number),
        sa.func.max(sa.case((live, _subgroups.taken_at))),
    )
    waiting = (
        sa.select(_subgroups.characteristic_id, sa.func.count())
        .join_from(Signal, Subgroup)
        .where(live, _signals.voided_at.is_(None), _signals.closed_at.is_(None))
    )
    if characteristic_id is not None:
        own = _subgroups.characteristic_id == characteristic_id
        totals, waiting = totals.where(own), waiting.where(own)
    newest = sa.select(sa.func.max(_limits.id)).group_by(_limits.characteristic_id)
    with store.reading():
        found = (
            store.all(Characteristic) if characteristic_id is None else [store.get(Characteristic, characteristic_id)]
        )
        limits = {row.characteristic_id: row for row in store.load(sa.select(Limits).where(_limits.id.in_(newest)))}
        counts = {row[0]: row[1:] for row in store.load(totals.group_by(_subgroups.characteristic_id))}
        signals = dict(store.load(waiting.group_by(_subgroups.characteristic_id)))
    statuses = []
    for one in found:
        subgroups, last_number, last_taken_at = counts.get(one.id, (0, 0, None))
        statuses.append(Status(one, limits.get(one.id), subgroups, last_number, last_taken_at, signals.get(one.id, 0)))
    return statuses


def limit_versions(store: Store, characteristic_id: int) -> list[Limits]:
    """Oldest first; the last is in force."""
    return store.all(Limits, characteristic_id=characteristic_id)


def add_limits(store: Store, actor: Actor, limits: Limits) -> Limits:
    """Freeze a new version. Its `number` is one more than that of the version the person saw, or 1."""
    values = rows.content(limits)
    with store.writing(actor, Limits.add_role) as write:
        versions = limit_versions(store, values["characteristic_id"])
        if versions and rows.content(versions[-1]) == values:
            return versions[-1]
        if values["number"] != len(versions) + 1:
            raise Conflict("The limits were revised after you opened the page. Look at the new ones first.")
        return write.add(limits, reason=values["reason"])
