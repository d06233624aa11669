"""Regression by least squares."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.results import DETAIL
from qcore.words import listed, p_note, percent, quoted
from spc.labels import Codes, complete_rows
from spc.regression import diagnostics
from spc.regression.diagnostics import Checks, Source, UnusualPoint
from spc.regression.model import Curve, Model, Prediction
from spc.regression.predictors import Categorical, Numeric, Predictor, read_predictors, require_room

MOST_PREDICTIONS = 1000


@dataclass(frozen=True, kw_only=True, eq=False)
class Regression(Result):
    """`terms` name the coefficients: the intercept, then each predictor's raw powers or its levels after the first.

    `reference_levels` are those first levels. In an exact fit nothing can be tested, and tests are NaN or None.
    """

    finding: str
    n: int
    confidence: float
    terms: tuple[str, ...]
    coefficients: Floats
    standard_errors: Floats
    t_statistics: Floats
    p_values: Floats
    intervals: Floats
    reference_levels: dict[str, str]
    residual_sd: float
    r_squared: float
    adjusted_r_squared: float
    predicted_r_squared: float | None
    f_statistic: float | None
    p_value: float | None
    anova: tuple[Source, ...]
    vif: dict[str, float]
    checks: Checks
    unusual: tuple[UnusualPoint, ...]
    predictions: tuple[Prediction, ...]
    points: Codes = field(metadata=DETAIL)
    y: Floats = field(metadata=DETAIL)
    x: Floats | None = field(metadata=DETAIL)
    curve: Curve | None = field(metadata=DETAIL)
    residuals: Floats = field(metadata=DETAIL)
    studentized: Floats = field(metadata=DETAIL)
    leverage: Floats = field(metadata=DETAIL)
    cooks_distance: Floats = field(metadata=DETAIL)
    name: str = field(metadata=DETAIL)


def regress(
    y: ArrayLike,
    x: Any,
    *,
    degree: int = 1,
    categorical: Collection[str] = (),
    confidence: float = 0.95,
    predict: Sequence[Mapping[str, Any]] = (),
    name: str = "y",
) -> Regression:
    """Fit y to predictors: one list of numbers, or a mapping or data frame of named columns.

    Columns of words, and those named in `categorical`, are categories. Each numeric one gets powers up to `degree`.
    Rows with a missing value are left out. `predict` lists settings, each a value for every predictor by name.

    >>> regress([3.1, 4.9, 7.1, 8.9], {"load": [1, 2, 3, 4]}).coefficients.round(2).tolist()
    [1.1, 1.96]
    """
    checks.fraction("confidence", confidence)
    if len(predict) > MOST_PREDICTIONS:
        raise InputError(f"`predict` takes at most {MOST_PREDICTIONS:,} settings; got {len(predict):,}.")
    values, predictors, points, warnings = _complete(y, read_predictors(x, degree, categorical), name)
    model = Model(values, predictors, confidence)
    fit, scale = model.fit, model.response.scale * (not model.is_exact)
    table, vif = diagnostics.anova(model), diagnostics.inflation(model)
    deleted, cooks = diagnostics.influence(model)
    unusual = diagnostics.unusual_points(model, values, points, deleted, cooks)
    tests, doubts = diagnostics.check_residuals(model)
    predictions = tuple(model.predict(setting) for setting in predict)
    if any(prediction.extrapolated for prediction in predictions):
        doubts.append("A prediction lies outside the settings in the data, where the model may not hold.")
    curve, first = model.curve(), predictors[0]
    return Regression(
        finding=_finding(table, max(0.0, float(fit.rsquared)), 1 - confidence, name),
        n=len(values),
        confidence=confidence,
        terms=("Intercept", *(term for predictor in predictors for term in predictor.terms)),
        **model.coefficients(),
        reference_levels={p.name: p.labels.names[0] for p in predictors if isinstance(p, Categorical)},
        residual_sd=math.sqrt(fit.scale) * scale,
        r_squared=max(0.0, float(fit.rsquared)),
        adjusted_r_squared=float(fit.rsquared_adj),
        predicted_r_squared=_predicted_r_squared(model),
        f_statistic=table[0].f_statistic,
        p_value=table[0].p_value,
        anova=table,
        vif=vif,
        checks=tests,
        unusual=unusual,
        predictions=predictions,
        points=points,
        y=values,
        x=first.values if curve and isinstance(first, Numeric) else None,
        curve=curve,
        residuals=fit.resid * scale,
        studentized=deleted,
        leverage=model.leverage,
        cooks_distance=cooks,
        name=name,
        warnings=(*warnings, *diagnostics.model_doubts(model, vif, unusual), *doubts),
    )


def _complete(y: ArrayLike, predictors: list[Predictor], name: str) -> tuple[Floats, list[Predictor], Codes, list[str]]:
    """The complete rows' response, predictors and positions from 1, and warnings about the rest."""
    values = checks.floats("y", y, missing=True)
    filled = {predictor.name: predictor.present for predictor in predictors}
    if name in filled:
        raise InputError(f"{quoted(name)} is the response, so it cannot also be in `x`.")
    for present in filled.values():
        checks.same_length(y=values, x=present)
    keep, dropped = complete_rows((name, ~np.isnan(values)), *filled.items())
    merged = [warning for p in predictors if isinstance(p, Categorical) for warning in p.labels.warnings]
    values, predictors = values[keep], [predictor.where(keep) for predictor in predictors]
    require_room(predictors, len(values))
    if len(values) > 2 and values.min() == values.max():
        raise InputError(f"{quoted(name)} is constant (always {values[0]:.12g}), so there is nothing to explain.")
    return values, predictors, np.flatnonzero(keep) + 1, [*merged, *dropped]


def _predicted_r_squared(model: Model) -> float | None:
    if model.leverage.max() > 1 - 1e-9:
        return None
    return float(1 - ((model.fit.resid / (1 - model.leverage)) ** 2).sum() / model.fit.centered_tss)


def _finding(table: tuple[Source, ...], r_squared: float, risk: float, name: str) -> str:
    whole, *predictors = table[:-2]
    subject = quoted(predictors[0].source) if len(predictors) == 1 else "The model"
    if whole.p_value is None:
        return f"{subject} gives {quoted(name)} exactly."
    if whole.p_value >= risk:
        return f"{subject} explains {quoted(name)} no better than chance would ({p_note(whole.p_value)})."
    finding = f"{subject} explains {percent(r_squared)} of the variation in {quoted(name)}"
    if len(predictors) == 1:
        return f"{finding}."
    predictors.sort(key=lambda source: -(source.f_statistic or 0) * source.dof)
    clear = [quoted(source.source) for source in predictors if (source.p_value or 0) < risk]
    if not clear:
        return f"{finding}, but no one predictor can be singled out."
    return f"{finding}; {listed(clear, most=4)} {'has a clear effect' if len(clear) == 1 else 'have clear effects'}."
