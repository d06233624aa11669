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
from qcore.words import listed, measured, number, percent, quoted
from spc.labels import Labels, Mask, complete_rows, read_labels
from spc.tools.amounts import amounts
from spc.tools.layer_tests import FactorTest, Measurements, Outcomes, Rates, Variation
from spc.tools.layers import (
    Layers,
    MeasuredLayers,
    OutcomeLayers,
    RateLayers,
    measured_layers,
    outcome_layers,
    rate_layers,
)

MOST_FACTORS = 12
RISK = 0.05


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


def stratify(values: Any, by: Any, *, size: ArrayLike | None = None, name: str = "Value") -> Stratification:
    """Compare layers. `by` is a list of labels, or a mapping from factor names to such lists, outermost first.

    `values` are measurements (one-way ANOVA), outcomes in words (chi-square), or with `size` the number of
    defectives among that many inspected (chi-square).

    >>> stratify([1, 2, 3, 5, 6, 7], ["A", "A", "A", "B", "B", "B"]).f_statistic
    24.0
    """
    given = dict(by.items()) if isinstance(by, Mapping) or hasattr(by, "columns") else {"Layer": by}
    if not 1 <= len(given) <= MOST_FACTORS:
        raise InputError(f"`by` takes 1 to {MOST_FACTORS} factors; got {len(given)}.")
    labels = {str(factor): read_labels("by", cells).in_natural_order() for factor, cells in given.items()}
    for column in labels.values():
        checks.same_length(values=values, by=column.codes)
    response = _response(values, size, name, {factor: column.present for factor, column in labels.items()})
    factors, skipped = _usable({factor: column.where(response.rows) for factor, column in labels.items()}, response)
    tests = [response.variation.test(factor, layers) for factor, layers in factors.items()]
    tests.sort(key=lambda test: (-test.explained_adjusted, test.p_value))
    combined, nested, unnested = _nest(factors, response)
    overall = response.variation.test("", combined)
    described = tuple(response.describe(factors[test.factor]) for test in tests)
    leader = next((place for place, test in enumerate(tests) if test.p_value < RISK / len(tests)), None)
    best = leader or 0
    return Stratification(
        finding=_no_difference(tests) if leader is None else _difference(tests[best], described[best], response.kind),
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
            *_doubts(tests[best], described[best], factors[tests[best].factor], response.variation),
            *_entangled(tests, factors, response.variation),
        ),
    )


def _response(values: Any, size: ArrayLike | None, name: str, filled: dict[str, Mask]) -> _Response:
    if size is not None:
        return _counted(values, size, name, filled)
    try:
        np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError):
        return _worded(read_labels("values", values), name, filled)
    numbers = checks.floats("values", values, missing=True)
    keep, warnings = complete_rows({name: ~np.isnan(numbers), **filled})
    rows = np.flatnonzero(keep)[np.argsort(numbers[keep])]
    ascending = numbers[rows]
    if ascending[0] == ascending[-1]:
        raise InputError(f"{quoted(name)} is always {ascending[0]:.12g}, so there is no variation to explain.")
    scaled = Measurements(Scaling.of(ascending).apply(ascending))
    return _Response("measured", scaled, partial(measured_layers, ascending), rows, warnings)


def _worded(outcomes: Labels, name: str, filled: dict[str, Mask]) -> _Response:
    keep, warnings = complete_rows({name: outcomes.present, **filled})
    kept = Outcomes(outcomes.where(keep))
    if len(kept.outcomes.names) < 2:
        raise InputError(
            f"{quoted(name)} is always {quoted(kept.outcomes.names[0])}: there is no variation to explain."
        )
    return _Response("outcomes", kept, partial(outcome_layers, kept), keep, outcomes.warnings + warnings)


def _counted(values: Any, size: ArrayLike, name: str, filled: dict[str, Mask]) -> _Response:
    counts, sizes = amounts("value", values, len(values), whole=True), amounts("size", size, len(values))
    checks.refuse_first(sizes < 1e-9, sizes, "`size` must be above 0; got {}.")
    keep, warnings = complete_rows({name: ~np.isnan(counts), "size": ~np.isnan(sizes), **filled})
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


def _no_difference(tests: list[FactorTest]) -> str:
    if len(tests) == 1:
        return f"The layers of {quoted(tests[0].factor)} differ no more than chance would make them."
    return f"None of the {len(tests)} factors, taken alone, explains more than chance would."


def _difference(test: FactorTest, layers: Layers, kind: str) -> str:
    spell: Callable[[float], str]
    if isinstance(layers, MeasuredLayers):
        what, levels = "the mean", layers.mean
        spell = partial(measured, spread=float(np.ptp(levels)))
    elif isinstance(layers, RateLayers):
        what, levels, spell = "the rate", layers.rate, percent if kind == "defectives" else number
    else:
        shares = layers.counts / layers.n[:, None]
        # With two outcomes both shares move alike, and the rarer one is the defect.
        column = int((np.ptp(shares, axis=0) - 1e-9 * shares.mean(axis=0)).argmax())
        what, levels, spell = f"the share of {quoted(layers.outcomes[column])}", shares[:, column], percent
    low, high = (f"{spell(levels[at])} for {quoted(layers.names[at])}" for at in (levels.argmin(), levels.argmax()))
    return (
        f"{quoted(test.factor)} explains {percent(test.explained)} of the variation: {what} runs from {low} to {high}."
    )


def _doubts(test: FactorTest, layers: Layers, labels: Labels, variation: Variation) -> list[str]:
    factor = quoted(test.factor)
    if test.dispersion:
        return [
            f"Rows within a layer of {factor} vary {number(test.dispersion, 2)} times as much as counts do by "
            "chance. The p-value allows for that, but the intervals are too narrow. Look for another factor."
        ]
    if isinstance(layers, MeasuredLayers) and isinstance(variation, Measurements):
        spreads = layers.sd[layers.n >= 10]
        if len(spreads) > 1 and spreads.max() > 2 * spreads.min():
            welch = variation.welch_p_value(labels)
            check = "" if welch is None else f" Welch's test, which does not, gives p = {number(welch, 2)}."
            return [
                f"The standard deviation runs from {number(spreads.min(), 3)} to {number(spreads.max(), 3)} among "
                f"the layers of {factor}, and the F test assumes equal spreads.{check}"
            ]
    elif _thin_share(layers) > 0.2:
        return [f"Many layers of {factor} expect fewer than 5 of an outcome, so the p-value is rough. Pool layers."]
    return []


def _thin_share(layers: Layers) -> float:
    if isinstance(layers, OutcomeLayers):
        return float((np.outer(layers.n, layers.counts.sum(axis=0) / layers.n.sum()) < 5).mean())
    if isinstance(layers, RateLayers):
        return float((layers.n * layers.count.sum() / layers.n.sum() < 5).mean())
    return 0.0


def _entangled(tests: list[FactorTest], factors: dict[str, Labels], variation: Variation) -> list[str]:
    """Warn of factors that look guilty only because they go together with the first."""
    first, notes = tests[0], []
    outer = factors[first.factor]
    for test in tests[1:]:
        if test.p_value >= RISK / len(tests):
            continue
        finer = factors[test.factor].within(outer)
        if len(finer.names) == len(finer):
            continue
        if len(finer.names) == len(outer.names) or variation.test(test.factor, finer, outer).p_value >= RISK:
            notes.append(
                f"{quoted(test.factor)} adds nothing once {quoted(first.factor)} is known: the two go together in "
                "these data, and either could be the cause. Vary one while holding the other."
            )
    return notes
