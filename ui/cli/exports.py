"""`gaugewise export`: the register's records as a file."""

from pathlib import Path

import click

from qcore.store import Store, demo
from qcore.store.schema import Family
from qcore.words import plural
from ui.cli.output import confirm, json_flag
from ui.files import write_atomically
from ui.plant.history.export import export_history


@click.group("export")
def command() -> None:
    """Write the register's records to a file."""


@command.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--family", metavar="NAME", help="Only this family.")
@click.option("--no-demo", is_flag=True, help="Leave out the demo plant's simulated records.")
@json_flag
def history(file: Path, family: str | None, no_demo: bool, as_json: bool) -> None:
    """Write the verifications to FILE, a .csv or .xlsx that `import history` reads back to the same records."""
    with Store() as store:
        chosen = store.named(Family, family) if family else None
        export = export_history(store, file.suffix.lower()[1:], family=chosen, include_demo=not no_demo)
        simulated = not no_demo and (chosen.demo if chosen else demo.is_loaded(store))
    write_atomically(file, export.content)
    warnings = ["It holds the demo plant's simulated records. --no-demo leaves them out."] * simulated
    message = f"Wrote {plural(export.verifications, 'verification')} to {file}."
    confirm(message, as_json, file=str(file), verifications=export.verifications, warnings=warnings)
