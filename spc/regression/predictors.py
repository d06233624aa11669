"""Predictors as the columns of a model. Names are only labels: no formula is ever built from them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from qcore import InputError, checks
from qcore.checks import Floats
from qcore.least_squares import HIGHEST_DEGREE
from qcore.numerals import parse_number
from qcore.words import listed, quoted
from spc.labels import Labels, Mask, holds_numbers, label_key, read_labels, spell

MOST_TERMS = 200
MOST_CELLS = 40_000_000


@dataclass(frozen=True, eq=False)
class Numeric:
    name: str
    values: Floats
    degree: int

    @property
    def present(self) -> Mask:
        return ~np.isnan(self.values)

    @property
    def terms(self) -> list[str]:
        return [self.name if power == 1 else f"{self.name}^{power}" for power in range(1, self.degree + 1)]

    def where(self, keep: Mask) -> "Numeric":
        return Numeric(self.name, self.values[keep], self.degree)

    def columns(self) -> list[Floats]:
        return [self.values]

    def setting(self, given: Any) -> float:
        try:
            return checks.finite("predict", parse_number(given) if isinstance(given, str) else float(given))
        except (TypeError, ValueError) as error:
            raise InputError(f"`predict` needs a number for {quoted(self.name)}: {error}") from None

    def columns_at(self, setting: Any) -> list[float]:
        return [setting]


@dataclass(frozen=True, eq=False)
class Categorical:
    """Each level after the first gets a term: its difference from the first."""

    name: str
    labels: Labels
    degree: int = 1

    @property
    def present(self) -> Mask:
        return self.labels.present

    @property
    def terms(self) -> list[str]:
        return [f"{self.name} = {level}" for level in self.labels.names[1:]]

    def where(self, keep: Mask) -> "Categorical":
        labels = self.labels.where(keep)
        if len(labels.names) < 2:
            raise InputError(
                f"{quoted(self.name)} is constant (always {quoted(labels.names[0])}), "
                "so its effect cannot be estimated."
            )
        return Categorical(self.name, labels)

    def columns(self) -> list[Floats]:
        return [(self.labels.codes == code).astype(np.float64) for code in range(1, len(self.labels.names))]

    def setting(self, given: Any) -> str:
        for level in self.labels.names:
            if label_key(level) == label_key(spell(given)):
                return level
        levels = listed(map(quoted, self.labels.names), "or", most=10)
        raise InputError(f"In `predict`, {quoted(self.name)} must be {levels}; got {quoted(given)}.")

    def columns_at(self, setting: Any) -> list[float]:
        return [float(level == setting) for level in self.labels.names[1:]]


Predictor = Numeric | Categorical


def read_predictors(x: Any, degree: int, categorical: Collection[str]) -> list[Predictor]:
    """Predictors from a mapping or data frame of columns, or from one list of numbers."""
    degree = checks.whole("degree", degree, least=1, most=HIGHEST_DEGREE)
    named = isinstance(x, Mapping) or hasattr(x, "columns")
    given = {str(name): cells for name, cells in x.items()} if named else {"x": x}
    if not given:
        raise InputError("Give at least one predictor as `x`.")
    if unknown := [quoted(name) for name in categorical if name not in given]:
        raise InputError(f"`categorical` names {listed(unknown)}, which must also be in `x`.")
    predictors: list[Predictor] = [
        Categorical(name, read_labels("x", cells).in_natural_order())
        if name in categorical or not _is_numeric(name, cells)
        else Numeric(name, checks.floats("x", cells, missing=True), degree)
        for name, cells in given.items()
    ]
    if degree > 1 and all(isinstance(predictor, Categorical) for predictor in predictors):
        raise InputError("`degree` applies to predictors that are numbers, and none is.")
    return predictors


def require_room(predictors: list[Predictor], rows: int) -> None:
    terms = sum(len(predictor.terms) for predictor in predictors)
    if terms > MOST_TERMS or terms * rows > MOST_CELLS:
        widest = max(predictors, key=lambda predictor: len(predictor.terms))
        raise InputError(
            f"The model has {terms:,} terms ({len(widest.terms):,} from {quoted(widest.name)}), and {rows:,} rows "
            f"allow {min(MOST_TERMS, MOST_CELLS // rows)}. Leave out a predictor, or pool its levels."
        )


def _is_numeric(name: str, cells: Any) -> bool:
    if getattr(getattr(cells, "dtype", None), "name", "") == "category":
        return False
    if getattr(getattr(cells, "dtype", None), "kind", "") == "M":
        raise InputError(f"{quoted(name)} holds dates. Give it as a number, such as days from the start.")
    return holds_numbers(name, cells)
