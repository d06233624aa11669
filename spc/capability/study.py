"""A capability study: is the process stable, are the data enough, and does it fit the tolerance?"""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qcore import InputError, Result
from qcore.checks import Floats, fraction, one_of, positive
from qcore.results import DETAIL
from qcore.words import p_note, plural
from spc.capability import indices
from spc.capability.indices import Interval, Ppm, Tolerance
from spc.capability.laws import LAWS, Fit, fit_law
from spc.capability.skewed import (
    FEWEST_TO_FIT,
    SIGNIFICANCE,
    Fitted,
    fitted_capability,
    law_for_skew,
    normal_equivalents,
)
from spc.charts import ControlChart, control_chart
from spc.charts.alarms import within_chance
from spc.charts.subgroups import as_readings, group_rows
from spc.charts.track import present
from spc.normality import Normality, normality, rounding_step

ENOUGH_VALUES = 100
NORMAL_SCORE = "Normal score"
LAW_CHOICES = ("auto", "normal", *LAWS)


@dataclass(frozen=True, kw_only=True, eq=False)
class Capability(Result):
    """The indices here always assume the normal law; those under a skewed law are in `fitted`.

    `capable` says whether Ppk (the fitted one, if any) reaches `required`. It is None unless the process is `stable`.
    `intervals` holds the two-sided interval of each index that applies.
    """

    stable: bool | None
    enough_data: bool
    capable: bool | None
    required: float
    n: int
    missing: int
    mean: float
    sigma_within: float
    sigma_overall: float
    lsl: float | None
    usl: float | None
    target: float | None
    cp: float | None
    cpk: float
    cpl: float | None
    cpu: float | None
    pp: float | None
    ppk: float
    cpm: float | None
    confidence: float
    intervals: dict[str, Interval]
    ppm_within: Ppm
    ppm_overall: Ppm
    ppm_observed: Ppm
    normality: Normality | None
    fitted: Fitted | None
    chart: ControlChart = field(metadata=DETAIL)
    values: Floats = field(metadata=DETAIL)
    name: str = field(metadata=DETAIL)


def capability(
    values: ArrayLike,
    *,
    lsl: float | None = None,
    usl: float | None = None,
    target: float | None = None,
    subgroups: ArrayLike | None = None,
    subgroup_size: int | None = None,
    labels: ArrayLike | None = None,
    law: str = "auto",
    required: float = 1.33,
    confidence: float = 0.95,
    name: str = "",
    label_name: str = "",
) -> Capability:
    """Cp and Cpk from the within sigma; Pp, Ppk and Cpm from the overall sd (Kane 1986; Chan et al. 1988).

    The data are laid out as for `control_chart`. `law` "auto" also fits a skewed law when the data call for one.
    The `target` of Cpm is the middle of the tolerance unless given.
    """
    tolerance = Tolerance(lsl, usl)
    if lsl is None and usl is None:
        raise InputError("Capability needs a tolerance. Give the lower limit `lsl`, the upper limit `usl`, or both.")
    tolerance.check_target(target)
    if target is None and lsl is not None and usl is not None:
        target = (lsl + usl) / 2
    one_of("law", law, LAW_CHOICES)
    positive("required", required)
    fraction("confidence", confidence)

    readings = as_readings(values)
    ordered = np.sort(present(readings.ravel()))
    if len(ordered) < 3:
        raise InputError(f"Capability needs at least 3 values, and should have {ENOUGH_VALUES}; got {len(ordered)}.")
    layout: dict[str, Any] = {"subgroups": subgroups, "subgroup_size": subgroup_size, "labels": labels}
    chart = _chart(readings, layout, name, label_name)
    count, mean, within, overall = len(ordered), float(ordered.mean()), chart.sigma, float(ordered.std(ddof=1))
    test = normality(ordered)
    fit = _skewed_law(law, ordered, test)
    fitted = fitted_capability(fit, ordered, tolerance, confidence) if fit else None
    shown = chart
    if fitted and chart.in_control is not None:
        scores = normal_equivalents(fitted.curve, readings, rounding_step(ordered) or float(np.ptp(ordered)) / count)
        shown = _chart(scores, layout, NORMAL_SCORE, label_name)
    stable = shown.in_control if shown.in_control is not False else within_chance(shown)

    cp, pp = tolerance.potential(6 * within), tolerance.potential(6 * overall)
    cpk, ppk = (tolerance.nearest(mean, 3 * sigma, 3 * sigma) for sigma in (within, overall))
    cpl, cpu = tolerance.sides(mean, 3 * within, 3 * within)
    cpm = None if target is None else tolerance.potential(6 * math.hypot(overall, mean - target))
    dof = indices.within_dof(chart)
    intervals = {
        "cpk": indices.nearest_interval(cpk, count, dof, confidence),
        "ppk": indices.nearest_interval(ppk, count, count - 1, confidence),
    }
    if cp and pp and cpm and target is not None:
        intervals["cp"] = indices.spread_interval(cp, dof, confidence, unbiased=True)
        intervals["pp"] = indices.spread_interval(pp, count - 1, confidence)
        intervals["cpm"] = indices.target_interval(cpm, count, (mean - target) / overall, confidence)
    warnings = [
        *_stability_doubts(shown, stable),
        *_size_doubts(count),
        *_shape_doubts(test, fitted),
        *_placement_doubts(tolerance, ordered),
        *(warning for warning in chart.warnings if "trial limits" not in warning),
    ]
    return Capability(
        stable=stable,
        enough_data=count >= ENOUGH_VALUES,
        capable=bool((fitted.ppk if fitted else ppk) >= required) if stable else None,
        required=required,
        n=count,
        missing=chart.missing,
        mean=mean,
        sigma_within=within,
        sigma_overall=overall,
        lsl=lsl,
        usl=usl,
        target=target,
        cp=cp,
        cpk=cpk,
        cpl=cpl,
        cpu=cpu,
        pp=pp,
        ppk=ppk,
        cpm=cpm,
        confidence=confidence,
        intervals=intervals,
        ppm_within=indices.normal_ppm(tolerance, mean, within),
        ppm_overall=indices.normal_ppm(tolerance, mean, overall),
        ppm_observed=indices.observed_ppm(tolerance, ordered),
        normality=test,
        fitted=fitted,
        chart=shown,
        values=ordered,
        name=name,
        warnings=tuple(warnings),
    )


def _chart(readings: Floats, layout: dict[str, Any], name: str, label_name: str) -> ControlChart:
    grouping = group_rows(readings, layout["subgroups"], layout["subgroup_size"])
    in_subgroups = readings.ndim == 2 or len(grouping.first_of_each(readings)) < len(readings)
    return control_chart("xbar-r" if in_subgroups else "i-mr", readings, **layout, name=name, label_name=label_name)


def _skewed_law(law: str, ordered: Floats, test: Normality | None) -> Fit | None:
    if law in ("auto", "normal"):
        return law_for_skew(ordered, test) if law == "auto" else None
    if len(ordered) < FEWEST_TO_FIT:
        raise InputError(f"Fitting a `law` takes at least {FEWEST_TO_FIT} values; got {len(ordered)}.")
    return fit_law(law, ordered)


def _stability_doubts(chart: ControlChart, stable: bool | None) -> list[str]:
    if not len(chart.unexplained):
        return []
    seen = f"{plural(len(chart.unexplained), 'point is', 'points are')} beyond the control limits"
    if stable:
        return [f"{seen}. Chance alone can give that on a chart this long, but look for a cause."]
    return [
        f"The process is not stable: {seen}. The indices describe these data and predict nothing. "
        "Remove the causes and study it again."
    ]


def _size_doubts(count: int) -> list[str]:
    if count >= ENOUGH_VALUES:
        return []
    return [f"With only {count} values the indices are rough: see their intervals. Collect {ENOUGH_VALUES} or more."]


def _shape_doubts(test: Normality | None, fitted: Fitted | None) -> list[str]:
    if fitted is not None and not fitted.fits:
        return [
            f"The {fitted.law} law does not fit the data closely, so its Ppk and ppm are rough. "
            "Check the probability plot, above all in the tail that is nearer a limit."
        ]
    if test is None or test.p_value >= SIGNIFICANCE:
        return []
    chance = p_note(test.p_value)
    if fitted is not None:
        return [
            f"The data are not normal (Anderson-Darling {chance}), so the usual Cp, Cpk, Pp and Ppk mislead. "
            f"Use the figures under the fitted {fitted.law} law."
        ]
    return [
        f"The data are not normal (Anderson-Darling {chance}), so the indices and expected ppm may be far off. "
        "Look for wild values or mixed sources in the plots; if the shape is natural, choose a `law`."
    ]


def _placement_doubts(tolerance: Tolerance, ordered: Floats) -> list[str]:
    if indices.observed_ppm(tolerance, ordered).total < 1e6:
        return []
    return ["Every value is outside the tolerance. Check that the limits are for this column, and in its unit."]
