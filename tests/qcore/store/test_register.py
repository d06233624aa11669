"""Verifications, due dates, interval decisions and recalls."""

import datetime as dt
import random
from datetime import date

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qcore import InputError
from qcore.durations import DAY, MONTH, WEEK, YEAR
from qcore.store import Conflict, audit, intervals, recall, register, verifications
from qcore.store.due_dates import due_date
from qcore.store.schema import Family, Instrument, Point, Verification
from tests.qcore.store.sample_plant import ADMIN


def instrument(store, code, **values):
    return store.add(ADMIN, Instrument(code=code, **values))


def verify(store, what, day, as_found="pass", using=(), points=(), **values):
    record = Verification(instrument_id=what.id, date=date.fromisoformat(day), as_found=as_found, **values)
    return verifications.add(store, ADMIN, record, points=points, standard_ids=[standard.id for standard in using])


@pytest.mark.parametrize(
    ("last", "hours", "due"),
    [
        ("2024-01-31", MONTH, "2024-02-29"),
        ("2023-01-31", MONTH, "2023-02-28"),
        ("2024-02-29", YEAR, "2025-02-28"),
        ("2024-02-29", 4 * YEAR, "2028-02-29"),
        ("2023-08-31", 6 * MONTH, "2024-02-29"),
        ("2023-11-30", MONTH, "2023-12-30"),
        ("2023-12-15", MONTH, "2024-01-15"),
        ("2024-01-01", 365 * DAY, "2024-12-31"),
        ("2024-01-01", 6 * WEEK, "2024-02-12"),
        ("2024-01-01", 47.9, "2024-01-02"),
        ("2024-01-01", 1e-300, "2024-01-01"),
    ],
)
def test_due_dates_by_the_calendar(last, hours, due):
    assert due_date(date.fromisoformat(last), hours).isoformat() == due


@given(st.dates(date(1900, 1, 1), date(2100, 1, 1)), st.integers(1, 1200))
def test_whole_months_agree_with_pandas(last, months):
    assert due_date(last, months * MONTH) == (pd.Timestamp(last) + pd.DateOffset(months=months)).date()


def test_each_instrument_has_the_state_its_records_give(store):
    yearly = {"family_id": store.add(ADMIN, Family(name="Yearly", interval_hours=YEAR)).id}
    verify(store, instrument(store, "due today", **yearly), "2023-06-15")
    verify(store, instrument(store, "a day late", **yearly), "2023-06-14")
    verify(store, instrument(store, "30 days left", **yearly), "2023-07-15")
    verify(store, instrument(store, "31 days left", **yearly), "2023-07-16")
    verify(store, instrument(store, "own interval", interval_hours=MONTH, **yearly), "2024-01-31")
    verify(store, instrument(store, "failed", **yearly), "2024-06-01", "fail")
    verify(store, instrument(store, "left unfit", **yearly), "2024-06-01", "pass", as_left="fail", adjusted=True)
    verify(store, instrument(store, "restored", **yearly), "2024-06-01", "fail", as_left="pass")
    verify(store, instrument(store, "adjusted", **yearly), "2024-06-01", "fail", adjusted=True)
    verify(store, instrument(store, "retired", status="retired", **yearly), "2020-01-01")
    verify(store, instrument(store, "no family"), "2020-01-01")
    verify(store, instrument(store, "verified later", **yearly), "2024-06-16")
    mended = instrument(store, "last one void", **yearly)
    store.void(ADMIN, verify(store, mended, "2024-06-01"), "Wrong instrument")
    verify(store, mended, "2023-01-01")
    verify(store, mended, "2022-01-01")
    store.void(ADMIN, instrument(store, "void"), "A mistake")

    today = date(2024, 6, 15)
    assert [(entry.code, entry.state, entry.days_left) for entry in register.due_list(store, today)] == [
        ("failed", "failed", None),
        ("left unfit", "failed", None),
        ("last one void", "overdue", -166),
        ("own interval", "overdue", -107),
        ("a day late", "overdue", -1),
        ("verified later", "never-verified", None),
        ("due today", "due-soon", 0),
        ("30 days left", "due-soon", 30),
    ]
    others = {entry.code: entry.state for entry in register.entries(store, today)}
    assert len(others) == 13
    assert [others[code] for code in ("31 days left", "restored", "adjusted")] == ["current"] * 3
    assert (others["retired"], others["no family"]) == ("out-of-service", "no-interval")


def test_points_and_standards_are_corrected_with_their_old_values_kept(store):
    first, second = (instrument(store, code, is_standard=True) for code in ("REF-1", "REF-2"))
    limits = {"label": "5 bar", "lower": 4.9, "upper": 5.1}
    done = verify(store, instrument(store, "PG-1"), "2024-01-05", using=[first], points=[Point(as_found=5.1, **limits)])
    wrong = [Point(as_found=5.2, **limits)]
    with pytest.raises(InputError, match=r"“5 bar” reads 5\.2, out of tolerance"):
        verifications.correct(store, ADMIN, done, "Misread", points=wrong)
    for _ in range(2):
        verifications.correct(store, ADMIN, done, "Misread", points=wrong, standard_ids=[second.id], as_found="fail")
    with pytest.raises(Conflict):
        verifications.correct(store, ADMIN, done, "From a stale page", standard_ids=[])
    details = verifications.details(store, done.id)
    assert (details.points[0].as_found, [standard.code for standard in details.standards]) == (5.2, ["REF-2"])
    _, entry = audit.of_record(store, done)
    assert (entry.before["points"][0]["as_found"], entry.before["standards"]) == (5.1, ["REF-1"])
    assert entry.title == "PG-1, 2024-01-05, fail"


def test_a_standard_in_use_cannot_be_voided_out_of_a_recall(store):
    standard = instrument(store, "REF-1", is_standard=True)
    done = verify(store, instrument(store, "PG-1"), "2024-01-05", using=[standard])
    with pytest.raises(InputError, match="used by 1 verification"):
        store.void(ADMIN, standard, "Scrapped")
    store.void(ADMIN, done, "Never done")
    assert store.void(ADMIN, standard, "Never existed").voided_at


def test_impossible_verifications_are_refused(sqlite_store):
    store = sqlite_store
    standard, gauge = instrument(store, "REF-1", is_standard=True), instrument(store, "PG-1")
    verify(store, gauge, "2024-01-05")
    for message, arguments in {
        "exists already": (gauge, "2024-01-05"),
        "in the future": (gauge, (date.today() + dt.timedelta(days=3)).isoformat()),
        "from 1900": (gauge, "0024-01-05"),
        "against itself": (standard, "2024-01-05", "pass", [standard]),
        "not marked as a reference standard": (standard, "2024-01-05", "pass", [gauge]),
        "Point 1: A point needs a reading": (gauge, "2024-02-05", "pass", [], [Point(nominal=1)]),
        "`lower` must be below": (gauge, "2024-02-05", "pass", [], [Point(as_found=1, lower=2, upper=0)]),
    }.items():
        with pytest.raises(InputError, match=message):
            verify(store, *arguments)
    assert len(store.all(Verification)) == 1


def test_a_plan_is_accepted_whole_once_and_with_its_evidence(store, engineer):
    a, b = (store.add(ADMIN, Family(name=name, interval_hours=YEAR)) for name in "AB")
    plan = [intervals.Proposal(a, 5 * MONTH, {"readiness": 0.93}), intervals.Proposal(b, YEAR, {"readiness": 0.99})]
    for _ in range(2):
        intervals.accept_plan(store, engineer, plan, reason="Yearly review")
    assert [(f.name, d.old_hours, d.new_hours, d.evidence, d.created_by) for d, f in intervals.decisions(store)] == [
        ("B", YEAR, YEAR, {"readiness": 0.99}, "engineer"),
        ("A", YEAR, 5 * MONTH, {"readiness": 0.93}, "engineer"),
    ]
    with pytest.raises(Conflict):
        intervals.accept_plan(store, engineer, [intervals.Proposal(b, MONTH, {}), intervals.Proposal(a, MONTH, {})])
    assert [family.interval_hours for family in store.all(Family)] == [5 * MONTH, YEAR]


def test_a_recall_runs_from_the_last_pass_and_onward(store):
    master, working, other = (instrument(store, code, is_standard=True) for code in ("MASTER", "WORKING", "OTHER"))
    gauge = {name: instrument(store, name) for name in "ABCDEFG"}
    verify(store, master, "2022-01-10")
    verify(store, master, "2023-01-10")
    verify(store, gauge["A"], "2023-01-09", using=[master])  # before the last pass
    verify(store, gauge["B"], "2023-01-10", using=[master])  # on its day
    verify(store, gauge["C"], "2023-02-01", using=[working])  # before WORKING met MASTER
    verify(store, working, "2023-03-01", using=[master, other])
    verify(store, gauge["D"], "2023-04-01", using=[working])
    verify(store, other, "2023-05-01", using=[working])  # a circle
    verify(store, working, "2023-06-01", using=[other])
    verify(store, gauge["E"], "2023-07-01", using=[working])
    store.void(ADMIN, verify(store, gauge["F"], "2023-08-01", using=[master]), "Never done")
    verify(store, gauge["B"], "2023-09-01")
    verify(store, working, "2023-10-01")  # sent out: cleared
    verify(store, gauge["F"], "2023-11-01", using=[working])
    verify(store, master, "2024-01-10", "fail", as_left="pass")
    verify(store, gauge["G"], "2024-01-11", using=[master])

    found = recall.trace(store, master.id)
    assert (found.since, found.until) == (date(2023, 1, 10), date(2024, 1, 10))
    assert [(s.step, s.code, s.through, str(s.date), str(s.verified_again)) for s in found.suspects] == [
        (1, "B", "MASTER", "2023-01-10", "2023-09-01"),
        (1, "WORKING", "MASTER", "2023-03-01", "2023-10-01"),
        (2, "D", "WORKING", "2023-04-01", "None"),
        (2, "OTHER", "WORKING", "2023-05-01", "None"),
        (3, "WORKING", "OTHER", "2023-06-01", "2023-10-01"),
        (4, "E", "WORKING", "2023-07-01", "None"),
    ]
    recalled = {e.code: e.recalled_by for e in register.entries(store) if e.state == "recalled"}
    assert recalled == dict.fromkeys(("D", "E", "OTHER"), "MASTER")
    assert not any(entry.recalled_by for entry in register.entries(store, date(2024, 1, 9)))


@pytest.mark.parametrize("seed", range(3))
def test_the_register_bars_just_what_the_recalls_list(sqlite_store, seed):
    store, rng = sqlite_store, random.Random(seed)
    stock = [instrument(store, f"I-{number}", is_standard=number < 5) for number in range(12)]
    for number in range(60):
        what, day = rng.choice(stock), f"2024-01-{rng.randint(1, 28):02}"
        using = [standard for standard in rng.sample(stock[:5], rng.randint(0, 2)) if standard is not what]
        found, left = rng.choices(["pass", "fail", "unknown"], [6, 1, 1], k=2)
        verify(store, what, day, found, using, as_left=left, certificate=str(number))
    failures = [v for v in store.all(Verification) if "fail" in (v.as_found, v.as_left)]
    traced = (suspect for v in failures for suspect in recall.trace(store, v.instrument_id, v.id).suspects)
    listed = {suspect.code for suspect in traced if suspect.verified_again is None}
    assert {entry.code for entry in register.entries(store) if entry.recalled_by} == listed != set()


def test_a_standard_that_never_passed_and_was_not_restored_is_in_doubt_throughout(sqlite_store):
    store = sqlite_store
    master, gauge = instrument(store, "MASTER", is_standard=True), instrument(store, "A")
    for day in ("2020-01-01", "2024-06-01"):
        verify(store, gauge, day, using=[master])
    verify(store, master, "2021-01-01", "unknown")
    with pytest.raises(InputError, match="nothing to recall"):
        recall.trace(store, master.id)
    verify(store, master, "2024-01-01", "fail")
    found = recall.trace(store, master.id)
    assert (found.since, found.until, len(found.suspects)) == (None, None, 2)
