import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from benchmarks.fleets import simulate_history
from calib.advice import advise_interval
from calib.advice.grid import LawGrid
from calib.advice.likelihood import Likelihood
from calib.channel import Goal, Service
from calib.channel.known import KnownLaw
from calib.history.spells import Spells
from calib.life import Lognormal, Weibull

SERVICE = Service(verify=120, restore=336, recheck=24, alpha=0.05, beta=0.2)
GRID = LawGrid(np.array([False, False, False, True, True]), np.log([0.5, 2, 40, 0.7, 30]), np.log([3e4] * 5))


def simulated(seed, instruments, law=None, **habits):
    return simulate_history(np.random.default_rng(seed), [law or Weibull(2, 3e4)], [instruments], [12], **habits)


def forward_filter(history, survival, beta, policy):
    """Record by record, carrying the chance of a hidden failure."""
    total = hidden = age = 0.0
    for first, gap, failed in zip(history.first, history.gap_hours, history.failed, strict=True):
        if first:
            hidden = age = 0.0
            continue
        unfit = 1 - (1 - hidden) * survival(age + gap) / np.maximum(survival(age), 1e-300)
        found = unfit * (1 - beta)
        total = total + np.log(np.maximum(found if failed else 1 - found, 1e-300))
        hidden = 0.0 if failed else unfit * beta / (1 - found)
        age = 0.0 if failed or policy == "renew" else age + gap
    return total


@pytest.mark.parametrize("policy", ["renew", "keep-age"])
@pytest.mark.parametrize("beta", [0.0, 0.3])
def test_the_likelihood_equals_a_forward_filter(policy, beta):
    history, grid = simulated(1, 450, beta=beta, policy=policy, gaps=3), GRID[np.array([0, 1, 3])]
    found = Likelihood(Spells.of(history, policy), np.array([beta])).on(grid)[0]
    expected = [forward_filter(history, grid.law(node).survival, beta, policy) for node in range(3)]
    assert found + history.failed.sum() * np.log(1 - beta) == approx(expected, rel=1e-9)


@pytest.mark.parametrize(("policy", "error"), [("renew", 1e-12), ("keep-age", 2e-4)])
def test_each_node_gives_the_readiness_of_its_law(policy, error):
    intervals = np.geomspace(100, 1e5, 60)
    uptime, passes, failures = GRID.cycle_means(intervals, policy)
    for node in range(len(GRID)):
        exact = KnownLaw(GRID.law(node), policy).cycles(intervals, SERVICE)[0]
        length = passes[:, node] * (intervals + 121.2) + failures[:, node] * ((intervals + 120) / 0.8 + 336)
        assert uptime[:, node] / length == approx(exact.readiness, abs=error)


@pytest.mark.parametrize("scatter", [0.0, 0.4])
def test_mean_and_band_agree_with_importance_sampling_from_the_prior(scatter):
    history, interval, rng = simulated(2, 8, scatter=scatter, beta=0.2), 6000.0, np.random.default_rng(0)
    shape, scale = rng.lognormal(np.log(1.6), 0.5, 60_000), rng.lognormal(np.log(43830), 1.2, 60_000)
    sigma, lognormal = np.pi / np.sqrt(6) / shape, np.arange(60_000) % 2 == 1
    median = scale * np.exp(-sigma * stats.norm.ppf(1 - np.exp(-1)))

    def survival(t):
        return np.where(lognormal, special.ndtr(np.log(median / max(t, 1e-9)) / sigma), np.exp(-((t / scale) ** shape)))

    weights = np.exp(forward_filter(history, survival, 0.2, "renew"))
    uptime = interval * np.mean([survival(t) for t in (np.arange(40) + 0.5) * interval / 40], axis=0)
    fit = survival(interval)
    readiness = uptime / (fit * (interval + 121.2) + (1 - fit) * ((interval + 120) / 0.8 + 336))
    advice = advise_interval(history, SERVICE, goal=Goal(at=interval))
    assert advice.readiness == approx(np.average(readiness, weights=weights), abs=5e-4)
    band = np.quantile(readiness, [0.05, 0.95], weights=weights, method="inverted_cdf")
    assert advice.readiness_band == approx(band, abs=2e-3)


@pytest.mark.parametrize("law", [Weibull(3, 2e4), Lognormal(1.5e4, 0.5), Weibull(20, 1e4)])
def test_a_long_history_recovers_its_law(law):
    advice = advise_interval(simulated(3, 2500, law, beta=0.2), SERVICE)
    assert advice.law.name == law.name
    assert advice.law.parameters == approx(law.parameters, rel=0.08)


def test_a_long_history_of_one_gap_length_pins_readiness_there_and_nowhere_else():
    history = simulated(4, 2500, scatter=0.0)
    advice = advise_interval(history, Service(120, 336), goal=Goal(at=365 * 24))
    passed = 1 - history.failed.sum() / 15000
    assert advice.reliability == approx(passed, abs=3e-4)
    width = np.subtract(*advice.fit.band[::-1])
    assert width[-4] == approx(2 * 1.645 * np.sqrt(passed * (1 - passed) / 15000), rel=0.25)
    assert width[30] > 3 * width[-4]
