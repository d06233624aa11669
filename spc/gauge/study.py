"""A crossed gauge repeatability and reproducibility study: every operator measures every part."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from qcore import InputError, Result
from qcore.checks import Floats, fraction, positive
from qcore.results import DETAIL
from qcore.words import plural, quoted
from spc.capability.indices import Tolerance
from spc.charts.constants import by_size, d2, d3
from spc.charts.subgroups import Positions, Subgroups, as_labels, as_readings, blank
from spc.gauge.anova import Components, Source, crossed_anova

ACCEPTABLE_PERCENT, MARGINAL_PERCENT = 10, 30
ENOUGH_CATEGORIES = 5
USUAL_PARTS = 10
MOST_PARTS, MOST_OPERATORS = 1000, 100


@dataclass(frozen=True, kw_only=True, eq=False)
class Cells:
    """What the plots show. The tables have parts down and operators across; limits are those of X-bar and R charts."""

    parts: tuple[str, ...]
    operators: tuple[str, ...]
    readings: Floats
    counts: Positions
    means: Floats
    ranges: Floats
    range_center: Floats
    range_ucl: Floats
    mean_reach: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class GaugeStudy(Result):
    """`rating` is acceptable, marginal or unacceptable: by the share of the tolerance if there is one, else of the
    study variation. It is None if the readings are too coarse to show the gauge's own variation.
    """

    rating: str | None
    parts: int
    operators: int
    n: int
    missing: int
    mean: float
    variances: Components
    percent_contribution: Components
    percent_study_variation: Components
    percent_tolerance: Components | None
    distinct_categories: int | None
    tolerance: float | None
    study_sigmas: float
    interaction_p_value: float | None
    interaction_pooled: bool
    anova: tuple[Source, ...]
    cells: Cells = field(metadata=DETAIL)
    name: str = field(metadata=DETAIL)


def gauge_study(
    values: ArrayLike,
    parts: ArrayLike,
    operators: ArrayLike | None = None,
    *,
    lsl: float | None = None,
    usl: float | None = None,
    tolerance: float | None = None,
    pool_above: float = 0.25,
    study_sigmas: float = 6.0,
    name: str = "",
) -> GaugeStudy:
    """Gauge R&R by the ANOVA method (AIAG, Measurement Systems Analysis, 4th edition).

    `values` is one column, or a table with the repeats across. `tolerance` is a width, in place of `lsl` and `usl`.
    The interaction is pooled with repeatability when its p-value is above `pool_above`; 1 never pools it.
    """
    fraction("pool_above", pool_above, zero=True, one=True)
    positive("study_sigmas", study_sigmas)
    readings = as_readings(values)
    cells = _cells(readings, parts, np.full(len(readings), "all") if operators is None else operators)
    mean = float(cells.readings.mean())
    width = _tolerance_width(Tolerance(lsl, usl), tolerance, mean)
    groups = Subgroups(cells.readings, cells.counts.ravel())
    within = float(np.nansum(groups.sds() ** 2 * (groups.sizes - 1)))
    anova = crossed_anova(cells.means, cells.counts.astype(float), within, pool_above)
    variances = anova.variances
    if not variances.total:
        raise InputError("The readings show no variation. Use parts that span the process, and a finer resolution.")
    of_study = _each(variances, lambda variance: 100 * math.sqrt(variance / variances.total))
    of_tolerance = (
        _each(variances, lambda variance: 100 * study_sigmas * math.sqrt(variance) / width) if width else None
    )
    categories = max(int(1.41 * math.sqrt(variances.part / variances.gauge)), 1) if variances.gauge else None
    rating = _rating((of_tolerance or of_study).gauge)
    missing = readings.size - len(cells.readings)
    return GaugeStudy(
        rating=None if _too_coarse(cells) and rating != "unacceptable" else rating,
        parts=len(cells.parts),
        operators=len(cells.operators),
        n=len(cells.readings),
        missing=missing,
        mean=mean,
        variances=variances,
        percent_contribution=_each(variances, lambda variance: 100 * variance / variances.total),
        percent_study_variation=of_study,
        percent_tolerance=of_tolerance,
        distinct_categories=categories,
        tolerance=width,
        study_sigmas=study_sigmas,
        interaction_p_value=anova.interaction_p_value,
        interaction_pooled=anova.pooled,
        anova=anova.table,
        cells=cells,
        name=name,
        warnings=(*_design_doubts(cells, missing), *_range_doubts(cells)),
    )


def _each(variances: Components, figure: Callable[[float], float]) -> Components:
    return Components(**{source: figure(variance) for source, variance in vars(variances).items()})


def _rating(percent: float) -> str:
    if percent < ACCEPTABLE_PERCENT:
        return "acceptable"
    return "marginal" if percent <= MARGINAL_PERCENT else "unacceptable"


def _tolerance_width(limits: Tolerance, width: float | None, mean: float) -> float | None:
    """With one limit, half the gauge's spread is set against the room between the mean and that limit."""
    if limits.lsl is None and limits.usl is None:
        return None if width is None else positive("tolerance", width)
    if width is not None:
        raise InputError("Give `tolerance`, or `lsl` and `usl`, not both.")
    if limits.width is not None:
        return limits.width
    if (room := limits.nearest(mean, 1, 1)) <= 0:
        raise InputError("The mean of the parts is outside the one limit given. Give the width as `tolerance` instead.")
    return 2 * room


def _levels(name: str, labels: ArrayLike, readings: Floats, most: int) -> tuple[Positions, tuple[str, ...]]:
    import pandas as pd

    column = as_labels(name, labels, readings)
    if (empty := blank(column)).any():
        raise InputError(f"The {name} is not named here. Fill it in or remove the row.", index=int(empty.argmax()))
    codes, levels = pd.factorize(column)
    if len(levels) > most:
        raise InputError(f"A study takes at most {most:,} {name}s; got {len(levels):,}. Is `{name}` the right column?")
    return np.repeat(codes, readings.size // len(readings)), tuple(str(level) for level in levels)


def _cells(readings: Floats, parts: ArrayLike, operators: ArrayLike) -> Cells:
    part_codes, part_names = _levels("part", parts, readings, MOST_PARTS)
    operator_codes, operator_names = _levels("operator", operators, readings, MOST_OPERATORS)
    shape = len(part_names), len(operator_names)
    known = ~np.isnan(readings.ravel())
    codes = (part_codes * shape[1] + operator_codes)[known]
    counts = np.bincount(codes, minlength=shape[0] * shape[1]).reshape(shape)
    if shape[0] < 2:
        raise InputError("A gauge study needs at least 2 parts, and should have 10.")
    if not counts.all():
        part, operator = np.argwhere(counts == 0)[0]
        by = f" by operator {quoted(operator_names[operator])}" if shape[1] > 1 else ""
        raise InputError(
            f"Part {quoted(part_names[part])} has no reading{by}. In a crossed study every operator measures "
            "every part: check the spelling of the names, add the readings, or remove the part."
        )
    if counts.max() == 1 and shape[1] == 1:
        raise InputError("Each part was measured only once. Repeat the readings, or name the `operator` column.")
    groups = Subgroups(readings.ravel()[known][np.argsort(codes, kind="stable")], counts.ravel())
    ranges, sizes = groups.ranges().reshape(shape), counts.astype(float)
    mean_range, range_sd = np.asarray(by_size(d2, sizes)), by_size(d3, sizes)
    sigma = float(np.nanmean(ranges / mean_range)) if counts.max() > 1 else math.nan
    return Cells(
        parts=part_names,
        operators=operator_names,
        readings=groups.readings,
        counts=counts,
        means=groups.means().reshape(shape),
        ranges=ranges,
        range_center=sigma * mean_range,
        range_ucl=sigma * (mean_range + 3 * range_sd),
        mean_reach=3 * sigma / np.sqrt(sizes),
    )


def _zero_share(cells: Cells) -> float:
    """The share of repeated readings that agree exactly; without repeats, of parts on which the operators do."""
    ranges = cells.ranges[cells.counts > 1] if cells.counts.max() > 1 else np.ptp(cells.means, axis=1)
    return float(np.mean(ranges == 0))


def _too_coarse(cells: Cells) -> bool:
    return _zero_share(cells) > 0.9


def _design_doubts(cells: Cells, missing: int) -> list[str]:
    doubts = []
    if missing:
        doubts.append(f"{plural(missing, 'reading is', 'readings are')} missing: left out, and never taken as zero.")
    if cells.counts.min() != cells.counts.max():
        doubts.append(
            f"The repeats are unequal ({cells.counts.min()} to {cells.counts.max()} per part and operator), so the "
            "p-values are approximate. Complete the study if you can."
        )
    if cells.counts.max() == 1:
        doubts.append("Nobody measured a part twice, so repeatability includes any interaction. Take 2 or 3 repeats.")
    if len(cells.operators) == 1:
        doubts.append("With one operator, reproducibility is not measured and counts as 0. If people differ, use 3.")
    if len(cells.parts) < USUAL_PARTS:
        doubts.append(
            f"With only {len(cells.parts)} parts, the share of study variation and the categories are rough. "
            f"Use {USUAL_PARTS} parts that span the process, or judge by the tolerance."
        )
    return doubts


def _range_doubts(cells: Cells) -> list[str]:
    if _zero_share(cells) > 0.5:
        return [
            "Most repeated readings agree exactly, so the resolution is too coarse to show the gauge's variation, "
            "which is understated. Record another digit."
        ]
    wild = np.argwhere(cells.ranges > cells.range_ucl)
    if not len(wild):
        return []
    part, operator = wild[0]
    others = f" (and in {plural(len(wild) - 1, 'other case')})" if len(wild) > 1 else ""
    return [
        f"The readings of part {quoted(cells.parts[part])} by {quoted(cells.operators[operator])} differ unusually"
        f"{others}, which inflates repeatability. Look for a misreading, and measure again."
    ]
