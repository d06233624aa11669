from datetime import UTC, datetime, timedelta

from qcore.store import lots
from ui.plant.demo import load_demo
from ui.reports import FORMATS, render
from ui.reports.compose import compose
from ui.reports.definition import draft
from ui.reports.sections import BUILT_IN

EVERYTHING = {"name": "All", "sections": [{"kind": kind} for kind in BUILT_IN], "period_hours": 336, "time_zone": "UTC"}


def test_an_empty_database_gives_a_whole_report(sqlite_store):
    document = compose(sqlite_store, draft(EVERYTHING))
    assert (document.missing, [section.title for section in document.sections]) == ([], list(BUILT_IN.values()))


def test_every_section_of_the_demo_plant_renders_and_says_that_it_is_simulated(sqlite_store, engineer, text_of):
    load_demo(sqlite_store, engineer)
    now = datetime.now(UTC)
    document = compose(sqlite_store, draft(EVERYTHING), now=now)
    assert document.missing == []
    for section in document.sections:
        assert section.view.method
        assert "simulated" in " ".join([section.data, *section.view.warnings])
    process_status, lot_summary = document.sections[1:3]
    ages = [now.date() - lot.inspected_on for lot, _ in lots.inspected(sqlite_store, None, None)]
    assert lot_summary.view.figures[0].value == sum(timedelta(0) <= age <= timedelta(14) for age in ages) < len(ages)
    assert process_status.pictures
    for format in FORMATS:
        text = text_of(render(document, format), format)
        assert [section.title for section in document.sections if section.view.verdict not in text] == []


def test_the_due_list_is_dated_in_the_reports_zone(sqlite_store):
    report = draft({"name": "Due", "sections": [{"kind": "due-list", "days_ahead": 7}], "time_zone": "Asia/Tokyo"})
    [section] = compose(sqlite_store, report, now=datetime(2026, 3, 1, 22, tzinfo=UTC)).sections
    assert section.period == "As of 2026-03-02, looking 7 days ahead"
