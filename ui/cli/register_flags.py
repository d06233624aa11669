"""Flags made from a form, for the register's commands."""

from collections.abc import Callable, Collection
from typing import Any

import click

from ui.cli.analyses import parameter_for
from ui.options import Options, options_of

reason_flag = click.option("--reason", required=True, help="Why, for the audit trail.")
rename_flag = click.option("--rename", metavar="NAME", help="A new name.")


def form_flags(model: type[Options], without: Collection[str] = ()) -> Callable[[click.Command], click.Command]:
    """Put a flag for each of the form's fields after the command's arguments."""

    def add(command: click.Command) -> click.Command:
        place = sum(isinstance(parameter, click.Argument) for parameter in command.params)
        fields = [field for field in options_of(model).values() if not (field.prompt.argument or field.name in without)]
        command.params[place:place] = map(parameter_for, fields)
        return command

    return add


def take(model: type[Options], given: dict[str, Any]) -> dict[str, Any]:
    """Remove the form's flags from all the command's, and return those that were typed."""
    flags = {name: given.pop(name) for name in given.keys() & options_of(model).keys()}
    return {name: entry for name, entry in flags.items() if entry is not None and entry != ()}
