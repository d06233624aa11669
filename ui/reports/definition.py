"""Checking and storing what a person asks of a report, from a command or a page."""

from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

from qcore import InputError, checks
from qcore.durations import YEAR
from qcore.store import Actor, Store, reports, rows
from qcore.store.reports_schema import Report
from qcore.store.schema import fields
from ui.reports import folder, mail
from ui.reports.formats import FORMATS
from ui.reports.schedule import local_zone, parse_schedule, parse_zone, schedule_warnings
from ui.reports.sections import BUILT_IN, DAYS_AHEAD, SAVED

MOST_SECTIONS = 50
MOST_DAYS_AHEAD = 3650
LONGEST_DAYS = 36_500


def draft(values: Mapping[str, Any]) -> Report:
    """A checked report that is not stored. `values` are fields of `Report`; the rest take their defaults."""
    report = Report(**{"formats": ["pdf"], "time_zone": values.get("time_zone") or local_zone(), **values})
    report.sections = _sections(report.sections)
    report.formats = [checks.one_of("format", format, FORMATS) for format in dict.fromkeys(report.formats)]
    report.recipients = mail.parse_recipients(report.recipients)
    report.time_zone = parse_zone(report.time_zone).key
    report.cron = parse_schedule(report.cron, report.time_zone).cron if report.cron.strip() else ""
    if not report.formats:
        raise InputError("Choose at least one format.")
    if report.period_hours is not None and not 1 <= report.period_hours <= 100 * YEAR:
        raise InputError("`period` must be from 1 hour to 100 years, such as 8h, 7d or 1mo.")
    checks.whole("keep_days", report.keep_days, least=1, most=LONGEST_DAYS)
    report.heading = report.heading.strip() and fields.required_line("title", report.heading)
    return Report(**rows.content(report))


def add_report(
    store: Store, actor: Actor, values: Mapping[str, Any], *, any_folder: bool = False, now: datetime | None = None
) -> Report:
    """Store a new report. Its folder must lie inside the reports root; only the command line allows `any_folder`."""
    report = draft(values)
    if report.folder and not any_folder:
        folder.inside_root(report.folder)
    return reports.add(store, actor, report, _next_run(report, now))


def change_report(
    store: Store,
    actor: Actor,
    report: Report,
    changes: Mapping[str, Any],
    *,
    reason: str = "Edited",
    any_folder: bool = False,
    now: datetime | None = None,
) -> Report:
    """Change some fields, unless someone else has changed the report since it was read."""
    changed = draft({**rows.content(report), **changes})
    if changed.folder not in ("", report.folder) and not any_folder:
        folder.inside_root(changed.folder)
    values = {name: getattr(changed, name) for name in changes}
    return reports.change(store, actor, report, values, _next_run(changed, now), reason)


def next_runs(report: Report) -> list[datetime]:
    """The next three runs in the report's zone; none if it is paused or has no schedule."""
    if report.paused or not report.cron:
        return []
    return parse_schedule(report.cron, report.time_zone).next_runs(datetime.now(UTC))


def doubts(report: Report) -> list[str]:
    """What may keep a report from going out as it was meant to."""
    found = schedule_warnings(report.cron) if report.cron else []
    if report.recipients and (problem := mail.mail_problem()):
        found.append(problem)
    if report.cron and not (report.recipients or report.folder):
        found.append("This report has no folder and no recipients, so its files are only kept in the history.")
    return found


def _next_run(report: Report, now: datetime | None) -> datetime | None:
    if report.paused or not report.cron:
        return None
    return parse_schedule(report.cron, report.time_zone).next_run(now or datetime.now(UTC))


def _sections(sections: list[dict[str, Any]]) -> list[dict[str, Any]]:
    if not 1 <= len(sections) <= MOST_SECTIONS:
        raise InputError(f"A report needs from 1 to {MOST_SECTIONS} sections; this one has {len(sections)}.")
    checked: list[dict[str, Any]] = []
    for section in sections:
        entry: dict[str, Any] = {"kind": checks.one_of("kind", section["kind"], (*BUILT_IN, SAVED))}
        if entry["kind"] == SAVED:
            entry["id"] = checks.whole("id", section["id"], least=1)
        elif entry["kind"] == "due-list":
            entry["days_ahead"] = checks.whole(
                "days_ahead", section.get("days_ahead", DAYS_AHEAD), most=MOST_DAYS_AHEAD
            )
        if entry not in checked:
            checked.append(entry)
    return checked
