"""Timing and reporting shared by the benchmarks."""

import statistics
import time
from collections.abc import Callable


def seconds(job: Callable[[], object], runs: int = 5, *, warm_up: bool = True) -> float:
    """The median wall time of a job."""
    if warm_up:
        job()
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def report(what: str, value: float, unit: str, *, at_most: float | None = None, at_least: float | None = None) -> None:
    """Print a figure, and whether it meets its target."""
    line = f"{what:72} {value:10.4g} {unit:6}"
    if at_most is not None:
        line += f" at most {at_most:g}: {'met' if value <= at_most else 'MISSED'}"
    if at_least is not None:
        line += f" at least {at_least:g}: {'met' if value >= at_least else 'MISSED'}"
    print(line.rstrip(), flush=True)
