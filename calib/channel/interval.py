"""The verification interval of a channel whose life law, or only its moments, are known."""

from dataclasses import replace
from typing import TypeVar

import numpy as np

from calib.channel.choice import POOR_READINESS, choose_interval
from calib.channel.goal import Goal
from calib.channel.guarantee import Guarantee, MeanAlone, MeanAndSd, WearOut
from calib.channel.known import KnownLaw
from calib.channel.result import IntervalAdvice
from calib.channel.search import Search
from calib.channel.service import Policy, Service, check_hours, check_policy
from calib.channel.simulation import simulate
from calib.life import Law
from qcore import InputError
from qcore.words import percent

Advice = TypeVar("Advice", bound=IntervalAdvice)


def interval_for_law(
    law: Law, service: Service, *, policy: Policy = "renew", goal: Goal | None = None
) -> IntervalAdvice:
    """The interval with the greatest readiness, for a known law of the time to going out of tolerance.

    Under `renew` every verification starts a fresh life; under `keep-age` only a restoration does.

    >>> from calib.life import Weibull
    >>> service = Service(verify=8, restore=72, recheck=4, alpha=0.05, beta=0.1)
    >>> advice = interval_for_law(Weibull(2, 20000), service)
    >>> round(advice.interval_hours), round(advice.readiness, 5)
    (1518, 0.99182)
    """
    check_policy(policy)
    return choose_interval(KnownLaw(law, policy), service, goal or Goal(), policy=policy, basis="given", law=law)


def guaranteed_interval(
    mean: float,
    sd: float | None,
    service: Service,
    *,
    policy: Policy = "renew",
    wear_out: bool = False,
    goal: Goal | None = None,
) -> IntervalAdvice:
    """The interval whose readiness is greatest under the worst law with this mean life and standard deviation.

    `wear_out` assumes that the failure rate never falls with age.
    """
    check_policy(policy)
    mean, sd = check_hours("mean", mean), None if sd is None else check_hours("sd", sd)
    guarantee = _strongest_guarantee(mean, sd, service, policy, wear_out)
    advice = choose_interval(guarantee, service, goal or Goal(), policy=policy, basis="moments", law=None)
    return replace(
        advice,
        mean_life_hours=mean,
        sd_life_hours=sd,
        warnings=(*advice.warnings, *_guarantee_doubts(advice, mean, sd, wear_out)),
    )


def cross_check(advice: Advice, *, seed: int = 0) -> Advice:
    """The same advice with a simulation of its interval: under its law, or the worst one for a guarantee."""
    law = advice.law or advice.worst_law
    if law is None:
        raise InputError("No single law attains this guarantee, so there is none to `simulate`.")
    formula = advice.time_shares
    if advice.law is not None:
        cycle = KnownLaw(advice.law, advice.policy).cycles(np.array([advice.interval_hours]), advice.service)[0]
        formula = cycle.shares(0)
    simulation = simulate(law, advice.service, advice.interval_hours, policy=advice.policy, seed=seed)
    return replace(
        advice,
        simulation=replace(simulation, formula_shares=formula),
        warnings=(*advice.warnings, *simulation.warnings),
    )


def _strongest_guarantee(mean: float, sd: float | None, service: Service, policy: Policy, wear_out: bool) -> Guarantee:
    if wear_out and sd is not None and sd > mean:
        raise InputError(
            "A life whose failure rate never falls has `sd` at most `mean`. Drop `wear_out`, or mend them."
        )
    if policy == "keep-age":
        return MeanAlone(mean)
    valid: list[Guarantee] = [] if sd is None else [MeanAndSd(mean, sd)]
    if wear_out:
        valid.append(WearOut(mean))
    if not valid:
        raise InputError(
            "The mean alone guarantees nothing when each verification renews the instrument: nearly every life may "
            "be short and a few enormous. Give `sd`, or set `policy` to keep-age, or assume with `wear_out` that "
            "the failure rate never falls."
        )
    return max(valid, key=lambda guarantee: Search(guarantee, service, Goal()).grid_scores.readiness.max())


def _guarantee_doubts(advice: IntervalAdvice, mean: float, sd: float | None, wear_out: bool) -> list[str]:
    if advice.policy == "keep-age":
        unused = "Under keep-age the guarantee rests on the mean alone, and holds whatever `sd` and `wear_out` are."
        doubts = [unused] if sd is not None or wear_out else []
    else:
        doubts = []
    wide = advice.policy == "renew" and sd is not None and sd > mean
    if wide or advice.best.readiness < POOR_READINESS:
        doubts.append(
            f"A guarantee of {percent(advice.best.readiness)} is too weak to plan on"
            f"{': `sd` is larger than `mean`, so most lives may be very short' if wide else ''}. "
            "Name a life law, or collect records."
        )
    return doubts
