"""A fitted model on scaled terms, answering in the units of the data. statsmodels does the inference."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from qcore import InputError
from qcore.checks import Floats
from qcore.least_squares import EPSILON, Basis, Scaling
from qcore.words import listed, quoted
from spc.labels import label_key
from spc.regression.predictors import Numeric, Predictor


@dataclass(frozen=True)
class Prediction:
    """`confidence_interval` holds the mean at these settings, and `prediction_interval` one new value."""

    at: dict[str, float | str]
    value: float
    confidence_interval: tuple[float, float]
    prediction_interval: tuple[float, float]
    extrapolated: bool


@dataclass(frozen=True)
class Curve:
    """The fit along one numeric predictor, with the half-widths of its confidence and prediction bands."""

    x: Floats
    y: Floats
    confidence: Floats
    prediction: Floats


def triangle_of(matrix: Floats) -> Floats:
    """R of the QR decomposition."""
    return np.asarray(np.linalg.qr(matrix, mode="r"))


class Model:
    def __init__(self, y: Floats, predictors: list[Predictor], confidence: float) -> None:
        from statsmodels.regression.linear_model import OLS

        self.predictors, self.alpha = predictors, 1 - confidence
        owned = [(predictor, column) for predictor in predictors for column in predictor.columns()]
        columns = [column for _, column in owned]
        self.basis = Basis.of(columns, [owner.name for owner, _ in owned], [owner.degree for owner, _ in owned])
        self.design = self.basis.design(columns)
        self.triangle = triangle_of(self.design)
        self.basis.require_independent(self.triangle)
        self.response = Scaling.of(y)
        self.fit = OLS(self.response.apply(y), self.design, hasconst=True).fit(method="qr")
        self.leverage = self._leverage(self.design)
        rounding = 8 * EPSILON * (1 + abs(self.response.center) / self.response.scale)
        self.is_exact = math.sqrt(self.fit.ssr / len(y)) <= rounding

    @property
    def spans(self) -> list[slice]:
        """Each predictor's terms among the coefficients."""
        ends = np.cumsum([1, *(len(predictor.terms) for predictor in self.predictors)]).tolist()
        return [slice(start, end) for start, end in pairwise(ends)]

    def coefficients(self) -> dict[str, Any]:
        """The coefficients on the raw powers are linear combinations of the scaled ones, and are tested as such."""
        expansion, units = self.basis.expansion(), self.basis.units(self.response)
        offset = np.zeros(len(units))
        offset[0] = self.response.center
        values = expansion @ self.fit.params * units + offset
        if self.is_exact:
            errors, t, p_values = np.zeros(len(units)), np.full(len(units), np.nan), np.full(len(units), np.nan)
            intervals = np.column_stack([values, values])
        else:
            lengths = np.abs(expansion).max(axis=1)
            test = self.fit.t_test((expansion / lengths[:, None], -offset / units / lengths))
            errors, t, p_values = test.sd * lengths * units, test.tvalue, test.pvalue
            intervals = test.conf_int(self.alpha) * (lengths * units)[:, None] + offset[:, None]
        return {
            "coefficients": values,
            "standard_errors": errors,
            "t_statistics": t,
            "p_values": p_values,
            "intervals": intervals,
        }

    def predict(self, given: Mapping[str, Any]) -> Prediction:
        keyed = {label_key(str(name)): value for name, value in given.items()}
        if keyed.keys() != {label_key(predictor.name) for predictor in self.predictors}:
            names = listed(quoted(predictor.name) for predictor in self.predictors)
            raise InputError(f"`predict` needs one value for each of {names}.")
        at = {p.name: p.setting(given.get(p.name, keyed[label_key(p.name)])) for p in self.predictors}
        cells = [np.array([cell]) for p in self.predictors for cell in p.columns_at(at[p.name])]
        if any(abs(float(c[0]) - s.center) > 1e9 * s.scale for c, s in zip(cells, self.basis.scalings, strict=True)):
            raise InputError("`predict` is too far from the data to mean anything. Check its units.")
        design = self.basis.design(cells)
        value, near, far = (float(part[0]) for part in self._bands(design))
        outside = any(
            not p.values.min() <= at[p.name] <= p.values.max() for p in self.predictors if isinstance(p, Numeric)
        )
        unusual = bool(self._leverage(design)[0] > 1.001 * self.leverage.max())
        return Prediction(at, value, (value - near, value + near), (value - far, value + far), outside or unusual)

    def curve(self) -> Curve | None:
        only = self.predictors[0]
        if len(self.predictors) > 1 or not isinstance(only, Numeric):
            return None
        grid = np.linspace(only.values.min(), only.values.max(), 121)
        return Curve(grid, *self._bands(self.basis.design([grid])))

    def _bands(self, design: Floats) -> tuple[Floats, Floats, Floats]:
        predicted = self.fit.get_prediction(design, transform=False)
        mean, scale = predicted.predicted_mean, self.response.scale * (not self.is_exact)
        near, far = (predicted.conf_int(obs=single, alpha=self.alpha)[:, 1] - mean for single in (False, True))
        return self.response.undo(mean), near * scale, far * scale

    def _leverage(self, design: Floats) -> Floats:
        whitened = design @ np.linalg.inv(self.triangle)
        return np.einsum("ij,ij->i", whitened, whitened)
