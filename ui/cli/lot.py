"""`gaugewise lot`: inspected lots, by supplier and part."""

import datetime as dt
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from qcore import InputError
from qcore.numerals import parse_number
from qcore.store import Store, local_actor
from qcore.store.schema import SamplingScheme
from qcore.words import quoted
from spc.sampling.tables import LEVELS, SEVERITIES
from ui.analyses.sampling.history import severity_verdict
from ui.cli.output import json_flag, output_flags, show_result
from ui.files import write_atomically
from ui.plant.lots import inspection
from ui.plant.lots.history import lot_decision, lot_records
from ui.plant.lots.summary import lot_summary
from ui.plant.lots.tag import defect_tag

Decorator = Callable[[Any], Any]


def _together(*decorators: Decorator) -> Decorator:
    def decorate(function: Any) -> Any:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def _day_flag(*names: str, help: str) -> Decorator:
    def day(context: click.Context, parameter: click.Parameter, moment: dt.datetime | None) -> dt.date | None:
        return moment.date() if moment else None

    return click.option(*names, type=click.DateTime(["%Y-%m-%d"]), metavar="YYYY-MM-DD", callback=day, help=help)


def _given(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


_scheme_arguments = _together(click.argument("supplier"), click.argument("part"))
_lot_arguments = _together(_scheme_arguments, click.argument("number"))
_size_flag = click.option("--lot", "lot_size", type=int, metavar="N", required=True, help="Items in the lot.")
_reason_flag = click.option("--reason", required=True, help="Why, for the audit trail.")
_switch_flag = click.option(
    "--switch",
    type=click.Choice(list(inspection.SWITCHES)),
    help="From this lot on: reduced (you confirm the standard's conditions), back to normal, or resume after a stop.",
)
_remark_flags = _together(
    click.option("--defect", help="What was wrong."),
    click.option("--disposition", help="What was done with the lot: returned, sorted, used under concession."),
    click.option("--inspector", help="Who inspected it; you, unless given."),
    click.option("--note", help="Any remark."),
)


@click.group("lot")
def command() -> None:
    """Record inspected lots by supplier and part. The records drive the switching rules of MIL-STD-105E."""


@command.command()
@_scheme_arguments
@click.option("--aql", metavar="PERCENT", help="The acceptable quality level in percent: 0.65 means 0.65%.")
@click.option("--level", type=click.Choice(LEVELS, case_sensitive=False), help="The inspection level. [default: II]")
@click.option("--start", "start_severity", type=click.Choice(SEVERITIES), help="The first lot's inspection.")
@click.option(
    "--operators-reduce/--no-operators-reduce",
    "reduced_allowed",
    default=None,
    help="Let operators, not only engineers, confirm a switch to reduced inspection.",
)
@click.option("--reason", help="To change a scheme that exists: why.")
@json_flag
def scheme(supplier: str, part: str, aql: str | None, reason: str | None, as_json: bool, **settings: Any) -> None:
    """Set up or change how the lots of PART from SUPPLIER are inspected."""
    aql_percent = None if aql is None else parse_number(aql.strip().removesuffix("%"), decimal_comma=True)
    settings = _given({**settings, "aql_percent": aql_percent})
    with Store() as store:
        stored = store.find(SamplingScheme, supplier, part)
        if stored is None and aql is None:
            raise InputError("A new scheme needs `aql`, in percent.")
        if stored is None:
            stored = inspection.add_scheme(store, local_actor(), supplier=supplier, part=part, **settings)
        elif any(getattr(stored, name) != value for name, value in settings.items()):
            if reason is None:
                raise InputError(
                    f"{quoted(inspection.scheme_name(stored))} has a scheme already. Give `reason` to change it."
                )
            stored = inspection.change_scheme(store, local_actor(), stored, reason, **settings)
        show_result(lot_records(store, stored), as_json=as_json)


@command.command()
@_scheme_arguments
@_size_flag
@_switch_flag
@output_flags
def plan(supplier: str, part: str, lot_size: int, switch: str | None, **output: Any) -> None:
    """Show the plan for the next lot of PART from SUPPLIER."""
    with Store() as store:
        stored = inspection.find_scheme(store, supplier, part)
        state = inspection.state_on(store, stored, dt.date.max)
    show_result(inspection.plan_for(stored, state, lot_size, switch=switch or ""), **output)


@command.command()
@_lot_arguments
@_size_flag
@click.option("--found", type=int, metavar="N", required=True, help="Defectives found in the sample.")
@click.option("--n", type=int, metavar="N", help="The sample that you took. The lot is refused if another was due.")
@_day_flag("--date", "inspected_on", help="The day of inspection. [default: today]")
@_switch_flag
@_remark_flags
@json_flag
def add(supplier: str, part: str, number: str, n: int | None, as_json: bool, **entered: Any) -> None:
    """Decide and record the lot NUMBER."""
    entry = inspection.LotEntry(**{"lot_number": number, "inspected_on": dt.date.today(), **_given(entered)})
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


@command.command()
@_lot_arguments
@_reason_flag
@click.option("--found", "defectives", type=int, metavar="N", help="The right count. The decision follows it.")
@click.option("--lot", "lot_size", type=int, metavar="N", help="The right lot size.")
@click.option("--new-number", "lot_number", help="The right lot number.")
@_day_flag("--date", "inspected_on", help="The right day of inspection.")
@_remark_flags
@json_flag
def correct(supplier: str, part: str, number: str, reason: str, as_json: bool, **changes: Any) -> None:
    """Correct the record of lot NUMBER, or add its disposition."""
    if not _given(changes):
        raise InputError("Give something to change, such as `found` or `disposition`.")
    with Store() as store:
        lot = inspection.find_lot(store, inspection.find_scheme(store, supplier, part), number)
        decision = lot_decision(store, inspection.correct_lot(store, local_actor(), lot, reason, **_given(changes)))
    show_result(decision, as_json=as_json)


@command.command()
@_lot_arguments
@_reason_flag
@json_flag
def void(supplier: str, part: str, number: str, reason: str, as_json: bool) -> None:
    """Take the lot NUMBER out of the switching rules and summaries."""
    with Store() as store:
        stored = inspection.find_scheme(store, supplier, part)
        store.void(local_actor(), inspection.find_lot(store, stored, number), reason)
        records = lot_records(store, stored)
    if as_json:
        show_result(records, as_json=True)
    else:
        click.echo(f"Lot {quoted(number)} is void. {severity_verdict(records.severity)}")


@command.command()
@_lot_arguments
@click.argument("file", type=click.Path(path_type=Path))
def tag(supplier: str, part: str, number: str, file: Path) -> None:
    """Write the defect tag of the rejected lot NUMBER to FILE, an A6 PDF."""
    if file.suffix.lower() != ".pdf":
        raise InputError(f"A tag is a PDF, so the file's name must end in .pdf; got {quoted(file.name)}.")
    with Store() as store:
        lot = inspection.find_lot(store, inspection.find_scheme(store, supplier, part), number)
        write_atomically(file, defect_tag(store, lot))
    click.echo(f"Wrote the tag of lot {quoted(lot.lot_number)} to {file}.")


@command.command()
@_day_flag("--since", help="The first day. [default: the first lot]")
@_day_flag("--until", help="The last day. [default: the last lot]")
@output_flags
def summary(since: dt.date | None, until: dt.date | None, **output: Any) -> None:
    """Sum up the lots of a period, by supplier and part."""
    with Store() as store:
        result = lot_summary(store, since, until)
    show_result(result, **output)
