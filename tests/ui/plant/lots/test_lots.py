import datetime as dt
import io
from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sa
from pypdf import PdfReader

from qcore import InputError
from qcore.store import Conflict, NotAllowed, audit, demo
from qcore.store.schema import Lot
from ui.plant.demo.lots import fill_demo_lots
from ui.plant.lots import inspection
from ui.plant.lots.history import lot_records
from ui.plant.lots.summary import lot_summary
from ui.plant.lots.tag import defect_tag
from ui.reports import export_view
from ui.view import present

FIRST_DAY = dt.date(2026, 1, 5)


class Supply:
    """Lots of 1,000 at an AQL of 1%: normal is 80 rejecting on 3, tightened 80 on 2, reduced 32 with Ac 1 and Re 3."""

    def __init__(self, store, engineer, operator, **settings):
        self.store, self.engineer, self.operator, self.count = store, engineer, operator, 0
        self.scheme = inspection.add_scheme(
            store, engineer, **{"supplier": "Acme", "part": "Bush", "aql_percent": 1, **settings}
        )

    def entry(self, found, **more):
        self.count += 1
        day = FIRST_DAY + dt.timedelta(days=self.count)
        return inspection.LotEntry(
            **{"lot_number": f"L{self.count}", "lot_size": 1000, "found": found, "inspected_on": day, **more}
        )

    def add(self, *counts, by=None, **more):
        actor = by or self.operator
        return [inspection.record_lot(self.store, actor, self.scheme, self.entry(found, **more)) for found in counts]

    @property
    def records(self):
        return lot_records(self.store, self.scheme)


@pytest.fixture
def supply(sqlite_store, engineer, operator):
    return Supply(sqlite_store, engineer, operator)


def test_the_records_drive_the_next_plan(store, engineer, operator):
    supply = Supply(store, engineer, operator)
    recorded = supply.add(2, 3, 4, 2, 0, 0, 0, 0, 0, 2)
    assert "".join(lot.severity[0] for lot in recorded) == "nnnttttttn"
    assert [lot.lot_number for lot in recorded if lot.decision == "rejected"] == ["L2", "L3", "L4"]
    assert supply.records.warnings == ()


def test_a_correction_and_a_void_mend_the_state(supply, operator):
    first, second = supply.add(3, 3)
    assert supply.records.severity == "tightened"
    corrected = inspection.correct_lot(supply.store, operator, second, "Misread the tally", defectives=2)
    assert (corrected.decision, supply.records.severity) == ("accepted", "normal")
    assert "Misread the tally" in [entry.reason for entry in audit.of_record(supply.store, corrected)]
    with pytest.raises(Conflict):
        inspection.correct_lot(supply.store, operator, second, "From a stale page", defectives=1)
    supply.add(3)
    supply.store.void(operator, first, "Another supplier's lot")
    assert (supply.records.severity, len(supply.records.void_lots)) == ("normal", 1)


def test_passes_under_too_easy_a_plan_do_not_lift_tightened_inspection(supply, operator):
    second = supply.add(3, 0, 0, 0, 0, 0, 0)[1]
    inspection.correct_lot(supply.store, operator, second, "Wrong count", defectives=5)
    assert supply.records.severity == "tightened"
    assert "5 lots were" in supply.records.warnings[0]


def test_reduced_inspection_takes_ten_lots_and_an_engineer(supply, engineer):
    supply.add(*[0] * 9)
    with pytest.raises(InputError, match="9 in a row"):
        supply.add(0, by=engineer, switch="reduced")
    supply.add(0)
    with pytest.raises(NotAllowed):
        supply.add(0, switch="reduced")
    reduced, between, back = supply.add(0, by=engineer, switch="reduced") + supply.add(2, 0)
    assert (reduced.n, between.n, between.decision, back.severity) == (32, 32, "accepted", "normal")
    assert supply.records.switched[9].switch == "by decision"


def test_acceptance_stops_until_an_engineer_resumes_it(supply, engineer):
    supply.add(*[5] * 7)
    with pytest.raises(InputError, match="is stopped"):
        supply.add(0)
    with pytest.raises(NotAllowed):
        supply.add(0, switch="resume")
    assert supply.add(0, by=engineer, switch="resume")[0].severity == "tightened"


def test_a_repeat_stores_nothing_even_after_the_switch_it_caused(supply, operator):
    supply.add(3)
    entry = supply.entry(3)
    first, again = (inspection.record_lot(supply.store, operator, supply.scheme, entry) for _ in range(2))
    assert (first.id, len(supply.records.lots)) == (again.id, 2)
    with pytest.raises(Conflict, match="Correct that record"):
        supply.add(0, lot_number="l2")


def test_two_inspectors_cannot_both_work_to_a_stale_plan(store, engineer, operator):
    supply = Supply(store, engineer, operator)
    supply.add(3)
    shown = inspection.plan_for(supply.scheme, inspection.state_on(store, supply.scheme, dt.date.max), 1000)
    entries = [supply.entry(3, inspected_on=dt.date(2026, 2, 2)) for _ in range(2)]
    with ThreadPoolExecutor(2) as pool:
        jobs = [
            pool.submit(inspection.record_lot, store, operator, supply.scheme, entry, shown=shown) for entry in entries
        ]
    assert sorted(isinstance(job.exception(), Conflict) for job in jobs) == [False, True]
    assert len(supply.records.lots) == 2


def test_a_lot_entered_late_gets_the_plan_of_its_day(supply):
    supply.add(3, 3)
    assert supply.add(2, inspected_on=FIRST_DAY)[0].severity == "normal"


def test_refusals(supply, viewer, engineer, operator):
    with pytest.raises(NotAllowed):
        supply.add(0, by=viewer)
    with pytest.raises(InputError, match="only 80"):
        inspection.correct_lot(supply.store, operator, supply.add(0)[0], "Typo", defectives=81)
    with pytest.raises(InputError, match=r"1\.5 or 2\.5"):
        inspection.change_scheme(supply.store, engineer, supply.scheme, "New contract", aql_percent=2)


def test_the_summary_counts_its_period_and_keeps_the_state_from_before(store, engineer, operator):
    supply = Supply(store, engineer, operator)
    store.void(operator, supply.add(9, lot_number="Void", inspected_on=dt.date(2026, 1, 8))[0], "Entered by mistake")
    supply.count = 0
    supply.add(3, 3, 0, 2, 0)
    Supply(supply.store, engineer, operator, part="Pin").add(0, 0, 0)
    summary = lot_summary(supply.store, dt.date(2026, 1, 8), dt.date(2026, 1, 9))
    assert (summary.lots, summary.rejected_lots, summary.items, summary.rejected_items) == (3, 1, 3000, 1000)
    assert [(row.part, row.found_percent, row.severity) for row in summary.suppliers] == [
        ("Bush", 1.25, "tightened"),
        ("Pin", 0, "normal"),
    ]
    assert b"1 lot was rejected, of 3 inspected" in export_view(present(summary), "html")


def test_the_summary_takes_no_more_queries_for_more_lots(supply, engineer, operator):
    statements = []
    sa.event.listen(supply.store.engine, "before_cursor_execute", lambda *call: statements.append(call[2]))
    assert present(lot_summary(supply.store)).verdict == "No lots were inspected."
    when_empty = len(statements)
    Supply(supply.store, engineer, operator, part="Pin").add(0, 3, 0)
    statements.clear()
    lot_summary(supply.store)
    assert len(statements) == when_empty


def test_a_tag_is_one_sheet_and_keeps_text_as_text(supply):
    accepted, rejected = supply.add(0, 4, defect='#panic("x") *b* ' + "W" * 400, disposition="Return it. " * 60)
    (sheet,) = PdfReader(io.BytesIO(defect_tag(supply.store, rejected))).pages
    text = sheet.extract_text()
    assert all(words in text for words in ("REJECTED", "L2", "Acme", "4 in a sample of 80", '#panic("x") *b*'))
    with pytest.raises(InputError, match="Only a rejected lot"):
        defect_tag(supply.store, accepted)


def test_the_demo_tells_its_story_and_leaves_no_trace(sqlite_store, engineer):
    with demo.loading(sqlite_store, engineer):
        fill_demo_lots(sqlite_store, engineer, dt.date(2026, 6, 1))
    summary = lot_summary(sqlite_store)
    assert [(row.rejected_lots, row.severity) for row in summary.suppliers] == [
        (3, "tightened"),
        (1, "normal"),
        (0, "normal"),
    ]
    assert [bool(row.disposition) for row in summary.rejected] == [False, True, True, True]
    demo.remove(sqlite_store, engineer)
    assert sqlite_store.all(Lot, include_void=True) == []
