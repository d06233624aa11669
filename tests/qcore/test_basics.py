import datetime
import json
import math
from dataclasses import dataclass, field

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qcore import InputError, Result, checks, parse_duration
from qcore.durations import duration, spell_duration
from qcore.numerals import parse_number
from qcore.results import DETAIL
from qcore.words import listed, measured, number, percent, quoted


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("7,25", 7.25),
        ("0,125", 0.125),
        ("1.250", 1.25),
        ("1 234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("−2e-3", -0.002),
    ],
)
def test_numbers_as_people_type_them(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1_000", "1,2,3", "1 2", "25.O31", "1.234.5", "20,000"])
def test_what_is_not_plainly_a_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


@pytest.mark.parametrize(
    ("text", "hours"), [("36", 36), ("1,5 d", 36), ("3W", 504), ("6mo", 4383), ("2 years", 17532), ("1e3", 1000)]
)
def test_durations(text, hours):
    assert parse_duration(text) == hours


@pytest.mark.parametrize("text", ["6m", "-1", "w", "1e308y", "3 weeks 2 days"])
def test_unclear_durations_are_refused(text):
    with pytest.raises(InputError):
        parse_duration(text)


@given(st.floats(0, 1e15) | st.integers(0, 500).map(lambda days: days * 24.0))
def test_a_spelled_duration_reads_back(hours):
    assert parse_duration(spell_duration(hours)) == pytest.approx(hours, rel=1e-11, abs=1e-300)


@given(st.text("0123456789.,e+-− hdwmoy'", max_size=12) | st.text(max_size=8))
def test_any_text_is_a_duration_or_is_refused(text):
    try:
        hours = parse_duration(text)
    except InputError as error:
        assert error.message
    else:
        assert 0 <= hours < math.inf


def test_words_for_figures():
    assert [number(1517.68), number(0.00123456), number(None), number(2.5e-9)] == ["1,518", "0.001235", "–", "2.5e-09"]
    assert measured(74.001176, 0.01) == "74.0012"
    assert [percent(0.931), percent(0.99996), percent(1), percent(0.0004)] == ["93.1%", "99.9960%", "100%", "0.040%"]
    assert [duration(8), duration(516.2), duration(3652.5), duration(1008)] == [
        "8 hours",
        "21.5 days",
        "5 months",
        "6 weeks",
    ]
    assert listed("abcde", most=2) == "a, b and 3 more"
    assert quoted("a\x1b[2J\nb") == "“a [2J b”"


def test_a_bad_item_is_refused_with_its_position():
    with pytest.raises(InputError, match="Item 2: `x` must be finite") as refusal:
        checks.floats("x", [1, math.inf])
    assert refusal.value.index == 1


@dataclass(frozen=True, kw_only=True, eq=False)
class Sample(Result):
    mean: float
    points: np.ndarray
    day: datetime.date = datetime.date(2026, 1, 2)
    raw: object = field(default=None, metadata=DETAIL)


def test_a_result_is_strict_json_with_missing_points_as_null():
    result = Sample(mean=np.float64(2), points=np.array([1, np.nan]), warnings=("Few.",))
    content = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert content == {"mean": 2, "points": [1, None], "day": "2026-01-02", "warnings": ["Few."]}
    assert result.summary().splitlines()[1::3] == ["  mean    2", "Warning: Few."]


def test_nan_is_never_a_figure():
    with pytest.raises(InputError, match="mean cannot be computed"):
        Sample(mean=math.nan, points=np.zeros(1))
