import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.diagnostic import normal_ad

from spc.normality import normal_scores, normality, probability_points


@pytest.mark.parametrize("seed", range(8))
def test_untied_values_agree_with_statsmodels(seed):
    values = np.random.default_rng(seed).gamma(20, size=60)
    test = normality(values)
    assert (test.statistic, test.p_value) == pytest.approx(normal_ad(values))


@pytest.mark.parametrize(("step", "least"), [(1e-9, 0.03), (0.1, 0.02), (1, 0)])
def test_normal_readings_are_rejected_at_most_as_often_as_the_level_says(step, least):
    samples = np.round(np.random.default_rng(0).normal(50, 1, (600, 200)) / step) * step
    assert least <= np.mean([normality(sample).p_value < 0.05 for sample in samples]) < 0.07


def test_rounded_skewed_readings_are_still_rejected():
    values = np.random.default_rng(0).lognormal(0, 0.5, 200).round(1)
    test = normality(values)
    assert test.p_value < 0.001
    assert test.skewness == pytest.approx(stats.skew(values))


def test_too_few_or_constant_values_have_no_test():
    assert normality([1, 2, 3, np.nan]) is normality([5] * 20) is None


def test_scores_are_near_the_expected_order_statistics():
    assert normal_scores(5) == pytest.approx([-1.163, -0.495, 0, 0.495, 1.163], abs=0.02)


def test_a_thinned_probability_plot_keeps_both_tails():
    values = np.random.default_rng(0).normal(size=50_000)
    kept, scores = probability_points(values, 500)
    assert len(kept) == len(scores) <= 500
    assert {*np.sort(values)[:50], *np.sort(values)[-50:]} <= set(kept)
