import datetime

import numpy as np
import pandas as pd
import pytest

from qcore import InputError
from spc.labels import complete_rows, holds_numbers, read_labels


def test_spellings_merge_under_the_commonest():
    labels = read_labels("by", ["dent ", "Dent", "Dent", None, "", np.nan, "Short  shot", "Short shot"])
    assert labels.names == ("Dent", "Short shot")
    assert labels.codes.tolist() == [0, 0, 0, -1, -1, -1, 1, 1]
    assert "“dent” as “Dent”" in labels.warnings[0]


@pytest.mark.parametrize(
    ("cells", "names"),
    [
        (["Lathe 10", "Lathe 2"], ("Lathe 2", "Lathe 10")),
        ([10.0, -2.5, 3], ("-2.5", "3", "10")),
        (["Mon", "Tue", "Fri"], ("Mon", "Tue", "Fri")),
        (pd.Categorical(["B", "A"]), ("A", "B")),
        (np.array(["2026-03-02", "2026-01-05"], "datetime64[s]"), ("2026-01-05", "2026-03-02")),
        (["Q1 2026", "Q4 2025", "Q3 2025"], ("Q3 2025", "Q4 2025", "Q1 2026")),
        (["01/2026", "12/2025"], ("12/2025", "01/2026")),
        (["01.2026", "12.2025"], ("12.2025", "01.2026")),
        (["January 2026", "Dec 2025", "Feb 2025"], ("Feb 2025", "Dec 2025", "January 2026")),
        (["12/25", "01/26"], ("12/25", "01/26")),
        (["31.12.2025", "01.01.2026"], ("31.12.2025", "01.01.2026")),
        ([2000.5, 2000.25], ("2000.25", "2000.5")),
        ([datetime.datetime(2026, 1, 5, 10)], ("2026-01-05 10:00",)),
    ],
)
def test_natural_order(cells, names):
    before = read_labels("by", cells)
    after = before.in_natural_order()
    assert after.names == names
    assert [after.names[code] for code in after.codes] == [before.names[code] for code in before.codes]


def test_missing_values_are_named_by_column():
    keep, (warning,) = complete_rows(("x", np.array([True, False, True])), ("y", np.array([True, True, True])))
    assert keep.tolist() == [True, False, True]
    assert warning == "1 row was left out for missing values in “x” (1)."


def test_a_single_word_is_not_a_list():
    with pytest.raises(InputError, match="one list of labels"):
        read_labels("by", "machine")


def test_a_slip_among_numbers_does_not_turn_them_into_words():
    assert (holds_numbers("Bore", [1.5, None]), holds_numbers("Bore", ["OK", "OK", 3, None])) == (True, False)
    with pytest.raises(InputError, match=r"“Bore” holds mostly numbers, but “1O\.2” is not one") as refusal:
        holds_numbers("Bore", pd.Series(["10.1", None, "1O.2", "10.3"]))
    assert refusal.value.index == 2
