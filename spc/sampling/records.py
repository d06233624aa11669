"""Checks on the columns of a lot history."""

import numpy as np
from numpy.typing import ArrayLike

from qcore import InputError, checks
from spc.sampling.counts import Counts
from spc.sampling.quality import LARGEST_LOT


def counts_per_lot(name: str, values: ArrayLike, *, least: int = 0, lots: int | None = None) -> Counts:
    """Whole numbers, one a lot. Given the number of `lots`, a single number stands for all of them."""
    if lots is not None and np.ndim(values) == 0:
        single = checks.floats(name, np.atleast_1d(values))[0]
        shown = int(single) if single.is_integer() and abs(single) < 1e15 else single
        return np.full(lots, checks.whole(name, shown, least=least, most=LARGEST_LOT))
    numbers = checks.floats(name, values)
    if not len(numbers):
        raise InputError("There are no lots. Give one row for each inspected lot.")
    if lots is not None and len(numbers) != lots:
        raise InputError(f"`{name}` has {len(numbers):,} values for {lots:,} lots.")
    wrong = (numbers != np.floor(numbers)) | (numbers < least) | (numbers > LARGEST_LOT)
    checks.refuse_first(wrong, numbers, f"`{name}` must be a whole number from {least} to {LARGEST_LOT:,}; got {{}}.")
    return numbers.astype(np.int64)


def found_in_samples(found: ArrayLike, n: ArrayLike) -> tuple[Counts, Counts]:
    counts = counts_per_lot("found", found)
    sizes = counts_per_lot("n", n, least=1, lots=len(counts))
    checks.refuse_first(counts > sizes, counts, "`found` is {}, more than the sample (`n`) holds.")
    return counts, sizes
