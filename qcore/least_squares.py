"""Least squares on centred and scaled predictors, reported on the raw ones.

Raw powers of a predictor far from zero are nearly collinear, and a general solver loses most digits on them.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qcore import checks
from qcore.checks import Floats
from qcore.errors import InputError
from qcore.words import listed, plural, quoted

HIGHEST_DEGREE = 12
EPSILON = float(np.finfo(np.float64).eps)
# A term is collinear when the earlier terms leave less than this share of its length unexplained.
COLLINEAR = 1e-9


@dataclass(frozen=True)
class Scaling:
    """The map x -> (x - center) / scale. The scale is a power of two, so dividing by it rounds nothing."""

    center: float
    scale: float

    @classmethod
    def of(cls, values: Floats) -> "Scaling":
        """The scaling that brings the values around 0 and within 2 of it, without overflow or underflow."""
        size = _power_of_two(float(np.abs(values).max()))
        shrunk = values / size
        mean = float(shrunk.mean()) if np.ptp(shrunk) else float(shrunk[0])
        scale = _power_of_two(float(np.abs(shrunk - mean).max()) * size)
        return cls(mean * size, scale)

    def apply(self, values: Floats) -> Floats:
        return (values - self.center) / self.scale

    def undo(self, scaled: Floats) -> Floats:
        return scaled * self.scale + self.center


@dataclass(frozen=True)
class Basis:
    """The terms of a model: an intercept, then the powers of each scaled predictor in turn."""

    names: tuple[str, ...]
    degrees: tuple[int, ...]
    scalings: tuple[Scaling, ...]

    @classmethod
    def of(cls, columns: Sequence[Floats], names: Sequence[str], degrees: Sequence[int]) -> "Basis":
        """The basis for these predictors. Too few rows, or too few different values, are refused by name."""
        degrees = [checks.whole("degree", degree, least=1, most=HIGHEST_DEGREE) for degree in degrees]
        terms, rows = 1 + sum(degrees), len(columns[0])
        if rows <= terms:
            raise InputError(
                f"Too few rows: {plural(terms, 'coefficient')} need at least {terms + 1} complete rows; got {rows}. "
                "Add rows or fit fewer terms."
            )
        for column, name, degree in zip(columns, names, degrees, strict=True):
            _require_variation(column, name, degree)
        return cls(tuple(names), tuple(degrees), tuple(Scaling.of(column) for column in columns))

    @property
    def terms(self) -> list[tuple[int, int]]:
        """The predictor and the power of each term after the intercept."""
        return [(index, power) for index, degree in enumerate(self.degrees) for power in range(1, degree + 1)]

    def design(self, columns: Sequence[Floats]) -> Floats:
        """A row for each point and a column for each scaled term."""
        matrix = np.ones((len(columns[0]), 1 + sum(self.degrees)), order="F")
        for place, (index, power) in enumerate(self.terms, start=1):
            if power == 1:
                scaled = self.scalings[index].apply(columns[index])
            matrix[:, place] = scaled if power == 1 else matrix[:, place - 1] * scaled
        return matrix

    def expansion(self) -> Floats:
        """Turns coefficients of the scaled terms into those of the powers of x / scale (the binomial theorem)."""
        matrix = np.eye(1 + sum(self.degrees))
        for place, (index, power) in enumerate(self.terms, start=1):
            shift = -self.scalings[index].center / self.scalings[index].scale
            matrix[0, place] = shift**power
            for lower in range(1, power):
                matrix[place - power + lower, place] = math.comb(power, lower) * shift ** (power - lower)
        return matrix

    def units(self, response: Scaling) -> Floats:
        """What to multiply each expanded coefficient by, to have it in the units of the data."""
        exponents = [0, *(power * round(math.log2(self.scalings[index].scale)) for index, power in self.terms)]
        shifts = round(math.log2(response.scale)) - np.array(exponents)
        if max(-shifts.min(), (shifts + np.log2(np.abs(self.expansion()).max(axis=1))).max()) > 1010:
            raise InputError("The coefficients are too large or too small to compute. Change the units of the data.")
        return np.ldexp(1.0, shifts)

    def require_independent(self, triangle: Floats) -> None:
        """Refuse, naming them, predictors that are exactly collinear. `triangle` is R of the design's QR."""
        lengths = np.linalg.norm(triangle, axis=0)
        rounding = 8 * EPSILON * max(abs(scaling.center) / scaling.scale for scaling in self.scalings)
        dependent = np.abs(np.diag(triangle)) <= min(COLLINEAR + rounding, 1e-4) * lengths
        if not dependent.any():
            return
        place = int(dependent.argmax())
        shares = np.linalg.solve(triangle[:place, :place], triangle[:place, place]) * lengths[:place] / lengths[place]
        owners = [self.names[index] for index, _ in self.terms]
        name = owners[place - 1]
        partners = dict.fromkeys(owners[term] for term in np.flatnonzero(np.abs(shares[1:]) > 1e-6))
        others = [quoted(partner) for partner in partners if partner != name]
        if not others:
            raise InputError(f"The powers of {quoted(name)} are collinear on these values. Lower `degree`.")
        raise InputError(
            f"{quoted(name)} is exactly collinear with {listed(others)}: one follows from the rest, so their "
            "effects cannot be told apart. Leave one of them out."
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class LeastSquares:
    """A fit. `coefficients` are on the raw powers, intercept first.

    With weights, `residual_sd` is that of a point of weight 1, and `residuals` stay in the units of y.
    """

    coefficients: Floats
    standard_errors: Floats
    correlation: Floats
    residual_sd: float
    dof: int
    fitted: Floats
    residuals: Floats
    leverage: Floats
    basis: Basis
    response: Scaling
    scaled_coefficients: Floats
    inverse_triangle: Floats

    @property
    def covariance(self) -> Floats:
        return self.correlation * np.outer(self.standard_errors, self.standard_errors)

    def predict(self, *columns: ArrayLike) -> tuple[Floats, Floats]:
        """The fitted mean at new points (one argument for each predictor), and its standard error."""
        design = self.basis.design([np.atleast_1d(np.asarray(column, dtype=np.float64)) for column in columns])
        errors = self.residual_sd * np.linalg.norm(design @ self.inverse_triangle, axis=1)
        return self.response.undo(design @ self.scaled_coefficients), errors


def fit_polynomial(
    x: ArrayLike, y: ArrayLike, degree: int = 1, *, weights: ArrayLike | None = None, name: str = "x"
) -> LeastSquares:
    """Fit y = b0 + b1 x + ... Weights are proportional to 1 / variance.

    >>> fit_polynomial([1, 2, 3, 4], [3, 5, 7, 9]).coefficients.round(9).tolist()
    [1.0, 2.0]
    """
    x, y = checks.floats("x", x), checks.floats("y", y)
    roots = np.ones(len(y)) if weights is None else _root_weights(weights)
    checks.same_length(x=x, y=y, weights=None if weights is None else roots)
    basis = Basis.of([x], [name], [degree])
    design, response = basis.design([x]), Scaling.of(y)
    scaled = response.apply(y)
    orthogonal, triangle = np.linalg.qr(design * roots[:, None])
    basis.require_independent(triangle)
    inverse = np.linalg.inv(triangle)
    solution = inverse @ (orthogonal.T @ (scaled * roots))
    residuals = scaled - design @ solution
    dof = len(y) - len(solution)
    scaled_sd = float(np.linalg.norm(residuals * roots)) / math.sqrt(dof)
    expansion, units = basis.expansion(), basis.units(response)
    coefficients = expansion @ solution * units
    coefficients[0] += response.center
    factor = expansion @ inverse
    lengths = np.linalg.norm(factor, axis=1)
    return LeastSquares(
        coefficients=coefficients,
        standard_errors=scaled_sd * lengths * units,
        correlation=factor @ factor.T / np.outer(lengths, lengths),
        residual_sd=scaled_sd * response.scale,
        dof=dof,
        fitted=response.undo(scaled - residuals),
        residuals=residuals * response.scale,
        leverage=np.einsum("ij,ij->i", orthogonal, orthogonal),
        basis=basis,
        response=response,
        scaled_coefficients=solution,
        inverse_triangle=inverse,
    )


def _root_weights(weights: ArrayLike) -> Floats:
    array = checks.floats("weights", weights)
    checks.refuse_first(array <= 0, array, "`weights` must be above 0; got {}.")
    return np.sqrt(array)


def _require_variation(column: Floats, name: str, degree: int) -> None:
    if column.min() == column.max():
        raise InputError(f"{quoted(name)} is constant (always {column[0]:.12g}), so its effect cannot be estimated.")
    if degree > 1 and (distinct := len(np.unique(column))) <= degree:
        raise InputError(
            f"{quoted(name)} has only {distinct} different values, and degree {degree} needs {degree + 1}. "
            "Lower `degree`."
        )


def _power_of_two(size: float) -> float:
    """The largest power of two not above `size`; 1 for a size of 0."""
    if size > 1e307:
        raise InputError("The numbers are too large to compute with. Change their units.")
    return math.ldexp(1.0, math.frexp(size)[1] - 1) if size else 1.0
