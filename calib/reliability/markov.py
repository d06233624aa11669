"""A system as a graph of states joined by constant rates."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from calib.reliability.chain import FASTEST_RATE, MOST_STATES, SLOWEST_RATE, Chain
from calib.reliability.spans import check_span
from qcore import InputError, Result, checks
from qcore.durations import YEAR
from qcore.results import DETAIL
from qcore.words import listed, quoted


@dataclass(frozen=True)
class State:
    name: str
    up: bool
    time_share: float


@dataclass(frozen=True, kw_only=True, eq=False)
class StateModel(Result):
    """`mttf_hours` runs from the starting state to the first failure. `mtbf_hours` and `mttr_hours` are the mean up
    and down spells in the long run, and None if failures do not recur. `reliability` is the chance of no failure by
    `time_hours`, and `availability_at_time` that of being up then.
    """

    availability: float
    unavailability: float
    mttf_hours: float
    mtbf_hours: float | None
    mttr_hours: float | None
    failures_per_year: float
    time_hours: float
    reliability: float
    availability_at_time: float
    states: tuple[State, ...]
    chain: Chain = field(metadata=DETAIL, repr=False)


def markov_graph(
    source: Sequence[str],
    target: Sequence[str],
    rate: ArrayLike,
    *,
    down: Sequence[str],
    start: str | None = None,
    time: float = YEAR,
) -> StateModel:
    """Solve the graph whose arrows lead from `source` to `target` at `rate` per hour; the system fails in `down`.

    It begins in `start`, or else in the first source. Names match regardless of case, and twin arrows add.

    >>> round(markov_graph(["on", "off"], ["off", "on"], [1, 9], down=["off"]).availability, 6)
    0.9
    """
    rates = checks.floats("rate", rate)
    checks.same_length(source=source, target=target, rate=rates)
    usable = (rates == 0) | ((rates >= SLOWEST_RATE) & (rates <= FASTEST_RATE))
    checks.refuse_first(~usable, rates, f"A rate is 0, or from {SLOWEST_RATE:g} to {FASTEST_RATE:g} an hour; got {{}}.")
    names = _state_names(source, target)
    places = {_key(name): place for place, name in enumerate(names)}
    matrix = np.zeros((len(names), len(names)))
    np.add.at(matrix, tuple([places[_key(name)] for name in ends] for ends in (source, target)), rates)

    def place(option: str, name: str) -> int:
        if _key(name) not in places:
            raise InputError(f"`{option}`: there is no state {quoted(name)}. The states are {_quoted(names)}.")
        return places[_key(name)]

    if not len(down):
        raise InputError(f"Name in `down` the states in which the system has failed. The states are {_quoted(names)}.")
    up = ~np.isin(np.arange(len(names)), [place("down", name) for name in down])
    first = 0 if start is None else place("start", start)
    if not up[first]:
        raise InputError(
            f"The system would begin in {quoted(names[first])}, which is down. Set `start` to an up state."
        )
    chain = Chain(matrix, up, first)
    return solve_chain(chain, names, time, tuple(_doubts(chain, np.array(names, dtype=object))))


def solve_chain(chain: Chain, names: Sequence[str], time: float, warnings: tuple[str, ...] = ()) -> StateModel:
    check_span("time", time)
    up, down = (min(1.0, float(chain.long_run[states].sum())) for states in (chain.up, ~chain.up))
    frequency = chain.failure_frequency
    return StateModel(
        availability=up,
        unavailability=down,
        mttf_hours=chain.mttf,
        mtbf_hours=up / frequency if frequency else None,
        mttr_hours=down / frequency if frequency else None,
        failures_per_year=frequency * YEAR,
        time_hours=time,
        reliability=float(chain.reliability(time)[-1]),
        availability_at_time=float(chain.availability(time)[-1]),
        states=tuple(map(State, names, chain.up.tolist(), chain.long_run.tolist())),
        chain=chain,
        warnings=warnings,
    )


def _key(name: str) -> str:
    return " ".join(str(name).split()).casefold()


def _quoted(names: Sequence[str] | np.ndarray) -> str:
    return listed(map(quoted, names), most=12)


def _state_names(source: Sequence[str], target: Sequence[str]) -> list[str]:
    names: dict[str, str] = {}
    for row, ends in enumerate(zip(source, target, strict=True)):
        if not all(map(_key, ends)):
            raise InputError("An arrow needs a state at each end.", index=row)
        if _key(ends[0]) == _key(ends[1]):
            raise InputError(f"{quoted(ends[0])} leads to itself, which changes nothing. Remove the row.", index=row)
        for name in ends:
            names.setdefault(_key(name), str(name).strip())
        if len(names) > MOST_STATES:
            raise InputError(f"A graph may have at most {MOST_STATES} states.", index=row)
    if not names:
        raise InputError("The graph has no arrows. Give a row for each transition.")
    return list(names.values())


def _doubts(chain: Chain, names: np.ndarray) -> Iterator[str]:
    if not chain.reachable.all():
        yield f"Nothing leads from the start to {_quoted(names[~chain.reachable])}. Check the spelling of the states."
    if chain.failure_frequency and not chain.rates[:, chain.start].any():
        yield f"Nothing leads back to the starting state, {quoted(names[chain.start])}. Check that it is spelled alike."
    if len(chain.closed_classes) > 1:
        yield (
            "The system can end in more than one set of states that it never leaves, so there is no unique steady "
            "state. The shares of time are averages over those outcomes, from the starting state."
        )
    if (ends := chain.reachable & ~chain.rates.any(axis=1)).any():
        yield f"No arrow leaves {_quoted(names[ends])}, so the system stays there for good. Is a repair missing?"
    if math.isinf(chain.mttf):
        yield "The system may never reach a down state, so its mean time to failure is infinite."
