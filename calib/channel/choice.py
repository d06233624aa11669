"""From what is known of the life to a whole piece of advice. Every basis comes this way."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from calib.channel.cycle import Knowledge
from calib.channel.goal import Goal
from calib.channel.guarantee import Guarantee, TwoLives
from calib.channel.result import Basis, Curve, IntervalAdvice, Limit, Performance
from calib.channel.rounding import round_interval
from calib.channel.search import Scores, Search
from calib.channel.sensitivity import sensitivities
from calib.channel.service import Policy, Service
from calib.life import Law
from qcore import InputError
from qcore.checks import Floats
from qcore.durations import YEAR, duration
from qcore.words import percent

PLATEAU_READINESS = 0.001
PLATEAU_COST = 0.01
POOR_READINESS = 0.5
CURVE_POINTS = 90

Band = Callable[[Floats], tuple[Floats, Floats]]


def choose_interval(
    knowledge: Knowledge,
    service: Service,
    goal: Goal,
    *,
    policy: Policy,
    basis: Basis,
    law: Law | None,
    band: Band | None = None,
    reach: float = np.inf,
) -> IntervalAdvice:
    """`band` gives the 90% limits of readiness; `reach` is the longest interval that the records can support."""
    search = Search(knowledge, service, goal, min(reach, goal.max_interval or np.inf))
    _refuse_without_optimum(search)
    plateau = _plateau(search)
    longest = _longest_keeping(search, goal.target) if goal.target is not None else None
    named = {
        "chosen": goal.at or search.best,
        "best": search.best,
        "rounded": round_interval(search.best, *plateau),
        "current": goal.current,
        "longest": longest,
    }
    asked = {name: hours for name, hours in named.items() if hours is not None}
    scored = dict(zip(asked, _perform(search, np.array(list(asked.values())), band), strict=True))
    limited_by = _limit(search)
    return IntervalAdvice(
        **vars(scored["chosen"]),
        guaranteed=basis == "moments",
        basis=basis,
        policy=policy,
        service=service,
        law=law,
        best=scored["best"],
        rounded=scored["rounded"],
        current=scored.get("current"),
        longest=scored.get("longest"),
        longest_interval_hours=longest,
        plateau_hours=plateau,
        limited_by=limited_by,
        sensitivity=sensitivities(search),
        goal=goal,
        chosen=scored["chosen"],
        curve=_curve(search, [*asked.values(), *plateau], band),
        warnings=(*service.warnings, *_doubts(goal, scored, basis), *_dips(search, longest)),
    )


def _refuse_without_optimum(search: Search) -> None:
    goal = search.goal
    if search.score(np.array([search.best])).shortfall[0] > 0:
        raise InputError(_unmet_floor(search))
    if goal.prices is not None and search.best > 0.99 * search.grid[-1] and search.grid[-1] < search.longest:
        raise InputError(
            "At these prices it is cheapest never to verify. Raise `price_unfit_hour`, or set `min_readiness`, "
            "`min_reliability` or `max_interval`."
        )


def _unmet_floor(search: Search) -> str:
    goal = search.goal
    if goal.min_reliability is not None and (most := search.grid_scores.reliability.max()) < goal.min_reliability:
        return (
            f"No usable interval meets `min_reliability` {percent(goal.min_reliability)}: even at "
            f"{duration(search.grid[0])} it is {percent(most, 2)}. Lower the floor."
        )
    return _out_of_reach("min_readiness", goal.min_readiness, _most_ready(search))


def _most_ready(search: Search) -> Search:
    if search.goal.prices is None and search.goal.min_readiness is None:
        return search
    return replace(search, goal=replace(search.goal, prices=None, min_readiness=None))


def _out_of_reach(name: str, wanted: float | None, most_ready: Search) -> str:
    readiness = most_ready.score(np.array([most_ready.best])).readiness[0]
    within = " within the other limits" if _limit(most_ready) else ""
    return (
        f"No interval reaches `{name}` {percent(wanted, 2)}: the best readiness{within} is {percent(readiness, 3)}, "
        f"at {duration(most_ready.best)}. Ask for less, or make the verification quicker."
    )


def _longest_keeping(search: Search, target: float) -> float:
    most_ready = _most_ready(search)
    if most_ready.score(np.array([most_ready.best])).readiness[0] < target:
        raise InputError(_out_of_reach("target", target, most_ready))
    return most_ready.longest_with(max(target, search.goal.min_readiness or 0.0))


def _plateau(search: Search) -> tuple[float, float]:
    top = search.score(np.array([search.best])).merit[0]
    least = max(top - PLATEAU_READINESS, top / 2) if search.goal.prices is None else top / (1 + PLATEAU_COST)
    return search.around_best(lambda scores: scores.merit >= least)


def _limit(search: Search) -> Limit | None:
    goal = search.goal
    if search.best == search.longest:
        return "max_interval" if search.longest == goal.max_interval else "records"
    beside = search.score(search.best * np.array([1 - 1e-5, 1 + 1e-5]))
    if goal.min_reliability is not None and beside.reliability.min() < goal.min_reliability:
        return "min_reliability"
    if goal.min_readiness is not None and beside.readiness.min() < goal.min_readiness:
        return "min_readiness"
    return None


def _perform(search: Search, intervals: Floats, band: Band | None) -> list[Performance]:
    scores = search.score(intervals)
    cycle, costs, limits = scores.cycles[0], _yearly_cost(scores), band(intervals) if band else None
    return [
        Performance(
            interval_hours=float(intervals[i]),
            readiness=float(scores.readiness[i]),
            readiness_band=None if limits is None else (float(limits[0][i]), float(limits[1][i])),
            reliability=float(scores.reliability[i]),
            verifications_per_year=float(YEAR * cycle.verifications[i] / cycle.length[i]),
            cost_per_year=None if costs is None else float(costs[i]),
            time_shares=cycle.shares(i),
            worst_law=_worst_law(search, float(intervals[i])),
        )
        for i in range(len(intervals))
    ]


def _worst_law(search: Search, interval: float) -> TwoLives | Law | None:
    return search.knowledge.worst_law(interval, search.service) if isinstance(search.knowledge, Guarantee) else None


def _yearly_cost(scores: Scores) -> Floats | None:
    return None if scores.cost_per_hour is None else YEAR * scores.cost_per_hour


def _curve(search: Search, marked: list[float], band: Band | None) -> Curve:
    """Closer points on the left, where readiness climbs steeply."""
    shortest, longest = min(min(marked) / 1.3, search.best / 12), max(1.2 * max(marked), 2 * search.best)
    intervals = np.union1d(np.linspace(shortest**0.5, longest**0.5, CURVE_POINTS) ** 2, marked)
    if len(teeth := search.grid[(search.grid > shortest) & (search.grid < longest)]) > CURVE_POINTS / 2:
        intervals = np.union1d(intervals, teeth[-10 * CURVE_POINTS :])
    scores = search.score(intervals)
    return Curve(
        intervals=intervals,
        readiness=scores.readiness,
        band=band(intervals) if band else None,
        cost_per_year=_yearly_cost(scores),
    )


def _doubts(goal: Goal, scored: dict[str, Performance], basis: Basis) -> list[str]:
    doubts = []
    if basis != "moments" and goal.prices is None and scored["best"].readiness < POOR_READINESS:
        doubts.append(
            f"Even at its best the instrument is ready only {percent(scored['best'].readiness)} of the time. "
            "Check the units: a duration with no unit is in hours."
        )
    for name, option in (("chosen", "asked for"), ("current", "in use today")):
        if name in scored and (name != "chosen" or goal.at is not None):
            doubts.extend(f"The interval {option} {breach}." for breach in _breaches(goal, scored[name]))
    return doubts


def _dips(search: Search, longest: float | None) -> list[str]:
    """Readiness with several peaks can miss the target on the way to the longest interval that keeps it."""
    if longest is None or search.goal.target is None:
        return []
    on_the_way = (search.grid > _most_ready(search).best) & (search.grid < longest)
    readiness = np.where(on_the_way, search.grid_scores.readiness, np.inf)
    if readiness.min() >= search.goal.target:
        return []
    return [
        f"Some shorter intervals miss the `target`: {duration(search.grid[readiness.argmin()])} gives only "
        f"{percent(readiness.min())}. The longest keeps it only because a verification falls just after most lives "
        "end, so it depends on knowing the life closely."
    ]


def _breaches(goal: Goal, performance: Performance) -> list[str]:
    broken = {
        "is longer than `max_interval`": performance.interval_hours > (goal.max_interval or np.inf),
        "does not meet `min_readiness`": performance.readiness < (goal.min_readiness or 0.0),
        "does not meet `min_reliability`": performance.reliability < (goal.min_reliability or 0.0),
    }
    return [breach for breach, found in broken.items() if found]
