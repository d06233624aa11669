"""The answer to "how often should this be verified?"."""

from dataclasses import dataclass, field
from typing import Literal

from calib.channel.cycle import TimeShares
from calib.channel.goal import Goal
from calib.channel.guarantee import TwoLives
from calib.channel.sensitivity import Sensitivity
from calib.channel.service import Policy, Service
from calib.channel.simulation import Simulation
from calib.life import Law
from qcore import Result
from qcore.checks import Floats
from qcore.results import DETAIL

Basis = Literal["given", "moments", "fitted", "posterior"]
Limit = Literal["records", "max_interval", "min_readiness", "min_reliability"]


@dataclass(frozen=True, kw_only=True)
class Performance:
    """What one interval gives. `reliability` is the chance of being in tolerance at its end.

    `readiness_band` holds the true readiness with a chance of 90%, where the law is estimated from records.
    """

    interval_hours: float
    readiness: float
    readiness_band: tuple[float, float] | None
    reliability: float
    verifications_per_year: float
    cost_per_year: float | None
    time_shares: TimeShares
    worst_law: TwoLives | Law | None


@dataclass(frozen=True, kw_only=True, eq=False)
class Curve:
    """Readiness, its band and the cost against the interval, for drawing."""

    intervals: Floats
    readiness: Floats
    band: tuple[Floats, Floats] | None
    cost_per_year: Floats | None


@dataclass(frozen=True, kw_only=True, eq=False)
class IntervalAdvice(Result):
    """The first figures are those of the best interval, or of the one asked for with `at`.

    best                    the optimum under the goal's floors and limits
    rounded                 whole months, weeks or days within the plateau
    current, longest        today's interval, and the longest that keeps the target
    plateau_hours           the intervals within 0.1 point of the best readiness, or within 1% of the least cost
    limited_by              what holds the optimum back, if anything
    law                     the law given or fitted, or the most probable one; None for a guarantee
    worst_law               the law that brings readiness down to the guarantee
    """

    interval_hours: float
    readiness: float
    readiness_band: tuple[float, float] | None
    reliability: float
    verifications_per_year: float
    cost_per_year: float | None
    time_shares: TimeShares
    guaranteed: bool
    basis: Basis
    policy: Policy
    service: Service
    law: Law | None
    best: Performance
    rounded: Performance
    current: Performance | None
    longest: Performance | None
    longest_interval_hours: float | None
    plateau_hours: tuple[float, float]
    limited_by: Limit | None
    sensitivity: tuple[Sensitivity, ...]
    worst_law: TwoLives | Law | None
    mean_life_hours: float | None = None
    sd_life_hours: float | None = None
    simulation: Simulation | None = None
    goal: Goal = field(metadata=DETAIL)
    chosen: Performance = field(metadata=DETAIL)
    curve: Curve = field(metadata=DETAIL)
