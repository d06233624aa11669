"""What a person sees of a control chart."""

from typing import Any

import numpy as np

from qcore.words import listed, number, plural
from spc.charts import ControlChart
from spc.charts.alarms import within_chance
from spc.charts.kinds import KINDS
from spc.charts.result import Panel
from ui.analyses.process.wording import (
    meaning,
    patterns,
    point_name,
    points_text,
    rule_of,
    sentence_case,
    spelling,
    spelling_of_level,
)
from ui.view import Chart, Figure, Grid, Tone, View, later, view_of

MOST_DRAWN = 2000
_LONG_CHART = 100
_MOST_FINDINGS = 3
_SHORT_LIST = 12
_BY_CHANCE = "No signal lies far out or lasts long, and their number is near that of the false alarms to expect."
_SIGMA_FROM = {"xbar-s": "the mean standard deviation over c4", "i-mr": "the mean moving range over d2"}


@view_of.register
def view(chart: ControlChart) -> View:
    title = KINDS[chart.kind].title
    verdict, tone = _verdict(chart)
    explained = [_BY_CHANCE] if _by_chance(chart) else _explanations(chart)
    chosen = [f"Chosen for these data: {title} chart. {chart.why_chosen}"] if chart.why_chosen else []
    return View(
        title=f"{title} chart" + (f" of {chart.name}" if chart.name else ""),
        verdict=verdict,
        tone=tone,
        findings=[*explained[:_MOST_FINDINGS], _limits_finding(chart), *chosen],
        figures=_figures(chart),
        charts=pictures(chart),
        grids=[_signals(chart), _by_rule(chart), _stages(chart), _excluded(chart), _points(chart)],
        method=_method(chart),
    )


def pictures(chart: ControlChart, numbered_from: int | None = None) -> list[Chart]:
    groups = [chart.panels] if chart.kind == "cusum" else [(panel,) for panel in chart.panels]
    return [
        Chart(
            "Cumulative sums" if len(panels) > 1 else sentence_case(panels[0].name),
            later("ui.analyses.process.chart_drawing:panel_chart", chart, panels, numbered_from),
            caption=_caption(chart) if panels is groups[-1] else "",
        )
        for panels in groups
    ]


def _caption(chart: ControlChart) -> str:
    notes = []
    if any(len(panel.signals) for panel in chart.panels):
        notes.append(
            "Red diamonds signal" + (", with the rule's number where there is room." if len(chart.rules) > 1 else ".")
        )
    if chart.excluded:
        notes.append("Crosses were left out of the limits for a known cause.")
    if chart.points > MOST_DRAWN:
        notes.append(f"All {chart.points:,} points were judged; the picture is thinned, keeping every extreme.")
    return " ".join(notes)


def _by_chance(chart: ControlChart) -> bool:
    """On a short chart every signal calls for action; on a long one some are bound to come."""
    long = chart.points >= _LONG_CHART and chart.expected_false_alarms >= 1
    return long and len(chart.unexplained) > 0 and within_chance(chart)


def _verdict(chart: ControlChart) -> tuple[str, Tone]:
    plotted = int(np.count_nonzero(chart.sizes))
    if chart.in_control is None:
        return "No verdict: the readings are too coarse to show whether the process is in control.", "caution"
    if chart.in_control:
        apart = ", apart from those with a known cause" * any(len(panel.signals) for panel in chart.panels)
        return f"In control: no signal in {plural(plotted, 'point')}{apart}.", "good"
    count = len(chart.unexplained)
    seen = f"{count:,} of {plural(plotted, 'point')} {'signals' if count == 1 else 'signal'}"
    if _by_chance(chart):
        return f"{seen}, which chance alone can give on a chart this long.", "caution"
    return (
        f"Out of control: {seen}, {'at' if count == 1 else 'first at'} {point_name(chart, chart.unexplained[0])}.",
        "bad",
    )


def _explanations(chart: ControlChart) -> list[str]:
    """A sentence for each rule that fired on each panel, rule 1 first."""
    is_open = np.zeros(chart.points + 1, dtype=bool)
    is_open[chart.unexplained] = True
    found = []
    for panel in chart.panels:
        for rule_number in np.flatnonzero(np.bincount(panel.signals.rules)).tolist():
            points = panel.signals.points[(panel.signals.rules == rule_number) & is_open[panel.signals.points]]
            if len(points):
                rule = rule_of(chart, rule_number)
                seen = "beyond the control limits" if rule_number == 1 else f"{rule.pattern} (rule {rule_number})"
                text = f"{sentence_case(panel.name)} at {points_text(points)}: {seen}."
                found.append((rule_number, f"{text} {meaning(chart.kind, panel.name, rule_number)}"))
    return [text for _, text in sorted(found, key=lambda item: item[0])]


def _limits_finding(chart: ControlChart) -> str:
    if len(chart.given) == 2:
        return "The limits are given, and these data do not move them."
    basis = f"the first {chart.baseline:,} points" if chart.baseline else "all the points"
    if len(chart.stages) > 1:
        basis += f" of each of the {len(chart.stages)} stages"
    if chart.excluded:
        basis += f", less {len(chart.excluded):,} excluded for a cause"
    if chart.given:
        given, estimated = ("The centre line", "sigma") if "center" in chart.given else ("Sigma", "the centre line")
        return f"{given} is given, and {estimated} comes from {basis}."
    return f"The limits come from {basis}."


def _figures(chart: ControlChart) -> list[Figure]:
    panel = chart.panels[0]
    spell, last = spelling(chart, panel), chart.points - 1 - int(np.argmax(chart.sizes[::-1] > 0))
    staged = "last stage" if len(chart.stages) > 1 else ""
    stepped = np.ptp(panel.ucl[chart.stages[-1].first - 1 :]) > 0
    where = "at the last point" if stepped else staged
    if chart.kind == "cusum":
        level = spelling_of_level(chart)(chart.limits.center)
        figures = [
            Figure("Centre line", level, staged, chart.limits.center),
            Figure("Decision limit", f"±{spell(panel.ucl[last])}", "standard errors", panel.ucl[last]),
        ]
    else:
        figures = [
            Figure("Centre line", spell(panel.center[last]), staged, panel.center[last]),
            Figure("Lower control limit", spell(panel.lcl[last]), where, panel.lcl[last]),
            Figure("Upper control limit", spell(panel.ucl[last]), where, panel.ucl[last]),
        ]
    if KINDS[chart.kind].counts is None:
        figures.append(Figure("Sigma", number(chart.sigma, 3), "of single values", chart.sigma))
    elif chart.sigma_z is not None:
        figures.append(Figure("Sigma z", number(chart.sigma_z, 3), "1 is chance alone", chart.sigma_z))
    count, expected = sum(len(panel.signals) for panel in chart.panels), chart.expected_false_alarms
    known = count - sum(
        int(np.isin(panel.signals.points, chart.unexplained, kind="table").sum()) for panel in chart.panels
    )
    note = f"{known:,} with a known cause; " * bool(known) + f"{number(expected, 2)} false alarms expected"
    return [*figures, Figure("Signals", f"{count:,}", note, count)]


def _signals(chart: ControlChart) -> Grid:
    points = np.concatenate([panel.signals.points for panel in chart.panels])
    order = np.argsort(points, kind="stable")

    def gathered(parts: list[Any]) -> Any:
        return np.concatenate(parts)[order]

    columns = {
        **_point_columns(chart, points[order]),
        "Panel": gathered([np.full(len(panel.signals), panel.name, dtype=object) for panel in chart.panels]),
        "Value": gathered([panel.values[panel.signals.points - 1] for panel in chart.panels]),
        "Rule": gathered([panel.signals.rules for panel in chart.panels]),
        "What was seen": gathered([patterns(chart, panel) for panel in chart.panels]),
    }
    if chart.excluded:
        causes = {exclusion.point: exclusion.cause for exclusion in chart.excluded}
        columns["Known cause"] = [causes.get(point) for point in points[order].tolist()]
    formats = {"Point": str, "Value": spelling(chart, chart.panels[0])}
    return Grid("Signals", columns, formats, detail=len(points) > _SHORT_LIST)


def _point_columns(chart: ControlChart, points: Any) -> dict[str, Any]:
    if chart.labels is None or all(str(label) == str(point) for point, label in enumerate(chart.labels, 1)):
        return {"Point": points}
    taken = chart.label_name in ("", "Point", "Panel", "Value", "Rule", "Size")
    return {"Point": points, "Label" if taken else chart.label_name: chart.labels[points - 1]}


def _by_rule(chart: ControlChart) -> Grid:
    panel, rules = chart.panels[0], chart.rules if len(chart.rules) > 1 else ()
    counts = np.bincount(panel.signals.rules, minlength=9)
    columns = {
        "Rule": [rule.number for rule in rules],
        "Pattern": [rule.pattern for rule in rules],
        "Signals": [counts[rule.number] for rule in rules],
        "What it suggests": [meaning(chart.kind, panel.name, rule.number) for rule in rules],
    }
    return Grid(f"The rules applied to the {panel.name}", columns, detail=True)


def _stages(chart: ControlChart) -> Grid:
    stages, panel = chart.stages if len(chart.stages) > 1 else (), chart.panels[0]
    columns = {
        "Stage": [stage.name for stage in stages],
        "Points": [f"{stage.first}–{stage.last}" for stage in stages],
        "Centre": [stage.limits.center if chart.kind == "cusum" else panel.center[stage.last - 1] for stage in stages],
        "Sigma": [stage.limits.sigma for stage in stages],
    }
    return Grid("Stages", columns, {"Centre": spelling_of_level(chart)}, detail=len(stages) > _SHORT_LIST)


def _excluded(chart: ControlChart) -> Grid:
    columns = {"Point": [item.point for item in chart.excluded], "Cause": [item.cause for item in chart.excluded]}
    return Grid("Points left out of the limits", columns, {"Point": str}, detail=True)


def _points(chart: ControlChart) -> Grid:
    columns = {**_point_columns(chart, np.arange(1, chart.points + 1)), "Size": chart.sizes}
    formats: dict[str, Any] = {"Point": str}
    for panel in chart.panels:
        columns |= (lines := _lines(panel))
        formats |= dict.fromkeys(lines, spelling(chart, panel))
    return Grid("All points", columns, formats, detail=True)


def _lines(panel: Panel) -> dict[str, Any]:
    name = sentence_case(panel.name)
    return {name: panel.values, f"{name} LCL": panel.lcl, f"{name} centre": panel.center, f"{name} UCL": panel.ucl}


def _method(chart: ControlChart) -> str:
    kind = KINDS[chart.kind]
    if kind.counts:
        law = "binomial" if kind.counts.of_items else "Poisson"
        limits = f"exact {law} probability limits" if chart.settings.get("exact") else f"3-sigma {law} limits"
        limits += ", scaled by the variation between samples (Laney 2002)" * kind.counts.laney
    else:
        singles = kind.takes_singles and chart.sizes.max() == 1
        source = _SIGMA_FROM.get("i-mr" if singles else chart.kind, "the mean range over d2")
        settings = [f"{name} {number(value)}" for name, value in chart.settings.items()]
        limits = listed([*settings, "a given sigma" if "sigma" in chart.given else f"sigma from {source}"])
    rules = listed(rule.number for rule in chart.rules)
    return f"{kind.title} chart with {limits}. Nelson's {'rules' if len(chart.rules) > 1 else 'rule'} {rules}."
