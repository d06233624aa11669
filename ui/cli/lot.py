"""`gaugewise lot`: inspected lots, by supplier and part."""

import datetime as dt
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from qcore import InputError
from qcore.store import Store, local_actor
from qcore.words import quoted
from ui.analyses.sampling.history import severity_verdict
from ui.cli.output import confirm, json_flag, output_flags, show_result
from ui.cli.records import (
    confirm_void,
    day_flag,
    form_flags,
    reason_flag,
    rename_flag,
    take,
)
from ui.files import write_atomically
from ui.plant.lots import inspection
from ui.plant.lots.forms import LotForm, SchemeForm
from ui.plant.lots.history import lot_decision, lot_records
from ui.plant.lots.summary import lot_summary
from ui.plant.lots.tag import defect_tag

_switch_flag = click.option(
    "--switch",
    type=click.Choice(list(inspection.SWITCHES)),
    help="From this lot on: reduced (you confirm the standard's conditions), back to normal, or resume after a stop.",
)


def _scheme_arguments(function: Callable[..., None]) -> Callable[..., None]:
    return click.argument("supplier")(click.argument("part")(function))


def _lot_arguments(function: Callable[..., None]) -> Callable[..., None]:
    return _scheme_arguments(click.argument("number")(function))


@click.group("lot")
def command() -> None:
    """Record inspected lots by supplier and part. The records drive the switching rules of MIL-STD-105E."""


@command.group("scheme")
def schemes() -> None:
    """Add, change and void schemes: how the lots of one part from one supplier are inspected."""


@form_flags(SchemeForm)
@schemes.command("add")
@_scheme_arguments
@json_flag
def add_scheme(as_json: bool, **given: Any) -> None:
    """Set up how the lots of PART from SUPPLIER are inspected."""
    with Store() as store:
        added = inspection.add_scheme(store, local_actor(), **SchemeForm.read(given).settings())
        show_result(lot_records(store, added), as_json=as_json)


@form_flags(SchemeForm, changing=True)
@schemes.command("change")
@_scheme_arguments
@reason_flag
@json_flag
def change_scheme(supplier: str, part: str, reason: str, as_json: bool, **given: Any) -> None:
    """Change the scheme of PART from SUPPLIER. What is not given stays, and recorded lots keep their plans."""
    with Store() as store:
        seen = inspection.find_scheme(store, supplier, part)
        form = SchemeForm.read(SchemeForm.entries(seen) | take(SchemeForm, given))
        changed = inspection.change_scheme(store, local_actor(), seen, reason, **form.settings())
        show_result(lot_records(store, changed), as_json=as_json)


@schemes.command("void")
@_scheme_arguments
@reason_flag
@json_flag
def void_scheme(supplier: str, part: str, reason: str, as_json: bool) -> None:
    """Void the scheme of PART from SUPPLIER. It stays in the database."""
    with Store() as store:
        confirm_void(store.void(local_actor(), inspection.find_scheme(store, supplier, part), reason), as_json)


@command.command()
@_scheme_arguments
@click.option("--lot", type=int, metavar="N", required=True, help="Items in the lot.")
@_switch_flag
@output_flags
def plan(supplier: str, part: str, lot: int, switch: str | None, **output: Any) -> None:
    """Show the plan for the next lot of PART from SUPPLIER."""
    with Store() as store:
        stored = inspection.find_scheme(store, supplier, part)
        state = inspection.state_on(store, stored, dt.date.max)
    show_result(inspection.plan_for(stored, state, lot, switch=switch or ""), **output)


@form_flags(LotForm)
@command.command()
@_lot_arguments
@click.option("--n", type=int, metavar="N", help="The sample that you took. The lot is refused if another was due.")
@_switch_flag
@json_flag
def add(supplier: str, part: str, number: str, n: int | None, switch: str | None, as_json: bool, **given: Any) -> None:
    """Decide and record the lot NUMBER."""
    entry = LotForm.read(given | {"lot_number": number}).entry(switch or "")
    with Store() as store:
        with store.writing(local_actor(), "operator"):
            lot = inspection.record_lot(store, local_actor(), inspection.find_scheme(store, supplier, part), entry)
            if n is not None and n != lot.n:
                raise InputError(
                    f"`n` is {n:,}, but {lot.severity} inspection takes {lot.n:,} from this lot. Nothing was stored."
                )
        decision = lot_decision(store, lot)
    show_result(decision, as_json=as_json)


@command.command("list")
@_scheme_arguments
@output_flags
def list_lots(supplier: str, part: str, **output: Any) -> None:
    """List the lots of PART from SUPPLIER, and say how the next is inspected."""
    with Store() as store:
        records = lot_records(store, inspection.find_scheme(store, supplier, part))
    show_result(records, **output)


@form_flags(LotForm, changing=True)
@command.command()
@_lot_arguments
@rename_flag
@reason_flag
@json_flag
def correct(
    supplier: str, part: str, number: str, rename: str | None, reason: str, as_json: bool, **given: Any
) -> None:
    """Correct the record of lot NUMBER, or add its disposition. What is not given stays."""
    typed = take(LotForm, given | {"lot_number": rename})
    if not typed:
        raise InputError("Give something to change, such as `found` or `disposition`.")
    with Store() as store:
        seen = inspection.find_lot(store, inspection.find_scheme(store, supplier, part), number)
        changes = LotForm.read(LotForm.entries(seen) | typed).changes()
        decision = lot_decision(store, inspection.correct_lot(store, local_actor(), seen, reason, **changes))
    show_result(decision, as_json=as_json)


@command.command()
@_lot_arguments
@reason_flag
@json_flag
def void(supplier: str, part: str, number: str, reason: str, as_json: bool) -> None:
    """Take the lot NUMBER out of the switching rules and summaries."""
    with Store() as store:
        stored = inspection.find_scheme(store, supplier, part)
        lot = store.void(local_actor(), inspection.find_lot(store, stored, number), reason)
        severity = lot_records(store, stored).severity
    confirm_void(lot, as_json, severity_verdict(severity), next_severity=severity)


@command.command()
@_lot_arguments
@click.argument("file", type=click.Path(path_type=Path))
@json_flag
def tag(supplier: str, part: str, number: str, file: Path, as_json: bool) -> None:
    """Write the defect tag of the rejected lot NUMBER to FILE, an A6 PDF."""
    if file.suffix.lower() != ".pdf":
        raise InputError(f"A tag is a PDF, so the file's name must end in .pdf; got {quoted(file.name)}.")
    with Store() as store:
        lot = inspection.find_lot(store, inspection.find_scheme(store, supplier, part), number)
        write_atomically(file, defect_tag(store, lot))
    confirm(f"Wrote the tag of lot {quoted(lot.lot_number)} to {file}.", as_json, file=str(file))


@command.command()
@day_flag("--since", "The first day. [default: the first lot]")
@day_flag("--until", "The last day. [default: the last lot]")
@output_flags
def summary(since: dt.date | None, until: dt.date | None, **output: Any) -> None:
    """Sum up the lots of a period, by supplier and part."""
    with Store() as store:
        result = lot_summary(store, since, until)
    show_result(result, **output)
