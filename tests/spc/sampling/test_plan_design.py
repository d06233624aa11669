import math
from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats

from qcore import InputError
from spc.sampling import design_plan, design_sequential_plan

RISKS = st.sampled_from([0.01, 0.05, 0.1, 0.25])


def smallest_by_trying_all(passes, good, bad, alpha, beta, most):
    sizes, accepts = np.arange(1, most + 1)[:, None], np.arange(min(most, 80))
    meets = (passes(accepts, sizes, good) >= 1 - alpha - 1e-12) & (passes(accepts, sizes, bad) <= beta + 1e-12)
    row, accept = np.argwhere(meets)[0]
    return row + 1, accept


@pytest.mark.parametrize(
    ("aql", "rql", "lot", "expected"),
    [(1, 6, None, (110, 3)), (1, 6, 500, (83, 2)), (0.1, 0.3, None, (3922, 7))],
)
def test_designs_agree_with_r_acceptance_sampling(aql, rql, lot, expected):
    design = design_plan(aql, rql, lot=lot)
    assert (design.n, design.accept) == expected


@given(st.floats(0.5, 15), st.floats(2, 6), RISKS, RISKS, st.sampled_from(["binomial", "poisson"]))
def test_a_design_meets_both_risks_and_no_smaller_plan_does(aql, ratio, alpha, beta, model):
    def passes(accept, n, percent):
        share = percent / 100
        return stats.poisson.cdf(accept, n * share) if model == "poisson" else stats.binom.cdf(accept, n, share)

    design = design_plan(aql, aql * ratio, alpha=alpha, beta=beta, model=model)
    assert (design.n, design.accept) == smallest_by_trying_all(passes, aql, aql * ratio, alpha, beta, design.n)
    assert design.consumer_risk == pytest.approx(passes(design.accept, design.n, aql * ratio))


@given(st.integers(10, 150), st.integers(0, 10), st.integers(3, 20), RISKS, RISKS)
def test_a_design_for_a_lot_is_the_smallest_too(lot, aql, gap, alpha, beta):
    assume(gap * lot >= 100)
    good, bad = aql * lot // 100, -(-(aql + gap) * lot // 100)

    def passes(accept, n, defectives):
        return stats.hypergeom.pmf(accept, lot, defectives, n).cumsum(axis=1) if defectives else np.ones(n.shape)

    design = design_plan(aql, aql + gap, alpha=alpha, beta=beta, lot=lot)
    assert (design.n, design.accept) == smallest_by_trying_all(passes, good, bad, alpha, beta, design.n)


def test_seven_percent_of_a_hundred_is_seven():
    design = design_plan(1, 7, lot=100)
    assert (design.good_percent, design.bad_percent) == (1, 7)
    assert design_plan(29, 57, lot=100).good_percent == 29


def test_parts_per_million_match_the_poisson_limit():
    design = design_plan(0.0001, 0.0003)
    assert design.accept == 7
    assert design.n == pytest.approx(stats.chi2.ppf(0.9, 16) / 2 / 3e-6, rel=1e-5)


def test_a_zero_plan_has_the_closed_form_and_owns_up_to_its_producers_risk():
    design = design_plan(1, 6, kind="zero")
    assert (design.n, design.accept) == (math.ceil(math.log(0.1) / math.log(0.94)), 0)
    assert design.producer_risk == pytest.approx(1 - 0.99**38)
    assert "31.7%" in design.warnings[0]


@pytest.mark.parametrize(("aql", "rql", "ratio", "lot"), [(4, 20, 1, None), (5, 25, 2, None), (4, 22, 1, 100)])
def test_no_double_plan_samples_less_at_the_aql(aql, rql, ratio, lot):
    counts, averages = np.arange(9), {}
    for first in range(1, 34):
        tables = []
        for percent in (aql, rql):
            if lot:
                opening = stats.hypergeom.pmf(counts, lot, percent, first)
                left = np.maximum(percent - counts, 0)[:, None]
                closing = np.nan_to_num(stats.hypergeom.pmf(counts, lot - first, left, ratio * first)).cumsum(axis=1)
            else:
                opening = stats.binom.pmf(counts, first, percent / 100)
                closing = np.tile(stats.binom.cdf(counts, ratio * first, percent / 100), (9, 1))
            tables.append((opening, closing))
        for accept, reject, final in product(range(5), range(2, 10), range(1, 9)):
            again = range(accept + 1, reject)
            if again and reject <= final + 1:
                good, bad = (a[: accept + 1].sum() + sum(a[d] * b[d, final - d] for d in again) for a, b in tables)
                if good >= 0.95 and bad <= 0.1:
                    averages[first, accept, reject, final] = first * (1 + ratio * tables[0][0][again].sum())
    design = design_plan(aql, rql, kind="double", second_ratio=ratio, lot=lot)
    assert (design.n[0], design.accept[0], design.reject[0], design.accept[1]) in averages
    assert design.asn_at_aql == pytest.approx(min(averages.values()))


def test_the_whole_lot_is_a_plan():
    design = design_plan(10, 20, lot=10, alpha=0.01, beta=0.01)
    assert (design.n, design.accept, design.inspect_all) == (10, 1, True)
    assert "inspect all 10" in design.warnings[0]


def test_an_aql_that_looks_like_a_slip_is_questioned():
    assert "give 0.65" in design_plan(65, 90).warnings[0]


def test_walds_lines():
    design = design_sequential_plan(1, 6)
    lines = design.slope, design.accept_intercept, design.reject_intercept
    assert lines == pytest.approx((0.0281110, 1.22115, 1.56780), rel=4e-6)


@pytest.mark.parametrize(("aql", "rql", "percent"), [(1, 6, 1), (1, 6, 3), (10, 30, 30), (50, 80, 65), (1, 6, 0)])
def test_sequential_curves_agree_with_inspecting_item_by_item(aql, rql, percent):
    design, runs = design_sequential_plan(aql, rql), 10_000
    items = np.arange(1, design.max_n + 1)
    found = (np.random.default_rng(2).random((runs, design.max_n)) < percent / 100).cumsum(axis=1)
    accepts = found <= design.slope * items - design.accept_intercept
    rejects = (found >= design.slope * items + design.reject_intercept) | (found > design.slope * design.max_n)
    accepts[:, -1] = ~rejects[:, -1]
    stop = (accepts | rejects).argmax(axis=1)
    curves = design.plan.curves(np.array([float(percent)]))
    assert curves.acceptance[0] == pytest.approx(accepts[np.arange(runs), stop].mean(), abs=0.018)
    assert curves.asn[0] == pytest.approx(stop.mean() + 1, abs=4 * stop.std() / runs**0.5 + 1e-9)


@pytest.mark.parametrize(
    ("inspected", "found", "decision", "next_n"),
    [(43, 0, "continue", 1), (44, 0, "accept", None), (15, 2, "reject", None), (16, 2, "continue", 99)],
)
def test_sequential_decisions_follow_the_lines(inspected, found, decision, next_n):
    design = design_sequential_plan(1, 6, inspected=inspected, found=found)
    assert (design.decision, design.next_n) == (decision, next_n)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: design_plan(6, 1), "Swap them"),
        (lambda: design_plan(1, 1), "must be above"),
        (lambda: design_plan(1, 2, lot=10), "lots of 100 or more"),
        (lambda: design_plan(1, 1.0001), "further from"),
        (lambda: design_plan(1, 6, alpha=5), "fraction"),
        (lambda: design_plan(1, 6, alpha=0.6, beta=0.6), "less than 1"),
        (lambda: design_plan(1, 600), "in percent"),
        (lambda: design_plan(math.nan, 6), "in percent"),
        (lambda: design_plan(1, 6, lot=50, model="binomial"), "Inspect every item"),
        (lambda: design_plan(1, 1.2, kind="double"), "limit"),
        (lambda: design_plan(1, 6, lot=20, kind="double"), "single plan"),
        (lambda: design_sequential_plan(0, 6), "above 0%"),
        (lambda: design_sequential_plan(1, 6, found=1), "both"),
        (lambda: design_sequential_plan(1, 6, inspected=3, found=4), "`found`"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()
