"""The analysis of variance of a model, and checks on its assumptions."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc, stdtr

from qcore.checks import Floats
from qcore.words import listed, number, quoted
from spc.labels import Codes
from spc.normality import normality
from spc.regression.bends import LEAST_SHARE, bend_test, is_bend
from spc.regression.model import Model, triangle_of
from spc.regression.predictors import Numeric

RISK = 0.01
HIGH_VIF = 10
MOST_UNUSUAL = 50
UNUSUAL = "Unusual points lie far from the fit or pull it strongly. Check them for slips."


@dataclass(frozen=True)
class Source:
    """A line of the ANOVA table. A predictor's line is what it adds to all the others (type II)."""

    source: str
    dof: int
    sum_of_squares: float
    mean_square: float | None = None
    f_statistic: float | None = None
    p_value: float | None = None


@dataclass(frozen=True)
class UnusualPoint:
    """`point` counts the input's rows from 1. `studentized` is the deleted residual."""

    point: int
    value: float
    fitted: float
    studentized: float
    leverage: float
    cooks_distance: float
    outlier: bool
    influential: bool


@dataclass(frozen=True)
class Checks:
    """The p-values of Anderson-Darling, of Breusch-Pagan and of a test for curvature, both on the fitted values."""

    normality_p_value: float | None = None
    equal_spread_p_value: float | None = None
    curvature_p_value: float | None = None
    durbin_watson: float | None = None


def anova(model: Model) -> tuple[Source, ...]:
    """Regression, then each predictor, then the residual and the total."""
    fit, unit = model.fit, model.response.scale * model.response.scale
    residual, residual_dof = 0.0 if model.is_exact else float(fit.ssr), int(fit.df_resid)

    def tested(source: str, span: slice) -> Source:
        dof, squares = span.stop - span.start, _extra_squares(model, span)
        f = squares / dof / (residual / residual_dof) if residual else None
        p_value = None if f is None else float(fdtrc(dof, residual_dof, f))
        return Source(source, dof, squares * unit, squares / dof * unit, f, p_value)

    return (
        tested("Regression", slice(1, len(fit.params))),
        *(tested(predictor.name, span) for predictor, span in zip(model.predictors, model.spans, strict=True)),
        Source("Residual", residual_dof, residual * unit, residual / residual_dof * unit),
        Source("Total", int(fit.nobs) - 1, float(fit.centered_tss) * unit),
    )


def _extra_squares(model: Model, span: slice) -> float:
    """The sum of squares that some terms add when they enter last. Reordering R keeps its accuracy."""
    order = [*range(span.start), *range(span.stop, len(model.triangle)), *range(span.start, span.stop)]
    size = span.stop - span.start
    corner = triangle_of(model.triangle[:, order])[-size:, -size:]
    return float(((corner @ model.fit.params[span]) ** 2).sum())


def inflation(model: Model) -> dict[str, float]:
    """Each predictor's variance inflation factor: for one with several terms, Fox and Monette's, per term.

    statsmodels' takes one column at a time, so it would report a polynomial's own powers as collinear.
    """
    centred = model.triangle[1:, 1:]

    def log_volume(columns: Floats) -> float:
        return float(2 * np.log(np.abs(np.diag(triangle_of(columns)))).sum()) if columns.size else 0.0

    factors, whole = {}, log_volume(centred)
    for predictor, span in zip(model.predictors, model.spans, strict=True):
        own = slice(span.start - 1, span.stop - 1)
        excess = log_volume(centred[:, own]) + log_volume(np.delete(centred, own, axis=1)) - whole
        factors[predictor.name] = max(1.0, math.exp(excess / len(predictor.terms)))
    return factors


def influence(model: Model) -> tuple[Floats, Floats]:
    """Deleted studentized residuals and Cook's distances; NaN for a point that the model fits by construction."""
    from statsmodels.stats.outliers_influence import OLSInfluence

    dof = model.fit.df_resid
    if model.is_exact or dof < 2:
        return np.full(len(model.leverage), np.nan), np.full(len(model.leverage), np.nan)
    with np.errstate(divide="ignore", invalid="ignore"):
        internal = np.where(model.leverage < 1 - 1e-9, OLSInfluence(model.fit).resid_studentized_internal, np.nan)
    # statsmodels refits once for each row to delete it; this identity needs no refit.
    deleted = internal * np.sqrt((dof - 1) / np.maximum(dof - internal**2, 1e-12))
    return deleted, internal**2 * model.leverage / np.maximum(1 - model.leverage, 1e-9) / len(model.triangle)


def unusual_points(model: Model, y: Floats, points: Codes, deleted: Floats, cooks: Floats) -> tuple[UnusualPoint, ...]:
    """Outliers by a 5% Bonferroni test, and points with a Cook's distance above 1; the most influential first."""
    suspects = np.flatnonzero((np.abs(deleted) > 3) | (cooks > 1))
    outlier = 2 * len(y) * stdtr(model.fit.df_resid - 1, -np.abs(deleted[suspects])) < 0.05
    found = [(row, bool(far)) for row, far in zip(suspects.tolist(), outlier, strict=True) if far or cooks[row] > 1]
    found.sort(key=lambda item: -cooks[item[0]])
    fitted = model.response.undo(model.fit.fittedvalues)
    return tuple(
        UnusualPoint(
            point=int(points[row]),
            value=float(y[row]),
            fitted=float(fitted[row]),
            studentized=float(deleted[row]),
            leverage=float(model.leverage[row]),
            cooks_distance=float(cooks[row]),
            outlier=far,
            influential=bool(cooks[row] > 1),
        )
        for row, far in found[:MOST_UNUSUAL]
    )


def check_residuals(model: Model) -> tuple[Checks, list[str]]:
    from statsmodels.stats.diagnostic import het_breuschpagan
    from statsmodels.stats.stattools import durbin_watson

    residuals, fitted, n = model.fit.resid, model.fit.fittedvalues, len(model.leverage)
    if model.is_exact or model.fit.df_resid < 5:
        return Checks(), []
    normal, serial = normality(residuals), float(durbin_watson(residuals))
    spread, spread_p = 0.0, 1.0
    if np.ptp(np.abs(residuals)) > 1e-9 * residuals.std() and fitted.std() > 1e-9:
        spread, spread_p, *_ = het_breuschpagan(residuals, np.column_stack([np.ones(n), fitted]))
    curve_p, doubts = _curvature(model)
    if spread_p < RISK and spread / n > LEAST_SHARE:
        doubts.append(
            "The scatter changes with the fitted value, so the intervals are too wide in some places and too narrow "
            "in others. Try the logarithm of the response."
        )
    if normal and normal.p_value < RISK and normal.statistic / n > 0.002:
        doubts.append("The residuals are not normal, so prediction intervals are unreliable. See their normal plot.")
    if 1 - serial / 2 > max(2.6 / math.sqrt(n), math.sqrt(LEAST_SHARE)):
        doubts.append(
            f"Successive residuals are alike (Durbin-Watson {serial:.2f}), so the standard errors are too small. "
            "Look for a drift or a missing factor."
        )
    return Checks(normal.p_value if normal else None, float(spread_p), curve_p, serial), doubts


def _curvature(model: Model) -> tuple[float | None, list[str]]:
    """The p-value of Ramsey's RESET on the squared fitted values, and a warning if the residuals bend.

    RESET is blind to a setting whose best value lies mid-range, so each predictor's next power is tried too.
    """
    residuals, dof = model.fit.resid, model.fit.df_resid

    def bends(added: Floats | None, risk: float) -> bool:
        return added is not None and is_bend(added, residuals, model.leverage, dof, risk)

    numeric = [(p.name, span) for p, span in zip(model.predictors, model.spans, strict=True) if isinstance(p, Numeric)]
    along = [
        quoted(name)
        for name, span in numeric
        if bends(_new_part(model, model.design[:, span.start] * model.design[:, span.stop - 1]), RISK / len(numeric))
    ]
    square = _new_part(model, model.fit.fittedvalues**2) if model.fit.fittedvalues.std() > 1e-9 else None
    p_value = None if square is None else bend_test(square, residuals, dof)[1]
    if not along and not bends(square, RISK):
        return p_value, []
    where = f" along {listed(along, most=4)}" if along else ""
    return p_value, [f"The residuals bend{where}, so the model misses a curve. Raise `degree`, or add a predictor."]


def _new_part(model: Model, term: Floats) -> Floats | None:
    """What a further term holds that the model's own do not, as a column of length 1."""
    inverse = np.linalg.inv(model.triangle)
    new = term - model.design @ (inverse @ (inverse.T @ (model.design.T @ term)))
    return None if new @ new < 1e-12 * (term @ term) else new[:, None] / np.linalg.norm(new)


def model_doubts(model: Model, vif: dict[str, float], unusual: tuple[UnusualPoint, ...]) -> list[str]:
    doubts = []
    if model.is_exact:
        doubts.append("The fit is exact, so nothing can be tested. Check that the response was measured, not computed.")
    elif model.fit.df_resid < 5:
        doubts.append("There are hardly more rows than coefficients, so the fit cannot be checked. Add rows.")
    if high := [f"{quoted(name)} ({number(factor, 3)})" for name, factor in vif.items() if factor > HIGH_VIF]:
        doubts.append(
            f"The VIF is above {HIGH_VIF} for {listed(high, most=6)}: predictors move together, so their separate "
            "effects are uncertain. Leave one out."
        )
    if unusual:
        doubts.append(UNUSUAL)
    if not model.is_exact and model.leverage.max() > 1 - 1e-9:
        doubts.append("A coefficient rests on a single row, which the model therefore fits exactly. Add rows like it.")
    return doubts
