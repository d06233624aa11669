"""The charts of the customary interval methods."""

from collections.abc import Mapping

import altair as alt
import numpy as np

from calib.customary import BinomialMethod, DriftInterval, MethodComparison
from qcore.durations import duration, natural_unit
from ui import palette
from ui.analyses.calibration.wording import as_given
from ui.marks import level, marker, plot, series, thin, tip, x, y

SHAPES = ("circle", "diamond", "square", "triangle-up", "triangle-down", "cross", "triangle-left", "triangle-right")
COLOURS = (palette.PRIMARY, palette.CAUTION, *palette.SERIES[2:7], palette.INK)


def methods(result: MethodComparison, names: Mapping[str, str]) -> alt.TopLevelMixin:
    scored = [(place, each) for place, each in enumerate(result.methods) if each.interval_hours]
    size, unit = natural_unit(float(np.median(result.intervals)))
    labels = [names[each.method] for _, each in scored]
    curve = plot(interval=result.intervals / size, readiness=result.curve).encode(
        x("interval", f"Interval, {unit}s", zero=True), y("readiness", "Readiness", format=".1~%")
    )
    points = plot(
        interval=[(each.interval_hours or 0.0) / size for _, each in scored],
        readiness=[each.readiness for _, each in scored],
        method=labels,
    ).encode(
        series("method", {names[each.method]: COLOURS[place] for place, each in scored}),
        alt.Shape("method:N", title=None, scale=alt.Scale(domain=labels, range=[SHAPES[place] for place, _ in scored])),
        x="interval:Q",
        y="readiness:Q",
        tooltip=[
            tip("method", "Method"),
            tip("interval", f"Interval, {unit}s", ".3~r"),
            tip("readiness", "Ready", ".1%"),
        ],
    )
    line = curve.mark_line(color=palette.BAND, strokeWidth=2.5)
    return alt.layer(line, points.mark_point(filled=False, size=130, strokeWidth=2.5, opacity=1)).properties(height=300)


def reliability(s2: BinomialMethod) -> alt.TopLevelMixin:
    """The three best models. An item that passed before is drawn at its chance of lasting from new."""
    tally, fits = s2.tally, sorted(s2.fits, key=lambda fit: fit.model != s2.model)[:3]
    counts, ages = tally.pooled(tally.times)
    earlier = np.where(tally.since > 0, fits[0].reliability(tally.since), 1.0)
    size, unit = natural_unit(float(np.median(ages)))
    times = np.linspace(0, 1.15 * max(ages[-1], s2.interval_hours or 0.0), 80)
    curves = plot(
        age=np.tile(times / size, len(fits)),
        share=np.concatenate([fit.reliability(times) for fit in fits]),
        model=np.repeat([fit.model for fit in fits], len(times)),
    ).encode(
        x("age", f"Time since renewal, {unit}s", nice=False),
        y("share", "In tolerance", format=".1~%"),
        series("model", dict(zip((fit.model for fit in fits), palette.SERIES, strict=False))),
    )
    dots = plot(age=ages / size, share=tally.pooled(earlier * tally.passed / tally.total)[1], count=counts).encode(
        x="age:Q", y="share:Q", tooltip=[tip("share", "In tolerance", ".1%"), tip("count", "Records", ",.0f")]
    )
    due = (
        [marker(s2.interval_hours / size, duration(s2.interval_hours), left=True, row=10)] if s2.interval_hours else []
    )
    target = level(s2.target, f"Target {as_given(s2.target)}")
    layers = [curves.mark_line(strokeWidth=2), dots.mark_circle(color=palette.INK, size=60, opacity=1), target, *due]
    return alt.layer(*layers).properties(height=280)


def drift(result: DriftInterval) -> alt.TopLevelMixin:
    times = np.linspace(0, 1.12 * max(result.times.max(), result.interval_hours or 0.0), 80)
    size, unit = natural_unit(times[-1] / 2)
    mean, uncertainty = result.forecast(times)
    half = result.coverage_factor * uncertainty
    trend = plot(time=times / size, error=mean, low=mean - half, high=mean + half)
    across = x("time", f"Time since {'calibration' if result.method == 'drift' else 'adjustment'}, {unit}s", nice=False)
    order = np.argsort(result.times)
    shown = order[thin(result.errors[order])]
    dots = plot(time=result.times[shown] / size, error=result.errors[shown]).encode(
        x="time:Q", y="error:Q", tooltip=[tip("time", f"Time, {unit}s", ".3~r"), tip("error", "Error", ".4~r")]
    )
    limits = {"Lower limit": result.lower, "Upper limit": result.upper}
    hours = result.interval_hours
    return alt.layer(
        trend.mark_area(color=palette.BAND, opacity=0.55).encode(across, y("low", result.name), y2="high:Q"),
        trend.mark_line(strokeWidth=2).encode(x="time:Q", y="error:Q"),
        dots.mark_circle(color=palette.INK, size=30 if len(shown) > 40 else 60, opacity=0.7),
        *(level(limit, name, palette.BAD, left=True) for name, limit in limits.items() if limit is not None),
        *([marker(hours / size, duration(hours), palette.PRIMARY, left=hours > times[-1] / 3)] if hours else []),
    ).properties(height=300)
