"""A plan's curves, and the points on them that people quote."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from qcore.checks import Floats
from spc.sampling.counts import CountLaw
from spc.sampling.quality import LEAST_PERCENT

POINTS = 121
TAIL_ACCEPTANCE = 0.01
_ZOOMS = 9
_ZOOM_POINTS = 17


@dataclass(frozen=True, eq=False)
class Curves:
    """By incoming quality: the chance of acceptance (OC), the outgoing quality when rejected lots are sorted (AOQ),
    the items inspected with that sorting (ATI, given a lot size) and the items sampled (ASN)."""

    percent: Floats
    acceptance: Floats
    aoq_percent: Floats
    ati: Floats | None
    asn: Floats


CurvesAt = Callable[[Floats], Curves]


def single_stage_curves(percents: Floats, acceptance: Floats, n: int, lot: int | None) -> Curves:
    """The curves of a plan that always takes `n` items and whose chance of acceptance is known."""
    n = n if lot is None else min(n, lot)
    return Curves(
        percent=percents,
        acceptance=acceptance,
        aoq_percent=percents * acceptance * (1 if lot is None else 1 - n / lot),
        ati=None if lot is None else n + (1 - acceptance) * (lot - n),
        asn=np.full(len(percents), float(n)),
    )


def quality_passing(curves_at: CurvesAt, law: CountLaw, chance: float) -> float | None:
    """The best quality that passes with at most this chance; None if even the worst passes more often."""
    low, high = LEAST_PERCENT / 1000, law.worst_percent
    for _ in range(_ZOOMS):
        grid = np.geomspace(low, high, _ZOOM_POINTS)
        curves = curves_at(grid)
        below = curves.acceptance <= chance
        if not below.any():
            return None
        first = int(below.argmax())
        low, high = grid[max(first - 1, 0)], grid[first]
    return float(curves.percent[first])


def curve_end(curves_at: CurvesAt, law: CountLaw) -> float:
    """The quality beyond which nothing of interest happens."""
    return quality_passing(curves_at, law, TAIL_ACCEPTANCE) or 100.0


def grid_to(end: float, law: CountLaw) -> Floats:
    return np.unique(law.attainable(np.linspace(0, min(end, law.worst_percent), POINTS)))


def outgoing_limit(curves_at: CurvesAt, end: float) -> tuple[float, float]:
    """The AOQL and the incoming quality that gives it, both in percent."""
    grid = np.linspace(0, end, POINTS)
    for _ in range(_ZOOMS):
        curves = curves_at(grid)
        top = int(curves.aoq_percent.argmax())
        # In a small lot several grid points are one quality: keep all of them in the bracket.
        same = np.flatnonzero(curves.percent == curves.percent[top])
        grid = np.linspace(grid[max(same[0] - 1, 0)], grid[min(same[-1] + 1, len(grid) - 1)], _ZOOM_POINTS)
    return float(curves.aoq_percent[top]), float(curves.percent[top])
