import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qcore import InputError
from qcore.tables import ReadOptions, parse_table


def dated(cells, **options):
    return parse_table("\n".join(["id;day", *(f"A;{cell}" for cell in cells)]), ReadOptions(**options))


def read(cells, **options):
    return [str(moment).removesuffix("T00:00:00") for moment in dated(cells, **options).dates("day")]


@pytest.mark.parametrize(
    "cells",
    [
        ["2024-02-03", "2024-01-31"],
        ["2024/2/3", "2024.01.31"],
        ["03/02/2024", "31/01/2024"],
        ["2/3/2024", "1/31/2024"],
        ["2/3/24", "1/31/24"],
        ["03.02.24", "31.01.2024 г."],
        ["3 Feb 2024", "31-JAN-24"],
        ["Feb 3, 2024", "January 31st, 2024"],
        ["3 февраля 2024", "31. Januar 2024"],
        ["03FEB2024", "2024-Jan-31"],
        ["20240203", "20240131"],
        ["45325", "45322"],
        ["2024-02-03", "31.01.2024"],
    ],
)
def test_spellings(cells):
    assert read(cells) == ["2024-02-03", "2024-01-31"]


@pytest.mark.parametrize(
    ("cell", "time"),
    [
        ("2024-01-31T08:05:09.250Z", "08:05:09"),
        ("2024-01-31T08:05+02:00", "08:05:00"),
        ("31.01.2024/8:05:9", "08:05:09"),
        ("1/31/2024 12:30 AM", "00:30:00"),
        ("1/31/2024, 1:30:00\u202fpm", "13:30:00"),
        ("45322,75", "18:00:00"),
    ],
)
def test_times_of_day_are_read_as_written(cell, time):
    assert read([cell, ""]) == [f"2024-01-31T{time}", "NaT"]


def test_an_ambiguous_column_is_refused_until_the_order_is_given():
    cells = ["01/01/2024", "03/02/2024"]
    with pytest.raises(InputError, match=r"row 3.*“03/02/2024” is ambiguous. Set `date_order` to dmy .* or mdy"):
        read(cells)
    assert read(cells, date_order="dmy")[1] == "2024-02-03"
    assert read(cells, date_order="mdy")[1] == "2024-03-02"
    assert read(cells[:1]) == ["2024-01-01"]


def test_two_digit_years_with_hyphens_may_come_first():
    with pytest.raises(InputError, match="ymd"):
        read(["24-01-31", "23-02-15"])
    assert read(["24-01-31", "99-02-15"], date_order="ymd") == ["2024-01-31", "1999-02-15"]


def test_points_mean_day_first_and_say_so():
    table = dated(["03.02.2024"])
    assert str(table.dates("day")[0]).startswith("2024-02-03")
    assert "`date_order`" in table.warnings[0]


def test_another_column_of_dates_settles_the_order():
    table = parse_table("done,due\n2/3/2024,2/28/2025\n")
    assert str(table.dates("done")[0]).startswith("2024-02-03")
    assert "dates with the month first" in table.guesses


@pytest.mark.parametrize(
    "bad", ["01/31/2024", "30/02/2024", "2024-13-01", "soon", "2024", "0024-01-31", "31/01/2024 25:00", "31/01/202"]
)
def test_a_bad_date_is_quoted_with_its_row(bad):
    with pytest.raises(InputError, match=f"row 4, column “day”: “{bad}” is not a date"):
        read(["31/01/2024", "15/02/2024", bad])


@given(
    st.lists(st.dates(datetime.date(1970, 1, 1), datetime.date(2069, 12, 31)), min_size=1, max_size=6),
    st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m/%d/%y", "%y-%m-%d", "%d-%m-%y", "%d %b %Y", "%Y%m%d"]),
)
def test_a_column_is_read_rightly_or_called_ambiguous(days, spelling):
    try:
        found = read([day.strftime(spelling) for day in days])
    except InputError as error:
        assert "ambiguous" in str(error)
    else:
        assert found == [day.isoformat() for day in days]


@pytest.mark.parametrize(
    ("cells", "doubted"), [("24/01/15 24/02/03 24/03/20", True), ("15/01/24 03/02/24 20/03/24", False)]
)
def test_a_two_digit_year_that_may_come_first_is_warned_of(cells, doubted):
    table = parse_table("day\n" + cells.replace(" ", "\n"))
    table.dates("day")
    assert any("ymd" in warning for warning in table.warnings) == doubted
