"""`gaugewise demo`: the simulated plant."""

import click

from qcore.store import Store, local_actor
from ui.plant.demo import load_demo, remove_demo


@click.group("demo")
def command() -> None:
    """Load or remove a simulated plant, with instruments, monitored characteristics and inspected lots."""


@command.command()
def load() -> None:
    """Add the demo plant beside your own records."""
    with Store() as store:
        click.echo(load_demo(store, local_actor()))


@command.command()
def remove() -> None:
    """Delete the demo plant, and whatever was entered under its records. Your own records stay."""
    with Store() as store:
        click.echo(remove_demo(store, local_actor()))
