import datetime as dt

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calib.certificates import read_certificate
from data.register import certificate, condition, examples, result, table
from qcore import InputError

GOOD, BAD, UNJUDGED = table("0.1 0.2 -0.1", "pass"), table("0.1 0.2 0.5", "pass pass fail"), table("0 0 0", "")
EXAMPLE = examples()["thermometer-certificate.xml"]


def read(text):
    return read_certificate(text.encode(), "c.xml")


def test_the_as_found_table_comes_from_before_the_adjustment():
    found = read(EXAMPLE)
    assert (found.number, found.laboratory) == ("SIM-2025-0412", "Simulated laboratory")
    assert (found.date, found.due) == (dt.date(2025, 11, 18), dt.date(2026, 11, 18))
    assert (found.items[0].asset, found.items[0].serial, found.standards[0].serial) == ("TH-014", "88213", "R-4471")
    assert [reading.value for reading in found.found_readings] == [0.05, 0.18, 0.41]
    assert [reading.value for reading in found.left_readings] == [0.01, -0.02, 0.04]
    last = found.found_readings[-1]
    assert (last.label, last.unit, last.lower, last.upper) == ("Error at 200 °C", "K", -0.3, 0.3)
    assert (last.uncertainty, last.coverage_factor) == (0.06, 2)


@pytest.mark.parametrize(
    ("results", "overall", "expected"),
    [
        (result(GOOD), "", ("pass", "pass", False)),
        (result(BAD), "pass", ("fail", "fail", False)),
        (result(UNJUDGED), "", ("unknown", "unknown", False)),
        (result(UNJUDGED), "fail", ("fail", "fail", False)),
        (result(UNJUDGED), "noFail", ("unknown", "unknown", False)),
        (result(UNJUDGED), "conditionalFail", ("fail", "fail", False)),
        (result(GOOD, condition("beforeAdjustment", BAD)), "pass", ("fail", "pass", True)),
        (result(GOOD, condition("beforeRepair", UNJUDGED)), "pass", ("unknown", "pass", True)),
        (result(GOOD, condition("afterAdjustment")), "pass", ("unknown", "pass", True)),
        (result(GOOD, condition("afterAdjustment")) + result(GOOD), "pass", ("unknown", "pass", True)),
        (result(GOOD, condition("afterAdjustment")) + result(BAD), "", ("fail", "fail", True)),
        (
            result(BAD, condition("beforeAdjustment")) + result(GOOD, condition("afterAdjustment")),
            "",
            ("fail", "pass", True),
        ),
    ],
    ids=range(12),
)
def test_verdicts(results, overall, expected):
    found = read(certificate(results, overall))
    assert (found.as_found, found.as_left, found.adjusted) == expected
    assert any("unknown" in warning for warning in found.warnings) == (expected[0] == "unknown")


def test_a_conditional_pass_is_not_held_to_the_acceptance_limit():
    found = read(certificate(result(table("0.1 0.1 0.32", "pass pass conditionalPass", "acceptance")), ""))
    assert found.as_found == "pass"
    assert [reading.upper for reading in found.found_readings] == [0.3, 0.3, None]


def test_limits_in_another_unit_are_dropped_and_never_compared():
    text = certificate(result(GOOD)).replace(
        ">0.3</si:valueXMLList><si:unitXMLList>", ">300</si:valueXMLList><si:unitXMLList>\\milli"
    )
    assert {(reading.lower, reading.upper) for reading in read(text).found_readings} == {(-0.3, None)}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<!--", '<!DOCTYPE d [<!ENTITY a "b">]><!--', "DTD"),
        ("https://ptb.de/dcc", "urn:other", "not a PTB"),
        ("</items>", "", "not readable XML"),
        ("utf-8", "no-such-encoding", "not readable XML"),
        ("2025-11-18", "18.11.2025", "date is needed"),
        ("0.18", "0,18", "number is needed"),
        ("pass pass fail", "pass fail", "3 values"),
        ("0.18", "0 " * 10_001, "limit"),
    ],
    ids=range(8),
)
def test_refusals_name_the_file_and_the_fault(old, new, message):
    with pytest.raises(InputError, match=rf"c\.xml: .*{message}"):
        read(EXAMPLE.replace(old, new))


def test_deep_nesting_is_read():
    deep = GOOD.replace("<list>", "<list>" * 5000).replace("</list>", "</list>" * 5000)
    assert len(read(certificate(result(deep))).found_readings) == 3


@given(st.integers(0, EXAMPLE.count(">") - 1), st.sampled_from(["nan ", "1e999 ", "x", "1 2 3 4 ", "<list/>", "\\"]))
def test_any_damage_gives_a_result_or_a_refusal(place, junk):
    parts = EXAMPLE.split(">")
    parts[place + 1] = junk + parts[place + 1]
    try:
        found = read(">".join(parts))
    except InputError as error:
        assert error.message.startswith("c.xml: ")
    else:
        assert found.as_found != "pass"
