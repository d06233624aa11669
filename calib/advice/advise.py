"""The verification interval from a history of verifications."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from calib.advice.evidence import Observed, observe, thin_evidence
from calib.advice.likelihood import Progress
from calib.advice.posterior import BAND
from calib.advice.prior import Prior
from calib.advice.refine import posterior_of
from calib.channel import Goal, IntervalAdvice, Service
from calib.channel.choice import choose_interval
from calib.channel.known import KnownLaw
from calib.channel.service import Policy, check_policy
from calib.history import History
from calib.history.spells import Spells
from calib.life import Law, UndeterminedLaw, fit_law
from qcore import InputError
from qcore.checks import Floats
from qcore.durations import duration
from qcore.results import DETAIL
from qcore.words import listed

# No interval is advised beyond this multiple of the longest age on record.
REACH = 2.0
DRAWS = 400

SurvivalWithBand = tuple[Floats, tuple[Floats, Floats]]


@dataclass(frozen=True, kw_only=True)
class Records:
    """`usable` leaves out each instrument's first record, which only starts its clock."""

    instruments: int
    families: int
    usable: int
    failures: int
    longest_age_hours: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Fit:
    """The records against the estimated chance of being in tolerance, for drawing."""

    observed: Observed
    ages: Floats
    survival: Floats
    band: tuple[Floats, Floats]


@dataclass(frozen=True, kw_only=True, eq=False)
class HistoryAdvice(IntervalAdvice):
    """`prior` is None for a fitted law. `family` is None when several were pooled.

    `current_is_observed` says that today's interval was read from the records, not given.
    """

    records: Records
    family: str | None
    prior: Prior | None
    current_is_observed: bool
    fit: Fit = field(metadata=DETAIL)


def advise_interval(
    history: History,
    service: Service,
    *,
    policy: Policy = "renew",
    law: str | None = None,
    prior: Prior | None = None,
    goal: Goal | None = None,
    progress: Progress | None = None,
) -> HistoryAdvice:
    """The interval with the greatest posterior mean readiness, from all the records pooled.

    Naming a `law` fits it by maximum likelihood instead, and trusts the fit. That suits only long histories whose
    gaps differ widely. Unless the goal says otherwise, today's interval is the median of the instruments' last gaps.
    """
    check_policy(policy)
    spells = Spells.of(history, policy)
    if not len(spells):
        raise InputError(
            "No instrument has two records. A first record only starts the clock, so this history says nothing yet "
            "about time in tolerance. Add earlier verifications, or start from a life law or a mean life."
        )
    goal = goal or Goal()
    if current_is_observed := goal.current is None:
        goal = replace(goal, current=float(np.median(history.gap_hours[history.latest_gaps])))
    if law is None:
        prior = prior or Prior()
        advice, survival = _by_posterior(spells, service, policy, goal, prior, progress)
    elif prior is None:
        advice, survival = _by_fit(spells, service, policy, goal, law)
    else:
        raise InputError("A fitted `law` uses no prior. Leave out either `law` or `maker_life`.")
    oldest = float(spells.end.max())
    ages = np.linspace(0, 1.05 * max(float(np.quantile(spells.end, 0.99)), min(advice.interval_hours, 3 * oldest)), 60)
    estimate, band = survival(ages)
    warnings = (*history.warnings, *_doubts(advice, spells, history), *advice.warnings)
    return HistoryAdvice(
        **vars(replace(advice, warnings=warnings)),
        records=Records(
            instruments=len(history.instruments),
            families=len(history.families),
            usable=len(spells),
            failures=int(spells.failed.sum()),
            longest_age_hours=oldest,
        ),
        family=history.families[0] if len(history.families) == 1 else None,
        prior=prior,
        current_is_observed=current_is_observed,
        fit=Fit(observed=observe(spells), ages=ages, survival=estimate, band=band),
    )


def _by_posterior(
    spells: Spells, service: Service, policy: Policy, goal: Goal, prior: Prior, progress: Progress | None
) -> tuple[IntervalAdvice, Callable[[Floats], SurvivalWithBand]]:
    posterior = posterior_of(spells, service.beta, prior, policy, progress)
    advice = choose_interval(
        posterior,
        service,
        goal,
        policy=policy,
        basis="posterior",
        law=posterior.law,
        band=lambda intervals: posterior.readiness_band(intervals, service),
        reach=REACH * float(spells.end.max()),
    )
    return advice, posterior.survival


def _by_fit(
    spells: Spells, service: Service, policy: Policy, goal: Goal, law: str
) -> tuple[IntervalAdvice, Callable[[Floats], SurvivalWithBand]]:
    try:
        fit = fit_law(*spells.lives, law=law)
    except UndeterminedLaw as error:
        raise UndeterminedLaw(f"{error.message} Leave out `law` for advice that needs no single fit.") from None
    draws = fit.draw_laws(np.random.default_rng(0), DRAWS)

    def band_over_draws(figure: Callable[[Law], Floats]) -> tuple[Floats, Floats]:
        lower, upper = np.quantile([figure(draw) for draw in draws], BAND, axis=0)
        return lower, upper

    def readiness_band(intervals: Floats) -> tuple[Floats, Floats]:
        return band_over_draws(lambda draw: KnownLaw(draw, policy).cycles(intervals, service)[0].readiness)

    def survival(ages: Floats) -> SurvivalWithBand:
        return fit.law.survival(ages), band_over_draws(lambda draw: draw.survival(ages))

    knowledge = KnownLaw(fit.law, policy)
    advice = choose_interval(knowledge, service, goal, policy=policy, basis="fitted", law=fit.law, band=readiness_band)
    return advice, survival


def _doubts(advice: IntervalAdvice, spells: Spells, history: History) -> list[str]:
    doubts, oldest = [], float(spells.end.max())
    if reasons := thin_evidence(spells):
        doubts.append(
            f"The advice rests mostly on what was assumed beforehand (the prior), since {listed(reasons)}. Pool "
            "similar instruments or give `maker_life`, and review the interval as records come in."
            if advice.basis == "posterior"
            else f"The fitted law is unsure, since {listed(reasons)}. Leave out `law` for advice that allows for that."
        )
    longest = max(advice.interval_hours, advice.longest_interval_hours or 0.0)
    if advice.limited_by == "records" or advice.longest_interval_hours == REACH * oldest:
        doubts.append(
            f"The interval is held to twice the longest age on record, {duration(oldest)}. A longer one may be "
            "better, but no record shows it: lengthen in steps."
        )
    elif longest > REACH * oldest:
        doubts.append(
            f"An interval of {duration(longest)} is more than twice the longest age on record, {duration(oldest)}, so "
            "its readiness is an extrapolation."
        )
    if spells.renewed and history.adjusted.any() and not history.adjusted[~history.first].all():
        doubts.append(
            "The records show adjustments at only some verifications, while the policy renew takes every one to "
            "start a fresh life. If passing instruments are left alone, set `policy` to keep-age."
        )
    return doubts
