import calendar

import numpy as np
import pandas as pd
import pytest

from qcore import InputError
from spc.tools import graph, z_chart

MONTHS = np.arange("2024-01", "2026-01", dtype="datetime64[M]")


def test_a_line_orders_numbers_and_averages_repeats():
    result = graph("line", [10, 2, 2, np.nan], [5, 1, 3, 9])
    assert (result.x.tolist(), result.values.tolist()) == ([2, 10], [[2, 5]])
    assert "goes from 2 at 2 to 5 at 10" in result.finding
    assert len(result.warnings) == 2


def test_bars_add_up_and_leave_gaps_empty():
    assert graph("bar", list("aab"), [1, 2, 4], list("xxy")).to_dict()["values"] == [[3, None], [None, 4]]


def test_rows_are_counted_without_values():
    assert graph("bar", list("aab"), by=list("xxy")).values.tolist() == [[2, 0], [0, 1]]


def test_each_band_is_a_whole():
    result = graph("band", list("aabb"), [1, 3, 6, 2], list("xyxy"))
    assert result.percent.tolist() == [[25, 75], [75, 25]]
    assert "from 25.0% in “a” to 75.0% in “b”" in result.finding


@pytest.mark.parametrize(
    ("kind", "y", "message"),
    [("pie", [1, -1], "negative"), ("pie", [0, 0], "adds up to 0"), ("band", [1, 1], "needs `by`")],
)
def test_refusals(kind, y, message):
    with pytest.raises(InputError, match=message):
        graph(kind, ["a", "b"], y)


@pytest.mark.parametrize("months", [MONTHS, MONTHS.astype(str), MONTHS.tolist(), list(calendar.month_abbr)[1:] * 2])
def test_z_chart_matches_a_rolling_sum(months):
    values = pd.Series(np.random.default_rng(0).integers(1, 50, 24))
    result = z_chart(months, values)
    assert result.moving_annual_total.tolist() == values.rolling(12).sum()[12:].tolist()
    assert result.cumulative.tolist() == values[12:].cumsum().tolist()
    assert result.change == pytest.approx(values[12:].sum() / values[:12].sum() - 1)


def test_days_are_added_up_by_month_in_any_order():
    days = np.arange("2024-01-01", "2026-01-01", dtype="datetime64[D]")[::-1]
    assert z_chart(days).monthly.tolist() == [calendar.monthrange(2025, month)[1] for month in range(1, 13)]


def test_an_unfinished_month_is_warned_of():
    days = np.arange("2024-01-01", "2026-01-01", dtype="datetime64[D]")
    assert z_chart(days).warnings == z_chart(MONTHS).warnings == ()
    assert "end on 2025-12-11" in z_chart(days[:-20]).warnings[0]


def test_a_missing_month_is_not_taken_as_zero():
    with pytest.raises(InputError, match="no value for 2024-06"):
        z_chart(np.delete(MONTHS, 5), np.ones(23))


def test_a_z_chart_needs_more_than_a_year():
    with pytest.raises(InputError, match="at least 13 months"):
        z_chart(MONTHS[:12], np.ones(12))


@pytest.mark.parametrize("spelling", ["%m/%Y", "%m.%Y", "%b %Y", "%B %Y", "%Y%m", "%Y/%m"])
def test_a_z_chart_knows_months_however_they_are_spelled_and_ordered(spelling):
    months, values = [month.strftime(spelling) for month in MONTHS.tolist()], [10] * 12 + [8] * 12
    result = z_chart(months[::-1], values[::-1])
    assert (result.total, result.previous_total, result.warnings) == (96, 120, ())
    with pytest.raises(InputError, match="no value for 2025-03"):
        z_chart(np.delete(months, 14), np.delete(values, 14))


def test_a_z_chart_says_when_it_cannot_tell_that_a_month_is_missing():
    assert "successive months from “1” to “25”" in z_chart([*range(1, 7), *range(8, 26)], [1] * 24).warnings[0]
