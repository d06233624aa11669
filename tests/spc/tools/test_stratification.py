import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm

from qcore import InputError
from spc.tools import stratify


@pytest.fixture
def parts():
    rng = np.random.default_rng(3)
    frame = pd.DataFrame({name: rng.choice(list("ABC"), 150) for name in ("shift", "machine", "lot")})
    return frame.assign(y=rng.normal(size=150) + 2 * (frame.machine == "B"))


def test_anova_and_layers_match_scipy_and_pandas(parts):
    result, groups = stratify(parts.y, parts.machine), parts.groupby("machine").y
    expected = stats.f_oneway(*(group for _, group in groups))
    assert (result.f_statistic, result.p_value) == pytest.approx((expected.statistic, expected.pvalue))
    assert result.explained == pytest.approx(groups.transform("mean").var() / parts.y.var())
    layers = result.layers
    ours = [layers.n, layers.mean, layers.sd, layers.minimum, layers.lower_quartile, layers.median]
    assert pytest.approx(groups.describe().to_numpy()) == np.array([*ours, layers.upper_quartile, layers.maximum]).T


def test_the_factor_is_named_and_nesting_matches_statsmodels(parts):
    result = stratify(parts.y, parts[["shift", "machine", "lot"]])
    assert result.leading_factor == result.factors[0].factor == "machine"
    expected = anova_lm(ols("y ~ shift / machine / lot", parts).fit())
    assert [test.f_statistic for test in result.nested] == pytest.approx(expected.F[:3].tolist())
    assert [test.p_value for test in result.nested] == pytest.approx(expected["PR(>F)"][:3].tolist())


def test_many_layers_do_not_win_by_their_number(parts):
    values = parts.y - 1.2 * (parts.machine == "B")
    result = stratify(values, {"tray": np.arange(150) % 50, "machine": parts.machine})
    assert [test.factor for test in result.factors] == ["machine", "tray"]
    assert result.factors[1].explained > result.factors[0].explained


def test_noise_seldom_names_one_of_many_factors():
    rng = np.random.default_rng(4)
    by = {name: rng.integers(0, 3, 60) for name in "abcd"}
    assert sum(stratify(rng.normal(size=60), by).leading_factor is not None for _ in range(150)) <= 13


def test_a_factor_that_follows_another_is_pointed_out(parts):
    result = stratify(parts.y, {"machine": parts.machine, "setter": parts.machine == "B"})
    assert any("go together" in warning or "follows from" in warning for warning in result.warnings)


def test_whiskers_stop_before_strays():
    layers = stratify([1, 2, 3, 4, 50, 1, 2], list("aaaaabb")).layers
    assert (layers.upper_whisker.tolist(), layers.strays.tolist()) == ([4, 2], [50])


def test_defectives_match_a_contingency_table():
    result = stratify([4, 6, 20, 18], list("aabb"), size=[100, 100, 150, 150])
    expected = stats.chi2_contingency([[10, 190], [38, 262]], correction=False)
    assert (result.chi_square, result.p_value) == pytest.approx((expected.statistic, expected.pvalue))
    interval = stats.binomtest(10, 200).proportion_ci()
    assert (result.layers.rate_lower[0], result.layers.rate_upper[0]) == pytest.approx(interval)


def test_defects_per_unit_match_a_goodness_of_fit_test():
    result = stratify([30, 12], ["a", "b"], size=[2, 1.5])
    assert result.kind == "defects"
    assert result.chi_square == pytest.approx(stats.chisquare([30, 12], [24, 18]).statistic)


def test_lots_that_vary_do_not_convict_a_factor():
    rng, by = np.random.default_rng(5), np.arange(40) % 2
    results = [stratify(rng.binomial(1000, rng.beta(4, 60, 40)), by, size=[1000] * 40) for _ in range(100)]
    assert sum(result.leading_factor is not None for result in results) <= 10
    assert "times as much" in results[0].warnings[0]


def test_outcomes_in_words():
    result = stratify(["pass"] * 45 + ["fail"] * 5 + ["pass"] * 30 + ["fail"] * 20, ["a"] * 50 + ["b"] * 50)
    assert (result.chi_square, result.explained) == pytest.approx((12, 0.12))
    assert "the share of “fail” runs from 10.0% for “a” to 40.0% for “b”" in result.finding


def test_outcomes_that_are_already_counted():
    result = stratify(["pass", "fail", "pass", "fail", "lost"], list("aabbb"), count=[45, 5, 30, 20, 0])
    assert (result.chi_square, result.explained, result.factors[0].dof) == pytest.approx((12, 0.12, 1))


def test_unequal_spreads_get_welchs_test():
    rng = np.random.default_rng(6)
    wide, narrow = rng.normal(0, 5, 12), rng.normal(0, 1, 40)
    (warning,) = stratify([*wide, *narrow], ["a"] * 12 + ["b"] * 40).warnings
    assert f"p = {stats.ttest_ind(wide, narrow, equal_var=False).pvalue:.3f}" in warning


def test_layers_without_spread():
    result = stratify([1, 1, 2, 2], list("aabb"))
    assert (result.f_statistic, result.explained, result.leading_factor) == (None, 1, "Layer")


@pytest.mark.parametrize(
    ("values", "by", "message"),
    [
        ([1, 1, 1], "aab", "always 1"),
        ([1, 2, 3], "aaa", "only one layer"),
        ([1, 2, 3], "abc", "different in every row"),
    ],
)
def test_refusals(values, by, message):
    with pytest.raises(InputError, match=message):
        stratify(values, list(by))


def test_a_table_of_totals_claims_no_share_of_the_variation():
    finding = stratify([12, 30, 9], {"Press": ["A", "B", "C"]}, size=[1000] * 3).finding
    assert finding == "“Press” makes a difference: the rate runs from 0.90% for “C” to 3.0% for “B”."


def test_a_column_that_only_names_the_rows_does_not_outrank_the_cause():
    by = {"Lot": list(range(8)), "Press": ["A", "B"] * 4}
    assert stratify([9, 31, 12, 28, 10, 33, 11, 30], by, size=[1000] * 8).leading_factor == "Press"
