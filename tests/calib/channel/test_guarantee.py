import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import linprog

from calib.channel import Goal, Prices, Service, guaranteed_interval, interval_for_law
from calib.life import Exponential, Gamma, Weibull
from qcore import InputError

SERVICE = Service(verify=8, restore=72, recheck=4, alpha=0.05, beta=0.1)


def worst_on_a_grid(mean, sd, interval, numerator):
    """The least ratio over laws on a grid of lives, as a linear programme after Charnes and Cooper."""
    lives = np.unique([*np.linspace(0, 3 * max(mean, interval), 1500), *mean * np.geomspace(3, 1e3, 200)])
    lives = np.append(lives, [interval, interval * (1 + 1e-12)])
    failed = lives <= interval
    length = np.where(failed, (interval + 8) / 0.9 + 72, interval + 8 + 0.2)
    rows = [length / interval, lives / mean - 1, ((lives - mean) ** 2 - sd**2) / mean**2]
    return linprog(numerator(np.minimum(lives, interval), failed) / interval, A_eq=rows, b_eq=[1, 0, 0]).fun


def test_worked_values():
    advice = guaranteed_interval(20000, 4000, SERVICE)
    assert (advice.interval_hours, advice.readiness) == (approx(9464.3, rel=1e-4), approx(0.956333, abs=1e-6))
    assert guaranteed_interval(20000, 4000, SERVICE, goal=Goal(at=8766)).readiness == approx(0.956252, abs=1e-6)
    assert (advice.guaranteed, advice.basis, advice.law, advice.warnings) == (True, "moments", None, ())


@pytest.mark.parametrize("sd", [4000, 30000])
@pytest.mark.parametrize("interval", [500, 9000, 19000, 30000, 90000])
def test_readiness_and_cost_agree_with_a_linear_programme(sd, interval):
    goal = Goal(at=interval, prices=Prices(verify=100, restore=5000, unfit_hour=0.5), max_interval=1e5)
    advice = guaranteed_interval(20000, sd, SERVICE, goal=goal)
    readiness = worst_on_a_grid(20000, sd, interval, lambda uptime, failed: uptime)
    assert readiness - 1e-3 < advice.readiness <= readiness + 1e-8

    def saving(uptime, failed):
        return -np.where(failed, 100 / 0.9 + 5000 + 0.5 * (interval / 0.9 - uptime), 100)

    cost = -8766 * worst_on_a_grid(20000, sd, interval, saving)
    assert cost * (1 - 1e-7) <= advice.cost_per_year < cost * 1.01


@pytest.mark.parametrize("interval", [500, 9000, 30000])
def test_the_worst_law_has_the_moments_and_attains_the_guarantee(interval):
    advice = guaranteed_interval(20000, 4000, SERVICE, goal=Goal(at=interval))
    short, long, share = vars(advice.worst_law).values()
    assert share * short + (1 - share) * long == approx(20000)
    assert np.sqrt(share * (1 - share)) * (long - short) == approx(4000)
    length = (interval + 8) * (1 - share + share / 0.9) + 0.2 * (1 - share) + 72 * share
    assert short <= interval < long
    assert (share * short + (1 - share) * interval) / length == approx(advice.readiness)


def test_guaranteed_reliability_is_cantellis_bound():
    advice = guaranteed_interval(20000, 4000, Service(8, 72), goal=Goal(at=8000))
    assert advice.reliability == approx(1 - 4000**2 / (4000**2 + 12000**2))


def test_a_wide_spread_has_its_optimum_beyond_the_mean_and_a_warning():
    advice = guaranteed_interval(20000, 60000, SERVICE)
    assert (advice.interval_hours, advice.readiness) == (approx(99000, rel=0.01), approx(0.091, abs=5e-4))
    assert "too weak to plan on" in advice.warnings[0]


def test_the_mean_alone():
    with pytest.raises(InputError, match=r"`sd`.*keep-age.*`wear_out`"):
        guaranteed_interval(20000, None, SERVICE)
    advice = guaranteed_interval(20000, None, SERVICE, policy="keep-age")
    assert advice.interval_hours == approx(np.sqrt(20000 * 8.2 * 0.9), rel=1e-6)
    assert advice.readiness == approx(0.955354, abs=1e-6)
    assert "mean alone" in guaranteed_interval(20000, 10, SERVICE, policy="keep-age").warnings[0]


def test_under_wear_out_the_exponential_law_is_the_worst():
    advice = guaranteed_interval(20000, None, SERVICE, wear_out=True)
    assert (advice.interval_hours, advice.readiness) == (approx(516.210, rel=1e-5), approx(0.965667, abs=1e-6))
    assert advice.worst_law == Exponential(20000)


def test_with_both_assumptions_the_stronger_guarantee_is_taken():
    assert guaranteed_interval(20000, 10000, SERVICE, wear_out=True).readiness == approx(0.965667, abs=1e-6)
    assert guaranteed_interval(20000, 1000, SERVICE, wear_out=True).readiness > 0.99
    with pytest.raises(InputError, match="at most `mean`"):
        guaranteed_interval(20000, 30000, SERVICE, wear_out=True)


@given(
    st.sampled_from([Weibull, Gamma]),
    st.floats(0.4, 12),
    st.floats(0.01, 5),
    st.builds(Service, st.floats(1, 500), st.floats(0, 500), st.floats(0, 5000), st.floats(0, 0.9), st.floats(0, 0.9)),
    st.sampled_from([("renew", False), ("renew", True), ("keep-age", False)]),
)
def test_no_law_does_worse_than_its_guarantee(kind, shape, lives, service, assumption):
    policy, wear_out = assumption
    law = kind(max(shape, 1) if wear_out else shape, 5000)
    goal = Goal(at=lives * law.mean_life, prices=Prices(verify=9, restore=400, unfit_hour=1), max_interval=1e6)
    true = interval_for_law(law, service, policy=policy, goal=goal)
    sd = None if wear_out else law.sd_life
    promised = guaranteed_interval(law.mean_life, sd, service, policy=policy, wear_out=wear_out, goal=goal)
    assert true.readiness >= promised.readiness - 1e-12
    assert true.reliability >= promised.reliability - 1e-12
    assert true.cost_per_year <= promised.cost_per_year * (1 + 1e-9)
