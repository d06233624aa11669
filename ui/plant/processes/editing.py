"""Changes to monitored characteristics. Each keeps the stored signals true to the stored subgroups and limits."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from qcore import InputError, Result
from qcore.results import DETAIL
from qcore.store import Actor, Store, monitoring, signals, subgroups
from qcore.store.schema import Characteristic, Signal, Subgroup
from qcore.store.signals import NewSignal
from qcore.store.subgroups import NewSubgroup
from qcore.words import listed, quoted
from spc.capability.indices import Tolerance
from spc.charts.kinds import KINDS
from ui.plant.processes.charts import history_start, signals_between, spans, stored_from
from ui.plant.processes.entries import Entries, not_yet_stored, starts_as_stored, typed_subgroup
from ui.plant.processes.forms import SetUp

_LOOK_BACK_FOR_REPEATS = 5000
_SLIP_TOLERANCES, _SLIP_SIGMAS = 10, 50


@dataclass(frozen=True, kw_only=True, eq=False)
class Appended(Result):
    """`first` is the first new subgroup's number. They are not `judged` while the characteristic has no limits."""

    characteristic: str
    added: int
    first: int | None
    judged: bool
    signals: tuple[NewSignal, ...]
    outside_tolerance: tuple[float, ...]
    readings: tuple[float, ...] = field(metadata=DETAIL)
    kind: str = field(metadata=DETAIL)


def add_characteristic(store: Store, actor: Actor, set_up: SetUp, *, key: str | None = None) -> Characteristic:
    _check(set_up)
    return store.add(actor, Characteristic(**set_up.model_dump()), key=key)


def change_characteristic(
    store: Store, actor: Actor, seen: Characteristic, set_up: SetUp, reason: str, *, retired: bool
) -> Characteristic:
    _check(set_up)
    with store.writing(actor, Characteristic.add_role):
        status = status_of(store, seen)
        if set_up.chart != status.characteristic.chart and (status.last_number or status.limits):
            raise InputError("`chart` cannot change once there are subgroups or limits. Set up a new characteristic.")
        return store.correct(actor, seen, reason, **set_up.model_dump(), retired=retired)


def set_up_of(characteristic: Characteristic) -> SetUp:
    return SetUp.read({name: getattr(characteristic, name) for name in SetUp.model_fields})


def status_of(store: Store, characteristic: Characteristic) -> monitoring.Status:
    return monitoring.overview(store, characteristic.id)[0]


def append(
    store: Store, actor: Actor, characteristic: Characteristic, entries: Entries, *, key: str | None
) -> Appended:
    """Store subgroups with the signals that they raise. A repeat with the same `key` stores nothing."""
    with store.writing(actor, Subgroup.add_role):
        status = status_of(store, characteristic)
        characteristic, limits, first = status.characteristic, status.limits, status.last_number + 1
        numbers, found = subgroups.numbers_after(status.last_number, entries.subgroups), []
        if limits is not None and numbers:
            numbered = stored_from(store, characteristic, history_start(characteristic, limits.first_subgroup, first))
            numbered |= dict(zip(numbers, entries.subgroups, strict=True))
            found = signals_between(characteristic, limits, numbered, first, numbers[-1])
        added = subgroups.append(store, actor, status, entries.subgroups, found, key=key)
    new = entries.subgroups if added else []
    return Appended(
        characteristic=characteristic.name,
        added=added,
        first=numbers[0] if added else None,
        judged=limits is not None,
        signals=tuple(found) if added else (),
        outside_tolerance=_outside(characteristic, new),
        readings=tuple(new[0].values) if added == 1 else (),
        kind=characteristic.chart,
        warnings=(*entries.warnings, *_slips(status, new, numbers)),
    )


def append_file(store: Store, actor: Actor, characteristic: Characteristic, entries: Entries) -> Appended:
    """As `append`, less the subgroups that this file, or an earlier and shorter copy of it, has brought."""
    with store.writing(actor, Subgroup.add_role):
        stored = subgroups.read(store, characteristic.id, last=len(entries.subgroups) + _LOOK_BACK_FOR_REPEATS)
        new = not_yet_stored(entries, stored)
        appended = append(store, actor, characteristic, new, key="file")
        # Checked last, because the very same file again is no fault. Raising takes the subgroups back.
        if appended.added and not new.dated and (repeated := starts_as_stored(new, stored)):
            raise InputError(
                f"The file repeats the stored subgroups from {repeated} on, and then differs from the chart, so its "
                "new rows cannot be told apart. Nothing was stored. Append a file with the new rows alone."
            )
        return appended


def find_subgroup(store: Store, characteristic: Characteristic, number: int) -> Subgroup:
    found = store.all(Subgroup, characteristic_id=characteristic.id, number=number) if 0 < number < 2**31 else []
    if not found:
        raise InputError(f"{quoted(characteristic.name)} has no subgroup {number}, or it is void.")
    return found[0]


def correct_subgroup(store: Store, actor: Actor, seen: Subgroup, values: str, reason: str, *, size: str = "") -> None:
    with store.writing(actor, Subgroup.add_role):
        characteristic = store.get(Characteristic, seen.characteristic_id)
        kept_size = "" if seen.size is None else repr(seen.size)
        typed = typed_subgroup(characteristic, values, size=size.strip() or kept_size).subgroups[0]
        subgroups.correct(store, actor, seen, reason, values=typed.values, size=typed.size)
        judge_again(store, actor, characteristic, seen.number, f"Subgroup {seen.number} was corrected")


def void_subgroup(store: Store, actor: Actor, seen: Subgroup, reason: str) -> None:
    with store.writing(actor, Subgroup.add_role):
        store.void(actor, seen, reason)
        characteristic = store.get(Characteristic, seen.characteristic_id)
        judge_again(store, actor, characteristic, seen.number, f"Subgroup {seen.number} was voided")


def judge_again(store: Store, actor: Actor, characteristic: Characteristic, first: int, reason: str) -> None:
    """Judge the subgroups from `first` on afresh, each under the limits of its time."""
    versions = monitoring.limit_versions(store, characteristic.id)
    judging = [span for span in spans(versions, status_of(store, characteristic).last_number) if span[2] >= first]
    numbered = stored_from(store, characteristic, history_start(characteristic, 1, first))
    found: list[NewSignal] = []
    # Reconciling reaches to the end of the chart, so the latest version goes first and its signals are carried back.
    for limits, start, end in reversed(judging):
        found += signals_between(characteristic, limits, numbered, max(start, first), end)
        signals.reconcile(store, actor, limits, found, reason, first=max(start, first))


def open_signals_at(store: Store, characteristic: Characteristic, numbers: Sequence[int]) -> list[Signal]:
    """The open signals of these subgroups, each of which must have one; with no numbers, all of them."""
    waiting = signals.entries(store, characteristic.id, open_only=True)
    if not waiting:
        raise InputError(f"{quoted(characteristic.name)} has no open signal.")
    signalling = sorted({entry.subgroup for entry in waiting})
    if unknown := sorted(set(numbers) - set(signalling)):
        raise InputError(f"Subgroup {unknown[0]} has no open signal. Those that have: {listed(signalling)}.")
    return [entry.signal for entry in waiting if not numbers or entry.subgroup in numbers]


def _check(set_up: SetUp) -> None:
    Tolerance(set_up.lsl, set_up.usl).check_target(set_up.target)
    kind, size = KINDS[set_up.chart], set_up.subgroup_size or 1
    if kind.counts and (set_up.lsl is not None or set_up.usl is not None):
        raise InputError("A count has no tolerance. Leave out `lsl` and `usl`.")
    if set_up.chart in ("i-mr", "c") and size > 1:
        raise InputError(f"The {set_up.chart} chart takes one value at a time. Leave out `subgroup_size`.")
    if not kind.counts and not kind.takes_singles and size < 2:
        raise InputError("Give a `subgroup_size` of 2 or more, or choose the individuals chart (i-mr).")


def _slips(status: monitoring.Status, groups: Sequence[NewSubgroup], numbers: Sequence[int]) -> list[str]:
    """A reading so far out is more likely a misplaced decimal mark than a part."""
    lsl, usl, limits = status.characteristic.lsl, status.characteristic.usl, status.limits
    if lsl is not None and usl is not None:
        middle, reach = (lsl + usl) / 2, _SLIP_TOLERANCES * (usl - lsl)
    elif limits and limits.sigma and not KINDS[status.characteristic.chart].counts:
        middle, reach = limits.center, _SLIP_SIGMAS * limits.sigma
    else:
        return []
    far = [
        f"{value:.15g} in subgroup {number}"
        for number, group in zip(numbers, groups, strict=False)
        for value in group.values
        if abs(value - middle) > reach
    ]
    return [f"Far enough out to be a typing slip: {listed(far, most=3)}. If so, correct the subgroup."] * bool(far)


def _outside(characteristic: Characteristic, groups: Sequence[NewSubgroup]) -> tuple[float, ...]:
    lowest = -float("inf") if characteristic.lsl is None else characteristic.lsl
    highest = float("inf") if characteristic.usl is None else characteristic.usl
    return tuple(value for group in groups for value in group.values if not lowest <= value <= highest)
