"""The simulated demo plant: instruments, monitored characteristics and inspected lots."""

import datetime as dt

from qcore.store import Actor, Store, demo
from qcore.words import plural


def load_demo(store: Store, actor: Actor, today: dt.date | None = None) -> str:
    """Add the whole plant, with dates that lead up to `today`, and say what was done."""
    from ui.plant.demo.lots import fill_demo_lots
    from ui.plant.demo.processes import fill_demo_processes
    from ui.plant.demo.register import fill_demo_register

    with store.writing(actor, "engineer"):
        if demo.is_loaded(store):
            return "The demo plant is loaded already."
        with demo.loading(store, actor):
            for fill in (fill_demo_register, fill_demo_processes, fill_demo_lots):
                fill(store, actor, today or dt.date.today())
    return "The demo plant is loaded. Its records are simulated, and their names start with “Demo”."


def remove_demo(store: Store, actor: Actor) -> str:
    """Delete the demo's records, with whatever was entered under them, and say what was done."""
    removal = demo.remove(store, actor)
    if not removal.removed and not removal.kept:
        return "The demo plant is not loaded."
    kept = f" Kept, because your own records refer to them: {plural(removal.kept, 'record')}." * bool(removal.kept)
    return f"The demo plant is removed. Your own records are untouched.{kept}"
