"""A fleet's plan."""

from dataclasses import dataclass, field
from typing import Literal

from calib.advice import Prior
from calib.channel import Service
from calib.channel.result import Limit
from calib.channel.service import Policy
from calib.fleet.outliers import BadActor
from calib.life import Law
from qcore import Result
from qcore.checks import Floats
from qcore.results import DETAIL

Evidence = Literal["records", "mostly prior", "prior"]


@dataclass(frozen=True, kw_only=True)
class FamilyPlan:
    """Readiness and reliability are posterior means; verifications are those of the whole family.

    `law` is the most probable one. `evidence` is "prior" for a family with no usable record, and "mostly prior" for
    one with few records, few failures or gaps of one length. The `current` figures are those of today's interval,
    which is as good when it meets the limits and comes within 0.1 point of a plan that the budget does not hold back.
    """

    family: str
    interval_hours: float
    readiness: float
    readiness_band: tuple[float, float]
    reliability: float
    verifications_per_year: float
    law: Law
    evidence: Evidence
    limited_by: Limit | Literal["budget"] | None
    instruments: int
    weight: float
    records: int
    failures: int
    current_interval_hours: float | None
    current_readiness: float | None
    current_verifications_per_year: float | None
    current_is_as_good: bool
    prior: Prior = field(metadata=DETAIL)


@dataclass(frozen=True, kw_only=True, eq=False)
class WorkloadCurve:
    """The greatest readiness at each workload, from the lightest that the limits allow to the best."""

    verifications_per_year: Floats
    readiness: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class FleetPlan(Result):
    """Readiness is the mean over instruments, by weight. A family with no interval today counts there as planned.

    marginal_readiness              what one more verification a year would add to the readiness
    readiness_at_current_workload   the best plan that needs no more verifications than today, if there is one
    prior                           that of a family verified at the fleet's usual gap
    prior_learned                   false when too few families have records to learn from
    prior_gap_power                 the prior's scale grows as a family's usual gap to this power
    """

    families: tuple[FamilyPlan, ...]
    instruments: int
    readiness: float
    verifications_per_year: float
    current_readiness: float | None
    current_verifications_per_year: float | None
    readiness_at_current_workload: float | None
    budget: float | None
    marginal_readiness: float
    curve: WorkloadCurve
    bad_actors: tuple[BadActor, ...]
    prior: Prior
    prior_learned: bool
    prior_gap_power: float
    policy: Policy
    service: Service
