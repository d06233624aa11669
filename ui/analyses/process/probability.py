"""The normal probability plot."""

import altair as alt
from scipy.special import ndtri

from qcore.checks import Floats
from ui import marks, palette

_PERCENTS = (0.001, 0.1, 1, 10, 50, 90, 99, 99.9, 99.999)


def probability_plot(
    values: Floats, scores: Floats, line_values: Floats, line_scores: Floats, name: str
) -> alt.LayerChart:
    """Sorted values against their normal scores, on an axis marked in percent, with a law's line."""
    axis = alt.Axis(
        values=[float(ndtri(percent / 100)) for percent in _PERCENTS],
        labelExpr="format(cumulativeNormal(datum.value) * 100, '.5~r')",
    )
    reach = float(max(abs(line_scores).max(), abs(scores).max()))
    y = alt.Y("score:Q", title="Percent below", axis=axis, scale=alt.Scale(domain=[-reach, reach], nice=False))
    line = marks.plot(value=line_values, score=line_scores).mark_line(color=palette.INK, strokeWidth=1.2)
    dots = marks.plot(value=values, score=scores).mark_circle(size=24, opacity=0.7)
    tips = [marks.tip("value", "Value", ".8~g"), marks.tip("score", "Normal score", ".2f")]
    return alt.layer(line, dots.encode(tooltip=tips)).encode(x=marks.x("value", name or "Value"), y=y)
