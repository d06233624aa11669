"""One monitored characteristic as it stands: its recent chart, its signals and the versions of its limits."""

import datetime as dt
from dataclasses import dataclass, field
from typing import Any

from qcore import Result
from qcore.checks import whole
from qcore.results import DETAIL
from qcore.store import Store, monitoring, signals
from qcore.store.schema import Characteristic
from qcore.store.schema import Limits as StoredLimits
from qcore.store.subgroups import Sample
from spc.charts import ControlChart, Limits
from ui.plant.processes.charts import history_start, recent_chart, stored_from
from ui.plant.processes.editing import status_of
from ui.plant.processes.limits import typical_chart
from ui.plant.processes.status import MOST_SIGNALS, SignalRow, state_of

RECENT = 60


@dataclass(frozen=True, kw_only=True)
class VersionRow:
    version: int
    center: float
    sigma: float | None
    rules: str
    settings: dict[str, Any]
    first_subgroup: int
    basis: dict[str, Any]
    reason: str
    frozen_by: str
    frozen_at: dt.datetime
    typical: ControlChart = field(metadata=DETAIL)


@dataclass(frozen=True, kw_only=True, eq=False)
class ProcessRecord(Result):
    """`recent` are the latest subgroups, which `chart` shows from number `first` on. Signals are newest first."""

    name: str
    part: str
    unit: str
    lsl: float | None
    usl: float | None
    kind: str
    subgroup_size: int | None
    state: str
    subgroups: int
    open_signals: int
    signals: tuple[SignalRow, ...]
    closed: tuple[SignalRow, ...]
    limits: tuple[VersionRow, ...]
    recent: tuple[Sample, ...]
    first: int = field(metadata=DETAIL)
    chart: ControlChart | None = field(metadata=DETAIL)


def process_record(store: Store, characteristic: Characteristic, recent: int = RECENT) -> ProcessRecord:
    with store.reading():
        status = status_of(store, characteristic)
        characteristic, last = status.characteristic, status.last_number
        first = max(last - whole("recent", recent, least=1) + 1, 1)
        versions = monitoring.limit_versions(store, characteristic.id)
        numbered = stored_from(store, characteristic, history_start(characteristic, 1, first))
        waiting = signals.entries(store, characteristic.id, open_only=True, limit=MOST_SIGNALS)
        entries = signals.entries(store, characteristic.id, limit=MOST_SIGNALS + 9 * (last - first))
    shown = tuple(group for number, group in numbered.items() if number >= first and isinstance(group, Sample))
    return ProcessRecord(
        **{name: getattr(characteristic, name) for name in ("name", "part", "unit", "lsl", "usl", "subgroup_size")},
        kind=characteristic.chart,
        state=state_of(status),
        subgroups=status.subgroups,
        open_signals=status.open_signals,
        signals=tuple(map(SignalRow.of, waiting)),
        closed=tuple(SignalRow.of(entry) for entry in entries if entry.signal.closed_at),
        limits=tuple(_version(characteristic, version) for version in versions),
        recent=shown,
        first=first,
        chart=recent_chart(characteristic, versions, numbered, entries, first, last) if versions and shown else None,
    )


def _version(characteristic: Characteristic, limits: StoredLimits) -> VersionRow:
    assert limits.sigma is not None
    frozen = Limits(center=limits.center, sigma=limits.sigma)
    same = ("center", "sigma", "rules", "settings", "first_subgroup", "basis", "reason")
    return VersionRow(
        version=limits.number,
        frozen_by=limits.created_by,
        frozen_at=limits.created_at,
        typical=typical_chart(characteristic, limits=frozen, **limits.settings),
        **{name: getattr(limits, name) for name in same},
    )
