"""An uncertainty budget by the law of propagation of the GUM (JCGM 100)."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from calib.uncertainty.formula import CONSTANTS, OPERATORS, Formula, Step, parse_formula
from calib.uncertainty.monte_carlo import MonteCarlo, draw_results, summarise
from calib.uncertainty.quantity import Distribution, Quantity, coverage_factor
from qcore import InputError, Result
from qcore.checks import Floats, fraction, whole
from qcore.words import listed, percent, quoted

MOST_QUANTITIES = 200
FEWEST_TRIALS, MOST_TRIALS = 10_000, 10_000_000
# Beyond this, the sum or difference of a few results overflows.
LARGEST = 1e305


@dataclass(frozen=True, kw_only=True)
class Component:
    """`contribution` is |sensitivity| times the uncertainty. `share` is of the variance, correlations included."""

    name: str
    value: float
    uncertainty: float
    distribution: Distribution
    dof: float
    sensitivity: float
    contribution: float
    share: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Budget(Result):
    """`uncertainty` is the combined standard one. Infinite degrees of freedom are null in JSON."""

    name: str
    unit: str
    formula: str | None
    value: float
    uncertainty: float
    dof: float
    coverage: float
    coverage_factor: float
    expanded_uncertainty: float
    components: tuple[Component, ...]
    monte_carlo: MonteCarlo | None


def uncertainty_budget(
    quantities: Sequence[Quantity],
    formula: str | None = None,
    *,
    correlations: Mapping[tuple[str, str], float] | None = None,
    coverage: float = 0.95,
    trials: int = 1_000_000,
    seed: int = 0,
    unit: str = "",
    progress: Callable[[float], None] | None = None,
) -> Budget:
    """The uncertainty of a formula's result; without one, of the sum of each quantity times its sensitivity.

    `trials=0` leaves out the Monte Carlo check.

    >>> inputs = [Quantity("a", 10, 0.3), Quantity("b", 5, 0.2)]
    >>> round(uncertainty_budget(inputs, "a/b", correlations={("a", "b"): 0.5}, trials=0).uncertainty, 6)
    0.072111
    """
    fraction("coverage", coverage)
    values = _values(quantities)
    model = _weighted_sum(quantities) if formula is None else _model(formula, quantities)
    correlation = _correlation_matrix(list(values), correlations or {})
    value, slopes = float(model.value(values)), model.slopes(values)
    terms = _terms(quantities, value, slopes)
    size = float(np.abs(terms).max()) or 1.0
    parts = terms / size * (correlation @ (terms / size))
    variance = float(parts.sum()) if parts.sum() > 1e-14 else 0.0
    u = size * math.sqrt(variance)
    dof, doubts = _effective_dof(quantities, terms / size, variance, correlation)
    factor = coverage_factor(coverage, dof)
    check = None
    if trials:
        count, seed = whole("trials", trials, least=FEWEST_TRIALS, most=MOST_TRIALS), whole("seed", seed)
        results = draw_results(model, quantities, correlation, count, seed, progress)
        if undefined := float(np.mean(~(np.abs(results) <= LARGEST))):
            doubts.append(
                f"`formula` has no value in {percent(undefined)} of the Monte Carlo trials, so there is no check. The "
                "inputs' uncertainties reach where it is undefined, and the linear result may be far out."
            )
        else:
            least_dof = min((each.dof for each in quantities if each.distribution == "t"), default=math.inf)
            check = summarise(results, coverage, (value - factor * u, value + factor * u), u, least_dof)
    return Budget(
        name=model.result or "Result",
        unit=unit,
        formula=formula,
        value=value,
        uncertainty=u,
        dof=dof,
        coverage=coverage,
        coverage_factor=factor,
        expanded_uncertainty=factor * u,
        components=tuple(
            Component(
                **vars(replace(quantity, sensitivity=float(slopes[index]))),
                contribution=abs(float(terms[index])),
                share=float(parts[index]) / variance if variance else 0.0,
            )
            for index, quantity in enumerate(quantities)
        ),
        monte_carlo=check,
        warnings=(*doubts, *_doubts(quantities, model, correlation, u, check)),
    )


def _values(quantities: Sequence[Quantity]) -> dict[str, float]:
    if not 1 <= len(quantities) <= MOST_QUANTITIES:
        raise InputError(f"A budget has from 1 to {MOST_QUANTITIES} quantities; got {len(quantities):,}.")
    values = {}
    for index, quantity in enumerate(quantities):
        if quantity.name in values:
            raise InputError(f"{quoted(quantity.name)} is listed twice. Give each quantity its own name.", index=index)
        values[quantity.name] = quantity.value
    if not any(quantity.uncertainty for quantity in quantities):
        raise InputError("No quantity has an uncertainty, so there is nothing to combine.")
    return values


def _weighted_sum(quantities: Sequence[Quantity]) -> Formula:
    steps: list[Step] = [0.0]
    for quantity in quantities:
        steps += [quantity.name, float(quantity.sensitivity), OPERATORS["*"], OPERATORS["+"]]
    return Formula(tuple(steps))


def _model(text: str, quantities: Sequence[Quantity]) -> Formula:
    model, known = parse_formula(text), [quantity.name for quantity in quantities]
    if unknown := [name for name in model.names if name not in known and name not in CONSTANTS]:
        raise InputError(
            f"`formula` uses {listed(map(quoted, unknown))}, but the quantities are {listed(map(quoted, known))}. "
            "Letter case matters, and a name in a formula has only letters, digits and _."
        )
    if any(quantity.sensitivity != 1 for quantity in quantities):
        raise InputError("`formula` settles the sensitivities. Leave out either it or them.")
    return model


def _correlation_matrix(names: list[str], correlations: Mapping[tuple[str, str], float]) -> Floats:
    matrix = np.eye(len(names))
    for pair, coefficient in correlations.items():
        both = listed(map(quoted, pair))
        if pair[0] == pair[1] or not set(pair) <= set(names):
            raise InputError(f"A `correlation` joins two of {listed(map(quoted, names))}; got {both}.")
        if not -1 <= coefficient <= 1 or correlations.get((pair[1], pair[0]), coefficient) != coefficient:
            raise InputError(f"The `correlation` of {both} must be one number from -1 to 1.")
        first, second = map(names.index, pair)
        matrix[first, second] = matrix[second, first] = coefficient
    if np.linalg.eigvalsh(matrix)[0] < -1e-10:
        raise InputError(
            "No quantities can have all these correlations at once: their matrix is not positive semidefinite. "
            "Check each `correlation`; a pair that is not given counts as 0."
        )
    return matrix


def _terms(quantities: Sequence[Quantity], value: float, slopes: Floats) -> Floats:
    if not math.isfinite(value):
        raise InputError(
            "`formula` has no finite value at these inputs. Look for a division by 0, or a root or logarithm of a "
            "negative number."
        )
    terms = []
    for quantity, slope in zip(quantities, slopes.tolist(), strict=True):
        terms.append(slope * quantity.uncertainty)
        if not abs(terms[-1]) <= LARGEST:
            raise InputError(f"The result has no finite sensitivity to {quoted(quantity.name)} at these inputs.")
    return np.array(terms)


def _effective_dof(
    quantities: Sequence[Quantity], terms: Floats, variance: float, correlation: Floats
) -> tuple[float, list[str]]:
    """Welch-Satterthwaite, which holds only if no input with finite degrees of freedom is correlated."""
    dofs, active = np.array([quantity.dof for quantity in quantities], dtype=float), terms != 0
    spread = float((terms**4 / dofs).sum())
    linked = active & (np.count_nonzero(correlation[active], axis=0) > 1) & np.isfinite(dofs)
    if not linked.any():
        return (max(variance**2 / spread, 1.0) if spread and variance else math.inf), []
    return float(dofs[active].min()), [
        "The Welch-Satterthwaite formula does not hold for correlated inputs with finite degrees of freedom. The "
        "coverage factor uses the fewest of any input instead, which errs on the wide side."
    ]


def _doubts(
    quantities: Sequence[Quantity], model: Formula, correlation: Floats, u: float, check: MonteCarlo | None
) -> list[str]:
    doubts, used = [], model.names
    if unused := [quoted(quantity.name) for quantity in quantities if quantity.name not in used]:
        doubts.append(f"`formula` does not use {listed(unused)}, so the result leaves out that uncertainty.")
    if u == 0:
        doubts.append(
            "To first order the uncertainty is 0, because the result is flat in its inputs here or their effects "
            "cancel. Go by the Monte Carlo interval."
        )
    linked = np.count_nonzero(correlation, axis=0) > 1
    if check and any(each.distribution != "normal" for each, link in zip(quantities, linked, strict=True) if link):
        doubts.append(
            "Correlated inputs that are not normal are drawn through correlated normal scores, so their correlation "
            "in the Monte Carlo check is somewhat weaker than stated."
        )
    return doubts
