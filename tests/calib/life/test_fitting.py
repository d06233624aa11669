import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from calib.life import UndeterminedLaw, Weibull, fit_law, life_intervals
from calib.life.laws import LAWS
from qcore import InputError

INF = math.inf
SHAPED = [name for name in LAWS if name != "exponential"]
PEERS = {
    "exponential": lambda mean: stats.expon(scale=mean),
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "lognormal": lambda median, sigma: stats.lognorm(sigma, scale=median),
    "gamma": lambda shape, scale: stats.gamma(shape, scale=scale),
    "normal": lambda mean, sd: stats.truncnorm(-mean / sd, INF, mean, sd),
}


def mixed_lives(seed, n=40):
    """Exact, suspended, failed-before and bracketed lives, a quarter each."""
    rng = np.random.default_rng(seed)
    t, check = 100 * rng.weibull(3, n), rng.uniform(40, 160, n)
    kind = np.arange(n) % 4
    floor = 25 * np.floor(t / 25)
    lower = np.choose(kind, [t, np.minimum(t, check), np.where(t < check, 0, check), floor])
    upper = np.choose(kind, [t, np.where(t < check, t, INF), np.where(t < check, check, INF), floor + 25])
    return lower, upper


def values(fit):
    return np.array(list(fit.law.parameters.values()))


@pytest.mark.parametrize("name", LAWS)
def test_stands_on_the_summit_of_the_likelihood_from_scipy_stats(name):
    lower, upper = mixed_lives(1)
    exact = lower == upper

    def height(parameters):
        peer = PEERS[name](*parameters)
        return peer.logpdf(lower[exact]).sum() + np.log(peer.sf(lower[~exact]) - peer.sf(upper[~exact])).sum()

    fit = fit_law(lower, upper, law=name)
    best, steps = values(fit), np.diag(values(fit) * 1e-4)
    assert fit.log_likelihood == pytest.approx(height(best), abs=1e-9)
    for step in steps:
        assert height(best + step) - height(best - step) == pytest.approx(0, abs=1e-8)
    bends = [
        [height(best + a + b) - height(best + a - b) - height(best - a + b) + height(best - a - b) for a in steps]
        for b in steps
    ]
    information = -np.array(bends) / (4 * np.outer(steps.diagonal(), steps.diagonal()))
    assert fit.covariance == pytest.approx(np.linalg.inv(information), rel=2e-3)


@pytest.mark.parametrize("name", ["weibull", "gamma"])
def test_many_rows_give_the_estimate_of_scipy_stats(name):
    t = Weibull(1.7, 100).sample(np.random.default_rng(6), 9000)
    shape, _, scale = {"weibull": stats.weibull_min, "gamma": stats.gamma}[name].fit(t, floc=0)
    assert values(fit_law(t, t, law=name)) == pytest.approx([shape, scale], rel=1e-5)


def test_closed_forms():
    t = np.array([12.0, 30, 45, 80, 150])
    assert fit_law(*life_intervals(t, [1, 0, 1, 1, 0]), law="exponential").law.mean == pytest.approx(317 / 3)
    assert values(fit_law(t, t, law="lognormal")) == pytest.approx([stats.gmean(t), np.log(t).std()])
    assert values(fit_law(t + 1e4, t + 1e4, law="normal")) == pytest.approx([1e4 + t.mean(), t.std()])
    shape = optimize.brentq(lambda b: 1 / b + np.log(t).mean() - np.average(np.log(t), weights=t**b), 0.1, 9)
    assert values(fit_law(t, t)) == pytest.approx([shape, np.mean(t**shape) ** (1 / shape)])
    # Three failures in ten checks, all at one age: S = 0.7 there.
    assert fit_law([0, 50], [50, INF], [3, 7], law="exponential").law.mean == pytest.approx(-50 / math.log(0.7))


@pytest.mark.parametrize("name", SHAPED)
def test_two_inspection_ages_are_fitted_exactly(name):
    law = fit_law([0, 100, 0, 200], [100, INF, 200, INF], [10, 90, 45, 55], law=name).law
    assert law.cdf([100, 200]) == pytest.approx([0.10, 0.45], rel=1e-6)


@given(st.sampled_from(list(LAWS)), st.integers(0, 999), st.integers(-30, 30))
def test_the_unit_of_time_does_not_matter(name, seed, power):
    lower, upper = mixed_lives(seed)
    factor = 7 * 10.0**power
    plain, rescaled = fit_law(lower, upper, law=name), fit_law(lower * factor, upper * factor, law=name)
    assert rescaled.law.scaled(1 / factor).parameters == pytest.approx(plain.law.parameters, rel=1e-6)


@given(st.sampled_from(list(LAWS)), st.integers(0, 999), st.permutations(range(40)))
def test_the_order_of_rows_does_not_matter(name, seed, order):
    lower, upper = mixed_lives(seed)
    assert fit_law(lower[order], upper[order], law=name).law == fit_law(lower, upper, law=name).law


@given(st.sampled_from(list(LAWS)), st.integers(0, 999))
def test_a_count_equals_repeated_rows(name, seed):
    lower, upper = mixed_lives(seed)
    count = np.random.default_rng(seed).integers(0, 5, len(lower))
    counted, repeated = (
        fit_law(lower, upper, count, law=name),
        fit_law(lower.repeat(count), upper.repeat(count), law=name),
    )
    assert (counted.law, counted.log_likelihood) == (repeated.law, repeated.log_likelihood)


@pytest.mark.parametrize("name", LAWS)
def test_a_hair_wide_interval_is_an_exact_life(name):
    t = Weibull(3, 100).sample(np.random.default_rng(2), 30)
    for width in (1e-12, 1e-8, 1e-6):
        assert values(fit_law(t, t * (1 + width), law=name)) == pytest.approx(values(fit_law(t, t, law=name)), 1e-4)


@pytest.mark.parametrize("name", SHAPED)
@pytest.mark.parametrize(
    ("lower", "upper", "reason"),
    [
        ([5, 9], [INF, INF], "no failures"),
        ([0, 0], [5, 9], "no passes"),
        ([0, 8, 8], [8, INF, INF], "all of one length"),
        ([0, 0, 4, 0, 9, 9], [4, 4, INF, 9, INF, INF], "no more common"),
        ([0, 4, 0, 9], [4, INF, 9, INF], "no more common"),
        ([3, 4, 0, 0], [INF, INF, 6, 9], "same age"),
        ([3, 6, 0, 0], [INF, INF, 6, 9], "same age"),
        ([410, 880, 905], [INF, INF, 905], "same age"),
        ([7, 7, 7], [7, 7, 7], "same age"),
        ([7], [7], "same age"),
        ([10, 10], [20, 20], "same age"),
        ([10, 20], [20, 30], "same age"),
    ],
)
def test_refuses_when_there_is_no_unique_finite_maximum(name, lower, upper, reason):
    with pytest.raises(UndeterminedLaw, match=reason) as refusal:
        fit_law(lower, upper, law=name)
    assert "shape" in str(refusal.value) and "maximum" in str(refusal.value)


def test_a_falling_failure_rate_fits_no_normal_law():
    t = Weibull(0.6, 100).sample(np.random.default_rng(3), 60)
    with pytest.raises(UndeterminedLaw, match="does not rise"):
        fit_law(t, t, law="normal")


@pytest.mark.parametrize(
    ("arguments", "words", "index"),
    [
        (([5, -41], [5, -41]), "-41", 1),
        (([5, 9], [5, 8]), "before it starts", 1),
        (([0, 9], [0, 9]), "age 0", 0),
        (([5, math.nan], [5, 9]), "no value", 1),
        (([5, 1e300], [5, INF]), "must lie between", 1),
        (([5, 9], [5, -INF]), "finite", 1),
        (([5, 9], [5, 9], [1, 0.5]), "whole number", 1),
        (([5, 9], [5, 9], [0, 0]), "no lives", None),
        (([], []), "no lives", None),
        (([5, 9], [5]), "Lengths differ", None),
    ],
)
def test_bad_rows_are_named(arguments, words, index):
    with pytest.raises(InputError, match=words) as refusal:
        fit_law(*arguments)
    assert refusal.value.index == index


def test_drawn_laws_scatter_as_the_covariance_says():
    t = Weibull(2, 100).sample(np.random.default_rng(4), 400)
    fit = fit_law(t, t)
    drawn = np.array([[law.shape, law.scale] for law in fit.draw_laws(np.random.default_rng(5), 3000)])
    # The large-sample errors of a complete Weibull sample are 0.78 shape/sqrt(n) and 1.053 scale/(shape sqrt(n)).
    assert drawn.std(axis=0) == pytest.approx([0.78 * fit.law.shape / 20, 1.053 * 100 / fit.law.shape / 20], rel=0.1)
    assert np.cov(drawn.T).diagonal() == pytest.approx(fit.covariance.diagonal(), rel=0.1)
