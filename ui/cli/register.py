"""`gaugewise register`: instruments, their verifications, the due list, labels and recalls."""

import datetime as dt
from pathlib import Path
from typing import Any

import click

from qcore import InputError
from qcore.store import Store, local_actor, verifications
from qcore.store.register import SOON_DAYS, entries
from qcore.store.schema import Family, Instrument, Point, Verification
from qcore.words import plural, quoted
from ui.cli import register_families
from ui.cli.output import confirm, json_flag, output_flags, show_result
from ui.cli.records import (
    check_number_or_whole,
    confirm_void,
    day_flag,
    form_flags,
    reason_flag,
    rename_flag,
    take,
    whole_flag,
)
from ui.files import write_atomically
from ui.plant.register import editing
from ui.plant.register.due import due_list
from ui.plant.register.forms import POINT_HEADINGS, InstrumentForm, VerificationForm, typed_point
from ui.plant.register.lists import instrument_list
from ui.plant.register.recall import recall_list
from ui.plant.register.record import instrument_record

_code = click.argument("code")
_family = click.option("--family", metavar="NAME", help="Only this family.")
_search = click.option("--search", default="", metavar="WORDS", help="Only instruments that have all these words.")
_points = click.option(
    "--point",
    "points",
    multiple=True,
    metavar="CELLS",
    help=f"A measured point: {'; '.join(POINT_HEADINGS.values()).lower()}. Cells may be empty. [repeatable]",
)


@click.group("register", commands=register_families.COMMANDS)
def command() -> None:
    """Keep the register: families, instruments and standards, their verifications, and their intervals."""


@command.command("list")
@_family
@_search
@click.option("--standards", is_flag=True, help="Only reference standards.")
@output_flags
def list_(family: str | None, search: str, standards: bool, **output: Any) -> None:
    """List the instruments, each with its due date."""
    with Store() as store:
        chosen = store.named(Family, family) if family else None
        show_result(instrument_list(entries(store), search=search, family=chosen, standards=standards), **output)


@command.command()
@_code
@output_flags
def show(code: str, **output: Any) -> None:
    """Show the instrument CODE with its verifications."""
    with Store() as store:
        show_result(instrument_record(store, editing.find_instrument(store, code)), **output)


@form_flags(InstrumentForm)
@command.command()
@_code
@json_flag
def add(as_json: bool, **given: Any) -> None:
    """Add the instrument or reference standard CODE."""
    with Store() as store:
        added = editing.add_instrument(store, local_actor(), InstrumentForm.read(given))
        show_result(instrument_record(store, added), as_json=as_json)


@form_flags(InstrumentForm, changing=True)
@command.command()
@_code
@rename_flag
@reason_flag
@json_flag
def change(code: str, rename: str | None, reason: str, as_json: bool, **given: Any) -> None:
    """Change the instrument CODE. What is not given stays; an empty value, such as --owner "", removes it."""
    with Store() as store:
        seen = editing.find_instrument(store, code)
        typed = editing.instrument_entries(store, seen) | take(InstrumentForm, given) | {"code": rename or seen.code}
        changed = editing.change_instrument(store, local_actor(), seen, InstrumentForm.read(typed), reason)
        show_result(instrument_record(store, changed), as_json=as_json)


@form_flags(VerificationForm)
@command.command()
@_code
@_points
@json_flag
def verify(code: str, points: tuple[str, ...], as_json: bool, **given: Any) -> None:
    """Record a verification of CODE."""
    with Store() as store:
        instrument = editing.find_instrument(store, code)
        editing.add_verification(store, local_actor(), instrument, VerificationForm.read(given), _typed(points))
        show_result(instrument_record(store, instrument), as_json=as_json)


@form_flags(VerificationForm, changing=True)
@command.command()
@_code
@click.argument("number", type=int)
@_points
@reason_flag
@json_flag
def correct(code: str, number: int, points: tuple[str, ...], reason: str, as_json: bool, **given: Any) -> None:
    """Correct the verification of CODE that `show` lists as NUMBER. Standards or points given replace all of them."""
    with Store() as store:
        instrument = editing.find_instrument(store, code)
        seen = verifications.details(store, _verification(store, instrument, number).id)
        form = VerificationForm.read(editing.verification_entries(seen) | take(VerificationForm, given))
        editing.correct_verification(
            store, local_actor(), seen.verification, form, reason, _typed(points) if points else None
        )
        show_result(instrument_record(store, instrument), as_json=as_json)


@command.command()
@_code
@click.argument("number", type=int, required=False)
@whole_flag
@reason_flag
@json_flag
def void(code: str, number: int | None, whole: bool, reason: str, as_json: bool) -> None:
    """Void the verification NUMBER of CODE, or with --whole the instrument itself. It stays in the database."""
    check_number_or_whole(number, whole)
    with Store() as store:
        instrument = editing.find_instrument(store, code)
        record = instrument if number is None else _verification(store, instrument, number)
        store.void(local_actor(), record, reason)
    confirm_void(record, as_json)


@command.command()
@click.option("--days-ahead", type=int, default=SOON_DAYS, show_default=True, metavar="N", help="How far to look.")
@day_flag("--date", "As of this day. [default: today]")
@output_flags
def due(days_ahead: int, date: dt.date | None, **output: Any) -> None:
    """List what has failed, is recalled, is overdue or falls due soon."""
    with Store() as store:
        show_result(due_list(store, date, days_ahead), **output)


@command.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.argument("codes", nargs=-1)
@_family
@_search
@click.option("--sheet", is_flag=True, help="24 to an A4 sheet, not one to a page for a label printer.")
@json_flag
def labels(file: Path, codes: tuple[str, ...], family: str | None, search: str, sheet: bool, as_json: bool) -> None:
    """Write status labels, 70 by 36 mm, to the PDF FILE: for these CODES, or for every instrument."""
    from ui.plant.register.labels import status_labels

    if file.suffix.lower() != ".pdf":
        raise InputError(f"Name the PDF file first, then the instruments; got {quoted(file.name)}.")
    with Store() as store:
        wanted = {editing.find_instrument(store, code).id for code in codes}
        chosen = [entry for entry in entries(store) if entry.id in wanted or not codes]
        found = instrument_list(chosen, search=search, family=store.named(Family, family) if family else None)
        write_atomically(file, status_labels(found.instruments, sheet=sheet))
    count = len(found.instruments)
    confirm(f"Wrote {plural(count, 'label')} to {file}.", as_json, file=str(file), labels=count)


@command.command()
@_code
@click.argument("number", type=int, required=False)
@output_flags
def recall(code: str, number: int | None, **output: Any) -> None:
    """List what the standard CODE puts in doubt by its latest failure, or by the verification NUMBER."""
    with Store() as store:
        show_result(recall_list(store, editing.find_instrument(store, code), number), **output)


def _typed(points: tuple[str, ...]) -> list[Point]:
    return [typed_point(point.split(";")) for point in points if point.strip()]


def _verification(store: Store, instrument: Instrument, number: int) -> Verification:
    for verification in verifications.of_instrument(store, instrument.id):
        if verification.id == number:
            return verification
    raise InputError(f"{quoted(instrument.code)} has no live verification number {number}. `register show` lists them.")
