"""Saved analyses in a report. The expected means are worked out by hand from the rows in the period."""

import io
from datetime import UTC, datetime, timedelta

import openpyxl
import pytest

from qcore.store.schema import DataSet
from qcore.tables import Table
from ui import catalogue
from ui.plant.saved import replace_table, save_analysis
from ui.reports.compose import compose
from ui.reports.definition import add_report, draft
from ui.reports.runner import Runner

NOW = datetime(2026, 3, 30, 7, tzinfo=UTC)
DAYS = [f"2026-03-{day:02}" for day in range(1, 31)]


def weights(dates=DAYS, offset=0):
    """The weight is the day of the month."""
    return Table.from_columns({"Date": dates, "Weight": [day + offset for day in range(1, 31)]}, "weights")


@pytest.fixture
def save(sqlite_store, engineer):
    def saved_section(table, kind="histogram", entries=None):
        outcome = catalogue.load(kind).run(entries or {"value": "Weight"}, table)
        saved = save_analysis(sqlite_store, engineer, "Weights", kind, outcome, "weights")
        return {"name": "Weekly", "sections": [{"kind": "saved", "id": saved.id}], "time_zone": "UTC"}

    return saved_section


def section_of(store, report, hours=168, now=NOW):
    return compose(store, draft(report | {"period_hours": hours}), now=now).sections[0]


def figure(section, label):
    return next(figure.value for figure in section.view.figures if figure.label == label)


def test_the_period_rolls_over_the_current_data(sqlite_store, engineer, save):
    report = save(weights())
    section = section_of(sqlite_store, report)
    assert (figure(section, "Mean"), section.data) == (26.5, "weights, 8 rows")
    assert section.period == "2026-03-23 to 2026-03-30 07:00, by the column “Date”"
    assert figure(section_of(sqlite_store, report, now=NOW - timedelta(days=7)), "Mean") == 19.5
    assert figure(section_of(sqlite_store, report, hours=None), "Mean") == 15.5
    replace_table(sqlite_store, engineer, sqlite_store.find(DataSet, "weights"), weights(offset=100))
    assert figure(section_of(sqlite_store, report), "Mean") == 126.5


def test_a_shift_is_cut_to_the_hour_in_the_reports_zone(sqlite_store, save):
    times = [f"{datetime(2026, 3, 29, 12) + timedelta(hours=hour):%Y-%m-%d %H:%M}" for hour in range(1, 31)]
    report = save(weights(times)) | {"time_zone": "Europe/Berlin"}
    # 01:00 to 09:00 in Berlin are rows 13 to 21.
    assert figure(section_of(sqlite_store, report, hours=8), "Mean") == 17


def test_rows_without_a_date_are_owned_up_to(sqlite_store, save):
    section = section_of(sqlite_store, save(weights([*DAYS[:-1], None])))
    assert figure(section, "Mean") == 26
    assert "Left out for having no date in “Date”: 1 row." in section.view.warnings


def test_an_empty_period_is_a_finding_and_no_failure(sqlite_store, save):
    view = section_of(sqlite_store, save(weights()), now=NOW + timedelta(days=30)).view
    assert (view.verdict, view.warnings) == (
        "There is no data in this period.",
        ("The data runs from 2026-03-01 to 2026-03-30. To use all of it, clear the report's period.",),
    )


def test_data_without_dates_is_used_whole(sqlite_store, save):
    section = section_of(sqlite_store, save(weights(["a"] * 30)))
    assert (figure(section, "Mean"), section.period) == (15.5, "All of the data, since it has no column of dates")


def test_a_baseline_is_never_moved_by_the_period(sqlite_store, save):
    section = section_of(sqlite_store, save(weights(), "chart", {"kind": "i-mr", "value": ["Weight"], "baseline": 20}))
    assert figure(section, "Centre line") == 10.5
    assert "counts from the first row" in section.period


def test_a_period_never_splits_a_subgroup(sqlite_store, save):
    report = save(weights(), "chart", {"kind": "xbar-r", "value": ["Weight"], "subgroup_size": 5})
    # 23 March falls in the subgroup of days 21 to 25.
    assert figure(section_of(sqlite_store, report), "Centre line") == 25.5


def test_before_and_after_keep_the_counts_that_go_with_the_numbers_inspected(sqlite_store, save):
    table = Table.from_columns({"Date": DAYS, "Defect": ["Dent"] * 30, "Stage": ["before"] * 25 + ["after"] * 5})
    entries = {"category": "Defect", "period": "Stage", "inspected_before": 2500, "inspected_after": 1000}
    assert figure(section_of(sqlite_store, save(table, "pareto", entries)), "Reduction") == pytest.approx(0.5)


def test_a_z_chart_keeps_its_two_years(sqlite_store, save):
    table = Table.from_columns({"Month": [f"{2024 + n // 12}-{n % 12 + 1:02}-01" for n in range(24)], "y": [2] * 24})
    section = section_of(sqlite_store, save(table, "graph", {"kind": "z", "x": "Month", "y": "y"}))
    assert figure(section, "Last twelve months") == 24


def test_a_calibration_history_is_never_cut(sqlite_store, save):
    example = catalogue.load("interval").run_example()
    section = section_of(sqlite_store, save(example.table, "interval", example.analysis.example.options))
    assert (section.view.verdict, section.data) == (example.view.verdict, f"weights, {len(example.table)} rows")
    assert "needs the whole record" in section.period


def test_data_that_no_longer_fits_is_named(sqlite_store, engineer, save):
    report = save(weights())
    other = Table.from_columns({"Mass": [1, 2]})
    replace_table(sqlite_store, engineer, sqlite_store.find(DataSet, "weights"), other)
    section = section_of(sqlite_store, report)
    assert (section.title, section.view) == ("Weights", None)
    assert "has no column “Weight”" in section.problem


def test_the_mailed_files_hold_the_periods_figures(sqlite_store, engineer, save, inbox, text_of):
    delivery = {"period_hours": 168, "formats": ["html", "pdf", "xlsx"], "recipients": ["ann@plant.example"]}
    report = add_report(sqlite_store, engineer, save(weights()) | delivery)
    assert Runner(sqlite_store, lambda: NOW).run_now(engineer, report).run.status == "done"
    [letter] = inbox.letters
    files = {part.get_filename().split(".")[1]: part.get_payload(decode=True) for part in letter.iter_attachments()}
    assert list(files) == ["html", "pdf", "xlsx"]
    for format, content in files.items():
        assert "Mean 26.5" in text_of(content, format)
    summary = {row[0]: row[2] for row in openpyxl.load_workbook(io.BytesIO(files["xlsx"]))["Summary"].values}
    assert (summary["Mean"], summary["Standard deviation"]) == (26.5, pytest.approx(6**0.5))
