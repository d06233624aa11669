import itertools
import re
from functools import cache

import numpy as np
import pytest
from pytest import approx

from benchmarks.fleets import simulate_history
from calib.advice import advise_interval
from calib.advice.refine import posterior_of
from calib.channel import Goal, Service, interval_for_law
from calib.channel.known import KnownLaw
from calib.fleet import FamilyTerms, family_prior, plan_fleet
from calib.fleet.outliers import find_bad_actors
from calib.history import History
from calib.history.spells import Spells
from calib.life import Exponential, Weibull
from qcore import InputError
from qcore.durations import MONTH, YEAR

SERVICE = Service(verify=120, restore=336, recheck=24, alpha=0.05, beta=0.1)
LAWS = [Weibull(2, 1.5 * YEAR), Weibull(1.3, 6 * YEAR), Weibull(2.5, 3 * YEAR)]
SMALL = simulate_history(np.random.default_rng(1), LAWS, [12, 30, 8], [12, 12, 12], beta=0.1)


@cache
def unlimited():
    return plan_fleet(SMALL, SERVICE)


def by_name(plan):
    return {family.family: family for family in plan.families}


def test_each_family_gets_the_advice_that_it_would_alone_under_the_fleets_prior():
    assert family_prior(SMALL, "f1", SERVICE) == by_name(unlimited())["F1"].prior
    for family in unlimited().families:
        alone = advise_interval(SMALL.only(family.family), SERVICE, prior=family.prior)
        assert family.interval_hours == approx(alone.interval_hours, rel=0.02)
        assert (family.readiness, family.current_readiness) == approx(
            (alone.readiness, alone.current.readiness), abs=1e-4
        )
        assert family.readiness_band == approx(alone.readiness_band, abs=3e-3)
        assert family.verifications_per_year == approx(family.instruments * alone.verifications_per_year, rel=0.02)


def test_a_family_may_have_its_own_service_and_policy():
    own = Service(8, 72, beta=0.4)
    plan = plan_fleet(SMALL, SERVICE, terms={"f1": FamilyTerms(service=own, policy="keep-age", current=YEAR)})
    prior = by_name(plan)["F1"].prior
    alone = advise_interval(SMALL.only("F1"), own, policy="keep-age", prior=prior, goal=Goal(current=YEAR))
    assert by_name(plan)["F1"].interval_hours == approx(alone.interval_hours, rel=0.03)
    assert by_name(plan)["F1"].current_readiness == approx(alone.current.readiness, abs=2e-4)


def test_a_huge_family_is_integrated_as_finely_as_on_its_own():
    history = simulate_history(np.random.default_rng(2), [Weibull(3, 2 * YEAR)], [2000], [12], beta=0.1)
    family, alone = plan_fleet(history, SERVICE).families[0], advise_interval(history, SERVICE)
    assert family.readiness == approx(alone.readiness, abs=2e-5)
    assert np.diff(family.readiness_band) == approx(np.diff(alone.readiness_band), rel=0.06)


def test_the_learned_prior_finds_the_fleet_and_small_families_gain_from_it():
    rng = np.random.default_rng(3)
    laws = [Weibull(3 * rng.lognormal(0, 0.2), 1.5 * YEAR * rng.lognormal(0, 0.3)) for _ in range(90)]
    history = simulate_history(rng, laws, [2] * 20 + [20] * 70, [12] * 90, beta=0.1)
    plan = plan_fleet(history, SERVICE)
    assert (plan.prior.scale_hours, plan.prior.shape) == approx((1.5 * YEAR, 3), rel=0.15)

    def true_readiness(number, hours):
        return KnownLaw(laws[number], "renew").cycles(np.array([hours]), SERVICE)[0].readiness[0]

    together = [true_readiness(number, by_name(plan)[f"F{number}"].interval_hours) for number in range(90)]
    alone = [true_readiness(n, advise_interval(history.only(f"F{n}"), SERVICE).interval_hours) for n in range(20)]
    best = np.mean([interval_for_law(law, SERVICE).readiness for law in laws[:20]])
    assert best - np.mean(together[:20]) < 0.7 * (best - np.mean(alone))
    bands = [by_name(plan)[f"F{number}"].readiness_band for number in range(90)]
    assert 0.8 < np.mean([low <= true <= high for true, (low, high) in zip(together, bands, strict=True)]) < 1


def test_a_plant_that_already_suits_its_intervals_to_its_lives_does_not_mislead_the_prior():
    months = np.resize([3, 6, 12, 24, 48], 40)
    laws = [Weibull(2, 3 * usual * MONTH) for usual in months]
    history = simulate_history(np.random.default_rng(6), laws, [20] * 40, months, scatter=0.03, beta=0.1)
    plan = plan_fleet(history, SERVICE)
    assert plan.prior_gap_power == approx(1, abs=0.15)
    assert plan.prior.shape == approx(1.6, rel=0.2)


def test_a_weighted_budget_equals_a_search_of_every_round_plan():
    terms = {"F2": FamilyTerms(weight=5)}
    plan = plan_fleet(SMALL, SERVICE, budget=55, rounded=True, max_interval=18 * MONTH, terms=terms)
    months, menus = np.arange(3, 19) * MONTH, []
    for family in plan.families:
        spells = Spells.of(SMALL.only(family.family), "renew")
        cycle = posterior_of(spells, 0.1, family.prior, "renew").cycles(months, SERVICE)[0]
        value, load = family.weight * cycle.readiness, YEAR * cycle.verifications / cycle.length
        menus.append(np.column_stack([months, family.instruments * value, family.instruments * load]))
    every = np.array(list(itertools.product(*menus)))
    value = np.where(every[:, :, 2].sum(axis=1) <= 55, every[:, :, 1].sum(axis=1), 0)
    assert [family.interval_hours for family in plan.families] == every[value.argmax(), :, 0].tolist()
    assert plan.readiness == approx(value.max() / (12 + 30 + 5 * 8), abs=1e-4)
    assert "budget" in {family.limited_by for family in plan.families}


def test_the_marginal_value_and_the_curve_agree_with_other_budgets():
    less, middle, more = (plan_fleet(SMALL, SERVICE, budget=budget) for budget in (47, 50, 53))
    assert middle.marginal_readiness == approx((more.readiness - less.readiness) / 6, rel=0.06)
    curve = unlimited().curve
    assert np.interp(50, curve.verifications_per_year, curve.readiness) == approx(middle.readiness, abs=3e-4)
    assert (np.diff(curve.readiness) > 0).all()
    assert (curve.readiness[-1], unlimited().marginal_readiness) == (approx(unlimited().readiness), 0)
    assert unlimited().readiness_at_current_workload > unlimited().current_readiness


def test_a_budget_below_the_floors_names_the_least_that_will_do():
    with pytest.raises(InputError, match="`budget`") as refusal:
        plan_fleet(SMALL, SERVICE, budget=5, min_reliability=0.9)
    least = int(re.search(r"limits is (\d+)", str(refusal.value))[1])
    plan = plan_fleet(SMALL, SERVICE, budget=least, min_reliability=0.9)
    assert least - 1 < plan.verifications_per_year <= least
    assert all(family.reliability >= 0.9 for family in plan.families)


def test_floors_and_limits_hold_family_by_family():
    terms = {"F0": FamilyTerms(min_reliability=0.985), "F2": FamilyTerms(max_interval=1000)}
    plan = by_name(plan_fleet(SMALL, SERVICE, terms=terms))
    assert (plan["F0"].limited_by, plan["F0"].reliability) == ("min_reliability", approx(0.9855, abs=5e-4))
    assert (plan["F2"].limited_by, plan["F2"].interval_hours) == ("max_interval", 1000)
    assert plan["F1"].interval_hours == by_name(unlimited())["F1"].interval_hours
    with pytest.raises(InputError, match=r"No interval gives “F0” `min_readiness` 99"):
        plan_fleet(SMALL, SERVICE, min_readiness=0.99)


def test_todays_interval_is_as_good_only_within_the_limits():
    near = 1.05 * by_name(unlimited())["F1"].interval_hours
    for limit, as_good in ((None, True), (near - 1, False)):
        plan = by_name(plan_fleet(SMALL, SERVICE, terms={"F1": FamilyTerms(current=near, max_interval=limit)}))
        assert (plan["F0"].current_is_as_good, plan["F1"].current_is_as_good) == (False, as_good)


def test_a_family_with_no_record_gets_the_fleets_prior_and_says_so():
    terms = {"New": FamilyTerms(instruments=3), "F1": FamilyTerms(instruments=0)}
    plan = plan_fleet(SMALL, SERVICE, budget=30, terms=terms)
    new, idle = by_name(plan)["New"], by_name(plan)["F1"]
    assert (new.evidence, new.records, new.current_interval_hours) == ("prior", 0, None)
    assert re.match("No usable record.*fleet.*“New”", plan.warnings[0])
    assert (idle.interval_hours, idle.verifications_per_year) == (by_name(unlimited())["F1"].interval_hours, 0)
    with pytest.raises(InputError, match="no family “New”"):
        plan_fleet(SMALL, SERVICE, terms={"New": FamilyTerms(weight=2)})


def test_a_history_of_first_records_alone_still_gets_a_plan():
    plan = plan_fleet(History.of(["A", "B"], ["2020-01-01"] * 2, [0, 0], family=["X", "Y"]), SERVICE)
    assert (plan.prior_learned, plan.current_readiness) == (False, None)
    assert [family.evidence for family in plan.families] == ["prior", "prior"]


def test_progress_rises_to_the_end():
    shares = []
    plan_fleet(SMALL, SERVICE, progress=shares.append)
    assert shares == sorted(shares)
    assert shares[0] < 0.1 < 0.9 < shares[-1] <= 1


def suspects(history, law):
    spells = Spells.of(history, "renew")
    return [actor.instrument for actor in find_bad_actors([("all", spells, law)], history.instruments)]


def test_a_bad_actor_is_named_and_one_with_long_gaps_is_not():
    law = Exponential(10 * YEAR)
    laws, rng = [Exponential(YEAR / 2), law, law], np.random.default_rng(4)
    assert suspects(simulate_history(rng, laws, [1, 1, 60], [12, 200, 12], gaps=8, scatter=0.1), law) == ["0"]


def test_like_instruments_are_seldom_accused():
    law, rng = Weibull(1.5, 3 * YEAR), np.random.default_rng(5)
    accused = [bool(suspects(simulate_history(rng, [law], [40], [12], gaps=10, beta=0.1), law)) for _ in range(150)]
    assert np.mean(accused) <= 0.1
