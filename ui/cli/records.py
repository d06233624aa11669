"""What the commands that keep records share: flags made from a form, dates, reasons and short answers."""

import datetime as dt
from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

import click

from qcore import InputError
from qcore.store.schema import Record
from qcore.words import quoted
from ui.cli.analyses import parameter_for
from ui.cli.output import confirm
from ui.options import Option, Options, options_of

reason_flag = click.option("--reason", required=True, help="Why, for the audit trail.")
rename_flag = click.option("--rename", metavar="NAME", help="A new name.")
whole_flag = click.option("--whole", is_flag=True, help="In place of NUMBER: void all of it. This cannot be undone.")


class _Day(click.ParamType):
    name = "YYYY-MM-DD"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> dt.date:
        try:
            return dt.datetime.strptime(str(value).strip(), "%Y-%m-%d").date()
        except ValueError:
            self.fail(f"Write a day as year-month-day, such as 2026-03-31; got {quoted(value)}.", param, ctx)


def day_flag(flag: str, help: str) -> Callable[[Any], Any]:
    return click.option(flag, type=_Day(), help=help)


def form_flags(
    model: type[Options], *, changing: bool = False, without: Collection[str] = ()
) -> Callable[[click.Command], click.Command]:
    """Put a flag for each of the form's fields after the command's arguments.

    When `changing` a record, what is not given stays, so no flag is required or has a default.
    """

    def add(command: click.Command) -> click.Command:
        place = sum(isinstance(parameter, click.Argument) for parameter in command.params)
        fields = [field for field in options_of(model).values() if not (field.prompt.argument or field.name in without)]
        command.params[place:place] = (_flag(field, changing) for field in fields)
        return command

    return add


def take(model: type[Options], given: dict[str, Any]) -> dict[str, Any]:
    """Remove the form's flags from all the command's, and return those that were typed."""
    flags = {name: given.pop(name) for name in given.keys() & options_of(model).keys()}
    return {name: entry for name, entry in flags.items() if entry is not None and entry != ()}


def check_number_or_whole(number: int | None, whole: bool) -> None:
    """A forgotten number must not void the whole record."""
    if whole == (number is not None):
        raise InputError("Give either the NUMBER of the entry to void, or --whole.")


def confirm_void(record: Record, as_json: bool, outcome: str = "", **content: Any) -> None:
    confirm(f"The {record.described()} is void. {outcome}".strip(), as_json, void=record.title, **content)


def _flag(field: Option, changing: bool) -> click.Parameter:
    if field.kind.name == "switch" and (changing or field.default is None):
        return click.Option([f"{field.flag}/--no-{field.flag[2:]}"], default=None, help=field.prompt.hint)
    if changing:
        field = replace(field, required=False, default=None, prompt=replace(field.prompt, placeholder=""))
    flag = parameter_for(field)
    if field.kind.name == "date":
        flag.type, flag.metavar = _Day(), None
    return flag
