"""Reports and their runs in words, the same on a page and in a terminal."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

from qcore import InputError
from qcore.durations import duration
from qcore.store import Store
from qcore.store.reports import PastRun
from qcore.store.reports_schema import Report
from qcore.words import listed, plural, quoted
from ui.reports.compose import section_title
from ui.reports.definition import next_runs
from ui.reports.schedule import parse_schedule, parse_zone


def describe(store: Store, report: Report) -> dict[str, str]:
    """A report's settings, by their labels."""
    try:
        schedule, coming = schedule_words(report), next_runs_words(report)
    except InputError as error:
        schedule, coming = str(error), ""
    facts = {
        "Sections": listed((section_title(store, entry) for entry in report.sections), most=50),
        "Period": _period_words(report.period_hours),
        "Formats": listed(format.upper() for format in report.formats),
        "Schedule": schedule,
        "Next runs": coming,
        "Overdue": _overdue_words(report),
        "Folder": report.folder,
        "Mail to": ", ".join(report.recipients),
        "Files kept": plural(report.keep_days, "day"),
    }
    return {label: text for label, text in facts.items() if text}


def _overdue_words(report: Report) -> str:
    if report.next_run_at is None or report.next_run_at > datetime.now(UTC) - timedelta(minutes=15):
        return ""
    return f"Since {local_time(report, report.next_run_at)}. Start gaugewise serve or gaugewise worker."


def _period_words(hours: float | None) -> str:
    return "All of the data" if hours is None else f"The last {duration(hours).removeprefix('1 ')}"


def schedule_words(report: Report) -> str:
    if not report.cron:
        return "None: it runs when asked"
    return ("Paused. " if report.paused else "") + parse_schedule(report.cron, report.time_zone).explain()


def next_runs_words(report: Report) -> str:
    return ", ".join(f"{run:%a %Y-%m-%d %H:%M}" for run in next_runs(report))


def local_time(report: Report, moment: datetime) -> str:
    try:
        return f"{moment.astimezone(parse_zone(report.time_zone)):%Y-%m-%d %H:%M}"
    except InputError:
        return f"{moment:%Y-%m-%d %H:%M} UTC"


def status_words(past: PastRun) -> str:
    run = past.run
    if run.status == "waiting" and run.error and run.ready_at:
        return f"Failed, to be tried again at {local_time(past.report, run.ready_at)}"
    return run.status.capitalize()


def outcome_line(past: PastRun) -> str:
    return f"Run {past.run.id} of {quoted(past.report.name)}: {status_words(past).lower()}. {past.problem}".strip()


def delivery_words(past: PastRun) -> str:
    """Where a run's files have gone."""
    mailed = past.run.mailed_to
    return listed([*(["its folder"] if past.run.written else []), *mailed], most=4)


def history_columns(runs: Sequence[PastRun]) -> dict[str, list[str]]:
    return {
        "Run": [str(past.run.id) for past in runs],
        "Report": [past.report.name for past in runs],
        "Due": [local_time(past.report, past.run.due_at) for past in runs],
        "Started by": [past.run.asked_by or "its schedule" for past in runs],
        "Status": [status_words(past) for past in runs],
        "Delivered to": [delivery_words(past) for past in runs],
    }
