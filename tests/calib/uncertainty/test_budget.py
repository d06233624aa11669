import math

import pytest
from pytest import approx

from calib.uncertainty import Quantity, calibration_line, uncertainty_budget
from qcore import InputError

RATIO = [Quantity("a", 10, 0.3), Quantity("b", 5, 0.2)]
# The end gauge and the thermometer of JCGM 100, annexes H.1 and H.3.
END_GAUGE = [
    Quantity("ls", 50000623, 25, 18),
    Quantity("d0", 215, 5.8, 24),
    Quantity("d1", 0, 3.9, 5),
    Quantity("d2", 0, 6.7, 8),
    Quantity("th", -0.1, 0.2),
    Quantity.from_half_width("da", 0, 1e-6, "rectangular", 50),
    Quantity.from_half_width("dt", 0, 0.05, "rectangular", 2),
    Quantity.from_half_width("al", 11.5e-6, 2e-6, "rectangular"),
    Quantity.from_half_width("De", 0, 0.5, "arcsine"),
]
LENGTH = "l = ls + d0 + d1 + d2 - ls*(da*(th + De) + al*dt)"
X = [1.521, 2.012, 2.512, 3.003, 3.507, 3.999, 4.513, 5.002, 5.503, 6.010, 6.511]
Y = [-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.160]


def test_the_end_gauge():
    budget = uncertainty_budget(END_GAUGE, LENGTH, coverage=0.99, trials=0)
    assert (budget.name, budget.value) == ("l", 50000838)
    figures = (budget.uncertainty, budget.dof, budget.coverage_factor, budget.expanded_uncertainty)
    assert figures == approx((31.6639, 16.7519, 2.92078, 92.4833), rel=1e-5)
    check = uncertainty_budget(END_GAUGE, LENGTH).monte_carlo
    assert (check.sd, budget.value - check.interval[0], check.interval[1] - budget.value) == approx(
        (33.8, 66.1, 66.1), rel=0.005
    )
    assert not check.confirms


def test_correlated_inputs():
    budget = uncertainty_budget(RATIO, "a/b", correlations={("a", "b"): 0.5}, trials=200_000)
    assert budget.uncertainty == approx(0.0721110, rel=1e-5)
    assert budget.monte_carlo.sd == approx(0.0721110, rel=0.01)
    assert sum(component.share for component in budget.components) == approx(1)
    few = uncertainty_budget([Quantity("a", 10, 0.3, 4), RATIO[1]], "a/b", correlations={("a", "b"): 0.5}, trials=0)
    assert few.dof == 4 and "Welch-Satterthwaite" in few.warnings[0]


@pytest.mark.parametrize(
    ("distribution", "divisor", "end"),
    [("rectangular", 3, 0.95), ("triangular", 6, 1 - 0.05**0.5), ("arcsine", 2, math.sin(0.95 * math.pi / 2))],
)
def test_type_b_inputs(distribution, divisor, end):
    budget = uncertainty_budget([Quantity.from_half_width("a", 0, 1, distribution)], trials=200_000)
    assert (budget.uncertainty, budget.monte_carlo.sd) == approx((divisor**-0.5,) * 2, rel=0.005)
    assert budget.monte_carlo.interval == approx((-end, end), rel=0.005)


def test_readings_follow_students_t():
    budget = uncertainty_budget([Quantity.from_readings("a", [1, 2, 3, 4, 5])])
    assert (budget.value, budget.uncertainty, budget.coverage_factor) == approx((3, 0.5**0.5, 2.776445))
    assert budget.monte_carlo.confirms
    assert uncertainty_budget([Quantity.from_readings("a", [1, 2])], trials=10_000).monte_carlo.sd is None


def test_a_flat_formula_is_left_to_monte_carlo():
    budget = uncertainty_budget([Quantity("a", 0, 1)], "a^2")
    assert budget.uncertainty == 0 and not budget.monte_carlo.confirms
    assert budget.monte_carlo.shortest_interval == approx((0, 3.8415), abs=0.02)  # chi-square, 1 degree of freedom
    assert "no value in" in uncertainty_budget([Quantity("a", 1, 1)], "sqrt(a)", trials=10_000).warnings[0]


@pytest.mark.parametrize("unit", [1e-200, 1, 1e200])
def test_a_budget_without_a_formula_adds_in_quadrature(unit):
    inputs = [Quantity("first one", unit, 3 * unit), Quantity("other", unit, 2 * unit, sensitivity=-2)]
    budget = uncertainty_budget(inputs, trials=100_000)
    assert (budget.value / unit, budget.uncertainty / unit, budget.monte_carlo.confirms) == (-1, approx(5), True)


def test_refusals():
    three = [*RATIO, Quantity("c", 1, 1)]
    for formula, correlations, message in [
        ("a/B", {}, "Letter case"),
        ("a/(b-5)", {}, "no finite value"),
        ("sqrt(b-5)", {}, "sensitivity to “b”"),
        ("a+b+c", {("a", "b"): 0.9, ("a", "c"): 0.9}, "semidefinite"),
        ("a+b+c", {("a", "d"): 0.5}, "joins two"),
    ]:
        with pytest.raises(InputError, match=message):
            uncertainty_budget(three, formula, correlations=correlations, trials=0)
    assert "does not use “c”" in uncertainty_budget(three, "a*b", trials=0).warnings[0]


def test_the_thermometer_line():
    line = calibration_line(X, Y, at=[10], readings=[-0.16])
    assert (line.intercept, line.intercept_uncertainty) == approx((-0.171204, 0.00287760), rel=1e-5)
    assert (line.slope, line.slope_uncertainty) == approx((0.00218270, 0.000667939), rel=1e-5)
    assert (line.correlation, line.residual_sd) == approx((-0.930430, 0.00349756), rel=1e-5)
    assert (line.predictions[0].y, line.predictions[0].uncertainty) == approx((-0.149377, 0.00413860), rel=1e-5)
    assert (line.inverse.x, line.inverse.uncertainty, line.inverse.g) == approx((5.13300, 1.70867, 0.479216), rel=1e-5)
    assert "outside the calibrated range" in line.warnings[0] and "rough" in line.warnings[1]
    four = calibration_line(X, Y, readings=[-0.161, -0.159] * 2).inverse
    assert four.uncertainty**2 == approx(1.70867**2 - 0.75 * (0.00349756 / 0.00218270) ** 2, rel=1e-4)
    assert calibration_line(X, Y, readings=[-0.16], coverage=0.999).inverse.interval is None


def test_lines_that_should_not_be_trusted():
    assert "bend" in calibration_line(X, [x * x + y for x, y in zip(X, Y, strict=True)]).warnings[0]
    assert "exactly" in calibration_line([1, 2, 3], [2, 4, 6]).warnings[0]
    with pytest.raises(InputError, match="flat"):
        calibration_line([1, 2, 3], [5, 5, 5], readings=[5])
