"""What each layer of a stratification holds."""

from dataclasses import dataclass, field

import numpy as np
from scipy.special import betaincinv, gammaincinv

from qcore.checks import Floats
from qcore.least_squares import Scaling
from qcore.results import DETAIL
from spc.bins import Counts
from spc.labels import Labels
from spc.tools.layer_tests import Outcomes, Rates

MOST_STRAYS_KEPT = 10


@dataclass(frozen=True)
class MeasuredLayers:
    """One entry for each layer. Whiskers end at the last value within 1.5 interquartile ranges of the box.

    `strays` are the furthest values beyond them, and `stray_layers` the layer of each.
    """

    names: tuple[str, ...]
    n: Counts
    mean: Floats
    sd: Floats
    minimum: Floats
    lower_quartile: Floats
    median: Floats
    upper_quartile: Floats
    maximum: Floats
    lower_whisker: Floats = field(metadata=DETAIL)
    upper_whisker: Floats = field(metadata=DETAIL)
    strays: Floats = field(metadata=DETAIL)
    stray_layers: Counts = field(metadata=DETAIL)


@dataclass(frozen=True)
class RateLayers:
    """One entry for each layer, with the exact 95% interval of its rate."""

    names: tuple[str, ...]
    n: Floats
    count: Floats
    rate: Floats
    rate_lower: Floats
    rate_upper: Floats


@dataclass(frozen=True)
class OutcomeLayers:
    """`counts` has a row for each layer and a column for each outcome."""

    names: tuple[str, ...]
    n: Counts
    outcomes: tuple[str, ...]
    counts: Counts


Layers = MeasuredLayers | RateLayers | OutcomeLayers


def measured_layers(ascending: Floats, layers: Labels) -> MeasuredLayers:
    """Summarise values that are already in ascending order."""
    scaling, sizes = Scaling.of(ascending), layers.totals().astype(np.int64)
    scaled = scaling.apply(ascending)
    means = layers.totals(scaled) / sizes
    variances = layers.totals((scaled - means[layers.codes]) ** 2) / np.where(sizes > 1, sizes - 1, np.nan)
    ordered = ascending[np.argsort(layers.codes, kind="stable")]
    starts, codes = sizes.cumsum() - sizes, np.repeat(np.arange(len(sizes)), sizes)

    def quantile(share: float) -> Floats:
        whole, part = np.divmod(share * (sizes - 1), 1)
        place = starts + whole.astype(np.intp)
        return ordered[place] + part * (ordered[place + (part > 0)] - ordered[place])

    lower, upper = quantile(0.25), quantile(0.75)
    reach = 1.5 * (upper - lower)
    stray = (ordered < (lower - reach)[codes]) | (ordered > (upper + reach)[codes])
    rank = np.arange(len(ordered)) - starts[codes]
    shown = stray & (np.minimum(rank, sizes[codes] - 1 - rank) < MOST_STRAYS_KEPT)
    return MeasuredLayers(
        names=layers.names,
        n=sizes,
        mean=scaling.undo(means),
        sd=np.sqrt(variances) * scaling.scale,
        minimum=quantile(0),
        lower_quartile=lower,
        median=quantile(0.5),
        upper_quartile=upper,
        maximum=quantile(1),
        lower_whisker=np.minimum.reduceat(np.where(stray, np.inf, ordered), starts),
        upper_whisker=np.maximum.reduceat(np.where(stray, -np.inf, ordered), starts),
        strays=ordered[shown],
        stray_layers=codes[shown],
    )


def rate_layers(rates: Rates, layers: Labels) -> RateLayers:
    """Intervals are Clopper and Pearson's for defectives, and Garwood's for defects."""
    counts, sizes = layers.totals(rates.counts), layers.totals(rates.sizes)
    some = np.maximum(counts, 1)
    if rates.binomial:
        lower = betaincinv(some, sizes - counts + 1, 0.025)
        upper = np.where(counts < sizes, betaincinv(counts + 1, np.maximum(sizes - counts, 1), 0.975), 1.0)
    else:
        lower, upper = gammaincinv(some, 0.025) / sizes, gammaincinv(counts + 1, 0.975) / sizes
    return RateLayers(layers.names, sizes, counts, counts / sizes, np.where(counts > 0, lower, 0.0), upper)


def outcome_layers(outcomes: Outcomes, layers: Labels) -> OutcomeLayers:
    counts = outcomes.table(layers).astype(np.int64)
    return OutcomeLayers(layers.names, counts.sum(axis=1), outcomes.outcomes.names, counts)
