"""`gaugewise process`: characteristics monitored against frozen limits."""

import datetime as dt
from typing import Any

import click

from qcore import InputError
from qcore.store import Store, local_actor, signals
from qcore.store.schema import Characteristic
from qcore.words import listed, plural, quoted
from ui.cli.output import confirm, json_flag, output_flags, show_result
from ui.cli.reading import read_file, reading_flags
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
from ui.plant.processes import (
    editing,
    views,  # noqa: F401 (registers the views)
)
from ui.plant.processes.entries import file_subgroups, propose_layout, typed_subgroup
from ui.plant.processes.forms import FileLayout, Freezing, SetUp
from ui.plant.processes.limits import freeze_limits, propose_limits
from ui.plant.processes.record import RECENT, process_record
from ui.plant.processes.status import process_status

_NEGATIVE_NUMBERS = {"ignore_unknown_options": True}
_name = click.argument("name")
_size = click.option(
    "--size", default="", metavar="NUMBER", help="For a count: the amount inspected, if not the usual."
)


@click.group("process")
def command() -> None:
    """Monitor a characteristic: add it, enter or append subgroups, freeze limits, and close the signals that follow."""


@form_flags(SetUp)
@command.command()
@_name
@json_flag
def add(as_json: bool, **given: Any) -> None:
    """Set up the characteristic NAME."""
    with Store() as store:
        characteristic = editing.add_characteristic(store, local_actor(), SetUp.read(given))
        show_result(process_record(store, characteristic), as_json=as_json)


@form_flags(SetUp, changing=True)
@command.command()
@_name
@rename_flag
@click.option("--retire/--resume", default=None, help="Stop taking subgroups, or take them again.")
@reason_flag
@json_flag
def change(name: str, rename: str | None, retire: bool | None, reason: str, as_json: bool, **given: Any) -> None:
    """Change the set-up of NAME. What is not given stays; an empty value, such as --lsl "", removes it."""
    with Store() as store:
        seen = store.named(Characteristic, name)
        entries = editing.set_up_of(seen).model_dump() | take(SetUp, given) | {"name": rename or seen.name}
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
        characteristic = store.named(Characteristic, name)
        entries = typed_subgroup(characteristic, " ".join(values), size=size, label=label)
        show_result(editing.append(store, local_actor(), characteristic, entries, key=None), as_json=as_json)


@form_flags(FileLayout)
@command.command()
@_name
@click.argument("file")
@json_flag
@reading_flags
def append(name: str, file: str, as_json: bool, **given: Any) -> None:
    """Store the subgroups in FILE, and say which signal. Those that the file has brought before are left out."""
    table = read_file(file, given)
    with Store() as store:
        characteristic = store.named(Characteristic, name)
        layout = take(FileLayout, given)
        if "value" not in layout:
            if table.find_any(characteristic.name) is None and len(table.columns) > 1:
                raise InputError(f"Give `value`. The columns are {listed(map(quoted, table.columns))}.")
            layout["value"] = propose_layout(characteristic, table)["value"]
        entries = file_subgroups(characteristic, table, FileLayout.read(layout))
        show_result(editing.append_file(store, local_actor(), characteristic, entries), as_json=as_json)


@form_flags(Freezing)
@command.command()
@_name
@click.option("--reason", default="", help="Why the limits are revised. The first version needs none.")
@click.option("--preview", is_flag=True, help="Show the limits, and store nothing.")
@output_flags
def freeze(name: str, reason: str, preview: bool, **given: Any) -> None:
    """Freeze the limits of NAME, or revise them as a new version."""
    with Store() as store:
        characteristic = store.named(Characteristic, name)
        limits = propose_limits(store, editing.status_of(store, characteristic), Freezing.read(take(Freezing, given)))
        if not preview:
            limits = freeze_limits(store, local_actor(), characteristic, limits, reason)
    show_result(limits, **given)


@command.command()
@_name
@click.argument("numbers", nargs=-1, type=int)
@click.option("--cause", required=True, help="What was found.")
@click.option("--action", required=True, help="What was done about it.")
@json_flag
def close(name: str, numbers: tuple[int, ...], cause: str, action: str, as_json: bool) -> None:
    """Give a cause and an action to the open signals of NAME: all, or those of the subgroups with these NUMBERS."""
    with Store() as store:
        waiting = editing.open_signals_at(store, store.named(Characteristic, name), numbers)
        closed = len(signals.close(store, local_actor(), waiting, cause, action))
    confirm(f"{plural(closed, 'signal is', 'signals are')} closed.", as_json, closed=closed)


@command.command(context_settings=_NEGATIVE_NUMBERS)
@_name
@click.argument("number", type=int)
@click.argument("values", nargs=-1, required=True)
@_size
@reason_flag
@json_flag
def correct(name: str, number: int, values: tuple[str, ...], size: str, reason: str, as_json: bool) -> None:
    """Replace the values of subgroup NUMBER of NAME, and judge it and those after it again."""
    with Store() as store:
        characteristic = store.named(Characteristic, name)
        seen = editing.find_subgroup(store, characteristic, number)
        editing.correct_subgroup(store, local_actor(), seen, " ".join(values), reason, size=size)
        show_result(process_record(store, characteristic), as_json=as_json)


@command.command()
@_name
@click.argument("number", type=int, required=False)
@whole_flag
@reason_flag
@json_flag
def void(name: str, number: int | None, whole: bool, reason: str, as_json: bool) -> None:
    """Void the subgroup NUMBER of NAME, or with --whole the characteristic itself. It stays in the database."""
    check_number_or_whole(number, whole)
    with Store() as store:
        characteristic = store.named(Characteristic, name)
        if number is None:
            confirm_void(store.void(local_actor(), characteristic, reason), as_json)
            return
        subgroup = editing.find_subgroup(store, characteristic, number)
        editing.void_subgroup(store, local_actor(), subgroup, reason)
        waiting = editing.status_of(store, characteristic).open_signals
    outcome = f"The chart was judged again, and has {plural(waiting, 'open signal')}."
    confirm_void(subgroup, as_json, outcome, open_signals=waiting)


@command.command()
@_name
@click.option("--recent", type=int, default=RECENT, show_default=True, metavar="N", help="The subgroups to show.")
@output_flags
def show(name: str, recent: int, **output: Any) -> None:
    """Show the chart, the signals and the limits of NAME."""
    with Store() as store:
        record = process_record(store, store.named(Characteristic, name), recent)
    show_result(record, **output)


@command.command("list")
@day_flag("--since", "Also list the signals dealt with, from this day on.")
@day_flag("--until", "The last day of that list.")
@output_flags
def list_(since: dt.date | None, until: dt.date | None, **output: Any) -> None:
    """List every characteristic and its open signals."""
    with Store() as store:
        show_result(process_status(store, since, until), **output)
