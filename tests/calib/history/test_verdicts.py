import numpy as np
import pytest

from calib.history import failed_by_error, failed_by_word
from calib.history.verdicts import _FAILS, _PASSES, _key
from qcore import InputError


@pytest.mark.parametrize(
    "pair",
    [
        ("PASS", " Failed "),
        ("OK", "NOK"),
        ("ok", "Not OK"),
        ("In Tolerance", "out-of-tolerance"),
        ("годен", "БРАК"),
        ("Годен", "не годен"),
        ("i.O.", "n. i. O."),
        ("conforme", "Non conforme"),
        ("accepte", "refusé"),
        ("P", "F"),
        ("合格", "不合格"),
        ("✔️", "✗"),
    ],
)
def test_the_usual_words(pair):
    assert failed_by_word(pair).tolist() == [0, 1]


def test_no_word_is_both_a_pass_and_a_fail():
    assert not {_key(word) for word in _PASSES.split(",")} & {_key(word) for word in _FAILS.split(",")}


@pytest.mark.parametrize("word", ["adjusted", "limited", "1", "yes", "pass?!", "n/a"])
def test_an_unknown_word_is_refused_with_its_place(word):
    with pytest.raises(InputError, match="`pass_word`") as refusal:
        failed_by_word(["pass", "fail", word, word], heading="Result")
    assert refusal.value.index == 2


def test_yes_and_no_follow_the_heading():
    assert failed_by_word(["yes", "no", "1", "FALSE"], heading="In tolerance?").tolist() == [0, 1, 0, 1]
    assert failed_by_word(["yes", "no", "1", "FALSE"], heading="Failed").tolist() == [1, 0, 1, 0]


def test_own_words():
    assert failed_by_word(["A", "ok", "0"], pass_word=["a"], fail_word=["0"]).tolist() == [0, 0, 1]
    with pytest.raises(InputError, match="both"):
        failed_by_word(["A"], pass_word=["a"], fail_word=["A"])


def test_a_blank_is_neither():
    assert np.isnan(failed_by_word(["", None, "  ", np.nan])).all()


def test_an_error_at_the_tolerance_passes():
    verdicts = failed_by_error([0.1 + 0.2, -0.31, np.nan, 0], 0.3)
    np.testing.assert_array_equal(verdicts, [0, 1, np.nan, 0])
    assert failed_by_error([1, 1], [2, 0.5]).tolist() == [0, 1]


@pytest.mark.parametrize("tolerance", [0, -1, np.nan, [1, np.nan], [1, 0], [1]])
def test_a_bad_tolerance_is_refused(tolerance):
    with pytest.raises(InputError, match="tolerance"):
        failed_by_error([1, 1], tolerance)
