"""The recovery method: a heuristic that parts grouped failures from suspensions. It assumes wear-out."""

from dataclasses import dataclass

import numpy as np

from calib.life.hand_fits import paper_fit
from calib.life.law import Law
from qcore.checks import Floats


@dataclass(frozen=True, eq=False)
class Recovery:
    """By interval, while any item is left. `failed` and `suspended` are the two distributions at its end.

    The `_low` and `_high` sequences are the method's intermediate steps, not confidence bounds. It stops early
    when `hazard` falls twice running, and gives `mean_life` only if it reaches the end of every life.
    """

    removed: Floats
    hazard: Floats
    failed_low: Floats
    failed_high: Floats
    suspended_low: Floats
    suspended_high: Floats
    failed: Floats
    suspended: Floats
    stopped_early: bool
    mean_life: float | None
    paper_fit: Law | None


def recover(edges: Floats, failures: Floats, suspensions: Floats, items: float, law: str) -> Recovery:
    entering = items - np.r_[0, np.cumsum(failures + suspensions)]
    usable = int((entering[1:] > 0).sum())
    hazard = failures[:usable] / entering[1 : usable + 1]
    falls = np.diff(hazard) < 0
    second_falls = np.flatnonzero(falls[1:] & falls[:-1]) + 2
    rows = int(second_falls[0]) + 1 if len(second_falls) else usable
    removed = 1 - entering[1 : rows + 1] / items
    low, high = _sequences(failures[:rows], suspensions, entering)
    suspended_low, suspended_high = _sequences(suspensions[:rows], failures, entering)
    lead = (low + high - suspended_low - suspended_high) / 4
    failed = np.clip(1 + lead - np.sqrt(1 + lead**2 - removed), 0, removed)
    finished = rows == usable < len(failures)
    return Recovery(
        removed=removed,
        hazard=hazard[:rows],
        failed_low=low,
        failed_high=high,
        suspended_low=suspended_low,
        suspended_high=suspended_high,
        failed=failed,
        suspended=1 - (1 - removed) / (1 - failed),
        stopped_early=rows < usable,
        mean_life=grouped_mean(edges[: rows + 2], np.r_[0, failed, 1]) if finished else None,
        paper_fit=paper_fit(law, edges[1 : rows + 1], failed),
    )


def grouped_mean(edges: Floats, failed: Floats) -> float:
    """The mean of a distribution known at `edges`, with each interval's share at its middle."""
    return float(np.diff(failed) @ (edges[1:] + edges[:-1]) / 2)


def _sequences(events: Floats, others: Floats, entering: Floats) -> tuple[Floats, Floats]:
    low, high = [0.0, 0.0], [0.0]
    for i, count in enumerate(events):
        before = events[i - 1] if i else 0.0
        low.append(min(1.0, low[-2] + (1 - low[-1]) * (count + before) / entering[i]))
        high.append((count + high[-1] * entering[i + 1]) / (entering[i] - others[i]) if count else low[-1])
    return np.array(low[2:]), np.array(high[1:])
