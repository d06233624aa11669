"""Stable processes, simulated: the signals counted must be those that the chart says to expect."""

import numpy as np
import pytest

from spc.charts import control_chart
from spc.charts.alarms import within_chance


def normal(*shape, seed=0):
    return np.random.default_rng(seed).normal(size=shape)


@pytest.mark.parametrize("rule", range(1, 9))
def test_each_rule_fires_as_often_as_predicted(rule):
    charts = [
        control_chart("i-mr", normal(1_000_000, seed=seed), center=0, sigma=1, rules=str(rule)) for seed in range(8)
    ]
    found, expected = np.sum([(len(c.panels[0].signals), c.panels[0].expected_false_alarms) for c in charts], axis=0)
    # Signals come in runs, which makes their count vary up to 5.3 times as much as a Poisson one.
    assert abs(found - expected) < 3 * np.sqrt(5.3 * expected)


@pytest.mark.parametrize("kind", ["xbar-r", "xbar-s", "median-r", "i-mr", "ewma", "cusum"])
def test_each_panel_of_measurements_signals_as_often_as_predicted(kind):
    values = normal(400_000) if kind == "i-mr" else normal(400_000, 5)
    if kind in ("xbar-r", "ewma"):
        values[::2, 2:] = np.nan
    chart = control_chart(kind, values)
    for panel in chart.panels:
        assert len(panel.signals) == pytest.approx(panel.expected_false_alarms, rel=0.2 if kind == "cusum" else 0.1)
    if kind != "cusum":
        assert len(chart.panels[0].signals) / 400_000 == pytest.approx(0.0027, rel=0.1)


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("kind", ["p", "u"])
def test_small_counts_signal_as_often_as_predicted(kind, exact):
    random = np.random.default_rng(0)
    sizes = random.integers(20, 200, 500_000)
    counts = random.binomial(sizes, 0.02) if kind == "p" else random.poisson(sizes * 0.02)
    chart = control_chart(kind, counts, sizes=sizes, exact=exact)
    assert len(chart.unexplained) == pytest.approx(chart.expected_false_alarms, rel=0.15)
    assert (len(chart.unexplained) / 500_000 < 0.0027) == exact


@pytest.mark.parametrize(
    ("kind", "rules", "shift", "published"),
    [
        # Average run lengths: Champ and Woodall (1987) for Western Electric; the usual table for k = 0.5, h = 5.
        ("i-mr", "western-electric", 0, 91.75),
        ("cusum", "limits", 1, 10.4),
    ],
)
def test_average_run_lengths_match_published_ones(kind, rules, shift, published):
    charts = (control_chart(kind, row + shift, center=0, sigma=1, rules=rules) for row in normal(1000, 1200))
    assert np.mean([chart.panels[0].signals.points[0] for chart in charts]) == pytest.approx(published, rel=0.08)


def test_chance_excuses_the_usual_signals_of_a_long_chart_but_not_a_wild_point_or_a_shift():
    assert np.mean([within_chance(control_chart("i-mr", row)) for row in normal(200, 1000)]) > 0.9
    values = normal(1000)
    assert not within_chance(control_chart("i-mr", np.append(values, 6)))
    assert not within_chance(control_chart("i-mr", np.append(values, values[:200] + 2.5)))
    assert not within_chance(control_chart("xbar-r", np.vstack([normal(500, 4), [-6, 6, 0, 0]])))


@pytest.mark.parametrize(("rules", "stretch"), [("nelson", [0.3, 0.9, 1.2] * 10), ("limits", [3.2, 3.4, 3.3, 3.5])])
def test_chance_does_not_excuse_a_lasting_signal_among_many_points(rules, stretch):
    values = normal(20_000)
    assert within_chance(control_chart("i-mr", values, center=0, sigma=1, rules=rules))
    assert not within_chance(control_chart("i-mr", np.append(values, stretch), center=0, sigma=1, rules=rules))
