"""The propagation of distributions (JCGM 101), as a check on the linear budget."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.special import ndtr

from calib.uncertainty.formula import Formula
from calib.uncertainty.quantity import DIVISORS, Quantity
from qcore.checks import Floats
from qcore.least_squares import Scaling
from qcore.results import DETAIL

AT_ONCE = 25_000
BINS = 70


@dataclass(frozen=True, kw_only=True, eq=False)
class MonteCarlo:
    """`interval` leaves equal tails; `shortest_interval` is the shortest with the same coverage.

    It `confirms` the linear result when both ends agree within `tolerance`. `mean` and `sd` are None where an input
    rests on so few readings that they do not exist.
    """

    trials: int
    mean: float | None
    sd: float | None
    interval: tuple[float, float]
    shortest_interval: tuple[float, float]
    tolerance: float
    confirms: bool
    edges: Floats = field(metadata=DETAIL)
    shares: Floats = field(metadata=DETAIL)


def draw_results(
    formula: Formula,
    quantities: Sequence[Quantity],
    correlation: Floats,
    trials: int,
    seed: int,
    progress: Callable[[float], None] | None,
) -> Floats:
    rng, results = np.random.default_rng(seed), np.empty(trials)
    linked = np.flatnonzero(np.count_nonzero(correlation, axis=0) > 1)
    variances, axes = np.linalg.eigh(correlation[np.ix_(linked, linked)])
    mixing = axes * np.sqrt(np.maximum(variances, 0.0))
    for start in range(0, trials, AT_ONCE):
        scores = rng.standard_normal((len(quantities), min(AT_ONCE, trials - start)))
        scores[linked] = mixing @ scores[linked]
        with np.errstate(over="ignore"):
            inputs = {each.name: _draws(each, row, rng) for each, row in zip(quantities, scores, strict=True)}
        results[start : start + AT_ONCE] = formula.value(inputs)
        if progress:
            progress(start / trials)
    return results


def _draws(quantity: Quantity, scores: Floats, rng: np.random.Generator) -> Floats:
    """Values of the quantity from standard normal scores, which carry any correlation."""
    if quantity.distribution == "t":
        scores = scores / np.sqrt(rng.chisquare(quantity.dof, len(scores)) / quantity.dof)
    elif quantity.distribution != "normal":
        place = 2 * ndtr(scores) - 1
        if quantity.distribution == "triangular":
            place = np.sign(place) * (1 - np.sqrt(1 - np.abs(place)))
        elif quantity.distribution == "arcsine":
            place = np.sin(place * math.pi / 2)
        scores = place * DIVISORS[quantity.distribution]
    return quantity.value + quantity.uncertainty * scores


def summarise(results: Floats, coverage: float, linear: tuple[float, float], u: float, least_dof: float) -> MonteCarlo:
    """`least_dof` is the fewest degrees of freedom among the inputs drawn from Student's t."""
    ordered, trials = np.sort(results), len(results)
    outside = max(round(trials * (1 - coverage)), 2)
    tail, inside = outside // 2, trials - outside
    ends = float(ordered[tail]), float(ordered[-1 - tail])
    start = int((ordered[inside:] - ordered[:outside]).argmin())
    # An end's own scatter, three standard errors of its rank, must not be taken for a disagreement.
    ranks = min(round(3 * math.sqrt(tail)), tail)
    scatter = float(max(ordered[tail] - ordered[tail - ranks], ordered[-1 - tail + ranks] - ordered[-1 - tail]))
    tolerance = max(10.0 ** (math.floor(math.log10(u)) - 1) / 2 if u else 0.0, scatter)
    scaling = Scaling.of(ordered)
    scaled, margin = scaling.apply(ordered), 0.4 * (ends[1] - ends[0]) / scaling.scale or 1.0
    edges = np.linspace(scaled[tail] - margin, scaled[-1 - tail] + margin, BINS + 1)
    return MonteCarlo(
        trials=trials,
        mean=scaling.center if least_dof > 1 else None,
        sd=float(scaled.std(ddof=1)) * scaling.scale if least_dof > 2 else None,
        interval=ends,
        shortest_interval=(float(ordered[start]), float(ordered[start + inside])),
        tolerance=tolerance,
        confirms=max(abs(ends[0] - linear[0]), abs(ends[1] - linear[1])) <= tolerance,
        edges=scaling.undo(edges),
        shares=np.diff(np.searchsorted(scaled, edges)) / trials,
    )
