import hashlib
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qcore import InputError
from spc.sampling import run_switching, standard_plan
from spc.sampling.tables import AQLS, SEVERITIES, table_plan

# The digest of the 1,248 plans, taken from a listing that agrees with the R package AQLSchemes 1.7-2 in every cell.
ALL_PLANS = "11312500697abb1e0bb1198f922dd20aa5bc7cb2c323fac7a3a20a91b7a0aa58"


def test_every_plan_is_the_one_that_was_checked():
    lines = [
        f"{severity} {letter} {aql:g} {' '.join(map(str, table_plan(letter, aql, severity)[1:]))}"
        for severity, letter, aql in product(SEVERITIES, "ABCDEFGHJKLMNPQR", AQLS)
    ]
    assert hashlib.sha256("\n".join(sorted(lines)).encode()).hexdigest() == ALL_PLANS


@pytest.mark.parametrize(
    ("lot", "aql", "level", "severity", "expected"),
    [
        (1000, 1.0, "II", "normal", ("J", "J", 80, 2, 3)),
        (1200, 1.0, "ii", "tightened", ("J", "J", 80, 1, 2)),
        (1201, 0.065, "II", "normal", ("K", "L", 200, 0, 1)),
        (5000, 2.5, "III", "tightened", ("M", "M", 315, 12, 13)),
        (1000, 2.5, "II", "reduced", ("J", "J", 32, 2, 5)),
        (600_000, 0.025, "III", "tightened", ("R", "S", 3150, 1, 2)),
        (500, 100, "S-3", "normal", ("D", "D", 8, 14, 15)),
    ],
)
def test_plans_of_the_standard(lot, aql, level, severity, expected):
    plan = standard_plan(lot, aql, level=level, severity=severity)
    assert (plan.code_letter, plan.plan_letter, plan.n, plan.accept, plan.reject) == expected


def test_a_sample_as_large_as_the_lot_is_the_lot():
    plan = standard_plan(50, 0.1)
    assert (plan.n, plan.table_n, plan.inspect_all) == (50, 125, True)


def test_decisions_under_reduced_inspection():
    plans = [standard_plan(1000, 2.5, severity="reduced", found=found) for found in (2, 3, 5)]
    assert [(plan.decision, plan.restores_normal) for plan in plans] == [
        ("accept", False),
        ("accept", True),
        ("reject", True),
    ]
    assert "ISO 2859-1" in plans[0].warnings[0]


def test_65_is_not_taken_quietly_for_065():
    assert "give 0.65" in standard_plan(1000, 65).warnings[0]
    assert standard_plan(1000, 0.65).warnings == ()


def severities(pattern, **settings):
    """`.` is a clean lot, `x` a rejected one and `g` a count between Ac and Re; the last letter is for the next lot."""
    found = [{".": 0, "x": 9, "g": 2}[mark] for mark in pattern]
    history = run_switching(found, lot=1000, aql_percent=1, **settings)
    return "".join(lot.severity[0] for lot in history.lots) + history.severity[0]


@pytest.mark.parametrize(
    ("pattern", "settings", "expected"),
    [
        ("xx", {}, "nnt"),
        ("x...x", {}, "nnnnnt"),
        ("x....x", {}, "nnnnnnn"),
        ("x....xx", {}, "nnnnnnnt"),
        ("xx.....x", {}, "nntttttnn"),
        ("xx....x.....", {}, "nnttttttttttn"),
        ("x.x.x.x.x", {"start": "tightened"}, "tttttttttd"),
        ("xxxxx.", {"start": "tightened"}, "ttttttt"),
        ("." * 11, {}, "n" * 12),
        ("." * 11, {"allow_reduced": True}, "n" * 10 + "rr"),
        (".g.", {"start": "reduced"}, "rrnn"),
        (".xx", {"start": "reduced"}, "rrnn"),
    ],
)
def test_switching(pattern, settings, expected):
    assert severities(pattern, **settings) == expected


@given(st.text(".....x", min_size=1, max_size=60))
def test_switching_agrees_with_reading_the_rules_off_the_record(pattern):
    severity, since, expected = "n", "", ""
    for mark in pattern:
        severity = "t" if severity == "d" else severity
        expected, since = expected + severity, since + mark
        rules = {
            "n": [("t", since[-5:].count("x") >= 2), ("r", since.endswith("." * 10))],
            "t": [("n", since.endswith("." * 5)), ("d", since.count("x") == 5)],
            "r": [("n", mark == "x")],
        }
        for following, applies in rules[severity]:
            if applies:
                severity, since = following, ""
    assert severities(pattern, allow_reduced=True) == expected + severity


def test_a_history_reports_wrong_samples_and_a_missed_stop():
    history = run_switching([9] * 8, lot=1000, aql_percent=1, n=[80] * 7 + [50])
    assert "stopped after lot 7" in history.warnings[0]
    assert "8 (50 for 80)" in history.warnings[1]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: standard_plan(1000, 2), "use 1.5 or 2.5"),
        (lambda: standard_plan(1000, 0.0065), "use 0.01,"),
        (lambda: standard_plan(1, 1), "`lot`"),
        (lambda: standard_plan(1000, 1, level="IV"), "`level`"),
        (lambda: standard_plan(1000, 1, found=81), "only 80"),
        (lambda: run_switching([], lot=1000, aql_percent=1), "no lots"),
        (lambda: run_switching([0, 1.5], lot=1000, aql_percent=1), "Item 2"),
        (lambda: run_switching([0, 0, 99], lot=1000, aql_percent=1), "Item 3"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()
