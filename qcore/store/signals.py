"""Signals on monitored characteristics, and what was done about them."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import sqlalchemy as sa

from qcore.errors import InputError
from qcore.store import rows
from qcore.store.actors import Actor
from qcore.store.database import Store
from qcore.store.schema import Characteristic, Limits, Signal, Subgroup, fields
from qcore.store.writing import Write
from qcore.words import plural

_characteristics = Characteristic.__table__.c
_subgroups = Subgroup.__table__.c
_signals = Signal.__table__.c


@dataclass(frozen=True, slots=True)
class NewSignal:
    """A rule broken at the subgroup with this number."""

    subgroup: int
    panel: str
    rule: int
    description: str = ""


@dataclass(frozen=True, slots=True)
class SignalEntry:
    signal: Signal
    characteristic_id: int
    characteristic: str
    subgroup: int
    label: str
    taken_at: dt.datetime


def entries(
    store: Store,
    characteristic_id: int | None = None,
    *,
    open_only: bool = False,
    since: dt.datetime | None = None,
    until: dt.datetime | None = None,
    limit: int | None = None,
) -> list[SignalEntry]:
    """Newest first, without those of void subgroups. A period includes `since` and stops short of `until`."""
    query = live_signals(Signal, *_characteristics["id", "name"], *_subgroups["number", "label", "taken_at"])
    if characteristic_id is not None:
        query = query.where(_characteristics.id == characteristic_id)
    if open_only:
        query = query.where(_signals.closed_at.is_(None))
    if since:
        query = query.where(_subgroups.taken_at >= since)
    if until:
        query = query.where(_subgroups.taken_at < until)
    query = query.order_by(_subgroups.taken_at.desc(), _subgroups.id.desc(), _signals.id).limit(limit)
    return [SignalEntry(*row) for row in store.load(query)]


def live_signals(*selected: object) -> sa.Select:
    query = sa.select(*selected).join_from(Signal, Subgroup).join_from(Subgroup, Characteristic)  # type: ignore[call-overload]
    return query.where(*(columns.voided_at.is_(None) for columns in (_signals, _subgroups, _characteristics)))


def close(store: Store, actor: Actor, signals: Iterable[Signal], cause: str, action: str) -> list[Signal]:
    """Give signals their cause and action, all or none. On a closed signal this corrects them."""
    answer = {"cause": fields.required_note("cause", cause), "action": fields.required_note("action", action)}
    with store.writing(actor, "operator") as write:
        return [_close(write, signal, answer) for signal in signals]


def reconcile(
    store: Store, actor: Actor, limits: Limits, found: Sequence[NewSignal], reason: str, *, first: int = 1
) -> None:
    """After a correction or new limits, make the signals from subgroup number `first` on agree with `found`.

    Open signals that no longer arise are voided. Closed ones stay, as the record of what was done.
    """
    wanted = {(signal.subgroup, signal.panel, signal.rule) for signal in found}
    with store.writing(actor, "operator") as write:
        for entry in entries(store, limits.characteristic_id, open_only=True):
            if entry.subgroup >= first and (entry.subgroup, entry.signal.panel, entry.signal.rule) not in wanted:
                write.void(entry.signal, entry.signal.version, reason)
        add_missing(write, limits, [signal for signal in found if signal.subgroup >= first])


def add_missing(write: Write, limits: Limits, found: Sequence[NewSignal]) -> None:
    if not found:
        return
    limits = write.live(Limits, limits.id)
    first = int(min(signal.subgroup for signal in found))
    span = (_subgroups.characteristic_id == limits.characteristic_id) & (_subgroups.number >= first)
    ids = dict(rows.load(write.connection, sa.select(_subgroups.number, _subgroups.id).where(span)))
    stored = set(rows.load(write.connection, live_signals(*_signals["subgroup_id", "panel", "rule"]).where(span)))
    new = []
    for signal in found:
        if signal.subgroup not in ids:
            raise InputError(f"A signal names subgroup {signal.subgroup}, which does not exist.")
        values = rows.cleaned(Signal, {"panel": signal.panel, "rule": signal.rule, "description": signal.description})
        if (identity := (ids[signal.subgroup], values["panel"], values["rule"])) not in stored:
            stored.add(identity)
            new.append(values | {"subgroup_id": ids[signal.subgroup], "limits_id": limits.id})
    name = rows.get(write.connection, Characteristic, limits.characteristic_id).name
    write.add_many(Signal, new, title=f"{name}, {plural(len(new), 'signal')}", demo=limits.demo)


def _close(write: Write, signal: Signal, answer: dict[str, str]) -> Signal:
    stored = write.live(Signal, signal.id)
    if stored.closed_at is None:
        closing = {**answer, "closed_at": write.at, "closed_by": write.actor.name}
        return write.correct(stored, signal.version, "Cause found", closing, action="close")
    return write.correct(stored, signal.version, "Cause or action corrected", answer)
