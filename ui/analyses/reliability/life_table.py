"""Life tables from counts by interval."""

from typing import Literal

import numpy as np

from calib.life import LifeTable, life_table
from calib.life.notation import describe_law
from qcore.checks import Floats
from qcore.tables import Table
from qcore.words import number, percent, quoted
from ui.analyses.reliability.columns import Columns, column, has_columns, unit_option
from ui.analyses.reliability.wording import (
    LAW_LABELS,
    LawName,
    chart,
    confidence_option,
    estimates_grids,
    figure,
    in_unit,
    level,
    pearson_grids,
    plainly,
    span,
)
from ui.analysis import Example, analysis
from ui.options import MORE, Count, Fraction, Number, NumberColumn, Options, option
from ui.view import Grid, View, view_of

BASES = {"mean": "the mean number at risk", "start": "the number at risk at the start"}


class TableOptions(Options):
    end: NumberColumn | None = column(
        "End of interval", "The column of the age at which each interval ends.", "end, upper, to, time, age, hours, t"
    )
    failures: NumberColumn | None = column(
        "Failures", "The column of failures in each interval. Count worn-out items too.", "failures, failed, отказы"
    )
    suspensions: NumberColumn | None = column(
        "Suspensions", "The column of items that left still sound.", "suspensions, suspended, censored, withdrawn"
    )
    items: Count | None = option(
        "Items observed",
        "The number at the start, with any that outlast the table.",
        None,
        placeholder="sum of the counts",
    )
    cumulative: bool = option("Counts are running totals", "Each row includes the rows above it.", False)
    unit: str | None = unit_option()
    start: Number = option("First interval starts at", "The age at which the first interval begins.", 0, section=MORE)
    survived_start: bool = option(
        "Earlier failures are unknown", "Only items that had survived to the start were observed.", False, section=MORE
    )
    law: LawName = option("Law", "The law to fit to the counts.", "weibull", labels=LAW_LABELS, section=MORE)
    suspended_at: Literal["middle", "start", "end"] = option(
        "Suspensions lie at the", "Where in its interval the fitted law puts a suspension.", "middle", section=MORE
    )
    hazard_base: Literal["mean", "start"] = option(
        "Failure rate is over",
        "The number at risk that an interval's failures are divided by.",
        "mean",
        labels=BASES,
        section=MORE,
    )
    confidence: Fraction = confidence_option()


@analysis(
    Example(
        "120 pump seals, counted every 1,000 hours.",
        "seal-inspections.csv",
        {"end": "End, h", "failures": "Failures", "suspensions": "Suspensions"},
    ),
    fits=has_columns(TableOptions, "end", "failures", "suspensions"),
)
def run(options: TableOptions, table: Table) -> LifeTable:
    """Rows are adjoining intervals in order of age. Results are in the file's unit of time."""
    columns = Columns(options, table)
    counts = columns.numbers("end"), columns.counts("failures"), _suspensions(columns)
    settings = options.model_dump(exclude={"end", "failures", "suspensions", "unit"})
    return columns.noting(life_table(*counts, unit=columns.unit(options.unit, "end"), **settings))


def _suspensions(columns: Columns) -> Floats | None:
    if "suspensions" not in columns:
        return None
    counts = columns.counts("suspensions", required=False)
    if np.isnan(counts).any():
        columns.warn(f"Empty cells in column {quoted(columns['suspensions'])} were read as no suspensions.")
    return np.nan_to_num(counts)


@view_of.register
def view(result: LifeTable) -> View:
    spell = in_unit(result.unit)
    last = int(np.flatnonzero(~np.isnan(result.reliability))[-1])
    verdict = f"{percent(result.reliability[last])} of the items are still working at {spell(result.ends[last])}."
    findings = []
    if result.law:
        shape = f" (shape {span(result.parameters['shape'])})" if "shape" in result.parameters else ""
        findings.append(f"The fitted law is {describe_law(result.law, spell)}{shape}.")
    if result.goodness_of_fit and result.goodness_of_fit.p_value < 0.05:
        findings.append(
            f"Pearson's test rejects it (p = {number(result.goodness_of_fit.p_value, 2)}): try another `law`."
        )
    return View(
        title=f"Life table of {result.items:,} items",
        verdict=verdict if result.mean_life is None else f"The mean life is {plainly(result.mean_life, result.unit)}.",
        tone="caution" if result.warnings else "neutral",
        findings=findings,
        figures=[
            *figure("Restricted mean" if result.mean_life is None else "Mean life", result.restricted_mean, spell),
            *figure("Spread of life", result.sd_life, spell, "standard deviation"),
            *figure("Mean by the law", result.law.mean_life if result.law else None, spell),
            *figure("Time per failure", result.exponential_mean, spell, "the mean, at a constant rate"),
        ],
        charts=[
            chart(
                "Share still working",
                "life_drawing:table_survival",
                result,
                caption="Points and band: the table. Line: the law.",
                half=True,
            ),
            chart("Failure rate", "life_drawing:table_hazard", result, half=True),
        ],
        grids=[_table(result), *_recovery(result), *_fits(result), *pearson_grids(result.goodness_of_fit, result.unit)],
        method="The actuarial estimate, in which a suspension is at risk for half its interval; the failure rate is "
        f"over {BASES[result.hazard_base]}. Bounds are {level(result.confidence)}. The law is by maximum likelihood.",
    )


def _table(result: LifeTable) -> Grid:
    shares = {"Working": result.reliability, "Lower": result.lower, "Upper": result.upper}
    columns = {
        f"End, {result.unit}": result.ends,
        "Entering": result.entering,
        "Failed": result.failures,
        **({"Left sound": result.suspensions} if result.suspensions.any() else {}),
        **shares,
        "Density": result.density,
        "Failure rate": result.hazard,
    }
    return Grid("Life table", columns, dict.fromkeys(shares, percent))


def _recovery(result: LifeTable) -> list[Grid]:
    if not (found := result.recovery) or not len(found.failed):
        return []
    shares = {
        "Removed": found.removed,
        "Failed, low": found.failed_low,
        "Failed, high": found.failed_high,
        "Failed": found.failed,
        "Suspended": found.suspended,
    }
    mean = f" It gives a mean life of {in_unit(result.unit)(found.mean_life)}." if found.mean_life else ""
    caption = f"A heuristic, whose low and high are not confidence bounds; prefer the life table.{mean}"
    columns = {f"End, {result.unit}": result.ends[: len(found.failed)], "Failures per survivor": found.hazard, **shares}
    return [Grid("Recovery method", columns, dict.fromkeys(shares, percent), caption, detail=True)]


def _fits(result: LifeTable) -> list[Grid]:
    fits = {
        "Maximum likelihood": result.law,
        "Probability paper, from the life table": result.paper_fit,
        "Probability paper, from the recovery method": result.recovery.paper_fit if result.recovery else None,
    }
    return estimates_grids(fits)
