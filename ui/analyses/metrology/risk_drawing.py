"""The charts of decision risk."""

import math

import altair as alt
import numpy as np

from calib.risk import DecisionRisk
from ui import palette
from ui.marks import marker, plot, series, tip, x, y

HEIGHT = 280
COLOURS = {"False accept": palette.BAD, "False reject": palette.CAUTION}


def items(risk: DecisionRisk) -> alt.TopLevelMixin:
    """With a fit standard. Each limit gets a point on both of its sides, so that the areas end upright."""
    check, population = risk.verification, risk.verification.population
    lower, upper = population.scores(check.tolerance)
    limits = [limit for limit in (lower, upper) if abs(limit) < 12]
    near = np.add.outer(limits, np.linspace(-4, 4, 60) * min(check.uncertainty / population.sd, 0.3)).ravel()
    span = np.linspace(
        min([-3.3, *(1.3 * limit for limit in limits)]), max([3.3, *(1.3 * limit for limit in limits)]), 240
    )
    scores = np.unique(np.concatenate([span, near, np.add.outer(limits, [-1e-9, 1e-9]).ravel()]))
    density, fit = population.density(scores), (lower < scores) & (scores < upper)
    accepted, rejected = check.chances(scores, risk.acceptance, check.bias)
    values = population.mean + population.sd * scores
    height = alt.Y("density:Q", title=None, axis=None, stack=None, scale=alt.Scale(domain=[0, 1.15 * density.max()]))
    across = x("value", "True value of the item", nice=False)
    everything = plot(value=values, density=density).mark_area(color=palette.BAND, opacity=0.6, line=True)
    wrong = plot(
        value=np.tile(values, 2),
        density=np.concatenate([density * accepted * ~fit, density * rejected * fit]),
        kind=np.repeat(list(COLOURS), len(values)),
    ).mark_area(opacity=0.9)
    ends = (("Lower limit", risk.lower, lower), ("Upper limit", risk.upper, upper))
    return alt.layer(
        everything.encode(across, height),
        wrong.encode(across, height, series("kind", COLOURS), tooltip=[tip("value", "True value", ".4~r")]),
        *(marker(limit, name, left=score > 0) for name, limit, score in ends if limit is not None and score in limits),
    ).properties(height=HEIGHT)


def trade(risk: DecisionRisk) -> alt.TopLevelMixin:
    check, (lower, upper) = risk.verification, risk.verification.tolerance
    inside = (risk.acceptance[0] - lower, upper - risk.acceptance[1])
    used = [width for width in inside if math.isfinite(width)] or [0.0]
    widest = min(max(2.5 * check.uncertainty, 1.15 * max(used)), 0.499 * (upper - lower))
    widths = np.linspace(min(0.0, *used), widest, 41)
    rates = [check.rates(check.guarded(width)) for width in widths.tolist()]
    risks = np.array([rate.false_accept for rate in rates] + [rate.false_reject for rate in rates])
    lines = plot(width=np.tile(widths, 2), risk=np.maximum(risks, 1e-12), kind=np.repeat(list(COLOURS), 41)).encode(
        x("width", "Guard band, inside each limit", nice=False),
        y("risk", "Share of all items", type="log").axis(format=".1~p", tickCount=4),
        series("kind", COLOURS),
        tooltip=[tip("kind", "Risk"), tip("width", "Guard band", ".3~r"), tip("risk", "Share", ".3~p")],
    )
    in_use = [marker(used[0], "In use", left=used[0] > widest / 2)] * math.isclose(used[0], used[-1])
    return alt.layer(lines.mark_line(strokeWidth=2.5), *in_use).properties(height=HEIGHT)
