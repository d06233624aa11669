"""The charts of uncertainty budgets and calibration lines."""

import altair as alt
import numpy as np

from calib.uncertainty import Budget, CalibrationLine
from ui import palette
from ui.marks import marker, plot, thin, tip, x, y

HEIGHT = 260
MOST_BARS = 12


def shares(budget: Budget) -> alt.Chart:
    parts = sorted(budget.components, key=lambda part: -abs(part.share))[:MOST_BARS]
    bars = plot(name=[part.name for part in parts], share=[part.share for part in parts]).encode(
        x("share", "Share of the variance", format="%", zero=True),
        alt.Y("name:N", title=None, sort=None, axis=alt.Axis(ticks=False, labelPadding=6)),
        tooltip=[tip("name", "Quantity"), tip("share", "Share", ".1%")],
    )
    return bars.mark_bar(size=14).properties(height=HEIGHT)


def distribution(budget: Budget) -> alt.TopLevelMixin:
    """Departures from the value, since a small uncertainty on a large value would need long labels."""
    check = budget.monte_carlo
    assert check is not None
    edges, (low, high) = check.edges - budget.value, np.array(check.interval) - budget.value
    inside = (edges[1:] > low) & (edges[:-1] < high)
    bars = plot(start=edges[:-1], end=edges[1:], share=check.shares, zero=0.0, inside=inside).encode(
        x("start", f"Departure from the value, {budget.unit}".removesuffix(", "), nice=False).axis(tickCount=5),
        y("share", "Share of trials", format=".1~%", domain=[0, 1.15 * check.shares.max()]),
        x2="end:Q",
        y2="zero:Q",
        color=alt.condition("datum.inside", alt.value(palette.PRIMARY), alt.value(palette.BAND)),
        tooltip=[tip("start", "From", ".3~g"), tip("share", "Share", ".2%")],
    )
    width = budget.expanded_uncertainty
    return alt.layer(bars.mark_rect(), marker(-width, "−U", left=True), marker(width, "+U")).properties(height=HEIGHT)


def line(result: CalibrationLine) -> alt.TopLevelMixin:
    places = _span(result)
    trend = plot(x=places, y=result.fit.predict(places)[0]).encode(
        x("x", result.names[0]), y("y", result.names[1], padding=8)
    )
    layers = [trend.mark_line(strokeWidth=2), _dots(result, result.y, "Reading")]
    if back := result.inverse:
        unknown = plot(x=[back.x], y=[back.y], label=["Unknown"]).encode(x="x:Q", y="y:Q")
        layers.append(unknown.mark_point(shape="diamond", filled=True, size=160, color=palette.CAUTION, opacity=1))
        layers.append(unknown.mark_text(align="right", dx=-10, dy=-8, color=palette.CAUTION).encode(text="label:N"))
    return alt.layer(*layers).properties(height=HEIGHT)


def departures(result: CalibrationLine) -> alt.TopLevelMixin:
    places = _span(result)
    half = result.coverage_factor * result.fit.predict(places)[1]
    band = plot(x=places, low=-half, high=half, zero=0.0).encode(x("x", result.names[0]))
    return alt.layer(
        band.mark_area(color=palette.BAND, opacity=0.55).encode(y("low", "Reading less the line"), y2="high:Q"),
        band.mark_line(strokeWidth=2).encode(y="zero:Q"),
        _dots(result, result.fit.residuals, "Departure"),
    ).properties(height=HEIGHT)


def _span(result: CalibrationLine) -> np.ndarray:
    used = np.append(result.x, [result.inverse.x] if result.inverse else [])
    return np.linspace(used.min(), used.max(), 50)


def _dots(result: CalibrationLine, values: np.ndarray, name: str) -> alt.Chart:
    order = np.argsort(result.x)
    shown = order[thin(result.fit.residuals[order])]
    dots = plot(x=result.x[shown], y=values[shown]).mark_circle(color=palette.INK, size=45, opacity=0.8)
    return dots.encode(x="x:Q", y="y:Q", tooltip=[tip("x", "Reference", ".6~g"), tip("y", name, ".6~g")])
