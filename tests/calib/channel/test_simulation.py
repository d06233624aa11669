import pytest
from pytest import approx

from calib.channel import Goal, Service, cross_check, guaranteed_interval, interval_for_law, simulate
from calib.life import Exponential, Lognormal, Weibull
from qcore import InputError

SERVICE = Service(verify=80, restore=720, recheck=400, alpha=0.2, beta=0.3)


@pytest.mark.parametrize("policy", ["renew", "keep-age"])
@pytest.mark.parametrize("law", [Weibull(2, 20000), Lognormal(9000, 1.0)])
def test_every_state_agrees_with_the_closed_form(law, policy):
    formula = interval_for_law(law, SERVICE, policy=policy, goal=Goal(at=8000))
    walked = simulate(law, SERVICE, 8000, policy=policy, verifications=100_000, seed=1)
    assert walked.readiness == approx(formula.readiness, abs=4 * walked.standard_error)
    assert vars(walked.time_shares) == approx(vars(formula.time_shares), rel=0.04)


@pytest.mark.parametrize(("policy", "at"), [("renew", 9000), ("renew", 60000), ("keep-age", 3000)])
def test_the_worst_law_brings_readiness_down_to_the_guarantee(policy, at):
    advice = cross_check(guaranteed_interval(20000, 4000, SERVICE, policy=policy, goal=Goal(at=at)))
    assert advice.simulation.readiness == approx(advice.readiness, abs=4 * advice.simulation.standard_error)


def test_the_standard_error_matches_the_scatter_between_seeds():
    runs = [simulate(Weibull(2, 2e4), SERVICE, 8000, verifications=2000, seed=seed) for seed in range(30)]
    mean = sum(run.readiness for run in runs) / 30
    scatter = (sum((run.readiness - mean) ** 2 for run in runs) / 29) ** 0.5
    assert scatter == approx(runs[0].standard_error, rel=0.35)
    assert simulate(Weibull(2, 2e4), SERVICE, 8000, verifications=2000, seed=0).readiness == runs[0].readiness


def test_a_run_with_no_failure_says_that_it_proves_little():
    walked = simulate(Exponential(1e14), SERVICE, 100, verifications=1000)
    assert walked.standard_error is None
    assert "too few" in walked.warnings[0]


def test_a_bound_that_no_law_attains_cannot_be_simulated():
    with pytest.raises(InputError, match="none to `simulate`"):
        cross_check(guaranteed_interval(2000, None, SERVICE, wear_out=True, goal=Goal(at=3000)))
