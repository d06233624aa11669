"""The `report` commands."""

from pathlib import Path
from typing import Any

import click

from qcore import InputError
from qcore.store import Actor, Store, local_actor, reports
from qcore.store.reports import PastRun
from qcore.store.reports_schema import Report
from qcore.words import printable, quoted
from ui.cli.output import confirm, json_flag, print_json
from ui.cli.report_settings import report_values, settings_flags
from ui.cli.terminal import grid_text
from ui.files import write_atomically
from ui.reports import render
from ui.view import Grid


@click.group("report")
def command() -> None:
    """Define, schedule and run reports.

    To export one result, give its own command --report FILE.
    """


@command.command()
@click.argument("name")
@settings_flags
@json_flag
def add(name: str, as_json: bool, **given: Any) -> None:
    """Define a report: its sections, its schedule and where it goes."""
    from ui.reports.definition import add_report

    store, actor = _open()
    values = {"name": name, **report_values(store, given)}
    _show_report(store, add_report(store, actor, values, any_folder=True), as_json)


@command.command()
@click.argument("name")
@settings_flags
@click.option("--rename", metavar="NAME", help="A new name.")
@click.option("--pause/--resume", "paused", default=None, help="Hold the schedule, or take it up from now on.")
@click.option("--reason", default="Edited", help="Why, for the audit trail.")
@json_flag
def edit(name: str, rename: str | None, paused: bool | None, reason: str, as_json: bool, **given: Any) -> None:
    """Change a report. A repeatable flag replaces its whole list, and "" clears a setting."""
    from ui.reports.definition import change_report

    store, actor = _open()
    report = store.named(Report, name)
    changes = report_values(store, given, report.sections)
    changes |= {field: value for field, value in (("name", rename), ("paused", paused)) if value is not None}
    if not changes:
        raise InputError("Give a setting to change. --help lists them.")
    _show_report(store, change_report(store, actor, report, changes, reason=reason, any_folder=True), as_json)


@command.command("list")
@json_flag
def list_reports(as_json: bool) -> None:
    """List the reports, each with its next three runs."""
    store, _ = _open()
    reports = store.all(Report)
    if as_json:
        print_json({"reports": [_report_json(store, report) for report in reports]})
    else:
        click.echo("\n\n".join(_report_text(store, report) for report in reports) or "There are no reports yet.")


@command.command()
@click.argument("name")
@click.option("--reason", required=True, help="Why, for the audit trail.")
@json_flag
def remove(name: str, reason: str, as_json: bool) -> None:
    """End a report. Its history stays."""
    store, actor = _open()
    report = store.named(Report, name)
    reports.remove(store, actor, report, reason)
    confirm(f"Removed {quoted(report.name)}.", as_json, removed=report.name)


@command.command()
@click.argument("name")
@click.argument("file", type=click.Path(path_type=Path))
@json_flag
def preview(name: str, file: Path, as_json: bool) -> None:
    """Write a report to FILE (.html, .pdf or .xlsx), sending and recording nothing."""
    from ui.reports.compose import compose

    store, _ = _open()
    document = compose(store, store.named(Report, name))
    write_atomically(file, render(document, file.suffix.lower().lstrip(".")))
    confirm(f"Wrote {file}", as_json, files=[str(file)], warnings=document.missing)


@command.command()
@click.argument("name", required=False)
@click.option("--due", is_flag=True, help="Run only what its schedule, or a retry, has made due.")
@json_flag
def run(name: str | None, due: bool, as_json: bool) -> int:
    """Make and deliver a report now, or with --due all that are due. The exit status is 1 if one fails."""
    from ui.reports.runner import Runner

    if name is None and not due:
        raise InputError("Name the report to run now, or give `due` to run those that are due.")
    store, actor = _open()
    report = None if name is None else store.named(Report, name)
    runner = Runner(store)
    return _show_runs(runner.run_due(report) if due or report is None else [runner.run_now(actor, report)], as_json)


@command.command()
@click.argument("name", required=False)
@click.option("--last", type=click.IntRange(1, 10**6), default=20, show_default=True, metavar="N", help="Runs to list.")
@json_flag
def history(name: str | None, last: int, as_json: bool) -> None:
    """List the latest runs, of one report or of all."""
    from ui.reports.wording import history_columns, outcome_line

    store, _ = _open()
    runs = reports.history(store, None if name is None else store.named(Report, name), limit=last)
    if as_json:
        print_json({"runs": [_run_json(past) for past in runs]})
        return
    click.echo(grid_text(Grid("", history_columns(runs))) if runs else "No report has run yet.")
    for past in runs:
        if past.problem and not past.run.dismissed:
            click.echo(printable(outcome_line(past)))


@command.command()
@click.argument("run_id", metavar="RUN", type=int)
@click.argument("folder", type=click.Path(path_type=Path), default=".")
@json_flag
def download(run_id: int, folder: Path, as_json: bool) -> None:
    """Copy the files of a run, by its number in the history, into FOLDER (default: here)."""
    from ui.reports.folder import write_files

    store, _ = _open()
    past = reports.past_run(store, run_id)
    if not past.files:
        raise InputError(f"Run {run_id} has no files" + (" any more: they have expired." if past.run.made_at else "."))
    paths = [str(path) for path in write_files(str(folder.absolute()), reports.files(store, run_id))]
    confirm("\n".join(f"Wrote {path}" for path in paths), as_json, files=paths)


@command.command()
@click.argument("run_id", metavar="RUN", type=int)
@json_flag
def retry(run_id: int, as_json: bool) -> int:
    """Try a failed run again. What it has delivered is not delivered twice."""
    from ui.reports.runner import Runner

    store, actor = _open()
    return _show_runs([Runner(store).retry(actor, run_id)], as_json)


@command.command()
@click.argument("run_id", metavar="RUN", type=int)
@json_flag
def dismiss(run_id: int, as_json: bool) -> None:
    """Take a failed or incomplete run, and its report's earlier ones, off the Today page."""
    reports.dismiss(*_open(), run_id)
    confirm(f"Dismissed run {run_id}.", as_json, dismissed=run_id)


def _open() -> tuple[Store, Actor]:
    return click.get_current_context().with_resource(Store()), local_actor()


def _show_report(store: Store, report: Report, as_json: bool) -> None:
    from ui.reports.definition import doubts

    confirm(_report_text(store, report), as_json, **_report_json(store, report), warnings=doubts(report))


def _report_text(store: Store, report: Report) -> str:
    from ui.reports.wording import describe

    lines = [report.name, *(f"  {label:10}  {text}" for label, text in describe(store, report).items())]
    return "\n".join(map(printable, lines))


def _report_json(store: Store, report: Report) -> dict[str, Any]:
    from ui.reports.compose import section_title
    from ui.reports.definition import next_runs

    return {
        "name": report.name,
        "title": report.heading or report.name,
        "sections": [{**entry, "title": section_title(store, entry)} for entry in report.sections],
        "period_hours": report.period_hours,
        "formats": report.formats,
        "cron": report.cron or None,
        "time_zone": report.time_zone,
        "paused": report.paused,
        "next_runs": next_runs(report),
        "folder": report.folder or None,
        "recipients": report.recipients,
        "keep_days": report.keep_days,
    }


def _show_runs(runs: list[PastRun], as_json: bool) -> int:
    from ui.reports.wording import outcome_line

    if as_json:
        files = [path for past in runs for path in past.run.written]
        warnings = [outcome_line(past) for past in runs if past.problem]
        print_json({"files": files, "runs": [_run_json(past) for past in runs], "warnings": warnings})
    else:
        for past in runs:
            click.echo(printable(outcome_line(past)), err=bool(past.run.error))
            for line in _delivery_lines(past):
                click.echo(printable(f"  {line}"))
        if not runs:
            click.echo("No report is due.")
    return int(any(past.run.error for past in runs))


def _delivery_lines(past: PastRun) -> list[str]:
    lines = [*(f"Wrote {path}" for path in past.run.written), *(f"Mailed to {to}" for to in past.run.mailed_to)]
    return lines or [f"To get its files: gaugewise report download {past.run.id}"] * bool(past.files)


def _run_json(past: PastRun) -> dict[str, Any]:
    run = past.run
    return {
        "run": run.id,
        "report": past.report.name,
        "status": run.status,
        "due_at": run.due_at,
        "made_at": run.made_at,
        "asked_by": run.asked_by or None,
        "attempts": run.attempts,
        "retry_at": run.ready_at if run.status == "waiting" else None,
        "kept": past.files,
        "files": run.written,
        "mailed_to": run.mailed_to,
        "missing": run.missing,
        "error": run.error or None,
    }
