import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from benchmarks.fleets import simulate_history
from calib.advice import Prior, advise_interval
from calib.channel import Goal, Service, interval_for_law
from calib.history import History
from calib.life import Weibull
from qcore import InputError
from qcore.durations import YEAR

SERVICE = Service(verify=120, restore=336, recheck=24, alpha=0.05, beta=0.1)


def of_gaps(days, failed):
    """An instrument for each gap."""
    start = np.datetime64("2000-01-01")
    dates = np.column_stack([np.zeros(len(days), int), days]).ravel() + start
    fails = np.column_stack([np.zeros(len(days), bool), failed]).ravel()
    return History.of(np.repeat(np.arange(len(days)), 2), dates, fails)


def test_the_exponential_fit_to_one_gap_length_has_a_closed_form():
    advice = advise_interval(of_gaps([365] * 50, np.arange(50) < 8), SERVICE, law="exponential")
    assert advice.law.mean == approx(-365 * 24 / np.log(42 / 50))
    assert (advice.basis, advice.prior, advice.current.interval_hours) == ("fitted", None, 365 * 24)
    assert advice.readiness_band[0] < advice.readiness < advice.readiness_band[1]


def test_a_weibull_fit_to_two_gap_lengths_passes_through_both_rates():
    history = of_gaps([200] * 40 + [400] * 40, (np.arange(80) < 4) | (np.arange(80) >= 68))
    advice = advise_interval(history, SERVICE, law="weibull")
    assert advice.law.survival([200 * 24, 400 * 24]) == approx([0.9, 0.7])
    assert advice.fit.observed.shares == approx([0.9, 0.7])
    assert advice.interval_hours == approx(interval_for_law(advice.law, SERVICE).interval_hours)


def test_one_gap_length_cannot_fit_a_shape_but_still_gets_advice():
    history = of_gaps([365] * 50, np.arange(50) < 8)
    with pytest.raises(InputError, match=r"shape.*Leave out `law`"):
        advise_interval(history, SERVICE, law="weibull")
    advice = advise_interval(history, SERVICE)
    assert advice.basis == "posterior"
    assert "all about one length" in advice.warnings[0]


def test_without_failures_the_advice_stops_at_twice_the_longest_age():
    advice = advise_interval(of_gaps([30] * 200 + [45], [False] * 201), SERVICE)
    assert (advice.interval_hours, advice.limited_by) == (90 * 24, "records")
    assert advice.rounded.interval_hours <= 90 * 24
    assert "no failure" in advice.warnings[0]
    assert "twice the longest age" in advice.warnings[1]


def test_an_interval_far_beyond_the_records_is_called_an_extrapolation():
    advice = advise_interval(of_gaps([30] * 30, np.arange(30) < 5), SERVICE, goal=Goal(at=YEAR))
    assert any("extrapolation" in warning for warning in advice.warnings)


def test_the_makers_figure_steers_a_short_history_and_not_a_long_one():
    def spread(instruments):
        history = simulate_history(np.random.default_rng(1), [Weibull(2, 3e4)], [instruments], [12], beta=0.1)
        low, high = (advise_interval(history, SERVICE, prior=Prior.from_maker(years * YEAR)) for years in (1, 20))
        return high.interval_hours / low.interval_hours

    assert spread(1) > 1.3
    assert spread(1000) == approx(1, abs=0.03)


def test_under_keep_age_the_observed_shares_follow_the_true_survival():
    law = Weibull(2, 2e4)
    history = simulate_history(np.random.default_rng(2), [law], [600], [6], gaps=10, policy="keep-age")
    seen = advise_interval(history, Service(120, 336), policy="keep-age").fit.observed
    assert seen.shares == approx(law.survival(seen.ages), abs=0.035)
    assert ((seen.lower <= seen.shares) & (seen.shares <= seen.upper)).all()


def test_occasional_adjustments_suggest_the_other_policy():
    history = History.of(["A"] * 3, ["2020-01-01", "2021-01-01", "2022-01-01"], [0, 0, 0], adjusted=["", "yes", ""])
    assert any("keep-age" in warning for warning in advise_interval(history, SERVICE).warnings)


def test_first_records_alone_are_refused():
    with pytest.raises(InputError, match="No instrument has two records"):
        advise_interval(History.of(["A", "B"], ["2020-01-01"] * 2, [0, 1]), SERVICE)


@settings(max_examples=25)
@given(
    st.lists(st.tuples(st.sampled_from([1, 2, 30, 365, 366, 3000, 60000]), st.booleans()), min_size=1, max_size=12),
    st.sampled_from(["renew", "keep-age"]),
    st.sampled_from([0.0, 0.5]),
)
def test_any_short_history_gives_finite_advice_with_a_warning(records, policy, beta):
    days, failed = zip(*records, strict=True)
    advice = advise_interval(of_gaps(days, failed), Service(8, 72, beta=beta), policy=policy)
    assert 0 < advice.interval_hours <= 48 * max(days)
    assert 0 <= advice.readiness_band[0] <= advice.readiness_band[1] <= 1
    assert np.isfinite(advice.fit.observed.shares).all()
    assert "prior" in advice.warnings[0]


def test_a_target_beyond_the_records_says_so():
    history = of_gaps([200] * 40 + [400] * 40, (np.arange(80) < 4) | (np.arange(80) >= 68))
    held = advise_interval(history, SERVICE, goal=Goal(target=0.3))
    assert (held.longest_interval_hours, held.limited_by) == (800 * 24, None)
    assert "held to twice the longest age" in held.warnings[0]
    assert "extrapolation" in advise_interval(history, SERVICE, law="weibull", goal=Goal(target=0.3)).warnings[0]
