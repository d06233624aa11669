"""The histogram, and the layers of a stratification."""

import math
from collections.abc import Sequence

import altair as alt
import numpy as np

from qcore.checks import Floats
from qcore.words import number
from spc.labels import Codes
from spc.tools import Histogram
from spc.tools.layer_tests import FactorTest
from spc.tools.layers import Layers, MeasuredLayers, OutcomeLayers, RateLayers
from ui import marks, palette
from ui.analyses.tools.graph_drawing import largest
from ui.analyses.tools.wording import headings

FIGURE = ",.7~r"


def histogram(result: Histogram) -> alt.LayerChart | alt.FacetChart:
    limits = {name: at for name, at in (("LSL", result.lsl), ("USL", result.usl)) if at is not None}
    reach = [result.edges[0], result.edges[-1], result.mean - 3 * result.sd, result.mean + 3 * result.sd]
    low, high = min(*reach, *limits.values()), max(*reach, *limits.values())
    margin = 0.04 * (high - low)
    across = marks.x("start", result.name, domain=[low - margin, high + margin], nice=False)
    inside = result.counts - result.outside_counts
    base = marks.plot(
        start=result.edges[:-1], end=result.edges[1:], count=result.counts, inside=inside, floor=0 * inside
    ).encode(
        x=across,
        x2="end:Q",
        tooltip=[marks.tip("start", "From", FIGURE), marks.tip("end", "To", FIGURE), marks.tip("count", "Count", ",")],
    )
    curve, peak = _normal_curve(result)
    up = marks.y("inside", "Count", domain=[0, 1.15 * max(result.counts.max(), peak)], nice=False)
    gap = 1 if len(inside) < 100 else 0
    parts = [
        base.mark_rect(color="#6FAED9", stroke="white", strokeWidth=gap).encode(y=up.axis(tickMinStep=1), y2="floor:Q"),
        base.mark_rect(color=palette.BAD, stroke="white", strokeWidth=gap).encode(y="count:Q", y2="inside:Q"),
        *curve,
        marks.marker(result.mean, "Mean", row=1),
        *(marks.marker(at, f"{name} {number(at, 8)}", palette.BAD, left=name == "USL") for name, at in limits.items()),
    ]
    return alt.layer(*parts).properties(height=320)


def _normal_curve(result: Histogram) -> tuple[list[alt.Chart], float]:
    if not result.sd:
        return [], 0.0
    z = np.linspace(-3, 3, 81)
    counts = result.n * (result.bin_width / result.sd) * np.exp(-z * z / 2) / math.sqrt(2 * math.pi)
    line = marks.plot(at=result.mean + result.sd * z, expected=counts).mark_line(
        color=palette.INK, strokeWidth=1.5, clip=True
    )
    return [line.encode(x="at:Q", y="expected:Q")], min(float(counts.max()), 1.5 * result.counts.max())


def ranking(tests: Sequence[FactorTest]) -> alt.LayerChart | alt.FacetChart:
    names = [test.factor for test in tests]
    base = marks.plot(name=names, share=[test.explained for test in tests]).encode(
        x=marks.x("share", "Share of the variation", format=".0%", domain=[0, 1]),
        y=_rows(names),
        tooltip=[marks.tip("name", "Factor"), marks.tip("share", "Explained", ".1%")],
    )
    figures = base.mark_text(align="left", dx=5).encode(text=alt.Text("share:Q", format=".1%"))
    return (base.mark_bar(size=18) + figures).properties(height=_height(names))


def layers(found: Layers, name: str, kind: str, most: int) -> alt.TopLevelMixin:
    if isinstance(found, MeasuredLayers):
        return _boxes(found, _extremes(found.mean, most), name)
    if isinstance(found, RateLayers):
        return _rates(found, _extremes(found.rate, most), name, ".2~%" if kind == "defectives" else ".3~r")
    return _shares(found, _extremes(found.counts[:, 0] / found.n, most))


def _extremes(levels: Floats, most: int) -> Codes:
    order = np.argsort(levels)
    return np.sort(order if len(order) <= most else np.append(order[: most // 2], order[-most // 2 :]))


def _names(found: Layers, shown: Codes) -> list[str]:
    return headings([found.names[place] for place in shown])


def _rows(names: list[str]) -> alt.Y:
    axis = alt.Axis(labelLimit=240, ticks=False, labelPadding=8, labelOverlap=False)
    return alt.Y("name:N", title=None, axis=axis, scale=alt.Scale(domain=names))


def _height(names: list[str]) -> int:
    return 60 + len(names) * (44 if len(names) < 7 else 22)


def _boxes(found: MeasuredLayers, shown: Codes, title: str) -> alt.LayerChart | alt.FacetChart:
    names, size = _names(found, shown), 24 if len(shown) < 7 else 13
    columns = ("n", "mean", "sd", "median", "lower_quartile", "upper_quartile", "lower_whisker", "upper_whisker")
    tips = [marks.tip("n", "n", ","), marks.tip("mean", "Mean", FIGURE), marks.tip("median", "Median", FIGURE)]
    base = marks.plot(name=names, **{column: getattr(found, column)[shown] for column in columns}).encode(
        y=_rows(names), tooltip=[marks.tip("name", "Layer"), *tips, marks.tip("sd", "SD", ".3~r")]
    )
    kept = np.isin(found.stray_layers, shown)
    strays = marks.plot(
        name=np.array(names, dtype=object)[np.searchsorted(shown, found.stray_layers[kept])], value=found.strays[kept]
    )
    return alt.layer(
        base.mark_rule(color=palette.PRIMARY).encode(
            x=marks.x("lower_whisker", title, padding=12), x2="upper_whisker:Q"
        ),
        base.mark_bar(size=size, color=palette.BAND, stroke=palette.PRIMARY).encode(
            x=marks.x("lower_quartile", title), x2="upper_quartile:Q"
        ),
        base.mark_tick(size=size, thickness=2, color=palette.PRIMARY, opacity=1).encode(x="median:Q"),
        base.mark_point(shape="diamond", filled=True, size=55, color=palette.INK, opacity=1).encode(x="mean:Q"),
        strays.mark_point(size=22, strokeWidth=1).encode(
            x="value:Q", y=_rows(names), tooltip=[marks.tip("value", "Value", FIGURE)]
        ),
    ).properties(height=_height(names))


def _rates(found: RateLayers, shown: Codes, title: str, format: str) -> alt.LayerChart | alt.FacetChart:
    names = _names(found, shown)
    columns = {column: getattr(found, column)[shown] for column in ("n", "count", "rate", "rate_lower", "rate_upper")}
    tips = [marks.tip("count", "Count", ","), marks.tip("n", "Inspected", ","), marks.tip("rate", "Rate", format)]
    base = marks.plot(name=names, **columns).encode(y=_rows(names), tooltip=[marks.tip("name", "Layer"), *tips])
    across = marks.x("rate", f"Rate of {title}, with its 95% interval", format=format, zero=True)
    return alt.layer(
        base.mark_bar(size=16, color=palette.BAND).encode(x=across),
        base.mark_rule(color=palette.PRIMARY, strokeWidth=2).encode(x="rate_lower:Q", x2="rate_upper:Q"),
        base.mark_point(filled=True, opacity=1).encode(x="rate:Q"),
    ).properties(height=_height(names))


def _shares(found: OutcomeLayers, shown: Codes) -> alt.Chart:
    names = _names(found, shown)
    outcomes, shares = largest(found.outcomes, (found.counts[shown] / found.n[shown, None]).T, pool=True)
    return (
        marks.plot(
            name=names * len(outcomes),
            outcome=np.repeat(outcomes, len(names)),
            place=np.repeat(np.arange(len(outcomes)), len(names)),
            share=shares.ravel(),
        )
        .mark_bar()
        .encode(
            x=marks.x("share", "Share", format=".0%", domain=[0, 1]),
            y=_rows(names),
            color=marks.series("outcome", dict(zip(outcomes, palette.SERIES, strict=False))),
            order="place:Q",
            tooltip=[marks.tip("name", "Layer"), marks.tip("outcome", "Outcome"), marks.tip("share", "Share", ".1%")],
        )
        .properties(height=_height(names) + 30)
    )
