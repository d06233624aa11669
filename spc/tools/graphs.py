"""Plain graphs: line, bar, pie and band (100% stacked)."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.results import DETAIL
from qcore.words import number, percent, quoted
from spc.labels import Labels, complete_rows, read_labels

KINDS = ("line", "bar", "pie", "band")
MOST_CELLS = 5_000_000
MOST_SERIES = 1000


@dataclass(frozen=True, kw_only=True, eq=False)
class Graph(Result):
    """`values` has a row for each series and a column for each x; `percent` is there for a pie or a band.

    `x` holds labels, or for a line over numbers or dates those, in order.
    """

    finding: str
    kind: str
    combine: str
    x: Any
    series: tuple[str, ...]
    values: Floats
    percent: Floats | None
    x_name: str = field(metadata=DETAIL)
    y_name: str = field(metadata=DETAIL)
    by_name: str = field(metadata=DETAIL)


def graph(
    kind: str,
    x: Any,
    y: ArrayLike | None = None,
    by: Any = None,
    *,
    combine: str | None = None,
    x_name: str = "x",
    y_name: str = "Value",
    by_name: str = "Series",
) -> Graph:
    """The figures behind a line, bar, pie or band graph. Without `y`, rows are counted.

    Rows with the same x and series are combined by their sum or mean: by default the mean for a line of values,
    and otherwise the sum.

    >>> graph("pie", ["scrap", "rework", "scrap"], [2, 5, 13]).percent.tolist()
    [[75.0, 25.0]]
    """
    checks.one_of("kind", kind, KINDS)
    combine = checks.one_of("combine", combine or ("mean" if kind == "line" else "sum"), ("sum", "mean"))
    if (kind == "band" and by is None) or (kind == "pie" and by is not None):
        raise InputError("A band graph needs `by`, the parts of each band. A pie has one whole, so it takes no `by`.")
    amounts = np.ones(len(x)) if y is None else checks.floats("y", y, missing=True)
    y_name, combine = ("Count", "sum") if y is None else (y_name, combine)
    checks.same_length(x=x, y=amounts, by=by)
    checks.refuse_first(np.abs(amounts) > 1e290, amounts, "`y` is too large to add up; got {}.")
    if kind in ("pie", "band"):
        checks.refuse_first(amounts < 0, amounts, f"A {kind} graph shows shares, so `y` cannot be negative; got {{}}.")
    codes, places, notes = _axis(x, continuous=kind == "line")
    series = Labels(np.zeros(len(x), np.intp), (y_name,)) if by is None else read_labels("by", by).in_natural_order()
    keep, warnings = complete_rows((by_name, series.present), (x_name, codes >= 0), (y_name, ~np.isnan(amounts)))
    series = series.where(keep)
    values, repeated = _table(codes[keep], len(places), series, amounts[keep], combine, zeros=y is None)
    if repeated and y is not None:
        warnings += (f"Rows with the same {quoted(x_name)} were combined by their {combine}; `combine` changes that.",)
    shares = _shares(values, axis=1 if kind == "pie" else 0) if kind in ("pie", "band") else None
    return Graph(
        finding=_finding(kind, places, series.names, values, shares),
        kind=kind,
        combine="count" if y is None else combine,
        x=places,
        series=series.names,
        values=values,
        percent=shares,
        x_name=x_name,
        y_name=y_name,
        by_name=by_name,
        warnings=notes + series.warnings + warnings,
    )


def spell_place(place: Any) -> str:
    """A label, a number or a date on the x axis."""
    if isinstance(place, np.datetime64):
        return str(place.astype("datetime64[m]")).replace("T", " ").removesuffix(" 00:00")
    if isinstance(place, str):
        return place if re.fullmatch(r"\d{4}(-\d\d){1,2}", place) else quoted(place)
    return f"{place:.10g}"


def _axis(x: Any, *, continuous: bool) -> tuple[Any, Any, tuple[str, ...]]:
    """Each row's place on the axis (-1 if it has none), the places, and warnings."""
    array = np.asarray(x) if continuous and getattr(getattr(x, "dtype", None), "kind", "f") in "iufM" else None
    if array is None or array.dtype.kind not in "iufM" or array.ndim != 1:
        labels = read_labels("x", x).in_natural_order()
        return labels.codes, labels.names, labels.warnings
    present = np.isfinite(array)
    codes = np.full(len(array), -1)
    places, codes[present] = np.unique(array[present], return_inverse=True)
    return codes, places, ()


def _table(codes: Any, width: int, series: Labels, amounts: Floats, combine: str, zeros: bool) -> tuple[Floats, bool]:
    height = len(series.names)
    if height > MOST_SERIES or height * width > MOST_CELLS:
        raise InputError(f"{height:,} series of {width:,} points are too many. Choose a `by` with fewer values.")
    cells = series.codes * width + codes
    rows, sums = (np.bincount(cells, weights, height * width).reshape(height, width) for weights in (None, amounts))
    values = sums / np.maximum(rows, 1) if combine == "mean" else sums
    return np.where((rows > 0) | zeros, values, np.nan), bool(rows.max() > 1)


def _shares(values: Floats, axis: int) -> Floats:
    totals = np.nansum(values, axis=axis, keepdims=True)
    if not totals.any():
        raise InputError("Everything adds up to 0, so there are no shares to show.")
    return 100 * (np.nan_to_num(values) / np.where(totals > 0, totals, np.nan))


def _course(places: Any, series: tuple[str, ...], values: Floats) -> str:
    """The series that moves most between its first point and its last."""
    ends = [np.flatnonzero(~np.isnan(row))[[0, -1]] for row in values]
    row = max(range(len(series)), key=lambda row: np.ptp(values[row, ends[row]]))
    first, last = (f"{number(values[row, end], 6)} at {spell_place(places[end])}" for end in ends[row])
    return "" if first == last else f"{quoted(series[row])} goes from {first} to {last}. "


def _finding(kind: str, places: Any, series: tuple[str, ...], values: Floats, shares: Floats | None) -> str:
    def at(cell: Any) -> str:
        row, column = divmod(int(cell), len(places))
        return spell_place(places[column]) + (f", {quoted(series[row])}" if len(series) > 1 else "")

    if shares is None:
        high, low = np.nanargmax(values), np.nanargmin(values)
        if values.flat[high] == values.flat[low]:
            return f"Every value is {number(values.flat[high], 6)}."
        return (_course(places, series, values) if kind == "line" else "") + (
            f"The highest value is {number(values.flat[high], 6)} ({at(high)}) "
            f"and the lowest {number(values.flat[low], 6)} ({at(low)})."
        )
    if kind == "pie":
        return f"{at(np.nanargmax(shares))} has the largest share, {percent(float(np.nanmax(shares)) / 100)}."
    row = int((np.nanmax(shares, axis=1) - np.nanmin(shares, axis=1)).argmax())
    least, most = (
        f"{percent(shares[row, column] / 100)} in {spell_place(places[column])}"
        for column in (np.nanargmin(shares[row]), np.nanargmax(shares[row]))
    )
    if least == most:
        return "The shares are the same in every band."
    return f"The share of {quoted(series[row])} differs most: from {least} to {most}."
