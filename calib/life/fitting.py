"""Maximum likelihood for exact, suspended, interval and grouped lives."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from calib.life import surfaces
from calib.life.existence import NO_SHAPE, UndeterminedLaw, require_maximum
from calib.life.law import Law
from calib.life.laws import LAWS, Exponential
from calib.life.lives import Lives, gather_lives
from calib.life.newton import climb
from calib.life.notation import law_title
from qcore import Result, checks
from qcore.checks import Floats
from qcore.results import DETAIL


@dataclass(frozen=True, eq=False)
class Summit:
    """The maximum in the coordinates of its surface."""

    surface: surfaces.Surface
    point: Floats
    covariance: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class LawFit(Result):
    """`covariance` is that of the law's parameters in their order, from the observed information."""

    law: Law
    log_likelihood: float
    covariance: Floats
    _summit: Summit = field(metadata=DETAIL, repr=False)

    def draw_laws(self, rng: np.random.Generator, n: int) -> list[Law]:
        """`n` laws that scatter as the estimate would in large samples, for bands on anything derived from it."""
        summit = self._summit
        root = np.linalg.cholesky(summit.covariance)
        laws: list[Law] = []
        while len(laws) < n:
            offset = root @ rng.standard_normal(len(root))
            # A draw that stands for no law (a negative shape) is pulled in, not dropped: it is the band's far side.
            while (law := summit.surface.law(summit.point + offset)) is None:
                offset *= 0.9
            laws.append(law)
        return laws


def fit_law(
    lower: ArrayLike, upper: ArrayLike, count: ArrayLike | None = None, *, law: str = "weibull", entry: float = 0.0
) -> LawFit:
    """Fit a law to lives that ended after `lower` and by `upper` (Meeker & Escobar 1998).

    Equal ends are an exact life, an infinite upper end an item still working, and a lower end of 0 an item found
    failed at its first check. With `entry`, only items that survived to that age were observed. Raises
    `UndeterminedLaw` when the likelihood has no unique finite maximum.

    >>> fit = fit_law([100, 300, 500], [100, 300, float("inf")], law="exponential")
    >>> round(fit.law.mean_life, 6)  # time on test over failures
    450.0
    """
    return fit_lives(gather_lives(lower, upper, count, entry), law)


def fit_lives(lives: Lives, name: str) -> LawFit:
    require_maximum(lives, checks.one_of("law", name, LAWS))
    surface = _surface(lives, name)
    top = climb(surface)
    law = surface.law(top.point)
    if law is None or top.covariance is None:
        raise UndeterminedLaw(_why_it_ran_away(name, law))
    summit = Summit(surface, top.point, top.covariance)
    log_likelihood = lives.log_likelihood(law)
    if name == "normal" and log_likelihood <= fit_lives(lives, "exponential").log_likelihood:
        raise UndeterminedLaw(_why_it_ran_away(name, None))
    return LawFit(law=law, log_likelihood=log_likelihood, covariance=_parameter_covariance(summit), _summit=summit)


def _surface(lives: Lives, name: str) -> surfaces.Surface:
    if name == "exponential":
        return surfaces.ExponentialSurface(lives)
    if name == "lognormal":
        return surfaces.LognormalSurface(lives)
    weibull = surfaces.WeibullSurface(lives)
    if name == "weibull":
        return weibull
    guide = weibull.law(climb(weibull).point) or Exponential(lives.oldest)
    return surfaces.gamma_surface(lives, guide) if name == "gamma" else surfaces.normal_surface(lives, guide)


def _why_it_ran_away(name: str, last: Law | None) -> str:
    if name == "exponential":
        return "The likelihood has no maximum that can be computed. Check the size and the unit of the times."
    opening = (
        f"The {law_title(name)} law's shape cannot be estimated: the likelihood has no maximum within the law's "
        "limits, because"
    )
    if last is not None and last.sd_life < 1e-3 * last.mean_life:
        return f"{opening} the lives hardly differ and an ever steeper law fits better. {NO_SHAPE}"
    if name == "normal":
        return f"{opening} the failure rate does not rise with age, as this law's must. Fit another law."
    return f"{opening} an ever wider law fits better. {NO_SHAPE}"


def _parameter_covariance(summit: Summit) -> Floats:
    """The delta method, along the axes of the estimate's own scatter."""
    columns = []
    for axis in np.linalg.cholesky(summit.covariance).T:
        step = 1e-5
        while not all(laws := [summit.surface.law(summit.point + sign * step * axis) for sign in (1, -1)]):
            step /= 10
        ahead, behind = (np.array(list(law.parameters.values())) for law in laws if law)
        columns.append((ahead - behind) / (2 * step))
    return np.transpose(columns) @ np.array(columns)
