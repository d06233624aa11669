"""When a curve first reaches a limit."""

from collections.abc import Callable

import numpy as np

from qcore.checks import Floats

# No limit is sought beyond this multiple of the longest time on record.
HORIZON = 100


def first_crossing(excess: Callable[[Floats], Floats], longest: float) -> float | None:
    """The first time at which `excess` is at least 0; None if that is beyond the horizon."""
    times = np.append(0.0, longest * np.geomspace(1e-4, HORIZON, 3000))
    if not (reached := excess(times) >= 0).any():
        return None
    if reached[0]:
        return 0.0
    for _ in range(4):
        after = max(int(reached.argmax()), 1)
        times = np.linspace(times[after - 1], times[after], 200)
        reached = excess(times) >= 0
    return float(times[reached.argmax()])
