"""Wear and residual life."""

from typing import Literal

from calib.reliability import (
    DiagnosticSensitivity,
    NotchWear,
    ResidualLife,
    StressLife,
    diagnostic_sensitivity,
    notch_wear,
    residual_life,
    stress_life,
)
from qcore.durations import duration
from qcore.tables import Table
from qcore.words import number, percent
from ui.analyses.reliability.columns import Columns, column, has_columns
from ui.analyses.reliability.wording import chart, figure, rows_grid
from ui.analysis import Example, analysis
from ui.options import MORE, AnyColumn, Duration, Number, NumberColumn, Options, option
from ui.view import View, view_of


class DutyOptions(Options):
    assigned: Duration = option("Assigned life", "The life that the maker allows at rated duty, such as 40000h.")
    regime: AnyColumn | None = column("Regime", "The column of the regimes' names.", "regime, duty, mode, режим")
    time: AnyColumn | None = column(
        "Time served", "The column of the time spent in each regime.", "time, hours, served"
    )
    life: AnyColumn | None = column("Life in that regime", "The column of the life in that regime alone.", "life, mtbf")
    speed_factor: NumberColumn | None = column(
        "Speed factor", "The column of factors on each regime's life.", "speed factor", section=MORE
    )
    start_factor: Number = option("Start factor", "Above 1 when frequent starts add to the wear.", 1, section=MORE)


@analysis(
    Example(
        "a compressor that has idled, worked and been overloaded.",
        "compressor-duty.csv",
        {"assigned": "40000h", "regime": "Regime", "time": "Time, h", "life": "Life, h"},
    ),
    fits=has_columns(DutyOptions, "regime", "time", "life"),
)
def residual(options: DutyOptions, table: Table) -> ResidualLife:
    columns = Columns(options, table)
    result = residual_life(
        columns.hours("time"),
        columns.hours("life"),
        speed_factor=columns.numbers("speed_factor") if "speed_factor" in columns else None,
        regime=columns.texts("regime") if "regime" in columns else None,
        **options.model_dump(include={"assigned", "start_factor"}),
    )
    return columns.noting(result)


@view_of.register
def residual_view(result: ResidualLife) -> View:
    left, used = duration(abs(result.residual_life_hours)), percent(result.share_consumed, 0)
    columns = {
        "Regime": "regime",
        "Time served": ("time_hours", duration),
        "Life in it": ("life_hours", duration),
        "Life consumed": ("share_consumed", percent),
    }
    return View(
        title="Residual life",
        verdict=f"The item is overdue by {left}."
        if result.overdue
        else f"{left} are left at rated duty: {used} is used.",
        tone="bad" if result.overdue else "neutral",
        findings=[
            "If those lives are the means of constant failure rates instead, the chance of no failure over this duty "
            f"is {percent(result.reliability)}."
        ],
        figures=[
            *figure("Assigned life", result.assigned_life_hours, duration),
            *figure("Consumed", result.consumed_life_hours, duration),
            *figure("Residual life", max(0.0, result.residual_life_hours), duration),
        ],
        charts=[chart("Life consumed", "drawing:life_consumed", result)],
        grids=[rows_grid("Regimes", result.regimes, columns)],
        method="The shares of life used in each regime add (Palmgren and Miner's rule).",
    )


class NotchOptions(Options):
    before: Number = option("Notch length before", "The length of the reference notch when it was cut.")
    after: Number = option("Notch length now", "Its length now, in the same unit.")
    radius: Number = option("Radius of the cut", "The radius at which the cutter swung, in the same unit.")
    surface: Literal["flat", "convex", "concave"] = option("Surface", "Its form along the notch.", "flat")
    surface_radius: Number | None = option(
        "Radius of the surface", "For a convex or concave surface.", None, when={"surface": ("convex", "concave")}
    )
    used: Duration | None = option("Time between", "The operating time between the two measurements.", None)
    allowed: Number | None = option(
        "Wear allowed", "The depth of wear, since the cut, at which the part is spent.", None
    )


@analysis(
    Example(
        "a notch in a slideway, in mm.",
        options={"before": "2", "after": "1.5", "radius": "10", "used": "4000h", "allowed": "0.08"},
    )
)
def notch(options: NotchOptions) -> NotchWear:
    return notch_wear(**options.model_dump())


@view_of.register
def notch_view(result: NotchWear) -> View:
    left, verdict = result.residual_life_hours, f"The surface has worn by {number(result.depth, 3)}"
    spent = left is not None and left <= 0
    if left is not None:
        verdict += ", which uses up the wear allowed" if spent else f", and at this rate has {duration(left)} left"
    rate = result.wear_per_hour
    return View(
        title="Wear from a notch",
        verdict=f"{verdict}.",
        tone="bad" if spent else "caution" if result.warnings else "neutral",
        figures=[
            *figure("Wear", result.depth, note="in the unit of the lengths"),
            *figure("Wear in 1,000 hours", None if rate is None else 1000 * rate),
            *figure("Residual life", None if spent else left, duration),
            *figure("Notch depth left", result.notch_depth_left, note="cut anew before it goes"),
        ],
        charts=[chart("Wear over time", "drawing:wear_line", result)] if left is not None else [],
        method="The depth of a circular cut from its chord; wear is taken to go on at a steady rate.",
    )


class StressOptions(Options):
    stress: Number = option("Stress, MPa", "The steady tensile stress.")
    temperature: Number = option("Temperature, °C", "The temperature of the material.")
    activation_energy: Number = option("Activation energy, kJ/mol", "The energy that breaks an unstressed bond.")
    stress_sensitivity: Number = option("Stress sensitivity", "The kJ/mol by which each MPa lowers that energy.")
    period: Number = option("Vibration period, s", "The period of atomic vibration.", 1e-13, section=MORE)


@analysis(
    Example(
        "a loaded spring in a warm housing, with invented constants.",
        options={"stress": "45", "temperature": "120", "activation_energy": "220", "stress_sensitivity": "1.3"},
    )
)
def stress(options: StressOptions) -> StressLife:
    return stress_life(**options.model_dump())


@view_of.register
def stress_view(result: StressLife) -> View:
    return View(
        title="Life under stress and heat",
        verdict=f"At {number(result.stress)} MPa and {number(result.temperature)} °C the material lasts about "
        f"{duration(result.life_hours)}.",
        findings=["The life depends exponentially on the constants, so take it as an order of magnitude."],
        figures=[
            *figure("Life", result.life_hours, duration),
            *figure("10 °C hotter", result.life_10_degrees_hotter_hours, duration),
            *figure("10% more stress", result.life_10_percent_more_stress_hours, duration),
        ],
        method="Zhurkov's kinetic law of strength.",
    )


class SymptomOptions(Options):
    symptom_before: Number = option("Symptom before", "What you measure, such as vibration, on the sound item.")
    symptom_after: Number = option("Symptom after", "The same measurement on the worn item.")
    parameter_before: Number = option("Parameter before", "What really wears, such as a clearance, on the sound item.")
    parameter_after: Number = option("Parameter after", "The same parameter on the worn item.")


@analysis(
    Example(
        "vibration in mm/s against a bearing's clearance in mm.",
        options={
            "symptom_before": "2.0",
            "symptom_after": "3.1",
            "parameter_before": "0.05",
            "parameter_after": "0.06",
        },
    )
)
def symptom(options: SymptomOptions) -> DiagnosticSensitivity:
    return diagnostic_sensitivity(**options.model_dump())


@view_of.register
def symptom_view(result: DiagnosticSensitivity) -> View:
    return View(
        title="Diagnostic sensitivity",
        verdict=f"Each 1% of change in the parameter moves the symptom by {number(result.sensitivity, 3)}%.",
        findings=["Of several symptoms, watch the most sensitive one that you can measure repeatably."],
        figures=[
            *figure("Sensitivity", result.sensitivity),
            *figure("Change in symptom", result.symptom_change, percent),
            *figure("Change in parameter", result.parameter_change, percent),
        ],
        method="The relative change in the symptom over the relative change in the parameter.",
    )
