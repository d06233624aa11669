"""Importing and exporting the history."""

import dataclasses
import gc
from datetime import date, timedelta

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from qcore import InputError
from qcore.results import plain
from qcore.store import DatabaseUnusable, audit, backups, history, importing, register, verifications
from qcore.store.history import HistoryRecord
from qcore.store.schema import Instrument, Point, Verification
from tests.qcore.store.sample_plant import ADMIN, fill_register

DAY = date(2024, 1, 5)
RECORDS = [
    HistoryRecord("PG-1", DAY, "pass", family="Манометры", details={"location": "Line 2"}),
    HistoryRecord("pg-1 ", date(2023, 1, 5), "fail", family="МАНОМЕТРЫ", details={"location": "Lab", "serial": "007"}),
    HistoryRecord("PG-2", DAY, "pass", certificate="C-1", standards=("REF-1",), points=(Point(as_found=1.5),)),
]


def counts(store, records):
    result = importing.import_history(store, ADMIN, records)
    return result.added, result.skipped


def comparable(records):
    def point(found):
        return {name: getattr(found, name) for name in verifications.POINT_FIELDS}

    return [plain(dataclasses.replace(record, points=tuple(map(point, record.points)))) for record in records]


def test_an_import_does_what_its_preview_said_and_nothing_when_repeated(store):
    preview = importing.preview(store, RECORDS).to_dict()
    assert not any(backups.row_counts(store).values())
    assert preview == importing.import_history(store, ADMIN, RECORDS, source="old.csv").to_dict()
    assert (preview["added"], preview["skipped"], preview["new_families"]) == (3, 0, ["Манометры"])
    assert [(found.code, found.location, found.serial, found.is_standard) for found in store.all(Instrument)] == [
        ("PG-1", "Line 2", "007", False),
        ("PG-2", "", "", False),
        ("REF-1", "", "", True),
    ]
    assert [entry.reason for entry in audit.of_record(store, store.all(Verification)[1])] == ["Imported from old.csv"]
    before = backups.row_counts(store)
    assert counts(store, RECORDS[::-1]) == (0, 3)
    assert backups.row_counts(store) == before
    assert counts(store, [*RECORDS, HistoryRecord("PG-2", date(2024, 7, 1), "pass")]) == (1, 3)


def test_an_old_file_undoes_no_correction(store):
    counts(store, RECORDS)
    first, second, _ = store.all(Verification)
    verifications.correct(store, ADMIN, first, "Wrong day and result", date=date(2024, 1, 6), as_found="fail")
    store.void(ADMIN, second, "Never done")
    store.correct(ADMIN, store.find(Instrument, "PG-2"), "New label", code="PG-002")
    assert counts(store, RECORDS) == (0, 3)
    assert counts(store, history.export(store)) == (0, 2)


def test_an_export_imports_to_the_same_records(store, sqlite_store):
    fill_register(sqlite_store, "")
    counts(sqlite_store, [dataclasses.replace(RECORDS[2], instrument="PG-9", note="two\nlines\t\\N", adjusted=False)])
    exported = history.export(sqlite_store)
    assert counts(sqlite_store, exported) == (0, 4)
    assert counts(store, exported) == (4, 0)
    assert comparable(history.export(store)) == comparable(exported)
    assert (exported[0].points[0].as_found, exported[0].standards) == (5.2, ("REF-1",))
    assert len(history.export(store, family_id=1, parts=False)) == 3


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        (HistoryRecord(" ", DAY, "pass"), "`instrument` is required"),
        (HistoryRecord("PG-3", None, "pass"), "`date` is required"),
        (HistoryRecord("PG-3", DAY, "maybe"), "`as_found` must be"),
        (HistoryRecord("PG-3", DAY, "pass", details={"status": "gone"}), "`status` must be"),
        (HistoryRecord("PG-3", DAY, "pass", standards=("pg-3",)), "against itself"),
        (HistoryRecord("PG-1", date(2024, 9, 1), "pass", family="Other"), "An instrument has one family"),
        (HistoryRecord("PG-1", DAY, "pass", adjusted=True), "but other details"),
    ],
)
def test_one_bad_record_is_named_and_nothing_is_stored(sqlite_store, bad, message):
    with pytest.raises(InputError, match=message) as refusal:
        counts(sqlite_store, [*RECORDS, bad])
    assert refusal.value.index == 3
    assert not any(backups.row_counts(sqlite_store).values())


def test_records_of_one_day_are_paired_with_the_registers(sqlite_store):
    counts(sqlite_store, RECORDS)
    assert counts(sqlite_store, [HistoryRecord("PG-2", DAY, "pass")]) == (0, 1)
    assert counts(sqlite_store, [HistoryRecord("PG-1", DAY, "pass", certificate="C-7")]) == (0, 1)
    with pytest.raises(InputError, match="on 2024-01-05 as pass, and this row says fail"):
        counts(sqlite_store, [HistoryRecord("PG-1", DAY, "fail")])
    assert counts(sqlite_store, [HistoryRecord("PG-1", DAY, "fail"), RECORDS[0]]) == (1, 1)
    assert counts(sqlite_store, [HistoryRecord("PG-2", DAY, "pass", certificate="C-2")]) == (1, 0)


def test_doubts_are_warned_of(sqlite_store):
    counts(sqlite_store, RECORDS)
    future = HistoryRecord("PG-1", date.today() + timedelta(days=400), "pass", family="Other")
    repeats, dates, families = importing.preview(sqlite_store, [future, future]).warnings
    assert "1 row" in repeats
    assert "in the future" in dates
    assert "another family" in families


@pytest.mark.parametrize(
    "detail",
    [
        {"as_left": "fail"},
        {"adjusted": True},
        {"certificate": "C-7"},
        {"note": "Bent needle"},
        {"standards": ("REF-1",)},
        {"points": (Point(as_found=1.0),)},
    ],
    ids=lambda detail: next(iter(detail)),
)
def test_what_only_a_skipped_row_says_is_not_lost_in_silence(sqlite_store, detail):
    counts(sqlite_store, RECORDS)
    again = importing.preview(sqlite_store, [dataclasses.replace(RECORDS[0], **detail), *RECORDS[1:]])
    assert again.added == 0
    assert "other details than the file gives: “PG-1” on 2024-01-05." in again.warnings[0]
    assert importing.preview(sqlite_store, [*RECORDS[:2], HistoryRecord("PG-2", DAY, "pass")]).warnings == ()


def test_a_row_skipped_for_a_void_record_is_named(store):
    counts(store, RECORDS)
    store.void(ADMIN, store.all(Verification)[0], "Wrong file")
    assert "voided: “PG-1” on 2024-01-05" in importing.preview(store, RECORDS).warnings[0]


@pytest.mark.parametrize(
    ("before", "after", "state"),
    [
        ("fail", {}, "failed"),
        ("fail", {"as_left": "pass"}, "current"),
        ("fail", {"adjusted": True}, "current"),
        ("pass", {}, "current"),
        ("unknown", {}, "current"),
    ],
)
def test_a_record_with_no_result_clears_no_failure(store, before, after, state):
    first = HistoryRecord("PG-1", DAY, before, details={"interval_hours": 8766})
    counts(store, [first, HistoryRecord("PG-1", date(2024, 2, 1), "unknown", **after)])
    (entry,) = register.entries(store, date(2024, 3, 1))
    assert (entry.state, entry.last_date) == (state, date(2024, 2, 1))


def test_a_pass_and_a_fail_on_one_day_are_warned_of(sqlite_store):
    both = [HistoryRecord("PG-1", DAY, "pass"), HistoryRecord("PG-1", DAY, "fail")]
    assert "A pass and a fail on one day" in importing.import_history(sqlite_store, ADMIN, both).warnings[0]
    assert importing.preview(sqlite_store, both).warnings == ()


def test_a_full_disk_is_a_message_and_stores_nothing(sqlite_store):
    with sqlite_store.locked() as connection:
        connection.exec_driver_sql("PRAGMA max_page_count=1")
    with pytest.raises(DatabaseUnusable, match="disk is full"):
        counts(sqlite_store, [HistoryRecord(f"PG-{number}", DAY, "pass") for number in range(500)])
    assert not any(backups.row_counts(sqlite_store).values())
    assert gc.isenabled()


class Undone(Exception):
    pass


record = st.builds(
    HistoryRecord,
    st.sampled_from(["A", "a", "B"]),
    st.dates(DAY, DAY + timedelta(days=1)),
    st.sampled_from(["pass", "fail"]),
    certificate=st.sampled_from(["", "1", "2"]),
)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=25)
@given(st.lists(record, max_size=10))
def test_any_history_is_stored_exactly_once(sqlite_store, records):
    distinct = {(found.instrument.lower(), found.date, found.as_found, found.certificate) for found in records}
    with pytest.raises(Undone), sqlite_store.writing(ADMIN, "admin"):
        assert counts(sqlite_store, records) == (len(distinct), len(records) - len(distinct))
        assert counts(sqlite_store, records[1::2])[0] == 0
        assert counts(sqlite_store, history.export(sqlite_store)) == (0, len(distinct))
        raise Undone
