import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

from calib.life import (
    Exponential,
    Gamma,
    Lognormal,
    Mixture,
    Normal,
    Pareto,
    UndeterminedLaw,
    Weibull,
    analyse_lives,
    fit_law,
    life_indicators,
    life_intervals,
    survival_curve,
)
from calib.life.goodness import goodness_of_fit
from calib.life.laws import LAWS
from calib.life.lives import gather_lives
from qcore import InputError

INF = math.inf
TEN = [1600, 1800, 1500, 2000, 2200, 2100, 2000, 2000, 2100, 1900]


def suspended_sample(law, n, seed):
    rng = np.random.default_rng(seed)
    t, stop = law.sample(rng, n), rng.uniform(0, 2.5 * law.mean_life, n)
    return life_intervals(np.minimum(t, stop), t < stop)


def test_complete_sample_by_moments():
    result = analyse_lives(TEN, TEN)
    assert vars(result.sample.mean) == pytest.approx({"estimate": 1920, "lower": 1758.98, "upper": 2081.02}, rel=1e-5)
    assert vars(result.sample.sd) == pytest.approx({"estimate": 225.093, "lower": 154.827, "upper": 410.931}, rel=1e-5)
    assert result.sample.cv == pytest.approx(0.117236, rel=1e-5)
    assert result.moment_fit.parameters == pytest.approx({"shape": 10.2778, "scale": 2015.86}, rel=1e-5)


@pytest.mark.parametrize("name", ["exponential", "lognormal", "gamma", "normal"])
def test_moment_fits_have_the_mean_of_the_sample(name):
    law = analyse_lives(TEN, TEN, law=name).moment_fit
    assert (law.mean_life, law.sd_life) == pytest.approx((1920, 1920 if name == "exponential" else 225.093), rel=1e-5)


def test_bounds_match_the_closed_form_for_a_lognormal_median():
    # Profiling out sigma leaves n ln(1 + (m - mean)^2 / variance) = chi-square.
    logs = np.log(TEN)
    margin = logs.std() * math.sqrt(math.expm1(stats.chi2.ppf(0.9, 1) / 10))
    median = analyse_lives(TEN, TEN, law="lognormal", confidence=0.9).parameters["median"]
    assert np.log([median.lower, median.upper]) - logs.mean() == pytest.approx([-margin, margin], rel=1e-3)


@pytest.mark.parametrize(
    ("name", "unit_law"),
    [("weibull", lambda s: Weibull(s, 1)), ("gamma", lambda s: Gamma(s, 1)), ("normal", lambda s: Normal(s, 1))],
)
def test_b_life_bounds_lie_where_the_profile_likelihood_has_fallen(name, unit_law):
    data = suspended_sample(Weibull(4, 100), 25, 1)
    result, lives = analyse_lives(*data, law=name, b_life=[10]), gather_lives(*data)

    def depth(shape, b10):
        return -lives.log_likelihood(unit_law(shape).scaled(b10 / unit_law(shape).quantile(0.1)))

    for bound in (result.b_lives[0].life.lower, result.b_lives[0].life.upper):
        profile = -optimize.minimize_scalar(depth, bounds=(0.3, 60), args=(bound,)).fun
        assert 2 * (result.log_likelihood - profile) == pytest.approx(3.8415, abs=0.01)


@settings(max_examples=15)
@given(st.sampled_from(list(LAWS)), st.integers(0, 99), st.floats(0, 1e4))
def test_bounds_on_a_probability_stay_within_0_and_1(name, seed, t):
    try:
        result = analyse_lives(*suspended_sample(Weibull(3, 100), 6, seed), law=name, at=[t], b_life=[], mission=t)
    except UndeterminedLaw as refusal:
        assert "can still be said" in str(refusal)
        return
    for found in (result.at[0].reliability, result.mission_reliability):
        assert 0 <= found.lower <= found.estimate <= found.upper <= 1
    json.dumps(result.to_dict(), allow_nan=False)


def test_a_bound_that_the_data_do_not_set_is_infinite():
    result = analyse_lives([0, 100, 0, 200], [100, INF, 200, INF], [2, 8, 3, 7])
    assert (result.parameters["shape"].lower, result.mean_life.upper) == (0, INF)
    assert result.b_lives[0].life.lower == 0
    assert any("do not exist" in warning for warning in result.warnings)


def test_large_samples_get_the_large_sample_bounds():
    t = Lognormal(100, 0.5).sample(np.random.default_rng(1), 6000)
    median = analyse_lives(t, t, law="lognormal").parameters["median"]
    assert math.log(median.upper / median.lower) == pytest.approx(2 * 1.96 * np.log(t).std() / 6000**0.5, rel=3e-3)


@pytest.mark.parametrize("law", [Weibull(3, 100), Lognormal(100, 0.8)], ids=str)
def test_the_true_law_ranks_first_and_a_wrong_one_is_doubted(law):
    data = suspended_sample(law, 1500, 2)
    assert analyse_lives(*data, law="best").law.name == law.name
    doubts = " ".join(analyse_lives(*data, law="exponential").warnings)
    assert "fits poorly" in doubts and "clearly better" in doubts


def test_no_failures_still_give_bounds():
    # 59 items, 100 h each: 5900 / -ln(0.05) = 1969 h, and 0.05^(1/59) = 95.05%.
    with pytest.raises(UndeterminedLaw, match=r"no failures.*at least 1,969 hours.*at least 95\.0% last 100 hours"):
        analyse_lives([100], [INF], [59])
    # One failure in 3570 h: 2 T / chi-square(0.95, 4) = 752.6 h.
    with pytest.raises(UndeterminedLaw, match=r"shape.*at least 752\.6 km"):
        analyse_lives(*life_intervals([410, 655, 720, 880, 905], [0, 0, 0, 0, 1]), unit="km")


def test_pearson_test_of_grouped_counts_matches_scipy():
    counts = [9, 21, 30, 22, 12, 4, 2]
    lives = gather_lives(np.arange(0, 70, 10), np.arange(10, 80, 10), counts)
    law = fit_law(lives.lower, lives.upper, counts).law
    expected = 100 * np.diff(stats.weibull_min(law.shape, scale=law.scale).cdf([0, 10, 20, 30, 40, 50, INF]))
    peer = stats.chisquare([9, 21, 30, 22, 12, 6], expected, ddof=2)
    test = goodness_of_fit(lives, law)
    assert (test.chi_square, test.degrees_of_freedom, test.p_value) == pytest.approx((peer[0], 3, peer[1]))
    assert analyse_lives(TEN, TEN).goodness_of_fit is None


def test_kaplan_meier_matches_scipy():
    lower, upper = np.round(suspended_sample(Weibull(2, 20), 60, 3)) + 1
    peer = stats.ecdf(stats.CensoredData.right_censored(lower, np.isinf(upper))).sf
    curve = survival_curve(lower, upper)
    assert curve.survival == pytest.approx(peer.evaluate(curve.times))
    bounds = peer.confidence_interval(0.95, method="log-log")
    assert curve.lower[:-1] == pytest.approx(bounds.low.evaluate(curve.times[:-1]))
    assert curve.upper[:-1] == pytest.approx(bounds.high.evaluate(curve.times[:-1]))
    complete = survival_curve(TEN, TEN)
    assert (complete.restricted_mean, complete.median_life) == pytest.approx((1920, 2000))


def test_turnbull_on_single_inspections_is_isotonic_regression():
    rng = np.random.default_rng(4)
    check = np.sort(rng.uniform(1, 200, 500))
    failed = Weibull(2, 100).sample(rng, 500) < check
    curve = survival_curve(np.where(failed, 0, check), np.where(failed, check, INF))
    peer = optimize.isotonic_regression(failed.astype(float)).x
    assert 1 - curve.survival == pytest.approx(peer[np.searchsorted(check, curve.times)], abs=1e-5)


def test_turnbull_on_narrow_intervals_is_kaplan_meier():
    lower, upper = suspended_sample(Weibull(2, 20), 80, 5)
    by_interval = survival_curve(np.where(lower == upper, lower - 1e-6, lower), upper)
    assert by_interval.method == "turnbull"
    assert by_interval.survival == pytest.approx(survival_curve(lower, upper).survival, abs=1e-5)


def test_indicators_of_a_known_law():
    found = life_indicators(Weibull(2.7, 3950), b_life=[10], age=2000, mission=1000)
    figures = found.b_lives[0].life_hours, found.mission_reliability, found.residual_life_hours
    assert figures == pytest.approx((1716.43, 0.728636, 1870.17), rel=1e-5)
    assert "below 0" in life_indicators(Normal(200, 100)).warnings[0]
    with pytest.raises(InputError, match="no item reaches"):
        life_indicators(Weibull(5, 10), age=1000)


MIXED = Mixture((Exponential(10), Exponential(200)), (0.25, 0.75))


@pytest.mark.parametrize(
    "law",
    [Exponential(9), Weibull(0.7, 9), Lognormal(9, 1), Gamma(4, 2), Normal(9, 6), Pareto(3, 9), MIXED],
    ids=str,
)
def test_residual_life_and_uptime_are_areas_under_survival(law):
    for age in law.quantile([0.2, 1 - 1e-9]):
        area, _ = integrate.quad(lambda x, age=age: law.survival(age * x), 1, INF, epsabs=0)
        assert law.residual_life(age) == pytest.approx(age * area / law.survival(age), rel=1e-6)
        assert law.uptime(age) == pytest.approx(law.mean_life - age * area, rel=1e-6)


def test_mixture_pareto_and_failure_free_time():
    assert MIXED.survival(30) == pytest.approx(0.25 * math.exp(-3) + 0.75 * math.exp(-0.15))
    assert (MIXED.mean_life, MIXED.sd_life) == pytest.approx((152.5, math.sqrt(50 + 60000 - 152.5**2)))
    assert MIXED.cdf(MIXED.quantile([0.01, 0.9])) == pytest.approx([0.01, 0.9])
    for law, peer in [
        (Pareto(3, 9), stats.lomax(3, scale=9)),
        (Mixture((Weibull(2, 50),), (1,), failure_free=20), stats.weibull_min(2, 20, 50)),
    ]:
        assert law.survival([5, 60]) == pytest.approx(peer.sf([5, 60]))
        assert law.hazard([5, 60]) == pytest.approx(peer.pdf([5, 60]) / peer.sf([5, 60]))
        assert (law.mean_life, law.sd_life, law.quantile(0.1)) == pytest.approx(
            (peer.mean(), peer.std(), peer.ppf(0.1))
        )
    assert Pareto(1, 9).mean_life == INF
