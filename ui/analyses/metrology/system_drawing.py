"""The charts of a system's plan."""

from collections import Counter

import altair as alt
import numpy as np

from calib.system import SystemPlan
from qcore.durations import duration, natural_unit
from qcore.words import plural
from ui import palette
from ui.analyses.metrology.system_view import nth_stop
from ui.marks import marker, plot, series, tip, x, y

MOST_ROWS = 24
PLAN, COMMON = "This plan's multiples", "One interval for all"


def timeline(plan: SystemPlan, period: float) -> alt.TopLevelMixin:
    """A row for each channel; in a large system, for each multiple."""
    rows = sorted(((channel.channel, channel.every) for channel in plan.channels), key=lambda row: row[1])
    if len(rows) > MOST_ROWS:
        counts = Counter(multiple for _, multiple in rows)
        rows = [(f"{plural(count, 'channel')}, {nth_stop(multiple)}", multiple) for multiple, count in counts.items()]
    last = max(rows[-1][1], 4)
    size, unit = natural_unit(period * last)
    visits = [(name, stop) for name, multiple in rows for stop in range(multiple, last + 1, multiple)]
    stops = np.array([stop for _, stop in visits])
    dots = plot(
        channel=[name for name, _ in visits],
        stop=stops,
        time=stops * period / size,
        span=[duration(stop * period) for stop in stops],
    ).encode(
        x("time", f"Running time, {unit}s", domain=[0, (last + 0.3) * period / size], nice=False).axis(grid=False),
        alt.Y(
            "channel:N", title=None, sort=None, axis=alt.Axis(grid=True, ticks=False, labelPadding=8, labelLimit=220)
        ),
        tooltip=[tip("channel", "Channel"), tip("stop", "Stop", "d"), tip("span", "After running")],
    )
    bars = plot(time=np.arange(1, last + 1) * period / size).mark_rule(color=palette.BAND, strokeWidth=7, opacity=0.6)
    points = dots.mark_circle(size=110, opacity=1, color=palette.PRIMARY)
    return alt.layer(bars.encode(x="time:Q"), points).properties(height=70 + 26 * len(rows))


def readiness(plan: SystemPlan) -> alt.TopLevelMixin:
    size, unit = natural_unit(plan.base_hours)
    top = max(plan.plan_curve.max(), plan.one_interval_curve.max())
    depth = max(1.6 * (top - min(plan.readiness, plan.one_interval.readiness)), 0.7 * min(1 - top, top), 1e-9)
    visible = plan.bases[np.maximum(plan.plan_curve, plan.one_interval_curve) >= top - depth]
    lines = plot(
        base=np.tile(plan.bases / size, 2),
        readiness=np.concatenate([plan.one_interval_curve, plan.plan_curve]),
        plan=np.repeat([COMMON, PLAN], len(plan.bases)),
    ).encode(
        x("base", f"Time between stops, {unit}s", domain=[0, 1.08 * visible[-1] / size], nice=False),
        y("readiness", "Readiness", format=".2~%", domain=[max(top - depth, 0), top + 0.15 * depth], nice=False),
        series("plan", {PLAN: palette.PRIMARY, COMMON: palette.CAUTION}),
        tooltip=[tip("base", f"Between stops, {unit}s", ".3~r"), tip("readiness", "Readiness", ".2%")],
    )
    chosen = marker(plan.base_hours / size, duration(plan.base_hours), palette.PRIMARY)
    return alt.layer(lines.mark_line(strokeWidth=2.5, clip=True), chosen).properties(height=320)
