"""The `gaugewise` command."""

import io
import os
import sys
from collections.abc import Sequence

import click

from qcore import InputError
from qcore.words import printable
from ui.cli.tree import root
from ui.view import name_options


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and give its exit status: 2 for bad input, 1 for any other failure."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    # Our matrices are small, and threads that wait for a busy core made fits four times as slow.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    names: dict[str, str] = {}
    try:
        return root.main(arguments, "gaugewise", standalone_mode=False, obj=names) or 0
    except InputError as error:
        click.echo(f"Error: {printable(name_options(str(error), names))}", err=True)
        return 2
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except click.Abort:
        return 130
    except Exception as error:
        if os.environ.get("GAUGEWISE_DEBUG"):
            raise
        click.echo(f"Gaugewise itself failed ({type(error).__name__}). Set GAUGEWISE_DEBUG=1 to see where.", err=True)
        return 1
