from fractions import Fraction

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st

from qcore import InputError
from qcore.least_squares import fit_polynomial


def exact_coefficients(x, y, degree):
    """The normal equations solved in rational arithmetic."""
    x, y, size = [Fraction(v) for v in x], [Fraction(v) for v in y], degree + 1
    rows = [
        [sum(v ** (i + j) for v in x) for j in range(size)] + [sum(v**i * w for v, w in zip(x, y, strict=True))]
        for i in range(size)
    ]
    for i in range(size):
        rows[i] = [cell / rows[i][i] for cell in rows[i]]
        for j in set(range(size)) - {i}:
            rows[j] = [a - rows[j][i] * b for a, b in zip(rows[j], rows[i], strict=True)]
    return [float(row[-1]) for row in rows]


def test_degree_ten_far_from_zero_matches_rational_arithmetic():
    rng = np.random.default_rng(1)
    x = rng.uniform(-9, -3, 60).round(3)
    y = (np.tanh(x + 6) + rng.normal(0, 0.01, 60)).round(4)
    assert fit_polynomial(x, y, 10).coefficients == pytest.approx(exact_coefficients(x, y, 10), rel=1e-9)


def test_weighted_fit_matches_statsmodels():
    rng = np.random.default_rng(2)
    x, weights = rng.uniform(0, 10, 30), rng.uniform(0.5, 4, 30)
    y = 2 + x - 0.1 * x**2 + rng.normal(size=30) / np.sqrt(weights)
    ours = fit_polynomial(x, y, 2, weights=weights)
    theirs = sm.WLS(y, np.vander(x, 3, increasing=True), weights).fit()
    assert ours.coefficients == pytest.approx(theirs.params)
    assert ours.covariance == pytest.approx(theirs.cov_params())
    assert ours.residuals == pytest.approx(theirs.resid)
    mean, error = ours.predict(12.0)
    expected = theirs.get_prediction([[1, 12, 144]])
    assert (mean[0], error[0]) == pytest.approx((expected.predicted_mean[0], expected.se_mean[0]))
    assert ours.leverage.sum() == pytest.approx(3)


@given(st.integers(-290, 290))
def test_a_change_of_units_only_scales_the_line(exponent):
    unit = 10.0**exponent
    fit = fit_polynomial(np.array([1.0, 2, 3]) * unit, np.array([1.0, 3, 2]) * unit)
    assert fit.coefficients / [unit, 1] == pytest.approx([1, 0.5])
    assert fit.residual_sd / unit == pytest.approx(1.5**0.5)


@pytest.mark.parametrize(
    ("x", "degree", "message"),
    [
        ([], 1, "Too few rows"),
        ([1, 2], 1, "at least 3 complete rows; got 2"),
        ([5, 5, 5], 1, "“load” is constant"),
        ([1, 2, 1, 2], 2, "only 2 different values"),
        ([1e300, 2e300, 3e300, 4e300], 2, "Change the units"),
    ],
)
def test_refusals(x, degree, message):
    with pytest.raises(InputError, match=message):
        fit_polynomial(x, np.arange(len(x)), degree, name="load")
