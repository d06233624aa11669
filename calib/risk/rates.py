"""The chances of a wrong decision, over all the items that are verified."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, owens_t

from calib.quadrature import panel_rule
from calib.risk.population import REACH, Limits, Population
from qcore import InputError
from qcore.checks import Floats, finite, fraction

# The closed form is a difference of numbers near 1, so smaller risks are integrated instead.
SMALLEST_IN_CLOSED_FORM = 1e-8


@dataclass(frozen=True, kw_only=True)
class Rates:
    """`false_accept` and `false_reject` are joint: shares of all items. The others are conditional.

    alpha                     rejected, among items in tolerance
    beta                      accepted, among items out of tolerance
    false_accept_of_accepted  out of tolerance, among accepted items

    A conditional rate is None where its condition never holds.
    """

    false_accept: float
    false_reject: float
    alpha: float | None
    beta: float | None
    false_accept_of_accepted: float | None
    accepted: float


@dataclass(frozen=True)
class UnfitStandard:
    """The reference standard is itself out of tolerance for a `share` of the verifications.

    Say what that does: either it shifts readings by `offset`, up as often as down, or the error rates become
    `alpha` and `beta`.
    """

    share: float
    offset: float | None = None
    alpha: float | None = None
    beta: float | None = None

    def __post_init__(self) -> None:
        fraction("standard_unfit", self.share, zero=True, one=True)
        if self.offset is not None and self.alpha is None and self.beta is None:
            finite("standard_offset", self.offset)
        elif self.offset is None and self.alpha is not None and self.beta is not None:
            fraction("standard_alpha", self.alpha, zero=True, one=True)
            fraction("standard_beta", self.beta, zero=True, one=True)
        else:
            raise InputError(
                "Say what an unfit standard does: give either `standard_offset`, or both `standard_alpha` and "
                "`standard_beta`."
            )


@dataclass(frozen=True)
class Verification:
    """A reading is the true value, plus the bias, plus a normal error of standard deviation `uncertainty`."""

    population: Population
    tolerance: Limits
    uncertainty: float
    bias: float = 0.0
    standard: UnfitStandard | None = None

    def guarded(self, width: float) -> Limits:
        return self.tolerance[0] + width, self.tolerance[1] - width

    def rates(self, acceptance: Limits) -> Rates:
        inside, outside = self.population.inside(self.tolerance), self.population.outside(self.tolerance)
        joint = self._joint(acceptance, self.bias)
        if (standard := self.standard) is not None:
            if standard.offset is None:
                unfit = np.array([standard.beta, standard.alpha]) * (outside, inside)
            else:
                unfit = np.mean([self._joint(acceptance, self.bias + side * standard.offset) for side in (-1, 1)], 0)
            joint = ((1 - standard.share) * np.array(joint) + standard.share * unfit).tolist()
        false_accept, false_reject = min(joint[0], outside), min(joint[1], inside)
        accepted = inside - false_reject + false_accept
        return Rates(
            false_accept=false_accept,
            false_reject=false_reject,
            alpha=false_reject / inside if inside > 1e-280 else None,
            beta=false_accept / outside if outside > 1e-280 else None,
            false_accept_of_accepted=false_accept / accepted if accepted > 1e-10 * inside else None,
            accepted=accepted,
        )

    def chances(self, scores: Floats, acceptance: Limits, bias: float) -> tuple[Floats, Floats]:
        """The chances that items are accepted and rejected, by the scores of their true values."""
        noise = self.uncertainty / self.population.sd
        lower, upper = ((limit - scores) / noise for limit in self.population.scores(acceptance, bias))
        below, above = ndtr(lower), ndtr(-upper)
        return np.where(lower > 0, ndtr(-lower) - above, ndtr(upper) - below), below + above

    def _joint(self, acceptance: Limits, bias: float) -> tuple[float, float]:
        if self.population.shape == "normal":
            joint = self._closed_form(acceptance, bias)
            if min(joint) > SMALLEST_IN_CLOSED_FORM:
                return joint
        return self._integrated(acceptance, bias)

    def _closed_form(self, acceptance: Limits, bias: float) -> tuple[float, float]:
        """The true value and the reading are jointly normal, so Owen's T gives their rectangle (Owen, 1956)."""
        true = self.population
        read = Population(true.mean + bias, math.hypot(true.sd, self.uncertainty))
        r, q = true.sd / read.sd, self.uncertainty / read.sd
        (low, high), (least, most) = true.scores(self.tolerance), read.scores(acceptance)
        both = _below_both(high, most, r, q) - _below_both(low, most, r, q)
        both -= _below_both(high, least, r, q) - _below_both(low, least, r, q)
        return read.inside(acceptance) - both, true.inside(self.tolerance) - both

    def _integrated(self, acceptance: Limits, bias: float) -> tuple[float, float]:
        population, reach = self.population, REACH[self.population.shape]
        lower, upper = population.scores(self.tolerance)
        steps = np.arange(-38, 39) * (self.uncertainty / population.sd)
        around = np.add.outer(population.scores(acceptance, bias), steps).ravel()
        edges = np.concatenate([np.linspace(-reach, reach, 153), around, [lower, upper]])
        scores, weights = panel_rule(np.unique(np.clip(edges, -reach, reach)), 12)
        mass, fit = population.density(scores) * weights, (lower < scores) & (scores < upper)
        accepted, rejected = self.chances(scores, acceptance, bias)
        return float(mass[~fit] @ accepted[~fit]), float(mass[fit] @ rejected[fit])


def _below_both(h: float, k: float, r: float, q: float) -> float:
    """The bivariate normal distribution function, less the half marginals that cancel over a rectangle."""
    h, k = (min(max(score, -40.0), 40.0) or 1e-150 for score in (h, k))
    return -float(owens_t(h, (k - r * h) / (h * q)) + owens_t(k, (h - r * k) / (k * q))) - 0.5 * (h * k < 0)
