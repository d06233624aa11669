"""Dodge's continuous sampling plan CSP-1."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.results import DETAIL
from spc.sampling.curves import POINTS
from spc.sampling.quality import LARGEST_SAMPLE, checked_percent, least_whole


@dataclass(frozen=True, eq=False)
class ContinuousCurves:
    percent: Floats
    fraction_inspected: Floats
    aoq_percent: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class ContinuousPlan(Result):
    """Inspect every item until `clearance` in a row are good, then `sampled_percent` of them until one is not."""

    clearance: int
    sampled_percent: float
    aoql_percent: float
    aoql_at_percent: float
    at_percent: Floats
    fraction_inspected: Floats
    aoq_percent: Floats
    curves: ContinuousCurves = field(metadata=DETAIL)


def continuous_plan(
    sampled_percent: float,
    *,
    clearance: int | None = None,
    aoql_percent: float | None = None,
    at_percent: ArrayLike | None = None,
) -> ContinuousPlan:
    """Evaluate CSP-1 (Dodge, 1943) for a clearance number, or find the least one that holds a wanted AOQL.

    >>> round(continuous_plan(10, clearance=50).aoql_percent, 5)
    2.15661
    """
    share = checked_percent("sampled", sampled_percent) / 100
    if share == 1:
        raise InputError("`sampled` must be below 100%: inspecting every item needs no plan.")
    if clearance is not None and aoql_percent is None:
        clearance = checks.whole("clearance", clearance, least=1, most=LARGEST_SAMPLE)
    elif aoql_percent is not None and clearance is None:
        clearance = _least_clearance(share, checked_percent("aoql", aoql_percent) / 100)
    else:
        raise InputError("Give either `clearance`, to evaluate a plan, or `aoql` in percent, to design one.")
    limit = _outgoing_limit(clearance, share)
    worst = 100 * (1 + clearance * limit) / (clearance + 1)
    at = _curves(clearance, share, _qualities(at_percent, worst))
    rare = f"`sampled` is in percent: {sampled_percent:g} means one item in {1 / share:,.0f}. For one in 10, give 10."
    return ContinuousPlan(
        clearance=clearance,
        sampled_percent=float(sampled_percent),
        aoql_percent=100 * limit,
        aoql_at_percent=worst,
        at_percent=at.percent,
        fraction_inspected=at.fraction_inspected,
        aoq_percent=at.aoq_percent,
        curves=_curves(clearance, share, np.linspace(0, min(100, 3.5 * worst), POINTS)),
        warnings=(rare,) if sampled_percent < 1 else (),
    )


def _qualities(at_percent: ArrayLike | None, worst: float) -> Floats:
    if at_percent is None:
        return np.unique([min(100, float(f"{worst * factor:.1g}")) for factor in (0.1, 0.25, 0.5, 1, 1.5, 2, 3)])
    given = checks.floats("at", np.atleast_1d(at_percent))
    return np.array([checked_percent("at", value, zero=True) for value in given])


def _curves(clearance: int, share: float, percents: Floats) -> ContinuousCurves:
    # (u + f v)/(u + v), multiplied through so that it holds at 0% and 100% too.
    skipped = (1 - share) * np.exp(special.xlog1py(clearance, -percents / 100))
    return ContinuousCurves(percents, share / (share + skipped), percents * skipped / (share + skipped))


def _limit_is_within(limit: float, clearance: int, share: float) -> bool:
    """Dodge's relation: the AOQ peaks at p = (1 + i L)/(i + 1), where f i L = (1 - f)(1 - p)^(i + 1)."""
    peak = (1 + clearance * limit) / (clearance + 1)
    return share * clearance * limit >= (1 - share) * math.exp(special.xlog1py(clearance + 1, -min(peak, 1)))


def _outgoing_limit(clearance: int, share: float) -> float:
    low, high = 1e-40, 1.0
    for _ in range(64):
        middle = math.sqrt(low * high)
        low, high = (low, middle) if _limit_is_within(middle, clearance, share) else (middle, high)
    return high


def _least_clearance(share: float, limit: float) -> int:
    clearance = least_whole(lambda trial: _limit_is_within(limit, trial, share), 1, LARGEST_SAMPLE)
    if clearance is None:
        raise InputError(f"This `aoql` needs a clearance number above {LARGEST_SAMPLE:,}. Raise `aoql` or `sampled`.")
    return clearance
