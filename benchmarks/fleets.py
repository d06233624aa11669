"""Simulated fleets whose true life laws are known. The tests use them too."""

from collections.abc import Sequence

import numpy as np

from calib.history import History
from calib.life import Law
from qcore.durations import DAY, MONTH


def simulate_history(
    rng: np.random.Generator,
    laws: Sequence[Law],
    sizes: Sequence[int],
    months: Sequence[float],
    *,
    gaps: int = 6,
    scatter: float = 0.3,
    beta: float = 0.0,
    policy: str = "renew",
) -> History:
    """A family F0, F1, ... for each law, with its number of instruments and its usual interval."""
    days, fails = [], []
    for law, size, usual in zip(laws, sizes, months, strict=True):
        spans = np.maximum(np.round(usual * MONTH / DAY * rng.lognormal(0, scatter, (size, gaps))), 1)
        days.append(np.column_stack([rng.integers(365, size=size), spans]).cumsum(axis=1))
        fails.append(_verdicts(rng, law, spans * DAY, beta, policy))
    family = np.repeat([f"F{number}" for number in range(len(laws))], np.multiply(sizes, gaps + 1))
    dates = np.datetime64("1990-01-01") + np.vstack(days).astype(int).ravel()
    return History.of(np.repeat(np.arange(sum(sizes)), gaps + 1), dates, np.vstack(fails).ravel(), family=family)


def _verdicts(rng: np.random.Generator, law: Law, spans: np.ndarray, beta: float, policy: str) -> np.ndarray:
    size = len(spans)
    life_left, found = law.sample(rng, size), [np.zeros(size, bool)]
    for span in spans.T:
        life_left -= span
        found.append((life_left <= 0) & (rng.random(size) >= beta))
        fresh = found[-1] | ((life_left > 0) & (policy == "renew"))
        life_left = np.where(fresh, law.sample(rng, size), life_left)
    return np.column_stack(found)
