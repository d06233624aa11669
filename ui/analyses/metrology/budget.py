"""The uncertainty budget: its options and its view."""

import math
import re
from dataclasses import replace

from calib.uncertainty import Budget, uncertainty_budget
from qcore import InputError
from qcore.numerals import parse_number
from qcore.tables import Table
from qcore.words import number, percent, quoted
from ui.analyses.calibration.wording import as_given
from ui.analyses.metrology.quantities import is_budget, read_quantities
from ui.analysis import Example, analysis
from ui.options import MORE, Count, Fraction, Options, Texts, option
from ui.progress import report_progress
from ui.view import Chart, Figure, Grid, View, later, view_of

DRAWING = "ui.analyses.metrology.uncertainty_drawing"


class BudgetOptions(Options):
    formula: str | None = option(
        "Formula",
        "The result from the quantities, such as R = V/I. It may use + - * / ^, pi, sqrt, exp, ln, log10, abs, sin, "
        "cos, tan, asin, acos and atan.",
        None,
        placeholder="the sum of the quantities",
    )
    unit: str = option("Unit of the result", "Shown beside the result. Nothing is converted.", "")
    coverage: Fraction = option("Coverage probability", "Of the expanded uncertainty; 95.45% gives k = 2.", 0.95)
    correlation: Texts = option(
        "Correlations",
        "A pair of quantities and their coefficient: a, b = 0.5.",
        (),
        section=MORE,
        placeholder="a, b = 0.5",
    )
    trials: Count = option("Monte Carlo trials", "0 leaves the check out.", 1_000_000, section=MORE)
    seed: Count = option("Seed", "The same seed gives the same check.", 0, section=MORE)


@analysis(
    Example(
        "a direct current, from the voltage across a shunt.",
        "shunt-budget.csv",
        {"formula": "I = (V + dV) / (R * (1 + tc*dt))", "unit": "A"},
    ),
    fits=is_budget,
)
def run(options: BudgetOptions, table: Table) -> Budget:
    """The file has a row for each input: quantity, value, and one of uncertainty (standard, or expanded with its k),
    half-width (with its distribution) and readings. Optional columns are dof and, with no formula, sensitivity.
    """
    quantities, doubts = read_quantities(table, need_values=options.formula is not None)
    budget = uncertainty_budget(
        quantities,
        correlations=_correlations(options.correlation),
        progress=report_progress,
        **options.model_dump(exclude={"correlation"}),
    )
    return replace(budget, warnings=(*doubts, *budget.warnings))


def _correlations(lines: tuple[str, ...]) -> dict[tuple[str, str], float]:
    found = {}
    for line in filter(str.strip, lines):
        pair, equals, coefficient = line.rpartition("=")
        names = [name.strip() for name in re.split("[,;]", pair)]
        if not equals or len(names) != 2 or (names[0], names[1]) in found:
            raise InputError(f"Write each `correlation` once, as in a, b = 0.5; got {quoted(line)}.")
        found[names[0], names[1]] = parse_number(coefficient, decimal_comma=True)
    return found


def to_uncertainty(value: float, uncertainty: float) -> str:
    """A value to the second digit of its uncertainty, as the GUM reports it."""
    if uncertainty <= 1e-14 * abs(value):
        return number(value, 10)
    last = int(f"{uncertainty:.1e}".partition("e")[2]) - 1
    if -12 <= last <= 12:
        return f"{round(value, -last):z,.{max(-last, 0)}f}"
    return f"{value:.{min(max(math.floor(math.log10(abs(value) or uncertainty)) - last, 0), 16)}e}"


@view_of.register
def view(budget: Budget) -> View:
    unit, expanded, check = f" {budget.unit}".rstrip(), budget.expanded_uncertainty, budget.monte_carlo
    value, width = to_uncertainty(budget.value, expanded), to_uncertainty(expanded, expanded)
    coverage = as_given(budget.coverage)
    verdict = f"{budget.name} = {value} ± {width}{unit} (k = {budget.coverage_factor:.2f}, {coverage} coverage)"
    charts = [Chart("Share of the variance", later(f"{DRAWING}:shares", budget), half=bool(check))]
    findings, largest = [], max(budget.components, key=lambda component: component.share)
    if largest.share > 0 and len(budget.components) > 1:
        findings.append(f"{quoted(largest.name)} brings {percent(largest.share, 0)} of the variance: improve it first.")
    if check:
        scale = budget.uncertainty or check.interval[1] - check.interval[0]
        ends, shortest = (
            " to ".join(to_uncertainty(end, scale) for end in interval) + unit
            for interval in (check.interval, check.shortest_interval)
        )
        covered = budget.value - expanded <= check.interval[0] and check.interval[1] <= budget.value + expanded
        if check.confirms:
            findings.append(f"The Monte Carlo check confirms it, with {ends}.")
        elif covered:
            findings.append(f"Monte Carlo gives a narrower interval, {ends}, so this result errs on the safe side.")
        else:
            verdict += f", but Monte Carlo gives {ends}"
            findings.append(
                f"The linear budget does not hold here: report the Monte Carlo interval (shortest: {shortest})."
            )
        charts.append(Chart("Monte Carlo distribution", later(f"{DRAWING}:distribution", budget), half=True))
    return View(
        title="Uncertainty budget",
        verdict=f"{verdict}.",
        tone="caution" if check and not (check.confirms or covered) else "neutral",
        findings=findings,
        figures=[
            Figure("Value", value + unit, "", budget.value),
            Figure("Standard uncertainty", number(budget.uncertainty, 3) + unit, "combined", budget.uncertainty),
            Figure("Expanded uncertainty", width + unit, f"k = {budget.coverage_factor:.2f}", expanded),
            Figure("Degrees of freedom", number(budget.dof if budget.dof < 1e6 else math.inf, 3), "effective"),
        ],
        charts=charts,
        grids=[_components(budget)],
        method=f"{budget.formula or 'Sum of each quantity times its sensitivity'}. Law of propagation with "
        "Welch-Satterthwaite degrees of freedom (GUM, JCGM 100)"
        + (f", checked by {check.trials:,} Monte Carlo trials (JCGM 101)." if check else "."),
    )


def _components(budget: Budget) -> Grid:
    parts = budget.components
    return Grid(
        "Budget",
        {
            "Quantity": [part.name for part in parts],
            "Value": [part.value for part in parts],
            "u": [part.uncertainty for part in parts],
            "Distribution": [part.distribution for part in parts],
            "DOF": [part.dof if math.isfinite(part.dof) else None for part in parts],
            "Sensitivity": [part.sensitivity for part in parts],
            "Contribution": [part.contribution for part in parts],
            "Share": [part.share for part in parts],
        },
        {"Value": lambda value: number(value, 10), "Share": "{:z.1%}".format}
        | dict.fromkeys(("u", "Contribution"), "{:.3g}".format),
        caption="u is the standard uncertainty. Degrees of freedom (DOF) that are not shown are infinite.",
    )
