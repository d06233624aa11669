"""The Z chart: monthly values, their cumulative total, and the moving annual total."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.results import DETAIL
from qcore.words import listed, number, percent, quoted
from spc.label_order import calendar_months
from spc.labels import complete_rows, read_labels

YEAR = 12
MOST_MONTHS = 12_000


@dataclass(frozen=True, kw_only=True, eq=False)
class ZChart(Result):
    """The last twelve months. `change` compares their total with the twelve before, as a fraction."""

    finding: str
    months: tuple[str, ...]
    monthly: Floats
    cumulative: Floats
    moving_annual_total: Floats
    total: float
    previous_total: float | None
    change: float | None
    name: str = field(metadata=DETAIL)


def z_chart(months: Any, values: ArrayLike | None = None, *, name: str = "Value") -> ZChart:
    """A Z chart from two years of data. Without `values`, rows are counted.

    `months` are dates, added up by calendar month, or the labels of successive months.

    >>> z_chart(range(24), [10] * 12 + [8] * 12).moving_annual_total[[0, -1]].tolist()
    [118.0, 96.0]
    """
    amounts = np.ones(len(months)) if values is None else checks.floats("y", values, missing=True)
    checks.same_length(x=months, y=amounts)
    checks.refuse_first(np.abs(amounts) > 1e290, amounts, "`y` is too large to add up; got {}.")
    codes, names = _months(months)
    keep, warnings = complete_rows(("month", codes >= 0), (name, ~np.isnan(amounts)))
    if len(names) <= YEAR:
        raise InputError(f"A Z chart needs at least 13 months, and 23 for a whole Z; got {len(names)}.")
    if not calendar_months(names):
        warnings += (
            f"The labels are not dates, so they were taken as successive months from {quoted(names[0])} to "
            f"{quoted(names[-1])}. Check that none is missing.",
        )
    totals = np.bincount(codes[keep], amounts[keep], len(names))[-2 * YEAR :].astype(np.float64)
    names = names[-2 * YEAR :]
    rows = np.bincount(codes[keep], minlength=codes.max() + 1)[-2 * YEAR :]
    if empty := [month for month, count in zip(names, rows, strict=True) if not count]:
        if values is not None:
            raise InputError(f"There is no value for {listed(empty, most=6)}. Add a row, with 0 if there was nothing.")
        warnings += (f"There are no rows for {listed(empty, most=6)}, which counted as 0.",)
    if len(totals) < 2 * YEAR - 1:
        warnings += (f"With {len(totals)} months the moving annual total starts late: a whole Z needs 23.",)
    warnings += _part_month(np.asarray(months))
    moving = np.append(np.full(YEAR - 1, np.nan), np.convolve(totals, np.ones(YEAR), "valid"))
    total, previous = float(moving[-1]), float(moving[-1 - YEAR]) if len(totals) == 2 * YEAR else None
    change = total / previous - 1 if previous and previous > 0 else None
    return ZChart(
        finding=_finding(total, previous, change),
        months=names[-YEAR:],
        monthly=totals[-YEAR:],
        cumulative=totals[-YEAR:].cumsum(),
        moving_annual_total=moving[-YEAR:],
        total=total,
        previous_total=previous,
        change=change,
        name="Count" if values is None else name,
        warnings=warnings,
    )


def _months(cells: Any) -> tuple[Any, tuple[str, ...]]:
    """Each row's month (-1 for none), and the names of all months from the first to the last."""
    dates = np.asarray(cells)
    if dates.dtype.kind == "O" and len(dates) and all(hasattr(cell, "year") for cell in dates):
        dates = dates.astype("datetime64[s]")
    if dates.dtype.kind != "M":
        labels = read_labels("x", cells).in_natural_order()
        if not (spelled := calendar_months(labels.names)):
            return _successive(labels.codes, labels.names)
        dates = np.array([*spelled, "NaT"], dtype="datetime64[M]")[labels.codes]
    months, known = dates.astype("datetime64[M]"), ~np.isnat(dates)
    if not known.any():
        return np.full(len(dates), -1), ()
    calendar = np.arange(months[known].min(), months[known].max() + 1)
    if len(calendar) > MOST_MONTHS:
        raise InputError(f"The dates run from {calendar[0]} to {calendar[-1]}. Check them for a slip.")
    return np.where(known, (months - calendar[0]).astype(np.int64), -1), tuple(str(month) for month in calendar)


def _part_month(dates: Any) -> tuple[str, ...]:
    """Daily records that stop early in their last month would read as a fall."""
    if dates.dtype.kind != "M":
        return ()
    days = np.unique(dates[~np.isnat(dates)].astype("datetime64[D]"))
    is_daily = len(days) > 2 * len(np.unique(days.astype("datetime64[M]")))
    left = (days[-1].astype("datetime64[M]") + 1).astype("datetime64[D]") - days[-1]
    if is_daily and left > max(np.diff(days).max(), np.timedelta64(1, "D")):
        return (f"The records end on {days[-1]}, so the last month looks incomplete and its total too low.",)
    return ()


def _successive(codes: Any, names: tuple[str, ...]) -> tuple[Any, tuple[str, ...]]:
    """Month names come round again in the second year: each run of one name is then a month of its own."""
    if len(names) != YEAR or (codes < 0).any():
        return codes, names
    starts = np.append(True, np.diff(codes) != 0)
    if (np.diff(codes[starts]) % YEAR != 1).any():
        return codes, names
    return starts.cumsum() - 1, tuple(names[code] for code in codes[starts])


def _finding(total: float, previous: float | None, change: float | None) -> str:
    finding = f"The last twelve months total {number(total, 6)}"
    if change is None:
        return f"{finding}."
    if not change:
        return f"{finding}, the same as the twelve before."
    return (
        f"{finding}, {percent(abs(change))} {'more' if change > 0 else 'less'} than the {number(previous, 6)} before."
    )
