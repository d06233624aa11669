"""Likelihood-ratio bounds on anything that follows from a fitted law (Meeker & Escobar 1998).

The laws that fit nearly as well as the best form a region. A quantity's profile bounds are its extremes on the rim, so
one tracing serves every quantity, and bounds on a probability cannot leave 0 to 1.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from calib.life.fitting import LawFit, Summit
from calib.life.law import Law
from qcore import InputError
from qcore.checks import Floats

# With this much data the rim is an ellipse to within a few percent of its width, and tracing it is slow.
MANY_ROWS, MANY_FAILURES = 5000, 2000


@dataclass(frozen=True)
class Bounded:
    """An estimate with two-sided bounds. An infinite bound (null in JSON) means that the data set none."""

    estimate: float
    lower: float
    upper: float


@dataclass(frozen=True, eq=False)
class Region:
    """`cut_short` marks rim laws where the law's own limits ended the region before the data did."""

    best: Law
    rim: tuple[Law, ...]
    cut_short: tuple[bool, ...]

    def band(self, figure: Callable[[Law], Any]) -> tuple[Floats, Floats]:
        values = np.array([figure(law) for law in (self.best, *self.rim)])
        return np.fmin.reduce(values), np.fmax.reduce(values)

    def probability(self, figure: Callable[[Law], float]) -> Bounded:
        lower, upper = self.band(figure)
        return Bounded(float(figure(self.best)), float(lower), float(upper))

    def time(self, figure: Callable[[Law], float]) -> Bounded:
        # The normal law's limit is the exponential law, whose times are as finite as any.
        return self.probability(figure) if self.best.name == "normal" else self._unless_cut(figure, 0.0)

    def parameter(self, name: str) -> Bounded:
        least = -math.inf if (self.best.name, name) == ("normal", "mean") else 0.0
        return self._unless_cut(lambda law: law.parameters[name], least)

    def _unless_cut(self, figure: Callable[[Law], float], least: float) -> Bounded:
        found = self.probability(figure)
        # The rim meets a limit between two rays, so a ray beside a cut one may hold the extreme.
        near_cut = self.cut_short | np.roll(self.cut_short, 1) | np.roll(self.cut_short, -1)
        at_limits = [figure(law) for law, cut in zip(self.rim, near_cut, strict=True) if cut]
        return Bounded(
            found.estimate,
            least if found.lower in at_limits else found.lower,
            math.inf if found.upper in at_limits else found.upper,
        )


def likelihood_region(fit: LawFit, confidence: float) -> Region:
    summit = fit._summit
    lives = summit.surface.lives
    reach = float(special.ndtri((1 + check_confidence(confidence)) / 2))
    large = len(lives.count) > MANY_ROWS
    angles = np.linspace(0, 2 * np.pi, 60 if large else 180, endpoint=False)
    compass = np.array([[1.0], [-1.0]]) if len(summit.point) == 1 else np.c_[np.cos(angles), np.sin(angles)]
    rays = compass @ np.linalg.cholesky(summit.covariance).T
    if large and lives.failures > MANY_FAILURES:
        ellipse = [law for ray in rays if (law := summit.surface.law(summit.point + reach * ray))]
        if len(ellipse) == len(rays):
            return Region(fit.law, tuple(ellipse), (False,) * len(rays))
    rim, cut_short = zip(*(_rim_law(fit, summit, ray, reach) for ray in rays), strict=True)
    return Region(fit.law, rim, cut_short)


def check_confidence(confidence: float) -> float:
    if not 0.5 <= confidence <= 0.9999:
        raise InputError(f"`confidence` is a fraction from 0.5 to 0.9999 (0.95 means 95%); got {confidence:g}.")
    return confidence


def _rim_law(fit: LawFit, summit: Summit, ray: Floats, reach: float) -> tuple[Law, bool]:
    """Go out along a ray until the root of twice the fall in log-likelihood, nearly linear in distance, is `reach`."""
    inside, outside, distance = 0.0, math.inf, reach
    last_distance, last_root, found = 0.0, 0.0, fit.law
    for _ in range(60):
        law = summit.surface.law(summit.point + distance * ray)
        fall = math.inf if law is None else fit.log_likelihood - summit.surface.lives.log_likelihood(law)
        root = math.sqrt(2 * max(fall, 0.0))
        if law is not None and abs(root - reach) < 1e-5:
            return law, False
        if law is not None and root < reach:
            inside, found = distance, law
        else:
            outside = distance
        if outside - inside < 1e-7 * inside:
            break
        secant = math.nan
        if math.isfinite(root) and root != last_root:
            secant = distance + (reach - root) * (distance - last_distance) / (root - last_root)
            last_distance, last_root = distance, root
        distance = secant if inside < secant < min(outside, 4 * distance) else min((inside + outside) / 2, 4 * distance)
    return found, math.isinf(outside) or summit.surface.law(summit.point + outside * ray) is None
