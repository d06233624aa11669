import numpy as np
import pytest

from qcore import InputError
from qcore.tables import parse_table
from ui.analyses.calibration.records import HistoryColumns, is_history, read_history

DATES = ["2020-01-15", "2021-01-20", "2022-02-25"]


def read(text, **entries):
    return read_history(parse_table(text), HistoryColumns.read(entries))


def with_cells(header, *cells):
    return "\n".join([header, *(f"007,{date},{cell}" for date, cell in zip(DATES, cells, strict=True))])


@pytest.mark.parametrize(
    ("text", "entries"),
    [
        (with_cells("instrument,date,result", "pass", "fail", "pass"), {}),
        (with_cells("Serial No.,Cal Date,In tolerance?", "yes", "no", "yes"), {}),
        (with_cells("Asset ID,Done,Failed", "0", "1", "0"), {}),
        (with_cells("Tag,Date,As found,Status,Result", "9.9,active,OK", "10.4,active,NOK", "10,active,OK"), {}),
        (with_cells("Gage ID,Date,Result,As found", "pass,In Tol", "pass,OOT", "pass,In Tol"), {}),
        (with_cells("id,date,Error (mK),Tolerance", ",", "-2.5,±2", "2,±2"), {}),
        (with_cells("id,date,Error mV,Tolerance (+/-)", ",", "-2.5,2", "2,2"), {}),
        (with_cells("id,date,Error [% of span],MPE (% of span)", "0,2", "-2.5,2", "2,2"), {}),
        (with_cells("id,date,result,error_mK", "pass,", "pass,1.5", "pass,0.5"), {"tolerance": "1"}),
        (with_cells("id,date,result", "A", "C", "ok"), {"pass_word": ["a"], "fail_word": ["c"]}),
        (with_cells("What,When,How", "ok", "bad", "ok"), {"instrument_column": "what", "result_column": "how"}),
        ("Прибор;Дата поверки;Результат\n007;15.01.2020;годен\n007;20.01.2021;брак\n007;25.02.2022;годен", {}),
    ],
)
def test_the_ways_people_write_one_history(text, entries):
    history = read(text, **entries)
    assert (history.instruments, history.failed.tolist()) == (("007",), [False, True, False])
    assert history.date.tolist() == np.array(DATES, "datetime64[D]").tolist()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (with_cells("id,date,result", "pass", "pas", "pass"), "row 3, column “result”: The result “pas”"),
        (with_cells("id,date,result", "1", "0", "1"), "row 2, column “result”.*`pass_word`"),
        (with_cells("id,date,result", "pass", "", "pass"), "row 3: This record has no result"),
        (with_cells("id,date,result", "ok", "ok", "ok") + "\n007,2021-01-20,nok", "row 5: “007” has both"),
        (with_cells("id,date,error", "1", "2", "3"), "give `tolerance`"),
        (with_cells("id,date,error,tol", "1,2", "2,", "3,2"), "row 3: This error has no tolerance"),
        (with_cells("id,date,error,tol", "1,2", "2,two", "3,2"), "row 3, column “tol”"),
        (with_cells("id,date,error_mK,Tolerance (K)", "1,2", "2,2", "3,2"), "different units"),
        (with_cells("id,Next due,result", "ok", "ok", "ok"), "no column that holds the date.*`date_column`"),
        (with_cells("id,date,remark", "ok", "ok", "ok"), "no column that holds the result.*“remark”"),
    ],
)
def test_a_fault_is_named_with_its_row(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_a_type_column_is_a_family_only_if_each_instrument_has_one():
    assert read(with_cells("id,date,result,Type", "ok,Dial", "ok,dial", "ok,")).families == ("Dial",)
    assert read(with_cells("id,date,result,Type", "ok,initial", "ok,periodic", "ok,periodic")).families == (
        "All instruments",
    )


def test_dates_in_the_future_are_doubted():
    assert "row 3" in read("id,date,result\nA,2020-01-01,ok\nA,2120-01-01,ok").warnings[0]


def test_two_spellings_of_an_instrument_are_pointed_out():
    rows = "id,date,result\nPG-007,2020-01-01,ok\n{},2021-01-01,ok"
    assert "“PG-007” and “PG 7”" in read(rows.format("PG 7")).warnings[0]
    assert read(rows.format("PG-070")).warnings == ()


def test_a_description_taken_for_the_instruments_name_is_pointed_out():
    rows = [f"{2 * n + k},Micrometer,S{n},202{k}-0{n + 1}-20,ok" for n in range(3) for k in range(2)]
    text = "\n".join(["ID,Instrument,Serial,Date,Result", *rows])
    assert "“Serial” tells 3 apart" in read(text).warnings[0]
    assert read(text, instrument_column="Serial").warnings == ()


def test_measurements_are_not_taken_for_a_history():
    assert is_history(parse_table(with_cells("id,date,result", "ok", "ok", "ok")))
    assert not is_history(parse_table(with_cells("id,date,diameter", "1", "2", "3")))


@pytest.mark.parametrize(
    "text",
    [
        with_cells("id,date,Result (as left),Result (as found)", "pass,pass", "pass,fail", "pass,pass"),
        with_cells("id,date,Error (after),Error (before),Tolerance mV", "0,1,2", "0,3,2", "0,1,2"),
    ],
)
def test_an_as_left_column_is_never_taken_for_the_as_found_one(text):
    assert read(text).failed.tolist() == [False, True, False]


@pytest.mark.parametrize("header", ["Error mV,Tolerance %", "error_mV,tolerance/V"])
def test_unlike_units_are_refused_however_the_headings_carry_them(header):
    with pytest.raises(InputError, match="different units"):
        read(with_cells(f"id,date,{header}", "1,2", "3,2", "1,2"))
