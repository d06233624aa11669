import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calib.uncertainty import Quantity, uncertainty_budget
from calib.uncertainty.formula import FUNCTIONS, parse_formula
from qcore import InputError

PIECES = [*FUNCTIONS, *"ab()()+-*/^=,. 0129²−π", "**", "1e308", "1e-320", "1e999", "pi", "½", "٣", "\0"]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2*3^2", 19),
        ("2^3^2", 512),
        ("-a**2", -4),
        ("a^-1", 0.5),
        ("8/a/a - 1 - 1", 0),
        ("y = 3 × a² − .5e1", 7),
        ("=SQRT(a*8)", 4),
        ("cos(pi) + lambda", 2),
        ("+".join("a" * 1000), 2000),
    ],
)
def test_arithmetic(text, value):
    assert parse_formula(text).value({"a": 2, "lambda": 3}) == pytest.approx(value)


@pytest.mark.parametrize("text", [*(f"{name}(a*b)" for name in FUNCTIONS), "a^b", "-a/b - b", "(-a)^2*b"])
def test_slopes_match_differences(text):
    formula, step = parse_formula(text), 1e-6
    expected = [
        (formula.value({"a": 0.4 + da, "b": 1.3 + db}) - formula.value({"a": 0.4 - da, "b": 1.3 - db})) / (2 * step)
        for da, db in [(step, 0), (0, step)]
    ]
    assert formula.slopes({"a": 0.4, "b": 1.3}) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "ends"),
        ("a +", "ends"),
        ("(a", "closing bracket"),
        ("2a", "an operator"),
        ("a*1,5", "with a point"),
        ("log(a)", "ln, log10"),
        ("open('notes')", "not a function"),
        ("a.real", "an operator"),
        ("a[0]", "an operator"),
        ("1e999", "too large"),
        ("(" * 900 + "a" + ")" * 900, "nested"),
        ("-" * 1500 + "a", "nested"),
        ("a^" * 900 + "a", "nested"),
        ("a" * 2001, "at most 2,000"),
    ],
    ids=lambda text: text[:12],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        parse_formula(text)


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=9).map("".join) | st.text(max_size=20))
def test_any_text_gives_a_finite_result_or_our_own_error(text):
    with suppress(InputError):
        budget = uncertainty_budget([Quantity("a", 2, 0.1, 3), Quantity("b", 0, 1)], text, trials=10_000)
        assert math.isfinite(budget.value) and math.isfinite(budget.expanded_uncertainty)


def test_results_too_large_to_compare_get_no_monte_carlo_check():
    budget = uncertainty_budget([Quantity("b", 0, 1)], "cos(b)*(sin(tan(ln(1e-320)))+1e308)", trials=10_000)
    assert budget.monte_carlo is None and "no check" in budget.warnings[0]
