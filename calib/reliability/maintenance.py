"""When to service an item before it fails: by a reliability target, by least cost, and for several tasks at once."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from calib.life import Law
from calib.life.indicators import truncation_warnings
from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.durations import YEAR
from qcore.results import DETAIL
from qcore.words import listed, percent, quoted

MOST_TASKS = 500
LEAST_SAVING = 1e-6
_SHARES = special.expit(np.linspace(-70, 20, 451))


@dataclass(frozen=True)
class Task:
    """Service renews the item at `planned_cost`; a failure renews it too, at `failure_cost` in all."""

    name: str
    life: Law
    planned_cost: float
    failure_cost: float

    def __post_init__(self) -> None:
        for name in ("planned_cost", "failure_cost"):
            if not 1e-12 <= checks.positive(name, cost := getattr(self, name)) <= 1e18:
                raise InputError(f"`{name}` must lie between 1e-12 and 1e18; got {cost:g}.")

    def cost_rate(self, interval: ArrayLike) -> Floats:
        """Per hour, when the item is renewed at this age or on failure. An infinite interval is running to failure."""
        cost = self.planned_cost + (self.failure_cost - self.planned_cost) * self.life.cdf(interval)
        with np.errstate(divide="ignore", over="ignore"):
            return cost / self.life.uptime(interval)

    @property
    def run_to_failure(self) -> float:
        return self.failure_cost / self.life.mean_life

    @property
    def ages(self) -> Floats:
        return self.life.quantile(_SHARES)


@dataclass(frozen=True, kw_only=True, eq=False)
class MaintenanceInterval(Result):
    """`interval_hours` is the cheapest that keeps the target, or None when running to failure is best.

    Service pays at any interval from `pays_from_hours` to `pays_to_hours`, which may be infinite.
    """

    life: Law
    interval_hours: float | None
    failure_risk: float
    target: float | None
    target_interval_hours: float | None
    least_cost_interval_hours: float | None
    cost_per_hour: float | None
    run_to_failure_cost_per_hour: float | None
    pays_from_hours: float | None
    pays_to_hours: float | None
    task: Task | None = field(metadata=DETAIL)


def maintenance_interval(
    life: Law, *, target: float | None = None, planned_cost: float | None = None, failure_cost: float | None = None
) -> MaintenanceInterval:
    """The age that the share `target` survives, the age replacement of least cost (Barlow & Proschan 1965), or both.

    >>> from calib.life import Weibull
    >>> round(maintenance_interval(Weibull(2, 200), planned_cost=1, failure_cost=5).interval_hours, 2)
    102.13
    """
    if (planned_cost is None) != (failure_cost is None) or (target is None and planned_cost is None):
        raise InputError("Give `target`, or both `planned_cost` and `failure_cost`, or all three.")
    longest = math.inf if target is None else float(life.quantile(1 - checks.fraction("target", target, one=True)))
    if target is not None and math.isinf(longest):
        raise InputError(f"A `target` of {target:g} sets no limit. It is the share that must survive, such as 0.9.")
    if not longest:
        raise InputError("No interval keeps that `target`, because an item may fail at any age. Lower it.")
    task = None if planned_cost is None or failure_cost is None else Task("", life, planned_cost, failure_cost)
    cheapest = least_cost(task) if task else math.inf
    interval = min(longest, cheapest)
    if task and cheapest > longest:
        interval = _minimise(task.cost_rate, np.r_[task.ages[task.ages < longest], longest])
    pays = paying_range(task, cheapest) if task and math.isfinite(cheapest) else (None, None)
    return MaintenanceInterval(
        life=life,
        interval_hours=_finite(interval),
        failure_risk=float(life.cdf(interval)),
        target=target,
        target_interval_hours=_finite(longest),
        least_cost_interval_hours=_finite(cheapest),
        cost_per_hour=float(task.cost_rate(interval)) if task else None,
        run_to_failure_cost_per_hour=task.run_to_failure if task else None,
        pays_from_hours=pays[0],
        pays_to_hours=pays[1],
        task=task,
        warnings=(*truncation_warnings(life), *_doubts(life, task, interval)),
    )


def least_cost(task: Task) -> float:
    """The cheapest interval; infinite if none beats running to failure."""
    best = _minimise(task.cost_rate, task.ages)
    return best if task.cost_rate(best) < task.run_to_failure * (1 - LEAST_SAVING) else math.inf


def paying_range(task: Task, best: float) -> tuple[float, float]:
    from scipy.optimize import brentq

    def excess(log_interval: float) -> float:
        return float(task.cost_rate(math.exp(log_interval))) / task.run_to_failure - 1

    # Service alone costs more than running to failure at any interval shorter than this.
    too_short = task.planned_cost / task.run_to_failure / 2
    ages = task.ages
    too_long = ages[(ages > best) & (task.cost_rate(ages) > task.run_to_failure * (1 + 1e-12))]
    start = math.exp(brentq(excess, math.log(too_short), math.log(best)))
    return start, math.exp(brentq(excess, math.log(best), math.log(too_long[0]))) if len(too_long) else math.inf


def _minimise(cost: Callable[[Floats], Floats], ages: Floats) -> float:
    """The least on the grid, then on ever finer grids around it: there may be several dips."""
    ages = np.unique(ages[(ages > 0) & np.isfinite(ages)])
    for _ in range(8):
        best = int(np.argmin(cost(ages)))
        found = float(ages[best])
        ages = np.geomspace(ages[max(best - 1, 0)], ages[min(best + 1, len(ages) - 1)], 21)
    return found


def _finite(hours: float) -> float | None:
    return hours if math.isfinite(hours) else None


def _doubts(life: Law, task: Task | None, interval: float) -> tuple[str, ...]:
    if math.isinf(interval):
        return ()
    if life.hazard(interval) <= life.hazard(life.quantile(1e-6)):
        return (
            "The failure rate does not rise with age, so renewing the item prevents no failures. The interval only "
            "limits the chance of a failure between two checks.",
        )
    if task and 0 < (saving := 1 - float(task.cost_rate(interval)) / task.run_to_failure) < 0.02:
        return (f"Service saves only {percent(saving)}, which is less than the error in most cost figures.",)
    return ()


@dataclass(frozen=True)
class GroupedTask:
    """Intervals are None for a task that never pays; it runs to failure under every scheme."""

    task: str
    own_interval_hours: float | None
    pays_from_hours: float | None
    pays_to_hours: float | None
    joins_key_task: bool
    risk_at_common_interval: float | None


@dataclass(frozen=True, kw_only=True, eq=False)
class TaskGrouping(Result):
    """Three schemes with their costs: one common interval, the key task's for those that it suits, and each its own."""

    interval_hours: float
    cost_per_year: float
    key_task: str
    key_interval_hours: float
    key_cost_per_year: float
    separate_cost_per_year: float
    run_to_failure_cost_per_year: float
    tasks: tuple[GroupedTask, ...]
    serviced: tuple[Task, ...] = field(metadata=DETAIL)


def group_tasks(tasks: Sequence[Task], *, key_task: str | None = None) -> TaskGrouping:
    """One interval for several tasks. The key task is the one whose service saves most, unless it is named."""
    if not 1 <= len(tasks) <= MOST_TASKS:
        raise InputError(f"Give from 1 to {MOST_TASKS} tasks; got {len(tasks):,}.")
    own = [least_cost(task) for task in tasks]
    paying = [(task, best) for task, best in zip(tasks, own, strict=True) if math.isfinite(best)]
    if not paying:
        raise InputError(
            "No task pays at any interval: the failure rates do not rise with age, or failures cost too little more "
            "than service. Run these items to failure."
        )
    serviced, bests = zip(*paying, strict=True)
    grid = np.r_[bests, np.geomspace(min(bests) / 2, 2 * max(bests), 400)]
    common = _minimise(lambda t: np.sum([task.cost_rate(t) for task in serviced], axis=0), grid)
    key, key_interval = _key_task(paying, key_task)
    rows = [_grouped(task, best, common, key_interval) for task, best in zip(tasks, own, strict=True)]

    def yearly(intervals: Sequence[float]) -> float:
        return YEAR * sum(float(task.cost_rate(t)) for task, t in zip(tasks, intervals, strict=True))

    idle = listed((quoted(row.task) for row in rows if row.own_interval_hours is None), most=8)
    return TaskGrouping(
        interval_hours=common,
        cost_per_year=yearly([common if math.isfinite(best) else best for best in own]),
        key_task=key.name,
        key_interval_hours=key_interval,
        key_cost_per_year=yearly([key_interval if row.joins_key_task else t for row, t in zip(rows, own, strict=True)]),
        separate_cost_per_year=yearly(own),
        run_to_failure_cost_per_year=yearly([math.inf] * len(tasks)),
        tasks=tuple(rows),
        serviced=serviced,
        warnings=(f"Left to run to failure, since service never pays: {idle}.",) if idle else (),
    )


def _key_task(paying: Sequence[tuple[Task, float]], name: str | None) -> tuple[Task, float]:
    if name is None:
        return max(paying, key=lambda pair: pair[0].run_to_failure - float(pair[0].cost_rate(pair[1])))
    for task, best in paying:
        if task.name.casefold() == name.strip().casefold():
            return task, best
    names = listed((quoted(task.name) for task, _ in paying), "or", most=12)
    raise InputError(f"`key_task` must be a task that pays: {names}; got {quoted(name)}.")


def _grouped(task: Task, best: float, common: float, key_interval: float) -> GroupedTask:
    if math.isinf(best):
        return GroupedTask(task.name, None, None, None, False, None)
    start, end = paying_range(task, best)
    return GroupedTask(task.name, best, start, end, start < key_interval < end, float(task.life.cdf(common)))
