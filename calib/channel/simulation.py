"""A walk through the seven states, event by event. It shares no formula with the solved graph."""

import dataclasses
import itertools
import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from calib.channel.cycle import TimeShares
from calib.channel.service import Policy, Service, check_hours, check_policy
from qcore import Result
from qcore.checks import Floats, whole

VERIFICATIONS = 200_000
MOST_VERIFICATIONS = 10_000_000
FEW_FAILURES = 50
_BATCH = 10_000


class Lives(Protocol):
    def sample(self, rng: np.random.Generator, n: int) -> Floats: ...


@dataclass(frozen=True, kw_only=True, eq=False)
class Simulation(Result):
    """`formula_shares` is what the solved graph gives for the same law, when this is a cross-check."""

    interval_hours: float
    readiness: float
    standard_error: float | None
    time_shares: TimeShares
    formula_shares: TimeShares | None = None
    verifications: int
    restorations: int
    seed: int


def simulate(
    law: Lives,
    service: Service,
    interval: float,
    *,
    policy: Policy = "renew",
    verifications: int = VERIFICATIONS,
    seed: int = 0,
) -> Simulation:
    """Follow one channel through `verifications` verifications, `interval` hours of service apart."""
    check_policy(policy)
    interval = check_hours("interval", interval)
    verifications = whole("verifications", verifications, least=100, most=MOST_VERIFICATIONS)
    seed = whole("seed", seed)
    walk = _Walk(law, service, interval, policy, np.random.default_rng(seed))
    for _ in range(verifications):
        walk.serve()
        walk.verify()
    total = sum(walk.hours.values())
    restorations = len(walk.restored_at) - 1
    few = (
        f"The simulation met only {restorations} failures in {verifications:,} verifications, "
        "too few to check the formula closely."
    )
    return Simulation(
        interval_hours=interval,
        readiness=walk.hours["fit"] / total,
        standard_error=_standard_error(np.diff(walk.restored_at, axis=0)),
        time_shares=TimeShares(**{state: hours / total for state, hours in walk.hours.items()}),
        verifications=verifications,
        restorations=restorations,
        seed=seed,
        warnings=(few,) if restorations < FEW_FAILURES else (),
    )


class _Walk:
    def __init__(self, law: Lives, service: Service, interval: float, policy: Policy, rng: np.random.Generator) -> None:
        self.service, self.interval, self.policy = service, interval, policy
        self.lives = (life for _ in itertools.count() for life in law.sample(rng, _BATCH).tolist())
        self.chances = (chance for _ in itertools.count() for chance in rng.random(_BATCH).tolist())
        self.hours = dict.fromkeys((field.name for field in dataclasses.fields(TimeShares)), 0.0)
        self.life_left = next(self.lives)
        self.failed = False
        self.restored_at = [(0.0, 0.0)]

    def serve(self) -> None:
        if self.failed:
            self.hours["unfit_missed"] += self.interval
        elif self.life_left > self.interval:
            self.hours["fit"] += self.interval
            self.life_left -= self.interval
        else:
            self.hours["fit"] += self.life_left
            self.hours["unfit_hidden"] += self.interval - self.life_left
            self.failed = True

    def verify(self) -> None:
        chance = next(self.chances)
        if not self.failed:
            self.hours["verify_fit"] += self.service.verify
            if chance < self.service.alpha:
                self.hours["recheck"] += self.service.recheck
            if self.policy == "renew":
                self.life_left = next(self.lives)
            return
        self.hours["verify_unfit"] += self.service.verify
        if chance >= self.service.beta:
            self.hours["restore"] += self.service.restore
            self.life_left, self.failed = next(self.lives), False
            self.restored_at.append((self.hours["fit"], sum(self.hours.values())))


def _standard_error(cycles: Floats) -> float | None:
    """Of a ratio of sums, over the independent stretches between restorations."""
    if len(cycles) < 2:
        return None
    fit, length = cycles.T
    residuals = fit - length * fit.sum() / length.sum()
    return float(residuals.std(ddof=1) / length.mean() / math.sqrt(len(cycles)))
