"""The search over the stop period."""

from collections.abc import Callable

import numpy as np

from calib.system.readiness import Plans
from qcore.checks import Floats

Score = Callable[[Floats], tuple[Floats, Plans]]

FOLLOWED_PLANS = 4
ZOOMS = 6
# Channels times stop periods scored at once, which bounds the memory.
MOST_AT_ONCE = 16_000


def best_base(
    score: Score, shortest: float, longest: float, count: int, progress: Callable[[float], None] | None = None
) -> tuple[float, Plans]:
    """The best stop period and its plan. Each plan has a peak of its own, so several are followed to the top."""

    def scored(bases: Floats) -> tuple[Floats, Plans]:
        parts = [score(part) for part in np.array_split(bases, 1 + count * len(bases) // MOST_AT_ONCE)]
        return np.concatenate([values for values, _ in parts]), np.hstack([plans for _, plans in parts])

    bases = 2 ** np.arange(np.log2(shortest), np.log2(longest) + 1, 0.75)
    step = 1 / 12
    bases = bases[scored(bases)[0].argmax()] * 2 ** (step * np.arange(-27, 28))
    for zoom in range(ZOOMS + 1):
        values, plans = scored(bases)
        order = np.argsort(-values, kind="stable")
        leaders = order[np.sort(np.unique(plans[:, order], axis=1, return_index=True)[1])[:FOLLOWED_PLANS]]
        base, plan = float(bases[leaders[0]]), plans[:, leaders[0]]
        step /= 3
        bases = np.unique(np.outer(bases[leaders], 2 ** (step * np.arange(-2, 3))))
        if progress:
            progress((zoom + 3) / (ZOOMS + 4))
    return base, plan
