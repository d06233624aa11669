"""The subgroups of a monitored characteristic, and their measurements."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby
from operator import itemgetter
from typing import Any

import sqlalchemy as sa

from qcore import checks
from qcore.errors import InputError
from qcore.store import rows
from qcore.store.actors import Actor
from qcore.store.database import Store
from qcore.store.errors import Conflict
from qcore.store.monitoring import Status, overview
from qcore.store.schema import fields
from qcore.store.schema.monitoring import Characteristic, Measurement, Subgroup
from qcore.store.signals import NewSignal, add_missing
from qcore.store.writing import Write, request_key
from qcore.words import plural

_subgroups = Subgroup.__table__.c
_measurements = Measurement.__table__.c


@dataclass(frozen=True, slots=True)
class NewSubgroup:
    """A count is one value, with the `size` of its sample. With no `taken_at`, it was taken now.

    `skipped` subgroups before it were not measured. Their numbers stay unused, which leaves a gap in the chart.
    """

    values: Sequence[float]
    label: str = ""
    taken_at: dt.datetime | None = None
    size: float | None = None
    note: str = ""
    skipped: int = 0


@dataclass(frozen=True, slots=True)
class Sample:
    """A stored subgroup with its values, light enough to read by the hundred thousand."""

    id: int
    number: int
    label: str
    taken_at: dt.datetime
    size: float | None
    entered_by: str
    values: tuple[float, ...]


@rows.in_bulk()
def append(
    store: Store,
    actor: Actor,
    seen: Status,
    subgroups: Sequence[NewSubgroup],
    signals: Sequence[NewSignal] = (),
    *,
    key: str | None = None,
) -> int:
    """Add subgroups, numbered from `seen.last_number` + 1, together with the signals that they raise.

    The signals were worked out from the status `seen`, so everything is refused if the subgroups or limits have
    changed since. Returns how many were added: 0 if the same `key` has brought the same subgroups before.
    """
    checked = [_checked(index, subgroup) for index, subgroup in enumerate(subgroups)]
    digest = request_key(key, seen.characteristic.id, checked)
    with store.writing(actor, Subgroup.add_role) as write:
        characteristic = write.live(Characteristic, seen.characteristic.id)
        if not checked or write.repeated(Subgroup, digest):
            return 0
        if characteristic.retired:
            raise InputError(f"The {characteristic.described()} is retired and takes no more subgroups.")
        if _position(overview(store, characteristic.id)[0]) != _position(seen):
            raise Conflict("Someone has changed this chart meanwhile. Nothing was stored: enter your values again.")
        _insert(write, characteristic, checked, numbers_after(seen.last_number, subgroups), digest)
        if signals:
            if seen.limits is None:
                raise InputError("A characteristic with no limits cannot signal.")
            add_missing(write, seen.limits, signals)
        return len(checked)


def numbers_after(last_number: int, subgroups: Sequence[NewSubgroup]) -> list[int]:
    """The numbers that new subgroups will take."""
    steps = (1 + checks.whole("skipped", subgroup.skipped) for subgroup in subgroups)
    return list(accumulate(steps, initial=last_number))[1:]


def correct(
    store: Store,
    actor: Actor,
    subgroup: Subgroup,
    /,
    reason: str,
    *,
    values: Sequence[float] | None = None,
    **changes: Any,
) -> Subgroup:
    """Change the values, `label`, `taken_at`, `size` or `note`. Follow it with `signals.reconcile`."""
    if changes.keys() & {"characteristic_id", "number"}:
        raise TypeError("A subgroup keeps its characteristic and its number.")
    with store.writing(actor, Subgroup.add_role) as write:
        stored = write.live(Subgroup, subgroup.id)
        write.require_owner(stored)
        own = _measurements.subgroup_id == stored.id
        old = store.load(sa.select(_measurements.value).where(own).order_by(_measurements.position))
        new = old if values is None else _checked_values(values)
        stored = write.correct(stored, subgroup.version, reason, changes, parts={"values": (old, new)})
        if new != old:
            write.connection.execute(sa.delete(Measurement).where(own))
            _insert_measurements(write, [stored.id], [new])
        return stored


@rows.in_bulk()
def read(store: Store, characteristic_id: int, *, first: int = 1, last: int | None = None) -> list[Sample]:
    """The live subgroups from number `first` on, in order; with `last`, only that many of the latest."""
    chosen = [_subgroups.characteristic_id == characteristic_id, _subgroups.voided_at.is_(None)]
    heads = sa.select(*_subgroups["id", "number", "label", "taken_at", "size", "created_by"]).where(*chosen)
    heads = heads.where(_subgroups.number >= first).order_by(_subgroups.number.desc()).limit(last)
    with store.reading() as connection:
        found = connection.execute(heads).all()[::-1]
        if not found:
            return []
        query = (
            sa.select(_measurements.subgroup_id, _measurements.value)
            .join_from(Measurement, Subgroup)
            .where(*chosen, _subgroups.number >= found[0].number)
            .order_by(_subgroups.number, _measurements.position)
        )
        groups = groupby(connection.execute(query).all(), key=itemgetter(0))
    values = {subgroup_id: tuple(value for _, value in group) for subgroup_id, group in groups}
    return [Sample(*head, values[head[0]]) for head in found]  # type: ignore[call-arg]


def _position(status: Status) -> tuple[int, int, int | None]:
    return status.last_number, status.subgroups, status.limits.id if status.limits else None


def _checked_values(values: Sequence[float]) -> list[float]:
    if len(values) == 0:
        raise InputError("A subgroup needs at least one value.")
    return [checks.finite("value", fields.checked_number("value", value)) for value in values]


def _checked(index: int, subgroup: NewSubgroup) -> tuple[dict[str, Any], list[float]]:
    head: dict[str, Any] = {"label": subgroup.label, "size": subgroup.size, "note": subgroup.note}
    if subgroup.taken_at is not None:
        head["taken_at"] = subgroup.taken_at
    try:
        return rows.cleaned(Subgroup, head), _checked_values(subgroup.values)
    except InputError as error:
        raise InputError(error.message, index=index) from None


def _insert(
    write: Write,
    characteristic: Characteristic,
    checked: list[tuple[dict[str, Any], list[float]]],
    numbers: list[int],
    digest: str | None,
) -> None:
    heads = [
        {"characteristic_id": characteristic.id, "number": number, "taken_at": write.at, **head}
        for number, (head, _) in zip(numbers, checked, strict=True)
    ]
    heads[0]["request_key"] = digest
    what = f"subgroup {numbers[0]}" if len(heads) == 1 else plural(len(heads), "subgroup")
    ids = write.add_many(Subgroup, heads, title=f"{characteristic.name}, {what}", demo=characteristic.demo)
    _insert_measurements(write, ids, [values for _, values in checked])


def _insert_measurements(write: Write, ids: list[int], groups: list[list[float]]) -> None:
    measurements = (
        (subgroup_id, position, value)
        for subgroup_id, values in zip(ids, groups, strict=True)
        for position, value in enumerate(values, start=1)
    )
    rows.insert_many(write.connection, Measurement.__table__, ("subgroup_id", "position", "value"), measurements)
