import math

import numpy as np
import pytest
from scipy import stats

from calib.life import Exponential, Gamma, Lognormal, Normal, Weibull
from calib.reliability import availability, plan_observations, renewal, repair_log
from qcore import InputError


def near(expected, rel=1e-5):
    return pytest.approx(expected, rel=rel, abs=0)


def test_worked_indicators():
    assert repair_log([18000, 20000, 21000, 25000, 16000], [1, 3, 2, 2, 1], unit="km").mtbf == near(11111.1)
    result = repair_log([1000, 1600], repair=[4, 6], planned=[50, np.nan])
    assert (result.mtbf, result.mttr, result.availability, result.utilisation) == near((1300, 5, 0.996169, 0.977444))


def test_hidden_failures_missions_and_output():
    result = availability(900, 1, 40, hidden=60, mission=90, output=45, ideal_output=50)
    assert (result.availability, result.indicated_availability, result.efficiency_retention) == near((0.9, 0.96, 0.9))
    assert result.mission_availability == near(0.9 * math.exp(-0.1))


def test_bounds_on_the_mtbf_are_the_chi_square_ones():
    timed = availability(1000, 4, confidence=0.9)
    assert (timed.mtbf_lower, timed.mtbf_upper) == near((2000 / 18.307, 2000 / 2.7326), 1e-4)
    assert repair_log([250] * 4, confidence=0.9).mtbf_lower == near(2000 / 15.507, 1e-4)
    none = availability(1000, 0, 0)
    assert (none.mtbf, none.availability, none.mtbf_lower) == (None, None, near(1000 / -math.log(0.05)))


def test_failure_flow():
    # Five units run 400 h each; the failures rise from 1 to 3 in the last 200 h.
    flow = repair_log(
        [150, 250, 150, 250, 300, 100, 400, 400], [1, 1, 0, 0, 1, 0, 0, 0], item=list("abbaccde"), window=200
    ).flow
    assert (flow.intensity.tolist(), flow.mtbf.tolist()) == ([0.001, 0.002], [1000, 500])
    assert flow.mean_failures == near([0.2, 0.6])


def test_a_rising_flow_is_pointed_out():
    ages = np.sqrt(np.arange(1, 41))
    result = repair_log(np.diff(ages, prepend=0))
    assert result.flow.trend == near((ages[:-1].mean() / ages[-1] - 0.5) * math.sqrt(12 * 39))
    assert "faster" in result.warnings[0]


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        (([5, -1],), "negative"),
        (([5, 6], [1, 1], [2, np.nan]), "no `repair` time"),
        (([5, 6], [1, 0], [2, 3]), "no failure"),
        (([],), "no operating time"),
    ],
)
def test_bad_logs(columns, words):
    with pytest.raises(InputError, match=words):
        repair_log(*columns)


def test_renewal_with_constant_rates():
    result = renewal(Exponential(50), 10, repair=Exponential(5))
    figures = result.availability, result.uptime_hours, result.failures, result.repairs, result.intensity_per_hour
    assert figures == near((0.919164, 9.45835, 0.189167, 0.108331, 0.02 * 0.919164))


@pytest.mark.parametrize(("shape", "t"), [(0.5, 30), (2, 0.01), (2, 7), (50, 125), (3, 300)])
def test_renewal_of_gamma_lives_is_a_sum_of_gamma_laws(shape, t):
    sums = stats.gamma(shape * np.arange(1, 2000))
    result = renewal(Gamma(shape, 1), t)
    assert (result.failures, result.intensity_per_hour) == near((sums.cdf(t).sum(), sums.pdf(t).sum()))


def test_renewal_of_normal_lives():
    # The worked values are for the whole normal law; ours is truncated at 0, which moves 0.04% of its mass.
    early, late = renewal(Normal(1000, 300), 1000), renewal(Normal(1000, 300), 2000)
    figures = early.intensity_per_hour, late.intensity_per_hour, late.intensity_limit_per_hour
    assert figures == near((0.00138874, 0.00106855, 0.001), 2e-3)


def test_renewal_with_slow_repair_against_simulation():
    rng, life, repair = np.random.default_rng(1), Weibull(3, 100), Lognormal(30, 0.5)
    spells = np.stack([life.sample(rng, 600_000), repair.sample(rng, 600_000)], axis=1).reshape(100_000, 12)
    events = (spells.cumsum(axis=1) < 250).sum(axis=1)
    result = renewal(life, 250, repair=repair)
    assert (result.failures, result.availability) == near((((events + 1) // 2).mean(), (events % 2 == 0).mean()), 6e-3)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"shape": 2}, (51.7168, 51.6951, 52)),
        ({"shape": 2, "cv": 0.64}, (78.7574, 78.7350, 79)),
        ({"shape": 1.4}, (101.490, 101.467, 102)),
        ({}, (193.683, 193.660, 194)),
    ],
)
def test_number_of_observations(given, expected):
    plan = plan_observations(0.1, confidence=0.9, **given)
    assert (plan.exact, plan.approximate, plan.failures) == near(expected)


def test_corrected_planning_figures():
    assert plan_observations(0.1, shape=2, cv=0.3).cv == near(0.522723)
    assert plan_observations(0.1, cv=0.64).shape == near(1.59974)
    short = plan_observations(0.1, shape=1, observed=175)
    assert (short.observed_error, short.shortfall) == near((0.105669, 19))
    assert plan_observations(0.1, shape=1, cv=1.5).failures > 194


def test_the_five_plans_for_a_constant_rate():
    plans = plan_observations(0.1, shape=1, mean=1000, items=400, time=500).plans
    assert {plan.code: plan.items for plan in plans} == {
        "NUN": 194,
        "NUr": 400,
        "NUT": math.ceil(194 / (1 - math.exp(-0.5))),
        "NRr": 400,
        "NRT": 388,
    }
    assert plans[0].duration_hours == near(-1000 * math.log(1 - 0.5 ** (1 / 194)))
    assert plans[1].duration_hours == near(1000 * sum(1 / n for n in range(207, 401)), 3e-3)
    assert plans[3].duration_hours == near(485)
    assert plan_observations(0.1, items=100).plans[1].items is None


def test_the_plan_keeps_its_promise():
    lives = Weibull(2, 1).sample(np.random.default_rng(2), 52 * 20_000).reshape(-1, 52)
    assert (1.1 * np.sqrt((lives**2).mean(axis=1)) >= 1).mean() == pytest.approx(0.9, abs=0.006)
