"""The flags that `report add` and `report edit` share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from qcore import InputError
from qcore.words import listed, quoted
from ui.cli.reading import Command
from ui.reports import FORMATS
from ui.reports.period import parse_period
from ui.reports.sections import BUILT_IN, DAYS_AHEAD, SAVED

if TYPE_CHECKING:
    from qcore.store import Store

_KINDS = click.Choice(list(BUILT_IN), case_sensitive=False)
_FORMATS = click.Choice(FORMATS, case_sensitive=False)
_FLAGS = (
    click.option("--kind", type=_KINDS, multiple=True, help="A built-in section. [repeatable]"),
    click.option("--saved", metavar="NAME", multiple=True, help="A saved analysis, run again. [repeatable]"),
    click.option("--title", help="The heading, and the mail's subject. [default: the name]"),
    click.option("--period", metavar="DURATION", help="How far back to look: 8h, 7d, 1mo or all. [default: all]"),
    click.option("--days-ahead", type=int, metavar="N", help=f"How far the due list looks. [default: {DAYS_AHEAD}]"),
    click.option("--format", type=_FORMATS, multiple=True, help="A file to make. [default: pdf; repeatable]"),
    click.option("--cron", metavar="EXPRESSION", help='When to run: "0 7 * * 1" is Mondays at 07:00.'),
    click.option("--time-zone", metavar="NAME", help="Such as Europe/Berlin. [default: this computer's]"),
    click.option("--to-folder", metavar="FOLDER", help="A folder to write the files to."),
    click.option("--to-email", metavar="ADDRESS", multiple=True, help="A recipient. [repeatable]"),
    click.option("--keep-days", type=int, metavar="N", help="How long the history keeps the files. [default: 365]"),
)


def settings_flags(command: Command) -> Command:
    for flag in reversed(_FLAGS):
        command = flag(command)
    return command


def report_values(store: Store, given: Mapping[str, Any], sections: Sequence[Mapping[str, Any]] = ()) -> dict[str, Any]:
    """The fields of a report that these flags set. `sections` are those that it has so far."""
    values = {
        "heading": given["title"],
        "formats": list(given["format"]) or None,
        "cron": given["cron"],
        "time_zone": given["time_zone"],
        "folder": given["to_folder"] and _folder(given["to_folder"]),
        "recipients": list(given["to_email"]) or None,
        "keep_days": given["keep_days"],
    }
    values = {field: value for field, value in values.items() if value is not None}
    if (period := given["period"]) is not None:
        values["period_hours"] = parse_period(period)
    if given["kind"] or given["saved"] or given["days_ahead"] is not None or not sections:
        values["sections"] = _sections(store, given, sections)
    return values


def _sections(store: Store, given: Mapping[str, Any], present: Sequence[Mapping[str, Any]]) -> list[dict[str, Any]]:
    built_in = {entry["kind"]: entry for entry in present if entry["kind"] != SAVED}
    saved = [entry for entry in present if entry["kind"] == SAVED]
    if given["kind"]:
        built_in = {kind: built_in.get(kind, {"kind": kind}) for kind in given["kind"]}
    if given["saved"]:
        saved = [{"kind": SAVED, "id": _saved_id(store, name)} for name in given["saved"] if name]
    if not (built_in or saved):
        raise InputError(f"Give a section: `kind` ({listed(BUILT_IN, 'or')}), or `saved` with an analysis's name.")
    if given["days_ahead"] is not None:
        if "due-list" not in built_in:
            raise InputError("`days_ahead` belongs to the due list, which this report does not have.")
        built_in["due-list"] = {"kind": "due-list", "days_ahead": given["days_ahead"]}
    return [dict(entry) for entry in (*built_in.values(), *saved)]


def _saved_id(store: Store, name: str) -> int:
    from qcore.store.schema import SavedAnalysis

    return store.named(SavedAnalysis, name).id


def _folder(name: str) -> str:
    """An absolute path, because a worker does not start where this command does."""
    try:
        folder = Path(name).expanduser().absolute()
        blocked = not next(path for path in (folder, *folder.parents) if path.exists()).is_dir()
    except (OSError, RuntimeError, StopIteration):
        blocked = True
    if blocked:
        raise InputError(f"`to_folder` must be a folder, or a place where one can be made; got {quoted(name)}.")
    return str(folder)
