"""`gaugewise import`: histories and digital certificates into the register."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from qcore import InputError
from qcore.store import Store, local_actor
from ui.cli.output import json_flag, show_result
from ui.cli.reading import read_file, reading_flags
from ui.cli.records import (
    form_flags,
)
from ui.plant.history.importing import import_history, preview_import
from ui.plant.history.reading import ImportOptions, Incoming, read_records
from ui.view import name_options

_preview = click.option("--preview", is_flag=True, help="Show what would be added, and store nothing.")


@click.group("import")
def command() -> None:
    """Bring verifications into the register. An import is all or nothing, and adds nothing when repeated."""


@form_flags(ImportOptions)
@command.command()
@click.argument("file")
@_preview
@json_flag
@reading_flags
def history(file: str, preview: bool, as_json: bool, **given: Any) -> None:
    """Import FILE, which has a row for each verification with the columns instrument, date and result.

    It may also have family, as left, adjusted, certificate, standards and the other columns that an export writes.
    """
    table = read_file(file, given)
    incoming = read_records(table, ImportOptions.read(given))
    with Store() as store:
        _finish(store, incoming, preview, as_json)


@command.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--instrument", default="", metavar="CODE", help="The instrument, if its numbers do not identify it.")
@click.option("--family", default="", metavar="NAME", help="The family for instruments that are new to the register.")
@_preview
@json_flag
def certificate(files: tuple[Path, ...], instrument: str, family: str, preview: bool, as_json: bool) -> None:
    """Import PTB Digital Calibration Certificates (XML), taking the as-found verdict. Signatures are not checked."""
    from ui.plant.history.certificates import read_certificates

    contents = [(file.name, _content(file)) for file in files]
    with Store() as store:
        _finish(store, read_certificates(store, contents, instrument=instrument, family=family), preview, as_json)


def _finish(store: Store, incoming: Incoming, preview: bool, as_json: bool) -> None:
    result = preview_import(store, incoming) if preview else import_history(store, local_actor(), incoming)
    flags = click.get_current_context().obj
    warnings = tuple(name_options(warning, flags) for warning in result.warnings)
    show_result(replace(result, warnings=warnings), as_json=as_json)


def _content(file: Path) -> bytes:
    from calib.certificates.elements import MOST_BYTES

    try:
        with file.open("rb") as stream:
            return stream.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {file}: {error.strerror}.") from None
