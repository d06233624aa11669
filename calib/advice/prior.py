"""What is believed of a life before its records are read."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from calib.advice.grid import LawGrid
from calib.channel.service import check_hours
from qcore import InputError
from qcore.checks import Floats, fraction
from qcore.durations import HOUR, YEAR

USUAL_SHAPE = 1.6
# A maker's figure is trusted to a factor of about 3 either way, nine times in ten.
MAKER_SPREAD = 0.7


@dataclass(frozen=True, kw_only=True)
class Prior:
    """Life is Weibull or lognormal, and its shape and scale are themselves lognormal about these medians.

    The scale is the age by which 63% have gone out of tolerance. The spreads are standard deviations of logarithms.
    """

    scale_hours: float = 5 * YEAR
    scale_spread: float = 1.2
    shape: float = USUAL_SHAPE
    shape_spread: float = 0.5
    lognormal_share: float = 0.5

    def __post_init__(self) -> None:
        check_hours("scale_hours", self.scale_hours)
        fraction("lognormal_share", self.lognormal_share)
        for name, least, most in (("scale_spread", 0.01, 5), ("shape", 0.1, 20), ("shape_spread", 0.01, 2)):
            if not least <= getattr(self, name) <= most:
                raise InputError(f"`{name}` must lie between {least} and {most}; got {getattr(self, name):g}.")

    @classmethod
    def from_maker(cls, maker_life: float) -> Self:
        """Centred on the mean life, in hours, that the maker states."""
        if not HOUR <= maker_life <= 1000 * YEAR:
            raise InputError(f"`maker_life` must lie between an hour and 1,000 years; got {maker_life:g} hours.")
        scale = maker_life / math.gamma(1 + 1 / USUAL_SHAPE)
        return cls(scale_hours=scale, scale_spread=MAKER_SPREAD)


def log_prior(prior: Prior, grid: LawGrid) -> Floats:
    """The logarithm of the prior's density at each node, up to a constant."""
    shape = (grid.log_shape - math.log(prior.shape)) / prior.shape_spread
    scale = (grid.log_scale - math.log(prior.scale_hours)) / prior.scale_spread
    kind = np.where(grid.lognormal, prior.lognormal_share, 1 - prior.lognormal_share)
    return np.log(kind) - (shape**2 + scale**2) / 2
