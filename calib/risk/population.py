"""The law of the true values of the items that come to be verified."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import ndtri

from qcore import InputError
from qcore.checks import Floats

Shape = Literal["normal", "rectangular", "triangular"]
Limits = tuple[float, float]

# Half the range of each shape, in standard deviations. The normal density underflows beyond its own.
REACH = {"normal": 38.0, "rectangular": math.sqrt(3), "triangular": math.sqrt(6)}


@dataclass(frozen=True)
class Population:
    mean: float
    sd: float
    shape: Shape = "normal"

    def scores(self, limits: Limits, shift: float = 0.0) -> Limits:
        return (limits[0] - self.mean - shift) / self.sd, (limits[1] - self.mean - shift) / self.sd

    def density(self, scores: Floats) -> Floats:
        reach = REACH[self.shape]
        if self.shape == "normal":
            return np.exp(-(scores**2) / 2) / math.sqrt(2 * math.pi)
        if self.shape == "rectangular":
            return (np.abs(scores) <= reach) / (2 * reach)
        return np.maximum(reach - np.abs(scores), 0.0) / reach**2

    def outside(self, limits: Limits) -> float:
        lower, upper = self.scores(limits)
        return self._below(lower) + self._below(-upper)

    def inside(self, limits: Limits) -> float:
        lower, upper = self.scores(limits)
        return self._below(-lower) - self._below(-upper) if lower > 0 else self._below(upper) - self._below(lower)

    def _below(self, score: float) -> float:
        if self.shape == "normal":
            return math.erfc(-score / math.sqrt(2)) / 2
        place = min(max(score / REACH[self.shape], -1.0), 1.0)
        if self.shape == "rectangular":
            return (1 + place) / 2
        return (1 + place) ** 2 / 2 if place < 0 else 1 - (1 - place) ** 2 / 2


def sd_for_share(name: str, share: float, limits: Limits, mean: float, shape: Shape) -> float:
    """The standard deviation that puts this share within the limits. `name` is the option that gave the share."""
    near, far = sorted((mean - limits[0], limits[1] - mean))
    if near <= 0:
        raise InputError(f"With `mean` on or beyond a limit, `{name}` does not settle the spread. Give `sd` instead.")
    if math.isinf(far) and share <= 0.5:
        raise InputError(f"With one limit and `mean` inside it, `{name}` must be above 50%.")
    if shape == "normal" and (near == far or math.isinf(far)):
        return -near / float(ndtri((1 - share) / (2 if near == far else 1)))
    from scipy.optimize import brentq

    def excess(log_sd: float) -> float:
        return Population(0.0, math.exp(log_sd), shape).outside((-1.0, far / near)) - (1 - share)

    return near * math.exp(brentq(excess, -5, 200, xtol=1e-14))
