import numpy as np
import pytest
from pytest import approx

from calib.advice import advise_interval
from calib.channel import Goal, Service
from calib.customary import (
    binomial_method,
    compare_methods,
    control_chart_method,
    drift_method,
    interval_test,
    simple_response,
    staircase,
)
from calib.customary.errors import MeasuredErrors
from calib.history import History
from qcore import InputError

TIMES = np.array([90, 180, 270, 360, 540, 720])
TOTAL, PASSED = np.array([32, 64, 64, 128, 64, 32]), np.array([31, 60, 57, 107, 46, 19])
DRIFTS = ([70, 86, 104, 135, 167, 173], [0.1, 0.11, 0.251, 0.299, 0.403, 0.615])
HANDBOOK = {"degree": 2, "start": 10.03, "start_uncertainty": 0.28}


def by_model(result):
    return {fit.model: fit for fit in result.fits}


def test_step_rules():
    assert simple_response(365, [0, 0, 1, 0], target=0.9) == approx([401.5, 441.65, 187.303, 206.033], rel=1e-5)
    assert 1 - simple_response(1, [1], target=0.9)[0] == approx(0.575902, rel=1e-5)
    assert staircase(360, [0.3, -0.9, 1.2]) == approx([450, 450, 225])
    assert staircase(360, [0.56 / 0.7, 1]) == approx([450, 450])


def test_a3():
    short = interval_test(365, 15, 20, target=0.95)
    assert (short.rejection_confidence, short.interval_hours) == approx((0.994852, 230.846), rel=1e-5)
    assert short.reliability_limits == approx((0.651560, 0.828570), rel=1e-5)
    for passed, total, expected in [(20, 20, (0.878423, 730)), (48, 50, (0.776542, 677.330)), (18, 20, (0, 365))]:
        test = interval_test(365, passed, total, target=0.9)
        assert (test.rejection_confidence, test.interval_hours) == approx(expected, rel=1e-5)
    assert interval_test(365, 0, 20, target=0.9).interval_hours == 182.5
    assert interval_test(365, 90_000, 90_000, target=0.9).interval_hours == 730


def test_s2():
    result = binomial_method(TIMES, PASSED, TOTAL, target=0.85)
    fits, more = by_model(result), by_model(binomial_method(TIMES, 64 * PASSED, 64 * TOTAL, target=0.85))
    simple, weibull = fits["exponential"], fits["Weibull"]
    assert (*simple.parameters, simple.f_statistic, simple.interval_hours) == approx((1875.13, 0.647925, 304.745), 1e-5)
    assert (*weibull.parameters, weibull.log_likelihood) == approx((1143.96, 1.47323, -158.329), rel=1e-5)
    assert (weibull.f_statistic, weibull.interval_hours) == approx((0.0119714, 333.263), rel=1e-5)
    assert fits["mortality drift"].interval_hours == approx(339, abs=0.5)
    assert len(fits) == 10 and result.model == min(fits.values(), key=lambda fit: fit.aic).model
    assert [more[name].interval_hours for name in fits] == approx([fit.interval_hours for fit in fits.values()], 1e-5)
    assert simple.accepted and not more["exponential"].accepted


def test_s2_recovers_a_law_from_actual_times_with_or_without_renewal():
    rng = np.random.default_rng(1)
    since = rng.choice([0, 200, 400], 6000)
    times = since + rng.integers(150, 400, 6000)
    passed = rng.random(6000) < np.exp((since / 900) ** 2 - (times / 900) ** 2)
    result = binomial_method(times, passed, target=0.85, since=since)
    assert result.interval_hours == approx(900 * np.sqrt(-np.log(0.85)), rel=0.04)
    assert not by_model(result)["exponential"].accepted


def test_s2_on_thin_records():
    for passed, message in [(TOTAL, "no failures"), (0 * TOTAL, "no passes")]:
        with pytest.raises(InputError, match=message):
            binomial_method(TIMES, passed, TOTAL, target=0.85)
    one_time = binomial_method([365], [60], [100], target=0.95)
    assert list(by_model(one_time)) == ["exponential", "modified gamma"]
    assert one_time.interval_hours == approx(365 * np.log(0.95) / np.log(0.6), rel=1e-5)
    assert "do not settle" in one_time.warnings[0]


def test_control_chart():
    chart = control_chart_method([0, 180, 360, 540, 720], [0.02, 0.11, 0.17, 0.29, 0.36], lower=-0.5, upper=0.5)
    assert (*chart.coefficients, chart.residual_sd) == approx((0.018, 0.000477778, 0.0146059), rel=1e-5)
    assert (chart.interval_hours, chart.trend_hours) == approx((871.041, 1008.84), rel=1e-5)


def test_drift():
    result = drift_method(*DRIFTS, **HANDBOOK, max_uncertainty=0.5)
    assert (*result.coefficients[1:], result.residual_sd) == approx((1.57407e-4, 1.67379e-5, 0.0708287), rel=1e-5)
    assert result.interval_hours == approx(327.153, rel=1e-5)
    assert "extrapolation" in result.warnings[0]
    assert drift_method(*DRIFTS, **HANDBOOK, lower=9, upper=11, target=0.9).interval_hours == approx(140.091, rel=1e-5)
    assert drift_method(*DRIFTS, **HANDBOOK, upper=11, target=0.9).interval_hours == approx(171.748, rel=1e-5)
    assert drift_method(*DRIFTS, **HANDBOOK, upper=10.1).interval_hours == 0
    assert drift_method([1, 2, 3], [0, 0, 0], upper=1).interval_hours is None


def test_errors_are_paired_by_instrument_and_date():
    dates = ["2020-01-21", "2020-01-01", "2020-01-11", "2020-01-01", "2020-01-31", "2020-01-06"]
    found, left = [0.5, np.nan, 0.4, 0.0, 0.2, -0.1], [np.nan, 0.1, 0.2, np.nan, np.nan, np.nan]
    errors = MeasuredErrors.of(list("aaabab"), dates, found, left=left, adjusted=np.array([1, 0, 0, 0, 0, 0], bool))
    assert np.array(errors.drifts()) == approx(np.array([[240, 240, 240, 120], [0.3, 0.3, 0.2, -0.1]]))
    points = sorted(zip(*errors.since_adjustment(), strict=True))
    assert points == [(0, approx(0.075)), (120, -0.1), (240, 0.2), (240, 0.4), (240, 0.5)]
    with pytest.raises(InputError, match="two rows on one date"):
        MeasuredErrors.of(["a", "a"], ["2020-01-01"] * 2, [0.1, 0.2])


def test_a_comparison_scores_each_method_as_the_advice_would():
    names, dates = np.repeat(np.arange(20), 2), ["2021-01-01", "2022-01-01"] * 20
    found = np.ravel([[0, 1.2 if index < 5 else 0.3] for index in range(20)])
    history, service = History.of(names, dates, found > 1), Service(24, 200, alpha=0.02, beta=0.1)
    methods = {each.method: each for each in compare_methods(history, service, target=0.95, found=found).methods}
    assert methods["a3"].interval_hours == approx(230.846 * 24, rel=1e-5)
    assert methods["staircase"].interval_hours == approx(8760 * 0.5**0.25 * 1.25**0.75)
    scored = advise_interval(history, service, goal=Goal(at=methods["a3"].interval_hours))
    assert methods["a3"].readiness == approx(scored.readiness)
    assert "no interval" in methods["control-chart"].reason  # the scatter alone fills the tolerance
    clean = compare_methods(History.of(names, dates, found > 2), service)
    assert [each.method for each in clean.methods if each.reason] == ["s2", "staircase", "drift", "control-chart"]
