"""What a command does with a result: print it, and write its picture or its report."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from qcore import InputError, Result
from qcore.results import plain
from qcore.words import listed, printable
from ui.cli.reading import Command
from ui.cli.terminal import render
from ui.files import write_atomically
from ui.progress import showing_progress
from ui.reports import FORMATS, export_view
from ui.view import View, present

if TYPE_CHECKING:
    from ui.analysis import Outcome

PLOT_FORMATS = ("svg", "png", "pdf", "html")

json_flag = click.option("--json", "as_json", is_flag=True, help="Print one JSON object, not the summary.")


def output_flags(command: Command) -> Command:
    """Add --json, --plot and --report, which `show_result` and `show_outcome` take as keywords."""
    plot = _file_flag("--plot", "Draw the charts", PLOT_FORMATS)
    report = _file_flag("--report", "Write the whole result", FORMATS)
    return report(plot(json_flag(command)))


def print_json(content: Any) -> None:
    """Strict JSON with a `warnings` list, in ASCII so that any console passes it on whole."""
    content = plain(content)
    content.setdefault("warnings", [])
    click.echo(json.dumps(content, allow_nan=False))


def confirm(message: str, as_json: bool, /, **content: Any) -> None:
    """The answer of a command that has no result to show: a message with any `warnings` after it, or JSON."""
    if as_json:
        print_json(content)
        return
    for line in (*message.split("\n"), *(f"Warning: {warning}" for warning in content.get("warnings", ()))):
        click.echo(printable(line))


def show_result(result: Result, *, as_json: bool, plot: Path | None = None, report: Path | None = None) -> None:
    """Show a result that came from the database. A list that was asked for is printed whole."""
    view = present(result)
    _write_files(view, "The plant's records", plot, report)
    if as_json:
        print_json(result)
    else:
        click.echo(render(view, most_rows=None))


def show_outcome(outcome: Outcome, *, as_json: bool, plot: Path | None, report: Path | None) -> None:
    write_files(outcome, plot, report)
    print_outcome(outcome, as_json=as_json)


def write_files(outcome: Outcome, plot: Path | None, report: Path | None) -> None:
    if plot or report:
        _write_files(outcome.view, outcome.data, plot, report)


def print_outcome(outcome: Outcome, *, as_json: bool) -> None:
    if as_json:
        click.echo(outcome.to_json())
        return
    click.echo(render(outcome.view_with(outcome.analysis.flags)))
    if outcome.table is not None:
        click.echo("\n" + printable(f"Read {'; '.join([outcome.data, *outcome.table.guesses])}."))


@contextmanager
def progress_on_stderr() -> Iterator[None]:
    shown = []

    def show(share_done: float) -> None:
        shown.append(share_done)
        click.echo(f"\rWorking: {share_done:.0%}", nl=False, err=True)

    try:
        with showing_progress(show):
            yield
    finally:
        if shown:
            click.echo("\r" + " " * 14 + "\r" if sys.stderr.isatty() else "\n", nl=False, err=True)


def _file_flag(flag: str, action: str, formats: tuple[str, ...]) -> Callable[[Command], Command]:
    endings = listed((f".{format}" for format in formats), "or")

    def check(context: click.Context, parameter: click.Parameter, path: Path | None) -> Path | None:
        if path is not None and _format(path) not in formats:
            raise InputError(f"{flag} takes a file name that ends in {endings}; got {path.name}.")
        return path

    kind = click.Path(path_type=Path)
    return click.option(flag, type=kind, metavar="FILE", callback=check, help=f"{action} to a file: {endings}.")


def _format(path: Path) -> str:
    return path.suffix.lower().lstrip(".")


def _write_files(view: View, data: str, plot: Path | None, report: Path | None) -> None:
    if plot:
        write_atomically(plot, _picture(view, _format(plot), data))
    if report:
        write_atomically(report, export_view(view, _format(report), data=data))


def _picture(view: View, format: str, data: str) -> bytes:
    from ui.pictures import sheet

    if not view.charts:
        raise InputError("This result has no chart to draw. --report writes its figures and tables.")
    if format == "html":
        return export_view(replace(view, findings=(), figures=(), grids=()), format, data=data)
    return sheet(view.charts, format)
