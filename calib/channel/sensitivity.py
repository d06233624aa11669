"""Which input matters most."""

from dataclasses import dataclass, replace

import numpy as np

from calib.channel.search import Search
from calib.channel.service import LONGEST, SHORTEST
from qcore.checks import Floats

FACTOR = 1.5
REACH = 4.0


@dataclass(frozen=True, kw_only=True)
class Response:
    """The best interval and readiness with one input multiplied by `factor`; None if none then meets the floors."""

    factor: float
    interval_hours: float | None
    readiness: float | None


@dataclass(frozen=True, kw_only=True)
class Sensitivity:
    """`input` is life, verify, restore, recheck, alpha or beta."""

    input: str
    lower: Response
    higher: Response

    @property
    def readiness_swing(self) -> float:
        if self.lower.readiness is None or self.higher.readiness is None:
            return np.inf
        return abs(self.higher.readiness - self.lower.readiness)


def sensitivities(search: Search) -> tuple[Sensitivity, ...]:
    """Each input that has an effect, the one that moves readiness most first."""
    service = search.service
    inputs = ["life", *(name for name in ("verify", "restore", "recheck", "alpha", "beta") if getattr(service, name))]
    if "recheck" in inputs and service.alpha == 0:
        inputs.remove("recheck")
    found = [
        Sensitivity(input=name, lower=_respond(search, name, 1 / FACTOR), higher=_respond(search, name, FACTOR))
        for name in inputs
    ]
    return tuple(sorted(found, key=lambda sensitivity: -sensitivity.readiness_swing))


def _respond(search: Search, name: str, factor: float) -> Response:
    knowledge, service, grid = search.knowledge, search.service, search.grid
    if name == "life":
        knowledge = knowledge.scaled(factor)
        grid = np.unique(np.minimum(np.append(grid * factor, grid[-1]), search.longest))
    else:
        value = getattr(service, name)
        least, most = (0.0, (1 + value) / 2) if name in ("alpha", "beta") else (min(value, SHORTEST), LONGEST)
        changed = min(max(value * factor, least), most)
        service, factor = replace(service, **{name: changed}), changed / value
    varied = replace(search, knowledge=knowledge, service=service, rounds=2)
    best = _best_near(varied, grid, search.best)
    scores = varied.score(np.array([best]))
    if scores.shortfall[0] > 0:
        return Response(factor=factor, interval_hours=None, readiness=None)
    return Response(factor=factor, interval_hours=best, readiness=float(scores.readiness[0]))


def _best_near(search: Search, grid: Floats, former: float) -> float:
    """Look near the former optimum, and everywhere only if the new one is not inside that window."""
    near = grid[(grid > former / REACH) & (grid < former * REACH)]
    merit = search.score(near).merit
    top = near[merit.argmax()]
    if merit.max() < 0 or (top in (near[0], near[-1]) and top != grid[-1]):
        return search.climb(grid, search.score(grid).merit)
    return search.climb(near, merit)
