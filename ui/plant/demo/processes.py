"""The demo plant's simulated characteristics."""

import datetime as dt

import numpy as np

from qcore.checks import Floats
from qcore.store import Actor, Store, signals
from qcore.store.schema import Characteristic
from qcore.store.subgroups import NewSubgroup
from ui.plant.processes.editing import add_characteristic, append, open_signals_at, status_of
from ui.plant.processes.entries import Entries
from ui.plant.processes.forms import Freezing, SetUp
from ui.plant.processes.limits import freeze_limits, propose_limits

_BASELINE = 25


def fill_demo_processes(store: Store, actor: Actor, today: dt.date) -> None:
    """A wearing tool that signals now, a bath whose limits were revised, and a bad day that was dealt with."""
    _shaft(_Demo(store, actor, today, 40))
    _bath(_Demo(store, actor, today, 55))
    _solder(_Demo(store, actor, today, 36))


class _Demo:
    """One characteristic with a subgroup a day, the last of them yesterday."""

    characteristic: Characteristic

    def __init__(self, store: Store, actor: Actor, today: dt.date, days: int) -> None:
        self.store, self.actor = store, actor
        self.day = today - dt.timedelta(days=days)

    def set_up(self, **entries: object) -> None:
        self.characteristic = add_characteristic(self.store, self.actor, SetUp.read({"note": "Simulated.", **entries}))

    def enter(self, rows: Floats, size: float | None = None) -> None:
        groups = []
        for row in rows.reshape(len(rows), -1).tolist():
            groups.append(NewSubgroup(row, taken_at=dt.datetime.combine(self.day, dt.time(10)).astimezone(), size=size))
            self.day += dt.timedelta(days=1)
        append(self.store, self.actor, self.characteristic, Entries(groups), key=None)

    def freeze(self, reason: str = "", **entries: object) -> None:
        proposed = propose_limits(self.store, status_of(self.store, self.characteristic), Freezing.read(entries))
        freeze_limits(self.store, self.actor, self.characteristic, proposed, reason)

    def close(self, cause: str, action: str) -> None:
        signals.close(self.store, self.actor, open_signals_at(self.store, self.characteristic, ()), cause, action)


def _shaft(demo: _Demo) -> None:
    demo.set_up(name="Demo shaft diameter", part="Lathe 2", unit="mm", subgroup_size=5, lsl=24.97, usl=25.03)
    level = 25.001 + np.concatenate([np.zeros(35), np.linspace(0.002, 0.013, 5)])
    rows = np.random.default_rng(3).normal(level[:, None], 0.005, (40, 5)).round(3)
    demo.enter(rows[:_BASELINE])
    demo.freeze()
    demo.enter(rows[_BASELINE:])


def _bath(demo: _Demo) -> None:
    demo.set_up(name="Demo nickel bath", part="Plating line", unit="g/l", chart="i-mr", lsl=62, usl=85)
    random = np.random.default_rng(8)
    demo.enter(random.normal(73, 2.2, _BASELINE).round(1))
    demo.freeze()
    demo.enter(random.normal(74, 0.9, 20).round(1))
    demo.freeze("Automatic dosing narrowed the spread", first=_BASELINE + 1)
    demo.enter(random.normal(74, 0.9, 10).round(1))


def _solder(demo: _Demo) -> None:
    demo.set_up(name="Demo solder rejects", part="Wave solder", chart="p", subgroup_size=250)
    counts = np.random.default_rng(5).binomial(250, 0.04, 36).astype(float)
    counts[29] = 26
    demo.enter(counts[:_BASELINE], 250)
    demo.freeze()
    demo.enter(counts[_BASELINE:], 250)
    demo.close("The flux nozzle was blocked", "Nozzle cleaned, and added to the weekly check")
