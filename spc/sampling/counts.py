"""The laws of the number of defectives in a sample."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from qcore import InputError, checks
from qcore.checks import Floats
from spc.sampling.quality import checked_lot

MODELS = ("binomial", "hypergeometric", "poisson")
MOST_DEFECTS_PER_HUNDRED = 1e7

Counts = NDArray[np.int64]


@dataclass(frozen=True)
class CountLaw:
    """A process (binomial), one lot (hypergeometric), or defects of which an item can have several (Poisson)."""

    model: str
    lot: int | None

    @classmethod
    def chosen(cls, model: str | None, lot: int | None) -> "CountLaw":
        """The law asked for; by default hypergeometric when there is a lot size, and otherwise binomial."""
        lot = checked_lot(lot)
        model = checks.one_of("model", model or ("binomial" if lot is None else "hypergeometric"), MODELS)
        if model == "hypergeometric" and lot is None:
            raise InputError("The hypergeometric `model` needs the size of the lot: give `lot`.")
        return cls(model, lot)

    @property
    def finite_lot(self) -> int | None:
        """The lot's size, if drawing from it changes what is left."""
        return self.lot if self.model == "hypergeometric" else None

    @property
    def worst_percent(self) -> float:
        return MOST_DEFECTS_PER_HUNDRED if self.model == "poisson" else 100.0

    def attainable(self, percents: Floats) -> Floats:
        """The nearest qualities that the lot can have."""
        return percents if self.finite_lot is None else 100 * _nearest(percents, self.finite_lot) / self.finite_lot

    def at_most(self, count: int, size: int, percent: float) -> float:
        """The chance of `count` or fewer in a sample."""
        if self.model == "poisson":
            return float(special.pdtr(count, size * percent / 100))
        if count >= size:
            return 1.0
        if self.finite_lot is None:
            return 1 - float(special.betainc(count + 1.0, float(size - count), percent / 100))
        # Counts more than ten standard deviations below the mean add nothing.
        mean = size * percent / 100
        counts = np.arange(max(0, int(mean - 10 * math.sqrt(mean))), count + 1)
        return float(_hypergeometric(counts, size, _nearest(percent, self.finite_lot), self.finite_lot).sum())

    def transition(self, percents: Floats, size: int, drawn: int, found: Counts, totals: Counts) -> Floats:
        """The chance [quality, found, total] that `size` more items bring the count among `drawn` to each total."""
        from scipy import stats

        if self.finite_lot is not None:
            return _lot_transition(_nearest(percents, self.finite_lot), self.finite_lot, size, drawn, found, totals)
        extra = totals[None, :] - found[:, None]
        counts, shares = np.arange(extra.max(initial=0) + 1), percents[:, None] / 100
        if self.model == "poisson":
            chances = stats.poisson.pmf(counts, size * shares)
        else:
            chances = stats.binom.pmf(counts, size, shares)
        return chances[:, np.maximum(extra, 0)] * (extra >= 0)

    def left_unseen(self, percents: Floats, drawn: int, found: Counts) -> Floats:
        """The defectives [quality, found] that stay in a lot accepted after `drawn` items, in percent of the lot."""
        if self.finite_lot is not None:
            return 100 * (_nearest(percents, self.finite_lot)[:, None] - found) / self.finite_lot
        return percents[:, None] * (1 if self.lot is None else 1 - drawn / self.lot)


def _nearest(percents: ArrayLike, lot: int) -> Floats:
    """Defectives in the lot; a half goes up, after floating-point dust is swept off."""
    return np.floor(np.round(np.multiply(percents, lot / 100), 6) + 0.5)


def _lot_transition(defectives: Floats, lot: int, size: int, drawn: int, found: Counts, totals: Counts) -> Floats:
    """By Bayes' rule, since how a total splits between the samples does not depend on the lot's quality."""
    after = _hypergeometric(totals, drawn + size, defectives[:, None], lot)[:, None, :]
    if drawn == 0:
        return after
    before = _hypergeometric(found, drawn, defectives[:, None], lot)[:, :, None]
    split = _hypergeometric(found[:, None], drawn, np.minimum(totals, drawn + size), drawn + size)
    return after * split / np.maximum(before, 1e-300)


def _hypergeometric(counts: Counts, size: int, defectives: Floats | Counts, lot: int) -> Floats:
    """As a ratio of binomial terms, which is as exact as scipy's own and does not slow down as the lot grows."""
    from scipy.stats import binom

    share = size / lot
    chances = binom.pmf(counts, defectives, share) * binom.pmf(size - counts, lot - defectives, share)
    return chances / binom.pmf(size, lot, share)
