"""Readings in a long or wide layout, gathered into subgroups in the order of the file."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qcore import InputError
from qcore.checks import Floats, floats, refuse_first, same_length, whole
from qcore.words import plural, quoted

Positions = NDArray[np.intp]

LARGEST_VALUE = 1e100
LARGEST_SUBGROUP = 1_000_000
# So many short subgroups fit the processor's cache, which keeps the time linear.
_BLOCK = 1 << 13


@dataclass(frozen=True, eq=False)
class Grouping:
    """Which rows make each point. `order` sorts the rows by subgroup; `starts` is None when each row is a point."""

    starts: Positions | None = None
    order: Positions | None = None
    names: NDArray[Any] | None = None
    warnings: tuple[str, ...] = ()

    def arranged(self, column: NDArray[Any]) -> NDArray[Any]:
        return column if self.order is None else column[self.order]

    def first_of_each(self, column: NDArray[Any]) -> NDArray[Any]:
        return column if self.starts is None else self.arranged(column)[self.starts]

    def totals(self, column: Floats) -> Floats:
        return column if self.starts is None else np.add.reduceat(self.arranged(column), self.starts)


@dataclass(frozen=True, eq=False)
class Subgroups:
    """The readings that are present, subgroup after subgroup, and how many each subgroup has."""

    readings: Floats
    sizes: Positions

    @cached_property
    def _filled(self) -> Positions:
        return self.sizes if self.sizes.all() else self.sizes[self.sizes > 0]

    def _blocks(self) -> Iterator[tuple[slice, Floats, Positions]]:
        """Stretches of filled subgroups: their places, their readings and their sizes."""
        first = 0
        for start in range(0, len(self._filled), _BLOCK):
            sizes = self._filled[start : start + _BLOCK]
            last = first + int(sizes.sum())
            yield slice(start, start + _BLOCK), self.readings[first:last], sizes
            first = last

    def _each(self, statistic: Callable[[Floats, Positions], Floats], fewest: int) -> Floats:
        """A statistic of each subgroup, with NaN for those that have too few readings."""
        found = np.empty(len(self._filled))
        for places, readings, sizes in self._blocks():
            found[places] = statistic(readings, sizes)
        if self.sizes.min() >= fewest:
            return found
        placed = np.full(len(self.sizes), np.nan)
        placed[self.sizes > 0] = found
        placed[self.sizes < fewest] = np.nan
        return placed

    def means(self) -> Floats:
        return self._each(_means, 1)

    def ranges(self) -> Floats:
        return self._each(_ranges, 2)

    def sds(self) -> Floats:
        return self._each(_sds, 2)

    def medians(self) -> Floats:
        return self._each(_medians, 1)


def _reduced(operation: np.ufunc, readings: Floats, sizes: Positions) -> Floats:
    size = int(sizes.max())
    if size > 8 or size * len(sizes) != len(readings):
        return operation.reduceat(readings, np.cumsum(sizes) - sizes)
    # Column by column is several times quicker than reduceat on short subgroups.
    result = readings[::size].copy()
    for column in range(1, size):
        operation(result, readings[column::size], out=result)
    return result


def _means(readings: Floats, sizes: Positions) -> Floats:
    return _reduced(np.add, readings, sizes) / sizes


def _ranges(readings: Floats, sizes: Positions) -> Floats:
    return _reduced(np.maximum, readings, sizes) - _reduced(np.minimum, readings, sizes)


def _sds(readings: Floats, sizes: Positions) -> Floats:
    # Measured from each subgroup's first reading, equal readings give exactly 0.
    shifted = readings - np.repeat(readings[np.cumsum(sizes) - sizes], sizes)
    shifted -= np.repeat(_means(shifted, sizes), sizes)
    return np.sqrt(_reduced(np.add, shifted**2, sizes) / np.maximum(sizes - 1, 1))


def _medians(readings: Floats, sizes: Positions) -> Floats:
    medians, starts = np.empty(len(sizes)), np.cumsum(sizes) - sizes
    for size in np.unique(sizes):
        chosen = sizes == size
        medians[chosen] = np.median(readings[starts[chosen, None] + np.arange(size)], axis=1)
    return medians


def _largest(array: Floats) -> float:
    """The greatest magnitude, or minus infinity if every cell is empty."""
    blocks = np.array_split(array.ravel(), array.size // (4 * _BLOCK) + 1)
    return max(max(np.fmax.reduce(part, initial=-np.inf), -np.fmin.reduce(part, initial=np.inf)) for part in blocks)


def as_readings(values: ArrayLike) -> Floats:
    """One column of readings, or a table with a subgroup in each row. NaN marks an empty cell."""
    try:
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError("`values` must be numbers: one list, or rows of equal length with NaN for gaps.") from None
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim not in (1, 2):
        floats("values", array)
    largest = _largest(array)
    if largest == -np.inf:
        raise InputError("There are no values: every cell is empty.")
    if largest > LARGEST_VALUE:
        widest = np.fmax.reduce(np.abs(array).reshape(len(array), -1), axis=1)
        refuse_first(widest > LARGEST_VALUE, widest, "A value of size {} is too large to be a measurement.")
    if 0 < largest < 1 / LARGEST_VALUE:
        raise InputError(f"The values are all below {1 / LARGEST_VALUE:g}. Express them in a smaller unit.")
    return array


def group_rows(readings: Floats, subgroups: ArrayLike | None, subgroup_size: int | None) -> Grouping:
    if subgroups is not None and subgroup_size is not None:
        raise InputError("Give `subgroup` or `subgroup_size`, not both.")
    if subgroups is not None:
        return _by_name(as_labels("subgroup", subgroups, readings))
    if subgroup_size is None:
        return Grouping()
    size = whole("subgroup_size", subgroup_size, least=1, most=LARGEST_SUBGROUP)
    if readings.ndim == 2:
        if size != readings.shape[1]:
            raise InputError(f"Each row is a subgroup of {readings.shape[1]} already. Leave out `subgroup_size`.")
        return Grouping()
    rest = len(readings) % size
    short = (f"The last subgroup has only {plural(rest, 'row')} of {size:,}, so its limits differ.",) if rest else ()
    return Grouping(np.arange(0, len(readings), size), warnings=short) if size > 1 else Grouping()


def gather(readings: Floats, grouping: Grouping) -> Subgroups:
    flat = grouping.arranged(readings).ravel()
    width = flat.size // len(readings)
    starts = np.arange(len(readings)) if grouping.starts is None else grouping.starts
    if np.isnan(flat.min()):
        known = ~np.isnan(flat)
        return Subgroups(flat[known], np.add.reduceat(known, starts * width, dtype=np.intp))
    sizes = np.append(starts[1:], len(readings))
    sizes -= starts
    sizes *= width
    return Subgroups(flat, sizes)


def as_labels(name: str, labels: ArrayLike, readings: Floats) -> NDArray[Any]:
    array = np.asarray(labels)
    if array.ndim != 1:
        raise InputError(f"`{name}` must be one list, with an entry for each row.")
    same_length(**{"values": readings, name: array})
    if array.dtype.kind != "O" or set(map(type, array)) == {str}:
        return array
    import pandas as pd

    return np.where(pd.isna(array), "", array)


def blank(labels: NDArray[Any]) -> NDArray[np.bool_]:
    return labels == "" if labels.dtype.kind in "OUT" else labels != labels


def run_starts(labels: NDArray[Any]) -> Positions:
    """Where each stretch of equal labels begins."""
    begins = np.ones(len(labels), dtype=bool)
    np.not_equal(labels[1:], labels[:-1], out=begins[1:])
    return np.flatnonzero(begins)


def _by_name(labels: NDArray[Any]) -> Grouping:
    starts = run_starts(labels)
    names = labels[starts]
    if blank(names).any():
        return _named_once(labels)
    rising = names.dtype.kind in "iufM" and (names[1:] > names[:-1]).all()
    if rising or len(set(names.tolist())) == len(names):
        return Grouping(starts, names=names)
    import pandas as pd

    codes, distinct = pd.factorize(names)
    row_codes = np.repeat(codes, np.diff(starts, append=len(labels)))
    order = np.argsort(row_codes, kind="stable")
    returning = names[np.argmax(codes != np.arange(len(codes)))]
    warning = (
        f"The rows of subgroup {quoted(returning)} are not next to each other. Rows with the same name were taken as "
        "one subgroup; if names are reused for different samples, give each sample its own."
    )
    return Grouping(run_starts(row_codes[order]), order, np.asarray(distinct), (warning,))


def _named_once(labels: NDArray[Any]) -> Grouping:
    """Merged cells in a spreadsheet leave a name on the first row of each subgroup and nothing below it."""
    empty = blank(labels)
    starts = np.flatnonzero(~empty)
    if empty[0] or empty.mean() < 0.4 or len(set(labels[starts].tolist())) < len(starts):
        raise InputError("The subgroup has no name here. Fill it in or remove the row.", index=int(empty.argmax()))
    warning = "Rows without a subgroup name were taken to belong to the name above them."
    return Grouping(starts, names=labels[starts], warnings=(warning,))
