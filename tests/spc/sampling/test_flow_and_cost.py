import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from qcore import InputError
from spc.sampling import LotQuality, continuous_plan, economic_plan, estimate_outgoing_quality, fit_lot_quality


def test_csp1_worked_example():
    plan = continuous_plan(10, clearance=50, at_percent=[2, 0, 100])
    assert plan.fraction_inspected == pytest.approx([0.233780, 0.1, 1], rel=3e-6)
    assert plan.aoq_percent == pytest.approx([1.53244, 0, 0], rel=3e-6)
    assert plan.aoql_percent == pytest.approx(2.15661, rel=3e-6)


@given(st.floats(1, 60), st.floats(0.001, 10))
def test_the_designed_clearance_is_the_least_that_holds_the_aoql(sampled, aoql):
    def worst(clearance):
        p, f = np.linspace(1e-9, min(0.99, 12 / (clearance + 1)), 40_000), sampled / 100
        u, v = (1 - (1 - p) ** clearance) / (p * (1 - p) ** clearance), 1 / (f * p)
        return 100 * (p * (1 - (u + f * v) / (u + v))).max()

    clearance = continuous_plan(sampled, aoql_percent=aoql).clearance
    assert worst(clearance) <= aoql < worst(clearance - 1) * (1 + 1e-7)


def test_economic_worked_example():
    plan = economic_plan(1000, 1, 50, LotQuality(a=1, b=59))
    assert (plan.policy, plan.n, plan.accept) == ("sample", 113, 2)
    assert (plan.cost, plan.cost_no_inspection, plan.cost_sort_all) == pytest.approx((681.223, 833.333, 1000), abs=1e-3)


@given(st.integers(2, 60), st.floats(0.5, 40), st.floats(0.2, 4), st.floats(0.5, 40))
def test_no_plan_costs_less(lot, defect_cost, a, b):
    costs = [lot]
    for n in range(lot + 1):
        x = np.arange(n + 1)
        extra = stats.betabinom.pmf(x, n, a, b) * (defect_cost * (a + x) / (a + b + n) - 1)
        costs.extend(lot + (lot - n) * extra.cumsum())
    assert economic_plan(lot, 1, defect_cost, LotQuality(a=a, b=b)).cost == pytest.approx(min(costs))


def test_steady_quality_means_all_or_nothing():
    assert economic_plan(1000, 1, 50, LotQuality.from_moments(0.5, 0.01)).policy == "no-inspection"
    sorting = economic_plan(1000, 1, 50, LotQuality.from_moments(10, 0.1))
    assert (sorting.policy, sorting.n, sorting.cost, sorting.acceptance) == ("sort-all", 1000, 1000, 0)


def test_moments_give_the_beta_law_back():
    law = stats.beta(2, 70)
    quality = LotQuality.from_moments(100 * law.mean(), 100 * law.std())
    assert (quality.a, quality.b) == pytest.approx((2, 70))


def test_the_fit_recovers_the_law_of_simulated_lots():
    rng = np.random.default_rng(8)
    sizes = rng.choice([80, 125, 200], 5000)
    quality = fit_lot_quality(rng.binomial(sizes, rng.beta(1.5, 60, 5000)), sizes)
    assert (quality.a, quality.b) == pytest.approx((1.5, 60), rel=0.1)
    assert quality.warnings == ()


def test_lots_that_differ_by_chance_alone_are_called_steady():
    assert "sampling alone" in fit_lot_quality([1, 2] * 15, 100).warnings[0]


def test_kolmogorovs_estimate_is_unbiased_and_so_is_its_squared_error():
    rng, lots = np.random.default_rng(9), 200
    errors, variances, truths = [], [], []
    for _ in range(1500):
        shares = rng.beta(1, 59, lots)
        found, unseen = rng.poisson(100 * shares), rng.poisson(900 * shares)
        estimate = estimate_outgoing_quality(found, n=100, lot=1000, accept=2)
        truths.append(unseen[found <= 2].sum())
        errors.append(estimate.passed_defectives - truths[-1])
        variances.append(estimate.passed_standard_error**2)
    assert abs(np.mean(errors)) < 0.01 * np.mean(truths)
    assert np.mean(variances) == pytest.approx(np.var(errors), rel=0.1)


def test_kolmogorovs_estimate_is_close_for_real_lots():
    rng = np.random.default_rng(10)
    defectives = rng.binomial(1000, rng.beta(1, 59, 200_000))
    found = rng.hypergeometric(defectives, 1000 - defectives, 100)
    estimate = estimate_outgoing_quality(found, n=100, lot=1000, accept=2)
    assert estimate.submitted_defectives == pytest.approx(defectives.sum(), rel=0.01)
    assert estimate.passed_defectives == pytest.approx((defectives - found)[found <= 2].sum(), rel=0.02)


def test_clean_samples_prove_little():
    assert "finding none" in estimate_outgoing_quality([0, 0], n=50, lot=500, accept=0).warnings[0]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: continuous_plan(10), "either"),
        (lambda: continuous_plan(10, clearance=5, aoql_percent=1), "either"),
        (lambda: continuous_plan(100, clearance=5), "below 100%"),
        (lambda: economic_plan(1000, 0, 50, LotQuality(a=1, b=9)), "above 0"),
        (lambda: economic_plan(1000, 1, 1e300, LotQuality(a=1, b=9)), "units"),
        (lambda: LotQuality(a=0, b=9), "shape"),
        (lambda: LotQuality.from_moments(1, 50), "below 9.95%"),
        (lambda: fit_lot_quality([0, 0, 0], 50), "both good and defective"),
        (lambda: fit_lot_quality([1], 50), "at least 2"),
        (lambda: estimate_outgoing_quality([0, 60], n=50, lot=500, accept=1), "Item 2"),
        (lambda: estimate_outgoing_quality([0, 1], n=50, lot=[500, 20], accept=1), "larger than its"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_for_very_bad_lots_the_estimate_runs_high_and_says_so():
    found = np.random.default_rng(11).binomial(10, 0.25, 20_000)
    estimate = estimate_outgoing_quality(found, n=10, lot=110, accept=1)
    assert estimate.passed_defectives > 1.1 * 20_000 * 25 * stats.binom.cdf(1, 10, 0.25)
    assert "runs high" in estimate.warnings[0]
