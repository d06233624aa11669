import math

import numpy as np
import pytest

from spc.charts import control_chart


def ragged_rows():
    random = np.random.default_rng(3)
    rows = random.normal(10.4, 2, (200, 4))
    rows[random.random(rows.shape) < 0.3] = np.nan
    rows[[0, 50]] = np.nan
    return rows


def test_ewma_equals_its_recursion_with_unequal_sizes_and_gaps():
    rows = ragged_rows()
    panel = control_chart("ewma", rows, center=10, sigma=2, weight=0.3).panels[0]
    level, variance = 10, 0
    for row, value, ucl in zip(rows, panel.values, panel.ucl, strict=True):
        readings = row[~np.isnan(row)]
        if not len(readings):
            assert math.isnan(value)
            continue
        level = 0.7 * level + 0.3 * readings.mean()
        variance = 0.7**2 * variance + 0.3**2 * 4 / len(readings)
        assert (value, ucl) == pytest.approx((level, 10 + 3 * math.sqrt(variance)))


def test_ewma_limits_widen_as_the_closed_form_says():
    panel = control_chart("ewma", np.zeros(20), center=0, sigma=1).panels[0]
    assert panel.ucl == pytest.approx(3 * np.sqrt(0.2 / 1.8 * (1 - 0.8 ** (2 * np.arange(1, 21)))))


def test_a_weight_of_one_is_the_shewhart_chart():
    rows = ragged_rows()[1:40]
    ewma, means = control_chart("ewma", rows, weight=1).panels[0], control_chart("xbar-r", rows).panels[0]
    filled = ~np.isnan(means.values)
    np.testing.assert_allclose([ewma.values[filled], ewma.ucl[filled]], [means.values[filled], means.ucl[filled]])


def test_cusum_equals_its_recursion_with_unequal_sizes_and_gaps():
    rows = ragged_rows()
    chart = control_chart("cusum", rows, center=10, sigma=2, shift=0.5, decision=4)
    upper = lower = 0
    signals = []
    for place, row in enumerate(rows):
        if len(readings := row[~np.isnan(row)]):
            score = (readings.mean() - 10) / (2 / math.sqrt(len(readings)))
            upper, lower = max(0, upper + score - 0.25), min(0, lower + score + 0.25)
            assert [panel.values[place] for panel in chart.panels] == pytest.approx([upper, lower], abs=1e-10)
            signals += [place + 1] * int(upper > 4)
    assert signals
    assert chart.panels[0].signals.points.tolist() == signals


def test_a_wild_value_does_not_cost_the_other_sum_its_precision():
    chart = control_chart("cusum", [-1e18, 1.5, 1.5], center=0, sigma=1)
    assert chart.panels[0].values.tolist() == [0, 1, 2]


def test_run_rules_are_declined_with_a_reason():
    chart = control_chart("ewma", np.full(30, 0.1), center=0, sigma=1, rules="nelson")
    assert chart.in_control
    assert "Run rules do not apply" in chart.warnings[0]
