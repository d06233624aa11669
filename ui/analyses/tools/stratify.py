"""Stratification."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from qcore import InputError
from qcore.tables import Table
from qcore.words import measured, number, p_note, p_value, percent, plural, quoted
from spc.tools import Stratification, stratify
from spc.tools.layer_tests import FactorTest
from spc.tools.layers import Layers, MeasuredLayers, RateLayers
from ui.analyses.tools import columns
from ui.analyses.tools.wording import headings, in_percent
from ui.analysis import Example, analysis
from ui.options import AnyColumn, AnyColumns, NumberColumn, Options, option
from ui.view import Chart, Figure, Grid, View, later, view_of

DRAW = "ui.analyses.tools.distribution_drawing"
MOST_DRAWN_LAYERS = 40
MOST_OUTCOMES = 100
MOST_GUESSED_FACTORS = 5
METHODS = {
    "measured": "One-way analysis of variance; the share explained is eta squared. Boxes span the quartiles, and "
    "whiskers reach 1.5 boxes beyond them at most.",
    "outcomes": "Pearson's chi-square; the share explained is Goodman and Kruskal's tau.",
}
RATES = "Pearson's chi-square; the share explained is of the variation between rows. Intervals are exact, at 95%."


class StratifyOptions(Options):
    value: AnyColumn = option(
        "Result", "The column of measurements, of counts of defectives, or of outcomes such as pass and fail."
    )
    by: AnyColumns = option("Factors", "A column to split by, such as machine or shift; the outermost first.")
    size: NumberColumn | None = option(
        "Number inspected",
        "The column of sample sizes, when the result is a count of defectives.",
        None,
        guess=("inspected", "sample size", "checked"),
    )
    count: NumberColumn | None = option(
        "Items in the row", "The column of counts, when the result is in words.", None, placeholder="one item a row"
    )
    per: columns.Per = columns.per_option()


def _suggest(table: Table, entries: Mapping[str, Any]) -> dict[str, Any]:
    defect, count = table.find_any(*columns.DEFECT_NAMES), table.find_any(*columns.COUNT_NAMES)
    if defect and count and not entries.get("size"):
        return {"value": defect, "count": count, "by": columns.factor_columns(table, [defect])[:MOST_GUESSED_FACTORS]}
    free = [column for column in columns.measured_columns(table) if column != entries.get("size")]
    factors = columns.factor_columns(table)[:MOST_GUESSED_FACTORS]
    return ({"value": free[0]} if free else {}) | ({"by": factors} if factors else {})


@analysis(
    Example(
        "weights of 180 moulded covers.",
        "cover-weights.csv",
        {"value": "Weight, g", "by": ("Press", "Shift", "Resin lot")},
    ),
    suggest=_suggest,
    fits=lambda table: columns.has_measurements(table) and len(table.columns) > 1,
)
def run(options: StratifyOptions, table: Table) -> Stratification:
    """Several factors are ranked one by one, and also nested in the order given."""
    name, factors = table.find(options.value), columns.distinct_columns(table, "by", options.by)
    if name in factors:
        raise InputError(f"{quoted(name)} is the result, so it cannot also be in `by`.")
    values: Any
    if options.size:
        values = table.counts(name)
    elif table.kind(name) != "text":
        values = table.numbers(name)
    elif len((values := columns.labels(table, name)).categories) > MOST_OUTCOMES:
        raise InputError(f"{quoted(name)} holds neither numbers nor at most {MOST_OUTCOMES} different outcomes.")
    by = {factor: columns.labels(table, factor, options.per) for factor in factors}
    size, count = columns.numbers(table, options.size), columns.counts(table, options.count)
    return stratify(values, by, size=size, count=count, name=columns.titled(table, name))


@view_of.register
def view(result: Stratification) -> View:
    place = next((place for place, test in enumerate(result.factors) if test.factor == result.leading_factor), 0)
    best, layers = result.factors[place], result.factor_layers[place]
    charts = [_layer_chart(result, best.factor, layers)]
    grids = [
        _layer_grid(f"Layers of {best.factor}", layers, result.kind),
        _test_grid("Each factor alone", result.factors),
    ]
    if result.nested:
        path = " / ".join(test.factor for test in result.nested)
        charts.append(Chart("Variation explained by each factor alone", later(f"{DRAW}:ranking", result.factors)))
        if len(result.nested) > 1 and len(result.layers.names) <= MOST_DRAWN_LAYERS:
            charts.append(_layer_chart(result, path, result.layers))
        grids += [
            _test_grid("Each factor within those before it", result.nested, detail=True),
            _layer_grid(f"Layers of {path}", result.layers, result.kind, detail=True),
        ]
    statistic = best.f_statistic if result.kind == "measured" else best.chi_square
    explained = Figure("Variation explained", percent(best.explained), f"by {best.factor}", best.explained)
    return View(
        title=f"Stratification of {result.name}",
        verdict=result.finding,
        tone="caution" if result.leading_factor else "neutral",
        findings=_findings(result, best),
        figures=[
            Figure("Rows", f"{result.n:,}", f"in {plural(best.layers, 'layer')}", result.n),
            *([explained] if best.residual_dof else []),
            Figure(
                "F" if result.kind == "measured" else "Chi-square", number(statistic), p_note(best.p_value), statistic
            ),
        ],
        charts=charts,
        grids=grids,
        method=METHODS.get(result.kind, RATES),
    )


def _findings(result: Stratification, best: FactorTest) -> list[str]:
    findings = [
        f"{quoted(test.factor)} also matters within the factors before it, adding {percent(test.explained)}."
        for test in result.nested[1:]
        if test.factor != result.leading_factor and test.p_value < 0.05 / len(result.nested)
    ]
    if result.leading_factor and result.kind == "measured" and best.explained < 0.05:
        findings.append("The difference is real but small: most of the variation comes from something else.")
    elif result.leading_factor:
        findings.append(f"Find out what differs between the layers of {quoted(result.leading_factor)}.")
    return findings


def _layer_chart(result: Stratification, factor: str, layers: Layers) -> Chart:
    cut = len(layers.names) > MOST_DRAWN_LAYERS
    caption = f"The {MOST_DRAWN_LAYERS} most extreme of {len(layers.names):,} layers." if cut else ""
    if isinstance(layers, MeasuredLayers):
        caption = f"Diamonds mark the means, and circles the furthest values beyond the whiskers. {caption}"
    draw = later(f"{DRAW}:layers", layers, result.name, result.kind, MOST_DRAWN_LAYERS)
    return Chart(f"{result.name} by {factor}", draw, caption.strip())


def _test_grid(title: str, tests: Sequence[FactorTest], *, detail: bool = False) -> Grid:
    counted = tests[0].chi_square is not None
    table = {
        "Factor": [test.factor for test in tests],
        "Layers": [test.layers for test in tests],
        "Explained, %": [100 * test.explained if test.residual_dof else None for test in tests],
        "Beyond chance, %": [100 * test.explained_adjusted if test.residual_dof else None for test in tests],
        "Chi-square" if counted else "F": [test.chi_square if counted else test.f_statistic for test in tests],
        "df": [test.dof for test in tests],
        "p": [test.p_value for test in tests],
    }
    return Grid(title, table, {"Explained, %": in_percent, "Beyond chance, %": in_percent, "p": p_value}, detail=detail)


def _layer_grid(title: str, layers: Layers, kind: str, *, detail: bool = False) -> Grid:
    table: dict[str, Any] = {"Layer": layers.names, "n": layers.n}
    formats: dict[str, Any] = {}
    if isinstance(layers, MeasuredLayers):
        places = {"Mean": layers.mean, "Lowest": layers.minimum, "Median": layers.median, "Highest": layers.maximum}
        table |= {"Mean": layers.mean, "SD": layers.sd} | places
        spread = float(np.max(layers.maximum) - np.min(layers.minimum)) / 6
        formats = dict.fromkeys(places, partial(measured, spread=spread)) | {"SD": partial(number, digits=3)}
    elif isinstance(layers, RateLayers):
        scale, unit = (100, ", %") if kind == "defectives" else (1, "")
        rates = {"Rate": layers.rate, "From": layers.rate_lower, "To": layers.rate_upper}
        table |= {"Count": layers.count} | {name + unit: scale * rate for name, rate in rates.items()}
    else:
        table |= dict(zip(headings(layers.outcomes, list(table)), layers.counts.T, strict=True))
    return Grid(title, table, formats, detail=detail)
