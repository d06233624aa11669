"""The demo mark, and the Today page's queries."""

from datetime import date

import pytest
import sqlalchemy as sa

from qcore import InputError
from qcore.store import Conflict, audit, data_sets, demo, history, importing, monitoring, register, subgroups, today
from qcore.store.history import HistoryRecord
from qcore.store.schema import Characteristic, DataSet, Family, Instrument, SavedAnalysis
from tests.qcore.store.sample_plant import ADMIN, BLOB, everything, fill


def load_demo(store):
    with demo.loading(store, ADMIN):
        fill(store, "Demo ")


def test_removing_the_demo_leaves_the_users_rows_exactly(store):
    fill(store)
    own = everything(store, "audit_entries")
    load_demo(store)
    assert demo.is_loaded(store)
    with pytest.raises(Conflict, match="loaded already"):
        load_demo(store)
    assert {record.instrument for record in history.export(store, include_demo=False)} == {"PG-1", "PG-2"}
    tried = monitoring.overview(store, store.find(Characteristic, "Demo Bore").id)[0]
    subgroups.append(store, ADMIN, tried, [subgroups.NewSubgroup([7.3])])
    assert demo.remove(store, ADMIN).kept == 0
    assert everything(store, "audit_entries") == own
    assert not demo.is_loaded(store)
    assert len(audit.of_record(store, store.add(ADMIN, Instrument(code="New")))) == 1


def test_demo_records_that_the_users_own_need_are_kept(store):
    load_demo(store)
    family, data_set = store.find(Family, "Demo Манометры"), store.find(DataSet, "Demo Shafts")
    store.add(ADMIN, Instrument(code="Mine", family_id=family.id))
    store.add(ADMIN, SavedAnalysis(name="Mine", kind="histogram", data_set_id=data_set.id))
    assert demo.remove(store, ADMIN).kept == 2
    assert [(entry.code, entry.family) for entry in register.entries(store)] == [("Mine", family.name)]
    assert data_sets.content(store, data_set.id) == BLOB


def test_a_demo_that_fails_to_load_leaves_nothing(sqlite_store):
    sqlite_store.add(ADMIN, Characteristic(name="Demo Bore", chart="i-mr"))
    before = everything(sqlite_store)
    with pytest.raises(Conflict):
        load_demo(sqlite_store)
    assert everything(sqlite_store) == before
    assert not sqlite_store.add(ADMIN, Family(name="Mine")).demo


@pytest.mark.parametrize(("instrument", "family"), [("demo pg-1", ""), ("Mine", "Demo Манометры")])
def test_real_records_are_not_imported_into_the_demo(sqlite_store, instrument, family):
    load_demo(sqlite_store)
    with pytest.raises(InputError, match="belongs to the demo plant"):
        importing.import_history(
            sqlite_store, ADMIN, [HistoryRecord(instrument, date(2025, 1, 1), "pass", family=family)]
        )


def test_today_takes_as_many_queries_for_a_large_plant_as_for_a_small_one(store):
    queries = []
    sa.event.listen(store.engine, "before_cursor_execute", lambda *call: queries.append(call[2]))
    counts = []
    for plants, prefixes in ((1, "A"), (3, "BC")):
        for prefix in prefixes:
            fill(store, prefix)
        queries.clear()
        found = today.gather(store, date(2024, 7, 3))
        monitoring.overview(store)
        counts.append(len(queries))
        assert found.states == {"never-verified": plants, "due-soon": plants, "current": plants}
        assert (found.characteristics, found.open_signals, len(found.signals)) == (plants, plants, plants)
        assert (len(found.due), found.recent_lots, len(found.rejected_lots)) == (2 * plants, 2 * plants, plants)
    assert counts[0] == counts[1]
    assert today.gather(store, date(2024, 7, 4)).rejected_lots == []
