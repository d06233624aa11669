from fractions import Fraction
from math import comb

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from qcore import InputError
from spc.sampling import VariablesPlan, attribute_plan, compare_plans, evaluate_plan, sentence_lot

DOUBLE = attribute_plan([50, 100], [1, 3], [4, 4])
TRIPLE = attribute_plan([20, 20, 20], [0, 1, 3], [3, 4, 4])


# OC2c in R's AcceptanceSampling 1.0.11, at 1, 2, 5 and 10 percent.
@pytest.mark.parametrize(
    ("plan", "lot", "expected"),
    [
        (attribute_plan(80, 2), None, [0.953446814264, 0.784418886975, 0.230620504916, 0.010683672797]),
        (attribute_plan(80, 2), 500, [0.968980502237, 0.795151199802, 0.205793648610, 0.006715295343]),
        (DOUBLE, None, [0.970674884342, 0.818745608385, 0.290415482297, 0.033814613475]),
        (DOUBLE, 500, [0.987427088923, 0.831654166048, 0.270055322964, 0.027824018002]),
        (TRIPLE, 500, [0.998906446960, 0.979521852312, 0.701893543676, 0.201656117216]),
    ],
)
def test_acceptance_agrees_with_r(plan, lot, expected):
    assert evaluate_plan(plan, [1, 2, 5, 10], lot=lot).acceptance == pytest.approx(expected, abs=1e-11)


def test_the_textbook_rectifying_plan():
    result = evaluate_plan(attribute_plan(89, 2), [1], lot=10_000, model="binomial")
    figures = result.acceptance[0], result.aoq_percent[0], result.ati[0], result.aoql_percent, result.aoql_at_percent
    assert figures == pytest.approx((0.939690, 0.931327, 686.733, 1.52463, 2.52770), rel=4e-6)


def test_landmarks_and_aoql_of_a_zero_plan_have_closed_forms():
    result = evaluate_plan(attribute_plan(1_000_000, 0))
    landmarks = result.aql_percent, result.indifference_percent, result.rql_percent
    assert landmarks == pytest.approx([100 * (1 - chance**1e-6) for chance in (0.95, 0.5, 0.1)], rel=1e-6)
    assert result.aoql_percent == pytest.approx(100 / np.e / 1e6, rel=1e-5)


@given(st.integers(20, 300), st.integers(3, 19), st.integers(0, 2))
def test_landmarks_and_aoql_in_a_lot_match_a_count_of_every_case(lot, n, accept):
    defectives = np.arange(lot + 1)
    chances = stats.hypergeom.pmf(np.arange(accept + 1)[:, None], lot, defectives, n)
    outgoing = (chances * (defectives - np.arange(accept + 1)[:, None])).sum(axis=0)
    passes = chances.sum(axis=0)
    result = evaluate_plan(attribute_plan(n, accept), lot=lot)
    assert result.aoql_percent == pytest.approx(100 * outgoing.max() / lot)
    assert result.aql_percent == pytest.approx(100 * defectives[passes >= 0.95 - 1e-12].max() / lot)
    assert result.rql_percent == pytest.approx(100 * defectives[passes <= 0.1 + 1e-12].min() / lot)


def test_a_lot_of_a_billion_is_exact():
    lot, defectives = 10**9, 10**7
    exact = Fraction(sum(comb(defectives, x) * comb(lot - defectives, 200 - x) for x in range(4)), comb(lot, 200))
    assert evaluate_plan(attribute_plan(200, 3), [1], lot=lot).acceptance[0] == pytest.approx(float(exact), abs=1e-13)


@st.composite
def staged_plans(draw):
    stages = draw(st.integers(2, 5))
    accept = sorted(draw(st.lists(st.integers(-1, 5), min_size=stages - 1, max_size=stages - 1)))
    reject = np.maximum.accumulate([count + draw(st.integers(2, 4)) for count in accept]).tolist()
    sizes = draw(st.lists(st.integers(8, 30), min_size=stages, max_size=stages))
    return attribute_plan(sizes, [*accept, reject[-1] - 1], [*reject, reject[-1]])


@given(staged_plans(), st.sampled_from([2, 5, 10, 20]), st.sampled_from(["binomial", "hypergeometric", "poisson"]))
def test_staged_curves_agree_with_simulation(plan, percent, model):
    rng, runs, lot = np.random.default_rng(1), 20_000, 200
    draw = {
        "binomial": lambda size, seen, found: rng.binomial(size, percent / 100, runs),
        "poisson": lambda size, seen, found: rng.poisson(size * percent / 100, runs),
        "hypergeometric": lambda size, seen, found: rng.hypergeometric(
            2 * percent - found, lot - seen - 2 * percent + found, size
        ),
    }[model]
    found, sampled = np.zeros((2, runs), int)
    accepted, undecided, seen = np.zeros(runs, bool), np.ones(runs, bool), 0
    left = np.zeros(runs)
    for size, accept, reject in zip(plan.n, plan.accept, plan.reject, strict=True):
        found += draw(size, seen, found)
        seen += size
        sampled += size * undecided
        passing = undecided & (found <= accept)
        left += passing * (2 * percent - found if model == "hypergeometric" else (lot - seen) * percent / 100)
        accepted |= passing
        undecided &= (found > accept) & (found < reject)
    result = evaluate_plan(plan, [percent], lot=lot, model=model)
    pairs = (
        (result.acceptance, accepted),
        (result.asn, sampled),
        (result.ati, np.where(accepted, sampled, lot)),
        (result.aoq_percent, 100 * left / lot),
    )
    for exact, simulated in pairs:
        assert exact[0] == pytest.approx(simulated.mean(), abs=4.5 * simulated.std() / runs**0.5 + 0.001, rel=5e-4)


def test_a_sample_beyond_the_lot_inspects_all_of_it():
    result = evaluate_plan(attribute_plan(80, 2), [4, 6], lot=50)
    assert result.acceptance == pytest.approx([1, 0])
    assert result.asn.tolist() == [50, 50]
    assert "inspect all 50" in result.warnings[0]
    assert evaluate_plan(DOUBLE, [5, 6.7], lot=60).acceptance[0] == pytest.approx(1)


def test_a_quality_that_the_lot_cannot_have_is_reported():
    result = evaluate_plan(attribute_plan(10, 0), [7, 2.5, 0, 100], lot=100)
    assert result.at_percent.tolist() == [7, 3, 0, 100]
    assert result.acceptance[2:] == pytest.approx([1, 0])
    assert "takes 2.5% as 3%." in result.warnings[0]


def test_a_count_between_the_last_numbers_accepts():
    result = evaluate_plan(attribute_plan(32, 2, 5), [10])
    assert result.acceptance[0] == pytest.approx(stats.binom.cdf(4, 32, 0.1))
    assert "reduced inspection" in result.warnings[0]


def test_plans_are_compared_at_the_same_qualities():
    first, second = compare_plans([attribute_plan(80, 2), VariablesPlan(15, 1.9, True)]).plans
    assert first.at_percent.tolist() == second.at_percent.tolist()
    assert first.acceptance == pytest.approx(stats.binom.cdf(2, 80, first.at_percent / 100))


@pytest.mark.parametrize(
    ("found", "decision", "next_n"),
    [
        ([1], "accept", None),
        ([4], "reject", None),
        ([2], "continue", 100),
        ([2, 1], "accept", None),
        ([3, 1], "reject", None),
    ],
)
def test_sentencing_under_a_double_plan(found, decision, next_n):
    sentence = sentence_lot(DOUBLE, found)
    assert (sentence.decision, sentence.next_n) == (decision, next_n)


def test_a_lot_that_runs_out_is_decided():
    assert sentence_lot(DOUBLE, [2], lot=40).decision == "accept"
    assert sentence_lot(DOUBLE, [2], lot=60).next_n == 10


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: attribute_plan([50, 50], [1]), "one number for each stage"),
        (lambda: attribute_plan([50, 50], [3, 1]), "cannot fall"),
        (lambda: attribute_plan(50, 2, 2), "must be above"),
        (lambda: attribute_plan([50, 50], [1, 3], [2, 4]), "never reached"),
        (lambda: attribute_plan(0, 0), "`n`"),
        (lambda: attribute_plan(50, -1), "last stage"),
        (lambda: evaluate_plan(attribute_plan(2, 80)), "never reject"),
        (lambda: evaluate_plan(DOUBLE, [101]), "in percent"),
        (lambda: evaluate_plan(DOUBLE, [1e-300]), "in percent"),
        (lambda: evaluate_plan(DOUBLE, model="hypergeometric"), "`lot`"),
        (lambda: compare_plans([DOUBLE, DOUBLE]), "once"),
        (lambda: sentence_lot(DOUBLE, [0, 1]), "already decides"),
        (lambda: sentence_lot(DOUBLE, [2, 1, 1]), "already decides"),
        (lambda: sentence_lot(DOUBLE, [51]), "only 50"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()
