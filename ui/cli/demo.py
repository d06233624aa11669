"""`gaugewise demo`: the simulated plant."""

from collections.abc import Callable

import click

from qcore.store import Actor, Store, demo, local_actor
from ui.cli.output import confirm, json_flag
from ui.plant.demo import load_demo, remove_demo


@click.group("demo")
def command() -> None:
    """Load or remove a simulated plant, with instruments, monitored characteristics and inspected lots."""


@command.command()
@json_flag
def load(as_json: bool) -> None:
    """Add the demo plant beside your own records."""
    with Store() as store:
        _do(load_demo, store, as_json)


@command.command()
@json_flag
def remove(as_json: bool) -> None:
    """Delete the demo plant, and whatever was entered under its records. Your own records stay."""
    with Store() as store:
        _do(remove_demo, store, as_json)


def _do(action: Callable[[Store, Actor], str], store: Store, as_json: bool) -> None:
    was_loaded = demo.is_loaded(store)
    message = action(store, local_actor())
    loaded = demo.is_loaded(store)
    confirm(message, as_json, loaded=loaded, changed=loaded != was_loaded, message=message)
