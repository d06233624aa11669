"""The manual's command reference, made from the commands: `python -m ui.cli.reference FILE`."""

import sys
from collections.abc import Iterator
from pathlib import Path

import click

from ui.cli.output import output_flags
from ui.cli.reading import reading_flags
from ui.cli.tree import root

INTRODUCTION = """# Commands

This page is generated from the code by `make reference`.

Bad input gives one message on standard error and exit status 2. A `COLUMN` is matched regardless of letter case and
surrounding spaces. A `DURATION` is in hours, or takes a suffix: `min`, `h`, `d`, `w`, `mo` (730.5 h) or `y` (8766 h).
A `FRACTION` is `0.05` or `5%`; a `PERCENT` is `5` or `5%`. A `LAW` is `exponential:mean=`, `weibull:shape=,scale=`,
`lognormal:median=,sigma=`, `gamma:shape=,scale=` or `normal:mean=,sd=`. A list is `1,2,5`, or `"0,65; 1,5"` with
decimal commas. A `FILE` to read may be `-`, for standard input. With `--json`, a figure that does not apply or has no
finite value is `null`, and every object has a `warnings` list.

Every analysis takes `--save NAME`, which stores it for the app and for reports. These flags are shared too:
"""


def commands(group: click.Group = root, path: str = "gaugewise") -> Iterator[tuple[str, click.Command]]:
    """Every command that does something, with the words that call it."""
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        if isinstance(command, click.Group):
            yield from commands(command, f"{path} {name}")
        elif command is not None:
            yield f"{path} {name}", command


def reference() -> str:
    shared = reading_flags(output_flags(click.Command("shared")))
    described = {parameter.opts[0] for parameter in shared.params} | {"--save"}
    parts = [INTRODUCTION, _flag_table(shared, set())]
    for path, command in commands():
        usage = " ".join([path, *command.collect_usage_pieces(click.Context(command))[1:]])
        text = "\n\n".join(" ".join(part.split()) for part in (command.help or "").split("\n\n") if part.strip())
        own = {parameter.opts[0] for parameter in command.params}
        also = [f"`{flag}`" for flag in ("--json", "--plot", "--report") if flag in own]
        also += ["the flags for reading a file"] * ("--encoding" in own)
        parts += [f"## {path.removeprefix('gaugewise ')}\n", f"`{usage}`\n", text.replace("\b ", "") + "\n"]
        parts += [_flag_table(command, described), f"Also: {', '.join(also)}.\n" if also else ""]
    return "\n".join(filter(None, parts))


def _flag_table(command: click.Command, skip: set[str]) -> str:
    context = click.Context(command)
    records = (
        p.get_help_record(context) for p in command.params if isinstance(p, click.Option) and p.opts[0] not in skip
    )
    rows = [f"| `{_cell(flag)}` | {_cell(text)} |\n" for flag, text in filter(None, records)]
    return "".join(["| Flag | Meaning |\n|---|---|\n", *rows]) if rows else ""


def _cell(text: str) -> str:
    return " ".join(text.split()).replace("|", "\\|")


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(reference(), encoding="utf-8", newline="\n")
