import numpy as np
import pytest
from scipy import stats

from benchmarks.histogram_diagnosis import CLEAN, CLEAR, rate
from qcore import InputError
from spc.tools import histogram


def bell(n=200, mean=0.0, sd=1.0):
    return stats.norm.ppf((np.arange(n) + 0.5) / n, mean, sd)


def faults(values):
    return [(fault.kind, fault.side) for fault in histogram(values).shape_faults]


@pytest.mark.parametrize("case", CLEAN)
def test_clean_samples_seldom_get_a_fault(case):
    assert (rate(CLEAN[case], 100, 60) + rate(CLEAN[case], 500, 20)) / 2 <= 5


@pytest.mark.parametrize("case", CLEAR)
def test_clear_cases_are_named(case):
    kind, draw = CLEAR[case]
    assert rate(draw, 100, 30, kind) >= 90


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (bell(), []),
        (bell(400)[:300], [("cut-off", "high")]),
        (bell(400)[100:], [("cut-off", "low")]),
        (np.exp(bell(sd=0.5)), [("skewed", "high")]),
        (-np.exp(bell(sd=0.5)), [("skewed", "low")]),
        (np.linspace(0, 1, 200), [("flat", None)]),
        (stats.t.ppf((np.arange(500) + 0.5) / 500, 3), [("long-tails", None)]),
        (np.concatenate([bell(80), bell(80, 5), bell(80, 10)]), [("three-peaks", None)]),
        (np.concatenate([bell(), bell(mean=5), [-400]]), [("two-peaks", None), ("island", "low")]),
    ],
)
def test_shapes(values, expected):
    assert faults(values) == expected


def test_peaks_and_islands_are_placed():
    (peaks,) = histogram(np.append(bell(mean=10), bell(mean=15))).shape_faults
    assert peaks.at == pytest.approx((10, 15), abs=0.1)
    (island,) = histogram(np.append(bell(), [6.5, 7, 7.5])).shape_faults
    assert (island.count, island.at) == (3, (6.5, 7.5))


def test_a_departure_too_small_to_see_is_no_fault_in_a_large_sample():
    assert faults(np.exp(bell(100_000, sd=0.03))) == []


@pytest.mark.parametrize(
    ("limits", "placement"),
    [
        ({"lsl": -4, "usl": 4}, ("centred",)),
        ({"lsl": -2, "usl": 6}, ("shifted",)),
        ({"lsl": -2, "usl": 2}, ("centred", "too-wide")),
        ({"lsl": -1, "usl": 4}, ("shifted", "too-wide")),
        ({"usl": 4}, ("clear",)),
        ({"lsl": -2}, ("shifted",)),
        ({}, ()),
    ],
)
def test_placement(limits, placement):
    assert histogram(bell(), **limits).placement == placement


def test_share_outside():
    values = [1, 2, 3, 4, 5, np.nan]
    result = histogram(values, lsl=2, usl=4.5)
    law = stats.norm(3, 2.5**0.5)
    assert (result.below, result.above, result.outside, result.missing) == (1, 1, 0.4, 1)
    assert result.expected_outside == pytest.approx(law.cdf(2) + law.sf(4.5))
    assert result.shape_faults is None


@pytest.mark.parametrize(("offset", "unit"), [(1e9, 1), (0, 1e300), (0, 1e-300)])
def test_mean_and_sd_at_any_size(offset, unit):
    result = histogram((np.array([1.0, 2, 3] * 20) + offset) * unit)
    assert (result.mean / unit, result.sd / unit) == pytest.approx((offset + 2, (40 / 59) ** 0.5), rel=1e-12)


def test_a_coarse_gauge_gets_a_warning_and_no_diagnosis():
    result = histogram([5.0] * 60 + [5.1] * 40)
    assert result.shape_faults is None
    assert "too coarse" in result.warnings[0]


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [([], {}, "no values"), ([1], {}, "at least 2"), ([1, 2], {"lsl": 3, "usl": 3}, "must be below")],
)
def test_refusals(values, options, message):
    with pytest.raises(InputError, match=message):
        histogram(values, **options)


def test_a_mean_beyond_a_limit_is_never_centred():
    assert histogram([10.4, 12], lsl=9.7, usl=10.3).placement == ("shifted", "too-wide")
