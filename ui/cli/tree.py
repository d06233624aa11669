"""The tree of commands. Each is imported only when it runs, so help is quick."""

import pkgutil
from typing import Any

import click

from ui import catalogue
from ui.catalogue import Entry

# Commands that are not analyses; each is `command` in its module.
OTHER_COMMANDS = {
    "serve": Entry("Open the app, and send scheduled reports while it runs.", "serve"),
    "examples": Entry("Copy the simulated example files into a folder.", "examples"),
    "register": Entry("Keep the register of instruments and their verifications.", "register"),
    "import": Entry("Bring records into the register.", "imports"),
    "export": Entry("Write the register's records to a file.", "exports"),
    "demo": Entry("Load or remove the simulated demo plant.", "demo"),
    "process": Entry("Monitor a characteristic against frozen limits.", "process"),
    "lot": Entry("Record inspected lots and follow the switching rules.", "lot"),
    "data": Entry("Store tables, and run saved analyses again.", "data"),
    "report": Entry("Define, schedule and run reports.", "report"),
    "worker": Entry("Send scheduled reports, without the app.", "worker"),
    "user": Entry("Manage accounts.", "user"),
    "db": Entry("Back up, restore and copy the database.", "db"),
}


class LazyGroup(click.Group):
    """The commands whose kinds start with `prefix`."""

    def __init__(self, prefix: str = "", **settings: Any) -> None:
        super().__init__(**settings)
        self.prefix = prefix

    def analyses(self) -> dict[str, Entry]:
        words = {
            kind.removeprefix(self.prefix): e for kind, e in catalogue.entries().items() if kind.startswith(self.prefix)
        }
        return {word: entry for word, entry in words.items() if " " not in word}

    def others(self) -> dict[str, Entry]:
        return {} if self.prefix else OTHER_COMMANDS

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*self.analyses(), *self.others()]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if entry := self.others().get(cmd_name):
            command = pkgutil.resolve_name(f"ui.cli.{entry.target}:command")
        elif (entry := self.analyses().get(cmd_name)) is None:
            return None
        elif entry.target is None:
            return LazyGroup(f"{self.prefix}{cmd_name} ", name=cmd_name, help=entry.summary)
        else:
            from ui.cli.analyses import analysis_command

            command = analysis_command(self.prefix + cmd_name)
        if isinstance(ctx.obj, dict):
            ctx.obj.update(_flags(command))
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for heading, entries in (("Analyses", self.analyses()), ("App and database", self.others())):
            if entries:
                with formatter.section(heading):
                    formatter.write_dl([(name, entry.summary) for name, entry in entries.items()])


def _flags(command: click.Command) -> dict[str, str]:
    """What error messages should call each parameter."""
    flags: dict[str, str] = {}
    for child in getattr(command, "commands", {}).values():
        flags |= _flags(child)
    for parameter in command.params:
        spelled = parameter.opts[0]
        name = spelled.lstrip("-").replace("-", "_")
        flags[name] = spelled if isinstance(parameter, click.Option) else name.upper()
    return flags


root = LazyGroup(
    name="gaugewise",
    help="Statistical quality control and calibration planning. Start with `gaugewise serve`.",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
click.version_option(package_name="gaugewise")(root)
