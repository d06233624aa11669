import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from qcore import InputError
from spc.sampling import VariablesPlan, design_variables_plan, evaluate_plan, sentence_measurements


@pytest.mark.parametrize(("known", "n", "k"), [(True, 15, 1.90164849), (False, 42, 1.90528515)])
def test_designs_agree_with_r_acceptance_sampling(known, n, k):
    design = design_variables_plan(1, 6, sigma_known=known)
    assert (design.n, design.k) == (n, pytest.approx(k, rel=1e-5))


@given(st.floats(0.01, 8), st.floats(2, 8), st.sampled_from([0.01, 0.05, 0.1]), st.sampled_from([0.05, 0.1, 0.2]))
def test_one_measurement_fewer_would_not_do(aql, ratio, alpha, beta):
    def consumer_risk(n):
        line = stats.nct.ppf(alpha, n - 1, stats.norm.isf(aql / 100) * n**0.5)
        return stats.nct.sf(line, n - 1, stats.norm.isf(aql * ratio / 100) * n**0.5)

    design = design_variables_plan(aql, aql * ratio, alpha=alpha, beta=beta)
    assert design.producer_risk == pytest.approx(alpha)
    assert consumer_risk(design.n) <= beta
    assert design.n == 2 or consumer_risk(design.n - 1) > beta


@pytest.mark.parametrize("known", [True, False])
def test_the_curve_agrees_with_simulated_lots(known):
    samples = np.random.default_rng(4).normal(size=(40_000, 10))
    margins = (stats.norm.isf(0.05) - samples.mean(axis=1)) / (1 if known else samples.std(axis=1, ddof=1))
    result = evaluate_plan(VariablesPlan(10, 1.6, known), [0, 5, 100])
    assert result.acceptance == pytest.approx([1, (margins >= 1.6).mean(), 0], abs=0.01)


@given(st.integers(2, 5000), st.floats(0.2, 5))
def test_the_curve_falls_even_far_out_in_the_tails(n, k):
    acceptance = VariablesPlan(n, k).acceptance(np.geomspace(1e-7, 100, 60))
    assert (np.diff(acceptance) <= 1e-9).all()


def test_each_limit_decides():
    values = [9.8, 10.0, 10.2]
    assert sentence_measurements(values, 2.5, usl=10.5).decision == "accept"
    assert sentence_measurements(values, 2.51, usl=10.5).decision == "reject"
    assert sentence_measurements(values, 2, lsl=9.7, usl=11).decision == "reject"
    assert sentence_measurements(values, 2, lsl=9.7, sigma=0.1).q_lower == pytest.approx(3)


def test_a_spread_too_wide_for_both_limits_together_rejects():
    values = stats.zscore(stats.norm.ppf(np.linspace(0.02, 0.98, 40)), ddof=1)
    assert sentence_measurements(values, 1.9, usl=2).decision == "accept"
    assert sentence_measurements(values, 1.9, lsl=-2, usl=2).decision == "reject"


@pytest.mark.parametrize("sigma", [None, 1.0])
def test_the_estimated_share_outside_is_unbiased(sigma):
    samples = np.random.default_rng(6).normal(size=(1500, 5))
    estimates = [sentence_measurements(row, 1, usl=1, sigma=sigma).estimated_percent for row in samples]
    assert np.mean(estimates) == pytest.approx(100 * stats.norm.sf(1), abs=1.1)


def test_doubts():
    skewed = stats.expon.ppf(np.linspace(0.01, 0.995, 60))
    assert "not look normal" in sentence_measurements(skewed, 1.5, usl=20).warnings[0]
    assert "Do not rely" in sentence_measurements([1, 5, 9, np.nan], 1.5, usl=20, sigma=0.5).warnings[1]


@pytest.mark.parametrize(
    ("values", "settings", "message"),
    [
        ([], {"usl": 1}, "at least 2"),
        ([1], {"usl": 2}, "at least 2"),
        ([1, 1, 1], {"usl": 2}, "equal"),
        ([1, 2, 3], {}, "tolerance limit"),
        ([1, 2, 3], {"lsl": 5, "usl": 4}, "below"),
        ([1, 2, 3], {"usl": 9, "n": 5}, "calls for 5"),
        ([1, 2, 1e300], {"usl": 9}, "too large"),
        ([1, 2], {"usl": 1e300, "sigma": 1e-300}, "units"),
    ],
)
def test_refusals(values, settings, message):
    with pytest.raises(InputError, match=message):
        sentence_measurements(values, 1.5, **settings)


def test_tiny_values_keep_their_spread():
    assert sentence_measurements([1e-300, 2e-300, 3e-300], 2, usl=5e-300).q_upper == pytest.approx(3)
