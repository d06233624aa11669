from datetime import datetime
from pathlib import Path

import numpy as np
import pytest

from qcore import InputError
from qcore.tables import ColumnSpec, ReadOptions, Table, read_table

TWO = "K0100 2\nK1001/1 P-1\nK2002/1 Bore\nK2002/2 Depth\n"


def encoded(text):
    """In these fixtures | stands for the byte between characteristics, and ~ for the one between fields."""
    return text.replace("|", "\x0f").replace("~", "\x14").replace("\n", "\r\n").encode("cp1252")


def dfq(text, **options):
    return read_table(encoded(text), ReadOptions(**options))


def test_both_notations_give_the_same_table():
    positional = dfq(TWO + "2.4993E+0002~0~2.3.2024/8:05:7~~#B1|1,5\n\n250|1,234")
    keyed = dfq(
        TWO + "K0001/1 249.93\nK0001/2 1.5\nK0004/0 02.03.24/08:05:07\nK0006/1 #B1\n"
        "K0001 250|1.234\nK0004/1 3/2/2024 08:05:07\nK0006/0 B1\nK9999 unknown\n"
    )
    for table in (positional, keyed):
        assert table.columns == ("Bore", "Depth", "Date", "Batch")
        assert table.numbers("Bore").tolist() == [249.93, 250]
        assert table.numbers("Depth").tolist() == [1.5, 1.234]
        assert table.dates("Date").tolist() == [datetime(2024, 3, 2, 8, 5, 7)] * 2
        assert table.texts("Batch").tolist() == ["B1", "B1"]
    assert positional.row_number(1) == 7


def test_a_lone_hash_ends_the_batch_and_key_lines_add_to_a_positional_line():
    table = dfq(TWO + "1~0~24-03-02~0~#B1~0~7|2\nK0080/0 first\n3~0~~~#|4\nK0080/1 second\n5|6")
    assert table.texts("Batch").tolist() == ["B1", "", ""]
    assert table.texts("Subgroup").tolist() == ["first", "second", ""]
    assert table.texts("Operator").tolist() == ["7", "", ""]
    assert table.dates("Date")[2] == np.datetime64("2024-03-02")
    assert "Cavity" not in table.columns


def test_details_that_differ_get_a_column_for_each_characteristic():
    table = dfq(TWO + "1~0~2.3.2024/8:00~~#A|2~0~2.3.2024/8:01~~#B")
    assert table.columns == ("Bore", "Depth", "Date", "Bore: batch", "Depth: batch")


def test_attributes():
    table = dfq(TWO + "1|0~256\n0~255|2\n99~129|3\n4|4\nK0002/1/4 290\n5")
    np.testing.assert_array_equal(table.numbers("Bore"), [1, np.nan, np.nan, np.nan, 5])
    np.testing.assert_array_equal(table.numbers("Depth"), [2, 3, 4, np.nan, np.nan])
    assert table.texts("Bore: excluded").tolist() == ["", "", "99 (attribute 129)", "4 (attribute 290)", ""]
    assert "2 values marked invalid" in table.warnings[0]


def test_counts_come_with_their_sample_size():
    table = dfq(TWO + "K2004/2 1\n1.5|50000~3~0~0~1.2.2024\nK0001/1 1.6\nK0020/2 80000\nK0021/2 0\n")
    assert table.numbers("Depth").tolist() == [3, 0]
    assert table.numbers("Depth: sample size").tolist() == [50, 80]


@pytest.mark.parametrize(
    ("keys", "spec"),
    [
        ("K2110 9,9\nK2111 10.1\nK2101 10\nK2142 µm\nK2120 0", {"lsl": 9.9, "usl": 10.1, "target": 10, "unit": "µm"}),
        ("K2101/1 0.3\nK2112/1 -0.1\nK2113/1 +0.6\nK2100/1 0.4", {"lsl": 0.2, "usl": 0.9, "target": 0.4}),
        ("K2110/1 0\nK2120/1 2\nK2111/1 0.02", {"usl": 0.02}),
        ("K2142/1 mm\nK2142/0 cm\nK8500/0 5", {"unit": "mm", "subgroup_size": 5}),
        ("K8500/1 3\nK8501/1 1", {}),
        ("K2110/1 0\nK2111/1 0", {}),
        ("K2111/1 wide", {}),
    ],
)
def test_specs(keys, spec):
    table = dfq(f"{TWO}{keys}\n1|2")
    assert table.specs["Bore"] == Table.from_bytes(table.to_bytes()).specs["Bore"] == ColumnSpec(**spec)


def test_parts_are_sheets():
    text = TWO.replace("K2002/2", "K1001/2 P-2\nK2002/2") + "K0001/1 1\nK0001/1 2\nK0001/2 3\n"
    first = dfq(text)
    assert (first.sheets, first.columns, len(first)) == (("P-1", "P-2"), ("Bore",), 2)
    assert "`sheet`" in first.warnings[0]
    assert dfq(text, sheet="p-2").numbers("Depth").tolist() == [3]


def test_characteristics_of_one_name_are_told_apart_by_number():
    assert dfq("K0100 3\nK2001 10|20|30\nK2002 X|X\n1|2|3").columns == ("10 X", "20 X", "Characteristic 30")


def test_an_impossible_date_is_not_read_in_another_order():
    with pytest.raises(InputError, match="13/01/2024"):
        dfq(TWO + "1~0~13/01/2024/08:00|2").dates("Date")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TWO + "~".join("1" * 20), "Line 5 has 20 fields"),
        (TWO + "1|2|3", "Line 5 has a value for characteristic 3"),
        (TWO + "1|2\n1|2.O", "Line 6 has “2.O”"),
        (TWO + "K0004/1 1.1.2024", "Line 5 describes a value"),
        (TWO, "no values"),
        ("1~0|2~0\n", "without their description"),
    ],
)
def test_refusals_name_the_line(text, message):
    with pytest.raises(InputError, match=message):
        dfq(text)


@pytest.mark.parametrize("opened", ["run.dfd", "run.DFX"])
def test_a_pair_is_read_from_either_half(tmp_path, opened):
    (tmp_path / "run.dfd").write_text(TWO.strip(), encoding="utf-16")
    (tmp_path / "run.DFX").write_bytes(encoded("1|2\n3|4\n"))
    table = read_table(tmp_path / opened)
    assert (table.numbers("Depth").tolist(), table.row_number(1)) == ([2, 4], 2)


def test_a_list_of_codes_is_not_taken_for_this_format():
    assert read_table(b"K1001\nK2002\nK1001\n").codes("Column 1")[1] == ("K1001", "K2002")


def test_the_example():
    table = read_table(Path(__file__).parents[3] / "data" / "examples" / "bearing-housing.dfq")
    assert (len(table), table.warnings) == (125, ())
    assert table.specs["Shoulder depth"] == ColumnSpec(unit="mm", lsl=11.95, usl=12.05, target=12, subgroup_size=5)
