"""What a correlation coefficient hides: a curve, one point that decides it, or layers that reverse it.

Everything here works on centred and scaled x and y.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc, stdtr

from qcore.checks import Floats
from spc.labels import Labels
from spc.regression.bends import is_bend

RISK = 0.01
# One point decides the result when leaving it out moves r by this much.
DECISIVE_CHANGE = 0.3
EXACT = 1e-24


@dataclass(frozen=True)
class OddPoint:
    """A point that stands apart: its position from 1, and Pearson's r without it (None if then undefined)."""

    point: int
    pearson_without: float | None


def correlation_p_value(r: float, dof: int) -> float:
    return 0.0 if abs(r) >= 1 else float(2 * stdtr(dof, -abs(r) * np.sqrt(dof / (1 - r * r))))


def pearson(x: Floats, y: Floats) -> float | None:
    if x.min() == x.max() or y.min() == y.max():
        return None
    return float(np.corrcoef(x / np.ptp(x), y / np.ptp(y))[0, 1])


def without(place: int, x: Floats, y: Floats) -> OddPoint:
    return OddPoint(place + 1, pearson(np.delete(x, place), np.delete(y, place)))


def decisive_point(x: Floats, y: Floats, r: float) -> OddPoint | None:
    """A point far out in x or y, without which the correlation is quite different or cannot be computed."""
    n = len(x)
    if n < 5:
        return None
    dx, dy, weight = x - x.mean(), y - y.mean(), n / (n - 1)
    left_x, left_y = dx @ dx - weight * dx**2, dy @ dy - weight * dy**2
    defined = (left_x > 1e-9 * (dx @ dx)) & (left_y > 1e-9 * (dy @ dy))
    others = (dx @ dy - weight * dx * dy) / np.sqrt(np.where(defined, left_x * left_y, 1.0))
    place = int(np.where(defined, np.abs(others - r), 3.0).argmax())
    odd = without(place, x, y)
    if odd.pearson_without is None:
        return odd
    left = max(min(left_x[place] / (dx @ dx), left_y[place] / (dy @ dy)), 0.0)
    far_out = n * correlation_p_value(np.sqrt(1 - left), n - 2) < RISK
    return odd if far_out and abs(odd.pearson_without - r) >= DECISIVE_CHANGE else None


def outlier(residuals: Floats, leverage: Floats) -> int | None:
    """The position of the point furthest from the line, if its deleted residual passes a Bonferroni test."""
    n, total = len(residuals), float(residuals @ residuals)
    if n < 5 or total <= EXACT * n:
        return None
    shares = residuals**2 / np.maximum(1 - leverage, 1e-9) / total
    place = int(shares.argmax())
    return place if n * correlation_p_value(np.sqrt(shares[place]), n - 3) < RISK else None


def is_curved(x: Floats, y: Floats) -> bool:
    """Whether a parabola or a cubic fits clearly better than the line."""
    n = len(x)
    if n < 6:
        return False
    basis, triangle = np.linalg.qr(np.vander(x - x.mean(), 4, increasing=True))
    line = basis[:, :2]
    residuals, leverage = y - line @ (line.T @ y), (line**2).sum(axis=1)
    for degree in (2, 3):
        if residuals @ residuals <= EXACT * n or abs(triangle[degree, degree]) < 1e-9:
            return False
        if is_bend(basis[:, 2 : degree + 1], residuals, leverage, n - 2, RISK / 2):
            return True
    return False


@dataclass(frozen=True)
class LayerSums:
    """Each layer's size, means, and sums of squares and products about them."""

    n: Floats
    x: Floats
    y: Floats
    xx: Floats
    xy: Floats
    yy: Floats

    @classmethod
    def of(cls, x: Floats, y: Floats, layers: Labels) -> "LayerSums":
        n = layers.totals()
        mean_x, mean_y = layers.totals(x) / n, layers.totals(y) / n
        dx, dy = x - mean_x[layers.codes], y - mean_y[layers.codes]
        return cls(n, mean_x, mean_y, layers.totals(dx * dx), layers.totals(dx * dy), layers.totals(dy * dy))

    @property
    def pearson(self) -> Floats:
        defined = (self.n > 2) & (np.minimum(self.xx, self.yy) > EXACT)
        return np.clip(self.xy / np.sqrt(np.where(defined, self.xx * self.yy, np.nan)), -1, 1)

    @property
    def pooled(self) -> float | None:
        """The correlation within layers: that of the values less their layer's means."""
        if min(self.xx.sum(), self.yy.sum()) <= EXACT or self.n.sum() - len(self.n) < 2:
            return None
        return float(np.clip(self.xy.sum() / np.sqrt(self.xx.sum() * self.yy.sum()), -1, 1))

    def beat_one_line(self, r: float) -> bool:
        """Whether a line for each layer, all of one slope, fits clearly better than one line for all points."""
        total = self.yy.sum() + self.n @ (self.y - np.average(self.y, weights=self.n)) ** 2
        left, dof = self.yy.sum() * (1 - (self.pooled or 0.0) ** 2), self.n.sum() - len(self.n) - 1
        f = (total * (1 - r * r) - left) / (len(self.n) - 1) / (max(left, EXACT) / dof)
        return bool(fdtrc(len(self.n) - 1, dof, max(f, 0.0)) < 5 * RISK)


def layer_reading(sums: LayerSums, r: float, related: bool) -> str | None:
    """How the layers change the story told by all the points together, if they do."""
    within = sums.pooled
    if within is None or len(sums.n) < 2:
        return None
    signs = {
        np.sign(own)
        for own, n in zip(sums.pearson.tolist(), sums.n.tolist(), strict=True)
        if abs(own) >= 0.3 and correlation_p_value(own, int(n) - 2) < 5 * RISK / len(sums.n)
    }
    if len(signs) == 2:
        return "layers-disagree"
    dof = int(sums.n.sum()) - len(sums.n) - 1
    if correlation_p_value(within, dof) < 5 * RISK and abs(within) >= 0.1:
        if related and within * r < 0:
            return "layers-reverse"
        return "layers-hide" if not related and abs(within - r) >= DECISIVE_CHANGE else None
    # Where x hardly varies within layers, r within them is small even though x is the cause.
    weaker = related and abs(r) - abs(within) >= DECISIVE_CHANGE
    return "layers-explain" if weaker and sums.beat_one_line(r) else None
