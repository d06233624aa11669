"""How much testing a module needs, and what it leaves."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calib.reliability.software.rank_model import ESTIMATE, RankModel, check_defects
from qcore import InputError, Result, checks
from qcore.checks import Floats


@dataclass(frozen=True)
class SeriesDone:
    """The position at the end of a series. `clean_floor` counts only the ranks that are sure to have been found."""

    series: int
    tests: int
    coverage: float
    effectiveness: float
    defects_left: float
    clean: float
    clean_floor: float


@dataclass(frozen=True, eq=False)
class EffortCurves:
    """Three curves of effectiveness against effort, through the planned point, at each series' coverage."""

    exponential_rate: float
    power_shape: float
    weibull_rate: float
    weibull_shape: float
    exponential: Floats
    power: Floats
    weibull: Floats
    mean: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class SoftwareTesting(Result):
    """`effectiveness` is the share of defects found, and `clean` the chance that none is left."""

    inputs: int
    defects: float
    tests: int
    series: int
    coverage: float
    effectiveness: float
    defects_left: float
    clean: float
    by_series: tuple[SeriesDone, ...]
    curves: EffortCurves | None


def software_testing(
    inputs: int,
    defects: float,
    *,
    series: int | None = None,
    tests: int | None = None,
    target: float | None = None,
    clean_target: float | None = None,
    weights: Sequence[float] = (),
    curve_shape: float = 1.0,
) -> SoftwareTesting:
    """Test a module with binary `inputs` until one of: the end of a `series`, a budget of `tests`, the share `target`
    of its `defects` found, or a chance `clean_target` that none is left. `weights` are the shares of defects by rank.

    >>> software_testing(5, 2, target=0.9).tests
    23
    """
    model, defects = RankModel.of(inputs, weights), check_defects(defects)
    if not 0.8 <= curve_shape <= 1.2:
        raise InputError(f"`curve_shape` must lie between 0.8 and 1.2; got {curve_shape:g}.")
    run = _tests_to_run(model, defects, series, tests, target, clean_target)
    missed, coverage = model.missed_after(run), run / model.tests[-1]
    by_series = tuple(_series_done(model, defects, m) for m in range(model.inputs + 1))
    efforts = np.array([done.coverage for done in by_series])
    return SoftwareTesting(
        inputs=model.inputs,
        defects=defects,
        tests=run,
        series=bisect_left(model.tests, run),
        coverage=coverage,
        effectiveness=1 - missed,
        defects_left=defects * missed,
        clean=(1 - missed) ** defects,
        by_series=by_series,
        curves=_curves(coverage, missed, curve_shape, efforts) if 0 < 1 - missed < 1 and 0 < coverage < 1 else None,
        warnings=(ESTIMATE,),
    )


def _tests_to_run(
    model: RankModel, defects: float, series: int | None, tests: int | None, target: float | None, clean: float | None
) -> int:
    if sum(rule is not None for rule in (series, tests, target, clean)) != 1:
        raise InputError("Say when testing stops, with exactly one of `series`, `tests`, `target` or `clean_target`.")
    if series is not None:
        return model.tests[min(checks.whole("series", series), model.inputs)]
    if tests is not None:
        return min(checks.whole("tests", tests), model.tests[-1])
    if target is not None:
        return model.fewest_tests(1 - checks.fraction("target", target, one=True))
    log_clean = math.log(checks.fraction("clean_target", clean or 0.0, one=True))
    return model.fewest_tests(-math.expm1(log_clean / defects)) if defects else 0


def _series_done(model: RankModel, defects: float, series: int) -> SeriesDone:
    missed, tests = model.missed(series), model.tests[series]
    sure = min(1.0, float(model.weights[:series].sum()))
    clean = (1 - missed) ** defects
    return SeriesDone(series, tests, tests / model.tests[-1], 1 - missed, defects * missed, clean, sure**defects)


def _curves(effort: float, missed: float, shape: float, efforts: Floats) -> EffortCurves:
    rate, weibull_rate = -math.log(missed) / effort, (-math.log(missed)) ** (1 / shape) / effort
    power_shape = math.log(effort) / math.log1p(-missed)
    exponential, power = -np.expm1(-rate * efforts), efforts ** (1 / power_shape)
    weibull = -np.expm1(-((weibull_rate * efforts) ** shape))
    return EffortCurves(rate, power_shape, weibull_rate, shape, exponential, power, weibull, (exponential + power) / 2)
