"""What people see of a monitored characteristic, of a new subgroup, and of new limits."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from qcore.store.subgroups import Sample
from qcore.words import listed, number, plural, quoted
from spc.charts import ControlChart
from spc.charts.kinds import KINDS
from ui.analyses.process.chart_view import pictures
from ui.analyses.process.layout import RULE_LABELS
from ui.analyses.process.wording import meaning, points_text, sentence_case, spelling, spelling_of_level, tolerance_text
from ui.plant.listings import local_time
from ui.plant.processes.editing import Appended
from ui.plant.processes.limits import ProposedLimits
from ui.plant.processes.record import ProcessRecord, VersionRow
from ui.plant.processes.status import signal_grid
from ui.view import Chart, Figure, Grid, Tone, View, view_of

_MOST_SIGNALS_TOLD = 4


def readings_text(values: Sequence[float]) -> str:
    """Readings as they can be typed again."""
    return " ".join(f"{value:.15g}" for value in values)


@view_of.register
def appended_view(result: Appended) -> View:
    verdict, tone = _appended_verdict(result)
    findings = [
        f"{sentence_case(signal.panel)}{f' of subgroup {signal.subgroup}' * (result.added > 1)}: {signal.description}. "
        + meaning(result.kind, signal.panel, signal.rule)
        for signal in result.signals[: 1 if result.added > 1 else _MOST_SIGNALS_TOLD]
    ]
    if outside := result.outside_tolerance:
        values = listed((f"{value:.15g}" for value in outside), most=5)
        findings.insert(0, f"Outside the tolerance: {values}. Hold the product and tell the engineer.")
    if result.readings:
        findings.append(f"Stored as {_aligned(result.readings)}")
    return View(result.characteristic, verdict, tone, findings)


def _aligned(values: Sequence[float]) -> str:
    texts = [np.format_float_positional(value, trim="-") for value in values]
    decimals = max(len(text.partition(".")[2]) for text in texts)
    return "; ".join(f"{value:.{decimals}f}" for value in values)


def _appended_verdict(result: Appended) -> tuple[str, Tone]:
    if result.first is None:
        return "Nothing was added: these subgroups are stored already.", "neutral"
    single = result.added == 1
    stored = f"Subgroup {result.first} is stored" if single else f"{result.added:,} subgroups are stored"
    if result.signals:
        numbers = np.unique([signal.subgroup for signal in result.signals])
        where = "it signals" if single else f"there are signals at {points_text(numbers, noun='subgroup')}"
        return f"{stored}, and {where}.", "bad"
    if outside := len(result.outside_tolerance):
        return f"{stored}, and {plural(outside, 'reading is', 'readings are')} outside the tolerance.", "bad"
    if not result.judged:
        return f"{stored}. Nothing can signal until limits are frozen.", "neutral"
    return f"{stored}: no signal.", "good"


@view_of.register
def limits_view(result: ProposedLimits) -> View:
    name = f"Version {result.version} of the limits"
    reach = f"the subgroups from {result.first_subgroup} on"
    return View(
        title=f"Limits of {result.characteristic}",
        verdict=f"{name} is frozen, and judges {reach}." if result.frozen else f"{name} would judge {reach}.",
        tone="caution" if result.warnings else "good" if result.frozen else "neutral",
        findings=[f"Basis: {_basis_text(result.basis)}. Rules: {_rules_text(result.rules)}."],
        figures=_limit_figures(result.typical),
        charts=pictures(result.chart, result.basis["first"]) if result.chart else [],
    )


@view_of.register
def record_view(record: ProcessRecord) -> View:
    verdict, tone = _record_verdict(record)
    about = [f"{KINDS[record.kind].title} chart", plural(record.subgroups, "subgroup")]
    if record.lsl is not None or record.usl is not None:
        about.append(f"tolerance {tolerance_text(record.lsl, record.usl)} {record.unit}".strip())
    if record.limits:
        about.append(f"limits version {record.limits[-1].version}; rules: {_rules_text(record.limits[-1].rules)}")
    return View(
        title=record.name,
        verdict=verdict,
        tone=tone,
        findings=[f"{'; '.join(about)}."],
        figures=_limit_figures(record.limits[-1].typical) if record.limits else [],
        charts=_record_charts(record),
        grids=[
            signal_grid("Open signals", record.signals, named=False),
            signal_grid("Signals dealt with", record.closed, named=False, detail=True),
            _recent_grid(record.recent, detail=bool(record.limits)),
            versions_grid(record.limits),
        ],
    )


def _record_verdict(record: ProcessRecord) -> tuple[str, Tone]:
    name = quoted(record.name)
    if record.open_signals:
        where = points_text(np.unique([signal.subgroup for signal in record.signals]), noun="subgroup")
        return f"{name} has {plural(record.open_signals, 'open signal')}, at {where}.", "bad"
    if record.state == "retired":
        return f"{name} is retired.", "neutral"
    if not record.limits:
        return f"{name} has no limits yet. Collect 20 or more subgroups, then freeze them.", "caution"
    return f"{name} has no open signal.", "good"


def _record_charts(record: ProcessRecord) -> list[Chart]:
    if record.chart is None:
        return []
    charts = pictures(record.chart, record.first)
    caption = (
        f"The latest {plural(record.chart.points, 'subgroup')}. Red diamonds are open signals; crosses have a cause."
    )
    return [*charts[:-1], replace(charts[-1], caption=caption)]


def _limit_figures(typical: ControlChart) -> list[Figure]:
    panel = typical.panels[0]
    spell, center = spelling(typical, panel), _center(typical)
    size = (
        "standard errors"
        if typical.kind == "cusum"
        else f"for a size of {number(typical.sizes[-1])}" * int(typical.sizes[-1] > 1)
    )
    return [
        Figure("Centre line", spelling_of_level(typical)(center), value=center),
        Figure("Lower control limit", spell(panel.lcl[-1]), size, panel.lcl[-1]),
        Figure("Upper control limit", spell(panel.ucl[-1]), size, panel.ucl[-1]),
    ]


def _center(typical: ControlChart) -> float:
    return typical.limits.center if typical.kind == "cusum" else float(typical.panels[0].center[-1])


def _rules_text(rules: str) -> str:
    return RULE_LABELS["limits"].lower() if rules == "limits" else RULE_LABELS.get(rules, rules)


def _basis_text(basis: Mapping[str, Any]) -> str:
    if basis.get("source") != "data":
        return "as before" if basis.get("source") == "current" else "given"
    excluded = listed((f"{subgroup} ({cause})" for subgroup, cause in basis["excluded"].items()), most=5)
    return f"subgroups {basis['first']} to {basis['last']}" + (f", less {excluded}" if excluded else "")


def _recent_grid(samples: Sequence[Sample], *, detail: bool) -> Grid:
    latest = samples[::-1]
    columns: dict[str, list[Any]] = {
        "Subgroup": [sample.number for sample in latest],
        "Taken": [local_time(sample.taken_at) for sample in latest],
        "Label": [sample.label for sample in latest],
        "Values": [readings_text(sample.values) for sample in latest],
        "Inspected": [sample.size for sample in latest],
        "Entered by": [sample.entered_by for sample in latest],
    }
    shown = {name: cells for name, cells in columns.items() if any(cells)}
    return Grid("Latest subgroups", shown, {"Subgroup": str}, detail=detail)


def versions_grid(versions: Sequence[VersionRow], *, detail: bool = True) -> Grid:
    latest = versions[::-1]
    columns = {
        "Version": [row.version for row in latest],
        "From subgroup": [row.first_subgroup for row in latest],
        "Limits": [" to ".join(figure.text for figure in _limit_figures(row.typical)[1:]) for row in latest],
        "Basis": [_basis_text(row.basis) for row in latest],
        "Rules": [_rules_text(row.rules) for row in latest],
        "Reason": [row.reason for row in latest],
        "Frozen": [f"{local_time(row.frozen_at):%Y-%m-%d} by {row.frozen_by}" for row in latest],
    }
    return Grid("Versions of the limits", columns, {"From subgroup": str}, detail=detail)
