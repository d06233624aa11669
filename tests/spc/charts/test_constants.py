import math

import numpy as np
import pytest

from spc.charts.constants import c4, d2, d3, median_sd


def test_closed_forms_for_two_and_three():
    assert d2(2) == pytest.approx(2 / math.sqrt(math.pi), rel=1e-12)
    assert d2(3) == pytest.approx(3 / math.sqrt(math.pi), rel=1e-12)
    assert d3(2) == pytest.approx(math.sqrt(2 - 4 / math.pi), rel=1e-12)
    assert c4(2) == pytest.approx(math.sqrt(2 / math.pi), rel=1e-12)
    assert median_sd(1) == pytest.approx(1, rel=1e-9)
    assert median_sd(2) == pytest.approx(math.sqrt(0.5), rel=1e-12)
    assert median_sd(3) == pytest.approx(math.sqrt(1 - math.sqrt(3) / math.pi), rel=1e-12)


@pytest.mark.parametrize(
    ("n", "expected"),
    [
        (5, (2.32592895, 0.86408194, 0.93998560)),
        (25, (3.93062922, 0.70844077, 0.98964038)),
        (50, (4.49814726, 0.65214259, 0.99491130)),
    ],
)
def test_tabulated_values(n, expected):
    assert (d2(n), d3(n), c4(n)) == pytest.approx(expected, abs=6e-9)


@pytest.mark.parametrize("n", [4, 7, 10, 200])
def test_constants_agree_with_simulation(n):
    samples = np.random.default_rng(n).normal(size=(20_000, n))
    ranges = np.ptp(samples, axis=1)
    simulated = (ranges.mean(), ranges.std(), np.median(samples, axis=1).std())
    assert (d2(n), d3(n), median_sd(n)) == pytest.approx(simulated, rel=0.02)


def test_the_median_of_a_huge_subgroup_nears_its_limit():
    assert median_sd(100_000) == pytest.approx(math.sqrt(math.pi / 2 / 100_000), rel=1e-4)
