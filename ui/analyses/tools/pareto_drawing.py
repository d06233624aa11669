"""Pareto bars, with the cumulative line rising from the first bar to 100%."""

from typing import Any

import altair as alt
import numpy as np

from qcore.checks import Floats
from qcore.words import number
from spc.tools import Pareto
from ui import marks, palette
from ui.analyses.tools.axes import label_axis
from ui.analyses.tools.wording import headings

COLOURS = {"Class A": palette.PRIMARY, "Class B": "#6FAED9", "Class C": palette.BAND, "Other": "#A7B1BC"}


def bars(result: Pareto, later: bool, most: int) -> alt.LayerChart | alt.FacetChart:
    """One period's chart. Both periods share the scale of the larger total."""
    periods, title = [result.values], result.measure.capitalize()
    if result.after:
        periods.append(result.after.values)
        if result.inspected and result.after.inspected:
            periods = [1000 * periods[0] / result.inspected, 1000 * periods[1] / result.after.inspected]
            title += " per 1,000"
    names, classes = list(result.categories), [f"Class {rank}" if rank else "Other" for rank in result.classes]
    values, top = periods[later], max(float(period.sum()) for period in periods)
    if len(names) > most:
        names = headings([*names[: most - 1], f"{len(names) - most + 1:,} more"])
        classes, values = [*classes[: most - 1], "Other"], np.append(values[: most - 1], values[most - 1 :].sum())
    total = float(values.sum())
    base = marks.plot(
        name=names,
        value=values,
        label=[number(value, 3) for value in values],
        rank=classes,
        running=values.cumsum(),
        share=values / (total or 1),
        cumulative=values.cumsum() / (total or 1),
    ).encode(
        x=label_axis("name", names, 330 if result.after else 660),
        tooltip=[
            marks.tip("name", "Category"),
            marks.tip("value", title, ",.6~r"),
            marks.tip("share", "Share", ".1%"),
            marks.tip("cumulative", "Cumulative", ".1%"),
        ],
    )
    scale: dict[str, Any] = {"domain": [0, 1.04 * top], "nice": False}
    colour = marks.series("rank", {rank: colour for rank, colour in COLOURS.items() if rank in classes})
    columns = base.mark_bar().encode(
        y=marks.y("value", title, **scale), color=colour.legend(None) if result.after else colour
    )
    layers = columns + base.mark_text(dy=-9, fontSize=11).encode(y="value:Q", text="label:N")
    if not total:
        return layers.properties(height=380)
    return alt.layer(layers, _cumulative(base, values, scale)).resolve_scale(y="independent").properties(height=380)


def _cumulative(base: alt.Chart, values: Floats, scale: dict[str, Any]) -> alt.LayerChart | alt.FacetChart:
    """The line passes through each bar's right edge, clear of the figure above it."""
    total = float(values.sum())
    axis = alt.Axis(
        orient="right",
        grid=False,
        values=np.linspace(0, total, 6).tolist(),
        labelExpr=f"format(datum.value / {total!r}, '.0%')",
    )
    up = alt.Y("running:Q", title="Cumulative share", axis=axis, scale=alt.Scale(**scale))
    across = base.encoding.x.copy().bandPosition(0.95)
    line = base.mark_line(color=palette.CAUTION, point=alt.OverlayMarkDef(color=palette.CAUTION, size=40))
    limit = marks.plot(running=[0.8 * total]).mark_rule(color=palette.MUTED, strokeDash=[5, 4]).encode(y=up)
    return alt.layer(limit, line.encode(x=across, y=up))
