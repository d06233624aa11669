import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qcore import InputError
from spc.bins import aligned_bins, resolution


def rounded(step, n=200, sd=6, center=25.0, seed=0):
    return center + step * np.rint(np.random.default_rng(seed).normal(0, sd, n))


@pytest.mark.parametrize("step", [0.001, 0.002, 0.005, 0.01, 0.25, 1, 20, 1 / 64])
@pytest.mark.parametrize("center", [0, -3, 25, 100_000])
def test_resolution_is_the_rounding_step(step, center):
    assert resolution(rounded(step, center=center)) == pytest.approx(step, rel=1e-6)


def test_unrounded_and_constant_values_have_none():
    assert resolution(np.random.default_rng(0).normal(size=100)) is None
    assert resolution([3, 3, np.nan]) is None


def test_one_reading_with_an_extra_digit_does_not_change_it():
    assert resolution([*rounded(0.01), 25.013]) == 0.01


def test_inches_rounded_to_hundredths_of_a_millimetre():
    assert resolution(rounded(0.0254, sd=3).round(2)) == pytest.approx(0.0254, rel=0.01)


def test_single_precision_readings():
    assert resolution(rounded(0.01, sd=3).astype(np.float32)) == pytest.approx(0.01, rel=1e-3)


@given(st.integers(8, 400), st.sampled_from([0.001, 0.02, 0.5, 5]), st.integers(1, 30))
def test_equally_likely_readings_give_level_bars(readings, step, repeats):
    bins = aligned_bins(np.repeat(100 + step * np.arange(readings), repeats))
    assert len(set(bins.counts[1:-1])) <= 1
    assert bins.counts.sum() == readings * repeats


@given(st.lists(st.floats(-1e300, 1e300), min_size=1, max_size=30))
def test_every_value_is_counted(values):
    bins = aligned_bins(values)
    assert bins.counts.sum() == len(values)
    assert len(bins.counts) <= 100


@pytest.mark.parametrize(("limit", "edge"), [({"lsl": 24.93}, 24.925), ({"usl": 25.07}, 25.075)])
def test_an_edge_falls_just_outside_the_limit(limit, edge):
    assert np.abs(aligned_bins(rounded(0.01), **limit).edges - edge).min() < 1e-9


def test_a_given_width_is_rounded_to_whole_steps():
    assert aligned_bins(rounded(0.01), width=0.034).width == 0.03


def test_too_many_bins_are_refused():
    with pytest.raises(InputError, match="more than 1,000 bins"):
        aligned_bins([0.001, 0.002, 50], width=0.001)
