"""A report's sections, made from today's data. One that fails is named in the report, and stops no other."""

from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

from qcore import InputError
from qcore.store import DatabaseUnusable, Store
from qcore.store.reports_schema import Report
from qcore.store.schema import SavedAnalysis
from ui.reports.document import Document, Section, reason_for
from ui.reports.layout import section_outline
from ui.reports.period import Period, rolling_period
from ui.reports.schedule import LAST_DAY, parse_zone
from ui.reports.sections import BUILT_IN, SAVED
from ui.view import name_options


def compose(store: Store, report: Report, *, due: datetime | None = None, now: datetime | None = None) -> Document:
    zone = parse_zone(report.time_zone)
    made = (now or datetime.now(UTC)).astimezone(zone)
    month_ends = report.cron.split()[2:3] == [LAST_DAY]
    period = rolling_period(report.period_hours, (due or made).astimezone(zone), made, month_ends=month_ends)
    return Document(report.heading or report.name, [_section(store, entry, period) for entry in report.sections], made)


def section_title(store: Store, entry: Mapping[str, Any]) -> str:
    if entry["kind"] != SAVED:
        return BUILT_IN.get(entry["kind"], entry["kind"])
    found = store.all(SavedAnalysis, include_void=True, id=entry["id"])
    return found[0].name if found else "A saved analysis"


def _section(store: Store, entry: Mapping[str, Any], period: Period) -> Section:
    title = section_title(store, entry)
    try:
        section = _make(store, entry, period)
        # A table that cannot be spelled must fail here, by itself, and not later with the whole file.
        section_outline(section)
    except DatabaseUnusable:
        raise  # Every section would fail alike, and the run is worth another attempt.
    except Exception as error:
        return Section(title, problem=name_options(reason_for(error)))
    return section


def _make(store: Store, entry: Mapping[str, Any], period: Period) -> Section:
    from ui.reports import built_in, rerun

    if entry["kind"] == SAVED:
        return rerun.saved_section(store, entry["id"], period)
    if entry["kind"] not in built_in.MAKERS:
        raise InputError("This version of gaugewise does not have this kind of section.")
    return built_in.MAKERS[entry["kind"]](store, entry, period)
