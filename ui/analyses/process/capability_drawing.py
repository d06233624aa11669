"""The histogram and the probability plot of a capability study."""

import altair as alt
import numpy as np
from scipy.special import ndtr

from qcore.checks import Floats
from qcore.words import number
from spc.bins import aligned_bins
from spc.capability import Capability
from spc.normality import probability_points
from ui import marks, palette
from ui.analyses.process.probability import probability_plot

_SCORES = np.linspace(-3.5, 3.5, 141)


def _law_values(study: Capability, scores: Floats) -> Floats:
    return study.fitted.curve.quantiles(ndtr(scores)) if study.fitted else study.mean + study.sigma_overall * scores


def histogram(study: Capability) -> alt.LayerChart:
    bins = aligned_bins(study.values, lsl=study.lsl, usl=study.usl)
    bars = marks.plot(value=bins.edges[:-1], end=bins.edges[1:], count=bins.counts).mark_rect(
        color=palette.BAND, stroke=palette.PRIMARY, strokeWidth=0.5
    )
    tips = [marks.tip("value", "From", ".8~g"), marks.tip("end", "To", ".8~g"), marks.tip("count", "Values", ",d")]
    along = _law_values(study, _SCORES)
    heights = study.n * bins.width * np.diff(ndtr(_SCORES)) / np.diff(along)
    top = 1.2 * bins.counts.max()
    curve = marks.plot(value=(along[1:] + along[:-1]) / 2, count=heights)
    x = marks.x("value", study.name or "Value", padding=16, nice=False)
    y = marks.y("count", "Values", domain=[0, max(top, min(1.1 * heights.max(), 2 * top))])
    layers = [
        bars.encode(x=x, x2="end:Q", y=y, y2=alt.datum(0), tooltip=tips),
        curve.mark_line(color=palette.INK, strokeWidth=1.4, clip=True).encode(x=x, y=y),
    ]
    if study.lsl is not None:
        layers.append(marks.marker(study.lsl, f"LSL {number(study.lsl, 12)}", palette.BAD))
    if study.usl is not None:
        layers.append(marks.marker(study.usl, f"USL {number(study.usl, 12)}", palette.BAD, left=True))
    return alt.LayerChart(layer=layers).properties(height=270)


def probability(study: Capability) -> alt.LayerChart:
    values, scores = probability_points(study.values, 600)
    line = np.linspace(-1.1, 1.1, 60) * scores[-1]
    return probability_plot(values, scores, _law_values(study, line), line, study.name).properties(height=270)
