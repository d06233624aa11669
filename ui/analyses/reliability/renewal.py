"""Forecasting failures from laws of life and repair."""

from calib.life import Exponential, parse_law
from calib.reliability import Renewal, renewal
from calib.reliability.spans import check_span
from qcore import InputError
from qcore.durations import YEAR, duration
from qcore.words import number, percent, plural
from ui.analyses.reliability.wording import chart, figure, law_words
from ui.analysis import Example, analysis
from ui.options import MORE, Count, Duration, LawText, Options, option
from ui.view import View, view_of


class RenewalOptions(Options):
    life: LawText = option("Life law", "The law of the time to failure, such as weibull:shape=2,scale=3y.")
    time: Duration = option("Period", "How far ahead to look, starting with new items.")
    items: Count = option("Items", "How many work side by side.", 1)
    mttr: Duration | None = option("Mean repair time", "Repairs at a constant rate.", None, placeholder="instant")
    repair: str | None = option(
        "Law of repair time", "Instead of a mean: a law, such as lognormal:median=8h,sigma=0.5.", None, section=MORE
    )


@analysis(
    Example(
        "the seals of 12 pumps, over two years.",
        options={"life": "weibull:shape=3.5,scale=6mo", "time": "2y", "items": "12", "mttr": "2d"},
    )
)
def run(options: RenewalOptions) -> Renewal:
    """Each repair leaves the item as good as new."""
    if options.mttr and options.repair:
        raise InputError("Give `mttr` or `repair`, not both.")
    repair = parse_law(options.repair) if options.repair else None
    if options.mttr:
        repair = Exponential(check_span("mttr", options.mttr))
    return renewal(parse_law(options.life), options.time, repair=repair, items=options.items)


@view_of.register
def view(result: Renewal) -> View:
    end = f"at {duration(result.time_hours)}"
    figures = [
        *figure("Failures", result.failures),
        *figure("Failures a year, each", YEAR * result.intensity_per_hour, note=end),
    ]
    charts = [
        chart("Failures so far", "drawing:renewal_function", result, half=True),
        chart("Failure flow of one item", "drawing:renewal_intensity", result, half=True),
    ]
    settles = f"In the long run each item fails {number(YEAR * result.intensity_limit_per_hour, 3)} times a year"
    if result.repair:
        settles += f" and is available {percent(result.availability_limit)} of the time"
        figures += [
            *figure("Repairs finished", result.repairs),
            *figure("Availability", result.availability, percent, end),
            *figure("Time worked", result.uptime_hours, duration, "by all the items"),
        ]
        charts.append(chart("Availability", "drawing:renewal_availability", result))
    return View(
        title=f"Forecast for {plural(result.items, 'new item')}",
        verdict=f"Expect {plural(result.failures, 'failure')} in {duration(result.time_hours)}.",
        findings=[f"{settles}."],
        figures=figures,
        charts=charts,
        method=f"The renewal equation. Life: {law_words(result.life)}. "
        f"Repair: {law_words(result.repair) if result.repair else 'instant'}.",
    )
