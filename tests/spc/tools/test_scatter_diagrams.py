import numpy as np
import pytest
from scipy import stats

from qcore import InputError
from spc.tools import scatter

# Anscombe (1973), The American Statistician 27, 17-21.
X = [10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5]
QUARTET = {
    "linear": (X, [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68]),
    "curved": (X, [9.14, 8.14, 8.74, 8.77, 9.26, 8.10, 6.13, 3.10, 9.13, 7.26, 4.74]),
    "outlier": (X, [7.46, 6.77, 12.74, 7.11, 7.81, 8.84, 6.08, 5.39, 8.15, 6.42, 5.73]),
    "one-point": ([8] * 7 + [19] + [8] * 3, [6.58, 5.76, 7.71, 8.84, 8.47, 7.04, 5.25, 12.5, 5.56, 7.91, 6.89]),
}


@pytest.mark.parametrize("reading", QUARTET)
def test_anscombes_sets_get_four_readings(reading):
    result = scatter(*QUARTET[reading])
    assert (result.pearson, result.intercept, result.slope) == pytest.approx((0.816, 3, 0.5), abs=0.003)
    assert result.reading == reading
    assert bool(result.warnings) == (reading != "linear")


def test_figures_match_scipy():
    rng = np.random.default_rng(0)
    x = rng.integers(0, 9, 40)
    y = (rng.normal(size=40) - 0.3 * x).round(1)
    result, pearson, line = scatter(x, y, confidence=0.9), stats.pearsonr(x, y), stats.linregress(x, y)
    assert (result.pearson, result.p_value) == pytest.approx(tuple(pearson))
    assert result.pearson_interval == pytest.approx(pearson.confidence_interval(0.9))
    assert (result.spearman, result.spearman_p_value) == pytest.approx(tuple(stats.spearmanr(x, y)))
    assert result.slope_interval == pytest.approx(stats.t.interval(0.9, 38, line.slope, line.stderr))
    assert result.band.confidence[0] == pytest.approx(stats.t.ppf(0.95, 38) * line.intercept_stderr)


def test_the_odd_point_counts_rows_that_were_left_out():
    x, y = QUARTET["outlier"]
    assert scatter([np.nan, *x], [1, *y]).odd_point.point == 4


@pytest.mark.parametrize(
    ("slopes", "step", "reading"),
    [
        ((-1, -1, -1), 8, "layers-reverse"),
        ((0, 0, 0), 8, "layers-explain"),
        ((1, -1, 1), 0, "layers-disagree"),
        ((1, 1, 1), -0.25, "layers-hide"),
        ((1, 1, 1), 4, "linear"),
    ],
)
def test_layers(slopes, step, reading):
    rng, layer = np.random.default_rng(1), np.arange(90) % 3
    own = rng.normal(size=90)
    result = scatter(own + 4 * layer, np.take(slopes, layer) * own + step * layer + rng.normal(0, 0.3, 90), layer)
    assert result.reading == reading
    assert result.layers.slope == pytest.approx(slopes, abs=0.2)


@pytest.mark.parametrize("n", [12, 100])
def test_a_clean_line_seldom_gets_a_fault(n):
    rng = np.random.default_rng(n)
    samples = (rng.normal(size=(2, n)) for _ in range(200))
    assert sum(scatter(x, x + noise).reading not in ("linear", "none") for x, noise in samples) <= 10


def test_an_exact_line():
    result = scatter(np.arange(20) / 10, np.arange(20) * 0.3 + 1000)
    assert (result.reading, result.pearson) == ("linear", pytest.approx(1))


@pytest.mark.parametrize(
    ("x", "y", "message"),
    [
        ([1, 2], [1, 2], "Too few rows"),
        ([1, 1, 1], [1, 2, 3], "“x” is constant"),
        ([1, 2, 3], [2, 2, 2], "“y” is constant"),
    ],
)
def test_refusals(x, y, message):
    with pytest.raises(InputError, match=message):
        scatter(x, y)


def test_a_strong_r_from_a_few_pairs_is_not_called_no_relation():
    assert scatter([1, 2, 3, 4, 5], [1, 3, 2, 5, 4]).finding.startswith("There are too few pairs to tell")


def test_layers_that_lie_on_one_line_are_seldom_blamed_for_it():
    rng, layer = np.random.default_rng(3), np.arange(30) % 3
    settings = (10 * layer + rng.normal(0, 0.3, 30) for _ in range(100))
    assert sum(scatter(x, 2 * x + rng.normal(0, 2, 30), layer).reading == "layers-explain" for x in settings) <= 10


def test_scatter_that_grows_with_x_is_seldom_a_curve_but_a_root_is():
    rng = np.random.default_rng(4)
    sizes = rng.lognormal(size=(100, 100))
    assert sum(scatter(x, x * rng.normal(1, 0.2, 100)).reading == "curved" for x in sizes) <= 15
    assert sum(scatter(x, rng.normal(x**0.5, 0.05)).reading == "curved" for x in sizes) >= 90
