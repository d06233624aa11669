"""The six usual plots of a gauge study."""

from typing import Any

import altair as alt
import numpy as np

from qcore.checks import Floats
from spc.gauge import GaugeStudy
from ui import marks, palette

_HEIGHT = 260
_MOST_READINGS = 2000
_SOURCES = {"gauge": "Gauge R&R", "repeatability": "Repeat.", "reproducibility": "Reprod.", "part": "Part"}
_TIPS = [marks.tip("part", "Part"), marks.tip("operator", "Operator"), marks.tip("value", "Value", ".6~g")]


def components(study: GaugeStudy) -> alt.Chart:
    shares = {"variance": study.percent_contribution, "study variation": study.percent_study_variation}
    if study.percent_tolerance:
        shares["tolerance"] = study.percent_tolerance
    bars = marks.plot(
        source=list(_SOURCES.values()) * len(shares),
        whole=[f"of {whole}" for whole in shares for _ in _SOURCES],
        share=[getattr(figures, source) for figures in shares.values() for source in _SOURCES],
    )
    return (
        bars.mark_bar()
        .encode(
            x=_names("source", None),
            xOffset=alt.XOffset("whole:N", sort=None),
            y=marks.y("share", "Percent", zero=True),
            color=marks.series("whole", {f"of {whole}": palette.SERIES[place] for place, whole in enumerate(shares)}),
            tooltip=[marks.tip("source", "Source"), marks.tip("share", "Percent", ".1f"), marks.tip("whole", "Share")],
        )
        .properties(height=_HEIGHT)
    )


def by_part(study: GaugeStudy) -> alt.LayerChart:
    cells = study.cells
    means = marks.plot(part=cells.parts, value=cells.means.mean(axis=1)).mark_line(point=True)
    dots = _readings(study).mark_circle(color=palette.MUTED, opacity=0.45, size=22).encode(tooltip=_TIPS)
    return (dots + means).encode(x=_names("part", "Part", cells.parts), y=_values(study)).properties(height=_HEIGHT)


def by_operator(study: GaugeStudy) -> alt.LayerChart:
    cells = study.cells
    means = marks.plot(operator=cells.operators, value=cells.means.mean(axis=0)).mark_line(point=True)
    boxes = _readings(study).mark_boxplot(color=palette.BAND, size=26, median={"color": palette.INK})
    x, y = _names("operator", "Operator", cells.operators), _values(study)
    return (boxes.encode(x=x, y=y) + means.encode(x=x, y=y)).properties(height=_HEIGHT)


def interaction(study: GaugeStudy) -> alt.Chart:
    lines = _cells(study, value=study.cells.means).mark_line(point=True, strokeWidth=1.4)
    x = _names("part", "Part", study.cells.parts)
    return lines.encode(x=x, y=_values(study), color=_operators(study), tooltip=_TIPS).properties(height=_HEIGHT)


def ranges(study: GaugeStudy) -> alt.LayerChart:
    cells = study.cells
    chart = _in_turn(
        study, cells.ranges, marks.y("value", "Range", zero=True), CL=cells.range_center, UCL=cells.range_ucl
    )
    wild = _cells(study, value=np.where(cells.ranges > cells.range_ucl, cells.ranges, np.nan))
    diamonds = wild.mark_point(shape="diamond", filled=True, color=palette.BAD, size=130, opacity=1)
    return chart + diamonds.encode(x="place:Q", y="value:Q", tooltip=_TIPS)


def means(study: GaugeStudy) -> alt.LayerChart:
    reach = study.cells.mean_reach
    return _in_turn(study, study.cells.means, _values(study), LCL=study.mean - reach, UCL=study.mean + reach)


def _in_turn(study: GaugeStudy, values: Floats, y: alt.Y, **limits: Floats) -> alt.LayerChart:
    """A control chart of each operator's parts, one operator after another."""
    x = alt.X("place:Q", title="Parts, operator by operator", axis=alt.Axis(labels=False, ticks=False, grid=False))
    x = x.scale(domain=[-1, values.size], nice=False)
    layers = []
    for name, line in limits.items():
        colour = palette.GOOD if name == "CL" else palette.BAD
        drawn = _cells(study, value=line).mark_line(
            color=colour, strokeWidth=1.2, strokeDash=[6, 3], interpolate="step"
        )
        label = marks.plot(value=[line[~np.isnan(line)][-1]], text=[name])
        label = label.mark_text(color=colour, align="left", x="width", dx=6, fontSize=11)
        layers += [drawn.encode(x=x, y=y), label.encode(y=y, text="text:N")]
    points = _cells(study, value=values).mark_line(point=True, strokeWidth=1.2)
    layers.append(points.encode(x=x, y=y, color=_operators(study), tooltip=_TIPS))
    return alt.LayerChart(layer=layers).properties(height=_HEIGHT)


def _cells(study: GaugeStudy, value: Floats) -> alt.Chart:
    parts, operators = study.cells.parts, study.cells.operators
    return marks.plot(
        part=np.tile(parts, len(operators)),
        operator=np.repeat(operators, len(parts)),
        place=np.arange(value.size),
        value=value.T.ravel(),
    )


def _readings(study: GaugeStudy) -> alt.Chart:
    cells = study.cells
    kept = slice(None, None, -(-len(cells.readings) // _MOST_READINGS))
    parts, operators = np.divmod(np.repeat(np.arange(cells.counts.size), cells.counts.ravel())[kept], study.operators)
    return marks.plot(
        part=np.array(cells.parts)[parts], operator=np.array(cells.operators)[operators], value=cells.readings[kept]
    )


def _names(field: str, title: str | None, order: Any = None) -> alt.X:
    scale = alt.Scale(domain=list(order)) if order else alt.Undefined
    return alt.X(f"{field}:N", title=title, sort=None, scale=scale, axis=alt.Axis(labelAngle=0, labelLimit=80))


def _values(study: GaugeStudy) -> alt.Y:
    return marks.y("value", study.name or "Reading")


def _operators(study: GaugeStudy) -> alt.Color:
    return alt.Color("operator:N", title=None, scale=alt.Scale(domain=list(study.cells.operators)))
