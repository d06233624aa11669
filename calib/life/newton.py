"""Newton's method on a likelihood surface.

scipy's optimisers stop quietly on a flat ridge or at an edge; a fit has to know that it stands on a true summit.
"""

from dataclasses import dataclass

import numpy as np

from calib.life.surfaces import Surface
from qcore.checks import Floats

MOST_STEPS = 200
MOST_HALVINGS = 24
SAMPLED_ROWS = 1000


@dataclass(frozen=True, eq=False)
class Climb:
    """Where a climb ended. `covariance` is the inverse of the curvature there, or None if that is no summit."""

    point: Floats
    covariance: Floats | None = None


def climb(surface: Surface) -> Climb:
    with np.errstate(all="ignore"):
        point, height = _base_camp(surface)
        for _ in range(MOST_STEPS if np.isfinite(height) else 0):
            gradient, hessian = surface.slopes(point)
            if not (np.isfinite(hessian).all() and hessian.diagonal().all()):
                break
            inverse, concave = _inverse_curvature(hessian)
            step = inverse @ gradient
            rise = gradient @ step if concave else np.inf
            higher = None if rise < 1e-10 * max(1.0, abs(height)) else _step_up(surface, point, height, step)
            if higher is None:
                # Rounding can hide the last of the rise from the heights, though not from the slopes.
                arrived = rise < 1e-5 + 1e-10 * abs(height) and surface.law(point + step)
                return Climb(point + step, inverse) if arrived else Climb(point)
            point, height = higher
    return Climb(point)


def _base_camp(surface: Surface) -> tuple[Floats, float]:
    """With many rows, the summit for a sample of them saves most of the costly steps."""
    if len(surface.lives.count) > 4 * SAMPLED_ROWS:
        rough = climb(surface.over(surface.lives.sampled(SAMPLED_ROWS)))
        if rough.covariance is not None and np.isfinite(height := surface.height(rough.point)):
            return rough.point, height
    point = surface.start()
    return point, surface.height(point)


def _inverse_curvature(hessian: Floats) -> tuple[Floats, bool]:
    """The inverse of minus the Hessian, made positive where it is not so that the step still leads uphill."""
    size = np.sqrt(np.abs(hessian.diagonal()))
    scale = np.outer(size, size)
    bends, axes = np.linalg.eigh(-hessian / scale)
    return (axes / np.maximum(np.abs(bends), 1e-13)) @ axes.T / scale, bool(bends.min() > 1e-13)


def _step_up(surface: Surface, point: Floats, height: float, step: Floats) -> tuple[Floats, float] | None:
    step = step / max(1.0, float(np.abs(step).max()) / surface.longest_step)
    for _ in range(MOST_HALVINGS):
        if (reached := surface.height(point + step)) > height:
            return point + step, reached
        step = step / 2
    return None
