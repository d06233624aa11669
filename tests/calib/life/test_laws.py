import math

import numpy as np
import pytest
from scipy import integrate, stats

from calib.life import Exponential, Gamma, Lognormal, Normal, Weibull
from qcore import InputError

PEERS = [
    (Exponential(50), stats.expon(scale=50)),
    (Weibull(0.6, 200), stats.weibull_min(0.6, scale=200)),
    (Weibull(25, 200), stats.weibull_min(25, scale=200)),
    (Lognormal(300, 0.7), stats.lognorm(0.7, scale=300)),
    (Gamma(0.5, 40), stats.gamma(0.5, scale=40)),
    (Gamma(3, 40), stats.gamma(3, scale=40)),
    (Gamma(5000, 2), stats.gamma(5000, scale=2)),
    (Normal(200, 100), stats.truncnorm(-2, np.inf, 200, 100)),
    (Normal(-300, 100), stats.truncnorm(3, np.inf, -300, 100)),
    (Normal(1000, 10), stats.norm(1000, 10)),
]
LAWS = [law for law, _ in PEERS]
SHARES = np.array([1e-6, 0.01, 0.3, 0.5, 0.9, 1 - 1e-6])


@pytest.mark.parametrize(("law", "peer"), PEERS, ids=map(str, LAWS))
def test_agrees_with_scipy_stats(law, peer):
    t = peer.ppf(SHARES)
    assert law.quantile(SHARES) == pytest.approx(t, rel=1e-7)
    assert law.cdf(t) == pytest.approx(SHARES, rel=1e-7)
    assert law.survival(t) == pytest.approx(peer.sf(t), rel=1e-9)
    assert law.density(t) == pytest.approx(peer.pdf(t), rel=1e-9)
    assert law.hazard(t) == pytest.approx(peer.pdf(t) / peer.sf(t), rel=1e-9)
    assert (law.mean_life, law.sd_life) == pytest.approx((peer.mean(), peer.std()), rel=1e-9)


@pytest.mark.parametrize("law", LAWS, ids=str)
def test_uptime_is_the_integral_of_survival(law):
    ages = law.quantile(SHARES)
    for t in ages:
        area, _ = integrate.quad(law.survival, 0, t, points=ages[ages < t], epsabs=0, epsrel=1e-11)
        assert law.uptime(t) == pytest.approx(area, rel=1e-9)
    assert law.uptime(1e-30) == pytest.approx(1e-30, rel=1e-12, abs=0)
    assert law.uptime(1e30) == pytest.approx(law.mean_life, rel=1e-12)


@pytest.mark.parametrize("law", LAWS, ids=str)
def test_limits_and_shapes(law):
    ends = np.array([[0.0], [np.inf]])
    assert law.survival(ends).tolist() == [[1], [0]]
    assert law.cdf(ends).tolist() == [[0], [1]]
    assert law.uptime(ends).tolist() == [[0], [law.mean_life]]
    assert law.quantile([0, 1]).tolist() == [0, np.inf]
    for function in (law.density, law.hazard, law.survival, law.uptime):
        assert not np.isnan(function([0, 1e-300, 1e300, np.inf])).any()
        assert isinstance(function(3), float)


@pytest.mark.parametrize("law", LAWS, ids=str)
def test_tiny_shares_keep_their_digits(law):
    assert law.cdf(law.quantile(1e-40)) == pytest.approx(1e-40, rel=1e-8, abs=0)


@pytest.mark.parametrize("law", LAWS, ids=str)
def test_samples_follow_the_law(law):
    assert stats.kstest(law.sample(np.random.default_rng(1), 4000), law.cdf).pvalue > 0.001


def test_far_tails():
    # Gamma with shape 2: S = (1 + x) exp(-x) and h = x / (1 + x).
    assert Gamma(2, 1).log_survival(5000) == pytest.approx(math.log(5001) - 5000, rel=1e-14)
    assert Gamma(2, 1).hazard(5000) == pytest.approx(5000 / 5001, rel=1e-13)
    # Mills' ratio: h = z + 1/z - 2/z^3.
    assert Normal(10, 1).hazard(1010) == pytest.approx(1000 + 1e-3 - 2e-9, rel=1e-13)
    assert Weibull(1e5, 1).sd_life == pytest.approx(math.pi / math.sqrt(6) / 1e5, rel=1e-4)


def test_worked_values():
    assert Exponential(50).survival([10, 50]) == pytest.approx([0.818731, 0.367879], rel=1e-5)
    assert Exponential(1).survival([1, 0.1, 0.01, 0.001]) == pytest.approx([0.367879, 0.904837, 0.990050, 0.999], 1e-5)
    # The published 0.841345 is of the whole normal law, which has 0.003% of its mass below 0.
    assert Normal(80, 20).survival(60) == pytest.approx(0.841345 / stats.norm.cdf(4), rel=1e-6)
    assert (Normal(200, 100).mean_life, Normal(200, 100).sd_life) == pytest.approx((205.525, 94.1516), rel=1e-5)
    assert Weibull(2.7, 3950).mean_life == pytest.approx(3512.67, rel=1e-5)
    assert Weibull(2.7, 3950).quantile(0.1) == pytest.approx(1716.43, rel=1e-5)
    assert Weibull(0.5, 1).hazard(0) == Gamma(0.5, 1).hazard(0) == math.inf


@pytest.mark.parametrize("bad", [0, -2, math.nan, math.inf, 1e300, 1e-300])
def test_bad_parameters_are_named(bad):
    with pytest.raises(InputError, match="shape"):
        Weibull(bad, 1)
    with pytest.raises(InputError, match="sd"):
        Normal(1, bad)
