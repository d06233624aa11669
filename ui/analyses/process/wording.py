"""A control chart's points, values and signals in words."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from qcore.words import listed, measured, number, percent
from spc.charts import ControlChart
from spc.charts.kinds import KINDS
from spc.charts.result import Panel
from spc.charts.rules import MEANINGS, Rule, usual_rule

SPREAD_PANELS = ("range", "moving range", "standard deviation")
_SPREAD_MEANING = "The spread has changed: look for looseness, mixed material, or one wild reading."
_MEMORY_MEANING = "The level has shifted: look at what changed where the line began to move away."


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def spelling(chart: ControlChart, panel: Panel) -> Callable[[float], str]:
    """How a panel's values are written: to the digits that its limits make meaningful."""
    if panel.name == "fraction defective":
        return partial(percent, decimals=2)
    if KINDS[chart.kind].counts or chart.kind == "cusum":
        return partial(number, digits=3)
    return partial(measured, spread=3 * chart.sigma)


def spelling_of_level(chart: ControlChart) -> Callable[[float], str]:
    """How the process level is written, which on a CUSUM chart is not what the panels show."""
    return partial(measured, spread=3 * chart.sigma) if chart.kind == "cusum" else spelling(chart, chart.panels[0])


def points_text(points: NDArray[np.intp], most: int = 5, noun: str = "point") -> str:
    """'point 4', or 'points 4, 9–12 and 3 more'."""
    firsts = np.flatnonzero(np.diff(points, prepend=-1) != 1)
    ends = np.append(firsts[1:], len(points))[:most]
    spans = [
        f"{points[first]}–{points[end - 1]}" if end - first > 1 else f"{points[first]}"
        for first, end in zip(firsts[:most], ends, strict=True)
    ]
    rest = [f"{len(points) - ends[-1]:,} more"] if ends[-1] < len(points) else []
    return f"{noun}{'s' * (len(points) > 1)} {listed(spans + rest)}"


def point_name(chart: ControlChart, point: int) -> str:
    label = "" if chart.labels is None else str(chart.labels[point - 1])[:40]
    return f"point {point}" if label in ("", str(point)) else f"point {point} ({label})"


def rule_of(chart: ControlChart, rule_number: int) -> Rule:
    return next((rule for rule in chart.rules if rule.number == rule_number), usual_rule(rule_number))


def meaning(kind: str, panel: str, rule_number: int) -> str:
    if panel in SPREAD_PANELS:
        return _SPREAD_MEANING
    return _MEMORY_MEANING if KINDS[kind].has_memory else MEANINGS[rule_number]


def tolerance_text(lsl: float | None, usl: float | None) -> str:
    lower, upper = (None if limit is None else number(limit, 12) for limit in (lsl, usl))
    return f"{lower} to {upper}" if lower and upper else f"at least {lower}" if lower else f"at most {upper}"


def patterns(chart: ControlChart, panel: Panel) -> NDArray[np.object_]:
    """What was seen at each of a panel's signals."""
    by_rule = np.array(["", *(rule_of(chart, rule).pattern for rule in range(1, 9))], dtype=object)
    seen, places = by_rule[panel.signals.rules], panel.signals.points - 1
    outside = panel.signals.rules == 1
    seen[outside & (panel.values[places] > panel.ucl[places])] = "above the upper control limit"
    seen[outside & (panel.values[places] < panel.lcl[places])] = "below the lower control limit"
    return seen
