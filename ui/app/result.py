"""A view on a page: the verdict first, then figures, charts and details."""

from __future__ import annotations

import base64
from collections.abc import Sequence
from copy import deepcopy
from functools import partial
from html import escape
from itertools import groupby
from typing import Any
from weakref import WeakKeyDictionary

import streamlit as st

from ui.app.text import label, notices_html, say
from ui.files import safe_name
from ui.pictures import drawing, svg_size
from ui.reports import export_view
from ui.view import Chart, Figure, Grid, View

MOST_ROWS = 500
EXPORTS = {"pdf": "PDF report", "xlsx": "Excel workbook", "html": "Web page"}
STATE_TONES = {
    **dict.fromkeys(("fail", "failed", "overdue", "recalled", "rejected", "discontinued"), "bad"),
    **dict.fromkeys(("due soon", "tightened"), "caution"),
}

_drawings: WeakKeyDictionary[Chart, dict[str, Any] | str] = WeakKeyDictionary()


def show_view(view: View) -> None:
    show_summary(view)
    show_details(view)


def show_summary(view: View) -> None:
    findings = "".join(f"<li>{escape(finding)}</li>" for finding in view.findings)
    st.html(
        f'<div class="gw-verdict {view.tone}"><p>{escape(view.verdict)}</p>{findings and f"<ul>{findings}</ul>"}</div>'
        f"{notices_html(view.warnings, 'caution')}{_figures_html(view.figures)}"
    )


def show_details(view: View) -> None:
    for half, group in groupby(view.charts, key=lambda chart: chart.half):
        charts, across = list(group), 2 if half else 1
        for start in range(0, len(charts), across):
            row = charts[start : start + across]
            for column, chart in zip(st.columns(len(row), gap="medium"), row, strict=True):
                with column:
                    show_chart(chart)
    for grid in sorted(filter(len, view.grids), key=lambda grid: grid.detail):
        if grid.detail:
            with st.expander(label(grid.title)):
                show_grid(grid, titled=False)
        else:
            show_grid(grid)
    if view.method:
        say(f"Method: {view.method}", "muted")


def show_chart(chart: Chart) -> None:
    if chart not in _drawings:
        _drawings[chart] = drawing(chart)
    drawn = _drawings[chart]
    say(chart.title, "heading")
    if isinstance(drawn, str):
        source = f"data:image/svg+xml;base64,{base64.b64encode(drawn.encode()).decode()}"
        size = f"max-width:{svg_size(drawn)[0] * 1.15:.0f}px"
        st.html(f'<img class="gw-diagram" style="{size}" alt="{escape(chart.title)}" src="{source}">')
    else:
        # Streamlit takes the data out of the specification that it is given.
        spec = {key: dict(part) if key == "datasets" else deepcopy(part) for key, part in drawn.items()}
        st.vega_lite_chart(spec=spec, theme=None, width="stretch")
    if chart.caption:
        say(chart.caption, "muted")


def show_grid(grid: Grid, *, titled: bool = True) -> None:
    if titled and grid.title:
        say(grid.title, "heading")
    st.html(_grid_html(grid))
    cut = f"The first {MOST_ROWS} of {len(grid):,} rows; the Excel download has the rest." * (len(grid) > MOST_ROWS)
    if note := f"{grid.caption} {cut}".strip():
        say(note, "muted")


def show_downloads(view: View, key: str, *, data: str = "", to_json: Any = None) -> None:
    """A menu of the view's files. Each is made only when it is asked for."""
    files = {format: (title, partial(export_view, view, format, data=data)) for format, title in EXPORTS.items()}
    if to_json:
        files["json"] = ("JSON", to_json)
    with st.popover("Download", icon=":material/download:"):
        for format, (title, make) in files.items():
            name = f"{safe_name(view.title)}.{format}"
            st.download_button(title, make, name, key=f"{key}.{format}", on_click="ignore", width="stretch")


def _grid_html(grid: Grid) -> str:
    heads, columns = [], []
    for name in grid.columns:
        texts = grid.texts(name, MOST_ROWS)
        style = "number" if grid.is_numeric(name) else "short" if all(map(_is_short, texts)) else "long"
        heads.append(f'<th class="{style}">{escape(name)}</th>')
        columns.append([f'<td class="{style} {_tone(text)}">{escape(text)}</td>' for text in texts])
    body = "".join(f"<tr>{''.join(cells)}</tr>" for cells in zip(*columns, strict=True))
    return f'<div class="gw-grid"><table><thead><tr>{"".join(heads)}</tr></thead><tbody>{body}</tbody></table></div>'


def _tone(text: str) -> str:
    return STATE_TONES.get(text.partition(":")[0], "")


def _is_short(text: str) -> bool:
    """Short cells and codes stay on one line."""
    return len(text) <= (16 if " " in text else 32)


def _figures_html(figures: Sequence[Figure]) -> str:
    cards = "".join(
        f"<div><dt>{escape(figure.label)}</dt><dd>{escape(figure.text)}</dd><small>{escape(figure.note)}</small></div>"
        for figure in figures
    )
    return cards and f'<dl class="gw-figures">{cards}</dl>'
