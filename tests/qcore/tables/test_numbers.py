import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qcore import InputError
from qcore.tables import ReadOptions, Table, parse_table


def table_of(cells, separator=";", beside=None, **options):
    rows = [f'"{cell}"{separator}"{beside or "A"}"' for cell in cells]
    return parse_table("\n".join([f"x{separator}other", *rows]), ReadOptions(**options))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1.5", "-.5", "+2.", "1E-3", "007"], [1.5, -0.5, 2, 0.001, 7]),
        (["1,5", "−0,25", "2,4993E+0002", "24,947"], [1.5, -0.25, 249.93, 24.947]),
        (["1,234.5", "2,000", "12"], [1234.5, 2000, 12]),
        (["1.234,5", "2.000", "12"], [1234.5, 2000, 12]),
        (["1 234,5", "2\u00a0000", "1\u202f000 000"], [1234.5, 2000, 1e6]),
        (["1'234.5", "2’000"], [1234.5, 2000]),
        (["1,234,567", "1,200"], [1234567, 1200]),
        (["0,947", "1,012"], [0.947, 1.012]),
        (["1e300", "1e-300"], [1e300, 1e-300]),
        (["12.5 mm", "13mm", "14"], [12.5, 13, 14]),
        (["2.5", "2,5", "3,25"], [2.5, 2.5, 3.25]),
    ],
)
@pytest.mark.parametrize("separator", ",;")
def test_the_column_settles_its_own_spelling(cells, expected, separator):
    assert table_of(cells, separator).numbers("x").tolist() == expected


@pytest.mark.parametrize(
    ("cell", "separator", "beside", "expected", "doubted"),
    [
        ("24,947", ";", None, 24.947, False),
        ("24,947", "\t", None, 24.947, False),
        ("24,947", "\t", "1.5", 24.947, True),
        ("24,947", ",", "1,5", 24.947, False),
        ("24,947", ",", "1.5", 24947, True),
        ("24.947", ",", None, 24.947, False),
        ("24.947", ";", None, 24.947, False),
        ("24.947", ";", "31.01.2024", 24.947, False),
        ("24.947", ";", "1,5", 24947, True),
    ],
)
def test_the_file_settles_three_digits_after_a_mark(cell, separator, beside, expected, doubted):
    table = table_of([cell] * 3, separator, beside)
    assert table.numbers("x").tolist() == [expected] * 3
    assert cell in table.guesses[-1]
    assert any("`decimal`" in warning for warning in table.warnings) == doubted


def test_with_no_clue_a_quoted_comma_is_refused_until_the_option_settles_it():
    with pytest.raises(InputError, match=r"row 2.*“24,947” could hold decimals or thousands. Set `decimal`"):
        table_of(["24,947"], ",").numbers("x")
    assert table_of(["24,947"], ",", decimal="comma").numbers("x")[0] == 24.947
    assert table_of(["24,947"], ";", decimal="point").numbers("x")[0] == 24947


@pytest.mark.parametrize("cells", [["24,95", "24,947", "24.951"], ["24,946", "24,947", "24.951"]])
def test_a_slip_of_the_finger_is_not_read_as_thousands(cells):
    with pytest.raises(InputError, match=r"row 4.*“24.951” could hold"):
        table_of(cells).numbers("x")


def test_whole_numbers_near_the_thousands_raise_a_doubt():
    table = table_of(["950", "1,200", "870"], "\t")
    table.numbers("x")
    assert "set `decimal` to point" in table.warnings[0]


def test_a_clue_far_down_the_column_counts():
    assert table_of(["1,200"] * 3000 + ["1,200,000"]).numbers("x")[0] == 1200
    assert table_of(["1.200"] * 3000 + ["1.25"], beside="1,5").numbers("x")[0] == 1.2


@pytest.mark.parametrize(
    "bad",
    ["25.O31", "inf", "1e999", "#DIV/0!", "<0.01", "1,2,3", "12 34", "1_000", "0x10", "10²", "5 kg", "2024-01-31"],
)
def test_a_bad_cell_is_quoted_with_its_place(bad):
    table = table_of(["1.5", bad, "2", "3"])
    assert table.kind("x") == "number"
    with pytest.raises(InputError) as refusal:
        table.numbers("x")
    assert f"row 3, column “x”: “{bad}” is not a number" in str(refusal.value)


def test_mixed_units_are_refused():
    with pytest.raises(InputError, match="“2 m” is not a number"):
        table_of(["1 mm", "2 m"]).numbers("x")


def test_words_for_no_value_are_empty_with_a_warning():
    table = table_of(["1", "n/a", "", "NaN", "-"])
    np.testing.assert_array_equal(table.numbers("x"), [1, *[np.nan] * 4])
    assert "3 cells" in table.warnings[0]
    with pytest.raises(InputError, match=r"row 4.*empty"):
        table.numbers("x", required=True)
    with pytest.raises(InputError, match="“n/a” stands where a value is needed"):
        table.take([0, 1]).numbers("x", required=True)


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=8), st.sampled_from(".,"))
def test_every_float_is_read_back_exactly(values, mark):
    assert table_of([repr(value).replace(".", mark) for value in values]).numbers("x").tolist() == values


@given(st.lists(st.integers(-(10**11), 10**11), min_size=1, max_size=8), st.sampled_from([",.", ".,", " ,", "'."]))
def test_grouped_thousands_are_read_back(cents, marks):
    cells = [f"{amount / 100:,.2f}".translate(str.maketrans(",.", marks)) for amount in cents]
    assert table_of(cells).numbers("x").tolist() == [amount / 100 for amount in cents]


@pytest.mark.parametrize("cells", [["2.000", "5.000"], ["1.500", "12", "7"], ["2,000", "12", "7"]])
def test_what_looks_like_thousands_is_doubted_even_after_storing(cells):
    table = parse_table("lot;size\n" + "".join(f"A;{cell}\n" for cell in cells))
    for read in (Table.from_bytes(table.to_bytes()), table):
        read.numbers("size")
        assert "set `decimal`" in read.warnings[0]


@pytest.mark.parametrize("text", ["x\n24.950\n25.000\n", "x\n25\n24.947\n", "x,y\n10.000,0.5\n20.000,0.25\n"])
def test_ordinary_readings_are_not_doubted(text):
    table = parse_table(text)
    table.numbers("x")
    assert table.warnings == ()


def test_counts_are_whole_and_never_guessed():
    text = "lot;size\nA;2.000\nB;1.500\nC;80\n"
    with pytest.raises(InputError, match=r"row 2.*thousands mark. Set `decimal` to comma"):
        parse_table(text).counts("size")
    assert parse_table(text, ReadOptions(decimal="comma")).counts("size").tolist() == [2000, 1500, 80]
    with pytest.raises(InputError, match=r"row 3.*not a whole number"):
        parse_table(text, ReadOptions(decimal="point")).counts("size")
    assert parse_table("size;cost\n2.000;0,5\n80;1,5\n").counts("size").tolist() == [2000, 80]
    assert Table.from_columns({"size": [2.0, 80.0]}).counts("size").tolist() == [2, 80]


def test_percentages_do_not_mix_with_bare_numbers():
    assert parse_table("lot,scrap\nA,5%\nB,0\n").numbers("scrap").tolist() == [5, 0]
    with pytest.raises(InputError, match="5%"):
        parse_table("lot,scrap\nA,5%\nB,0.04\n").numbers("scrap")
