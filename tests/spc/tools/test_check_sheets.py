import numpy as np
import pandas as pd
import pytest

from qcore import InputError
from spc.tools import check_sheet, frequency_table


def test_tally_matches_a_crosstab():
    rng = np.random.default_rng(0)
    kinds, days, counts = rng.choice(list("abc"), 80), rng.integers(1, 12, 80), rng.integers(0, 9, 80)
    sheet = check_sheet(kinds, days, count=counts)
    expected = pd.crosstab(kinds, days, counts, aggfunc="sum").fillna(0).loc[list(sheet.categories)]
    assert sheet.counts.tolist() == expected.to_numpy().tolist()
    assert sheet.total == sheet.column_totals.sum() == sheet.category_totals.sum() == counts.sum()


def test_listed_kinds_and_columns_come_first_and_nothing_is_lost():
    sheet = check_sheet(["burr", "dent", "burr"], ["Tue", "Mon", ""], kinds=["Dent", "Crack"], columns=["Mon"])
    assert (sheet.categories, sheet.columns) == (("Dent", "Crack", "burr"), ("Mon", "Tue", "(not stated)"))
    assert sheet.counts.tolist() == [[1, 0, 0], [0, 0, 0], [0, 1, 1]]


def test_an_empty_sheet():
    assert check_sheet([], kinds=["Dent"]).finding == "Nothing has been counted yet."


def tallied(counts):
    rows, columns = np.indices(counts.shape)
    return check_sheet(rows.ravel(), columns.ravel(), count=counts.ravel())


def test_a_hot_spot_is_named():
    assert tallied(np.array([[10, 11, 40], [20, 19, 21], [9, 10, 8]])).hot_spot == ("0", "2")


def test_chance_seldom_makes_a_hot_spot():
    rng = np.random.default_rng(1)
    assert sum(tallied(rng.poisson(4, (6, 5))).hot_spot is not None for _ in range(200)) <= 4


@pytest.mark.parametrize(("count", "message"), [([1, -1], "negative"), ([1, 0.5], "whole")])
def test_bad_counts_are_refused_with_their_place(count, message):
    with pytest.raises(InputError, match=message) as refusal:
        check_sheet(["a", "b"], count=count)
    assert refusal.value.index == 1


def test_frequency_classes_run_from_reading_to_reading():
    table = frequency_table([0.1, 0.2, 0.2, 0.3, 0.4, 0.5, np.nan], width=0.2)
    assert (table.lower.tolist(), table.upper.tolist()) == ([0, 0.2, 0.4], [0.1, 0.3, 0.5])
    assert table.cumulative.tolist() == [1, 4, 6]


def test_a_class_width_that_was_changed_is_owned_up_to():
    assert "`width` was changed to 2" in frequency_table([5, 6, 7, 9], width=1.7).warnings[0]
