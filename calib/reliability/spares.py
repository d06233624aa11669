"""Identical elements with constant rates: k out of n, with or without cold spares and repair."""

from dataclasses import dataclass, field

import numpy as np

from calib.reliability.chain import Chain
from calib.reliability.markov import StateModel, solve_chain
from calib.reliability.spans import check_span
from qcore import InputError, Result, checks
from qcore.durations import YEAR
from qcore.results import DETAIL

MOST_ELEMENTS = 200


@dataclass(frozen=True, kw_only=True, eq=False)
class Redundancy(Result):
    """`mttf_hours` and `reliability` are without repair; `with_repair` is None unless a repair time was given."""

    running: int
    needed: int
    spares: int
    time_hours: float
    mttf_hours: float
    reliability: float
    with_repair: StateModel | None
    element_mtbf_hours: float = field(metadata=DETAIL)
    without_repair: StateModel = field(metadata=DETAIL, repr=False)


def redundancy(
    mtbf: float,
    *,
    running: int = 1,
    needed: int = 1,
    spares: int = 0,
    mttr: float | None = None,
    crews: int | None = None,
    survivor_mtbf: float | None = None,
    time: float = YEAR,
) -> Redundancy:
    """`running` elements work at once and `needed` of them suffice; `spares` wait cold and switch in without fail.

    Each failed element has its own crew unless `crews` limits them. `survivor_mtbf` applies once only the needed
    elements are left to carry the load. Nothing fails while the system is down.

    >>> round(redundancy(1000, running=2).mttf_hours, 6)  # 1/(2 rate) + 1/rate
    1500.0
    """
    check_span("mtbf", mtbf)
    running = checks.whole("running", running, least=1, most=MOST_ELEMENTS)
    needed = checks.whole("needed", needed, least=1, most=running)
    spares = checks.whole("spares", spares, most=MOST_ELEMENTS)
    failed = np.arange(running + spares - needed + 1)
    failure_rates = np.minimum(running, running + spares - failed) / mtbf
    if survivor_mtbf is not None:
        if running == needed:
            raise InputError("`survivor_mtbf` applies only when more elements run than are `needed`.")
        failure_rates[-1] = needed / check_span("survivor_mtbf", survivor_mtbf)
    rates = np.diag(failure_rates, 1)
    up = np.arange(len(rates)) < len(failed)
    names = ["None failed", *(f"{count + 1} failed" for count in failed)]
    unrepaired, repaired = solve_chain(Chain(rates, up), names, time), None
    if mttr is not None:
        in_repair = failed + 1 if crews is None else np.minimum(failed + 1, checks.whole("crews", crews, least=1))
        repaired = solve_chain(Chain(rates + np.diag(in_repair / check_span("mttr", mttr), -1), up), names, time)
    return Redundancy(
        running=running,
        needed=needed,
        spares=spares,
        time_hours=time,
        mttf_hours=unrepaired.mttf_hours,
        reliability=unrepaired.reliability,
        with_repair=repaired,
        element_mtbf_hours=mtbf,
        without_repair=unrepaired,
    )
