"""`gaugewise process`: characteristics monitored against frozen limits."""

import datetime as dt
from collections.abc import Callable
from typing import Any

import click

from qcore import InputError
from qcore.store import Store, local_actor, signals
from qcore.store.schema import Characteristic
from qcore.words import listed, plural, quoted
from ui.cli.analyses import parameter_for
from ui.cli.output import json_flag, output_flags, print_json, show_result
from ui.cli.reading import read_file, reading_flags
from ui.options import Options, options_of
from ui.plant.processes import (
    editing,
    views,  # noqa: F401 (registers the views)
)
from ui.plant.processes.entries import file_subgroups, propose_layout, typed_subgroup
from ui.plant.processes.forms import FileLayout, Freezing, SetUp
from ui.plant.processes.limits import freeze_limits, propose_limits
from ui.plant.processes.record import RECENT, process_record
from ui.plant.processes.status import process_status
from ui.plant.saved import named

_NEGATIVE_NUMBERS = {"ignore_unknown_options": True}
_DAY = click.DateTime(["%Y-%m-%d"])
_name = click.argument("name")
_reason = click.option("--reason", required=True, help="Why, for the audit trail.")
_size = click.option(
    "--size", default="", metavar="NUMBER", help="For a count: the amount inspected, if not the usual."
)


def _flags(model: type[Options]) -> Callable[[click.Command], click.Command]:
    def add(command: click.Command) -> click.Command:
        fields = [option for option in options_of(model).values() if option.name not in ("name", "exact")]
        command.params[1:1] = [parameter_for(option) for option in fields]
        return command

    return add


def _take(model: type[Options], given: dict[str, Any]) -> dict[str, Any]:
    """The flags of this form that were given, taken out of all the command's."""
    taken = {name: given.pop(name) for name in options_of(model) if name in given}
    return {name: entry for name, entry in taken.items() if entry not in (None, ())}


@click.group("process")
def command() -> None:
    """Monitor a characteristic: add it, enter or append subgroups, freeze limits, and close the signals that follow."""


@_flags(SetUp)
@command.command()
@_name
@json_flag
def add(as_json: bool, **given: Any) -> None:
    """Set up the characteristic NAME."""
    with Store() as store:
        characteristic = editing.add_characteristic(store, local_actor(), SetUp.read(given))
        show_result(process_record(store, characteristic), as_json=as_json)


@_flags(SetUp)
@command.command()
@_name
@click.option("--rename", metavar="NAME", help="A new name.")
@click.option("--retire/--resume", default=None, help="Stop taking subgroups, or take them again.")
@_reason
@json_flag
def change(name: str, rename: str | None, retire: bool | None, reason: str, as_json: bool, **given: Any) -> None:
    """Change the set-up of NAME. What is not given stays; an empty value, such as --lsl "", removes it."""
    with Store() as store:
        seen = named(store, Characteristic, name)
        entries = editing.set_up_of(seen).model_dump() | _take(SetUp, given) | {"name": rename or seen.name}
        retired = seen.retired if retire is None else retire
        changed = editing.change_characteristic(
            store, local_actor(), seen, SetUp.read(entries), reason, retired=retired
        )
        show_result(process_record(store, changed), as_json=as_json)


@command.command(context_settings=_NEGATIVE_NUMBERS)
@_name
@click.argument("values", nargs=-1, required=True)
@_size
@click.option("--label", default="", help="A name for the subgroup, such as its lot.")
@json_flag
def enter(name: str, values: tuple[str, ...], size: str, label: str, as_json: bool) -> None:
    """Store the next subgroup of NAME, and say whether it signals. A comma in a reading is its decimal mark."""
    with Store() as store:
        characteristic = named(store, Characteristic, name)
        entries = typed_subgroup(characteristic, " ".join(values), size=size, label=label)
        show_result(editing.append(store, local_actor(), characteristic, entries, key=None), as_json=as_json)


@_flags(FileLayout)
@command.command()
@_name
@click.argument("file")
@json_flag
@reading_flags
def append(name: str, file: str, as_json: bool, **given: Any) -> None:
    """Store the subgroups in FILE, and say which signal. Those that the file has brought before are left out."""
    table = read_file(file, given)
    with Store() as store:
        characteristic = named(store, Characteristic, name)
        layout = _take(FileLayout, given)
        if "value" not in layout:
            if table.find_any(characteristic.name) is None and len(table.columns) > 1:
                raise InputError(f"Give `value`. The columns are {listed(map(quoted, table.columns))}.")
            layout["value"] = propose_layout(characteristic, table)["value"]
        entries = file_subgroups(characteristic, table, FileLayout.read(layout))
        show_result(editing.append_file(store, local_actor(), characteristic, entries), as_json=as_json)


@_flags(Freezing)
@command.command()
@_name
@click.option("--reason", default="", help="Why the limits are revised. The first version needs none.")
@click.option("--exact/--no-exact", default=None, help="For small counts: binomial or Poisson probability limits.")
@click.option("--preview", is_flag=True, help="Show the limits, and store nothing.")
@output_flags
def freeze(name: str, reason: str, preview: bool, **given: Any) -> None:
    """Freeze the limits of NAME, or revise them as a new version."""
    with Store() as store:
        characteristic = named(store, Characteristic, name)
        limits = propose_limits(store, editing.status_of(store, characteristic), Freezing.read(_take(Freezing, given)))
        if not preview:
            limits = freeze_limits(store, local_actor(), characteristic, limits, reason)
    show_result(limits, **given)


@command.command()
@_name
@click.argument("subgroups", nargs=-1, type=int)
@click.option("--cause", required=True, help="What was found.")
@click.option("--action", required=True, help="What was done about it.")
@json_flag
def close(name: str, subgroups: tuple[int, ...], cause: str, action: str, as_json: bool) -> None:
    """Give a cause and an action to the open signals of these SUBGROUPS of NAME, or to all of them."""
    with Store() as store:
        waiting = editing.open_signals_at(store, named(store, Characteristic, name), subgroups)
        closed = len(signals.close(store, local_actor(), waiting, cause, action))
    if as_json:
        print_json({"closed": closed})
    else:
        click.echo(f"{plural(closed, 'signal is', 'signals are')} closed.")


@command.command(context_settings=_NEGATIVE_NUMBERS)
@_name
@click.argument("subgroup", type=int)
@click.argument("values", nargs=-1, required=True)
@_size
@_reason
@json_flag
def correct(name: str, subgroup: int, values: tuple[str, ...], size: str, reason: str, as_json: bool) -> None:
    """Replace the values of a SUBGROUP of NAME, and judge it and those after it again."""
    with Store() as store:
        characteristic = named(store, Characteristic, name)
        seen = editing.find_subgroup(store, characteristic, subgroup)
        editing.correct_subgroup(store, local_actor(), seen, " ".join(values), reason, size=size)
        show_result(process_record(store, characteristic), as_json=as_json)


@command.command()
@_name
@click.argument("subgroup", type=int)
@_reason
@json_flag
def void(name: str, subgroup: int, reason: str, as_json: bool) -> None:
    """Take a SUBGROUP of NAME off the chart. It stays in the database."""
    with Store() as store:
        characteristic = named(store, Characteristic, name)
        editing.void_subgroup(store, local_actor(), editing.find_subgroup(store, characteristic, subgroup), reason)
        show_result(process_record(store, characteristic), as_json=as_json)


@command.command()
@_name
@click.option("--recent", type=int, default=RECENT, show_default=True, metavar="N", help="The subgroups to show.")
@output_flags
def show(name: str, recent: int, **output: Any) -> None:
    """Show the chart, the signals and the limits of NAME."""
    with Store() as store:
        record = process_record(store, named(store, Characteristic, name), recent)
    show_result(record, **output)


@command.command()
@click.option("--since", type=_DAY, metavar="DATE", help="Also list the signals dealt with, from this day on.")
@click.option("--until", type=_DAY, metavar="DATE", help="The last day of that list.")
@output_flags
def status(since: dt.datetime | None, until: dt.datetime | None, **output: Any) -> None:
    """List every characteristic and its open signals."""
    with Store() as store:
        result = process_status(store, since.date() if since else None, until.date() if until else None)
    show_result(result, **output)
