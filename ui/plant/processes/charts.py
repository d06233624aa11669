"""Control charts of a characteristic's stored subgroups."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from qcore.store import Store, subgroups
from qcore.store.schema import Characteristic
from qcore.store.schema import Limits as StoredLimits
from qcore.store.signals import NewSignal, SignalEntry
from qcore.store.subgroups import NewSubgroup, Sample
from spc.charts import ControlChart, Limits, control_chart
from spc.charts.kinds import KINDS
from spc.charts.result import Exclusion, Panel, Signals, Stage
from spc.charts.rules import LONGEST_RUN
from ui.analyses.process.wording import patterns
from ui.plant.listings import local_time

# An EWMA has forgotten, and a CUSUM has been back at zero or signalled, long before so many points.
LONGEST_MEMORY = 5000

Numbered = dict[int, Sample | NewSubgroup]


def title_of(characteristic: Characteristic) -> str:
    return f"{characteristic.name} ({characteristic.unit})" if characteristic.unit else characteristic.name


def chart_of(characteristic: Characteristic, numbered: Numbered, first: int, last: int, **options: Any) -> ControlChart:
    """The chart whose point 1 is subgroup `first`. A void subgroup keeps its place, as a missing point."""
    groups = [numbered.get(number) for number in range(first, last + 1)]
    counts = [len(group.values) if group else 1 for group in groups]
    values = [value for group in groups for value in (group.values if group else [np.nan])]
    if KINDS[characteristic.chart].counts:
        options["sizes"] = [(group.size or 1) if group else np.nan for group in groups]
    chart = control_chart(
        characteristic.chart,
        values,
        subgroups=np.repeat(np.arange(first, last + 1), counts),
        name=title_of(characteristic),
        label_name="Subgroup",
        **options,
    )
    return replace(chart, labels=None)


def judged_chart(
    characteristic: Characteristic, limits: StoredLimits, numbered: Numbered, first: int, last: int
) -> ControlChart:
    assert limits.sigma is not None
    frozen = Limits(center=limits.center, sigma=limits.sigma)
    return chart_of(characteristic, numbered, first, last, limits=frozen, rules=limits.rules, **limits.settings)


def history_start(characteristic: Characteristic, earliest: int, number: int) -> int:
    """The first subgroup that can bear on whether subgroup `number` signals."""
    return max(earliest, number - (LONGEST_MEMORY if KINDS[characteristic.chart].has_memory else LONGEST_RUN))


def stored_from(store: Store, characteristic: Characteristic, first: int) -> Numbered:
    return {sample.number: sample for sample in subgroups.read(store, characteristic.id, first=first)}


def signals_between(
    characteristic: Characteristic, limits: StoredLimits, numbered: Numbered, first: int, last: int
) -> list[NewSignal]:
    """What these limits find on the subgroups from `first` to `last`; `numbered` also holds their history."""
    if not any(first <= number <= last for number in numbered):
        return []
    start = history_start(characteristic, limits.first_subgroup, first)
    chart = judged_chart(characteristic, limits, numbered, start, last)
    found = [
        NewSignal(point + start - 1, panel.name, rule, seen)
        for panel in chart.panels
        for (point, rule), seen in zip(panel.signals, patterns(chart, panel), strict=True)
    ]
    return sorted((signal for signal in found if signal.subgroup >= first), key=lambda signal: signal.subgroup)


def spans(versions: Sequence[StoredLimits], last: int) -> list[tuple[StoredLimits, int, int]]:
    """Each version that has judged a subgroup, with the first and last that it judges."""
    ends = [version.first_subgroup - 1 for version in versions[1:]] + [last]
    found = [(version, version.first_subgroup, end) for version, end in zip(versions, ends, strict=False)]
    return [span for span in found if span[1] <= span[2]]


def recent_chart(
    characteristic: Characteristic,
    versions: Sequence[StoredLimits],
    numbered: Numbered,
    signals: Sequence[SignalEntry],
    first: int,
    last: int,
) -> ControlChart:
    """Subgroups `first` to `last`, each under the limits of its time, with the signals that are on record."""
    stages, parts = [], []
    named = [(f"limits {span[0].number}", *span) for span in spans(versions, last)]
    for name, version, start, end in [("baseline", versions[0], 1, versions[0].first_subgroup - 1), *named]:
        shown_from, end = max(start, first), min(end, last)
        if shown_from > end:
            continue
        start = history_start(characteristic, start, shown_from)
        # A stretch of nothing but void subgroups still needs its lines, so it borrows one and then blanks it.
        is_void = not any(shown_from <= number <= end for number in numbered)
        lent = {end: numbered[max(numbered)]} if is_void else numbered
        chart = judged_chart(characteristic, version, lent, start, end)
        parts.append([_cut(panel, shown_from - start, blank=is_void) for panel in chart.panels])
        stages.append(Stage(name=name, first=shown_from - first + 1, last=end - first + 1, limits=chart.limits))
    shown = [entry for entry in signals if first <= entry.subgroup <= last]
    still_open = {entry.subgroup for entry in shown if entry.signal.closed_at is None}
    causes = {entry.subgroup: entry.signal.cause for entry in shown if entry.subgroup not in still_open}
    return replace(
        chart,
        points=last - first + 1,
        stages=tuple(stages),
        panels=tuple(_joined(panels, shown, first) for panels in zip(*parts, strict=True)),
        excluded=tuple(Exclusion(point=number - first + 1, cause=cause) for number, cause in sorted(causes.items())),
        labels=np.array([_note(numbered.get(number)) for number in range(first, last + 1)], dtype=object),
    )


def _note(group: Sample | NewSubgroup | None) -> str:
    if group is None or group.taken_at is None:
        return ""
    return f"{local_time(group.taken_at):%Y-%m-%d %H:%M} {group.label}".strip()


_LINES = ("values", "center", "lcl", "ucl", "standard_error")


def _cut(panel: Panel, skipped: int, *, blank: bool) -> Panel:
    lines = {name: line[skipped:] for name in _LINES if (line := getattr(panel, name)) is not None}
    if blank:
        lines["values"] = np.full_like(lines["values"], np.nan)
    return replace(panel, **lines)


def _joined(panels: Sequence[Panel], signals: Sequence[SignalEntry], first: int) -> Panel:
    names = [name for name in _LINES if getattr(panels[0], name) is not None]
    lines: dict[str, Any] = {name: np.concatenate([getattr(panel, name) for panel in panels]) for name in names}
    own = sorted(
        (entry.subgroup - first + 1, entry.signal.rule) for entry in signals if entry.signal.panel == panels[0].name
    )
    points, rules = np.array(own, dtype=np.intp).reshape(-1, 2).T
    return replace(panels[0], signals=Signals(points, rules), **lines)
