import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, stats

from calib.channel import Goal, Prices, Service, interval_for_law
from calib.life import Exponential, Gamma, Lognormal, Normal, Weibull
from qcore import InputError
from qcore.durations import MONTH, WEEK, YEAR

SERVICE = Service(verify=8, restore=72, recheck=4, alpha=0.05, beta=0.1)
WEAR = Weibull(2, 20000)


def at(hours, law=WEAR, service=SERVICE, policy="renew", **goal):
    return interval_for_law(law, service, policy=policy, goal=Goal(at=hours, **goal))


def chain(law, interval, service):
    """The 7 by 7 embedded chain, solved as a linear system: each state's share of time and its visits an hour."""
    failed, uptime = law.cdf(interval), integrate.quad(law.sf, 0, interval)[0]
    alpha, beta = service.alpha, service.beta
    moves = np.zeros((7, 7))
    moves[0, [1, 2]] = failed, 1 - failed
    moves[2, [4, 0]] = alpha, 1 - alpha
    moves[3, [5, 6]] = beta, 1 - beta
    moves[[1, 5], 3] = moves[[4, 6], 0] = 1
    visits = np.linalg.lstsq(np.vstack([moves.T - np.eye(7), np.ones(7)]), np.eye(8)[7])[0]
    hidden = (interval - uptime) / failed
    stays = np.array([uptime, hidden, service.verify, service.verify, service.recheck, interval, service.restore])
    return visits * stays / (visits @ stays), visits / (visits @ stays)


def direct_keep_age(law, intervals, service):
    passes = law.sf(np.outer(intervals, np.arange(1, 400))).sum(axis=1)
    length = (intervals + service.verify) * (passes + 1 / (1 - service.beta))
    return law.mean() / (length + service.alpha * service.recheck * passes + service.restore)


@pytest.mark.parametrize(
    ("law", "policy", "short", "yearly", "best", "readiness"),
    [
        (Exponential(20000), "renew", 0.958952, 0.776037, 516.210, 0.965667),
        (Exponential(20000), "keep-age", 0.958952, 0.776037, 516.210, 0.965667),
        (WEAR, "renew", 0.990590, 0.919444, 1517.68, 0.991820),
        (WEAR, "keep-age", 0.955100, 0.764816, 487.679, 0.963427),
    ],
)
def test_values_worked_by_quadrature(law, policy, short, yearly, best, readiness):
    advice = interval_for_law(law, SERVICE, policy=policy)
    assert (advice.interval_hours, advice.readiness) == (approx(best, rel=1e-5), approx(readiness, abs=1e-6))
    assert [at(hours, law, policy=policy).readiness for hours in (1000, YEAR)] == approx([short, yearly], abs=1e-6)
    assert (advice.basis, advice.guaranteed, advice.warnings) == ("given", False, ())


@pytest.mark.parametrize(
    ("law", "same"),
    [
        (Weibull(0.7, 2e4), stats.weibull_min(0.7, scale=2e4)),
        (Lognormal(2e4, 0.6), stats.lognorm(0.6, scale=2e4)),
        (Gamma(3, 5e3), stats.gamma(3, scale=5e3)),
        (Normal(2e4, 1e4), stats.truncnorm(-2, np.inf, 2e4, 1e4)),
    ],
)
def test_shares_rates_and_cost_agree_with_the_embedded_chain(law, same):
    prices = Prices(verify=120, recheck=40, restore=900, unfit_hour=3, away_hour=7)
    advice, (shares, visits) = at(YEAR, law, prices=prices), chain(same, YEAR, SERVICE)
    assert list(vars(advice.time_shares).values()) == approx(shares, rel=1e-6)
    assert advice.verifications_per_year == approx(YEAR * (visits[2] + visits[3]), rel=1e-6)
    assert advice.reliability == approx(visits[2] / (visits[2] + visits[3]), rel=1e-6)
    events = visits @ [0, 0, 120, 120, 40, 0, 900]
    assert advice.cost_per_year == approx(YEAR * (events + shares @ [0, 3, 7, 7, 7, 3, 7]), rel=1e-6)


def test_a_channel_that_never_fails_is_away_only_for_verification():
    assert at(1000, Exponential(1e14)).readiness == approx(1000 / (1000 + 8 + 0.05 * 4), abs=1e-9)


@pytest.mark.parametrize(
    ("law", "same"),
    [(Weibull(25, 2e4), stats.weibull_min(25, scale=2e4)), (Normal(2e4, 60), stats.norm(2e4, 60))],
)
def test_keep_age_finds_the_highest_of_many_peaks(law, same):
    dense = direct_keep_age(same, np.geomspace(200, 25000, 6000), SERVICE)
    advice = interval_for_law(law, SERVICE, policy="keep-age")
    assert advice.readiness >= dense.max() - 1e-9
    assert advice.readiness == approx(direct_keep_age(same, np.array([advice.interval_hours]), SERVICE)[0], abs=1e-8)


def test_keep_age_sums_a_heavy_tail():
    law = stats.weibull_min(0.4, scale=2e4)
    passes = law.sf(5000 * np.arange(1, 200_000)).sum()
    expected = law.mean() / (5008 * (passes + 1 / 0.9) + 0.2 * passes + 72)
    assert at(5000, Weibull(0.4, 2e4), policy="keep-age").readiness == approx(expected, abs=1e-8)


def test_longest_interval_for_a_target():
    advice = interval_for_law(WEAR, SERVICE, goal=Goal(target=0.95))
    assert advice.longest_interval_hours == approx(6726.17176, rel=1e-6)
    assert interval_for_law(WEAR, SERVICE, goal=Goal(target=0.95, max_interval=5000)).longest_interval_hours == 5000
    tiny = interval_for_law(WEAR, SERVICE, goal=Goal(target=1e-6))
    assert tiny.longest_interval_hours == approx(0.9 * WEAR.mean_life / 1e-6, rel=1e-4)


def test_a_target_above_the_best_is_refused_with_the_best():
    with pytest.raises(InputError, match=r"`target` 99\.9.*99\.18"):
        interval_for_law(WEAR, SERVICE, goal=Goal(target=0.999))


def test_the_plateau_ends_a_tenth_of_a_point_below_the_best_and_holds_a_round_interval():
    advice = interval_for_law(WEAR, SERVICE)
    ends = [chain(stats.weibull_min(2, scale=2e4), hours, SERVICE)[0][0] for hours in advice.plateau_hours]
    assert ends == approx([advice.readiness - 0.001] * 2, abs=1e-7)
    assert advice.rounded.interval_hours == 2 * MONTH
    assert interval_for_law(Exponential(2e4), SERVICE).rounded.interval_hours == 3 * WEEK


def test_least_cost_of_inspection_has_the_classical_square_root():
    prices = Prices(verify=50, unfit_hour=2)
    advice = interval_for_law(Exponential(1e8), Service(verify=1e-3, restore=0), goal=Goal(prices=prices))
    assert advice.interval_hours == approx(np.sqrt(2 * 50 * 1e8 / 2), rel=1e-3)


@pytest.mark.parametrize(
    ("limit", "figure", "value"),
    [
        ("min_readiness", "readiness", 0.98),
        ("min_reliability", "reliability", 0.95),
        ("max_interval", "interval_hours", 4e3),
    ],
)
def test_a_floor_or_limit_holds_the_cheapest_interval_back(limit, figure, value):
    advice = interval_for_law(WEAR, SERVICE, goal=Goal(prices=Prices(verify=100), **{limit: value}))
    assert (getattr(advice, figure), advice.limited_by) == (approx(value, rel=1e-6), limit)
    assert advice.rounded.interval_hours <= advice.interval_hours


def test_a_floor_just_under_the_best_readiness_is_met():
    goal = Goal(prices=Prices(verify=100), min_readiness=0.9918195)
    assert interval_for_law(WEAR, SERVICE, goal=goal).interval_hours == approx(1517.68, rel=0.005)


@pytest.mark.parametrize(
    ("goal", "words"),
    [
        (Goal(min_readiness=0.999), "`min_readiness`.*99.18"),
        (Goal(min_readiness=0.99, min_reliability=0.99999), "within the other limits"),
        (Goal(min_reliability=1 - 1e-14), "`min_reliability`"),
        (Goal(prices=Prices(verify=100)), "never to verify"),
    ],
)
def test_impossible_goals_are_refused(goal, words):
    with pytest.raises(InputError, match=words):
        interval_for_law(WEAR, SERVICE, goal=goal)


def test_sensitivity_equals_solving_again():
    advice = interval_for_law(WEAR, SERVICE)
    found = {item.input: item for item in advice.sensitivity}
    slower = interval_for_law(WEAR, Service(12, 72, 4, 0.05, 0.1))
    shorter = interval_for_law(Weibull(2, 20000 / 1.5), SERVICE)
    for response, again in ((found["verify"].higher, slower), (found["life"].lower, shorter)):
        assert response.interval_hours == approx(again.interval_hours, rel=0.005)
        assert response.readiness == approx(again.readiness, abs=1e-7)
    assert {item.input for item in advice.sensitivity[:2]} == {"life", "verify"}


def test_todays_interval_is_scored_and_checked_against_the_limits():
    advice = interval_for_law(WEAR, SERVICE, goal=Goal(current=YEAR, max_interval=6 * MONTH))
    assert advice.current.readiness == approx(0.919444, abs=1e-6)
    assert advice.warnings == ("The interval in use today is longer than `max_interval`.",)


def test_faultless_verification_is_the_default_and_is_said():
    service = Service(verify=8, restore=72)
    assert service.recheck == 8
    assert "`alpha` and `beta` are 0" in interval_for_law(WEAR, service).warnings[0]


@pytest.mark.parametrize(
    ("name", "value"), [("verify", 0), ("verify", 1e300), ("restore", -1), ("alpha", 1), ("beta", 5), ("beta", np.nan)]
)
def test_a_bad_service_is_refused_by_name(name, value):
    with pytest.raises(InputError, match=f"`{name}`"):
        Service(**{"verify": 8, "restore": 72, name: value})


@pytest.mark.parametrize("mean", [1e-90, 1e90])
def test_absurd_lives_are_refused(mean):
    with pytest.raises(InputError, match="median life"):
        interval_for_law(Exponential(mean), SERVICE)


def powers(low, high):
    return st.floats(low, high).map(lambda power: 10**power)


@given(
    st.builds(Weibull, powers(-0.7, 1.7), powers(0, 9)) | st.builds(Lognormal, powers(0, 9), powers(-1.5, 0.6)),
    st.builds(Service, powers(-2, 4), powers(-2, 4), powers(-2, 4), st.floats(0, 0.9), st.floats(0, 0.95)),
    st.sampled_from(["renew", "keep-age"]),
)
def test_nothing_on_the_curve_beats_the_optimum_and_shares_add_up(law, service, policy):
    advice = interval_for_law(law, service, policy=policy)
    assert advice.curve.readiness.max() <= advice.readiness + 1e-10
    assert sum(vars(advice.time_shares).values()) == approx(1, abs=1e-7)
    assert advice.plateau_hours[0] <= advice.rounded.interval_hours <= advice.plateau_hours[1]


@pytest.mark.parametrize("shape", [6, 14, 54])
def test_a_target_that_only_the_tip_of_a_late_peak_reaches(shape):
    intervals = np.linspace(15000, 30000, 3000)
    direct = direct_keep_age(stats.weibull_min(shape, scale=20000), intervals, SERVICE)
    last_peak = np.flatnonzero((direct[1:-1] > direct[:-2]) & (direct[1:-1] > direct[2:]))[-1] + 1
    target = direct[last_peak] - 1e-5
    advice = interval_for_law(Weibull(shape, 20000), SERVICE, policy="keep-age", goal=Goal(target=target))
    assert advice.longest_interval_hours == approx(intervals[direct >= target].max(), abs=6)
    assert "shorter intervals miss" in advice.warnings[0]
    assert interval_for_law(WEAR, SERVICE, policy="keep-age", goal=Goal(target=target)).warnings == ()


@pytest.mark.parametrize("shape", [10, 15, 25, 50])
def test_keep_age_is_exact_where_the_summed_terms_end_amid_the_failures(shape):
    intervals = np.geomspace(100, 600, 12)
    direct = direct_keep_age(stats.weibull_min(shape, scale=20000), intervals, SERVICE)
    found = [at(hours, Weibull(shape, 20000), policy="keep-age").readiness for hours in intervals]
    assert found == approx(direct, abs=5e-8)
