"""Whether layers differ: analysis of variance for measurements, chi-square for counts.

Sums by layer are taken with bincount, since scipy's f_oneway wants an array for each layer and statsmodels a dummy
column, and neither suits a million rows in thousands of layers.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.special import chdtrc, fdtrc

from qcore import InputError
from qcore.checks import Floats
from spc.labels import Labels

MOST_CELLS = 5_000_000
# Rows scatter more than counts should when their chi-square per degree of freedom is clearly above this.
OVERDISPERSED = 1.2


@dataclass(frozen=True)
class FactorTest:
    """One factor's test. `explained` is its share of the variation; `explained_adjusted` takes off chance's share.

    Measurements have `f_statistic` (None when nothing varies within layers), counts have `chi_square`.
    """

    factor: str
    layers: int
    dof: int
    residual_dof: int
    explained: float
    explained_adjusted: float
    p_value: float
    f_statistic: float | None = None
    chi_square: float | None = None
    dispersion: float | None = None


class Variation(Protocol):
    def test(self, factor: str, layers: Labels, outer: Labels | None = None) -> FactorTest:
        """Test the layers against each other, or against the outer layers that they subdivide."""


@dataclass(frozen=True, eq=False)
class Measurements:
    """Centred and scaled values."""

    values: Floats

    def within(self, layers: Labels | None) -> float:
        means = self.values.mean() if layers is None else (layers.totals(self.values) / layers.totals())[layers.codes]
        return float(((self.values - means) ** 2).sum())

    def test(self, factor: str, layers: Labels, outer: Labels | None = None) -> FactorTest:
        total, within = self.within(None), self.within(layers)
        dof, residual_dof = _dof(layers, outer), len(layers) - len(layers.names)
        between = _between(self.values, np.ones(len(layers)), layers, outer)
        f = (between / dof) / (within / residual_dof) if within > 1e-26 * total else None
        return FactorTest(
            factor=factor,
            layers=len(layers.names),
            dof=dof,
            residual_dof=residual_dof,
            explained=min(1.0, between / total),
            explained_adjusted=min(1.0, max(0.0, (between - dof * within / residual_dof) / total)),
            p_value=float(between <= 1e-26 * total) if f is None else float(fdtrc(dof, residual_dof, f)),
            f_statistic=f,
        )

    def welch_p_value(self, layers: Labels) -> float | None:
        """Welch's test, which does not assume equal spreads; None when a layer has no spread."""
        from statsmodels.stats.oneway import anova_generic

        sizes = layers.totals()
        means = layers.totals(self.values) / sizes
        squares = layers.totals((self.values - means[layers.codes]) ** 2)
        if sizes.min() < 2 or squares.min() <= 1e-26:
            return None
        return float(anova_generic(means, squares / (sizes - 1), sizes, use_var="unequal").pvalue)


@dataclass(frozen=True, eq=False)
class Rates:
    """Defectives among items inspected (binomial), or defects on units (Poisson)."""

    counts: Floats
    sizes: Floats
    binomial: bool

    def test(self, factor: str, layers: Labels, outer: Labels | None = None) -> FactorTest:
        rates = self.counts / self.sizes
        total = float((self.sizes * (rates - self.counts.sum() / self.sizes.sum()) ** 2).sum())
        between = _between(rates, self.sizes, layers, outer)
        own, expected = self._rates(layers), self._rates(outer)
        chi_square, _ = self._pearson(own, expected)
        scatter, varying = self._pearson(rates, own)
        dof, residual_dof = _dof(layers, outer), len(layers) - len(layers.names)
        free = int(varying.sum()) - len(np.unique(layers.codes[varying]))
        dispersion = scatter / free if free and self.sizes.max() > self.binomial else None
        if dispersion and dispersion > OVERDISPERSED and chdtrc(free, scatter) < 0.05:
            p_value = fdtrc(dof, free, chi_square / dof / dispersion)
        else:
            dispersion, p_value = None, chdtrc(dof, chi_square)
        explained = min(1.0, between / total) if total > 1e-24 else 0.0
        # Any factor with one row to a layer explains everything, so it must not outrank one that means something.
        chance = dof * (1 - explained) / residual_dof if residual_dof else 1.0
        return FactorTest(
            factor=factor,
            layers=len(layers.names),
            dof=dof,
            residual_dof=residual_dof,
            explained=explained,
            explained_adjusted=max(0.0, explained - chance),
            p_value=float(p_value),
            chi_square=chi_square,
            dispersion=dispersion,
        )

    def _rates(self, layers: Labels | None) -> Floats:
        if layers is None:
            return np.full(len(self.counts), self.counts.sum() / self.sizes.sum())
        return (layers.totals(self.counts) / layers.totals(self.sizes))[layers.codes]

    def _pearson(self, observed: Floats, expected: Floats) -> tuple[float, np.ndarray]:
        variance = expected * (1 - expected) if self.binomial else expected
        varying = variance > 0
        return float(((self.sizes * (observed - expected) ** 2)[varying] / variance[varying]).sum()), varying


@dataclass(frozen=True, eq=False)
class Outcomes:
    """An outcome in words, such as pass and fail or the kind of defect, for the `items` of each row."""

    outcomes: Labels
    items: Floats

    def table(self, layers: Labels) -> Floats:
        kinds, rows = len(self.outcomes.names), len(layers.names)
        if kinds * rows > MOST_CELLS:
            raise InputError(f"{kinds:,} outcomes in {rows:,} layers are too many to compare. Choose other columns.")
        cells = np.bincount(layers.codes * kinds + self.outcomes.codes, self.items, kinds * rows)
        return cells.reshape(rows, kinds).astype(np.float64)

    def test(self, factor: str, layers: Labels, outer: Labels | None = None) -> FactorTest:
        observed, n = self.table(layers), int(self.items.sum())
        outer = outer or Labels(np.zeros(len(layers), dtype=np.intp), ("",))
        parent = np.zeros(len(layers.names), dtype=np.intp)
        parent[layers.codes] = outer.codes
        pooled, sizes = self.table(outer), observed.sum(axis=1, keepdims=True)
        expected = sizes * (pooled / pooled.sum(axis=1, keepdims=True))[parent]
        chi_square = float(((observed - expected)[expected > 0] ** 2 / expected[expected > 0]).sum())
        dof = int(((np.bincount(parent) - 1) * (np.count_nonzero(pooled, axis=1) - 1)).sum())
        # Goodman and Kruskal's tau: the share of variation explained, for outcomes in words.
        explained = float(((observed - expected) ** 2 / sizes).sum() / (n - (observed.sum(axis=0) ** 2).sum() / n))
        residual_dof = n - len(layers.names)
        return FactorTest(
            factor=factor,
            layers=len(layers.names),
            dof=dof,
            residual_dof=residual_dof,
            explained=min(1.0, explained),
            explained_adjusted=max(0.0, explained - _dof(layers, outer) * (1 - explained) / residual_dof),
            p_value=float(chdtrc(dof, chi_square)) if dof else 1.0,
            chi_square=chi_square,
        )


def _dof(layers: Labels, outer: Labels | None) -> int:
    return len(layers.names) - (1 if outer is None else len(outer.names))


def _between(values: Floats, weights: Floats, layers: Labels, outer: Labels | None) -> float:
    """The weighted sum of squares of the layers' means about those of the outer layers."""

    def means(labels: Labels) -> Floats:
        return (labels.totals(values * weights) / labels.totals(weights))[labels.codes]

    around = np.average(values, weights=weights) if outer is None else means(outer)
    return float((weights * (means(layers) - around) ** 2).sum())
