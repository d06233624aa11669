"""Kolmogorov's estimate of the defectives that inspection let through."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from qcore import Result, checks
from qcore.checks import Floats
from qcore.results import DETAIL
from qcore.words import plural
from spc.sampling.counts import Counts
from spc.sampling.records import counts_per_lot, found_in_samples

FEW_DEFECTIVES = 10
POISSON_PERCENT = 10


@dataclass(frozen=True, kw_only=True, eq=False)
class OutgoingQuality(Result):
    """`outgoing_percent` is over all items, as when rejected lots are sorted and sent on; `accepted_percent` is over
    the accepted lots alone, as when they are sent back."""

    lots: int
    accepted_lots: int
    items: int
    submitted_defectives: float
    submitted_percent: float
    passed_defectives: float
    passed_standard_error: float
    outgoing_percent: float
    accepted_percent: float | None
    sample_percents: Floats = field(metadata=DETAIL)
    accepted: Counts = field(metadata=DETAIL)


def estimate_outgoing_quality(found: ArrayLike, *, n: ArrayLike, lot: ArrayLike, accept: ArrayLike) -> OutgoingQuality:
    """Estimate the defectives submitted and let through, from the samples of past lots (Kolmogorov, 1950).

    `n`, `lot` and `accept` are each one number, or one a lot. Every lot belongs in it, rejected ones too.

    >>> estimate_outgoing_quality([0, 1, 3, 4], n=100, lot=1000, accept=2).passed_defectives  # 9 x (0 + 1 + 3)
    36.0
    """
    counts, sizes = found_in_samples(found, n)
    lots = counts_per_lot("lot", lot, least=1, lots=len(counts))
    accepts = counts_per_lot("accept", accept, lots=len(counts))
    checks.refuse_first(sizes > lots, sizes, "The sample (`n`) of {} is larger than its `lot`.")
    unseen = (lots - sizes) / sizes
    accepted = counts <= accepts
    counted = np.where(counts <= accepts + 1, counts, 0)
    passed = float((unseen * counted).sum())
    # Unbiased for the squared error under the Poisson law, by the same shift of the count as the estimate itself.
    variance = unseen * (unseen + 1) * counted + unseen**2 * np.where(counts == accepts + 2, counts * (counts - 1.0), 0)
    submitted, items = float((lots / sizes * counts).sum()), int(lots.sum())
    return OutgoingQuality(
        lots=len(counts),
        accepted_lots=int(accepted.sum()),
        items=items,
        submitted_defectives=submitted,
        submitted_percent=100 * submitted / items,
        passed_defectives=passed,
        passed_standard_error=math.sqrt(variance.sum()),
        outgoing_percent=100 * passed / items,
        accepted_percent=min(100.0, 100 * passed / int(lots[accepted].sum())) if accepted.any() else None,
        sample_percents=100 * counts / sizes,
        accepted=accepted.astype(np.int64),
        warnings=_doubts(int(counted.sum()), 100 * submitted / items, bool(accepted.any())),
    )


def _doubts(counted: int, submitted_percent: float, any_accepted: bool) -> tuple[str, ...]:
    notes = []
    if not any_accepted:
        notes.append(
            "No lot was accepted, so none of these defectives went through: the estimate is right only on average."
        )
    elif counted < FEW_DEFECTIVES:
        notes.append(
            f"The estimate rests on {plural(counted, 'defective')} found, so it and its standard error are rough; "
            "finding none does not show that none went through. Add more lots."
        )
    if submitted_percent > POISSON_PERCENT:
        notes.append(
            f"Above {POISSON_PERCENT}% defective the Poisson approximation is poor and the estimate runs high."
        )
    return tuple(notes)
