"""Stratification: split the data by people, machines, materials or methods, and rank the factors."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import fdtrc

from qcore import InputError, Result, checks
from qcore.least_squares import Scaling
from qcore.results import DETAIL
from qcore.words import listed, quoted
from spc.labels import Labels, Mask, complete_rows, holds_numbers, read_labels
from spc.tools import layer_findings as findings
from spc.tools.amounts import amounts
from spc.tools.layer_tests import FactorTest, Measurements, Outcomes, Rates, Variation
from spc.tools.layers import Layers, measured_layers, outcome_layers, rate_layers

MOST_FACTORS = 12


@dataclass(frozen=True, kw_only=True, eq=False)
class Stratification(Result):
    """`kind` is measured, defectives, defects or outcomes.

    `factors` tests each factor alone, best first, and `factor_layers` describes them in that order. `nested` tests
    each within those given before it. `layers` and the figures at the top are for all factors combined.
    `leading_factor` is the best one that chance does not explain, allowing for the number of factors tried.
    """

    finding: str
    kind: str
    n: int
    leading_factor: str | None
    f_statistic: float | None
    chi_square: float | None
    p_value: float
    explained: float
    factors: tuple[FactorTest, ...]
    factor_layers: tuple[Layers, ...]
    nested: tuple[FactorTest, ...]
    layers: Layers
    name: str = field(metadata=DETAIL)


@dataclass(frozen=True)
class _Response:
    kind: str
    variation: Variation
    describe: Callable[[Labels], Layers]
    rows: Any
    warnings: tuple[str, ...]


def stratify(
    values: Any, by: Any, *, size: ArrayLike | None = None, count: ArrayLike | None = None, name: str = "Value"
) -> Stratification:
    """Compare layers. `by` is a list of labels, or a mapping from factor names to such lists, outermost first.

    `values` are measurements (one-way ANOVA), or with `size` the number of defectives among that many inspected
    (chi-square), or outcomes in words (chi-square), each for one item unless `count` says how many.

    >>> stratify([1, 2, 3, 5, 6, 7], ["A", "A", "A", "B", "B", "B"]).f_statistic
    24.0
    """
    given = dict(by.items()) if isinstance(by, Mapping) or hasattr(by, "columns") else {"Layer": by}
    if not 1 <= len(given) <= MOST_FACTORS:
        raise InputError(f"`by` takes 1 to {MOST_FACTORS} factors; got {len(given)}.")
    labels = {str(factor): read_labels("by", cells).in_natural_order() for factor, cells in given.items()}
    for column in labels.values():
        checks.same_length(values=values, by=column.codes)
    response = _response(values, size, count, name, {factor: column.present for factor, column in labels.items()})
    factors, skipped = _usable({factor: column.where(response.rows) for factor, column in labels.items()}, response)
    tests = [response.variation.test(factor, layers) for factor, layers in factors.items()]
    tests.sort(key=lambda test: (-test.explained_adjusted, test.p_value))
    combined, nested, unnested = _nest(factors, response)
    overall = response.variation.test("", combined)
    described = tuple(response.describe(factors[test.factor]) for test in tests)
    leader = next((place for place, test in enumerate(tests) if test.p_value < findings.RISK / len(tests)), None)
    best = leader or 0
    return Stratification(
        finding=findings.no_difference(tests)
        if leader is None
        else findings.difference(tests[best], described[best], response.kind),
        kind=response.kind,
        n=len(combined),
        leading_factor=None if leader is None else tests[best].factor,
        f_statistic=overall.f_statistic,
        chi_square=overall.chi_square,
        p_value=overall.p_value,
        explained=overall.explained,
        factors=tuple(tests),
        factor_layers=described,
        nested=nested if len(factors) > 1 else (),
        layers=response.describe(combined) if len(factors) > 1 else described[0],
        name=name,
        warnings=(
            *(warning for column in labels.values() for warning in column.warnings),
            *response.warnings,
            *skipped,
            *unnested,
            *findings.doubts(tests[best], described[best], factors[tests[best].factor], response.variation),
            *findings.entangled(tests, factors, response.variation),
        ),
    )


def _response(
    values: Any, size: ArrayLike | None, count: ArrayLike | None, name: str, filled: dict[str, Mask]
) -> _Response:
    if size is not None and count is not None:
        raise InputError("Give `size` for counts of defectives, or `count` for outcomes in words, not both.")
    if size is not None:
        return _counted(values, size, name, filled)
    if not holds_numbers(name, values):
        return _worded(read_labels("values", values), count, name, filled)
    if count is not None:
        raise InputError("`count` goes with outcomes in words. For counts of defectives give `size`.")
    numbers = checks.floats("values", values, missing=True)
    keep, warnings = complete_rows((name, ~np.isnan(numbers)), *filled.items())
    rows = np.flatnonzero(keep)[np.argsort(numbers[keep])]
    ascending = numbers[rows]
    if ascending[0] == ascending[-1]:
        raise InputError(f"{quoted(name)} is always {ascending[0]:.12g}, so there is no variation to explain.")
    scaled = Measurements(Scaling.of(ascending).apply(ascending))
    return _Response("measured", scaled, partial(measured_layers, ascending), rows, warnings)


def _worded(outcomes: Labels, count: ArrayLike | None, name: str, filled: dict[str, Mask]) -> _Response:
    items = amounts("count", count, len(outcomes), whole=True)
    keep, warnings = complete_rows(("count", ~np.isnan(items)), (name, outcomes.present), *filled.items())
    keep &= items > 0
    if not 0 < items[keep].sum() < 2**53:
        raise InputError(f"`count` adds up to {items[keep].sum():g}, which leaves nothing to compare.")
    kept = Outcomes(outcomes.where(keep), items[keep])
    if len(kept.outcomes.names) < 2:
        raise InputError(
            f"{quoted(name)} is always {quoted(kept.outcomes.names[0])}: there is no variation to explain."
        )
    return _Response("outcomes", kept, partial(outcome_layers, kept), keep, outcomes.warnings + warnings)


def _counted(values: Any, size: ArrayLike, name: str, filled: dict[str, Mask]) -> _Response:
    counts, sizes = amounts("value", values, len(values), whole=True), amounts("size", size, len(values))
    checks.refuse_first(sizes < 1e-9, sizes, "`size` must be above 0; got {}.")
    keep, warnings = complete_rows((name, ~np.isnan(counts)), ("size", ~np.isnan(sizes)), *filled.items())
    counts, sizes = counts[keep], sizes[keep]
    rates = Rates(counts, sizes, binomial=not ((counts > sizes).any() or (sizes % 1).any()))
    if not counts.any() or (rates.binomial and (counts == sizes).all()):
        raise InputError(
            f"The rate of {quoted(name)} is {'100%' if counts.any() else 0} throughout: nothing to explain."
        )
    if not rates.binomial:
        warnings += (
            "Some counts exceed their `size`, or some sizes are not whole, so they were taken as defects per unit "
            "and not as defective items.",
        )
    return _Response("defectives" if rates.binomial else "defects", rates, partial(rate_layers, rates), keep, warnings)


def _testable(layers: Labels, response: _Response) -> bool:
    if isinstance(response.variation, Outcomes):
        return len(layers.names) < response.variation.items.sum()
    return isinstance(response.variation, Rates) or len(layers.names) < len(layers)


def _usable(factors: dict[str, Labels], response: _Response) -> tuple[dict[str, Labels], list[str]]:
    usable, reasons = {}, []
    for factor, layers in factors.items():
        if len(layers.names) < 2:
            reasons.append(f"{quoted(factor)} has only one layer, {quoted(layers.names[0])}")
        elif not _testable(layers, response):
            reasons.append(f"{quoted(factor)} is different in every row")
        else:
            usable[factor] = layers
    if not usable:
        raise InputError(f"{listed(reasons)}. Choose for `by` a column that puts the rows into two or more groups.")
    return usable, [f"{reason}, so it was left out." for reason in reasons]


def _nest(factors: dict[str, Labels], response: _Response) -> tuple[Labels, tuple[FactorTest, ...], list[str]]:
    """The finest layers that can be tested, each factor's test within the earlier ones, and what was left out."""
    (first, combined), *rest = factors.items()
    tests, notes = [response.variation.test(first, combined)], []
    for factor, layers in rest:
        finer = layers.within(combined)
        if len(finer.names) == len(combined.names):
            notes.append(f"{quoted(factor)} follows from the factors before it, so it adds no nested layers.")
        elif not _testable(finer, response):
            notes.append(f"Nesting {quoted(factor)} leaves one row in each layer, so it was tested only on its own.")
        else:
            tests.append(response.variation.test(factor, finer, combined))
            combined = finer
    if isinstance(response.variation, Measurements):
        tests = [_against(test, tests[-1]) for test in tests]
    return combined, tuple(tests), notes


def _against(test: FactorTest, finest: FactorTest) -> FactorTest:
    """A nested ANOVA tests every level against the variation left within the finest layers."""
    if not finest.f_statistic or not finest.explained:
        return test
    f = finest.f_statistic * (test.explained / test.dof) / (finest.explained / finest.dof)
    p_value = float(fdtrc(test.dof, finest.residual_dof, f))
    return replace(test, f_statistic=f, residual_dof=finest.residual_dof, p_value=p_value)
