"""Line, bar, pie and band graphs, and the Z chart."""

from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt
import numpy as np

from qcore.checks import Floats
from qcore.words import percent
from spc.tools import Graph
from ui import marks, palette
from ui.analyses.tools.axes import label_axis
from ui.analyses.tools.graph import MOST_BARS, MOST_POINTS, MOST_SERIES
from ui.analyses.tools.wording import headings

HEIGHT = 340
VALUE = marks.tip("value", "Value", ",.7~r")


def largest(names: Sequence[str], rows: Floats, *, pool: bool = False) -> tuple[list[str], Floats]:
    """As many series as there are colours, in their order; with `pool`, the last holds all the rest."""
    if len(names) <= MOST_SERIES:
        return list(names), rows
    kept = np.sort(np.argsort(-np.nansum(np.abs(rows), axis=1))[: MOST_SERIES - pool])
    shown = [names[place] for place in kept]
    if not pool:
        return shown, rows[kept]
    rest = np.nansum(np.delete(rows, kept, axis=0), axis=0)
    return headings([*shown, f"{len(names) - len(kept):,} more"]), np.vstack([rows[kept], rest])


def line(result: Graph) -> alt.Chart:
    names, rows = largest(result.series, result.values)
    filled = [np.flatnonzero(~np.isnan(row)) for row in rows]
    kept = [at[marks.thin(row[at], MOST_POINTS // len(rows))] for row, at in zip(rows, filled, strict=True)]
    drawn = np.concatenate(kept)
    places = np.asarray(result.x, dtype=object if isinstance(result.x, tuple) else None)
    across: Any = marks.x("place", result.x_name)
    where: Any = marks.tip("place", "At")
    if places.dtype.kind == "M":
        timed = (places != places.astype("datetime64[D]")).any()
        across = alt.X("place:T", title=result.x_name, scale=alt.Scale(type="utc"), axis=_date_axis(places))
        where = alt.Tooltip("place:T", title="At", format="%Y-%m-%d" + " %H:%M" * int(timed), formatType="utc")
        places = places.astype("datetime64[ms]").astype(np.int64)
    elif places.dtype.kind == "O":
        across = label_axis("place", places[np.unique(drawn)].tolist(), 660, result.x_name)
    return (
        marks.plot(
            place=places[drawn],
            series=np.repeat(names, [len(at) for at in kept]),
            value=np.concatenate([row[at] for row, at in zip(rows, kept, strict=True)]),
        )
        .mark_line(point=len(drawn) <= 400, strokeWidth=2 if len(drawn) <= 400 else 1)
        .encode(
            x=across,
            y=marks.y("value", result.y_name),
            color=_colours(names),
            tooltip=[where, marks.tip("series", "Series"), VALUE],
        )
        .properties(height=HEIGHT)
    )


def bar(result: Graph) -> alt.Chart:
    names, rows = largest(result.series, result.values)
    offset = alt.XOffset("series:N", scale=alt.Scale(domain=names))
    return _columns(result, names, rows).encode(
        y=marks.y("value", result.y_name, zero=True).stack(None), xOffset=offset
    )


def band(result: Graph) -> alt.Chart:
    names, rows = largest(result.series, np.asarray(result.percent) / 100, pool=True)
    return _columns(result, names, rows).encode(
        y=marks.y("value", f"Share of {result.y_name}", format=".0%", domain=[0, 1]),
        order="rank:Q",
        tooltip=[marks.tip("place", "At"), marks.tip("series", "Series"), marks.tip("value", "Share", ".1%")],
    )


def pie(result: Graph) -> alt.LayerChart:
    values = np.nan_to_num(result.values[0])
    order = np.argsort(-values, kind="stable")
    names, slices = largest([result.x[place] for place in order], values[order, None], pool=True)
    shares = slices[:, 0] / slices.sum()
    labels = [f"{share:.0%}" if share >= 0.025 else "" for share in shares]
    names = [f"{name} ({percent(share)})" for name, share in zip(names, shares.tolist(), strict=True)]
    base = marks.plot(series=names, value=slices[:, 0], share=shares, label=labels, rank=range(len(names))).encode(
        theta=alt.Theta("value:Q", stack=True),
        order="rank:Q",
        tooltip=[marks.tip("series", "Slice"), VALUE, marks.tip("share", "Share", ".1%")],
    )
    colours = marks.series("series", dict(zip(names, palette.SERIES, strict=False))).legend(orient="right")
    arcs = base.mark_arc(outerRadius=120, stroke="white").encode(color=colours)
    return (arcs + base.mark_text(radius=139, fontSize=13).encode(text="label:N")).properties(height=HEIGHT + 20)


def z(months: Sequence[str], lines: Mapping[str, Floats], title: str) -> alt.Chart:
    places = headings(months)
    return (
        marks.plot(
            place=places * len(lines),
            series=np.repeat(list(lines), len(places)),
            value=np.concatenate([*lines.values()]),
        )
        .mark_line(point=True)
        .encode(
            x=label_axis("place", places, 660),
            y=marks.y("value", title, zero=True),
            color=_colours(list(lines)),
            tooltip=[marks.tip("place", "Month"), marks.tip("series", "Line"), VALUE],
        )
        .properties(height=HEIGHT)
    )


def _columns(result: Graph, names: list[str], rows: Floats) -> alt.Chart:
    shown = np.sort(np.argsort(-np.nansum(np.abs(result.values), axis=0), kind="stable")[:MOST_BARS])
    places = [result.x[place] for place in shown]
    return (
        marks.plot(
            place=places * len(names),
            series=np.repeat(names, len(places)),
            rank=np.repeat(np.arange(len(names)), len(places)),
            value=rows[:, shown].ravel(),
        )
        .mark_bar()
        .encode(
            x=label_axis("place", places, 660, result.x_name),
            color=_colours(names),
            tooltip=[marks.tip("place", "At"), marks.tip("series", "Series"), VALUE],
        )
        .properties(height=HEIGHT)
    )


def _colours(names: list[str]) -> alt.Color:
    colours = marks.series("series", dict(zip(names, palette.SERIES, strict=False)))
    return colours.legend(columns=5) if len(names) > 1 else colours.legend(None)


def _date_axis(dates: Any) -> alt.Axis:
    days = (dates[-1] - dates[0]) / np.timedelta64(1, "D")
    return alt.Axis(format="%Y-%m" if days > 300 else "%Y-%m-%d" if days > 6 else "%m-%d %H:%M", tickCount=7)
