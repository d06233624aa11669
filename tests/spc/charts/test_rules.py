import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qcore import InputError
from spc.charts import control_chart, rules
from spc.charts.rules import parse_rules


def breaks(number, length, z):
    """Whether the last of the scores completes a pattern, straight from the definitions."""
    window = z[-length:]
    steps = [b - a for a, b in pairwise(window)]
    if number == 1:
        return abs(z[-1]) > 3
    if number in (5, 6):
        line = 2 if number == 5 else 1
        return any(s * z[-1] > line and sum(s * v > line for v in window) >= length - 1 for s in (1, -1))
    patterns = {
        2: all(v > 0 for v in window) or all(v < 0 for v in window),
        3: all(step > 0 for step in steps) or all(step < 0 for step in steps),
        4: all(a * b < 0 for a, b in pairwise(steps)),
        7: all(abs(v) < 1 for v in window),
        8: all(abs(v) > 1 for v in window),
    }
    return len(window) == length and patterns[number]


def plain_loop(z, chosen):
    return [
        (point, rule.number)
        for point in range(1, len(z) + 1)
        for rule in parse_rules(chosen)
        if breaks(rule.number, rule.length, z[max(0, point - rule.length) : point])
    ]


def signals(z, chosen):
    return list(control_chart("i-mr", z, center=0, sigma=1, rules=chosen).panels[0].signals)


def eventful_series(seed):
    """Shifts, trends, zigzags and calm stretches, rounded so that ties and points on a line are common."""
    random, steps = np.random.default_rng(seed), np.arange(20)
    shapes = [0 * steps, 0 * steps + 1.5, 0 * steps - 2, steps / 2 - 5, 1.5 * (-1) ** steps]
    z = np.concatenate([shapes[random.integers(5)] + random.normal(0, random.choice([0.2, 1]), 20) for _ in range(20)])
    z[random.random(len(z)) < 0.02] = np.nan
    return (np.round(z * 4) / 4).tolist()


@pytest.mark.parametrize("chosen", ["nelson", "western-electric", "2=3,3=3,4=3,5=4,6=3,7=3,8=3"])
def test_the_rules_equal_a_plain_loop_across_block_ends(chosen, monkeypatch):
    monkeypatch.setattr(rules, "_BLOCK", 37)
    fired = set()
    for seed in range(6):
        z = eventful_series(seed)
        expected = plain_loop(z, chosen)
        assert signals(z, chosen) == expected
        fired |= {rule for _, rule in expected}
    assert fired == {rule.number for rule in parse_rules(chosen)}


@given(
    st.lists(st.sampled_from([-3.5, -3, -2.5, -2, -1, -0.5, 0, 0.5, 1, 1.5, 2, 3, 4, math.nan]), max_size=40),
    st.integers(3, 8),
)
def test_any_short_series_and_run_length_equal_a_plain_loop(z, length):
    chosen = "1," + ",".join(f"{number}={length}" for number in range(2, 9))
    assert signals([*z, 0.5], chosen) == plain_loop([*z, 0.5], chosen)


def test_a_point_on_a_line_is_not_beyond_it_despite_binary_rounding():
    assert (10.3 - 10) / 0.1 > 3
    chart = control_chart("i-mr", [10.3, 9.7, 10.0, 10.2, 10.2, 10.0, 10.31], center=10, sigma=0.1, rules="1,5")
    assert list(chart.panels[0].signals) == [(7, 1)]


def test_equal_means_are_a_tie_whatever_the_order_of_their_readings():
    rows = [[0, 0, 0.1], [0.3, 0.2, 0.1], [0.1, 0.2, 0.3]]
    assert sum(rows[1]) < sum(rows[2])
    assert not len(control_chart("xbar-r", rows, center=0.2, sigma=1, rules="3=3").panels[0].signals)


def test_zones_on_a_chart_of_means_follow_the_standard_error():
    rows = np.array([[0.0] * 4, [1.1] * 4, [1.1] * 4]) + np.array([-0.5, 0.5, -0.5, 0.5])
    assert list(control_chart("xbar-r", rows, center=0, sigma=1, rules="nelson").panels[0].signals) == [(3, 5)]


def test_zones_ignore_a_limit_that_was_cut_at_zero():
    # The lower limit is 0, not 4 - 6; a count of 1 is 1.5 standard errors down, not beyond two thirds of the way.
    assert not len(control_chart("c", [1, 1, 1], center=4, rules="5").panels[0].signals)


def test_spread_panels_get_rule_1_only():
    chart = control_chart("i-mr", [0.1, -0.1] * 20, center=0, sigma=1, rules="nelson")
    assert set(chart.panels[0].signals.rules) == {4, 7}
    assert not len(chart.panels[1].signals)


def test_sets_numbers_and_lengths_combine():
    def lengths(text):
        return {rule.number: rule.length for rule in parse_rules(text)}

    assert lengths("Western Electric") == {1: 1, 2: 8, 5: 3, 6: 5}
    assert lengths("western-electric, 3 = 7") == {1: 1, 2: 8, 3: 7, 5: 3, 6: 5}
    assert lengths("2=7 nelson")[2] == 7


@pytest.mark.parametrize("text", ["9", "", "2=2", "2=101", "1=3", "all"])
def test_unknown_rules_are_refused(text):
    with pytest.raises(InputError, match="`rules`"):
        parse_rules(text)


def test_leaving_out_rule_1_does_not_hide_a_point_beyond_the_limits():
    assert "1 point is beyond" in control_chart("i-mr", [0, 2, 4], center=0, sigma=1, rules="2").warnings[0]
