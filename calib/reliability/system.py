"""The reliability of a system from that of its elements."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from calib.life import Exponential
from calib.reliability.chain import MOST_STATES
from calib.reliability.lifetimes import Lifetime, joined, lifetime_of, log_chance_working
from calib.reliability.markov import StateModel, solve_chain
from calib.reliability.spans import check_span
from calib.reliability.state_space import PRIORITIES, state_graph
from calib.reliability.structure import MOST_UNITS, Block, Element, Group, formula_of, parse_structure
from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.durations import YEAR
from qcore.results import DETAIL
from qcore.words import listed, quoted

MOST_ELEMENTS = 1000


@dataclass(frozen=True)
class SeriesBlock:
    """One link of the top series. `risk_share` is its part of the system's cumulative hazard at the mission time."""

    block: str
    reliability: float
    risk_share: float


@dataclass(frozen=True, kw_only=True, eq=False)
class SystemReliability(Result):
    """`reliability` (at `time_hours`) and `mttf_hours` are without repair.

    With repair times, `with_repair` is the solved state graph. Where that cannot be built, `availability` still comes
    from elements that run and are repaired independently.
    """

    structure: str
    time_hours: float
    reliability: float
    unreliability: float
    mttf_hours: float
    blocks: tuple[SeriesBlock, ...]
    availability: float | None
    with_repair: StateModel | None
    system: Group = field(metadata=DETAIL, repr=False)
    lifetime: Lifetime = field(metadata=DETAIL, repr=False)


def system_reliability(
    elements: Sequence[Element],
    structure: str = "",
    *,
    time: float = YEAR,
    crews: int | None = None,
    priority: str = "oldest",
) -> SystemReliability:
    """Join independent elements by a formula such as "parallel(A, B), 2 of (3*C), standby(D, E)".

    Whatever the formula leaves out is in series. Switching is perfect. Each failed element has its own crew unless
    `crews` limits them; then the "oldest" failure, the "newest" or the first "listed" element is repaired first.

    >>> pair = [Element("pump", Exponential(1000), count=2)]
    >>> round(system_reliability(pair, "parallel(pump)").mttf_hours, 6)
    1500.0
    """
    check_span("time", time)
    checks.one_of("priority", priority, PRIORITIES)
    crews = None if crews is None else checks.whole("crews", crews, least=1)
    _check_elements(elements)
    system, left_out = parse_structure(structure, elements)
    warnings = []
    if left_out and structure.strip():
        names = listed((quoted(element.name) for element in left_out), most=8)
        warnings.append(f"`structure` leaves out {names}, taken to be in series with the rest.")
    lives = [lifetime_of(member) for member, _ in system.members]
    logs = [
        copies * float(life.log_survival(np.array([time]))[0])
        for life, (_, copies) in zip(lives, system.members, strict=True)
    ]
    hazards = np.minimum(np.abs(logs), 1e300)
    lifetime = joined(system, lives)
    availability, repaired = None, None
    if elements[0].mttr is not None:
        availability, repaired = _under_repair(system, list(elements), time, crews, priority, warnings)
    return SystemReliability(
        structure=formula_of(*system.members[0]) if len(lives) == 1 else formula_of(system),
        time_hours=time,
        reliability=float(np.exp(-hazards.sum())),
        unreliability=float(-np.expm1(-hazards.sum())),
        mttf_hours=lifetime.mean,
        blocks=tuple(
            SeriesBlock(formula_of(*member), float(np.exp(-hazard)), float(hazard / (hazards.sum() or 1)))
            for member, hazard in zip(system.members, hazards, strict=True)
        ),
        availability=availability,
        with_repair=repaired,
        system=system,
        lifetime=lifetime,
        warnings=tuple(warnings),
    )


def _check_elements(elements: Sequence[Element]) -> None:
    if not 1 <= len(elements) <= MOST_ELEMENTS:
        raise InputError(f"A system has from 1 to {MOST_ELEMENTS:,} kinds of element; got {len(elements):,}.")
    for row, element in enumerate(elements):
        try:
            checks.whole("count", element.count, least=1, most=MOST_UNITS)
            check_span("mtbf", element.life.mean_life)
            if (element.mttr is None) != (elements[0].mttr is None):
                raise InputError("Give `mttr` for every element or for none.")
            if element.mttr is not None:
                check_span("mttr", element.mttr)
        except InputError as error:
            raise InputError(error.message, index=row) from None


def _under_repair(
    system: Group, elements: list[Element], time: float, crews: int | None, priority: str, warnings: list[str]
) -> tuple[float | None, StateModel | None]:
    constant = all(isinstance(element.life, Exponential) for element in elements)
    if graph := state_graph(system, elements, crews, priority) if constant else None:
        model = solve_chain(*graph, time)
        return model.availability, model
    reason = f"it would have over {MOST_STATES} states" if constant else "some failure rates change with age"
    if crews is not None:
        warnings.append(f"There are no figures with repair: limited `crews` need a state graph, and {reason}.")
        return None, None
    warnings.append(
        f"There is no state graph, because {reason}. The availability takes every element, spares too, to keep "
        "running and to be repaired independently, which errs low."
    )
    log_up = _log_chance(system, lambda element: -np.log1p([(element.mttr or 0) / element.life.mean_life]))
    return float(np.exp(log_up[0])), None


def _log_chance(block: Block, of_element: Callable[[Element], Floats]) -> Floats:
    if isinstance(block, Element):
        return of_element(block)
    return log_chance_working(block, [_log_chance(member, of_element) for member, _ in block.members])
