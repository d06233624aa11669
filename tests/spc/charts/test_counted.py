import math

import numpy as np
import pytest
from scipy import stats

from qcore import InputError
from spc.charts import control_chart, suggest_chart

COUNTS, SIZES = np.array([2, 10, 3, 25]), np.array([20, 100, 80, 200])


def said(chart):
    return " ".join(chart.warnings)


def overdispersed_counts():
    random = np.random.default_rng(1)
    sizes = random.integers(5000, 9000, 40)
    return random.binomial(sizes, random.normal(0.1, 0.015, 40)), sizes


def test_p_is_centred_on_the_totals_with_a_limit_for_each_size_and_none_below_zero():
    panel = control_chart("p", COUNTS, sizes=SIZES).panels[0]
    assert panel.center == pytest.approx([0.1] * 4)
    assert panel.ucl == pytest.approx(0.1 + 0.9 / np.sqrt(SIZES))
    assert panel.lcl == pytest.approx([0, 0.01, 0, 0.1 - 0.9 / math.sqrt(200)])


def test_upper_limits_stop_at_all_items():
    assert control_chart("p", [9, 8, 10], sizes=10).panels[0].ucl[0] == 1
    assert control_chart("np", [9, 8, 10], subgroup_size=10).panels[0].ucl[0] == 10


def test_np_c_and_u_follow_their_closed_forms():
    np_panel = control_chart("np", [8, 12], sizes=100).panels[0]
    assert (np_panel.lcl[0], np_panel.center[0], np_panel.ucl[0]) == pytest.approx((1, 10, 19))
    c_panel = control_chart("c", [12, 20]).panels[0]
    assert (c_panel.lcl[0], c_panel.center[0], c_panel.ucl[0]) == (4, 16, 28)
    u_panel = control_chart("u", [2, 8], sizes=[0.25, 2.25]).panels[0]
    assert u_panel.values == pytest.approx([8, 8 / 2.25])
    assert u_panel.ucl == pytest.approx([16, 8])


def test_a_given_centre_is_the_line_that_is_drawn():
    assert control_chart("np", [8, 30], sizes=100, center=10).panels[0].ucl[0] == pytest.approx(19)
    assert list(control_chart("p", [19, 20], sizes=100, center=0.1).panels[0].signals) == [(2, 1)]


def test_frozen_limits_serve_another_sample_size():
    limits = control_chart("np", [8, 12], sizes=100).limits
    assert control_chart("np", [1], sizes=400, limits=limits).panels[0].ucl[0] == pytest.approx(58)


@pytest.mark.parametrize("kind", ["p", "u"])
def test_overdispersion_is_reported_and_laneys_chart_allows_for_it(kind):
    counts, sizes = overdispersed_counts()
    rate = counts.sum() / sizes.sum()
    errors = np.sqrt(rate * (1 - rate * (kind == "p")) / sizes)
    sigma_z = np.abs(np.diff((counts / sizes - rate) / errors)).mean() / 1.1283792
    plain, laney = control_chart(kind, counts, sizes=sizes), control_chart(f"laney-{kind}", counts, sizes=sizes)
    assert f"laney-{kind}" in said(plain)
    assert laney.sigma_z == pytest.approx(sigma_z)
    assert laney.panels[0].ucl == pytest.approx(rate + 3 * sigma_z * errors)
    assert len(plain.unexplained) > 10 > 2 > len(laney.unexplained)


def test_binomial_counts_are_seldom_called_overdispersed():
    random = np.random.default_rng(2)
    charts = [control_chart("p", random.binomial(200, 0.1, 25), sizes=200) for _ in range(300)]
    assert np.mean(["overdispersion" in said(chart) for chart in charts]) < 0.03


@pytest.mark.parametrize(("kind", "center", "law"), [("c", 1.2, stats.poisson(1.2)), ("np", 15, stats.binom(50, 0.3))])
def test_exact_limits_are_the_tightest_that_leave_0_135_percent_on_each_side(kind, center, law):
    chart = control_chart(kind, [1, 2], sizes=50, center=center, exact=True)
    lcl, ucl = chart.panels[0].lcl[0], chart.panels[0].ucl[0]
    assert law.sf(ucl) <= 0.00135 < law.sf(ucl - 1)
    assert law.cdf(lcl - 1) <= 0.00135 < law.cdf(lcl)
    assert chart.expected_false_alarms == pytest.approx(2 * (law.sf(ucl) + law.cdf(lcl - 1)))


def test_small_counts_are_reported_with_their_true_false_alarm_rate():
    assert f"{stats.poisson.sf(2, 0.5):.2%} of points" in said(control_chart("c", [0, 1] * 15))


def test_a_blank_count_a_blank_size_and_an_idle_day_are_missing_points():
    chart = control_chart("p", [5, math.nan, 7, 0, 15], sizes=[100, 100, math.nan, 0, 100])
    assert chart.to_dict()["panels"][0]["values"] == [0.05, None, None, None, 0.15]
    assert (chart.limits.center, chart.missing) == (0.1, 3)


def test_rows_of_single_items_are_summed_by_subgroup():
    chart = control_chart("p", [0, 1, 0, 0, 1, 1], subgroups=list("aaaabb"))
    assert chart.panels[0].values.tolist() == [0.25, 1]


@pytest.mark.parametrize(
    ("kind", "counts", "options", "message"),
    [
        ("p", [2, 77], {"sizes": 50}, "Item 2: 77 defective items cannot come from a sample of 50"),
        ("c", [2, -3], {}, "Item 2: A count cannot be negative; got -3"),
        ("p", [0.04, 0.02], {"sizes": 50}, "Item 1: A count must be a whole number"),
        ("p", [2, 3], {"sizes": [50, 20.5]}, "Item 2: .* got 20.5"),
        ("u", [2, 3], {"sizes": [1, -1]}, "Item 2: .* negative"),
        ("u", [2, 3], {"sizes": [1, 0]}, "Item 2: 3 defects cannot come"),
        ("p", [2, 3], {}, "how much was inspected"),
        ("c", [2, 3], {"sizes": [1, 2]}, "Use the u chart"),
        ("p", [0, 0], {"sizes": 50}, "Every count is 0"),
        ("laney-p", [3, 3, 3], {"sizes": 50}, "no variation"),
        ("p", [2, 3], {"sizes": 50, "center": 5}, "`center` is a fraction"),
        ("p", [2, 3], {"sizes": 50, "sigma": 1}, "Leave out `sigma`"),
        ("laney-u", [2, 3], {"sizes": 5, "exact": True}, "`exact`"),
    ],
)
def test_impossible_counts_are_refused_with_their_row_and_value(kind, counts, options, message):
    with pytest.raises(InputError, match=message):
        control_chart(kind, counts, **options)


def test_the_suggestion_follows_the_shape_of_the_data():
    random = np.random.default_rng(0)
    values, (counts, sizes) = random.normal(10, 1, 120), overdispersed_counts()
    assert suggest_chart(values).kind == "i-mr"
    assert suggest_chart(random.normal(500, 3, 50).round()).kind == "i-mr"
    assert suggest_chart(values, subgroup_size=4).kind == "xbar-r"
    assert suggest_chart(values.reshape(10, 12)).kind == "xbar-s"
    assert suggest_chart(random.poisson(4, 50)).kind == "c"
    assert suggest_chart(COUNTS, sizes=SIZES).kind == "p"
    assert suggest_chart(COUNTS, sizes=SIZES / 7).kind == "u"
    assert suggest_chart(counts, sizes=sizes).kind == "laney-p"
