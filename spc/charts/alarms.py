"""How many signals a stable process gives by chance, with known limits and independent points."""

import math
from itertools import accumulate

import numpy as np
from scipy.special import ndtr, ndtri, pdtrc

from spc.charts.measured import BEYOND_3_SIGMA
from spc.charts.result import ControlChart, Panel
from spc.charts.rules import Rule
from spc.charts.track import Track, present

_BEYOND_1, _BEYOND_2 = float(ndtr(-1)), float(ndtr(-2))
_LONGER_TAIL = 1.35
# Below this, a stable process seldom signals at all, so any signal counts.
_FEWEST_EXPECTED = 0.25
# By rule: the chance that the point after a signal signals too.
_GOES_ON = {1: 0.0027, 2: 0.5, 3: 0.14, 4: 0.64, 5: 0.023, 6: 0.16, 7: 0.68, 8: 0.32}


def expected_signals(track: Track, rules: tuple[Rule, ...]) -> float:
    """Rule 1 follows the statistic's own law; the run rules take the points as normal."""
    plotted = ~np.isnan(track.values)
    count = int(np.count_nonzero(plotted))
    expected = sum(_chance(rule) * max(count - rule.length + 1, 0) for rule in rules if rule.number > 1)
    if rules[0].number > 1 or not count:
        return float(expected)
    beyond = np.sum(track.chance, where=plotted) if np.ndim(track.chance) else track.chance * count
    return float(expected + beyond)


def _chance(rule: Rule) -> float:
    """That a given point ends the rule's pattern."""
    length = rule.length
    if rule.number == 1:
        return BEYOND_3_SIGMA
    if rule.number in (5, 6):
        beyond = _BEYOND_2 if rule.number == 5 else _BEYOND_1
        return 2 * beyond ** (length - 1) * (beyond + (length - 1) * (1 - beyond))
    if rule.number in (3, 4):
        return 2 * (1 if rule.number == 3 else _zigzags(length)) / math.factorial(length)
    return {2: 2 * 0.5**length, 7: (1 - 2 * _BEYOND_1) ** length, 8: (2 * _BEYOND_1) ** length}[rule.number]


def _zigzags(length: int) -> int:
    """The orderings of so many values that go up and down in turn (Euler's zigzag number, by Seidel's triangle)."""
    row = [1]
    for _ in range(length):
        row = list(accumulate(reversed(row), initial=0))
    return row[-1]


def within_chance(chart: ControlChart) -> bool:
    """Whether a chart's signals are what chance gives on so many points: not too many, none far out or lasting."""
    expected = chart.expected_false_alarms
    signals = sum(len(panel.signals) for panel in chart.panels)
    if expected < _FEWEST_EXPECTED or chart.panels[0].standard_error is None:
        return False
    # Signals come in clusters, of about 2 on neighbouring points or panels, so clusters are what is counted.
    if pdtrc(max(math.ceil(signals / 2) - 1, 0), expected / 2) < 0.05:
        return False
    farthest = -float(ndtri(0.005 / chart.points))
    if any(_sigmas_out(panel) > farthest for panel in chart.panels) or _level_wanders(chart.panels[0]):
        return False
    return all(chart.points * _streak_chance(chart.panels[0], rule) > 0.002 for rule in chart.rules)


def _level_wanders(panel: Panel) -> bool:
    """Whether the points as a whole scatter more than their standard error allows, enough to matter."""
    assert panel.standard_error is not None
    scores = present((panel.values - panel.center) / panel.standard_error)
    return bool(len(scores) and np.mean(scores**2) > 1 + max(0.25, 3 * math.sqrt(2 / len(scores))))


def _streak_chance(panel: Panel, rule: Rule) -> float:
    """That a given point ends as many signals in a row as the most that this rule gave."""
    points = panel.signals.points[panel.signals.rules == rule.number]
    if not len(points):
        return 1.0
    longest = int(np.bincount(points - np.arange(len(points))).max())
    return _chance(rule) * _GOES_ON[rule.number] ** (longest - 1)


def _sigmas_out(panel: Panel) -> float:
    """How far out the worst signal lies. Ranges and sds have a longer tail, and get an allowance for it."""
    places = panel.signals.points - 1
    distances = np.abs(panel.values[places] - panel.center[places])
    if panel.standard_error is not None:
        return float(np.max(distances / panel.standard_error[places], initial=0))
    return float(np.max(3 * distances / (panel.ucl[places] - panel.center[places]), initial=0)) / _LONGER_TAIL
