"""Progress of long work. An analysis reports it; whichever face is running listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic

PAUSE_SECONDS = 0.5

_listener: ContextVar[Callable[[float], None] | None] = ContextVar("progress", default=None)


def report_progress(share_done: float) -> None:
    if listener := _listener.get():
        listener(min(max(share_done, 0.0), 1.0))


@contextmanager
def showing_progress(show: Callable[[float], object]) -> Iterator[None]:
    """Pass progress on at a readable pace. Quick work shows none."""
    shown_at = monotonic()

    def listen(share_done: float) -> None:
        nonlocal shown_at
        if monotonic() - shown_at >= PAUSE_SECONDS:
            shown_at = monotonic()
            show(share_done)

    token = _listener.set(listen)
    try:
        yield
    finally:
        _listener.reset(token)
