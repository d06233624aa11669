"""Every interval that a family could be given, with what it would bring."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calib.advice.advise import REACH
from calib.advice.likelihood import Progress
from calib.advice.posterior import significant
from calib.channel.cycle import Cycle
from calib.channel.result import Limit
from calib.channel.service import Policy, Service
from calib.fleet.learning import Beliefs
from calib.fleet.terms import Family
from qcore import InputError
from qcore.checks import Floats
from qcore.durations import DAY, MONTH, WEEK, YEAR, duration
from qcore.words import percent, plural, quoted

STEP = 1.025
LONGEST_YEARS = 1000
ROUND_INTERVALS = np.concatenate(
    [
        [1, 2, 4, 8, 12],
        np.arange(1, 7) * DAY,
        np.arange(1, 13) * WEEK,
        np.arange(3, 37) * MONTH,
        np.arange(7, 21) * YEAR / 2,
        np.arange(11, 101) * YEAR,
    ]
)


@dataclass(frozen=True, eq=False)
class Menu:
    """Tables of posterior means, a row for each family and a column for each interval.

    `visits` is the verifications of one instrument in a year. `barred` tells, for each limit, where it applies.
    """

    intervals: Floats
    offered: NDArray[np.bool_]
    readiness: Floats
    reliability: Floats
    visits: Floats
    barred: dict[Limit, NDArray[np.bool_]]

    @property
    def allowed(self) -> NDArray[np.bool_]:
        return self.offered & ~np.logical_or.reduce(list(self.barred.values()))

    def between(self, table: Floats, code: int, interval: float) -> float:
        """A table's value at an interval that need not be on the menu."""
        return float(np.interp(math.log(interval), np.log(self.intervals), table[code]))

    def limit_beside(self, code: int, choice: int) -> Limit | None:
        """The limit that bars the next longer interval on offer, or else the next shorter, if that would be better."""
        offered = np.flatnonzero(self.offered)
        place = int(np.searchsorted(offered, choice))
        for neighbour in offered[max(place - 1, 0) : place + 2][::-1]:
            if self.readiness[code, neighbour] > self.readiness[code, choice]:
                return next((limit for limit, barred in self.barred.items() if barred[code, neighbour]), None)
        return None


def build_menu(families: Sequence[Family], beliefs: Beliefs, rounded: bool, progress: Progress) -> Menu:
    reach = _reach(families)
    intervals, offered = _intervals(families, float(reach.max()), rounded)
    readiness, passes, failures = _mean_cycles(families, beliefs, intervals, progress)
    visits = passes + failures / (1 - np.array([[family.service.beta] for family in families]))
    reliability = passes / visits

    def goals(name: str, absent: float) -> Floats:
        return np.array([[getattr(family.goal, name) or absent] for family in families])

    barred: dict[Limit, NDArray[np.bool_]] = {
        "max_interval": intervals > goals("max_interval", np.inf),
        "records": intervals > reach[:, None],
        "min_reliability": reliability < goals("min_reliability", 0.0),
        "min_readiness": readiness < goals("min_readiness", 0.0),
    }
    menu = Menu(intervals, offered, readiness, reliability, YEAR * visits, barred)
    _refuse_unmet_floors(menu, families)
    return menu


def _reach(families: Sequence[Family]) -> Floats:
    """A family with no record may go as far as the middle one of those that have."""
    oldest = np.array([family.spells.end.max(initial=0.0) for family in families])
    return REACH * np.where(oldest > 0, oldest, np.median(oldest[oldest > 0]) if oldest.any() else YEAR)


def _intervals(families: Sequence[Family], reach: float, rounded: bool) -> tuple[Floats, NDArray[np.bool_]]:
    """Whole hours, then whole days, a few percent apart; round intervals; and the families' own limits."""
    limits = np.unique([family.goal.max_interval for family in families if family.goal.max_interval])
    in_use = [family.goal.current for family in families if family.goal.current]
    longest = 1.5 * max([reach, *in_use])
    if longest > 1.5 * LONGEST_YEARS * YEAR:
        raise InputError(f"An interval in use must be under {LONGEST_YEARS:,} years; got {duration(max(in_use))}.")
    shortest = min([DAY, *limits, *in_use, *(max(family.service.verify / 2, 1.0) for family in families)])
    spread = np.geomspace(shortest, longest, math.ceil(math.log(longest / shortest, STEP)))
    whole = np.where(spread < 20 * DAY, np.where(spread < 20, spread, np.round(spread)), np.round(spread / DAY) * DAY)
    intervals = np.unique(np.concatenate([whole, ROUND_INTERVALS, limits]))
    intervals = intervals[(intervals >= shortest - 0.5) & (intervals <= longest)]
    on_calendar = np.isin(intervals, ROUND_INTERVALS) | np.isin(intervals, limits)
    return intervals, on_calendar if rounded else np.ones_like(on_calendar)


def _mean_cycles(families: Sequence[Family], beliefs: Beliefs, intervals: Floats, progress: Progress) -> Floats:
    """The uptime, passes and failures per hour. Families with the same service share one table of the nodes."""
    means = np.empty((3, len(families), len(intervals)))
    groups: dict[Policy, dict[Service, list[int]]] = defaultdict(lambda: defaultdict(list))
    for code, family in enumerate(families):
        if code in beliefs.refined:
            cycle = beliefs.refined[code].cycles(intervals, family.service)[0]
            means[:, code] = cycle.uptime, cycle.passes, cycle.failures
        else:
            groups[family.policy][family.service].append(code)
    done = len(beliefs.refined)
    for policy, by_service in groups.items():
        nodes = significant(beliefs.weights.max(axis=0))
        tables = beliefs.grid[nodes].cycle_means(intervals, policy)
        for service, codes in by_service.items():
            weights = beliefs.weights[np.ix_(np.array(codes), nodes)]
            weights /= weights.sum(axis=1, keepdims=True)
            per_hour = 1 / Cycle(service, intervals[:, None], *tables).length
            means[:, codes] = [weights @ (table * per_hour).T for table in tables]
            done += len(codes)
            progress(done / len(families))
    return means


def _refuse_unmet_floors(menu: Menu, families: Sequence[Family]) -> None:
    if not len(stuck := np.flatnonzero(~menu.allowed.any(axis=1))):
        return
    code, goal = stuck[0], families[stuck[0]].goal
    within = menu.offered & ~menu.barred["max_interval"][code] & ~menu.barred["records"][code]
    reliable = within & ~menu.barred["min_reliability"][code]
    if reliable.any():
        floor, wanted, best = "min_readiness", goal.min_readiness, menu.readiness[code, reliable].max()
    else:
        floor, wanted, best = "min_reliability", goal.min_reliability, menu.reliability[code, within].max(initial=0)
    others = f" The floors are also out of reach for {plural(len(stuck) - 1, 'other family', 'other families')}."
    raise InputError(
        f"No interval gives {quoted(families[code].name)} `{floor}` {percent(wanted, 2)}: the most that it can reach "
        f"is {percent(best, 2)}.{others if len(stuck) > 1 else ''} Lower the floor, for all or for that family."
    )
