"""Charts as themed Vega-Lite specifications and as pictures, made without the network."""

import re
import threading
from collections.abc import Sequence
from html import escape
from typing import Any

from qcore.words import printable
from ui import palette
from ui.view import Chart

WIDTH = 720
HEIGHT = 280
FONT = "Liberation Sans, Arial, Helvetica, sans-serif"

_TEXT = {"labelFontSize": 12, "labelColor": palette.MUTED, "titleFontSize": 12, "titleColor": palette.INK}
THEME = {
    "font": FONT,
    "background": "white",
    "view": {"stroke": None, "continuousHeight": HEIGHT},
    "mark": {"color": palette.PRIMARY},
    "text": {"color": palette.INK, "fontSize": 12},
    "title": {"anchor": "start", "fontSize": 13, "color": palette.INK},
    "axis": {
        **_TEXT,
        "titleFontWeight": "normal",
        "titlePadding": 8,
        "titleLimit": 420,
        "gridColor": "#ECF0F4",
        "domainColor": palette.RULE,
        "tickColor": palette.RULE,
        "labelOverlap": True,
        "labelSeparation": 6,
    },
    "axisQuantitative": {"tickCount": 7},
    "legend": {**_TEXT, "orient": "bottom", "titleFontWeight": "normal", "labelLimit": 240},
    "header": _TEXT,
    "range": {"category": list(palette.SERIES)},
}

# Altair's row limit and its checking are process-wide switches, and pages and schedules draw at the same time.
_ALTAIR = threading.Lock()


def drawing(chart: Chart) -> dict[str, Any] | str:
    """The chart's Vega-Lite specification with its data inline, or a diagram's SVG."""
    import altair as alt

    with _ALTAIR, alt.data_transformers.disable_max_rows(), alt.utils.schemapi.debug_mode(False):
        drawn = chart.draw()
        if isinstance(drawn, str):
            return drawn
        return {**drawn.to_dict(validate=False), "config": THEME}


def chart_svg(chart: Chart, width: int = WIDTH) -> str:
    import vl_convert

    spec = drawing(chart)
    if isinstance(spec, str):
        return spec
    if {"vconcat", "hconcat", "concat", "facet"} & spec.keys():
        # Vega-Lite fits only single views, so leave the panels room for their axes.
        panels = len(spec.get("hconcat", "x"))
        spec["config"] = {**THEME, "view": {"stroke": None, "continuousWidth": width / panels - 90}}
    else:
        spec |= {"width": width, "autosize": {"type": "fit-x", "contains": "padding"}}
    return vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])


def sheet(charts: Sequence[Chart], format: str) -> bytes:
    """All the charts in one svg, png or pdf picture, each under its title."""
    import vl_convert

    if format == "pdf" and len(charts) == 1 and charts[0].pdf:
        return charts[0].pdf()
    parts, top, widest = [], 0.0, float(WIDTH)
    for index, chart in enumerate(charts):
        svg = with_own_ids(chart_svg(chart), f"c{index}-")
        width, height = svg_size(svg)
        parts.append(
            f'<text x="12" y="{top + 26}" font-size="15" font-weight="bold" font-family="{FONT}" '
            f'fill="{palette.INK}">{escape(printable(chart.title))}</text>'
            f'<svg x="10" y="{top + 36}" width="{width}" height="{height}">{svg[svg.index("<svg") :]}</svg>'
        )
        top, widest = top + height + 46, max(widest, width)
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{widest + 20}" height="{top}">'
        f'<rect width="100%" height="100%" fill="white"/>{"".join(parts)}</svg>'
    )
    if format == "svg":
        return svg.encode()
    return vl_convert.svg_to_png(svg, scale=2) if format == "png" else vl_convert.svg_to_pdf(svg)


def svg_size(svg: str) -> tuple[float, float]:
    box = re.search(r'viewBox="[-\d.]+ [-\d.]+ ([\d.]+) ([\d.]+)"', svg)
    if box is None:
        raise ValueError("A diagram's SVG needs a viewBox.")
    return float(box[1]), float(box[2])


def with_own_ids(svg: str, prefix: str) -> str:
    """Vega numbers each picture's clip paths from 1, and in one document they would clash."""
    return re.sub(r"<[^>]+>", lambda tag: re.sub(r'( id="|url\(#)', rf"\g<1>{prefix}", tag[0]), svg)
