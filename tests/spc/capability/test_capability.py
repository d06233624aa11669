import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from qcore import InputError
from spc.capability import capability

# Mean 10, every range 2, and an overall variance of 9/7.
PAIRS = [[9, 11], [9.5, 11.5], [8.5, 10.5], [9, 11]]
WITHIN, OVERALL = math.sqrt(math.pi), math.sqrt(9 / 7)


def normal(*shape, seed=1):
    return np.random.default_rng(seed).normal(10, 1, shape)


def test_the_indices_follow_their_definitions():
    study = capability(PAIRS, lsl=4, usl=19, target=12)
    assert (study.cp, study.cpk, study.cpl, study.cpu) == pytest.approx(np.array([2.5, 2, 2, 3]) / WITHIN)
    assert (study.pp, study.ppk) == pytest.approx((2.5 / OVERALL, 2 / OVERALL))
    assert study.cpm == pytest.approx(2.5 / math.sqrt(9 / 7 + 4))
    assert study.ppm_within.below == pytest.approx(1e6 * stats.norm.cdf(4, 10, WITHIN))
    assert study.ppm_overall.above == pytest.approx(1e6 * stats.norm.sf(19, 10, OVERALL))


@pytest.mark.parametrize(("limit", "room"), [({"usl": 19}, 9), ({"lsl": 4}, 6), ({"lsl": 0}, 10), ({"usl": 7}, -3)])
def test_one_limit_gives_cpk_for_that_side_and_no_cp(limit, room):
    study = capability(PAIRS, **limit)
    assert study.cp is study.pp is study.cpm is None
    assert (study.cpk, study.ppk) == pytest.approx((room / 3 / WITHIN, room / 3 / OVERALL))
    assert set(study.intervals) == {"cpk", "ppk"}


def test_a_value_on_a_limit_is_inside_and_a_blank_is_not_counted():
    study = capability([1, 2, math.nan, 3, 4.5], lsl=1, usl=4)
    assert (study.n, study.missing, study.ppm_observed.below, study.ppm_observed.above) == (4, 1, 0, 250_000)
    assert study.sigma_within == pytest.approx(1.25 * math.sqrt(math.pi) / 2)


@pytest.mark.parametrize("shape", [(50,), (25, 5), (10, 2)])
def test_the_intervals_cover_the_true_indices_95_times_in_100(shape):
    truth = {"cp": 1.5, "pp": 1.5, "cpk": 4 / 3, "ppk": 4 / 3, "cpm": 1.5 / math.hypot(1, 0.5)}
    studies = [capability(values, lsl=6, usl=15, law="normal") for values in normal(800, *shape)]
    for index, true in truth.items():
        covered = np.mean([study.intervals[index][0] <= true <= study.intervals[index][1] for study in studies])
        assert covered == pytest.approx(0.95, abs=0.025), index


def test_an_unstable_process_is_neither_capable_nor_incapable():
    values = normal(25, 5, seed=2)
    assert capability(values, lsl=0, usl=20).capable is True
    assert capability(values, lsl=8, usl=12).capable is False
    values[20] += 3
    study = capability(values, lsl=0, usl=20)
    assert (study.stable, study.capable) == (False, None)
    assert "not stable" in study.warnings[0]


def test_few_values_are_reported():
    study = capability(normal(30), lsl=0, usl=20)
    assert not study.enough_data
    assert any("only 30 values" in warning for warning in study.warnings)


@pytest.mark.parametrize(
    ("law", "true", "mirror"),
    [
        ("lognormal", stats.lognorm(0.6, scale=3), 1),
        ("weibull", stats.weibull_min(1.5, scale=3), 1),
        ("gamma", stats.gamma(3, scale=2e-6), 1),
        ("shifted-lognormal", stats.lognorm(0.5, loc=1000, scale=0.01), 1),
        ("shifted-lognormal", stats.lognorm(0.5, loc=5, scale=2), -1),
    ],
)
def test_a_skewed_law_is_recognised_and_gives_the_true_index(law, true, mirror):
    values = mirror * true.rvs(8000, random_state=1)
    limit = {"usl": true.ppf(0.99865)} if mirror > 0 else {"lsl": -true.ppf(0.99865)}
    study = capability(values, **limit)
    assert (study.fitted.law, study.stable) == (law, True)
    assert study.fitted.ppk == pytest.approx(1, abs=0.05)
    assert study.fitted.ppm.total == pytest.approx(1350, rel=0.3)
    assert study.ppk > 1.3
    assert any("not normal" in warning for warning in study.warnings)


def test_the_lognormal_fit_equals_its_closed_form():
    values = np.exp(normal(60) / 2)
    parameters = capability(values, usl=900, law="lognormal").fitted.parameters
    assert parameters == pytest.approx(
        {"median": np.exp(np.log(values).mean()), "sigma": np.log(values).std()}, rel=1e-4
    )


def test_the_fitted_interval_covers_the_true_index():
    true = stats.weibull_min(1.8, scale=2)
    ppk = (8 - true.median()) / (true.ppf(0.99865) - true.median())
    intervals = [capability(row, usl=8, law="weibull").fitted.ppk_interval for row in true.rvs((150, 100), 2)]
    assert np.mean([low <= ppk <= high for low, high in intervals]) == pytest.approx(0.95, abs=0.045)


def test_a_chosen_law_widens_its_interval_for_the_laws_that_fit_as_well():
    values = np.random.default_rng(7).lognormal(2, 0.45, 150)
    low, high = capability(values, usl=28).fitted.ppk_interval
    lognormal, gamma = (capability(values, usl=28, law=law).fitted.ppk_interval for law in ("lognormal", "gamma"))
    assert low <= lognormal[0] < gamma[0] < gamma[1] <= high


def test_readings_of_zero_neither_stop_the_fit_nor_signal():
    values = np.random.default_rng(1).exponential(1, 150).round(1)
    assert (values == 0).any()
    study = capability(values, usl=12)
    assert study.stable
    assert study.fitted.upper_point == pytest.approx(-math.log(0.00135), rel=0.25)


def test_a_wild_value_is_a_signal_and_not_a_skewed_law():
    study = capability(np.append(normal(124), 17), lsl=0, usl=20)
    assert (study.fitted, study.stable) == (None, False)


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        (PAIRS, {"lsl": 9, "usl": 1}, r"`lsl` \(9\) must be below .* \(1\)"),
        (PAIRS, {}, "needs a tolerance"),
        (PAIRS, {"usl": math.nan}, "finite"),
        (PAIRS, {"usl": 12, "target": 13}, "`target`"),
        ([1, 2], {"usl": 12}, "at least 3"),
        ([5] * 30, {"usl": 12}, "no variation"),
        (normal(30) - 10, {"usl": 12, "law": "gamma"}, "no negative values"),
        (PAIRS, {"usl": 12, "law": "gamma"}, "at least 20"),
    ],
)
def test_impossible_studies_are_refused(values, options, message):
    with pytest.raises(InputError, match=message):
        capability(values, **options)


@given(
    st.lists(st.floats(-1e9, 1e9) | st.sampled_from([0.0, 1.0, math.nan]), max_size=30),
    st.sampled_from(["auto", "weibull", "shifted-lognormal"]),
)
def test_any_values_give_ordered_indices_or_a_refusal(values, law):
    try:
        study = capability(values, lsl=-5, usl=50, law=law)
    except InputError:
        return
    json.dumps(study.to_dict(), allow_nan=False)
    assert study.cpk <= study.cp * (1 + 1e-9)
    assert study.intervals["ppk"][0] <= study.ppk <= study.intervals["ppk"][1]


@pytest.mark.parametrize("shape", [(50,), (99,), (50, 5)])
def test_a_stable_process_is_seldom_called_unstable_and_a_shifted_one_mostly(shape):
    samples = np.random.default_rng(5).normal(size=(150, *shape))
    assert np.mean([capability(values, usl=6, law="normal").stable for values in samples]) > 0.88
    samples[:, shape[0] // 2 :] += 3
    assert np.mean([capability(values, usl=6, law="normal").stable for values in samples]) < 0.25
