"""The drift and control-chart methods: their options and their view."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from calib.customary import DriftInterval, control_chart_method, drift_method
from calib.customary.errors import MeasuredErrors
from qcore import InputError
from qcore.checks import positive
from qcore.durations import YEAR, duration
from qcore.tables import Table
from qcore.words import listed, number, plural, quoted
from ui.analyses.calibration import records
from ui.analyses.calibration.headings import find_measure, refuse_unlike_units
from ui.analyses.calibration.wording import as_given
from ui.analysis import Example, analysis
from ui.options import MORE, AnyColumn, Count, DateColumn, Fraction, Number, NumberColumn, Options, option
from ui.view import Chart, Figure, View, later, view_of

COLUMNS = "More: columns"
FOUND = (*records.ERROR, "as found")
LEFT = (
    "as left error",
    "error (as left)",
    "error as left",
    "as-left error",
    "as left",
    "as-left",
    "left",
    "error after adjustment",
)
SYNONYMS = {
    "instrument_column": records.INSTRUMENT,
    "date_column": records.DATE,
    "error_column": FOUND,
    "adjusted_column": records.ADJUSTED,
}
TITLES = {"drift": "Drift method", "control-chart": "Control-chart method"}
EXAMPLE_FILE, EXAMPLE_ABOUT = "transmitter-errors.csv", "as-found and as-left errors of 24 pressure transmitters."


def _column(label: str, hint: str) -> Any:
    return option(label, hint, None, section=COLUMNS, placeholder="found by its name")


def left_column_option(section: str) -> Any:
    hint = "The error after the calibration. An empty cell means as found, or 0 after an adjustment."
    return option("As-left column", hint, None, section=section, placeholder="found by its name")


def left_column(table: Table, given: str | None) -> str | None:
    return find_measure(table.columns, LEFT) if given is None else table.find(given)


def _instruments(table: Table, entries: Mapping[str, Any]) -> list[str]:
    column = entries.get("instrument_column") or table.find_any(*records.INSTRUMENT)
    return sorted(table.codes(column)[1]) if column and column in table.columns else []


class ChartOptions(Options):
    instrument: str | None = option(
        "Instrument", "Use this instrument's records alone.", None, placeholder="all together", menu=_instruments
    )
    tolerance: Number | None = option("Tolerance, ±", "The largest error, of either sign, that is in tolerance.", None)
    target: Fraction = option("Share within the band", "The interval ends when this band reaches a limit.", 0.95)
    lower: Number | None = option("Lower limit", "In place of a ± tolerance.", None, section=MORE)
    upper: Number | None = option("Upper limit", "In place of a ± tolerance.", None, section=MORE)
    zeroed: bool = option(
        "Adjusted at every calibration", "With no as-left error, take it to be 0 each time.", False, section=MORE
    )
    instrument_column: AnyColumn | None = _column("Instrument column", "With none, all rows are of one instrument.")
    date_column: DateColumn | None = _column("Date column", "The date of each calibration.")
    error_column: NumberColumn | None = _column("As-found column", "The error found, at one point of the range.")
    left_column: NumberColumn | None = left_column_option(COLUMNS)
    adjusted_column: AnyColumn | None = _column("Adjusted column", "Whether it was adjusted: yes or no.")

    @property
    def limits(self) -> dict[str, Any]:
        if self.tolerance is None:
            return {"lower": self.lower, "upper": self.upper}
        if self.lower is not None or self.upper is not None:
            raise InputError("Give either `tolerance` or `lower` and `upper`, not both.")
        return {"lower": -positive("tolerance", self.tolerance), "upper": self.tolerance}


class DriftOptions(ChartOptions):
    degree: Count = option("Degree", "Of the drift in time: 1 for a steady drift, up to 3.", 1, section=MORE)
    start: Number = option("Error as left", "The error with which the item starts its interval.", 0.0, section=MORE)
    start_uncertainty: Number = option("Its standard uncertainty", "That of the calibration.", 0.0, section=MORE)
    max_uncertainty: Number | None = option(
        "Largest uncertainty", "End the interval when the standard uncertainty grows to this.", None, section=MORE
    )


def _has_errors(table: Table) -> bool:
    found = records.measure_column(table, None, FOUND)
    return bool(found and table.kind(found) == "number" and table.find_any(*records.DATE))


def _example(**entries: str) -> Example:
    return Example(EXAMPLE_ABOUT, EXAMPLE_FILE, {"tolerance": "0.25", **entries})


@analysis(_example(), fits=_has_errors)
def drift(options: DriftOptions, table: Table) -> DriftInterval:
    """The variables method of NCSLI RP-1. A drift is an as-found error less the previous as-left one.

    The file has a row for each calibration: date, as-found error, and optionally instrument, as-left error, adjusted.
    """
    errors, name, doubts = _read_errors(table, options)
    settings = options.model_dump(include={"target", "degree", "start", "start_uncertainty", "max_uncertainty"})
    times, drifts = errors.drifts()
    result = drift_method(times, drifts, **options.limits, **settings, name=name)
    return replace(result, warnings=(*doubts, *result.warnings))


@analysis(_example(instrument="PT-107"), fits=_has_errors)
def control_chart(options: ChartOptions, table: Table) -> DriftInterval:
    """Method 2 of ILAC-G24: a line through the errors against the time since the last adjustment.

    The file has a row for each calibration: date, as-found error, and optionally instrument, as-left error, adjusted.
    """
    errors, name, doubts = _read_errors(table, options)
    result = control_chart_method(*errors.since_adjustment(), **options.limits, target=options.target, name=name)
    return replace(result, warnings=(*doubts, *result.warnings))


def _read_errors(table: Table, options: ChartOptions) -> tuple[MeasuredErrors, str, list[str]]:
    left = left_column(table, options.left_column)
    instrument, date, found, adjusted = (
        records.measure_column(table, getattr(options, name), synonyms) for name, synonyms in SYNONYMS.items()
    )
    if date is None or found is None:
        raise InputError(
            f"Choose `{'date_column' if date is None else 'error_column'}`: {table.name} has no column of the usual "
            f"name. Its columns are {listed(map(quoted, table.columns))}."
        )
    refuse_unlike_units((found, left))
    names = table.texts(instrument, required=True) if instrument else np.full(len(table), "instrument", object)
    rows = np.arange(len(table))
    if options.instrument is not None:
        rows = np.flatnonzero([name.casefold() == options.instrument.strip().casefold() for name in names])
        if not len(rows):
            raise InputError(f"{table.name} has no `instrument` {quoted(options.instrument)}.")
    dates, before = table.dates(date, required=True)[rows], table.numbers(found)[rows]
    after = table.numbers(left)[rows] if left else None
    marks = table.texts(adjusted)[rows] if adjusted and not options.zeroed else np.full(len(rows), options.zeroed)
    try:
        errors = MeasuredErrors.of(names[rows], dates, before, left=after, adjusted=marks)
    except InputError as error:
        raise InputError(error.message, index=None if error.index is None else rows[error.index]) from None
    doubts = []
    if not (left or adjusted or options.zeroed):
        doubts.append(
            "With no as-left errors, the instruments are taken never to be adjusted. If they are, set `zeroed`."
        )
    if blank := int((np.isnan(errors.found) & ~errors.history.first).sum()):
        doubts.append(f"Left out {plural(blank, 'calibration')} with no as-found error.")
    return errors, found, doubts


def drift_chart(result: DriftInterval, title: str, *, half: bool = False) -> Chart:
    caption = f"The band is expected to hold {as_given(result.target)} of errors."
    return Chart(title, later("ui.analyses.metrology.customary_drawing:drift", result), caption, half)


@view_of.register
def view(result: DriftInterval) -> View:
    hours, by_drift = result.interval_hours, result.method == "drift"
    event = f"the {as_given(result.target)} band of the error reaches a limit"
    if result.max_uncertainty is not None:
        grows = f"the uncertainty reaches {number(result.max_uncertainty)}"
        event = grows if result.lower is None and result.upper is None else f"{grows} or {event}"
    verdict = f"Calibrate within {duration(hours)} of {'a calibration' if by_drift else 'an adjustment'}: then {event}."
    if not hours:
        verdict = f"No interval is short enough: {event} from the start." if hours == 0 else "The errors set no limit."
    rate, findings = result.coefficients[1] * YEAR, []
    if result.trend_hours:
        findings.append(
            f"The trend alone reaches a limit after {duration(result.trend_hours)}, when half would be out."
        )
    if hours == 0:
        findings.append("The scatter alone fills the tolerance. Look for a wrong entry, or for unlike instruments.")
    return View(
        title=TITLES[result.method],
        verdict=verdict,
        tone="neutral" if hours else "caution",
        findings=findings,
        figures=[
            Figure("Interval", duration(hours), "", hours),
            Figure("Drift a year", number(rate, 3), "at first" * (len(result.coefficients) > 2), rate),
            Figure("Scatter", number(result.residual_sd, 3), "standard deviation", result.residual_sd),
            Figure("Points", f"{len(result.times):,}", "", len(result.times)),
        ],
        charts=[drift_chart(result, "Drift between calibrations" if by_drift else "Error since adjustment")],
        method=("NCSLI RP-1, variables method" if by_drift else "ILAC-G24, method 2")
        + f". Least squares, with a prediction band at k = {number(result.coverage_factor, 3)} "
        f"({plural(result.dof, 'degree')} of freedom). The scatter is taken to be the same at all times.",
    )
