from pathlib import Path

import click

from qcore import InputError
from ui.examples import FOLDER
from ui.files import write_atomically


@click.command("examples")
@click.argument("folder", type=click.Path(path_type=Path))
def command(folder: Path) -> None:
    """Copy the simulated example files into FOLDER. Files already there are left as they are."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror}.") from None
    new = [file for file in FOLDER.iterdir() if not (folder / file.name).exists()]
    for file in new:
        write_atomically(folder / file.name, file.read_bytes())
    click.echo(f"Copied {len(new)} simulated example files to {folder}.")
