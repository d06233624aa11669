"""Subgroups, limits and signals."""

import datetime as dt
import math

import numpy as np
import pytest

from qcore import InputError
from qcore.store import Conflict, NotAllowed, audit, monitoring, signals, subgroups
from qcore.store.schema import Characteristic, Limits, Subgroup
from qcore.store.signals import NewSignal
from qcore.store.subgroups import NewSubgroup
from tests.qcore.store.sample_plant import ADMIN


def freeze(store, number, center=7.25, actor=ADMIN):
    limits = Limits(characteristic_id=1, number=number, center=center, sigma=0.02, first_subgroup=1)
    return monitoring.add_limits(store, actor, limits)


def status(store):
    return monitoring.overview(store, 1)[0]


def started(store):
    store.add(ADMIN, Characteristic(name="Bore", chart="xbar-r"))
    freeze(store, 1)
    return status(store)


def test_subgroups_keep_their_order_values_and_times(store, operator):
    taken = dt.datetime(2024, 3, 31, 2, 30, tzinfo=dt.timezone(dt.timedelta(hours=2)))
    values = np.array([0.1 + 0.2, -1e300, 1e-300])
    new = [NewSubgroup(values, "first", taken), NewSubgroup([3], size=50), NewSubgroup([2, 1], taken_at=taken)]
    assert subgroups.append(store, operator, started(store), new) == 3
    first, second, _ = subgroups.read(store, 1)
    assert (first.values, first.label, first.taken_at, first.entered_by) == (tuple(values), "first", taken, "operator")
    assert (second.number, second.values, second.size) == (2, (3.0,), 50)
    store.void(operator, store.get(Subgroup, second.id), "Wrong part")
    assert [sample.values for sample in subgroups.read(store, 1, last=2)] == [tuple(values), (2, 1)]
    assert [sample.number for sample in subgroups.read(store, 1, first=2)] == [3]
    assert (status(store).subgroups, status(store).last_number, status(store).last_taken_at) == (2, 3, taken)


def test_a_repeat_adds_nothing_and_a_stale_chart_is_refused(store, operator):
    seen, new = started(store), [NewSubgroup([7.25])]
    assert [subgroups.append(store, operator, seen, new, key="form 1") for _ in range(2)] == [1, 0]
    with pytest.raises(Conflict):
        subgroups.append(store, operator, seen, new, key="form 2")
    seen = status(store)
    freeze(store, 2, 7.3)
    with pytest.raises(Conflict):
        subgroups.append(store, operator, seen, new, key="form 2")
    assert subgroups.append(store, operator, status(store), new, key="form 2") == 1


@pytest.mark.parametrize(
    ("bad", "raised", "message"),
    [
        (NewSubgroup([1, math.nan]), [], "Item 2: `value` must be a finite"),
        (NewSubgroup([]), [], "at least one value"),
        (NewSubgroup([1], taken_at=dt.datetime(2024, 1, 1)), [], "with its time zone"),
        (NewSubgroup([1]), [NewSignal(3, "X-bar", 1)], "subgroup 3, which does not exist"),
    ],
)
def test_a_bad_batch_stores_nothing(sqlite_store, bad, raised, message):
    with pytest.raises(InputError, match=message):
        subgroups.append(sqlite_store, ADMIN, started(sqlite_store), [NewSubgroup([1]), bad], raised)
    assert subgroups.read(sqlite_store, 1) == []


def test_limits_are_versioned(store, operator):
    started(store)
    assert freeze(store, 2, 7.3).id == freeze(store, 2, 7.3).id
    with pytest.raises(Conflict, match="were revised"):
        freeze(store, 2, 7.4)
    with pytest.raises(NotAllowed):
        freeze(store, 3, actor=operator)
    assert [limits.center for limits in monitoring.limit_versions(store, 1)] == [7.25, 7.3]
    assert status(store).limits.number == 2


def test_a_signal_is_open_until_it_has_a_cause_and_an_action(store, operator):
    raised = [NewSignal(number, "X-bar", 1, "Beyond a limit") for number in (1, 2, 3)]
    subgroups.append(store, operator, started(store), [NewSubgroup([8.0])] * 3, raised)
    third, second, first = signals.entries(store, open_only=True)
    assert (third.characteristic, third.subgroup, status(store).open_signals) == ("Bore", 3, 3)
    with pytest.raises(InputError, match="`action` is required"):
        signals.close(store, operator, [first.signal], "Worn tool", "")
    for _ in range(2):
        (closed,) = signals.close(store, operator, [first.signal], "Worn tool", "Replaced")
    assert (closed.closed_by, closed.version) == ("operator", 2)
    with pytest.raises(Conflict):
        signals.close(store, ADMIN, [second.signal, first.signal], "Cold start", "Waited")
    store.void(operator, store.get(Subgroup, third.signal.subgroup_id), "Wrong part")
    assert [entry.subgroup for entry in signals.entries(store, open_only=True)] == [2]
    assert status(store).open_signals == 1


def test_a_corrected_value_takes_its_signal_with_it(store, operator):
    seen = started(store)
    raised = [NewSignal(1, "X-bar", 1), NewSignal(2, "X-bar", 1)]
    subgroups.append(store, operator, seen, [NewSubgroup([9.0]), NewSubgroup([72.5, 7.2])], raised)
    signals.close(store, operator, [signals.entries(store)[1].signal], "Worn tool", "Replaced")
    typo = store.get(Subgroup, 2)
    subgroups.correct(store, operator, typo, "Misplaced comma", values=[7.25, 7.2])
    signals.reconcile(store, operator, seen.limits, [NewSignal(2, "Range", 2)] * 2, "Value corrected")
    assert subgroups.read(store, 1)[1].values == (7.25, 7.2)
    assert audit.of_record(store, typo)[-1].before == {"values": [72.5, 7.2]}
    assert [(entry.subgroup, entry.signal.panel) for entry in signals.entries(store)] == [(2, "Range"), (1, "X-bar")]
