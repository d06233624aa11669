"""Charts of repairs, systems, maintenance and software."""

import math
from collections.abc import Mapping

import altair as alt
import numpy as np
from scipy import special

from calib import reliability as models
from calib.reliability.planning import error_achieved
from calib.reliability.software.failure import UnderDemand
from qcore.checks import Floats
from qcore.durations import YEAR
from ui import marks, palette
from ui.analyses.reliability.lines import axes, stacked_bars, time_axes

STEPS = 160
COST = "Cost a year"


def planning_error(plan: models.Observations) -> alt.TopLevelMixin:
    counts = np.unique(np.linspace(max(1, plan.failures / 8), max(10, 3 * plan.failures), STEPS).round())
    frame = axes("Failures observed", counts[-1], "Relative error of the mean life", "%")
    line = frame.line(counts, error_achieved(counts, plan.confidence, plan.shape))
    return line + marks.level(plan.error, "wanted") + marks.marker(plan.failures, f"{plan.failures:,}", palette.INK)


def time_spent(result: models.Repairable) -> alt.Chart:
    spent = {
        "Working": result.uptime,
        "Failed unnoticed": result.hidden * result.failures,
        "In repair": result.repair or 0.0,
        "Planned stops": result.planned,
    }
    names = [name for name, time in spent.items() if time]
    return stacked_bars(names, {"Time": [spent[name] for name in names]}, f"Time, {result.unit}")


def mean_failures(result: models.Repairable) -> alt.TopLevelMixin:
    assert result.flow is not None
    ages, counts = np.r_[0, result.flow.ends], np.r_[0, result.flow.mean_failures]
    frame = axes(f"Operating age, {result.unit}", ages[-1], "Failures per item")
    return frame.line(ages, counts) + frame.points(ages, counts, palette.PRIMARY)


def failure_flow(result: models.Repairable) -> alt.TopLevelMixin:
    assert result.flow is not None
    ends, title = result.flow.ends, f"Failures per {result.unit.removesuffix('s')}"
    frame = axes(f"Operating age, {result.unit}", ends[-1], title, "~g")
    bars = frame.columns(np.r_[0, ends[:-1]], ends, result.flow.intensity)
    return bars + marks.level(result.failures / result.uptime, "1 / MTBF", palette.INK)


def renewal_function(result: models.Renewal) -> alt.Chart:
    frame = time_axes("Time", result.time_hours, "Expected failures")
    return frame.line(result.curves.times, result.items * result.curves.failures)


def renewal_intensity(result: models.Renewal) -> alt.TopLevelMixin:
    line = time_axes("Time", result.time_hours, "Failures a year").line(
        result.curves.times, YEAR * result.curves.intensity
    )
    return line + marks.level(YEAR * result.intensity_limit_per_hour, "long run")


def renewal_availability(result: models.Renewal) -> alt.TopLevelMixin:
    return _availability(result.curves.times, result.curves.availability, result.availability_limit)


def _availability(times: Floats, chances: Floats, limit: float) -> alt.TopLevelMixin:
    frame = time_axes("Time", times[-1], "Chance of being up", ".7~%", zero=False)
    return frame.line(times, chances) + marks.level(limit, "long run", left=True)


def _mission_times(time: float) -> Floats:
    return np.linspace(0, 4 * time, STEPS + 1)


def _survival(time: float, curves: Mapping[str, Floats]) -> alt.TopLevelMixin:
    times = _mission_times(time)
    frame = time_axes("Time", times[-1], "Reliability", ".7~%", zero=False)
    drawn = frame.lines(times, curves) if len(curves) > 1 else frame.line(times, next(iter(curves.values())))
    return drawn + frame.mark_below(time, "mission")


def _reliability(model: models.StateModel) -> Floats:
    return model.chain.reliability(_mission_times(model.time_hours)[1], STEPS)


def system_survival(result: models.SystemReliability) -> alt.TopLevelMixin:
    curves = {"With repair": _reliability(result.with_repair)} if result.with_repair else {}
    curves["Without repair"] = result.lifetime.survival(_mission_times(result.time_hours))
    return _survival(result.time_hours, curves)


def redundancy_survival(result: models.Redundancy) -> alt.TopLevelMixin:
    curves = {"With repair": _reliability(result.with_repair)} if result.with_repair else {}
    curves["Without repair"] = _reliability(result.without_repair)
    curves["No redundancy"] = np.exp(-_mission_times(result.time_hours) * result.needed / result.element_mtbf_hours)
    return _survival(result.time_hours, curves)


def graph_survival(model: models.StateModel) -> alt.TopLevelMixin:
    return _survival(model.time_hours, {"": _reliability(model)})


def graph_availability(model: models.StateModel) -> alt.TopLevelMixin:
    times = np.linspace(0, 12 * model.mttr_hours if model.mttr_hours else 4 * model.time_hours, STEPS + 1)
    return _availability(times, model.chain.availability(times[1], STEPS), model.availability)


def software_survival(demand: UnderDemand) -> alt.TopLevelMixin:
    return _survival(demand.time_hours, {"": demand.mixture.reliability(_mission_times(demand.time_hours))})


def _service_ages(result: models.MaintenanceInterval) -> Floats:
    longest = max(
        1.3 * (result.interval_hours or 0),
        min(float(result.life.quantile(0.95)), 8 * (result.interval_hours or math.inf)),
    )
    return np.linspace(0, longest, STEPS + 1)


def service_survival(result: models.MaintenanceInterval) -> alt.TopLevelMixin:
    ages = _service_ages(result)
    frame = time_axes("Age", ages[-1], "Still working", "%", domain=[0, 1])
    layers: list[alt.Chart | alt.LayerChart] = [frame.line(ages, result.life.survival(ages))]
    layers += [frame.mark(result.interval_hours)] if result.interval_hours else []
    return alt.layer(*layers, *([marks.level(result.target, "target")] if result.target else []))


def service_cost(result: models.MaintenanceInterval) -> alt.TopLevelMixin:
    assert result.task is not None
    ages, idle = _service_ages(result)[1:], YEAR * result.task.run_to_failure
    costs = YEAR * result.task.cost_rate(ages)
    top = 1.5 * max(idle, costs.min(), YEAR * (result.cost_per_hour or 0))
    frame = time_axes("Interval", ages[-1], COST, domain=[0, top])
    marked = [frame.mark(result.interval_hours)] if result.interval_hours else []
    return alt.layer(frame.line(ages, costs), marks.level(idle, "running to failure", palette.CAUTION), *marked)


def group_cost(result: models.TaskGrouping) -> alt.TopLevelMixin:
    ages = np.linspace(0, 3 * result.interval_hours, STEPS + 1)[1:]
    costs = [YEAR * task.cost_rate(ages) for task in result.serviced]
    total = np.sum(costs, axis=0)
    curves = {"All together": total}
    curves |= {
        f"{place}. {task.name}": cost
        for place, (task, cost) in enumerate(zip(result.serviced, costs, strict=True), 1)
        if len(costs) < 9
    }
    frame = time_axes("Common interval", ages[-1], COST, domain=[0, 2 * float(total.min())])
    return frame.lines(ages, curves, dashed_after=1) + frame.mark(result.interval_hours)


def recorded_cost(result: models.ServiceInterval) -> alt.TopLevelMixin:
    tried = result.intervals_hours
    ages = np.linspace(tried[0], tried[-1], STEPS)
    costs = YEAR * (
        result.service_cost / ages + result.repair_cost / np.interp(ages, tried, result.repairs_every_hours)
    )
    frame, kept = time_axes("Interval", 1.05 * tried[-1], COST), marks.thin(result.costs_per_year)
    return (
        frame.line(ages, costs)
        + frame.points(tried[kept], result.costs_per_year[kept])
        + frame.mark(result.interval_hours)
    )


def drift_fan(result: models.DriftInterval) -> alt.TopLevelMixin:
    assert result.interval_hours is not None
    times = np.linspace(0, 1.8 * result.interval_hours, 30)
    mean = result.initial + result.rate_per_hour * times
    margin = abs(special.ndtri(result.risk)) * result.rate_sd_per_hour * times
    frame = time_axes("Time", times[-1], "Parameter", zero=False)
    limits = {"upper limit": result.usl, "lower limit": result.lsl}
    return alt.layer(
        frame.band(times, mean - margin, mean + margin),
        frame.line(times, mean),
        *(marks.level(value, label, palette.BAD, left=True) for label, value in limits.items() if value is not None),
        frame.mark(result.interval_hours),
    )


def wear_line(result: models.NotchWear) -> alt.TopLevelMixin:
    used, allowed = result.used_hours or 0.0, result.allowed or 0.0
    times = np.linspace(0, 1.15 * max(used, used + (result.residual_life_hours or 0)), 30)
    frame = time_axes("Operating time", times[-1], "Wear")
    line = frame.line(times, result.depth * times / used, strokeDash=[5, 4])
    return line + frame.points([0, used], [0, result.depth], size=70) + marks.level(allowed, "allowed", palette.BAD)


def design_costs(result: models.DesignChoice) -> alt.Chart:
    rows = result.designs
    parts = {
        "Capital charge": [row.capital_charge for row in rows],
        "Running": [row.running for row in rows],
        "Failure losses": [row.losses for row in rows],
    }
    return stacked_bars([row.design for row in rows], parts, COST)


def life_consumed(result: models.ResidualLife) -> alt.Chart:
    rows = sorted(result.regimes, key=lambda row: -row.share_consumed)
    return stacked_bars(
        [row.regime for row in rows], {"Used": [row.share_consumed for row in rows]}, "Share of life", "%"
    )


def defects_by_part(result: models.SoftwareDefects) -> alt.Chart:
    rows = sorted(result.parts, key=lambda row: -row.defects)
    parts = {
        "Left": [row.defects_left for row in rows],
        "Found by tests": [row.defects - row.defects_left for row in rows],
    }
    return stacked_bars([row.part for row in rows], parts, "Expected defects")


def testing_curves(result: models.SoftwareTesting) -> alt.TopLevelMixin:
    curves = {"Rank model": np.array([done.effectiveness for done in result.by_series])}
    if found := result.curves:
        curves |= {"Exponential": found.exponential, "Power": found.power, "Their mean": found.mean}
        curves |= {"Weibull": found.weibull} if found.weibull_shape != 1 else {}
    frame = axes("Percent of all possible tests", 100, "Defects found", "%", domain=[0, 1])
    lines = frame.lines([100 * done.coverage for done in result.by_series], curves, dashed_after=1)
    return (lines + frame.points([100 * result.coverage], [result.effectiveness], size=90)).properties(height=320)
