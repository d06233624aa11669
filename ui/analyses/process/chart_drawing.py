"""The picture of a control chart's panel."""

import re
from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np
from numpy.typing import NDArray

from spc.charts import ControlChart
from spc.charts.kinds import KINDS
from spc.charts.result import Panel
from ui import marks, palette
from ui.analyses.process.wording import SPREAD_PANELS, patterns, sentence_case, spelling

Places = NDArray[np.intp]

_MOST_DOTS = 200
_MOST_SIGNALS = 1500
_MOST_STAGE_NAMES = 12
_LONGEST_LABEL = 20


def panel_chart(chart: ControlChart, panels: Sequence[Panel], numbered_from: int | None) -> alt.LayerChart:
    """With `numbered_from`, the axis counts from that number and any labels are left to the tooltips."""
    lead, first = panels[0], numbered_from or 1
    ticks, x = _x_axis(chart, first, numbered=numbered_from is not None)
    layers = [*_zones(chart, lead, first), *_limit_lines(chart, lead, first), *_dividers(chart, lead, first)]
    for panel in panels:
        layers += _series(chart, panel, first)
    layered = alt.LayerChart(layer=layers).encode(x=x, y=_y_axis(chart, lead))
    labelled = alt.LayerChart(layer=[layered, _limit_labels(chart, lead)])
    return labelled.add_params(*ticks).properties(height=200 if lead.name in SPREAD_PANELS else 300)


def _y_axis(chart: ControlChart, panel: Panel) -> alt.Y:
    spelled = {"format": "%"} if panel.name == "fraction defective" else {}
    axis = alt.Axis(minExtent=52, tickCount=5, grid=False, **spelled)  # type: ignore[arg-type]
    scale = alt.Scale(zero=False, nice=False, padding=12)
    return alt.Y("value:Q", title=_y_title(chart, panel), axis=axis, scale=scale)


def _y_title(chart: ControlChart, panel: Panel) -> str:
    if chart.kind == "cusum":
        return "Standard errors"
    if KINDS[chart.kind].counts or panel.name in SPREAD_PANELS or not chart.name:
        return sentence_case(panel.name)
    return chart.name


def _x_axis(chart: ControlChart, first: int, *, numbered: bool) -> tuple[list[alt.Parameter], alt.X]:
    """Points are evenly spaced. Their labels reach the axis as data, never as part of an expression."""
    scale = alt.Scale(domain=[first - 0.5, first + chart.points - 0.5], nice=False, zero=False)
    if chart.labels is None or numbered:
        axis = alt.Axis(format="d", tickMinStep=1, grid=False, tickCount=min(chart.points, 10))
        return [], alt.X("point:Q", title=chart.label_name or "Point", scale=scale, axis=axis)
    places = np.arange(0, chart.points, -(-chart.points // 40))
    names = {str(place + first): _tick(chart.labels[place]) for place in places.tolist()}
    axis = alt.Axis(values=(places + first).tolist(), labelExpr="names[toString(datum.value)]", grid=False)
    axis.labelSeparation, axis.labelFlush, axis.tickCount = 14, False, len(places)
    return [alt.param("names", names)], alt.X("point:Q", title=chart.label_name or None, scale=scale, axis=axis)


def _tick(label: object) -> str:
    return re.sub(r"(?<=\d[ T]\d\d:\d\d):00$", "", str(label))[:_LONGEST_LABEL]


def _steps(line: NDArray[np.float64], first: int) -> alt.Chart:
    """A line that is level across each point."""
    changes = np.flatnonzero(np.diff(line, prepend=np.inf) != 0)
    changes = changes[marks.thin(line[changes], 600)]
    # A stretch that ends at a gap needs its own last corner.
    ends = np.append(changes[1:], len(line))
    return marks.plot(
        point=np.column_stack([changes, ends]).ravel() + first - 0.5,
        value=np.repeat(line[changes], 2),
        order=np.arange(2 * len(changes)),
    ).encode(order="order:Q")


def _limit_lines(chart: ControlChart, panel: Panel, first: int) -> list[alt.Chart]:
    limits = [_steps(line, first) for line in (panel.lcl, panel.ucl)]
    return [
        _steps(panel.center, first).mark_line(color=palette.GOOD, strokeWidth=1.2),
        *(limit.mark_line(color=palette.BAD, strokeWidth=1.2, strokeDash=[6, 3]) for limit in limits),
    ]


def _zones(chart: ControlChart, panel: Panel, first: int) -> list[alt.Chart]:
    if panel.standard_error is None or chart.rules[-1].number < 5:
        return []
    lines = [panel.center + sigmas * panel.standard_error for sigmas in (-2, -1, 1, 2)]
    inside = [np.where((line >= panel.lcl) & (line <= panel.ucl), line, np.nan) for line in lines]
    return [_steps(line, first).mark_line(color=palette.RULE, strokeWidth=1) for line in inside]


def _last_limits(chart: ControlChart, panel: Panel) -> dict[str, float]:
    last = len(panel.ucl) - 1 - int(np.argmax(~np.isnan(panel.ucl[::-1])))
    spell = spelling(chart, panel)
    lines = {"UCL": panel.ucl[last], "CL": panel.center[last], "LCL": panel.lcl[last]}
    return {f"{name} {spell(value)}": value for name, value in lines.items()}


def _limit_labels(chart: ControlChart, panel: Panel) -> alt.LayerChart:
    limits = _last_limits(chart, panel)
    labels = marks.plot(value=list(limits.values()), text=list(limits), tone=[palette.BAD, palette.GOOD, palette.BAD])
    place: dict[str, Any] = {"align": "left", "x": "width", "dx": 6}
    shown = labels.mark_text(**place).encode(y="value:Q", text="text:N", color=alt.Color("tone:N", scale=None))
    # Every panel leaves room for the longest label of all, so that their points line up.
    longest = max((text for other in chart.panels for text in _last_limits(chart, other)), key=len)
    return shown + marks.plot(text=[longest]).mark_text(**place, y=8, opacity=0.001, aria=False).encode(text="text:N")


def _dividers(chart: ControlChart, panel: Panel, first: int) -> list[alt.Chart]:
    named = {}
    for stage in chart.stages:
        if len(chart.stages) > 1:
            named[stage.first] = stage.name[:_LONGEST_LABEL]
        if chart.baseline and stage.first + chart.baseline <= stage.last:
            named[stage.first + chart.baseline] = "after the baseline"
    if not named:
        return []
    base = marks.plot(point=np.array(list(named)) + first - 1.5, text=list(named.values()))
    rules = base.mark_rule(color=palette.MUTED, strokeDash=[2, 3]).encode(y=alt.value(0), y2=alt.value("height"))
    if panel is not chart.panels[0] or len(named) > _MOST_STAGE_NAMES:
        return [rules]
    names = base.mark_text(color=palette.MUTED, align="left", baseline="bottom", dx=2, dy=-2)
    return [rules, names.encode(y=alt.value(0), text="text:N")]


def _series(chart: ControlChart, panel: Panel, first: int) -> list[alt.Chart]:
    signalling = np.unique(panel.signals.points) - 1
    signalling = signalling[marks.thin(panel.values[signalling], _MOST_SIGNALS)]
    excluded = np.array([exclusion.point - 1 for exclusion in chart.excluded[:_MOST_SIGNALS]], dtype=np.intp)
    drawn = np.union1d(marks.thin(panel.values), signalling)
    few = chart.points <= _MOST_DOTS
    line = marks.plot(point=drawn + first, value=panel.values[drawn]).mark_line(strokeWidth=1.4 if few else 0.6)
    plain = np.setdiff1d(drawn if few else marks.thin(panel.values, 400), np.union1d(signalling, excluded))
    layers = [line, _dots(chart, panel, plain, first).mark_circle(size=34, opacity=1 if few else 0.001)]
    if len(shown := np.setdiff1d(signalling, excluded)):
        seen, numbers = _signal_texts(chart, panel, shown)
        dots = _dots(chart, panel, shown, first, note=seen, rules=numbers)
        layers.append(
            dots.mark_point(shape="diamond", filled=True, color=palette.BAD, size=120 if few else 40, opacity=1)
        )
        if len(chart.rules) > 1 and len(shown) <= 60:
            layers.append(dots.mark_text(color=palette.BAD, dy=-12, fontSize=10).encode(text="rules:N"))
    if len(excluded):
        causes = [f"known cause: {exclusion.cause}" for exclusion in chart.excluded[:_MOST_SIGNALS]]
        crosses = _dots(chart, panel, excluded, first, note=causes)
        layers.append(crosses.mark_point(shape="cross", angle=45, filled=True, color=palette.INK, size=110, opacity=1))
    return layers


def _signal_texts(chart: ControlChart, panel: Panel, places: Places) -> tuple[list[str], list[str]]:
    seen = patterns(chart, panel)
    starts, ends = (np.searchsorted(panel.signals.points, places + 1, side) for side in ("left", "right"))
    spans = [slice(start, end) for start, end in zip(starts, ends, strict=True)]
    return ["; ".join(seen[span]) for span in spans], [",".join(map(str, panel.signals.rules[span])) for span in spans]


def _dots(chart: ControlChart, panel: Panel, places: Places, first: int, **texts: list[str]) -> alt.Chart:
    spell = spelling(chart, panel)
    texts["text"] = [spell(value) for value in panel.values[places].tolist()]
    texts["limits"] = [f"{spell(panel.lcl[place])} to {spell(panel.ucl[place])}" for place in places]
    tips = [
        marks.tip("point", "Point", "d"),
        marks.tip("text", sentence_case(panel.name)),
        marks.tip("limits", "Limits"),
    ]
    if chart.labels is not None:
        texts["label"] = [str(label) for label in chart.labels[places]]
        tips.insert(1, marks.tip("label", "Label"))
    if "note" in texts:
        tips.append(marks.tip("note", "Note"))
    return marks.plot(point=places + first, value=panel.values[places], **texts).encode(tooltip=tips)
