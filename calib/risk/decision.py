"""The risks of a pass-or-fail decision."""

import math
from dataclasses import dataclass, field, replace
from typing import get_args

from calib.risk.guards import Guard, guard_width, uncertainty_ratio, width_for_risk
from calib.risk.population import Limits, Population, Shape, sd_for_share
from calib.risk.rates import Rates, UnfitStandard, Verification
from qcore import InputError, Result
from qcore.checks import finite, fraction, one_of, positive
from qcore.results import DETAIL
from qcore.words import listed, number

# The uncertainty and the items' spread may differ by this factor before rounding shows in the risks.
WIDEST_RATIO = 1e9


@dataclass(frozen=True, kw_only=True)
class SpecificRisk:
    """The chance that the one item with this reading is out of tolerance.

    `out_of_tolerance` uses the reading alone; `with_population` also uses what is usual, if that is normal.
    """

    reading: float
    accepted: bool
    out_of_tolerance: float
    with_population: float | None


@dataclass(frozen=True, kw_only=True, eq=False)
class DecisionRisk(Result):
    """The rates are as in `Rates`, with an unfit standard allowed for; `with_fit_standard` has them without it.

    An interval calculation takes `alpha` and `beta`, never the joint risks. A limit that is absent is None.
    """

    false_accept: float
    false_reject: float
    alpha: float | None
    beta: float | None
    false_accept_of_accepted: float | None
    accepted: float
    in_tolerance: float
    tur: float | None
    lower: float | None
    upper: float | None
    accept_lower: float | None
    accept_upper: float | None
    mean: float
    sd: float
    specific: SpecificRisk | None
    with_fit_standard: Rates | None
    verification: Verification = field(metadata=DETAIL)
    acceptance: Limits = field(metadata=DETAIL)


def decision_risk(
    uncertainty: float,
    *,
    tolerance: float | None = None,
    lower: float | None = None,
    upper: float | None = None,
    in_tolerance: float | None = None,
    pass_rate: float | None = None,
    sd: float | None = None,
    mean: float | None = None,
    distribution: Shape = "normal",
    bias: float = 0.0,
    accept: float | None = None,
    accept_lower: float | None = None,
    accept_upper: float | None = None,
    guard: Guard = "none",
    max_false_accept: float | None = None,
    reading: float | None = None,
    standard: UnfitStandard | None = None,
) -> DecisionRisk:
    """False accepts and false rejects, for a measurement with this standard `uncertainty`.

    The limits are ±`tolerance`, or `lower` and `upper`. The items' spread comes from one of `in_tolerance` (the true
    share), `pass_rate` (the share seen to pass) and `sd`. Acceptance limits are the tolerance, unless they are given
    or follow from `guard` or `max_false_accept`.

    >>> round(decision_risk(0.125, tolerance=1, sd=0.5).beta, 6)
    0.175957
    """
    positive("uncertainty", uncertainty)
    limits = _limits("tolerance", tolerance, lower=lower, upper=upper)
    if limits == (-math.inf, math.inf):
        raise InputError("Give `tolerance`, or at least one of `lower` and `upper`.")
    acceptance = _limits("accept", accept, limits, accept_lower=accept_lower, accept_upper=accept_upper)
    population = Population(_mean(mean, limits), 1.0, distribution)
    one_of("distribution", distribution, get_args(Shape))
    if [in_tolerance, pass_rate, sd].count(None) != 2:
        raise InputError("Say how widely the items vary: give one of `in_tolerance`, `pass_rate` and `sd`.")
    if pass_rate is not None:
        sd = _sd_from_pass_rate(pass_rate, population, acceptance, uncertainty, finite("bias", bias))
    elif in_tolerance is not None:
        sd = sd_for_share("in_tolerance", fraction("in_tolerance", in_tolerance), limits, population.mean, distribution)
    population = Population(population.mean, positive("sd", sd or 0.0), distribution)
    if not 1 / WIDEST_RATIO <= uncertainty / population.sd <= WIDEST_RATIO:
        raise InputError("`uncertainty` and the items' spread differ more than a billionfold. Check their units.")
    verification = Verification(population, limits, uncertainty, finite("bias", bias), standard)
    acceptance = _guarded(verification, acceptance, guard, max_false_accept)
    return DecisionRisk(
        **vars(verification.rates(acceptance)),
        in_tolerance=population.inside(limits),
        tur=uncertainty_ratio(verification),
        lower=_present(limits[0]),
        upper=_present(limits[1]),
        accept_lower=_present(acceptance[0]),
        accept_upper=_present(acceptance[1]),
        mean=population.mean,
        sd=population.sd,
        specific=None if reading is None else _specific(verification, acceptance, finite("reading", reading)),
        with_fit_standard=replace(verification, standard=None).rates(acceptance) if standard else None,
        verification=verification,
        acceptance=acceptance,
        warnings=_doubts(verification, acceptance, reading),
    )


def _limits(name: str, half: float | None, default: Limits = (-math.inf, math.inf), **ends: float | None) -> Limits:
    """From a half-width about 0, or from the two ends."""
    if half is not None:
        if any(end is not None for end in ends.values()):
            raise InputError(f"Give either `{name}` or {listed(f'`{end}`' for end in ends)}, not both.")
        if default[0] != -default[1]:
            raise InputError(
                f"`{name}` is a ± limit about 0. With these limits, give `accept_lower` or `accept_upper`."
            )
        return -positive(name, half), float(half)
    lower, upper = (
        fallback if value is None else finite(end, value)
        for (end, value), fallback in zip(ends.items(), default, strict=True)
    )
    if lower >= upper:
        raise InputError("`{}` must be below `{}`; got {:g} and {:g}.".format(*ends, lower, upper))
    return lower, upper


def _mean(mean: float | None, limits: Limits) -> float:
    if mean is not None:
        return finite("mean", mean)
    if math.isinf(limits[0]) or math.isinf(limits[1]):
        raise InputError("With one limit there is no middle to assume. Give `mean`, the items' mean true value.")
    return limits[0] / 2 + limits[1] / 2


def _sd_from_pass_rate(rate: float, population: Population, limits: Limits, uncertainty: float, bias: float) -> float:
    if population.shape != "normal":
        raise InputError("`pass_rate` needs a normal `distribution`. Give `in_tolerance` or `sd` instead.")
    seen = sd_for_share("pass_rate", fraction("pass_rate", rate), limits, population.mean + bias, "normal")
    if seen <= uncertainty:
        raise InputError(
            f"With this `pass_rate` the readings have a standard deviation of {number(seen)}, no more than "
            "`uncertainty` alone would give them. One of the two is overstated."
        )
    return seen * math.sqrt(1 - (uncertainty / seen) ** 2)


def _guarded(verification: Verification, given: Limits, guard: Guard, max_false_accept: float | None) -> Limits:
    one_of("guard", guard, get_args(Guard))
    if (given != verification.tolerance) + (guard != "none") + (max_false_accept is not None) > 1:
        raise InputError("Set the acceptance limits in one way: directly, by `guard` or by `max_false_accept`.")
    if max_false_accept is not None:
        return verification.guarded(width_for_risk(verification, fraction("max_false_accept", max_false_accept)))
    return given if guard == "none" else verification.guarded(guard_width(verification, guard))


def _specific(verification: Verification, acceptance: Limits, reading: float) -> SpecificRisk:
    usual, corrected = verification.population, reading - verification.bias
    weight = usual.sd / math.hypot(usual.sd, verification.uncertainty)
    informed = Population(usual.mean + weight**2 * (corrected - usual.mean), weight * verification.uncertainty)
    return SpecificRisk(
        reading=reading,
        accepted=acceptance[0] <= reading <= acceptance[1],
        out_of_tolerance=Population(corrected, verification.uncertainty).outside(verification.tolerance),
        with_population=informed.outside(verification.tolerance) if usual.shape == "normal" else None,
    )


def _present(limit: float) -> float | None:
    return None if math.isinf(limit) else limit


def _doubts(verification: Verification, acceptance: Limits, reading: float | None) -> tuple[str, ...]:
    doubts, (lower, upper) = [], verification.tolerance
    if acceptance[0] < lower or acceptance[1] > upper:
        doubts.append("An acceptance limit lies outside the tolerance, so readings out of tolerance are accepted.")
    if (uncertainty_ratio(verification) or 1) < 1:
        doubts.append(
            "The expanded uncertainty exceeds the tolerance. Check that `uncertainty` is a standard uncertainty, in "
            "the unit of the limits."
        )
    if reading is not None and verification.standard is not None:
        doubts.append("The risk of the one `reading` takes the reference standard to be fit.")
    return tuple(doubts)
