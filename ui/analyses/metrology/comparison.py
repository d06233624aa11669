"""The customary methods beside our advice: the options and the view."""

import numpy as np

from calib.customary import BinomialMethod, MethodComparison, compare_methods
from calib.fleet import family_prior
from calib.history.records import WHOLE_FLEET
from qcore.checks import Floats
from qcore.durations import duration
from qcore.tables import Table
from qcore.words import listed, number, percent
from ui.analyses.calibration import records
from ui.analyses.calibration.headings import refuse_unlike_units
from ui.analyses.calibration.interval import families_in
from ui.analyses.calibration.service import EXAMPLE_SERVICE, ServiceOptions, describe_service
from ui.analyses.calibration.wording import as_given
from ui.analyses.metrology import drift
from ui.analysis import Example, analysis
from ui.options import Duration, Fraction, Number, NumberColumn, Options, option
from ui.view import Chart, Figure, Grid, View, later, view_of

RULES = "More: settings of the methods"
DRAWING = "ui.analyses.metrology.customary_drawing"
METHODS = {
    "advice": "Our advice",
    "current": "Today",
    "a3": "A3",
    "s2": "S2",
    "a1": "A1",
    "staircase": "Staircase",
    "drift": "Drift",
    "control-chart": "Control chart",
}


class AimOptions(Options):
    family: str | None = option(
        "Family", "Compare for this family alone.", None, placeholder="all records together", menu=families_in
    )
    target: Fraction = option(
        "Target reliability", "What the customary methods aim at: the share still in tolerance when due.", 0.85
    )
    current: Duration | None = option(
        "Interval in use today", "The interval that A3 tests.", None, placeholder="from the latest records"
    )


class ComparisonOptions(records.HistoryColumns, ServiceOptions, AimOptions):
    left_column: NumberColumn | None = drift.left_column_option(records.COLUMNS)
    confidence: Fraction = option("A3: confidence", "How sure A3 must be to change the interval.", 0.5, section=RULES)
    increase: Fraction = option("A1: increase", "The lengthening after a pass.", 0.1, section=RULES)
    threshold: Fraction = option(
        "Staircase: threshold", "Extend when the error is within this share of the tolerance.", 0.8, section=RULES
    )
    extend: Number = option("Staircase: extend by", "The factor after a small error.", 1.25, section=RULES)
    shorten: Number = option("Staircase: shorten by", "The factor after a fail.", 0.5, section=RULES)


@analysis(
    Example(drift.EXAMPLE_ABOUT, drift.EXAMPLE_FILE, EXAMPLE_SERVICE, carry=tuple(EXAMPLE_SERVICE)),
    suggest=lambda table, entries: records.columns_found(table),
    fits=records.is_history,
)
def run(options: ComparisonOptions, table: Table) -> MethodComparison:
    """Each method's interval is scored by the readiness that it would give. The history is read as by the interval
    command. With measured errors and a tolerance, the staircase, drift and control-chart methods join in.
    """
    fleet = records.read_history(table, options)
    history = fleet if options.family is None else fleet.only(options.family)
    prior = family_prior(fleet, options.family, options.service, policy=options.policy) if options.family else None
    found, left = _shares_of_tolerance(table, options)
    names = {"target", "policy", "current", "confidence", "increase", "threshold", "extend", "shorten"}
    settings = options.model_dump(include=names)
    return compare_methods(history, options.service, prior=prior, found=found, left=left, **settings)


def _shares_of_tolerance(table: Table, options: ComparisonOptions) -> tuple[Floats | None, Floats | None]:
    found = records.measure_column(table, options.error_column, records.ERROR)
    left = drift.left_column(table, options.left_column)
    column = records.measure_column(table, options.tolerance_column, records.TOLERANCE)
    if found is None or (options.tolerance is None and column is None):
        return None, None
    refuse_unlike_units((found, left, None if options.tolerance or options.tolerance_column else column))
    tolerance = options.tolerance or records.tolerances(table, column or "")
    tolerance = np.where(np.greater(tolerance, 0), tolerance, np.nan)
    with np.errstate(over="raise"):
        is_measured = left is not None and table.kind(left) != "text"
        return table.numbers(found) / tolerance, table.numbers(left or "") / tolerance if is_measured else None


@view_of.register
def view(result: MethodComparison) -> View:
    advice, today = result.methods[:2]
    scored = [each for each in result.methods[2:] if each.interval_hours]
    spans = sorted(each.interval_hours or 0.0 for each in scored)
    spread = " to ".join(dict.fromkeys(map(duration, spans[:1] + spans[-1:]))) or "no interval"
    charts = [Chart("Readiness at each method's interval", later(f"{DRAWING}:methods", result, METHODS))]
    if result.s2:
        caption = "Dots pool records of like times. The fits use each record's own time."
        charts.append(Chart("S2: reliability models", later(f"{DRAWING}:reliability", result.s2), caption))
    for part in filter(None, (result.drift, result.control_chart)):
        charts.append(drift.drift_chart(part, drift.TITLES[part.method], half=True))
    shown = [advice, today, *(each for each in scored if each.method in ("a3", "s2"))]
    return View(
        title="Customary methods" + (f": {result.family}" if result.family not in (None, WHOLE_FLEET) else ""),
        verdict=f"For {as_given(result.target)} reliability the customary methods give {spread}; readiness is "
        f"greatest at about {duration(advice.interval_hours)}.",
        findings=_findings(result),
        figures=[
            Figure(
                METHODS[each.method],
                duration(each.interval_hours),
                f"ready {percent(each.readiness)}",
                each.interval_hours,
            )
            for each in shown
        ],
        charts=charts,
        grids=[_methods(result), *([_models(result.s2)] if result.s2 else []), _instruments(result)],
        method="A1, A3, S2 and the drift method follow NCSLI RP-1; the staircase and the control chart, ILAC-G24. "
        f"Readiness and reliability are posterior means. {describe_service(result.service, result.policy)}",
    )


def _findings(result: MethodComparison) -> list[str]:
    advice, found = result.methods[0], []
    if scored := [each for each in result.methods[2:] if each.readiness]:
        worst = min(scored, key=lambda each: each.readiness or 0.0)
        found.append(
            "The customary methods aim at a share in tolerance, and ignore the time that verifying takes. Our advice "
            f"weighs both: ready {percent(advice.readiness)}, with {percent(advice.reliability)} in tolerance when "
            f"due. The lowest readiness is {percent(worst.readiness)} ({METHODS[worst.method]})."
        )
    if (advice.reliability or 0.0) < result.target:
        found.append("Our advice misses the target. If the target binds you, set it as a floor on the interval.")
    if a3 := result.a3:
        found.append(
            f"A3: {a3.passed:,} of {a3.total:,} calibrations near today's interval passed ({percent(a3.reliability)}), "
            f"so it {'changes' if a3.changed else 'keeps'} the interval, with {percent(a3.rejection_confidence, 0)} "
            "confidence that the target is not the true rate."
        )
    if missing := [METHODS[each.method] for each in result.methods if each.reason]:
        found.append(f"No interval from {listed(missing, 'or')}: the table says why.")
    return found


def _methods(result: MethodComparison) -> Grid:
    steps = "One step from each latest gap; geometric mean"
    notes = {"advice": "Greatest readiness", "a3": "Test of today's interval", "a1": steps, "staircase": steps}
    notes["s2"] = f"Best model: {result.s2 and result.s2.model}"
    notes |= dict.fromkeys(("drift", "control-chart"), "Prediction band reaches the tolerance")
    return Grid(
        "Methods",
        {
            "Method": [METHODS[each.method] for each in result.methods],
            "Interval": [each.interval_hours for each in result.methods],
            "Readiness": [each.readiness for each in result.methods],
            "Fit when due": [each.reliability for each in result.methods],
            "Basis": [each.reason or notes.get(each.method, "") for each in result.methods],
        },
        {"Interval": duration, "Readiness": percent, "Fit when due": percent},
    )


def _models(s2: BinomialMethod) -> Grid:
    return Grid(
        "S2: the models",
        {
            "Model": [fit.model for fit in s2.fits],
            "Interval": [fit.interval_hours for fit in s2.fits],
            "AIC": [fit.aic for fit in s2.fits],
            "F": [fit.f_statistic for fit in s2.fits],
            "Accepted": [fit.accepted for fit in s2.fits],
        },
        {"Interval": duration, "AIC": "{:,.1f}".format, "F": lambda value: number(value, 3)},
        detail=True,
    )


def _instruments(result: MethodComparison) -> Grid:
    spans = {
        "Latest gap": [each.last_hours for each in result.instruments],
        "Next by A1": [each.a1_hours for each in result.instruments],
        "Next by the staircase": [each.staircase_hours for each in result.instruments],
    }
    names = [each.instrument for each in result.instruments]
    return Grid(
        "Each instrument's next step", {"Instrument": names, **spans}, dict.fromkeys(spans, duration), detail=True
    )
