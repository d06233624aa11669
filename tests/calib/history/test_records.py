import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calib.history import History
from calib.history.spells import Spells
from qcore import InputError

ROWS = [
    ("A", "2020-01-01", "fail", "no"),
    ("A", "2020-01-11", "pass", "no"),
    ("A", "2020-01-31", "fail", "no"),
    ("A", "2020-02-05", "pass", "yes"),
    ("A", "2020-02-12", "pass", ""),
    ("A", "2020-02-15", "pass", ""),
    ("B", "2021-06-01", "", ""),
    ("B", "2021-06-03", "fail", ""),
    ("C", "2022-01-01", "pass", ""),
]


def history(rows):
    instrument, date, result, adjusted = zip(*rows, strict=True)
    return History.of(instrument, date, result, adjusted=adjusted)


def lives_in_days(rows, policy):
    return sorted(zip(*(limits / 24 for limits in Spells.of(history(rows), policy).lives), strict=True))


@given(st.permutations(ROWS))
def test_lives_under_each_policy_whatever_the_order(rows):
    assert lives_in_days(rows, "renew") == [(0, 2), (0, 20), (3, np.inf), (5, np.inf), (7, np.inf), (10, np.inf)]
    assert lives_in_days(rows, "keep-age") == [(0, 2), (5, np.inf), (10, 30), (10, np.inf)]


def test_a_repeated_row_counts_once_and_keeps_its_adjustment():
    twice = history([*ROWS, ("a ", "2020-02-12T15:30", "OK", "yes")])
    assert (len(twice), twice.instruments, twice.adjusted.sum()) == (len(ROWS), ("A", "B", "C"), 2)
    assert "1 row repeating" in twice.warnings[0]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (("A", "2020-01-11", "fail", ""), "“A” has both a pass and a fail on 2020-01-11"),
        (("A", "2020-03-01", "", ""), "no result"),
        ((" ", "2020-03-01", "pass", ""), "no instrument"),
        (("A", "NaT", "pass", ""), "no date"),
        (("A", "0202-03-01", "pass", ""), "1900"),
        (("A", "2020-03-01", "pass", "maybe"), "“maybe”"),
    ],
)
def test_a_bad_record_is_refused_with_its_place(row, words):
    with pytest.raises(InputError, match=words) as refusal:
        history([*ROWS, row])
    assert refusal.value.index == len(ROWS)


def test_families():
    dates = ["2020-01-01", "2021-01-01"] * 3
    fleet = History.of(list("AABBCC"), dates, [False] * 6, family=["", "Gauges", "gauges", "GAUGES", "", ""])
    assert fleet.families == ("Gauges", "No family")
    assert fleet.only(" gauges").instruments == ("A", "B")
    with pytest.raises(InputError, match="It has “Gauges” and “No family”"):
        fleet.only("Scales")
    with pytest.raises(InputError, match="“A” is in two families"):
        History.of(list("AABBCC"), dates, [False] * 6, family=list("XYXXXX"))


def test_flags_with_gaps_are_read_as_flags():
    read = History.of(["A", "A", "A"], ["2020-01-01", "2021-01-01", "2022-01-01"], [None, True, False])
    assert (read.failed.tolist(), read.judged.tolist()) == ([False, True, False], [False, True, True])


@pytest.mark.parametrize(
    "columns",
    [
        ([], [], []),
        (["A"], [2020], [0]),
        (["A"], ["soon"], [0]),
        (["A"], ["2020-01-01"], [2]),
        (["A", "B"], ["2020-01-01"], [0]),
    ],
)
def test_unusable_columns_are_refused(columns):
    with pytest.raises(InputError):
        History.of(*columns)
