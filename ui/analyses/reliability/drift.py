"""The interval for a drifting parameter."""

from calib.reliability import DriftInterval, drift_interval
from qcore.durations import duration
from ui.analyses.reliability.wording import chart, figure, level
from ui.analysis import Example, analysis
from ui.options import Duration, Fraction, Number, Options, option
from ui.view import View, view_of


class DriftOptions(Options):
    rate: Number = option("Mean drift", "How far the parameter moves on average; negative if it falls.")
    rate_sd: Number = option("Spread of drift", "The standard deviation of that drift between units.")
    per: Duration = option("In a time of", "The time over which that drift builds up, such as 1y.", 1.0)
    initial: Number = option("Value now", "The parameter's value just after service.", 0)
    usl: Number | None = option("Upper limit", "The greatest value allowed.", None)
    lsl: Number | None = option("Lower limit", "The least value allowed.", None)
    risk: Fraction = option("Risk", "The share of units that may pass a limit before service: 0.05 or 5%.", 0.05)


@analysis(
    Example(
        "the zero of a pressure transmitter, in percent of span.",
        options={"rate": "0.12", "rate_sd": "0.05", "per": "1y", "usl": "0.25", "lsl": "-0.25"},
    )
)
def run(options: DriftOptions) -> DriftInterval:
    return drift_interval(**options.model_dump())


@view_of.register
def view(result: DriftInterval) -> View:
    interval, risk = result.interval_hours, level(result.risk)
    if interval is None:
        verdict = f"Drift sets no interval: fewer than {risk} of units ever reach a limit."
    elif interval == 0:
        verdict = "Service is already due: the parameter is at or beyond a limit."
    else:
        verdict = f"Service every {duration(interval)}: by then {risk} of units have drifted past a limit."
    findings = []
    if thumb := result.rule_of_thumb_hours:
        findings.append(
            f"The mean drift takes {duration(result.mean_time_hours)} to reach the limit, and by then half have passed "
            f"it. The rule of thumb, which ignores the spread, gives {duration(thumb[0])} to {duration(thumb[1])}."
        )
    caption = f"The band holds all but the fastest and the slowest {risk} of units."
    return View(
        title="Interval from drift",
        verdict=verdict,
        tone="bad" if interval == 0 else "neutral",
        findings=findings,
        figures=[
            *figure("Interval", interval, duration),
            *figure("Mean time to limit", result.mean_time_hours, duration),
        ],
        charts=[chart("The parameter over time", "drawing:drift_fan", result, caption=caption)] if interval else [],
        method="Straight-line drift at a rate that is normally distributed between units.",
    )
