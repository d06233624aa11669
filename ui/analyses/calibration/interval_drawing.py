"""The charts of interval advice."""

from collections.abc import Callable, Mapping
from typing import Literal

import altair as alt
import numpy as np

from calib.advice import HistoryAdvice
from calib.channel import IntervalAdvice
from calib.channel.guarantee import TwoLives
from calib.channel.result import Performance
from qcore.checks import Floats
from qcore.durations import duration, natural_unit
from qcore.words import number, percent
from ui import palette
from ui.analyses.calibration import interval_words as words
from ui.analyses.calibration.wording import as_given
from ui.marks import level, marker, plot, series, tip, x, y

Align = Literal["left", "center", "right"]

HALF_HEIGHT = 250
SMALLER, LARGER = "A third smaller", "A half larger"


def readiness(advice: IntervalAdvice) -> alt.TopLevelMixin:
    curve, marked = advice.curve, _marked(advice)
    top = float((curve.band[1] if curve.band else curve.readiness).max())
    lowest = min((point.readiness_band or [point.readiness])[0] for point in marked)
    depth = max(1.35 * (top - lowest), min(0.6 * (1 - advice.best.readiness), 0.6 * top), 1e-9)
    lines = [level(advice.goal.target, f"Target {as_given(advice.goal.target)}")] if advice.goal.target else []
    domain = [max(top - depth, 0.0), min(top + 0.16 * depth, 1.0 + 0.1 * depth)]
    axis = y("value", "Readiness", format=".4~%" if depth < 0.005 else ".2~%", domain=domain, nice=False)
    layers = _against_interval(advice, curve.readiness, axis, curve.band, lambda value: percent(value, 2))
    points = _points(advice, lambda point: point.readiness, lambda point: words.readiness_of(advice, point), -1)
    return alt.layer(*layers, *lines, *points).properties(height=320)


def cost(advice: IntervalAdvice) -> alt.TopLevelMixin:
    costs = np.asarray(advice.curve.cost_per_year)
    least, highest = float(costs.min()), max(point.cost_per_year or 0.0 for point in _marked(advice))
    depth = max(1.35 * (highest - least), 0.6 * least)
    axis = y("value", "Cost a year", domain=[max(least - 0.2 * depth, 0.0), least + depth], nice=False)
    points = _points(advice, lambda point: point.cost_per_year or 0.0, lambda point: number(point.cost_per_year), 1)
    return alt.layer(*_against_interval(advice, costs, axis, None, number), *points).properties(height=300)


def records(advice: HistoryAdvice) -> alt.TopLevelMixin:
    fit, seen = advice.fit, advice.fit.observed
    size, unit = natural_unit(float(np.median(seen.ages)))
    since = "the last verification" if advice.policy == "renew" else "the last repair or adjustment"
    reach = max(fit.ages[-1], seen.ages[-1] * 1.03) / size
    across = x("age", f"Time since {since}, {unit}s", domain=[0, reach], nice=False)
    lowest = min(fit.band[0].min(), seen.lower.min())
    up = y("low", "Still in tolerance", format=".1~%", domain=[max(lowest - 0.05 * (1 - lowest), 0), 1], nice=False)
    estimate = plot(age=fit.ages / size, share=fit.survival, low=fit.band[0], high=fit.band[1]).encode(across)
    dots = plot(age=seen.ages / size, share=seen.shares, low=seen.lower, high=seen.upper, count=seen.counts)
    tips = [tip("age", f"Age, {unit}s", ".3~r"), tip("share", "In tolerance", ".1%"), tip("count", "Records", ",.0f")]
    return alt.layer(
        estimate.mark_area(color=palette.BAND, opacity=0.55).encode(up, y2="high:Q"),
        estimate.mark_line(strokeWidth=2).encode(y="share:Q"),
        dots.mark_rule(color=palette.MUTED).encode(x="age:Q", y="low:Q", y2="high:Q"),
        dots.mark_circle(color=palette.INK, size=60, opacity=1).encode(x="age:Q", y="share:Q", tooltip=tips),
    ).properties(height=HALF_HEIGHT)


def life(advice: IntervalAdvice) -> alt.TopLevelMixin:
    shown = words.headline(advice)
    law, interval = advice.law or shown.worst_law, shown.interval_hours
    assert law is not None
    if isinstance(law, TwoLives):
        end = 1.15 * max(law.long_hours, interval)
        ages = np.array([0, law.short_hours, law.short_hours, law.long_hours, law.long_hours, end])
        shares = np.array([1, 1, 1 - law.short_share, 1 - law.short_share, 0, 0])
    else:
        ages = np.linspace(0, max(1.15 * interval, 1.1 * min(law.quantile(0.98), 6 * law.quantile(0.5))), 200)
        shares = law.survival(ages)
    size, unit = natural_unit(ages[-1] / 2)
    line = plot(age=ages / size, share=shares, step=np.arange(len(ages))).encode(
        x("age", f"Age, {unit}s", nice=False),
        y("share", "Still in tolerance", format="%", domain=[0, 1]),
        order="step:Q",
        tooltip=[tip("age", f"Age, {unit}s", ".3~r"), tip("share", "In tolerance", ".1%")],
    )
    due = marker(interval / size, "Verification", left=interval > ages[-1] / 2, row=11)
    return alt.layer(line.mark_line(strokeWidth=2), due).properties(height=HALF_HEIGHT)


def sensitivity(advice: IntervalAdvice, names: Mapping[str, str]) -> alt.TopLevelMixin:
    rows = [
        (names[item.input], change, response)
        for item in advice.sensitivity
        for change, response in ((SMALLER, item.lower), (LARGER, item.higher))
        if response.readiness is not None
    ]
    bars = plot(
        input=[name for name, _, _ in rows],
        change=[change for _, change, _ in rows],
        readiness=[response.readiness for _, _, response in rows],
        interval=[duration(response.interval_hours) for _, _, response in rows],
        base=[advice.best.readiness] * len(rows),
    ).encode(
        x("readiness", "Readiness").axis(format=".4~%", tickCount=4),
        alt.Y("input:N", title=None, sort=None, axis=alt.Axis(ticks=False, domain=False, labelPadding=6)),
        series("change", {SMALLER: palette.SERIES[6], LARGER: palette.PRIMARY}),
        x2="base:Q",
        tooltip=[
            tip("input", "Input"),
            tip("change", "Change"),
            tip("interval", "Best interval"),
            tip("readiness", "Readiness", ".2%"),
        ],
    )
    rule = plot(readiness=[advice.best.readiness]).mark_rule(color=palette.INK).encode(x="readiness:Q")
    return alt.layer(bars.mark_bar(size=15), rule).properties(height=HALF_HEIGHT)


def _marked(advice: IntervalAdvice) -> list[Performance]:
    return [point for point in (words.headline(advice), advice.best, advice.current) if point is not None]


def _against_interval(
    advice: IntervalAdvice,
    values: Floats,
    axis: alt.Y,
    band: tuple[Floats, Floats] | None,
    spell: Callable[[float], str],
) -> list[alt.Chart]:
    intervals = advice.curve.intervals
    size, unit = natural_unit(advice.best.interval_hours)
    low, high = band or (values, values)
    curve = plot(
        interval=intervals / size,
        value=values,
        low=low,
        high=high,
        span=[duration(hours) for hours in intervals],
        text=[spell(value) for value in values],
    ).encode(x("interval", f"Interval, {unit}s", domain=[0, intervals[-1] / size], nice=False))
    plateau = plot(start=[advice.plateau_hours[0] / size], end=[advice.plateau_hours[1] / size])
    tips = [tip("span", "Interval"), tip("text", "Value")]
    return [
        plateau.mark_rect(color=palette.GOOD, opacity=0.1).encode(x="start:Q", x2="end:Q"),
        curve.mark_area(color=palette.BAND, opacity=0.55, clip=True).encode(y="low:Q", y2="high:Q"),
        curve.mark_line(strokeWidth=2.5, clip=True).encode(axis),
        curve.mark_circle(size=220, opacity=0, clip=True).encode(y="value:Q", tooltip=tips),
    ]


def _points(
    advice: IntervalAdvice, value: Callable[[Performance], float], spell: Callable[[Performance], str], outside: int
) -> list[alt.Chart]:
    """The optimum, the advice and today's interval. `outside` is -1 when the curve has a peak and 1 for a trough."""
    size, shown = natural_unit(advice.best.interval_hours)[0], words.headline(advice)

    def at(point: Performance, label: str) -> alt.Chart:
        return plot(interval=[point.interval_hours / size], value=[value(point)], label=[label]).encode(x="interval:Q")

    def labelled(point: Performance, label: str, colour: str, shape: str, side: int) -> list[alt.Chart]:
        base = at(point, f"{label}, {spell(point)}").encode(y="value:Q")
        align, side = _label_place(advice, point, side, outside)
        return [
            base.mark_point(shape=shape, filled=True, size=150, color=colour, opacity=1, stroke="white"),
            base.mark_text(color=colour, fontWeight="bold", dy=16 * side, align=align).encode(text="label:N"),
        ]

    best = at(
        advice.best, f"{'Best allowed' if advice.limited_by else 'Optimum'}: {duration(advice.best.interval_hours)}"
    )
    layers = [
        best.mark_rule(color=palette.GOOD, strokeDash=[4, 3], y2="height").encode(y="value:Q"),
        best.mark_text(color=palette.GOOD, align="left", baseline="bottom", dx=5, dy=-4, y="height").encode(
            text="label:N"
        ),
    ]
    if today := advice.current:
        layers += labelled(today, f"Today: {duration(today.interval_hours)}", palette.CAUTION, "diamond", -outside)
    name = "Asked for" if advice.goal.at is not None else "Longest" if advice.longest else "Advised"
    return layers + labelled(shown, f"{name}: {words.spell_headline(advice)}", palette.PRIMARY, "circle", outside)


def _label_place(advice: IntervalAdvice, point: Performance, side: int, outside: int) -> tuple[Align, int]:
    """The alignment and the rows up or down that keep a label off a sloping curve and inside the chart."""
    across = point.interval_hours / advice.curve.intervals[-1]
    shortest, longest = advice.plateau_hours
    if point.interval_hours > longest:
        if side == outside and across < 0.7:
            return "left", side
        return "right" if across > 0.25 else "left", -outside * (2 if side == outside else 1)
    if point.interval_hours < shortest:
        return "left", -outside * (2 if side == outside else 1)
    if across > 0.85 or (advice.limited_by and across > 0.25 and side == outside):
        return "right", side
    return "left" if across < 0.12 else "center", side
