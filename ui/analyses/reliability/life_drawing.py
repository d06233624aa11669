"""Charts of life data."""

import json

import altair as alt
import numpy as np

from calib.life import Law, LifeAnalysis, LifeIndicators, LifeTable, SurvivalCurve
from calib.life.hand_fits import paper_scale
from qcore.checks import Floats
from qcore.durations import YEAR
from ui import marks, palette
from ui.analyses.reliability.lines import Axes, axes, time_axes

SHARES = np.array([1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999, 0.9999])
WORKING = "Still working"


def probability_plot(result: LifeAnalysis) -> alt.TopLevelMixin:
    law, (times, failed) = result.law, result.points
    kept = _spread_out(len(times))
    times, failed = times[kept], failed[kept]
    least, most = min(0.01, failed.min(initial=1) / 1.5), max(0.9, 1 - (1 - failed.max(initial=0)) / 1.5)
    ends = np.clip(np.r_[law.quantile([least, most]), times], 1e-60, 1e60)
    linear = law.name == "normal"
    ages = (
        np.linspace(ends.min() * 0.97, ends.max() * 1.03, 80)
        if linear
        else np.geomspace(ends.min() / 1.05, ends.max() * 1.05, 80)
    )

    def height(shares: Floats) -> Floats:
        return paper_scale(law, law.quantile(np.clip(shares, least, most)))

    ticks = SHARES[(least <= SHARES) & (most >= SHARES)]
    heights = height(ticks).tolist()
    labels = json.dumps([f"{100 * share:g}%" for share in ticks])
    axis = alt.Axis(
        values=heights,
        labelExpr=f"{labels}[indexof({json.dumps(heights)}, datum.value)]",
        tickCount=len(ticks),
        labelOverlap="greedy",
    )
    scale = alt.Scale(domain=height(np.array([least, most])).tolist(), nice=False, zero=False)
    x = marks.x("x", f"Age, {result.unit}", type="linear" if linear else "log", domain=[ages[0], ages[-1]], nice=False)
    paper = Axes(x, alt.Y("y:Q", title="Share failed", axis=axis, scale=scale), "")
    lower, upper = result.region.band(lambda each: each.cdf(ages))
    points = marks.plot(x=times, y=height(failed), failed=failed).mark_point(color=palette.INK, filled=True, size=36)
    return alt.layer(
        paper.band(ages, height(lower), height(upper)),
        paper.line(ages, paper_scale(law, ages)).encode(tooltip=marks.tip("x", "Age", ",.4~r")),
        points.encode(x, paper.y, tooltip=[marks.tip("x", "Age", ",.6~r"), marks.tip("failed", "Failed", ".2~%")]),
    ).properties(height=340)


def fitted_survival(result: LifeAnalysis) -> alt.TopLevelMixin:
    ages, frame = _ages(1.15 * result.curve.oldest), _survival_axes(1.15 * result.curve.oldest, result.unit)
    times, survival = _steps(result.curve)
    observed = times >= result.entry
    return alt.layer(
        frame.band(ages, *result.region.band(lambda law: law.survival(ages))),
        frame.line(ages, result.law.survival(ages)),
        frame.line(times[observed], survival[observed] * result.law.survival(result.entry), palette.INK, strokeWidth=1),
    )


def fitted_hazard(result: LifeAnalysis) -> alt.TopLevelMixin:
    ages = _ages(1.15 * result.curve.oldest)[2:]
    rates = result.law.hazard(ages)
    frame = _hazard_axes(ages[-1], result.unit, domain=[0, 1.5 * float(rates.max())])
    lower, upper = result.region.band(lambda law: law.hazard(ages))
    return frame.band(ages, lower, np.minimum(upper, 2 * rates.max())) + frame.line(ages, rates)


def survival_steps(curve: SurvivalCurve) -> alt.TopLevelMixin:
    frame = _survival_axes(1.03 * curve.oldest or 1.0, curve.unit)
    layers = [frame.line(*_steps(curve))]
    if curve.lower is not None and curve.upper is not None and len(curve.times):
        kept = _spread_out(len(curve.times))
        bounds = (np.r_[bound[kept], bound[-1]] for bound in (curve.lower, curve.upper))
        layers.insert(0, frame.band(np.r_[curve.times[kept], curve.oldest], *bounds, interpolate="step-after"))
    if curve.falls_from is None and len(curve.suspensions):
        ages = curve.suspensions[_spread_out(len(curve.suspensions))]
        levels = np.r_[1, curve.survival][np.searchsorted(curve.times, ages, side="right")]
        layers.append(frame.points(ages, levels, shape="M0 -1V1", stroke=palette.INK, strokeWidth=1.2, size=90))
    return alt.layer(*layers).properties(height=320)


def table_survival(table: LifeTable) -> alt.TopLevelMixin:
    longest = float(table.ends[-1]) or 1.0
    frame, kept = _survival_axes(longest, table.unit), _spread_out(len(table.ends))
    layers = [frame.band(table.ends[kept], table.lower[kept], table.upper[kept])]
    if table.law:
        ages = np.linspace(table.entry, longest, 120)
        layers.append(frame.line(ages, table.law.survival(ages) / table.law.survival(table.entry)))
    return alt.layer(*layers, frame.points(table.ends[kept], table.reliability[kept]))


def table_hazard(table: LifeTable) -> alt.TopLevelMixin:
    longest = float(table.ends[-1]) or 1.0
    frame, kept = _hazard_axes(longest, table.unit), marks.thin(table.hazard)
    layers = [frame.columns(table.starts[kept], table.ends[kept], table.hazard[kept])]
    if table.law:
        layers.append(frame.line(_ages(longest)[2:], table.law.hazard(_ages(longest)[2:])))
    return alt.layer(*layers)


def law_survival(result: LifeIndicators) -> alt.TopLevelMixin:
    ages = _ages(_horizon(result.law))
    frame = time_axes("Age", ages[-1], WORKING, "%", domain=[0, 1])
    marked = [frame.mark(result.age_hours, "age")] if 0 < result.age_hours < ages[-1] else []
    return alt.layer(frame.line(ages, result.law.survival(ages)), *marked)


def law_hazard(result: LifeIndicators) -> alt.Chart:
    ages = _ages(_horizon(result.law))[1:]
    return time_axes("Age", ages[-1], "Failures a year").line(ages, YEAR * result.law.hazard(ages))


def _horizon(law: Law) -> float:
    return min(1.1 * float(law.quantile(0.98)), 1e100)


def _ages(longest: float) -> Floats:
    return np.linspace(0, longest, 160)


def _survival_axes(longest: float, unit: str) -> Axes:
    return axes(f"Age, {unit}", longest, WORKING, "%", domain=[0, 1])


def _hazard_axes(longest: float, unit: str, **scale: object) -> Axes:
    return axes(f"Age, {unit}", longest, f"Failures per {unit.removesuffix('s')}", "~g", 1.0, **scale)


def _spread_out(count: int) -> np.ndarray:
    """Positions to draw from an ordered series: both tails whole, and the middle thinned."""
    if count <= marks.MOST_POINTS:
        return np.arange(count)
    return np.unique(np.r_[np.arange(200), np.linspace(0, count - 1, 1200).astype(int), np.arange(count - 200, count)])


def _steps(curve: SurvivalCurve) -> tuple[Floats, Floats]:
    kept = _spread_out(len(curve.times))
    starts = curve.times if curve.falls_from is None else curve.falls_from
    times = np.r_[0, np.c_[starts[kept], curve.times[kept]].ravel(), curve.oldest]
    return times, np.repeat(np.r_[1, curve.survival[kept]], 2)
