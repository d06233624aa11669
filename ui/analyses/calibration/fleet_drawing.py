"""The charts of a fleet plan."""

from collections.abc import Sequence

import altair as alt

from calib.fleet import FamilyPlan, FleetPlan
from qcore.durations import duration
from qcore.words import percent
from ui import palette
from ui.marks import plot, series, tip, x, y

PLAN, TODAY = "Plan", "Today"
COLOURS = {TODAY: palette.CAUTION, PLAN: palette.PRIMARY}
SHAPES = alt.Shape("which:N", title=None, scale=alt.Scale(domain=[TODAY, PLAN], range=["diamond", "circle"]))


def moves(families: Sequence[FamilyPlan], unit: tuple[float, str]) -> alt.TopLevelMixin:
    size, name = unit
    rows = [
        (family.family, which, hours, readiness)
        for family in sorted(families, key=lambda family: family.interval_hours)
        for which, hours, readiness in (
            (TODAY, family.current_interval_hours, family.current_readiness),
            (PLAN, family.interval_hours, family.readiness),
        )
        if hours is not None
    ]
    base = plot(
        family=[row[0] for row in rows],
        which=[row[1] for row in rows],
        interval=[row[2] / size for row in rows],
        span=[duration(row[2]) for row in rows],
        readiness=[row[3] for row in rows],
    ).encode(
        x("interval", f"Interval, {name}s", zero=True),
        alt.Y("family:N", title=None, sort=None, axis=alt.Axis(ticks=False, domain=False, grid=True, labelPadding=8)),
    )
    tips = [tip("family", "Family"), tip("which", "Interval"), tip("span", "Every"), tip("readiness", "Ready", ".1%")]
    return alt.layer(
        base.mark_line(color=palette.BAND, strokeWidth=4).encode(detail="family:N"),
        base.mark_point(filled=True, size=130, opacity=1).encode(series("which", COLOURS), SHAPES, tooltip=tips),
    ).properties(height=26 * len(families) + 90)


def workload(plan: FleetPlan) -> alt.TopLevelMixin:
    """The curve's steep foot, far below any workload in question, would flatten the rest."""
    loads = plan.curve.verifications_per_year
    near = loads >= 0.5 * min(plan.verifications_per_year, plan.current_verifications_per_year or loads[-1])
    curve = plot(load=loads[near], readiness=plan.curve.readiness[near]).encode(
        x("load", "Verifications a year", padding=30),
        y("readiness", "Fleet readiness", format=".2~%", padding=24),
        tooltip=[tip("load", "Verifications a year", ",.0f"), tip("readiness", "Readiness", ".2%")],
    )
    layers = [curve.mark_line(strokeWidth=2.5), curve.mark_circle(size=200, opacity=0)]
    points = (
        (TODAY, plan.current_verifications_per_year, plan.current_readiness, "diamond", 17),
        (PLAN, plan.verifications_per_year, plan.readiness, "circle", -17),
    )
    for which, load, readiness, shape, offset in points:
        if load is not None:
            point = plot(load=[load], readiness=[readiness], label=[f"{which}: {percent(readiness)}"])
            point = point.encode(x="load:Q", y="readiness:Q")
            layers += [
                point.mark_point(shape=shape, filled=True, size=150, color=COLOURS[which], opacity=1, stroke="white"),
                point.mark_text(color=COLOURS[which], fontWeight="bold", dy=offset).encode(text="label:N"),
            ]
    return alt.layer(*layers).properties(height=300)
