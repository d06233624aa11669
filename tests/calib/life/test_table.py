import numpy as np
import pytest
from scipy import stats

from calib.life import Weibull, life_table
from calib.life.lives import gather_lives
from calib.life.recovery import grouped_mean
from qcore import InputError

ENDS = np.arange(1700, 6701, 1000)
FAILURES, SUSPENSIONS = [4, 10, 6, 4, 2, 1], [7, 7, 3, 4, 0, 0]


def near(expected):
    return pytest.approx(expected, rel=1e-5, nan_ok=True)


def grouped(**options):
    return life_table(ENDS, FAILURES, SUSPENSIONS, start=700, **options)


def test_complete_table():
    data = [2, 4, 8, 12, 18, 24, 30, 36], [8, 15, 22, 30, 41, 63, 71, 75]
    table = life_table(*data, items=75, cumulative=True)
    assert table.reliability == near([0.893333, 0.8, 0.706667, 0.6, 0.453333, 0.16, 0.0533333, 0])
    assert table.density == near(
        [0.0533333, 0.0466667, 0.0233333, 0.0266667, 0.0244444, 0.0488889, 0.0177778, 0.00888889]
    )
    assert table.hazard == near([0.0563380, 0.0551181, 0.0309735, 0.0408163, 0.0464135, 0.159420, 0.166667, 0.333333])
    assert table.mean_life == near(15.0133)
    assert table.sd_life == near(np.repeat([1, 3, 6, 10, 15, 21, 27, 33], np.diff(data[1], prepend=0)).std())
    assert life_table(*data, items=75, cumulative=True, hazard_base="start").hazard[0] == near(0.0533333)


def test_failures_at_time_zero_and_survivors():
    table = life_table(
        [0, 2, 4, 10, 12, 13, 20, 27, 35], [5, 19, 20, 35, 37, 51, 53, 53, 56], items=75, cumulative=True
    )
    assert table.reliability[0] == near(0.933333)
    assert np.isnan(table.hazard[0]) and np.isnan(table.density[0])
    assert (table.mean_life, table.restricted_mean, table.law) == (None, near(14.8), None)
    assert any("restricted" in warning for warning in table.warnings)


def test_survivors_are_not_left_out_of_the_mean():
    table = life_table(np.arange(100, 801, 100), [1, 2, 1, 3, 2, 2, 1, 3], items=100)
    assert table.reliability == near([0.99, 0.97, 0.96, 0.93, 0.91, 0.89, 0.88, 0.85])
    assert table.hazard * 1e4 == near([1.00503, 2.04082, 1.03627, 3.17460, 2.17391, 2.22222, 1.12994, 3.46821])
    assert table.density * 1e4 == near([1, 2, 1, 3, 2, 2, 1, 3])
    assert (table.mean_life, table.exponential_mean) == (None, near(4970))


def test_leaving_out_the_number_of_items_is_pointed_out():
    table = life_table(np.arange(100, 801, 100), [1, 2, 1, 3, 2, 2, 1, 3])
    assert table.mean_life == near(436.667)
    assert "`items`" in table.warnings[0]


def test_one_interval():
    assert life_table([1], [1], items=10).reliability == near([0.9])
    assert life_table([10], [1], items=4).hazard == near([0.0285714])
    assert life_table([10], [1], items=4, hazard_base="start").hazard == near([0.025])


def test_nobody_at_risk():
    assert life_table([1, 2, 3], [2, 3, 0]).hazard == near([0.5, 2, np.nan])
    assert life_table([1, 2, 3], [2, 3, 0]).reliability == near([0.6, 0, 0])
    assert life_table([1, 2], [2, 0], [4, 0]).reliability == near([0.5, np.nan])


@pytest.mark.parametrize(
    ("ends", "failures", "row"),
    [
        ([15, 18, 27, 35, 1, 11, 33, 17, 4], [1, 7, 20, 23, 36, 38, 49, 68, 74], 5),
        ([3, 12, 17, 18, 30, 21, 22, 23, 34], [2, 9, 10, 30, 32, 36, 40, 49, 54], 6),
        ([1, 2, 3], [5, 4, 6], 2),
        ([1, 2, 3], [5, 6, 76], 3),
        ([-1, 2, 3], [5, 6, 7], 1),
    ],
)
def test_a_disordered_table_is_refused_at_its_row(ends, failures, row):
    with pytest.raises(InputError) as refusal:
        life_table(ends, failures, items=75, cumulative=True)
    assert refusal.value.index == row - 1


def test_recovery_method():
    found = grouped().recovery
    assert found.removed == near([0.229167, 0.583333, 0.770833, 0.9375, 0.979167])
    assert found.hazard == near([0.108108, 0.5, 0.545455, 1.33333, 2])
    assert found.failed_low == near([0.0833333, 0.346847, 0.605856, 0.705160, 1])
    assert found.failed_high == near([0.0975610, 0.398374, 0.610713, 0.833163, 0.944388])
    assert found.suspended_low == near([0.145833, 0.323198, 0.484234, 0.651413, 0.949017])
    assert found.suspended_high == near([0.159091, 0.377104, 0.510582, 0.790249, 0.949017])
    assert found.failed == near([0.0904740, 0.365635, 0.573525, 0.773000, 0.866786])
    assert found.suspended == near([0.152489, 0.343176, 0.462649, 0.724670, 0.843610])
    assert found.mean_life == near(3530.58)
    assert found.paper_fit.parameters == near({"scale": 4054.88, "shape": 2.51067})
    assert grouped_mean(np.r_[0, 700, ENDS, 7700], np.r_[0, 0.03, found.failed, 0.96, 0.99]) == near(3473.08)


def test_recovery_stops_when_the_rate_falls_twice():
    table = life_table([1, 2, 3, 4, 5, 6], [30, 10, 3, 3, 3, 20], [2, 2, 2, 2, 2, 2])
    assert (len(table.recovery.failed), table.recovery.mean_life) == (3, None)
    assert any("wear-out" in warning for warning in table.warnings)


def test_actuarial_estimate():
    table = grouped()
    assert 1 - table.reliability == near([0.0898876, 0.361563, 0.568624, 0.760346, 0.920115, 1])
    assert table.standard_error == near([0.0428763, 0.0779884, 0.0872062, 0.0863274, 0.0712910, np.nan])
    assert table.mean_life == near(3499.46)
    assert (table.lower[:5] > 0).all() and (table.upper[:5] < 1).all()
    line = stats.linregress(np.log(ENDS[:5]), np.log(-np.log(table.reliability[:5])))
    assert table.paper_fit.parameters == near({"scale": np.exp(-line.intercept / line.slope), "shape": line.slope})


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, (3900.10, 2.72270, 3469.30, -54.5347)),
        ({"suspended_at": "start"}, (3728.29, 2.75400, 3317.82, -51.3034)),
        ({"suspended_at": "end"}, (4121.72, 2.61812, 3661.73, -58.3533)),
        ({"survived_start": True}, (3869.69, 2.56555, 3435.78, -54.0223)),
    ],
)
def test_grouped_weibull_fit(options, expected):
    table = grouped(**options)
    assert (table.law.scale, table.law.shape, table.law.mean_life, table.log_likelihood) == near(expected)


def test_the_published_hand_fit_is_close_to_the_best():
    lives = gather_lives(np.r_[ENDS - 1000, ENDS - 500], np.r_[ENDS, [np.inf] * 6], FAILURES + SUSPENSIONS)
    height = lives.log_likelihood(Weibull(2.7, 3950))
    ratio = 2 * (grouped().log_likelihood - height)
    assert (height, ratio, stats.chi2.sf(ratio, 2)) == near((-54.5514, 0.0334252, 0.983426))
