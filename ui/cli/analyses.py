"""The command of an analysis, made from its options."""

import inspect
import json
from pathlib import Path
from typing import Any

import click

from qcore import InputError
from qcore.words import listed, quoted
from ui import catalogue
from ui.analysis import Analysis, Outcome
from ui.cli.output import output_flags, print_outcome, progress_on_stderr, write_files
from ui.cli.reading import read_file, reading_flags
from ui.options import Option, is_blank, spell

LARGEST_TEXT_FILE = 10_000_000


def analysis_command(kind: str) -> click.Command:
    analysis = catalogue.load(kind)

    def run(as_json: bool, plot: Path | None, report: Path | None, save: str | None, **given: Any) -> None:
        file = given.get("file")
        if extra := click.get_current_context().args:
            raise InputError(f"Name the file with `{analysis.table_flag}`; got {quoted(extra[0])} on its own.")
        table = None if file is None else read_file(file, given)
        entries = {name: _entry(option, given[name]) for name, option in analysis.options.items()}
        if table is not None:
            _check_columns(analysis, entries, table.columns)
        with progress_on_stderr():
            outcome = analysis.run(entries, table)
        write_files(outcome, plot, report)
        if save is not None:
            _save(save, kind, outcome)
        print_outcome(outcome, as_json=as_json)

    parameters = [parameter_for(option) for option in analysis.options.values()]
    arguments = [option for option in analysis.options.values() if option.prompt.argument]
    details = "\n\n".join(filter(None, [inspect.getdoc(analysis.function), *map(_argument_help, arguments)]))
    command = click.Command(
        kind.split()[-1], callback=run, params=parameters, help=f"{catalogue.entries()[kind].summary}\n\n{details}"
    )
    command.allow_extra_args = analysis.table_flag is not None
    output_flags(command)
    click.option("--save", metavar="NAME", help="Save the analysis and its data, for the app and for reports.")(command)
    if analysis.table != "none":
        command.params.insert(sum(isinstance(p, click.Argument) for p in parameters), _file_parameter(analysis))
        command.params.sort(key=lambda parameter: isinstance(parameter, click.Option))
        reading_flags(command)
    return command


def _save(name: str, kind: str, outcome: Outcome) -> None:
    from qcore.store import Store, local_actor
    from ui.plant.saved import save_analysis

    with Store() as store:
        save_analysis(store, local_actor(), name, kind, outcome, outcome.table.name if outcome.table else None)
    click.echo(f"Saved as {quoted(name)}.", err=True)


def _file_parameter(analysis: Analysis) -> click.Parameter:
    required = analysis.table == "required"
    if analysis.table_flag:
        hint = "The table to read: CSV, a workbook, or - for standard input."
        return click.Option([analysis.flags[analysis.table_flag], "file"], metavar="FILE", required=required, help=hint)
    return click.Argument(["file"], required=required)


def parameter_for(option: Option) -> click.Parameter:
    kind = option.kind
    choices = click.Choice(option.choices, case_sensitive=False) if option.choices else None
    metavar = f"[{'|'.join(map(str, option.choices))}]" if choices else _metavar(option)
    if option.prompt.argument:
        return click.Argument([option.name], type=choices, required=option.required, metavar=option.name.upper())
    if kind.name == "switch":
        flag = f"{option.flag}/--no-{option.flag[2:]}" if option.default else option.flag
        return click.Option([flag], is_flag=True, default=bool(option.default), help=option.prompt.hint)
    return click.Option([option.flag], type=choices, multiple=kind.repeated, metavar=metavar, help=_help(option))


def _argument_help(option: Option) -> str:
    choices = f" One of {listed(option.choices, 'or')}." if option.choices else ""
    return f"{option.name.upper()}: {option.prompt.hint}{choices}"


def _metavar(option: Option) -> str:
    name = {"lines": "FILE", "count": "N"}.get(option.kind.name, option.kind.name.upper())
    return f"{name},..." if option.kind.many and option.kind.name != "readings" else name


def _help(option: Option) -> str:
    notes = ["required"] if option.required else []
    if not is_blank(option.default) and option.kind.name not in ("lines", "json"):
        notes.append(f"default: {spell(option, option.default)}")
    elif option.prompt.placeholder and not option.required:
        notes.append(f"default: {option.prompt.placeholder}")
    if option.kind.repeated:
        notes.append("repeatable")
    return option.prompt.hint + (f" [{'; '.join(notes)}]" if notes else "")


def _entry(option: Option, given: Any) -> Any:
    if given is not None and option.kind.name == "lines":
        return _text_of(given)
    if given is not None and option.kind.name == "json":
        try:
            return json.loads(given)
        except (ValueError, RecursionError):
            raise InputError(f"`{option.name}` takes JSON; got {quoted(given)}.") from None
    return given


def _text_of(file: str) -> str:
    from qcore.tables.decoding import decode_text

    try:
        with click.open_file(file, "rb") as stream:
            data = stream.read(LARGEST_TEXT_FILE + 1)
    except OSError as error:
        raise InputError(f"Cannot read {file}: {error.strerror}.") from None
    if len(data) > LARGEST_TEXT_FILE:
        raise InputError(f"{file} is larger than the limit of {LARGEST_TEXT_FILE // 10**6} MB.")
    return decode_text(data, file)


def _check_columns(analysis: Analysis, entries: dict[str, Any], columns: tuple[str, ...]) -> None:
    for name, option in analysis.options.items():
        for entry in entries[name] if option.kind.name == "column" and option.kind.repeated else ():
            if entry not in columns and "," in entry and all(part.strip() in columns for part in entry.split(",")):
                raise InputError(f"Give `{name}` once for each column, not as a list; got {quoted(entry)}.")
    missing = [
        f"`{name}`"
        for name, option in analysis.options.items()
        if option.kind.name == "column" and option.required and is_blank(entries[name])
    ]
    if missing:
        raise InputError(f"Give {listed(missing)}. The columns are {listed(map(quoted, columns))}.")
