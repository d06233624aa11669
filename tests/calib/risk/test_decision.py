import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.special import ndtr

from calib.risk import UnfitStandard, decision_risk
from calib.risk.guards import guard_bands
from qcore import InputError

BOTH = {"tolerance": 1, "sd": 0.5}
WORKED = [
    (0.125, BOTH, 1, (0.00800608, 0.0148509, 0.0155588, 0.175957, 0.00844831)),
    (0.125, BOTH | {"bias": 0.1}, 1, (0.00970954, 0.0210010, 0.0220021, 0.213395, 0.0102942)),
    (0.125, BOTH | {"bias": 0.1, "mean": 0.2}, 1, (0.00604240, 0.0360741, 0.0384995, 0.0959160, 0.00666217)),
    (0.125, {"upper": 1, "sd": 0.5, "mean": 0}, 1, (0.00400304, 0.00742544, 0.00759830, 0.175957, 0.00411063)),
    (0.0001, BOTH, 1, (8.61355e-6, 8.61787e-6)),
    (0.25, BOTH, 1, (0.0123887, 0.0405268, 0.0424586, 0.272279, 0.0133736)),
    (0.25, BOTH | {"guard": "rss"}, 0.866025, (0.00631639, 0.0821514, 0.0860675, 0.138821, 0.00718862)),
    (0.25, BOTH | {"guard": "method-6"}, 0.859177, (0.00607009, 0.0848771, 0.0889231, 0.133408, 0.00693176)),
    (0.25, BOTH | {"guard": "ilac-g8"}, 0.5, (0.000335089, 0.325928, 0.341465, 0.00736456, 0.000532812)),
    (0.25, BOTH | {"max_false_accept": 0.005}, 0.827036, (0.005, 0.0985207, 0.103217, 0.109889, 0.00580734)),
]


@pytest.mark.parametrize(("uncertainty", "case", "limit", "expected"), WORKED)
def test_worked_cases(uncertainty, case, limit, expected):
    risk = decision_risk(uncertainty, **case)
    rates = (risk.false_accept, risk.false_reject, risk.alpha, risk.beta, risk.false_accept_of_accepted)
    assert (risk.accept_upper, *rates[: len(expected)]) == pytest.approx((limit, *expected), rel=1e-5)


def test_method_6_holds_false_accepts_under_two_percent_and_never_widens_the_limits():
    risks = [
        decision_risk(0.25, tolerance=1, sd=sd, guard="method-6").false_accept for sd in np.linspace(0.8, 1.5, 701)
    ]
    assert max(risks) == pytest.approx(0.0191734, rel=1e-5)
    limits = [decision_risk(1 / (2 * tur), **BOTH, guard="method-6").accept_upper for tur in (4.5917, 4.5918)]
    assert limits[0] < limits[1] == 1


def test_guard_bands_with_one_limit_or_no_need():
    one = {"upper": 1, "sd": 0.5, "mean": 0}
    assert decision_risk(0.125, **one, guard="ilac-g8").accept_upper == 0.75
    assert decision_risk(0.125, **one, max_false_accept=1e-12).false_accept == pytest.approx(1e-12, rel=1e-6, abs=0)
    assert decision_risk(0.125, **one).tur is None
    assert list(guard_bands(decision_risk(0.125, **one).verification)) == ["none", "ilac-g8"]
    assert decision_risk(0.125, **BOTH, max_false_accept=0.02).accept_upper == 1


def test_specific_risk():
    specific = decision_risk(0.125, **BOTH, reading=0.9).specific
    assert (specific.out_of_tolerance, specific.with_population) == pytest.approx((0.211855, 0.103621), rel=1e-5)


def test_tiny_risks_keep_their_digits():
    expected = 2 * quad(lambda x: math.exp(-50 * x * x) * ndtr((1 - x) / 0.02), 1, 1.3, epsabs=0)[0]
    risk = decision_risk(0.02, tolerance=1, sd=0.1)
    assert risk.false_accept == pytest.approx(expected / (0.1 * math.sqrt(2 * math.pi)), rel=1e-7, abs=0)
    assert decision_risk(0.02, tolerance=1, sd=0.001).beta is None


@pytest.mark.parametrize("distribution", ["normal", "rectangular", "triangular"])
def test_a_simulation_with_an_unfit_standard_agrees(distribution):
    standard, rng, n = UnfitStandard(0.2, offset=0.4), np.random.default_rng(0), 1_000_000
    case = {"lower": 9, "upper": 11, "mean": 10.2, "in_tolerance": 0.85, "bias": 0.05, "accept_lower": 9.1}
    risk = decision_risk(0.2, **case, accept_upper=10.9, distribution=distribution, standard=standard)
    scores = {
        "normal": rng.normal(size=n),
        "rectangular": rng.uniform(-1, 1, n) * 3**0.5,
        "triangular": rng.triangular(-1, 0, 1, n) * 6**0.5,
    }
    true = 10.2 + risk.sd * scores[distribution]
    read = true + 0.05 + rng.normal(0, 0.2, n) + rng.choice([0, -0.4, 0.4], n, p=[0.8, 0.1, 0.1])
    fit, passed = abs(true - 10) <= 1, abs(read - 10) <= 0.9
    seen = (fit.mean(), 1 - passed[fit].mean(), passed[~fit].mean(), 1 - fit[passed].mean())
    assert seen == pytest.approx((0.85, risk.alpha, risk.beta, risk.false_accept_of_accepted), abs=0.003)


def test_an_unfit_standard_mixes_given_rates():
    risk = decision_risk(0.125, **BOTH, standard=UnfitStandard(0.1, alpha=0.3, beta=0.6))
    assert (risk.alpha, risk.beta) == pytest.approx((0.9 * 0.0155588 + 0.03, 0.9 * 0.175957 + 0.06), rel=1e-5)
    assert risk.with_fit_standard.beta == pytest.approx(0.175957, rel=1e-5)


@given(st.floats(1e-4, 0.2), st.floats(0.3, 0.999), st.floats(-0.3, 0.3), st.sampled_from([1e-200, 1.0, 1e200]))
def test_a_pass_rate_is_reproduced_in_any_unit(uncertainty, rate, bias, unit):
    risk = decision_risk(uncertainty * unit, tolerance=unit, pass_rate=rate, bias=bias * unit)
    assert risk.accepted == pytest.approx(rate, abs=1e-9)
    assert 0 <= risk.alpha <= 1 and 0 <= risk.beta <= 1


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ({"sd": 1}, "Give `tolerance`"),
        ({"tolerance": 1}, "how widely"),
        ({"lower": 2, "upper": 1, "sd": 1}, "must be below"),
        ({"lower": 9, "upper": 11, "sd": 1, "accept": 10.8}, "about 0"),
        ({"upper": 1, "sd": 1}, "Give `mean`"),
        ({"upper": 1, "mean": 0, "in_tolerance": 0.4}, "above 50%"),
        ({"tolerance": 1, "pass_rate": 0.99}, "overstated"),
        (BOTH | {"guard": "rss"}, "no reading to accept"),
        (BOTH | {"guard": "method-6", "accept": 0.9}, "in one way"),
        (BOTH | {"max_false_accept": 1e-4, "standard": UnfitStandard(0.5, alpha=0.5, beta=0.5)}, "No guard band"),
    ],
)
def test_refusals(case, message):
    with pytest.raises(InputError, match=message):
        decision_risk(0.6, **case)
