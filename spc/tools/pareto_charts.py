"""The Pareto chart: categories ranked by count or cost, and the same before and after a change."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc

from qcore import InputError, Result, checks
from qcore.checks import Floats
from qcore.results import DETAIL
from qcore.words import listed, number, percent, quoted
from spc.label_order import time_keys
from spc.labels import Labels, complete_rows, label_key, read_labels
from spc.tools.amounts import amounts

OTHER = "Other"
OTHER_WORDS = frozenset(
    {"other", "others", "all other", "all others", "misc", "misc.", "miscellaneous", "other defects", "other causes"}
    | {"прочее", "прочие", "другое", "другие", "інше", "інші", "sonstige", "sonstiges", "andere"}
    | {"autre", "autres", "otro", "otros", "altro", "altri", "outros", "inne", "overige"}
)
BEFORE_WORDS = frozenset({"before", "pre", "old", "baseline", "previous", "до", "vorher", "vor", "avant", "antes"})
AFTER_WORDS = frozenset({"after", "post", "new", "после", "після", "nachher", "nach", "après", "después"})
CLASS_A, CLASS_B = 80.0, 95.0


@dataclass(frozen=True)
class ParetoAfter:
    """The later period, in the order of the earlier one. A reduction is a fraction, negative for a rise.

    With the numbers inspected, reductions compare rates. `p_value` tests the change in the total count.
    """

    period: str
    values: Floats
    cumulative_percent: Floats
    total: float
    inspected: float | None
    reductions: Floats
    reduction: float
    p_value: float | None


@dataclass(frozen=True, kw_only=True, eq=False)
class Pareto(Result):
    """`measure` is count or cost. `classes` are A, B or C, and None for "other", which is always last."""

    finding: str
    measure: str
    categories: tuple[str, ...]
    values: Floats
    percent: Floats
    cumulative_percent: Floats
    classes: tuple[str | None, ...]
    total: float
    folded: tuple[str, ...]
    period: str | None
    inspected: float | None
    after: ParetoAfter | None
    name: str = field(metadata=DETAIL)


def pareto(
    category: Any,
    count: ArrayLike | None = None,
    *,
    cost: ArrayLike | None = None,
    unit_cost: ArrayLike | None = None,
    other: str | None = None,
    top: int | None = None,
    fold_below: float | None = None,
    period: Any = None,
    before: str | None = None,
    inspected_before: float | None = None,
    inspected_after: float | None = None,
    name: str = "Category",
) -> Pareto:
    """Rank categories by their count, by each row's `cost`, or by count times `unit_cost`.

    Categories after the `top` ones, or with a share under the fraction `fold_below`, are folded into "other".
    `period` holds two labels; `before` names the earlier one.

    >>> pareto(["dent", "other", "scratch"], [12, 30, 47]).categories
    ('scratch', 'dent', 'other')
    """
    checks.same_length(category=category, period=period)
    labels = read_labels("category", category)
    weights, filled = _weights(len(labels), count, cost, unit_cost)
    periods = None if period is None else read_labels("period", period)
    keep, warnings = complete_rows(
        (name, labels.present), *filled.items(), *([("period", periods.present)] if periods else [])
    )
    labels, weights = labels.where(keep), weights[keep]
    sizes = _inspected(periods, inspected_before, inspected_after)
    periods = _in_time_order(periods.where(keep), before) if periods else None
    later = periods.codes == 1 if periods else np.zeros(len(labels), bool)
    totals = np.array([labels.totals(weights * ~later), labels.totals(weights * later)])
    if not totals[0].any():
        raise InputError(f"Everything adds up to 0{' in the earlier period' if periods else ''}: nothing to rank.")
    categories, (values, values_after), folded, ranked = _ranked(labels.names, totals, other, top, fold_below)
    cumulative = _cumulative_percent(values)
    classes = _classes(cumulative[:ranked]) + (None,) * (len(values) - ranked)
    measure = "count" if cost is None and unit_cost is None else "cost"
    after = _after(periods.names[1], values, values_after, sizes, measure) if periods else None
    return Pareto(
        finding=_change(categories, values, after) if after else _vital_few(categories, values, classes, measure),
        measure=measure,
        categories=categories,
        values=values,
        percent=100 * (values / values.sum()),
        cumulative_percent=cumulative,
        classes=classes,
        total=float(values.sum()),
        folded=folded,
        period=periods.names[0] if periods else None,
        inspected=inspected_before,
        after=after,
        name=name,
        warnings=(
            *labels.warnings,
            *warnings,
            *(periods.warnings if periods else ()),
            *_doubts(categories, values, ranked, measure, after),
        ),
    )


def _weights(
    rows: int, count: ArrayLike | None, cost: ArrayLike | None, unit_cost: ArrayLike | None
) -> tuple[Floats, dict[str, Any]]:
    if cost is not None and unit_cost is not None:
        raise InputError("Give `cost` (of the whole row) or `unit_cost` (of one defect), not both.")
    if cost is not None and count is not None:
        raise InputError(
            "`cost` is the cost of a whole row, so it needs no `count`. Leave `count` out, "
            "or give the cost of one defect as `unit_cost`."
        )
    given = {"count": count, "cost": cost, "unit_cost": unit_cost}
    factors = {name: amounts(name, values, rows) for name, values in given.items() if values is not None}
    filled = {name.replace("_", " "): ~np.isnan(values) for name, values in factors.items()}
    return np.prod([np.ones(rows), *factors.values()], axis=0), filled


def _inspected(periods: Labels | None, before: float | None, after: float | None) -> tuple[float, float] | None:
    if before is None and after is None:
        return None
    if before is None or after is None or periods is None:
        raise InputError("To compare rates give all of `period`, `inspected_before` and `inspected_after`.")
    return checks.positive("inspected_before", before), checks.positive("inspected_after", after)


def _in_time_order(periods: Labels, before: str | None) -> Labels:
    """The two periods, the earlier first. Taking them the wrong way round would show a fall as a rise."""
    periods = periods.in_natural_order()
    shown = listed((quoted(name) for name in periods.names), most=6)
    if len(periods.names) != 2:
        raise InputError(f"`period` must hold exactly two labels, such as before and after; it holds {shown}.")
    keys = [label_key(name) for name in periods.names]
    if before is not None and label_key(before) not in keys:
        raise InputError(f"`before` must be one of the periods, {shown}; got {quoted(before)}.")
    first = _earlier_by_words(keys) if before is None else keys.index(label_key(before))
    if first is None and not time_keys(periods.names):
        guess = f"{quoted(periods.names[0])} was taken as the earlier period. If it is the later one, give `before`."
        return Labels(periods.codes, periods.names, (*periods.warnings, guess))
    return Labels(1 - periods.codes, periods.names[::-1], periods.warnings) if first else periods


def _earlier_by_words(keys: list[str]) -> int | None:
    """The place of the earlier of two labels such as "after fix" and "before fix", if their words tell."""
    one, other = (set(re.findall(r"[^\W\d_]+", key)) for key in keys)
    lateness = [len(own & AFTER_WORDS) - len(own & BEFORE_WORDS) for own in (one - other, other - one)]
    return None if lateness[0] == lateness[1] else lateness.index(min(lateness))


def _ranked(
    names: tuple[str, ...], totals: Floats, other: str | None, top: int | None, fold_below: float | None
) -> tuple[tuple[str, ...], Floats, tuple[str, ...], int]:
    """Names and totals in the chart's order, the names folded away, and how many come before "other"."""
    words = OTHER_WORDS if other is None else {label_key(other)}
    is_other = np.array([label_key(name) in words for name in names])
    order = np.lexsort((-totals[1], -totals[0]))
    catch_all, order = order[is_other[order]], order[~is_other[order]]
    kept = len(order) if top is None else checks.whole("top", top, least=1)
    if fold_below is not None:
        shares = totals / np.maximum(totals.sum(axis=1, keepdims=True), 1e-300)
        large = shares.max(axis=0)[order] >= checks.fraction("fold_below", fold_below, zero=True) * (1 - 1e-12)
    else:
        large = np.ones(len(order), dtype=bool)
    stays = large & (np.arange(len(order)) < kept)
    shown, rest = order[stays], np.concatenate([catch_all, order[~stays]])
    categories, values = tuple(names[place] for place in shown), totals[:, shown]
    if len(rest):
        categories += (names[catch_all[0]] if len(catch_all) else other or OTHER,)
        values = np.column_stack([values, totals[:, rest].sum(axis=1)])
    return categories, values, tuple(names[place] for place in rest[min(1, len(catch_all)) :]), len(shown)


def _cumulative_percent(values: Floats) -> Floats:
    running = values.cumsum()
    return 100 * (running / running[-1]) if running[-1] else np.full(len(values), np.nan)


def _classes(cumulative: Floats) -> tuple[str | None, ...]:
    """A category's class is where its bar starts, so the one that crosses 80% is still an A."""
    starts = np.append(0.0, cumulative)[:-1] + 1e-9
    return tuple("ABC"[place] for place in np.searchsorted([CLASS_A, CLASS_B], starts).tolist())


def _after(period: str, before: Floats, after: Floats, sizes: tuple[float, float] | None, measure: str) -> ParetoAfter:
    scale = sizes[0] / sizes[1] if sizes else 1.0
    if not 1e-12 < scale < 1e12:
        raise InputError("`inspected_before` and `inspected_after` are too far apart. Give both in the same unit.")
    p_value = None
    if measure == "count" and not (before % 1).any() and not (after % 1).any():
        # Given their sum, two Poisson counts with one rate split binomially.
        earlier, later, share = before.sum(), after.sum(), 1 / (1 + scale)
        fewer = betainc(earlier, later + 1, 1 - share)
        more = betainc(later, earlier + 1, share) if later else 1.0
        p_value = min(1.0, 2 * float(min(fewer, more)))
    return ParetoAfter(
        period=period,
        values=after,
        cumulative_percent=_cumulative_percent(after),
        total=float(after.sum()),
        inspected=sizes[1] if sizes else None,
        reductions=1 - scale * after / np.where(before > 0, before, np.nan),
        reduction=float(1 - scale * after.sum() / before.sum()),
        p_value=p_value,
    )


def _vital_few(categories: tuple[str, ...], values: Floats, classes: tuple[str | None, ...], measure: str) -> str:
    vital, cumulative = classes.count("A"), _cumulative_percent(values)
    if not vital:
        return f"Everything is in {quoted(categories[-1])}, so there is nothing to rank."
    bars = zip(categories, values, classes, strict=True)
    leaders = [quoted(name) for name, value, rank in bars if rank and value == values[0]]
    lead = f"{listed(leaders, most=3)} {'comes first,' if len(leaders) == 1 else 'tie for first, each'}"
    first = f"{lead} with {percent(cumulative[0] / 100)} of the {measure}"
    if vital in (1, len(categories)):
        return f"{first}."
    return f"{first}; the first {vital:,} of {len(categories):,} make {percent(cumulative[vital - 1] / 100)}."


def _change(categories: tuple[str, ...], before: Floats, after: ParetoAfter) -> str:
    def moved(reduction: float) -> str:
        if abs(reduction) < 1e-12:
            return "did not change"
        return f"{'fell' if reduction > 0 else 'rose'} by {percent(abs(reduction))}"

    subject = "Per item inspected, the total" if after.inspected else "The total"
    finding = f"{subject} {moved(after.reduction)} ({number(before.sum())} before, {number(after.total)} after)"
    if after.p_value is not None and after.p_value >= 0.05 and after.reduction:
        finding += ", which chance could explain"
    return f"{finding}; {quoted(categories[0])} {moved(after.reductions[0])}." if before[0] else f"{finding}."


def _doubts(
    categories: tuple[str, ...], values: Floats, ranked: int, measure: str, after: ParetoAfter | None
) -> tuple[str, ...]:
    doubts = []
    if 0 < ranked < len(values) and values[-1] > values[0]:
        doubts.append(
            f"{quoted(categories[-1])} is larger than the first bar. Split it up: it may hide the main cause."
        )
    if measure == "count" and values.sum() < 30:
        doubts.append(f"The count is only {number(values.sum())}, so the order may well change with more data.")
    if after and after.inspected is None:
        doubts.append(
            "The comparison assumes that as many items were inspected in each period. "
            "If not, give `inspected_before` and `inspected_after`."
        )
    return tuple(doubts)
