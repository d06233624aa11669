import math

import numpy as np
import pandas as pd
import pytest
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm

from qcore import InputError
from spc.gauge import gauge_study

PARTS, OPERATORS, REPEATS = 10, 3, 2
PART, OPERATOR, _ = (index.ravel() for index in np.indices((PARTS, OPERATORS, REPEATS)))


def readings(seed=0, part=2.0, operator=0.5, interaction=0.6, error=0.3):
    draw = np.random.default_rng(seed).normal
    cells = draw(50, part, (PARTS, 1)) + draw(0, operator, OPERATORS) + draw(0, interaction, (PARTS, OPERATORS))
    return cells[PART, OPERATOR] + draw(0, error, len(PART))


def mean_squares(values, formula):
    frame = pd.DataFrame({"y": values, "p": PART, "o": OPERATOR})
    return anova_lm(ols(formula, frame).fit())["mean_sq"].tolist()


def test_components_follow_from_an_independent_anova():
    values = readings(operator=1.5)
    part, operator, interaction, error = mean_squares(values, "y ~ C(p) * C(o)")
    study = gauge_study(values, PART, OPERATOR)
    variances = study.variances
    assert variances.repeatability == pytest.approx(error)
    assert variances.interaction == pytest.approx((interaction - error) / REPEATS)
    assert variances.operator == pytest.approx((operator - interaction) / (PARTS * REPEATS))
    assert variances.part == pytest.approx((part - interaction) / (OPERATORS * REPEATS))
    assert variances.reproducibility == pytest.approx(variances.operator + variances.interaction)
    assert study.anova[0].f_statistic == pytest.approx(part / interaction)


def test_a_weak_interaction_is_pooled_unless_told_otherwise():
    values = readings(seed=1, interaction=0)
    part, _, error = mean_squares(values, "y ~ C(p) + C(o)")
    study = gauge_study(values, PART, OPERATOR)
    assert study.interaction_pooled
    assert study.interaction_p_value > 0.25
    assert (study.variances.repeatability, study.variances.part) == pytest.approx((error, (part - error) / 6))
    kept = gauge_study(values, PART, OPERATOR, pool_above=1)
    assert kept.variances.repeatability == pytest.approx(mean_squares(values, "y ~ C(p) * C(o)")[3])


def test_a_negative_component_becomes_zero():
    values = readings()
    values -= pd.Series(values).groupby(OPERATOR).transform("mean").to_numpy()
    assert gauge_study(values, PART, OPERATOR).variances.operator == 0


@pytest.mark.parametrize("lost", [[], [0, 7, 20, 33, 58]])
def test_the_components_are_unbiased_even_with_lost_readings(lost):
    found = []
    for seed in range(400):
        values = readings(seed)
        values[lost] = math.nan
        variances = gauge_study(values, PART, OPERATOR).variances
        found.append((variances.repeatability, variances.interaction, variances.part))
    assert np.mean(found, axis=0) == pytest.approx((0.09, 0.36, 4), rel=0.06)


def test_shares_categories_and_rating():
    # Each part reads 0.1 either side of 10, 20 and 30: repeatability 0.02, and parts 100 - 0.01.
    values, parts = [[9.9, 10.1], [19.9, 20.1], [29.9, 30.1]], ["a", "b", "c"]
    study = gauge_study(values, parts)
    assert study.percent_study_variation.gauge == pytest.approx(100 * math.sqrt(0.02 / 100.01))
    assert (study.distinct_categories, study.rating) == (99, "acceptable")
    for tolerance in ({"tolerance": 4}, {"lsl": 18, "usl": 22}, {"usl": 22}):
        judged = gauge_study(values, parts, **tolerance)
        assert judged.percent_tolerance.gauge == pytest.approx(150 * math.sqrt(0.02))
        assert judged.rating == "marginal"
    assert gauge_study(values, parts, tolerance=2).rating == "unacceptable"


def test_the_order_of_rows_and_a_large_offset_change_nothing():
    values, order = readings(), np.random.default_rng(0).permutation(len(PART))
    moved = gauge_study(values[order] + 1e7, PART[order], OPERATOR[order])
    assert vars(moved.variances) == pytest.approx(vars(gauge_study(values, PART, OPERATOR).variances), rel=1e-6)


def test_a_gauge_too_coarse_to_vary_is_not_called_acceptable():
    study = gauge_study(PART * 0.1, PART, OPERATOR)
    assert (study.rating, study.distinct_categories) == (None, None)
    assert "too coarse" in study.warnings[-1]


def test_a_misreading_is_pointed_out():
    values = readings()
    values[8] += 5
    assert "part “1” by “1”" in gauge_study(values, PART, OPERATOR).warnings[-1]


@pytest.mark.parametrize(
    ("values", "parts", "operators", "message"),
    [
        ([1, 2, 3], "aab", "xyx", "Part “b” has no reading by operator “y”"),
        ([1, 2], "aa", "xy", "at least 2 parts"),
        ([1, 2], "ab", "xx", "only once"),
        ([1, 1, 1, 1], "aabb", "xxxx", "no variation"),
        ([1, 2, 3, 4], ["a", "a", "", "b"], "xxxx", "Item 3: The part is not named"),
    ],
)
def test_impossible_studies_are_refused(values, parts, operators, message):
    with pytest.raises(InputError, match=message):
        gauge_study(values, list(parts), list(operators))
