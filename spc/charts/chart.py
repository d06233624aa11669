"""The work that every kind of control chart shares."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from qcore import InputError
from qcore.checks import Floats, fraction, one_of, positive, whole
from qcore.words import plural, quoted
from spc.charts import doubts
from spc.charts.alarms import expected_signals
from spc.charts.kinds import KINDS, Kind
from spc.charts.limits import checked_limits, estimate_limits
from spc.charts.result import ControlChart, Exclusion, Limits, Panel, Signals, Stage
from spc.charts.rules import BEYOND_LIMITS, Rule, find_signals, parse_rules
from spc.charts.series import Series, make_series, split_stages
from spc.charts.subgroups import Positions
from spc.charts.track import Points, Settings, Track


@dataclass(frozen=True, eq=False)
class _Stretch:
    """A stage on its way to the result, with the points that its limits were estimated from."""

    stage: Stage
    basis: Points
    tracks: list[Track]


def control_chart(
    kind: str,
    values: ArrayLike,
    *,
    subgroups: ArrayLike | None = None,
    subgroup_size: int | None = None,
    sizes: ArrayLike | None = None,
    labels: ArrayLike | None = None,
    baseline: int | None = None,
    exclude: Mapping[int, str] | None = None,
    stages: ArrayLike | None = None,
    stage_at: Sequence[int] = (),
    center: float | None = None,
    sigma: float | None = None,
    limits: Limits | Sequence[Limits] | None = None,
    rules: str = "limits",
    weight: float = 0.2,
    shift: float = 1.0,
    decision: float = 5.0,
    exact: bool = False,
    name: str = "",
    label_name: str = "",
) -> ControlChart:
    """A control chart (Montgomery, Introduction to Statistical Quality Control, chapters 6, 7 and 9).

    `values` is one column, or a table with a subgroup in each row; NaN is a missing value. `subgroups`, `labels`,
    `stages` and `sizes` (the amounts inspected, for counts) have an entry per row.

    Limits come from the first `baseline` points of each stage, less those in `exclude` (point, from 1, to cause).
    `center` and `sigma` replace the estimates. `limits` are frozen ones, for all stages or one for each.

    >>> chart = control_chart("i-mr", [10.1, 9.8, 10.0, 10.9], center=10, sigma=0.2)
    >>> list(chart.panels[0].signals)
    [Signal(point=4, rule=1)]
    """
    method = KINDS[one_of("kind", kind, KINDS)]
    settings = _settings(method, weight, shift, decision, exact)
    asked = parse_rules(rules)
    series = make_series(method, values, subgroups, subgroup_size, sizes)
    excluded = _exclusions(exclude or {}, len(series))
    spans = split_stages(series, stages, stage_at)
    frozen = _frozen(method, limits, len(spans), center, sigma)
    if baseline is not None:
        baseline = whole("baseline", baseline, least=2)
        if baseline > len(series):
            raise InputError(f"`baseline` is {baseline:,}, but the chart has only {plural(len(series), 'point')}.")

    usable = series.points.without([exclusion.point - 1 for exclusion in excluded])
    stretches = []
    for (stage_name, span), fixed in zip(spans, frozen, strict=True):
        basis = usable.part(span).part(slice(baseline))
        try:
            found = fixed or estimate_limits(method, basis, center, sigma)
        except InputError as error:
            raise InputError(f"Stage {quoted(stage_name)}: {error.message}") if len(spans) > 1 else error from None
        stage = Stage(name=stage_name, first=span.start + 1, last=span.stop, limits=found)
        stretches.append(_Stretch(stage, basis, method.tracks(series.points.part(span), found, settings)))

    given = _given(method, center, sigma, limits)
    least_sigma = min(stretch.stage.limits.sigma for stretch in stretches)
    step = 0.0 if method.counts or "sigma" in given else doubts.coarse_step(series.readings, least_sigma)
    too_coarse = least_sigma < doubts.TOO_COARSE * step
    applied = (BEYOND_LIMITS,) if method.has_memory or too_coarse else asked
    allowance = step / (least_sigma if kind == "cusum" else 1) if too_coarse else 0.0
    panels = tuple(_panel(stretches, index, applied, allowance) for index in range(len(stretches[0].tracks)))
    unexplained = _unexplained(panels, excluded)
    last = stretches[-1]
    warnings = [
        *series.grouping.warnings,
        *doubts.missing_values(series.missing),
        *doubts.coarse_readings(step, least_sigma),
        *_rule_doubts(method, asked, stretches),
        *_limit_doubts(method, series, stretches, given, settings),
    ]
    return ControlChart(
        kind=kind,
        in_control=False if len(unexplained) else None if too_coarse else True,
        points=len(series),
        missing=series.missing,
        sigma=last.stage.limits.sigma,
        sigma_z=_sigma_z(method, last),
        baseline=baseline,
        given=given,
        rules=applied,
        settings={setting: getattr(settings, setting) for setting in method.settings},
        expected_false_alarms=sum(panel.expected_false_alarms for panel in panels),
        stages=tuple(stretch.stage for stretch in stretches),
        excluded=excluded,
        sizes=series.sizes,
        labels=series.grouping.names if labels is None else series.per_point("label", labels),
        panels=panels,
        unexplained=unexplained,
        name=name,
        label_name=label_name,
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _settings(kind: Kind, weight: float, shift: float, decision: float, exact: bool) -> Settings:
    if exact and "exact" not in kind.settings:
        raise InputError("`exact` limits are for the p, np, c and u charts.")
    return Settings(
        weight=fraction("weight", weight, one=True),
        shift=positive("shift", shift),
        decision=positive("decision", decision),
        exact=exact,
    )


def _exclusions(causes: Mapping[int, str], count: int) -> tuple[Exclusion, ...]:
    for point, cause in causes.items():
        if not (1 <= point <= count and point == int(point)):
            raise InputError(f"`exclude` names point {point}, but the points run from 1 to {count:,}.")
        if not cause.strip():
            raise InputError(f"In `exclude`, state the cause for point {point}: only a known cause excuses a point.")
    return tuple(Exclusion(point=int(point), cause=cause.strip()) for point, cause in sorted(causes.items()))


def _frozen(
    kind: Kind, limits: Limits | Sequence[Limits] | None, stages: int, center: float | None, sigma: float | None
) -> Sequence[Limits | None]:
    if limits is None:
        return [None] * stages
    if center is not None or sigma is not None:
        raise InputError("Give frozen `limits`, or `center` and `sigma`, not both.")
    each = [limits] * stages if isinstance(limits, Limits) else limits
    if len(each) != stages:
        raise InputError(f"There are {plural(stages, 'stage')} but `limits` for {len(each):,}.")
    return [checked_limits(kind, one) for one in each]


def _given(kind: Kind, center: float | None, sigma: float | None, limits: object) -> tuple[str, ...]:
    if limits is not None or (center is not None and kind.counts and not kind.counts.laney):
        return ("center", "sigma")
    return tuple(name for name, value in (("center", center), ("sigma", sigma)) if value is not None)


def _panel(stretches: list[_Stretch], index: int, rules: tuple[Rule, ...], allowance: float) -> Panel:
    """One panel across all stages. Patterns start afresh in each."""
    tracks = [stretch.tracks[index] for stretch in stretches]
    zoned = tracks[0].standard_error is not None
    rules = rules if zoned else (BEYOND_LIMITS,)
    found = [find_signals(replace(track, slack=track.slack + allowance), rules) for track in tracks]
    points = [positions + stretch.stage.first for (positions, _), stretch in zip(found, stretches, strict=True)]
    return Panel(
        name=tracks[0].name,
        values=_joined(tracks, "values"),
        center=_joined(tracks, "center"),
        lcl=_joined(tracks, "lcl"),
        ucl=_joined(tracks, "ucl"),
        standard_error=_joined(tracks, "standard_error") if zoned else None,
        signals=Signals(np.concatenate(points), np.concatenate([numbers for _, numbers in found])),
        expected_false_alarms=sum(expected_signals(track, rules) for track in tracks),
    )


def _joined(tracks: list[Track], line: str) -> Floats:
    parts = [np.broadcast_to(getattr(track, line), track.values.shape) for track in tracks]
    return parts[0] if len(parts) == 1 else np.concatenate(parts)


def _unexplained(panels: tuple[Panel, ...], excluded: tuple[Exclusion, ...]) -> Positions:
    """The points that signal without a stated cause. A cause also covers the moving range that follows it."""
    signalling = np.zeros(len(panels[0].values) + 2, dtype=bool)
    explained = np.array([exclusion.point for exclusion in excluded], dtype=np.intp)
    for panel in reversed(panels):
        signalling[panel.signals.points] = True
        if panel.name == "moving range":
            signalling[explained + 1] = False
    signalling[explained] = False
    return np.flatnonzero(signalling)


def _sigma_z(kind: Kind, stretch: _Stretch) -> float | None:
    if kind.counts is None:
        return None
    limits = stretch.stage.limits
    if kind.counts.laney:
        return limits.sigma / kind.counts.chance_sigma(limits.center)
    return kind.counts.sigma_z(stretch.basis, limits.center)


def _rule_doubts(kind: Kind, asked: tuple[Rule, ...], stretches: list[_Stretch]) -> list[str]:
    if kind.has_memory and asked != (BEYOND_LIMITS,):
        return [f"Run rules do not apply to the {kind.title} chart, whose points carry a memory. Only rule 1 was used."]
    if BEYOND_LIMITS not in asked:
        beyond = sum(len(find_signals(stretch.tracks[0], (BEYOND_LIMITS,))[0]) for stretch in stretches)
        if beyond:
            return [f"{plural(beyond, 'point is', 'points are')} beyond the limits, but rule 1 is not among `rules`."]
    return []


def _limit_doubts(
    kind: Kind, series: Series, stretches: list[_Stretch], given: tuple[str, ...], settings: Settings
) -> list[str]:
    counts = [int(np.count_nonzero(~np.isnan(stretch.basis.values))) for stretch in stretches]
    found = doubts.few_points(min(counts)) if len(given) < 2 else []
    last = stretches[-1]
    if kind.counts is None:
        return found if "sigma" in given else found + doubts.autocorrelation(last.basis)
    found += doubts.overdispersion(kind.counts, _sigma_z(kind, last), counts[-1])
    if not settings.exact:
        found += doubts.small_counts(kind.counts, series.points, last.stage.limits.center, last.tracks[0])
    return found
