"""The state of all monitored characteristics: which signals are open, and which were dealt with."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from qcore import InputError, Result
from qcore.store import Store, monitoring, signals
from qcore.store.monitoring import Status
from qcore.store.signals import SignalEntry
from qcore.words import listed, plural, quoted
from spc.charts.kinds import KINDS
from ui.plant.listings import local_time
from ui.view import Figure, Grid, Tone, View, view_of

MOST_SIGNALS = 1000


@dataclass(frozen=True, kw_only=True)
class SignalRow:
    characteristic: str
    subgroup: int
    label: str
    taken_at: dt.datetime
    panel: str
    rule: int
    description: str
    cause: str
    action: str
    closed_by: str

    @classmethod
    def of(cls, entry: SignalEntry) -> "SignalRow":
        own = ("panel", "rule", "description", "cause", "action", "closed_by")
        place = {name: getattr(entry, name) for name in ("characteristic", "subgroup", "label", "taken_at")}
        return cls(**place, **{name: getattr(entry.signal, name) for name in own})


@dataclass(frozen=True, kw_only=True)
class CharacteristicRow:
    id: int
    name: str
    part: str
    kind: str
    state: str
    subgroups: int
    last_taken_at: dt.datetime | None
    limits_version: int | None
    open_signals: int


@dataclass(frozen=True, kw_only=True, eq=False)
class ProcessStatus(Result):
    """`signals` are the open ones, newest first and of any date. `closed` are those of the period, if one is given."""

    open_signals: int
    since: dt.date | None
    until: dt.date | None
    characteristics: tuple[CharacteristicRow, ...]
    signals: tuple[SignalRow, ...]
    closed: tuple[SignalRow, ...]


def process_status(store: Store, since: dt.date | None = None, until: dt.date | None = None) -> ProcessStatus:
    """Both ends of the period are included. The number of queries does not grow with the data."""
    if since and until and since > until:
        raise InputError(f"`since` ({since}) is after `until` ({until}). Swap them.")
    with store.reading():
        statuses = monitoring.overview(store)
        waiting = signals.entries(store, open_only=True, limit=MOST_SIGNALS)
        period: dict[str, Any] = {"since": _midnight(since, 0), "until": _midnight(until, 1)}
        within = signals.entries(store, **period, limit=MOST_SIGNALS) if since or until else []
    cut = MOST_SIGNALS in (len(waiting), len(within))
    return ProcessStatus(
        open_signals=sum(status.open_signals for status in statuses),
        since=since,
        until=until,
        characteristics=tuple(_row(status) for status in statuses),
        signals=tuple(map(SignalRow.of, waiting)),
        closed=tuple(SignalRow.of(entry) for entry in within if entry.signal.closed_at),
        warnings=(f"Only the latest {MOST_SIGNALS:,} signals are listed.",) if cut else (),
    )


def state_of(status: Status) -> str:
    if status.open_signals:
        return "signalling"
    if status.characteristic.retired:
        return "retired"
    return "no open signal" if status.limits else "no limits"


def signal_grid(title: str, rows: Sequence[SignalRow], *, named: bool = True, detail: bool = False) -> Grid:
    columns: dict[str, list[Any]] = {
        "Characteristic": [row.characteristic for row in rows],
        "Subgroup": [row.subgroup for row in rows],
        "Taken": [local_time(row.taken_at) for row in rows],
        "What was seen": [f"{row.panel}: {row.description}" for row in rows],
        "Cause": [row.cause for row in rows],
        "Action": [row.action for row in rows],
        "Closed by": [row.closed_by for row in rows],
    }
    shown = {name: cells for name, cells in columns.items() if any(cells) and (named or name != "Characteristic")}
    return Grid(title, shown, {"Subgroup": str}, detail=detail)


def characteristic_grid(rows: Sequence[CharacteristicRow]) -> Grid:
    columns = {
        "Characteristic": [row.name for row in rows],
        "Chart": [KINDS[row.kind].title for row in rows],
        "State": [row.state for row in rows],
        "Open signals": [row.open_signals for row in rows],
        "Subgroups": [row.subgroups for row in rows],
        "Last taken": [row.last_taken_at and local_time(row.last_taken_at) for row in rows],
    }
    return Grid("Characteristics", columns)


@view_of.register
def status_view(status: ProcessStatus) -> View:
    verdict, tone = _verdict(status)
    unjudged = [quoted(row.name) for row in status.characteristics if row.state == "no limits"]
    active = sum(row.state != "retired" for row in status.characteristics)
    figures = [
        Figure("Open signals", f"{status.open_signals:,}", value=status.open_signals),
        Figure("Monitored", f"{active:,}", value=active),
    ]
    if status.since or status.until:
        figures.append(Figure("Dealt with", f"{len(status.closed):,}", "signals of the period", len(status.closed)))
    return View(
        title="Process status",
        verdict=verdict,
        tone=tone,
        findings=[f"Nothing can signal on {listed(unjudged, most=5)} until limits are frozen."] if unjudged else [],
        figures=figures if status.characteristics else [],
        grids=[
            signal_grid("Open signals", status.signals),
            characteristic_grid(status.characteristics),
            signal_grid("Signals dealt with", status.closed),
        ],
    )


def _verdict(status: ProcessStatus) -> tuple[str, Tone]:
    if not status.characteristics:
        return "No characteristic is monitored yet.", "neutral"
    if not status.open_signals:
        judged = sum(row.state == "no open signal" for row in status.characteristics)
        return f"No signal is open on {plural(judged, 'characteristic')} with limits.", "good" if judged else "neutral"
    names = listed((quoted(row.name) for row in status.characteristics if row.open_signals), most=3)
    return f"{plural(status.open_signals, 'signal is', 'signals are')} open, on {names}.", "bad"


def _row(status: Status) -> CharacteristicRow:
    return CharacteristicRow(
        **{name: getattr(status.characteristic, name) for name in ("id", "name", "part")},
        kind=status.characteristic.chart,
        state=state_of(status),
        subgroups=status.subgroups,
        last_taken_at=status.last_taken_at,
        limits_version=status.limits.number if status.limits else None,
        open_signals=status.open_signals,
    )


def _midnight(day: dt.date | None, days_later: int) -> dt.datetime | None:
    if day is None or not 1971 <= day.year < 3000:
        return None
    return dt.datetime.combine(day + dt.timedelta(days=days_later), dt.time()).astimezone()
