"""The Pareto chart."""

from collections.abc import Mapping
from typing import Any

from qcore import InputError
from qcore.tables import Table
from qcore.words import listed, number, p_note, percent, plural, quoted
from spc.tools import Pareto, pareto
from spc.tools.pareto_charts import ParetoAfter
from ui.analyses.tools import columns
from ui.analyses.tools.wording import in_percent, precise
from ui.analysis import Example, analysis
from ui.options import MORE, AnyColumn, Count, Number, NumberColumn, Options, Percent, TextColumn, option
from ui.view import Chart, Figure, Grid, View, later, view_of

DRAW = "ui.analyses.tools.pareto_drawing:bars"
MOST_BARS = 25
COMPARING: dict[str, Any] = {"when": lambda entries: entries.get("period")}


def _periods(table: Table, entries: Mapping[str, Any]) -> list[str]:
    return list(columns.labels(table, entries["period"], "day").categories[:20])


class ParetoOptions(Options):
    category: TextColumn = option("Category", "The column of defects or causes.", guess=columns.DEFECT_NAMES)
    count: NumberColumn | None = option(
        "Count", "The column of counts.", None, guess=columns.COUNT_NAMES, placeholder="each row counts once"
    )
    unit_cost: NumberColumn | None = option("Cost of one", "Rank by the count times this column.", None)
    period: AnyColumn | None = option("Before and after", "A column with two labels, to compare two periods.", None)
    before: str | None = option(
        "Earlier period", "The label of the earlier period.", None, placeholder="the first", menu=_periods, **COMPARING
    )
    inspected_before: Number | None = option(
        "Inspected before", "Items inspected in the earlier period, to compare rates.", None, **COMPARING
    )
    inspected_after: Number | None = option(
        "Inspected after", "Items inspected in the later period.", None, **COMPARING
    )
    cost: NumberColumn | None = option(
        "Cost of the row",
        "Rank by this column, which holds each row's whole cost, or hours or kilograms lost.",
        None,
        section=MORE,
    )
    top: Count | None = option(
        "Bars to keep", "Fold the categories after this many into “other”.", None, section=MORE, placeholder="all"
    )
    fold_below: Percent | None = option(
        "Fold below, percent", "Fold categories with a smaller share, in percent, into “other”.", None, section=MORE
    )
    other: str | None = option(
        "Name of “other”", "The catch-all category, which stays last.", None, section=MORE, placeholder="Other, Misc…"
    )


def _suggest(table: Table, entries: Mapping[str, Any]) -> dict[str, str]:
    period = table.find_any("period", "stage", "период")
    return {"period": period} if period and len(table.codes(period, match_case=True)[1]) == 2 else {}


@analysis(
    Example("a week of defects on a moulded cover.", "cover-defects.csv", {"category": "Defect", "count": "Count"}),
    suggest=_suggest,
    fits=lambda table: bool(table.find_any(*columns.DEFECT_NAMES) or (len(table.columns) < 3 and _has_words(table))),
)
def run(options: ParetoOptions, table: Table) -> Pareto:
    if options.fold_below is not None and not 0 <= options.fold_below < 100:
        raise InputError(f"`fold_below` is a percentage, at least 0 and below 100; got {options.fold_below:g}.")
    return pareto(
        columns.labels(table, options.category),
        columns.counts(table, options.count),
        cost=columns.numbers(table, options.cost),
        unit_cost=columns.numbers(table, options.unit_cost),
        other=options.other,
        top=options.top,
        fold_below=None if options.fold_below is None else options.fold_below / 100,
        period=columns.labels(table, options.period, "day") if options.period else None,
        before=options.before,
        inspected_before=options.inspected_before,
        inspected_after=options.inspected_after,
        name=table.find(options.category),
    )


def _has_words(table: Table) -> bool:
    return any(table.kind(column) == "text" for column in table.columns)


@view_of.register
def view(result: Pareto) -> View:
    findings = []
    if result.folded:
        findings.append(f"{quoted(result.categories[-1])} includes {listed(map(quoted, result.folded), most=6)}.")
    caption = f"Categories after the first {MOST_BARS - 1} share the last bar." * (len(result.categories) > MOST_BARS)
    method = "Class A runs to the bar that reaches 80% of the total, and B to 95%. “Other” is last and has no class."
    if result.after:
        return _comparison(result, result.after, findings, caption)
    vital = [quoted(name) for name, rank in zip(result.categories, result.classes, strict=True) if rank == "A"]
    measure, first = result.measure.capitalize(), result.percent[0] / 100
    ranking = {
        "Category": result.categories,
        measure: result.values,
        "Share, %": result.percent,
        "Cumulative, %": result.cumulative_percent,
        "Class": result.classes,
    }
    return View(
        title=f"Pareto chart of {result.name}",
        verdict=result.finding,
        findings=[f"Work first on class A: {listed(vital, most=6)}."] * bool(vital) + findings,
        figures=[
            Figure(f"Total {result.measure}", precise(result.total), value=result.total),
            Figure("First bar", percent(first), result.categories[0], first),
            Figure("Class A", f"{len(vital):,}", f"of {plural(len(result.categories), 'category', 'categories')}"),
        ],
        charts=[Chart(f"{measure} by {result.name}", later(DRAW, result, False, MOST_BARS), caption)],
        grids=[Grid("Ranking", ranking, {measure: precise, "Share, %": in_percent, "Cumulative, %": in_percent})],
        method=method,
    )


def _comparison(result: Pareto, after: ParetoAfter, findings: list[str], caption: str) -> View:
    evident = after.reduction != 0 and (after.p_value is None or after.p_value < 0.05)
    table = {
        "Category": result.categories,
        "Before": result.values,
        "After": after.values,
        "Reduction, %": 100 * after.reductions,
    }
    if after.inspected:
        caption = f"Both are per 1,000 items inspected. {caption}"
    return View(
        title=f"Pareto chart of {result.name}, before and after",
        verdict=result.finding,
        tone="neutral" if not evident else "good" if after.reduction > 0 else "bad",
        findings=findings,
        figures=[
            Figure("Before", precise(result.total), _among(result.inspected), result.total),
            Figure("After", precise(after.total), _among(after.inspected), after.total),
            Figure(
                "Reduction" if after.reduction >= 0 else "Increase",
                percent(abs(after.reduction)),
                p_note(after.p_value),
                abs(after.reduction),
            ),
        ],
        charts=[
            Chart(str(result.period), later(DRAW, result, False, MOST_BARS), caption, half=True),
            Chart(
                after.period, later(DRAW, result, True, MOST_BARS), "In the same order, on the same scale.", half=True
            ),
        ],
        grids=[Grid("Change by category", table, {"Before": precise, "After": precise, "Reduction, %": in_percent})],
        method="Categories in the order of the earlier period. Total counts are compared by the exact test for two "
        "Poisson rates.",
    )


def _among(inspected: float | None) -> str:
    return "" if inspected is None else f"in {number(inspected)} inspected"
