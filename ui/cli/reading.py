"""The flags that override the table reader's guesses."""

from __future__ import annotations

import sys
from collections.abc import Callable, MutableMapping
from typing import TYPE_CHECKING, Any, TypeVar

import click

if TYPE_CHECKING:
    from qcore.tables import Table

Command = TypeVar("Command", bound=Callable[..., Any])

_FLAGS: dict[str, dict[str, Any]] = {
    "encoding": {"metavar": "NAME", "help": "The file's encoding, such as utf-8 or cp1251, if the guess is wrong."},
    "separator": {"metavar": "MARK", "help": "The mark between cells, such as ';' or tab."},
    "decimal": {"type": click.Choice(["point", "comma"]), "help": "The file's decimal mark."},
    "header_row": {"type": int, "metavar": "N", "help": "The row that holds the column names; 0 if none does."},
    "sheet": {"metavar": "NAME", "help": "The sheet of a workbook."},
    "date_order": {"type": click.Choice(["dmy", "mdy", "ymd"]), "help": "The order of day, month and year."},
    "all_rows": {"is_flag": True, "help": "Keep the rows that look like units, tolerances, totals or notes."},
}


def reading_flags(command: Command) -> Command:
    """Add the flags to a command; `read_file` takes them out of its arguments again."""
    for name, settings in _FLAGS.items() if isinstance(command, click.Command) else reversed(_FLAGS.items()):
        command = click.option("--" + name.replace("_", "-"), **settings)(command)
    return command


def read_file(file: str, arguments: MutableMapping[str, Any]) -> Table:
    """The table in a file, or on standard input if the file is '-'."""
    from qcore.tables import ReadOptions, read_table

    options = ReadOptions(**{name: arguments.pop(name) for name in _FLAGS})
    if file == "-":
        return read_table(sys.stdin.buffer.read(), options, name="standard input")
    return read_table(file, options)
