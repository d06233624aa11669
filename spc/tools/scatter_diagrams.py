"""The scatter diagram: correlation, the straight line, and a reading of the picture."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri, stdtrit

from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.least_squares import LeastSquares, fit_polynomial
from qcore.results import DETAIL
from qcore.words import number, quoted
from spc.labels import NOT_STATED, Labels, complete_rows, read_labels
from spc.regression.model import Curve
from spc.tools import scatter_readings as readings
from spc.tools.scatter_readings import LayerSums, OddPoint, correlation_p_value

STRENGTHS = ((0.7, "strong"), (0.4, "moderate"), (0.1, "weak"), (0.0, "negligible"))
TOO_LARGE_TO_DISMISS = 0.4


@dataclass(frozen=True)
class LayerLines:
    """Each layer's own correlation and line; NaN where a layer has too few points or no variation."""

    names: tuple[str, ...]
    n: Any
    pearson: Floats
    intercept: Floats
    slope: Floats
    pearson_within: float | None


@dataclass(frozen=True, kw_only=True, eq=False)
class Scatter(Result):
    """`reading` is linear, none, curved, outlier, one-point, or layers-reverse, -disagree, -hide or -explain."""

    finding: str
    reading: str
    n: int
    confidence: float
    pearson: float
    pearson_interval: tuple[float, float] | None
    p_value: float
    spearman: float
    spearman_p_value: float
    intercept: float
    slope: float
    slope_interval: tuple[float, float]
    r_squared: float
    residual_sd: float
    odd_point: OddPoint | None
    layers: LayerLines | None
    band: Curve = field(metadata=DETAIL)
    x: Floats = field(metadata=DETAIL)
    y: Floats = field(metadata=DETAIL)
    points: Any = field(metadata=DETAIL)
    layer_codes: Any = field(metadata=DETAIL)
    x_name: str = field(metadata=DETAIL)
    y_name: str = field(metadata=DETAIL)
    by_name: str = field(metadata=DETAIL)


def scatter(
    x: ArrayLike,
    y: ArrayLike,
    by: Any = None,
    *,
    confidence: float = 0.95,
    x_name: str = "x",
    y_name: str = "y",
    by_name: str = "Layer",
) -> Scatter:
    """Relate y to x. Pairs with a missing value are left out; `by` gives each point's layer.

    >>> round(scatter([1, 2, 3, 4], [1, 3, 2, 4]).pearson, 6)
    0.8
    """
    checks.fraction("confidence", confidence)
    all_x, all_y = checks.floats("x", x, missing=True), checks.floats("y", y, missing=True)
    checks.same_length(x=all_x, y=all_y, by=by)
    keep, warnings = complete_rows((x_name, ~np.isnan(all_x)), (y_name, ~np.isnan(all_y)))
    xs, ys, points = all_x[keep], all_y[keep], np.flatnonzero(keep) + 1
    line = fit_polynomial(xs, ys, name=x_name)
    u, v = line.basis.scalings[0].apply(xs), line.response.apply(ys)
    if (r := readings.pearson(u, v)) is None:
        raise InputError(f"{quoted(y_name)} is constant (always {ys[0]:.12g}), so it cannot be related to anything.")
    rho = readings.pearson(_ranks(xs), _ranks(ys)) or 0.0
    p_value = correlation_p_value(r, line.dof)
    labels = None if by is None else read_labels("by", by).in_natural_order().filled(NOT_STATED).where(keep)
    sums = None if labels is None else LayerSums.of(u, v, labels)
    found, odd = _readings(u, v, r, p_value < 1 - confidence, line, sums)
    story = _Story(quoted(x_name), quoted(y_name), quoted(by_name), r, sums.pooled if sums else None)
    if odd:
        story = story.about(odd, xs[odd.point - 1], ys[odd.point - 1])
    reach = float(stdtrit(line.dof, (1 + confidence) / 2))
    intercept, slope = line.coefficients.tolist()
    margin = reach * float(line.standard_errors[1])
    return Scatter(
        finding=story.finding(found[0]),
        reading=found[0],
        n=len(xs),
        confidence=confidence,
        pearson=r,
        pearson_interval=_fisher_interval(r, len(xs), confidence),
        p_value=p_value,
        spearman=rho,
        spearman_p_value=correlation_p_value(rho, line.dof),
        intercept=intercept,
        slope=slope,
        slope_interval=(slope - margin, slope + margin),
        r_squared=r * r,
        residual_sd=line.residual_sd,
        odd_point=odd and OddPoint(int(points[odd.point - 1]), odd.pearson_without),
        layers=_layer_lines(labels, sums, line) if labels and sums else None,
        band=_band(xs, line, reach),
        x=xs,
        y=ys,
        points=points,
        layer_codes=labels.codes if labels else None,
        x_name=x_name,
        y_name=y_name,
        by_name=by_name,
        warnings=(
            *(labels.warnings if labels else ()),
            *warnings,
            *(story.warning(reading) for reading in found if reading not in ("linear", "none")),
            *([f"Only {len(xs)} pairs: r is very uncertain. Collect 30 or more."] if len(xs) < 10 else []),
        ),
    )


def _ranks(values: Floats) -> Floats:
    """Mid-ranks, as scipy.stats.rankdata gives, without the second that importing it takes."""
    _, codes, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (counts.cumsum() - (counts - 1) / 2)[codes]


def _fisher_interval(r: float, n: int, confidence: float) -> tuple[float, float] | None:
    if n < 4:
        return None
    if abs(r) == 1:
        return r, r
    margin = float(ndtri((1 + confidence) / 2)) / math.sqrt(n - 3)
    return math.tanh(math.atanh(r) - margin), math.tanh(math.atanh(r) + margin)


def _readings(
    x: Floats, y: Floats, r: float, related: bool, line: LeastSquares, sums: LayerSums | None
) -> tuple[list[str], OddPoint | None]:
    """Everything that the picture shows, the weightiest first, and the point that stands apart."""
    layered = readings.layer_reading(sums, r, related) if sums else None
    found = [layered] if layered else []
    if odd := readings.decisive_point(x, y, r):
        return ["one-point", *found], odd
    place = readings.outlier(line.residuals / line.response.scale, line.leverage)
    rest = np.arange(len(x)) != place
    if not layered and readings.is_curved(x[rest], y[rest]):
        return ["curved"], None
    if place is not None:
        odd = readings.without(place, x, y)
        # Among thousands of points one stray is worth a warning, but is not the story.
        if abs((odd.pearson_without or 0.0) - r) < 0.01 and not found:
            found.append("linear" if related else "none")
        found.append("outlier")
    return found or ["linear" if related else "none"], odd


def _band(x: Floats, line: LeastSquares, reach: float) -> Curve:
    grid = np.linspace(x.min(), x.max(), 41)
    mean, error = line.predict(grid)
    return Curve(grid, mean, reach * error, reach * np.hypot(error, line.residual_sd))


def _layer_lines(labels: Labels, sums: LayerSums, line: LeastSquares) -> LayerLines:
    across, up = line.basis.scalings[0], line.response
    slopes = sums.xy / np.where(sums.xx > readings.EXACT, sums.xx, np.nan) * (up.scale / across.scale)
    intercepts = up.undo(sums.y) - slopes * across.undo(sums.x)
    return LayerLines(labels.names, sums.n.astype(np.int64), sums.pearson, intercepts, slopes, sums.pooled)


@dataclass(frozen=True)
class _Story:
    """The words for each reading."""

    x: str
    y: str
    by: str
    r: float
    within: float | None
    point: str = ""
    without: str = ""

    def about(self, odd: OddPoint, x: float, y: float) -> "_Story":
        without = "no correlation can be computed" if odd.pearson_without is None else f"r = {odd.pearson_without:z.2f}"
        return replace(self, point=f"({number(x, 7)}; {number(y, 7)})", without=without)

    def finding(self, reading: str) -> str:
        x, y, by, r, within = self.x, self.y, self.by, f"r = {self.r:z.2f}", f"r = {self.within or 0:z.2f}"
        trend = "rises" if self.r > 0 else "falls"
        strength = next(word for least, word in STRENGTHS if abs(self.r) >= least)
        return {
            "linear": f"{y} {trend} as {x} rises: a {strength} straight-line relation ({r}).",
            "none": f"These data show no clear relation between {x} and {y} ({r})."
            if abs(self.r) < TOO_LARGE_TO_DISMISS
            else f"There are too few pairs to tell whether {y} is related to {x}: chance could give {r}.",
            "curved": f"{y} follows {x} along a curve, which a straight line ({r}) does not describe.",
            "outlier": f"One point, {self.point}, lies far off the line: {r} with it, and {self.without} without.",
            "one-point": f"One point, {self.point}, decides the result: {r} with it, and {self.without} without.",
            "layers-reverse": f"Overall {y} {trend} with {x} ({r}), but within each {by} this reverses ({within}).",
            "layers-disagree": f"{y} rises with {x} in some layers of {by} and falls in others.",
            "layers-hide": f"{y} is related to {x} within each {by} ({within}), though not overall ({r}).",
            "layers-explain": f"{y} {trend} with {x} ({r}) only because the layers of {by} differ ({within} within).",
        }[reading]

    def warning(self, reading: str) -> str:
        if reading == "curved":
            return "The relation is curved, so r and the line mislead. Fit a regression of degree 2 or 3."
        if reading == "one-point":
            return f"The result rests on the one point {self.point}. Check it, and collect more data near it."
        if reading == "outlier":
            return f"The point {self.point} is an outlier. Check it for a slip or a special cause."
        effect = "reverse the trend" if reading == "layers-reverse" else "change the picture"
        return f"The layers of {self.by} {effect}, so the overall line misleads. Judge each layer on its own."
