"""Check sheets: a tally of defects by kind and by a factor, and a frequency table of measured values."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.results import DETAIL
from qcore.words import number, percent, plural, quoted
from spc.bins import Counts, aligned_bins, width_warnings
from spc.labels import NOT_STATED, Labels, complete_rows, read_labels
from spc.tools.amounts import amounts, measurements

MOST_CELLS = 1_000_000
ONE_COLUMN = "Count"


@dataclass(frozen=True, kw_only=True, eq=False)
class CheckSheet(Result):
    """`counts` has a row for each category and a column for each day, shift or other layer.

    `hot_spot` is the category and column with more defects than their totals explain, if there is one.
    """

    finding: str
    categories: tuple[str, ...]
    columns: tuple[str, ...]
    counts: Counts
    category_totals: Counts
    column_totals: Counts
    total: int
    hot_spot: tuple[str, str] | None
    name: str = field(metadata=DETAIL)
    by_name: str = field(metadata=DETAIL)


@dataclass(frozen=True, kw_only=True, eq=False)
class FrequencyTable(Result):
    """Classes of measured values. With a resolution, `lower` and `upper` are the first and last reading of each."""

    finding: str
    n: int
    resolution: float | None
    lower: Floats
    upper: Floats
    counts: Counts
    cumulative: Counts
    cumulative_percent: Floats
    name: str = field(metadata=DETAIL)


def check_sheet(
    category: Any,
    by: Any = None,
    *,
    count: ArrayLike | None = None,
    kinds: Sequence[str] = (),
    columns: Sequence[str] = (),
    name: str = "Defect",
    by_name: str = "Layer",
) -> CheckSheet:
    """Tally records of defects. `kinds` and `columns` come first on the sheet, even with nothing counted.

    >>> check_sheet(["dent", "run", "dent"], ["Mon", "Mon", "Tue"]).counts.tolist()
    [[1, 1], [1, 0]]
    """
    checks.same_length(category=category, by=by)
    rows = _after(kinds, read_labels("category", category))
    across = _after(columns, read_labels("by", [""] * len(category) if by is None else by).in_natural_order())
    across = across.filled(ONE_COLUMN if by is None else NOT_STATED)
    headings = across.names or (ONE_COLUMN,)
    if len(rows.names) * len(headings) > MOST_CELLS:
        raise InputError(
            f"{len(rows.names):,} kinds by {len(headings):,} columns is more than the {MOST_CELLS:,} cells that a "
            "check sheet holds. Choose columns with fewer different values."
        )
    tallies = amounts("count", count, len(rows), whole=True)
    if len(rows) or not rows.names:
        keep, warnings = complete_rows((name, rows.present), ("count", ~np.isnan(tallies)))
    else:
        keep, warnings = rows.present, ()
    if tallies[keep].sum() > 2**53:
        raise InputError("The counts are too large to add up exactly.")
    cells = np.bincount(
        (rows.codes * len(headings) + across.codes)[keep], tallies[keep], len(rows.names) * len(headings)
    )
    counts = cells.astype(np.int64).reshape(len(rows.names), len(headings))
    spot = _hot_spot(counts)
    return CheckSheet(
        finding=_finding(counts, rows.names, headings, spot),
        categories=rows.names,
        columns=headings,
        counts=counts,
        category_totals=counts.sum(axis=1),
        column_totals=counts.sum(axis=0),
        total=int(counts.sum()),
        hot_spot=None if spot is None else (rows.names[spot[0]], headings[spot[1]]),
        name=name,
        by_name=by_name,
        warnings=rows.warnings + across.warnings + warnings,
    )


def frequency_table(values: ArrayLike, *, width: float | None = None, name: str = "Value") -> FrequencyTable:
    """Tally measured values in classes aligned to their resolution, with cumulative counts.

    >>> frequency_table([5, 6, 6, 7], width=1).cumulative.tolist()
    [1, 3, 4]
    """
    present, _, warnings = measurements(values, name)
    bins = aligned_bins(present, width=width)
    inset = bins.width / 2 if present.min() == present.max() else (bins.resolution or 0.0) / 2
    lower, upper = (_tidy(edges, bins.width) for edges in (bins.edges[:-1] + inset, bins.edges[1:] - inset))
    fullest, n = int(bins.counts.argmax()), len(present)
    span = dict.fromkeys(number(edges[fullest], 10) for edges in (lower, upper))
    return FrequencyTable(
        finding=f"The fullest class is {' to '.join(span)}, with {bins.counts[fullest]:,} of {plural(n, 'value')} "
        f"({percent(bins.counts[fullest] / n)}).",
        n=n,
        resolution=bins.resolution,
        lower=lower,
        upper=upper,
        counts=bins.counts,
        cumulative=bins.counts.cumsum(),
        cumulative_percent=100 * bins.counts.cumsum() / n,
        name=name,
        warnings=warnings + width_warnings(width, bins),
    )


def _tidy(edges: Floats, width: float) -> Floats:
    """Edges without the dust of binary arithmetic."""
    return np.array([float(f"{edge:.13g}") if abs(edge) > 1e-9 * width else 0.0 for edge in edges])


def _after(given: Sequence[str], labels: Labels) -> Labels:
    """The same labels, with the given names first."""
    if not given:
        return labels
    merged = read_labels("kinds", [*given, *labels.names])
    return Labels(np.append(merged.codes[len(given) :], -1)[labels.codes], merged.names, labels.warnings)


def _hot_spot(counts: Counts) -> tuple[int, int] | None:
    """The cell with the largest adjusted residual (Haberman 1973), if it passes a 1% Bonferroni limit."""
    total = counts.sum()
    if not total:
        return None
    rows, columns = counts.sum(axis=1) / total, counts.sum(axis=0) / total
    expected = total * np.outer(rows, columns)
    variance = expected * np.outer(1 - rows, 1 - columns)
    judged = (expected >= 2) & (variance > 0)
    if not judged.any():
        return None
    # One defect is taken off the excess, since small counts are skewed and would pass the limit too often.
    scores = np.where(judged, counts - expected - 1, 0) / np.sqrt(np.where(judged, variance, 1))
    row, column = divmod(int(scores.argmax()), counts.shape[1])
    return (row, column) if scores[row, column] > -ndtri(0.01 / judged.sum()) else None


def _finding(counts: Counts, kinds: tuple[str, ...], columns: tuple[str, ...], spot: tuple[int, int] | None) -> str:
    totals = counts.sum(axis=1)
    if not totals.any():
        return "Nothing has been counted yet."
    top, tied = int(totals.argmax()), int((totals == totals.max()).sum())
    lead = f"{quoted(kinds[top])} is the most frequent, with"
    if tied > 1:
        lead = f"{quoted(kinds[top])} and {plural(tied - 1, 'other kind')} are the most frequent, each with"
    finding = f"{lead} {totals[top]:,} of {totals.sum():,} ({percent(totals[top] / totals.sum())})."
    if spot is None:
        return finding
    row, column = spot
    expected = totals[row] / totals.sum() * counts[:, column].sum()
    return (
        f"{finding} {quoted(kinds[row])} gathers in {quoted(columns[column])}: {counts[row, column]:,} "
        f"where {expected:,.0f} would be its share."
    )
