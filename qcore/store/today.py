"""What needs attention today, in a number of queries that does not grow with the records."""

import datetime as dt
from collections import Counter
from dataclasses import dataclass

import sqlalchemy as sa

from qcore.store import demo, lots, register, signals
from qcore.store.database import Store
from qcore.store.schema import Characteristic, Lot, SamplingScheme, Signal

RECENT_DAYS = 30
MOST_SIGNALS = 200


@dataclass(frozen=True)
class Today:
    """`states` counts the instruments in each state. `signals` holds the newest of the `open_signals`."""

    date: dt.date
    states: Counter[register.State]
    due: list[register.Entry]
    characteristics: int
    open_signals: int
    signals: list[signals.SignalEntry]
    recent_lots: int
    rejected_lots: list[tuple[Lot, SamplingScheme]]
    demo_loaded: bool


def gather(
    store: Store, date: dt.date | None = None, *, soon_days: int = register.SOON_DAYS, recent_days: int = RECENT_DAYS
) -> Today:
    date = date or dt.date.today()
    waiting = signals.live_signals(sa.func.count()).where(Signal.__table__.c.closed_at.is_(None))
    monitored = sa.select(sa.func.count()).select_from(Characteristic).filter_by(voided_at=None, retired=False)
    with store.reading():
        entries = register.entries(store, date, soon_days=soon_days)
        recent = lots.inspected(store, date - dt.timedelta(days=recent_days), date)
        return Today(
            date=date,
            states=Counter(entry.state for entry in entries),
            due=register.needing_action(entries),
            characteristics=store.load(monitored)[0],
            open_signals=store.load(waiting)[0],
            signals=signals.entries(store, open_only=True, limit=MOST_SIGNALS),
            recent_lots=len(recent),
            rejected_lots=[(lot, scheme) for lot, scheme in reversed(recent) if lot.decision == "rejected"],
            demo_loaded=demo.is_loaded(store),
        )
