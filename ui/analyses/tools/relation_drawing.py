"""Scatter diagrams, fitted curves and residual plots."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np

from qcore.checks import Floats
from spc.labels import Codes
from spc.normality import probability_points
from spc.regression import Regression
from spc.regression.model import Curve
from spc.tools import Scatter
from ui import marks, palette
from ui.analyses.tools.wording import headings

FIGURE = ",.7~r"
SHAPES = ("circle", "square", "triangle-up", "diamond", "cross", "triangle-down", "triangle-left", "triangle-right")
PANEL = 240


def worth_drawing(x: Floats, y: Floats, most: int) -> Codes:
    """A seeded sample that shows the density, and one point from each cell of a grid, which keeps the outline."""
    known = np.flatnonzero(np.isfinite(x) & np.isfinite(y))
    if len(known) <= most:
        return known
    x, y, side = x[known], y[known], int((most / 3) ** 0.5)
    across, up = (((values - values.min()) / (np.ptp(values) or 1) * (side - 1)).round() for values in (x, y))
    delegates = np.full(side * side, -1)
    delegates[(across * side + up).astype(np.intp)] = np.arange(len(known))
    outline = np.append(delegates[delegates >= 0], [x.argmin(), x.argmax(), y.argmin(), y.argmax()])
    return known[np.union1d(outline, np.random.default_rng(0).choice(len(known), most - len(outline), replace=False))]


def scatter(result: Scatter, most: int) -> alt.LayerChart | alt.FacetChart:
    titles = (result.x_name, result.y_name)
    odd = [result.odd_point.point] if result.odd_point else []
    parts = _bands(result.band)
    if result.layers is None:
        parts.append(_cloud(result.x, result.y, result.points, titles, most))
    else:
        parts += _layers(result, result.layers.names, most)
    return alt.layer(*parts, *_ringed(result.x, result.y, result.points, odd)).properties(height=400)


def fit(result: Regression, most: int) -> alt.LayerChart | alt.FacetChart:
    if result.curve and result.x is not None:
        x, title, guides = result.x, next(iter(result.vif)), _bands(result.curve)
    else:
        x, title = result.y - result.residuals, "Fitted value"
        guides = [_guide([x.min(), x.max()], [x.min(), x.max()])]
    return _panel(result, x, result.y, (title, result.name), guides, most).properties(height=340)


def residuals(result: Regression, most: int) -> alt.LayerChart | alt.FacetChart:
    fitted = result.y - result.residuals
    return _panel(result, fitted, result.residuals, ("Fitted value", "Residual"), [_zero()], most)


def in_order(result: Regression, most: int) -> alt.LayerChart | alt.FacetChart:
    return _panel(result, result.points.astype(float), result.residuals, ("Point", "Residual"), [_zero()], most)


def influence(result: Regression, most: int) -> alt.LayerChart | alt.FacetChart:
    shown = worth_drawing(result.leverage, result.studentized, most)
    titles = ("Leverage", "Studentized residual")
    cloud = _points(
        result.leverage, result.studentized, result.points, titles, shown, cooks=result.cooks_distance[shown]
    )
    sized = cloud.encode(
        size=alt.Size("cooks:Q", legend=None, scale=alt.Scale(range=[12, 220])),
        tooltip=[marks.tip("point", "Point", ","), marks.tip("cooks", "Cook's distance", ".3~r")],
    )
    rings = _ringed(result.leverage, result.studentized, result.points, [it.point for it in result.unusual])
    return alt.layer(_zero(), sized, *rings).properties(height=PANEL)


def normal_plot(result: Regression, most: int) -> alt.LayerChart | alt.FacetChart:
    ordered, scores = probability_points(result.residuals, most // 2)
    cloud = marks.plot(x=scores, y=ordered).mark_circle(size=26, opacity=0.7)
    cloud = cloud.encode(
        x=marks.x("x", "Normal score"), y=marks.y("y", "Residual"), tooltip=[marks.tip("y", "Residual", FIGURE)]
    )
    ends = scores[[0, -1]]
    return alt.layer(_guide(ends, ends * result.residual_sd), cloud).properties(height=PANEL)


def _panel(
    result: Regression, x: Floats, y: Floats, titles: tuple[str, str], guides: list[Any], most: int
) -> alt.LayerChart | alt.FacetChart:
    rings = _ringed(x, y, result.points, [it.point for it in result.unusual])
    return alt.layer(*guides, _cloud(x, y, result.points, titles, most), *rings).properties(height=PANEL)


def _cloud(x: Floats, y: Floats, points: Codes, titles: tuple[str, str], most: int) -> alt.Chart:
    return _points(x, y, points, titles, worth_drawing(x, y, most))


def _points(x: Floats, y: Floats, points: Codes, titles: tuple[str, str], shown: Codes, **more: Any) -> alt.Chart:
    tips = [marks.tip("point", "Point", ","), marks.tip("x", "x", FIGURE), marks.tip("y", "y", FIGURE)]
    return (
        marks.plot(x=x[shown], y=y[shown], point=points[shown], **more)
        .mark_point(filled=True, size=38 if len(shown) < 500 else 16, opacity=0.7)
        .encode(
            x=marks.x("x", titles[0], padding=10, nice=False),
            y=marks.y("y", titles[1], padding=10, nice=False),
            tooltip=tips + [marks.tip("layer", "Layer")] * ("layer" in more),
        )
    )


def _layers(result: Scatter, names: Sequence[str], most: int) -> list[alt.Chart]:
    """The points in each layer's colour and shape, and each layer's own line when the layers matter."""
    sizes = np.bincount(result.layer_codes)
    kept = np.sort(np.argsort(-sizes, kind="stable")[: len(SHAPES) - (len(names) > len(SHAPES))])
    legend = headings([names[code] for code in kept] + [f"{len(names) - len(kept):,} more"] * (len(kept) < len(names)))
    entries = np.full(len(names), legend[-1], dtype=object)
    entries[kept] = legend[: len(kept)]
    shown = worth_drawing(result.x, result.y, most)
    colour = marks.series("layer", dict(zip(legend, palette.SERIES, strict=False)))
    shape = alt.Shape("layer:N", title=None, scale=alt.Scale(domain=legend, range=list(SHAPES[: len(legend)])))
    titles = (result.x_name, result.y_name)
    cloud = _points(result.x, result.y, result.points, titles, shown, layer=entries[result.layer_codes[shown]])
    parts = [cloud.encode(color=colour, shape=shape)]
    if result.layers and result.reading.startswith("layers"):
        for code, tint in zip(kept, palette.SERIES, strict=False):
            own = result.x[result.layer_codes == code]
            ends = np.array([own.min(), own.max()])
            parts.append(_guide(ends, result.layers.intercept[code] + result.layers.slope[code] * ends, tint))
    return parts


def _ringed(x: Floats, y: Floats, points: Codes, odd: Sequence[int]) -> list[alt.Chart]:
    at = np.searchsorted(points, odd)
    rings = marks.plot(x=x[at], y=y[at], point=points[at]).mark_point(shape="diamond", size=220, color=palette.BAD)
    return [rings.encode(x="x:Q", y="y:Q", tooltip=[marks.tip("point", "Unusual point", ",")])] if odd else []


def _bands(band: Curve) -> list[alt.Chart]:
    near = marks.plot(x=band.x, y=band.y - band.confidence, upper=band.y + band.confidence)
    return [
        near.mark_area(color=palette.BAND, opacity=0.7).encode(x="x:Q", y=alt.Y("y:Q").stack(None), y2="upper:Q"),
        *(_guide(band.x, band.y + side * band.prediction, dash=[5, 4]) for side in (-1, 1)),
        _guide(band.x, band.y, palette.INK),
    ]


def _guide(x: Any, y: Any, colour: str = palette.MUTED, dash: Sequence[int] = (1, 0)) -> alt.Chart:
    return marks.plot(x=x, y=y).mark_line(color=colour, strokeWidth=1.4, strokeDash=list(dash)).encode(x="x:Q", y="y:Q")


def _zero() -> alt.Chart:
    return marks.plot(y=[0.0]).mark_rule(color=palette.MUTED).encode(y="y:Q")
