import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm
from statsmodels.stats.diagnostic import linear_reset
from statsmodels.stats.outliers_influence import variance_inflation_factor

from qcore import InputError
from spc.regression import regress
from tests.qcore.test_least_squares import exact_coefficients


@pytest.fixture
def runs():
    rng = np.random.default_rng(0)
    a = rng.uniform(5, 15, 60)
    frame = pd.DataFrame({"a": a, "b": a + rng.normal(0, 2, 60), "tool": rng.choice(list("PQR"), 60)})
    return frame.assign(y=3 + 2 * a - frame.b + (frame.tool == "Q") + rng.normal(size=60))


def test_inference_matches_the_unscaled_formula_fit(runs):
    at = {"a": 9, "b": 10, "tool": "Q"}
    result = regress(runs.y, runs[["tool", "a", "b"]], confidence=0.9, predict=[at])
    fit = ols("y ~ tool + a + b", runs).fit()
    assert result.terms == ("Intercept", "tool = Q", "tool = R", "a", "b")
    ours = [result.coefficients, result.standard_errors, result.t_statistics, result.p_values, *result.intervals.T]
    assert np.array(ours) == pytest.approx(
        np.array([fit.params, fit.bse, fit.tvalues, fit.pvalues, *fit.conf_int(0.1).T.values])
    )
    assert (result.adjusted_r_squared, result.f_statistic) == pytest.approx((fit.rsquared_adj, fit.fvalue))
    assert [line.sum_of_squares for line in result.anova[1:-1]] == pytest.approx(anova_lm(fit, typ=2).sum_sq.tolist())
    assert result.vif["a"] == pytest.approx(variance_inflation_factor(fit.model.exog, 3))
    assert result.studentized == pytest.approx(fit.get_influence().resid_studentized_external)
    assert result.cooks_distance == pytest.approx(fit.get_influence().cooks_distance[0])
    (made,), expected = result.predictions, fit.get_prediction(pd.DataFrame([at])).summary_frame(0.1).iloc[0]
    assert (*made.confidence_interval, *made.prediction_interval) == pytest.approx(expected.iloc[2:].tolist())
    assert result.warnings == ()


def test_degree_ten_far_from_zero_matches_rational_arithmetic():
    rng = np.random.default_rng(1)
    x = rng.uniform(-9, -3, 82).round(4)
    y = (0.85 + 0.07 * np.tanh(x + 6) + rng.normal(0, 0.003, 82)).round(4)
    assert regress(y, x, degree=10).coefficients == pytest.approx(exact_coefficients(x, y, 10), rel=1e-9)


def test_predicted_r_squared_matches_refitting(runs):
    misses = [
        runs.y[row] - np.polyval(np.polyfit(runs.a.drop(row), runs.y.drop(row), 1), runs.a[row]) for row in runs.index
    ]
    expected = 1 - np.sum(np.square(misses)) / (59 * runs.y.var())
    assert regress(runs.y, runs.a).predicted_r_squared == pytest.approx(expected)


def test_an_exact_fit_has_no_tests():
    x = np.arange(21.0)
    result = regress(np.polyval(np.ones(6), x), x, degree=5)
    assert result.coefficients == pytest.approx(np.ones(6), rel=1e-8)
    assert (result.residual_sd, result.p_value, result.to_dict()["p_values"]) == (0, None, [None] * 6)


@settings(max_examples=10)
@given(st.integers(-140, 140), st.integers(-140, 140))
def test_units_change_no_test(x_exponent, y_exponent):
    result = regress(np.array([1, 3, 2, 4]) * 10.0**y_exponent, np.array([1, 2, 3, 4]) * 10.0**x_exponent)
    assert (result.r_squared, result.p_value) == pytest.approx((0.64, 0.2))


def test_names_are_never_evaluated(runs):
    names = ["1/0", "np.log(a) + b", "C(x):y ~ `z`"]
    assert regress(runs.y, dict(zip(names, (runs.a, runs.b, runs.a**2), strict=True))).terms[1:] == tuple(names)


def test_missing_values_are_named_and_points_keep_their_place(runs):
    runs.loc[[0, 1], "b"], runs.loc[30, "y"] = np.nan, 99
    result = regress(runs.y, runs[["a", "b"]])
    assert result.warnings[0] == "2 rows were left out for missing values in “b” (2)."
    assert [(point.point, point.outlier) for point in result.unusual] == [(31, True)]


@pytest.mark.parametrize(
    ("response", "warning"),
    [
        (lambda x, noise: x**2 + noise, "residuals bend"),
        (lambda x, noise: 9 * x + x * noise, "scatter changes"),
        (lambda x, noise: x + np.exp(noise), "not normal"),
        (lambda x, noise: x + np.cumsum(noise) / 3, "Successive residuals"),
    ],
)
def test_broken_assumptions_are_named(response, warning):
    rng = np.random.default_rng(2)
    x = rng.uniform(0, 10, 150)
    assert warning in " ".join(regress(response(x, rng.normal(size=150)), x).warnings)


def test_near_collinearity_and_extrapolation_are_warned_of(runs):
    x = {"a": runs.a, "twin": runs.a + runs.b / 50}
    result = regress(runs.y, x, predict=[{"a": 6, "twin": 14}])
    assert "VIF is above 10 for “a”" in result.warnings[0]
    assert result.predictions[0].extrapolated


@pytest.mark.parametrize(
    ("predictors", "message"),
    [
        (
            lambda f: {"a": f.a, "t": f.tool, "b": f.b, "sum": 1e6 + f.a + 2 * f.b},
            "“sum” is exactly collinear with “a” and “b”:",
        ),
        (lambda f: {"tool": f.tool, "same": f.tool + "!"}, "“same” is exactly collinear with “tool”"),
        (lambda f: {"a": f.a, "speed": 0 * f.a}, "“speed” is constant"),
        (lambda f: {"line": ["L1"] * 60}, "“line” is constant"),
        (lambda f: {"id": [f"n{row}" for row in f.index]}, "Too few rows"),
        (lambda f: {"a": f.a * np.nan}, "“a” has no values"),
        (lambda f: {"y": f.y}, "is the response"),
    ],
)
def test_refusals(runs, predictors, message):
    with pytest.raises(InputError, match=message):
        regress(runs.y, predictors(runs))


@pytest.mark.parametrize(
    ("at", "message"),
    [({"a": 1}, "one value for each"), ({"a": "hot", "tool": "P"}, "a number"), ({"a": 1, "tool": "Z"}, "“P”")],
)
def test_bad_settings_are_refused(runs, at, message):
    with pytest.raises(InputError, match=message):
        regress(runs.y, runs[["a", "tool"]], predict=[at])


def test_an_optimum_in_mid_range_is_named():
    x = np.arange(-5.0, 6)
    assert "bend along “x”" in regress(x**2, x).warnings[0]
    rng = np.random.default_rng(1)
    speed, heat = rng.uniform(-1, 1, (2, 60))
    y, settings = 10 * speed + 2 * heat**2 + rng.normal(0, 0.2, 60), {"speed": speed, "heat": heat}
    assert "bend along “heat”," in regress(y, settings).warnings[0]
    assert regress(y, settings, degree=2).warnings == ()


def test_the_curvature_test_is_ramseys(runs):
    reset = linear_reset(ols("y ~ a + b", runs).fit(), power=2, use_f=True)
    assert regress(runs.y, runs[["a", "b"]]).checks.curvature_p_value == pytest.approx(reset.pvalue)
