"""An interval for every family of a fleet."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from calib.advice import Prior
from calib.advice.evidence import thin_evidence
from calib.advice.likelihood import Progress
from calib.channel import Service
from calib.channel.choice import PLATEAU_READINESS
from calib.channel.service import Policy, check_policy
from calib.fleet.budget import Knapsack
from calib.fleet.learning import FEWEST_TEACHERS, Beliefs, learn
from calib.fleet.menu import Menu, build_menu
from calib.fleet.outliers import find_bad_actors
from calib.fleet.result import Evidence, FamilyPlan, FleetPlan, WorkloadCurve
from calib.fleet.terms import Family, FamilyTerms, settle_families
from calib.history import History
from qcore import InputError
from qcore.checks import Floats, positive
from qcore.words import listed, number, plural, quoted

CURVE_POINTS = 60


def plan_fleet(
    history: History,
    service: Service,
    *,
    policy: Policy = "renew",
    budget: float | None = None,
    min_readiness: float | None = None,
    min_reliability: float | None = None,
    max_interval: float | None = None,
    terms: Mapping[str, FamilyTerms] | None = None,
    rounded: bool = False,
    prior: Prior | None = None,
    progress: Progress | None = None,
) -> FleetPlan:
    """The intervals with the greatest posterior mean readiness, within `budget` verifications a year.

    The prior is learned from all the families, starting from `prior`, so that small ones borrow strength. The floors
    and the longest interval hold for every family whose `terms` do not say otherwise. `rounded` keeps to whole weeks
    and months.
    """
    check_policy(policy)
    budget = None if budget is None else positive("budget", budget)
    limits = FamilyTerms(min_readiness=min_readiness, min_reliability=min_reliability, max_interval=max_interval)
    families = settle_families(history, service, policy, limits, terms or {})
    if not any(family.instruments for family in families):
        raise InputError("No family has an instrument in service, so there is nothing to plan.")
    beliefs = learn(families, prior or Prior(), _part_of(progress, 0.0, 0.7))
    menu = build_menu(families, beliefs, rounded, _part_of(progress, 0.7, 0.8))
    knapsack = _knapsack(families, menu)
    unlimited = knapsack.at_price(0.0)
    choices, price = (unlimited, 0.0) if budget is None else _within_budget(knapsack, budget)
    plans, report = [], _part_of(progress, 0.8, 1.0)
    for code, family in enumerate(families):
        plans.append(_plan(code, family, beliefs, menu, int(choices[code]), int(unlimited[code])))
        report(code / len(families))
    importance = np.array([plan.instruments * plan.weight for plan in plans])
    current_readiness, current_load = _today(plans, importance)
    return FleetPlan(
        families=tuple(sorted(plans, key=lambda plan: plan.family.casefold())),
        instruments=sum(plan.instruments for plan in plans),
        readiness=float(np.average([plan.readiness for plan in plans], weights=importance)),
        verifications_per_year=sum(plan.verifications_per_year for plan in plans),
        current_readiness=current_readiness,
        current_verifications_per_year=current_load,
        readiness_at_current_workload=_best_within(knapsack, current_load, importance.sum()),
        budget=budget,
        marginal_readiness=float(price / importance.sum()),
        curve=_curve(knapsack, importance.sum()),
        bad_actors=find_bad_actors(
            [(family.name, family.spells, plan.law) for family, plan in zip(families, plans, strict=True)],
            history.instruments,
        ),
        prior=beliefs.shared.typical,
        prior_gap_power=beliefs.shared.slope,
        prior_learned=beliefs.learned,
        policy=policy,
        service=service,
        warnings=(*history.warnings, *_doubts(plans, beliefs.learned), *_service_doubts(families)),
    )


def _part_of(progress: Progress | None, start: float, end: float) -> Progress:
    return lambda share: progress(start + (end - start) * share) if progress else None


def _knapsack(families: Sequence[Family], menu: Menu) -> Knapsack:
    counts = np.array([[family.instruments] for family in families])
    # A family with no instrument in service weighs next to nothing, and so still gets its own best interval.
    importance = np.maximum(counts, 1e-12) * np.array([[family.weight] for family in families])
    return Knapsack(np.where(menu.allowed, importance * menu.readiness, -np.inf), counts * menu.visits)


def _within_budget(knapsack: Knapsack, budget: float) -> tuple[np.ndarray, float]:
    if (least := knapsack.load(knapsack.lightest)) > budget:
        raise InputError(
            f"A `budget` of {number(budget)} verifications a year is too small: the least that meets the floors and "
            f"limits is {math.ceil(least):,}. No interval may exceed twice its family's longest age on record."
        )
    return knapsack.solve(budget)


def _best_within(knapsack: Knapsack, load: float | None, importance: float) -> float | None:
    if load is None or knapsack.load(knapsack.lightest) > load:
        return None
    return float(knapsack.value(knapsack.solve(load)[0]) / importance)


def _plan(code: int, family: Family, beliefs: Beliefs, menu: Menu, choice: int, unlimited: int) -> FamilyPlan:
    interval, current = float(menu.intervals[choice]), family.goal.current
    posterior = beliefs.posterior(code, family)
    lower, upper = posterior.readiness_band(np.array([interval]), family.service)
    return FamilyPlan(
        family=family.name,
        interval_hours=interval,
        readiness=float(menu.readiness[code, choice]),
        readiness_band=(float(lower[0]), float(upper[0])),
        reliability=float(menu.reliability[code, choice]),
        verifications_per_year=float(family.instruments * menu.visits[code, choice]),
        law=posterior.law,
        evidence=_evidence(family),
        limited_by=menu.limit_beside(code, choice) if choice == unlimited else "budget",
        instruments=family.instruments,
        weight=family.weight,
        records=len(family.spells),
        failures=int(family.spells.failed.sum()),
        current_interval_hours=current,
        current_readiness=current and menu.between(menu.readiness, code, current),
        current_verifications_per_year=current and family.instruments * menu.between(menu.visits, code, current),
        current_is_as_good=choice == unlimited and _as_good(code, family, menu, choice),
        prior=beliefs.priors[code],
    )


def _as_good(code: int, family: Family, menu: Menu, choice: int) -> bool:
    goal = family.goal
    if goal.current is None or goal.current > (goal.max_interval or math.inf):
        return False
    least = max(float(menu.readiness[code, choice]) - PLATEAU_READINESS, goal.min_readiness or 0.0)
    reliable = menu.between(menu.reliability, code, goal.current) >= (goal.min_reliability or 0.0)
    return reliable and menu.between(menu.readiness, code, goal.current) >= least


def _evidence(family: Family) -> Evidence:
    if not len(family.spells):
        return "prior"
    return "mostly prior" if thin_evidence(family.spells) else "records"


def _today(plans: Sequence[FamilyPlan], importance: Floats) -> tuple[float | None, float | None]:
    if all(plan.current_interval_hours is None for plan in plans):
        return None, None
    readiness = [plan.current_readiness or plan.readiness for plan in plans]
    load = sum(plan.current_verifications_per_year or plan.verifications_per_year for plan in plans)
    return float(np.average(readiness, weights=importance)), load


def _curve(knapsack: Knapsack, importance: float) -> WorkloadCurve:
    lightest, best = knapsack.lightest, knapsack.at_price(0.0)
    span = knapsack.load(best) - knapsack.load(lightest)
    slope = (knapsack.value(best) - knapsack.value(lightest)) / span if span > 0 else 0.0
    plans = [lightest, *map(knapsack.at_price, slope * np.geomspace(100, 0.01, CURVE_POINTS)), best]
    loads, first = np.unique([knapsack.load(plan) for plan in plans], return_index=True)
    values = np.array([knapsack.value(plans[index]) for index in first])
    return WorkloadCurve(verifications_per_year=loads, readiness=values / importance)


def _doubts(plans: Sequence[FamilyPlan], learned: bool) -> list[str]:
    source = "the rest of the fleet (its prior)" if learned else "a general assumption (the prior)"
    notes = (
        (lambda plan: plan.evidence == "prior", f"No usable record, so the interval comes from {source}"),
        (
            lambda plan: plan.evidence == "mostly prior",
            f"Few records, few failures or gaps of one length, so the interval leans on {source}",
        ),
        (lambda plan: plan.limited_by == "records", "Held to twice the longest age on record, so lengthen in steps"),
    )
    doubts = [
        f"{note}: {listed(names, most=4)}."
        for applies, note in notes
        if (names := sorted(quoted(plan.family) for plan in plans if applies(plan)))
    ]
    if not learned and len(plans) > 1:
        teachers = plural(sum(plan.records > 0 for plan in plans), "family has", "families have")
        doubts.append(f"Only {teachers} usable records. It takes {FEWEST_TEACHERS} to learn a prior from the fleet.")
    return doubts


def _service_doubts(families: Sequence[Family]) -> tuple[str, ...]:
    return families[0].service.warnings if all(family.service.warnings for family in families) else ()
