import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from qcore import InputError
from qcore.tables import ReadOptions, Table, parse_table

HISTORY = """Calibrations

Serial No.;Cal-date;Error [mm];adjusted;note
007;03/02/2024;1,200;да;
NA;31/01/2024;0,25;No;
007;;oops;;
012;04/02/2024;;1;
"""


@pytest.fixture
def table():
    return parse_table(HISTORY, name="history.csv")


def test_names_match_loosely(table):
    assert table.find(" serial  NO. ") == table.find_any("instrument", "serial_no") == "Serial No."
    assert table.find("error") == table.find_any("error") == "Error [mm]"
    assert table.find_any("cal date", "note") == "Cal-date"
    assert table.find_any("date", "") is None
    with pytest.raises(
        InputError, match=r"history.csv has no column “width”. Its columns are “Serial No.”, “Cal-date”"
    ):
        table.find("width")


def test_an_exact_name_wins_and_a_tie_is_refused():
    table = parse_table("d,D,size (mm),size (in)\n1,2,3,4\n5,6,7,8\n")
    assert table.numbers("D")[0] == 2
    with pytest.raises(InputError, match="could be"):
        table.find("size")


def test_kinds(table):
    assert [table.kind(column) for column in table.columns] == ["text", "date", "number", "text", "empty"]


def test_identifiers_stay_as_written(table):
    assert table.texts("serial no").tolist() == ["007", "NA", "007", "012"]
    codes, labels = table.codes("adjusted")
    assert (codes.tolist(), labels) == ([0, 1, -1, 2], ("да", "No", "1"))
    with pytest.raises(InputError, match=r"row 6.*empty"):
        table.texts("adjusted", required=True)


def test_spellings_of_one_label_are_joined_unless_case_matters():
    table = parse_table("defect\nDENT\ncafé\ndent\ncafe\u0301\ndent.\ndent\n")
    codes, labels = table.codes("defect")
    assert (codes.tolist(), labels) == ([0, 1, 0, 1, 0, 0], ("dent", "café"))
    assert "“DENT” as “dent”" in table.warnings[0]
    assert table.codes("defect", match_case=True)[1] == ("DENT", "café", "dent", "dent.")


def test_flags(table):
    assert table.flags("adjusted").tolist() == [True, False, False, True]
    with pytest.raises(InputError, match="“007” is neither yes nor no"):
        table.flags("serial no")
    with pytest.raises(InputError, match="empty"):
        table.flags("adjusted", required=True)


def test_a_part_keeps_rows_and_spellings_and_ignores_faults_elsewhere(table):
    part = table.take(np.array([True, False, False, True])).take([1, 0])
    np.testing.assert_array_equal(part.numbers("error"), [np.nan, 1.2])
    assert part.dates("cal date").tolist() == [datetime.datetime(2024, 2, 4), datetime.datetime(2024, 2, 3)]
    assert str(part.error(0, "note", "too late.")) == "history.csv, row 7, column “note”: too late."
    assert part.preview(1)["Serial No."] == ["012"]
    assert len(table.take([]).numbers("error")) == 0


def test_renaming_changes_messages_only(table):
    stored = table.take([1]).renamed("Line 4")
    assert str(stored.error(0, None, "late.")) == "Line 4, row 5: late."
    assert table.name == "history.csv"


def test_changing_an_array_does_not_change_the_table():
    table = parse_table("x\n1\n2\n")
    table.numbers("x")[0] = 9
    assert table.numbers("x")[0] == 1


def test_a_header_alone_is_a_table_of_no_rows():
    table = Table.from_bytes(parse_table("lot,size\n").to_bytes())
    assert (table.columns, len(table), table.kind("size")) == (("lot", "size"), 0, "empty")
    assert [len(read("lot")) for read in (table.numbers, table.dates, table.texts, table.flags)] == [0] * 4


def test_from_lists_arrays_and_series():
    table = Table.from_columns(
        {
            "size": np.array([24.947, np.nan]),
            "typed in": ["7,25", None],
            "mixed": [1.234, "2,5"],
            "serial": [1234567890123.0, 5.0],
            "day": pd.Series([pd.Timestamp("2024-02-03 08:00"), pd.NaT]),
            "count": pd.Series([3, None], dtype="Int64"),
            "ok": [True, False],
        },
        "typed data",
    )
    np.testing.assert_array_equal(table.numbers("size"), [24.947, np.nan])
    np.testing.assert_array_equal(table.numbers("typed in"), [7.25, np.nan])
    np.testing.assert_array_equal(table.numbers("count"), [3, np.nan])
    assert table.numbers("mixed").tolist() == [1.234, 2.5]
    assert table.texts("serial").tolist() == ["1234567890123", "5"]
    assert table.dates("day").tolist() == [datetime.datetime(2024, 2, 3, 8), None]
    assert table.flags("ok").tolist() == [True, False]
    with pytest.raises(InputError, match="differ in length"):
        Table.from_columns({"a": [1], "b": [1, 2]})


def test_stored_bytes_keep_what_the_other_rows_had_settled(table):
    stored = Table.from_bytes(table.take([0]).to_bytes())
    assert (stored.name, stored.columns, stored.row_number(0)) == ("history.csv", table.columns, 4)
    assert stored.dates("cal date")[0] == np.datetime64("2024-02-03")
    assert stored.numbers("error")[0] == 1.2


def test_stored_bytes_keep_the_options_and_typed_numbers():
    given = parse_table("x;y\n1,200;a\n", ReadOptions(decimal="point"))
    assert Table.from_bytes(given.to_bytes()).numbers("x")[0] == 1200
    mixed = Table.from_columns({"x": [1.234, "2,5"]})
    assert Table.from_bytes(mixed.to_bytes()).numbers("x").tolist() == [1.234, 2.5]


def test_a_table_stored_by_the_first_release_is_readable():
    stored = Table.from_bytes((Path(__file__).parent / "files" / "stored-v1.parquet").read_bytes())
    assert stored.texts("serial no").tolist() == ["007", "NA"]
    assert stored.numbers("error").tolist() == [1.2, 0.25]
    assert stored.dates("cal date")[0] == np.datetime64("2024-02-03")


def test_damaged_bytes_are_refused(table):
    with pytest.raises(InputError, match="damaged"):
        Table.from_bytes(table.to_bytes()[:-20])
