"""Columns of measurements, counts and costs."""

import numpy as np
from numpy.typing import ArrayLike

from qcore import InputError, checks
from qcore.checks import Floats
from qcore.words import plural, quoted

LARGEST_AMOUNT = 1e15


def amounts(name: str, values: ArrayLike | None, rows: int, *, whole: bool = False) -> Floats:
    """Amounts that can be added up, with NaN for an empty cell. Without values every row counts once."""
    if values is None:
        return np.ones(rows)
    array = checks.floats(name, values, missing=True)
    checks.same_length(labels=range(rows), **{name: array})
    checks.refuse_first(array < 0, array, f"`{name}` cannot be negative; got {{}}.")
    checks.refuse_first(array > LARGEST_AMOUNT, array, f"`{name}` cannot be above {LARGEST_AMOUNT:g}; got {{}}.")
    if whole:
        checks.refuse_first(array % 1 > 0, array, f"`{name}` must hold whole numbers; got {{}}.")
    return array


def measurements(values: ArrayLike, name: str) -> tuple[Floats, int, tuple[str, ...]]:
    """The values that are there, the number of empty cells, and a warning about those."""
    everything = checks.floats("values", values, missing=True)
    present = everything[~np.isnan(everything)]
    if not len(present):
        raise InputError(f"{quoted(name)} has no values.")
    missing = len(everything) - len(present)
    return present, missing, (f"Left out: {plural(missing, 'missing value')} in {quoted(name)}.",) if missing else ()
