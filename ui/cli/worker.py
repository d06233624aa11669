import contextlib
import logging
import signal
import threading

import click

from ui.reports.worker import POLL_SECONDS, work


@click.command("worker")
@click.option(
    "--poll",
    type=click.FloatRange(0.1, 3600),
    default=POLL_SECONDS,
    show_default=True,
    metavar="SECONDS",
    help="How often to look for reports that are due.",
)
def command(poll: float) -> None:
    """Send scheduled reports until stopped. Any number of workers and apps can share one database."""
    from qcore.store import Store

    logging.basicConfig(format="%(asctime)s %(message)s", datefmt="%Y-%m-%d %H:%M:%S")
    log = logging.getLogger("gaugewise.reports")
    log.setLevel(logging.INFO)
    # A service manager's request to stop then acts like Ctrl+C, which hands an unfinished run back.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with contextlib.suppress(KeyboardInterrupt), Store() as store:
        log.info("Sending the scheduled reports of %s. Ctrl+C stops this.", store.location)
        work(store, threading.Event(), poll)
