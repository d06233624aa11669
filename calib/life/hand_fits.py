"""The estimates made by hand before maximum likelihood: by moments and on probability paper."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from calib.life.law import Law
from calib.life.laws import Exponential, Gamma, Lognormal, Normal, Weibull
from calib.life.region import Bounded
from qcore import InputError
from qcore.checks import Floats

LEAST_CV, GREATEST_CV = 1e-5, 1e3


@dataclass(frozen=True)
class SampleMoments:
    """Of a complete sample. The bounds are Student's and the chi-square ones, exact for normal lives."""

    mean: Bounded
    sd: Bounded
    cv: float


def sample_moments(lives: Floats, count: Floats, confidence: float) -> SampleMoments:
    n = float(count.sum())
    mean = float(np.average(lives, weights=count))
    sd = math.sqrt(count @ (lives - mean) ** 2 / (n - 1))
    tail = (1 - confidence) / 2
    margin = float(special.stdtrit(n - 1, 1 - tail)) * sd / math.sqrt(n)
    low, high = (sd * math.sqrt((n - 1) / special.chdtri(n - 1, p)) for p in (tail, 1 - tail))
    return SampleMoments(Bounded(mean, max(0.0, mean - margin), mean + margin), Bounded(sd, low, high), sd / mean)


def weibull_cv(shape: float) -> float:
    unit = Weibull(shape, 1)
    return unit.sd_life / unit.mean_life


def weibull_shape(cv: float) -> float:
    """The Weibull shape with this coefficient of variation."""
    from scipy.optimize import brentq

    if not LEAST_CV <= cv <= GREATEST_CV:
        raise InputError(f"`cv` must lie between {LEAST_CV:g} and {GREATEST_CV:g}; got {cv:g}.")
    return float(brentq(lambda shape: math.log(weibull_cv(shape) / cv), 0.05, 1e6, xtol=1e-13, maxiter=300))


def moment_fit(name: str, mean: float, sd: float) -> Law | None:
    """The law with this mean and spread (for the normal law, the parent's), or None if there is none."""
    cv = sd / mean
    try:
        match name:
            case "exponential":
                return Exponential(mean)
            case "weibull":
                shape = weibull_shape(cv)
                return Weibull(shape, mean / math.gamma(1 + 1 / shape))
            case "lognormal":
                return Lognormal(mean / math.hypot(1, cv), math.sqrt(math.log1p(cv**2)))
            case "gamma":
                return Gamma(cv**-2, sd * cv)
            case _:
                return Normal(mean, sd)
    except (InputError, ZeroDivisionError):
        return None


def paper_fit(name: str, times: Floats, failed: Floats) -> Law | None:
    """The least-squares line of the paper's height on time, or None if the law has no paper or the points no line."""
    inside = (failed > 0) & (failed < 1) & (times > 0)
    times, failed = times[inside], failed[inside]
    if name not in ("weibull", "lognormal", "normal") or len(np.unique(failed)) < 2:
        return None
    x = times if name == "normal" else np.log(times)
    y = np.log(-np.log1p(-failed)) if name == "weibull" else special.ndtri(failed)
    try:
        slope = float((x - x.mean()) @ y) / float((x - x.mean()) @ (x - x.mean()))
        crossing = float(x.mean()) - float(y.mean()) / slope
        if name == "normal":
            return Normal(crossing, 1 / slope)
        return Weibull(slope, math.exp(crossing)) if name == "weibull" else Lognormal(math.exp(crossing), 1 / slope)
    except (InputError, OverflowError, ZeroDivisionError):
        return None


def paper_scale(law: Law, times: Floats) -> Floats:
    """Times as the law's paper spaces them. A share is placed at its quantile, so the law is the diagonal."""
    return times if law.name == "normal" else np.log(np.clip(times, 1e-300, 1e300))


def paper_correlation(law: Law, times: Floats, failed: Floats) -> float | None:
    """How straight the points lie on the law's paper. The exponential law also fixes the slope, which this ignores."""
    if len(times) < 3 or law.name == "exponential":
        return None
    x, y = paper_scale(law, times), paper_scale(law, law.quantile(failed))
    return float(np.corrcoef(x, y)[0, 1]) if np.ptp(x) and np.ptp(y) else None
