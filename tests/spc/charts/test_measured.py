import json
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qcore import InputError
from spc.charts import Limits, control_chart

NAN = math.nan
D2 = {2: 2 / math.sqrt(math.pi), 3: 3 / math.sqrt(math.pi)}
MEASURED = ["xbar-r", "xbar-s", "median-r", "i-mr", "ewma", "cusum"]


def sample(kind, count=30, seed=0):
    return np.random.default_rng(seed).normal(10, 1, count if kind == "i-mr" else (count, 5))


def lines(chart, points=slice(None)):
    return np.array([[panel.lcl[points], panel.center[points], panel.ucl[points]] for panel in chart.panels])


def said(chart):
    return " ".join(chart.warnings)


@pytest.mark.parametrize(
    ("kind", "level", "spread", "reach", "upper"),
    [
        # The factors A2, D4, A3, B4 and the median's A2 for n = 5, as every handbook prints them.
        ("xbar-r", np.mean, np.ptp, 0.577, 2.114),
        ("xbar-s", np.mean, lambda rows, axis: rows.std(axis, ddof=1), 1.427, 2.089),
        ("median-r", np.median, np.ptp, 0.691, 2.114),
    ],
)
def test_limits_agree_with_the_handbook_factors(kind, level, spread, reach, upper):
    rows = sample(kind)
    center, mean_spread = level(rows, axis=1).mean(), spread(rows, axis=1).mean()
    expected = [
        [center - reach * mean_spread, center, center + reach * mean_spread],
        [0, mean_spread, upper * mean_spread],
    ]
    assert lines(control_chart(kind, rows), 0) == pytest.approx(np.array(expected), abs=0.002)


def test_individuals_agree_with_the_handbook_factors():
    chart = control_chart("i-mr", [10, 12.5, 11, 14.1])
    mean_range = (2.5 + 1.5 + 3.1) / 3
    expected = [[11.9 - 2.659 * mean_range, 11.9, 11.9 + 2.659 * mean_range], [0, mean_range, 3.267 * mean_range]]
    assert lines(chart, 1) == pytest.approx(np.array(expected), abs=0.002)


@pytest.mark.parametrize("kind", ["xbar-r", "xbar-s", "median-r", "ewma", "cusum"])
def test_long_wide_stacked_and_consecutive_layouts_agree(kind):
    rows = sample(kind)
    rows[3, 1] = rows[7] = NAN
    names = np.array([f"L{99 - number}" for number in range(30)])
    merged = np.where(np.arange(150) % 5, "", np.repeat(names, 5))
    wide = control_chart(kind, rows)
    for chart in (
        control_chart(kind, rows.ravel(), subgroup_size=5),
        control_chart(kind, pd.Series(rows.ravel()), subgroups=pd.Series(np.repeat(names, 5))),
        control_chart(kind, rows.T.ravel(), subgroups=np.tile(names, 5)),
        control_chart(kind, rows.ravel(), subgroups=merged),
    ):
        np.testing.assert_allclose(lines(chart), lines(wide), rtol=1e-12)
        np.testing.assert_allclose(chart.panels[0].values, wide.panels[0].values, rtol=1e-12)
        assert chart.missing == 6


def test_subgroups_keep_the_order_of_the_file_and_scattered_rows_are_reported():
    chart = control_chart("xbar-r", [1, 2, 7, 9, 3], subgroups=[20, 20, 3, 3, 20])
    assert chart.labels.tolist() == [20, 3]
    assert chart.panels[0].values.tolist() == [2, 8]
    assert "“20” are not next to each other" in said(chart)


def test_unequal_sizes_step_the_limits_and_a_subgroup_of_one_adds_nothing_to_sigma():
    chart = control_chart("xbar-r", [1, 3, 2, 4, 9, 11], subgroups=list("aabbbc"))
    sigma = (2 / D2[2] + 7 / D2[3]) / 2
    assert chart.sigma == pytest.approx(sigma)
    assert chart.panels[0].ucl == pytest.approx(5 + 3 * sigma / np.sqrt([2, 3, 1]))
    assert chart.panels[0].values[2] == 11
    assert chart.to_dict()["panels"][1]["center"] == [pytest.approx(sigma * D2[2]), pytest.approx(sigma * D2[3]), None]


def test_a_blank_is_not_zero_and_no_moving_range_spans_it():
    chart = control_chart("i-mr", [10, 11, NAN, 20, 22.5])
    assert chart.limits == Limits(center=15.875, sigma=pytest.approx(1.75 / D2[2]))
    assert chart.to_dict()["panels"][1]["values"] == [None, 1, None, None, 2.5]
    assert "1 value is missing" in said(chart)


@pytest.mark.parametrize("kind", MEASURED)
def test_new_data_never_move_baseline_or_frozen_limits(kind):
    old, new = sample(kind), sample(kind, seed=1) * 3
    first = control_chart(kind, old)
    together = control_chart(kind, np.concatenate([old, new]), baseline=30)
    frozen = control_chart(kind, new, limits=first.limits)
    np.testing.assert_array_equal(lines(together, slice(30)), lines(first))
    np.testing.assert_array_equal(lines(frozen), lines(first))
    assert frozen.in_control is together.in_control is False


def test_an_excluded_point_is_drawn_but_left_out_with_both_its_moving_ranges():
    chart = control_chart("i-mr", [10, 11.1, 50, 10.1, 11], exclude={3: "typing slip"})
    assert chart.limits == Limits(center=pytest.approx(10.55), sigma=pytest.approx(1 / D2[2]))
    assert chart.panels[0].values[2] == 50
    assert list(chart.panels[0].signals) == [(3, 1)]
    assert chart.in_control is True


def test_each_stage_has_its_own_limits_and_nothing_spans_the_change():
    before, after = sample("i-mr"), sample("i-mr", seed=1) + 50
    values = np.concatenate([before, after])
    by_column = control_chart("i-mr", values, stages=["old"] * 30 + ["new"] + [""] * 29, rules="nelson")
    assert [(stage.name, stage.first, stage.last) for stage in by_column.stages] == [("old", 1, 30), ("new", 31, 60)]
    for chart in (by_column, control_chart("i-mr", values, stage_at=[31])):
        np.testing.assert_allclose(lines(chart, slice(30, None)), lines(control_chart("i-mr", after)))
        assert np.isnan(chart.panels[1].values[30])
    run = control_chart("i-mr", [1] * 12, center=0, sigma=1, stage_at=[7], rules="2")
    assert not len(run.panels[0].signals)


def test_a_given_sigma_is_that_of_single_values():
    chart = control_chart("xbar-r", [[1, 2, 3, 4]], center=2, sigma=2)
    assert chart.panels[0].ucl[0] == 5
    assert chart.panels[1].center[0] == pytest.approx(2 * 2.059, abs=0.001)


@pytest.mark.parametrize("kind", MEASURED)
@pytest.mark.parametrize("fill", [0.1, 0, NAN, 1e300, 1e-300, math.inf])
def test_data_that_give_no_limits_are_refused_and_never_called_in_control(kind, fill):
    with pytest.raises(InputError):
        control_chart(kind, np.full_like(sample(kind), fill))


@pytest.mark.parametrize(
    ("kind", "values", "options", "message"),
    [
        ("i-mr", [], {}, "no values"),
        ("i-mr", [1], {}, "from 1 point"),
        ("i-mr", [1, NAN, 2, NAN, 3], {}, "2 values in a row"),
        ("i-mr", [1, 2, 3, 4], {"subgroup_size": 2}, "single values"),
        ("xbar-r", [1, 2, 3], {}, "No subgroup has 2"),
        ("xbar-r", [[1, 1], [2, 2]], {}, "resolution is too coarse"),
        ("xbar-r", [[1, 2], [3]], {}, "equal length"),
        ("xbar-r", [1, 2, 3, 4], {"subgroups": ["a", "a", None, "b"]}, "Item 3: The subgroup has no name"),
        ("xbar-r", [1, 2, 3, 4], {"subgroups": [1, 1]}, "Lengths differ"),
        ("i-mr", [1, 2, 4], {"baseline": 4}, "only 3 points"),
        ("i-mr", [1, 2, 4], {"exclude": {4: "x"}}, "from 1 to 3"),
        ("i-mr", [1, 2, 4], {"exclude": {2: " "}}, "state the cause"),
        ("i-mr", [1, 2, 4], {"sigma": 0}, "`sigma` must be above 0"),
        ("i-mr", [1, 2, 4], {"stage_at": [3]}, "Stage “2”"),
        ("ewma", [1, 2, 4], {"weight": 1.5}, "`weight`"),
    ],
)
def test_impossible_requests_name_their_cause(kind, values, options, message):
    with pytest.raises(InputError, match=message):
        control_chart(kind, values, **options)


def test_coarse_readings_get_a_message_instead_of_signals_but_a_wild_value_still_shows():
    values = np.random.default_rng(0).normal(10, 0.03, 200).round(1)
    chart = control_chart("i-mr", values, rules="nelson")
    assert (values > chart.panels[0].ucl).sum() > 5
    assert (chart.in_control, len(chart.unexplained)) == (None, 0)
    assert "steps of 0.1" in said(chart)
    values[99] = 10.6
    assert list(control_chart("i-mr", values).panels[0].signals) == [(100, 1)]


def test_clean_data_give_no_warning_and_wandering_data_do():
    assert control_chart("i-mr", sample("i-mr", 100).round(1)).warnings == ()
    assert "autocorrelation" in said(control_chart("i-mr", np.cumsum(sample("i-mr", 100) - 10)))
    assert "only 8 points" in said(control_chart("i-mr", sample("i-mr", 8)))


def test_the_result_does_not_share_the_callers_array():
    values = sample("i-mr")
    chart = control_chart("i-mr", values)
    values[0] = 99
    assert chart.panels[0].values[0] != 99


@given(st.sampled_from(MEASURED), st.integers(0, 99), st.floats(1e-6, 1e6), st.floats(-1e5, 1e5))
def test_a_change_of_unit_or_origin_changes_no_signal(kind, seed, scale, origin):
    values = sample(kind, seed=seed)
    values[20:] += 1.5
    plain, moved = (control_chart(kind, data, rules="nelson") for data in (values, (values + origin) * scale))
    assert [list(panel.signals) for panel in moved.panels] == [list(panel.signals) for panel in plain.panels]
    assert moved.sigma == pytest.approx(plain.sigma * scale, rel=1e-8)


@given(
    st.sampled_from(MEASURED),
    st.lists(st.floats(allow_infinity=False) | st.sampled_from([1.0, 2.0, 2.5, NAN]), max_size=12),
    st.integers(1, 3),
)
def test_any_values_give_finite_limits_or_a_refusal(kind, values, size):
    try:
        chart = control_chart(kind, values, subgroup_size=size)
    except InputError:
        return
    json.dumps(chart.to_dict(), allow_nan=False)
    assert all(np.isfinite(panel.ucl[~np.isnan(panel.values)]).all() for panel in chart.panels)


def test_a_chart_keeps_its_values_when_the_callers_array_changes():
    values = np.array([1.0, 3.0, 2.0, 5.0])
    chart = control_chart("i-mr", values)
    values[:] = 0
    assert chart.panels[0].values.tolist() == [1, 3, 2, 5]


def test_many_subgroups_have_their_own_means_and_ranges():
    rows = np.random.default_rng(0).normal(size=(10_001, 3))
    means, ranges = control_chart("xbar-r", rows).panels
    assert np.allclose(means.values, rows.mean(axis=1))
    assert np.allclose(ranges.values, np.ptp(rows, axis=1))


def test_many_unequal_subgroups_have_their_own_statistics():
    rows = np.random.default_rng(0).normal(size=(20_001, 4))
    rows[9_000::7, 1] = np.nan
    means, sds = control_chart("xbar-s", rows).panels
    assert np.allclose(means.values, np.nanmean(rows, axis=1))
    assert np.allclose(sds.values, np.nanstd(rows, axis=1, ddof=1))
    assert np.allclose(control_chart("median-r", rows).panels[0].values, np.nanmedian(rows, axis=1))
