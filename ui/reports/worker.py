"""The loop that sends reports when they are due, in `gaugewise worker` and beside the app."""

from __future__ import annotations

import logging
import threading
from typing import TYPE_CHECKING

from qcore import InputError

if TYPE_CHECKING:
    from qcore.store import Store

log = logging.getLogger("gaugewise.reports")

POLL_SECONDS = 15.0


def work(store: Store, stop: threading.Event, poll_seconds: float = POLL_SECONDS) -> None:
    """Run what is due until `stop` is set. No failure ends the loop: the database may be back in a minute."""
    from ui.reports.runner import Runner
    from ui.reports.wording import outcome_line

    last_trouble = ""
    while not stop.is_set():
        try:
            for past in Runner(store).run_due():
                log.log(logging.WARNING if past.problem else logging.INFO, "%s", outcome_line(past))
            last_trouble = ""
        except Exception as error:
            if repr(error) != last_trouble:
                log.error("Scheduled reports are held up: %s", error, exc_info=not isinstance(error, InputError))
            last_trouble = repr(error)
        stop.wait(poll_seconds)


def start_in_background(store: Store, poll_seconds: float = POLL_SECONDS) -> threading.Event:
    """Send due reports from a thread that ends with the process, or when the event that this returns is set."""
    stop = threading.Event()
    threading.Thread(target=work, args=(store, stop, poll_seconds), name="reports", daemon=True).start()
    return stop
