"""What all records share: checks, the audit trail, corrections, locking, repeats and roles."""

import datetime as dt
import math

import numpy as np
import pytest
import sqlalchemy as sa

from qcore import InputError
from qcore.store import Actor, Conflict, NotAllowed, audit, backups, data_sets, lots, verifications
from qcore.store.schema import DataSet, Family, Instrument, Lot, SamplingScheme, SavedAnalysis, Verification
from qcore.store.writing import Write
from tests.qcore.store.sample_plant import BLOB, lot


def test_text_and_numpy_numbers_come_back_as_they_went_in(store, engineer):
    family = store.add(engineer, Family(name="Манометры", verify_hours=np.float32(0.5), note="a\n\tb \\N 😀"))
    for code in ["<b>x</b>", "![](x)", "=1+1", "'; DROP TABLE instruments; --", "007", "100%_"]:
        added = store.add(engineer, Instrument(code=code, family_id=np.int64(family.id), is_standard=np.True_))
        assert store.get(Instrument, added.id).code == store.find(Instrument, code).code == code
    found = store.find(Family, "  МАНОМЕТРЫ ")
    assert (found.verify_hours, found.note, found.created_by) == (0.5, "a\n\tb \\N 😀", "engineer")
    assert abs(found.created_at - dt.datetime.now(dt.UTC)) < dt.timedelta(minutes=10)
    assert store.find(Family, "a\0b") is store.find(Family, "\ud800") is None


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"name": "  "}, "`name` is required"),
        ({"name": "x" * 201}, "200 characters"),
        ({"name": "a\0b"}, "not text"),
        ({"name": "\ud800"}, "not text"),
        ({"name": 7}, "must be text"),
        ({"verify_hours": math.nan}, "`verify_hours` must be a finite"),
        ({"verify_hours": -1}, "cannot be negative"),
        ({"verify_hours": "8"}, "must be a number"),
        ({"interval_hours": 1e300}, "100 years"),
        ({"beta": 1}, "`beta` is a fraction"),
        ({"policy": "other"}, "renew or keep-age"),
    ],
)
def test_bad_values_are_refused_by_name(sqlite_store, engineer, values, message):
    with pytest.raises(InputError, match=message):
        sqlite_store.add(engineer, Family(**{"name": "Gauges"} | values))
    assert not any(backups.row_counts(sqlite_store).values())


def test_a_misspelt_or_internal_field_is_not_dropped_or_set(sqlite_store, engineer):
    with pytest.raises(TypeError, match="intervall"):
        Family(name="Gauges", intervall=5)
    family = sqlite_store.add(engineer, Family(name="Gauges", created_by="someone else", demo=True))
    assert (family.created_by, family.demo) == ("engineer", False)
    with pytest.raises(TypeError, match="created_by"):
        sqlite_store.correct(engineer, family, "Why", created_by="someone else")


def test_a_name_is_unique_among_live_records(store, engineer):
    first = store.add(engineer, Family(name="Ключи"))
    other = store.add(engineer, Family(name="Other"))
    with pytest.raises(Conflict, match="exists already"):
        store.add(engineer, Family(name="КЛЮЧИ "))
    with pytest.raises(Conflict, match="exists already"):
        store.correct(engineer, other, "Renamed", name="ключи")
    store.void(engineer, first, "A mistake")
    assert store.add(engineer, Family(name="Ключи")).id != first.id
    assert (len(store.all(Family)), len(store.all(Family, include_void=True))) == (2, 3)


def test_the_trail_keeps_who_why_and_both_values(store, engineer, admin):
    gauge = store.add(engineer, Instrument(code="PG-1", location="Lab"))
    moved = store.correct(admin, gauge, "Moved", location="Line 2", owner="")
    store.void(engineer, moved, "Never existed")
    added, corrected, voided = audit.of_record(store, gauge)
    assert (added.action, added.actor, added.after["location"]) == ("add", "engineer", "Lab")
    assert (corrected.actor, corrected.reason) == ("admin", "Moved")
    assert (corrected.before, corrected.after) == ({"location": "Lab"}, {"location": "Line 2"})
    assert (voided.action, voided.reason, voided.title) == ("void", "Never existed", "PG-1")
    assert [entry.id for entry in audit.latest(store, limit=2)] == [voided.id, corrected.id]


def test_a_change_whose_audit_entry_fails_is_not_stored(store, engineer, monkeypatch):
    gauge = store.add(engineer, Instrument(code="PG-1"))
    monkeypatch.setattr(Write, "audit", lambda *_, **__: 1 / 0)
    for change in (
        lambda: store.add(engineer, Instrument(code="PG-2")),
        lambda: store.correct(engineer, gauge, "Why", code="PG-3"),
        lambda: store.void(engineer, gauge, "Why"),
    ):
        with pytest.raises(ZeroDivisionError):
            change()
    assert [(found.code, found.version) for found in store.all(Instrument)] == [("PG-1", 1)]


def test_corrections_and_voiding_need_a_reason(sqlite_store, engineer):
    gauge = sqlite_store.add(engineer, Instrument(code="PG-1"))
    with pytest.raises(InputError, match="`reason` is required"):
        sqlite_store.correct(engineer, gauge, " ", location="Lab")
    with pytest.raises(InputError, match="`reason` is required"):
        sqlite_store.void(engineer, gauge, "")


def test_the_second_editor_is_told_and_overwrites_nothing(store, engineer, admin):
    opened = store.add(engineer, Instrument(code="PG-1"))
    store.correct(admin, opened, "Moved", location="Lab")
    with pytest.raises(Conflict, match="changed by “admin”"):
        store.correct(engineer, opened, "Moved", location="Yard")
    with pytest.raises(Conflict, match="changed by “admin”"):
        store.void(engineer, opened, "Lost")
    assert store.find(Instrument, "PG-1").location == "Lab"


def test_a_double_click_stores_once(store, engineer):
    first, second = (store.add(engineer, Instrument(code="PG-1"), key="form") for _ in range(2))
    assert first.id == second.id
    moved = [store.correct(engineer, first, "Moved", location="Lab") for _ in range(2)][-1]
    for _ in range(2):
        store.void(engineer, moved, "Lost")
    assert [entry.action for entry in audit.of_record(store, first)] == ["add", "correct", "void"]
    assert store.add(engineer, Instrument(code="PG-2"), key="form").code == "PG-2"


def test_operations_share_a_transaction_and_a_refused_one_leaves_it_usable(store, engineer):
    with store.writing(engineer, "engineer"):
        store.add(engineer, Family(name="A"))
        with pytest.raises(Conflict):
            store.add(engineer, Family(name="a"))
        store.add(engineer, Family(name="B"))
    with pytest.raises(Conflict), store.writing(engineer, "engineer"):
        store.add(engineer, Family(name="C"))
        store.add(engineer, Family(name="b"))
    assert [family.name for family in store.all(Family)] == ["A", "B"]


def test_links_lead_to_live_records(store, engineer):
    family = store.add(engineer, Family(name="Gauges"))
    gauge = store.add(engineer, Instrument(code="PG-1", family_id=family.id))
    with pytest.raises(InputError, match="used by 1 instrument"):
        store.void(engineer, family, "Unused")
    store.correct(engineer, gauge, "Stands alone", family_id=None)
    store.void(engineer, family, "Unused")
    with pytest.raises(Conflict, match="has been voided"):
        store.add(engineer, Instrument(code="PG-2", family_id=family.id))
    with pytest.raises(InputError, match="no family number 99"):
        store.add(engineer, Instrument(code="PG-2", family_id=99))
    with pytest.raises(sa.exc.IntegrityError), store.locked() as connection:
        connection.execute(sa.update(Instrument).values(family_id=99))


def test_operators_record_work_and_mend_only_their_own(sqlite_store, engineer, operator):
    store = sqlite_store
    with pytest.raises(NotAllowed, match="takes the engineer role"):
        store.add(operator, Instrument(code="PG-1"))
    gauge = store.add(engineer, Instrument(code="PG-1"))
    done = Verification(instrument_id=gauge.id, date=dt.date(2024, 1, 5), as_found="pass")
    done = verifications.add(store, operator, done)
    with pytest.raises(NotAllowed):
        store.void(Actor("night shift", "operator"), done, "Not mine")
    with pytest.raises(NotAllowed):
        verifications.correct(store, Actor("night shift", "operator"), done, "Not mine", as_found="fail")
    assert verifications.correct(store, operator, done, "Typo", as_found="fail").as_found == "fail"


def test_a_saved_analysis_follows_its_data_set_and_old_versions_stay(store, operator):
    first = data_sets.add(store, operator, "Shafts", b"old", row_count=1, columns=["a"])
    assert data_sets.add(store, operator, "shafts", b"old", row_count=1, columns=["a"]).id == first.id
    with pytest.raises(Conflict, match="exists already"):
        data_sets.add(store, operator, "Shafts", b"other", row_count=1, columns=["a"])
    options = {"z": [1.5, None], "a": {"текст": "\0"}}
    saved = store.add(operator, SavedAnalysis(name="Cpk", kind="capability", options=options, data_set_id=first.id))
    for _ in range(2):
        second = data_sets.add_version(store, operator, first, BLOB, row_count=2, columns=["a", "b"])
    with pytest.raises(Conflict):
        data_sets.add_version(store, operator, first, b"from a stale page", row_count=2, columns=["a"])
    assert (second.latest, second.row_count, second.columns) == (2, 2, ["a", "b"])
    assert (data_sets.content(store, saved.data_set_id), data_sets.content(store, first.id, 1)) == (BLOB, b"old")
    assert list(store.get(SavedAnalysis, saved.id).options.items()) == list(options.items())
    with pytest.raises(InputError, match="versions 1 to 2"):
        data_sets.content(store, first.id, 3)
    data_sets.rename(store, operator, second, "Axles")
    with pytest.raises(InputError, match="used by 1 saved analysis"):
        store.void(operator, store.find(DataSet, "axles"), "Old")


def test_lots_are_recorded_once_and_under_a_current_plan(store, engineer, operator):
    scheme = store.add(engineer, SamplingScheme(supplier="Foundry", part="Flange", aql_percent=1))
    assert store.find(SamplingScheme, "foundry", "FLANGE").id == scheme.id
    for _ in range(2):
        first = lots.add(store, operator, lot(scheme, "L-1"), expected_lots=0)
    with pytest.raises(Conflict, match="plan may have changed"):
        lots.add(store, operator, lot(scheme, "L-2"), expected_lots=0)
    with pytest.raises(Conflict, match="exists already"):
        lots.add(store, operator, lot(scheme, "l-1", defectives=1))
    with pytest.raises(InputError, match="cannot be accepted with 3 found"):
        store.correct(operator, first, "Recount", defectives=3)
    earlier = lot(scheme, "L-0", inspected_on=dt.date(2024, 6, 1), defectives=3, decision="rejected")
    lots.add(store, operator, earlier, expected_lots=1)
    assert [found.lot_number for found in lots.of_scheme(store, scheme.id)] == ["L-0", "L-1"]
    assert [found.lot_number for found, _ in lots.inspected(store, dt.date(2024, 6, 3))] == ["L-1"]
    store.void(operator, store.find(Lot, "L-0"), "Another supplier's")
    assert lots.inspected(store, decision="rejected") == []
    assert len(lots.inspected(store, decision="rejected", include_void=True)) == 1
