"""What a person sees of interval advice."""

from functools import partial
from typing import Any

from calib.advice import HistoryAdvice
from calib.channel import IntervalAdvice
from calib.channel.result import Performance
from calib.history.records import WHOLE_FLEET
from calib.life.notation import describe_law
from qcore.durations import duration, natural_unit
from qcore.words import number, percent
from ui.analyses.calibration import interval_words as words
from ui.analyses.calibration.service import describe_service
from ui.analyses.calibration.state_graph import STATES, state_graph
from ui.analyses.calibration.wording import band_text, every, three_digits
from ui.view import Chart, Figure, Grid, Tone, View, later, view_of

DRAWING = "ui.analyses.calibration.interval_drawing"
INPUTS = {
    "life": "Life in tolerance",
    "verify": "Verification time",
    "restore": "Repair time",
    "recheck": "Recheck time",
    "alpha": "Alpha",
    "beta": "Beta",
}
METHODS = {
    "given": "the greatest readiness under the given law",
    "moments": "the greatest readiness under the worst law with the given moments",
    "fitted": "the greatest readiness under a law fitted by interval-censored maximum likelihood",
    "posterior": "the greatest posterior mean readiness over Weibull and lognormal laws, allowing for missed failures",
}


@view_of.register
def view(advice: IntervalAdvice) -> View:
    family = advice.family if isinstance(advice, HistoryAdvice) and advice.family != WHOLE_FLEET else None
    return View(
        title=f"Verification interval for {family}" if family else "Verification interval",
        verdict=words.verdict(advice),
        tone=_tone(advice),
        findings=words.findings(advice),
        figures=_figures(advice),
        charts=_charts(advice),
        grids=[_comparison(advice), _states(advice), _sensitivity(advice)],
        method=_method(advice),
    )


def _tone(advice: IntervalAdvice) -> Tone:
    if words.headline(advice).readiness < 0.5:
        return "caution"
    return "good" if words.keeps_today(advice) and advice.goal.at is None else "neutral"


def _figures(advice: IntervalAdvice) -> list[Figure]:
    shown, today = words.headline(advice), advice.current

    def against(text: str) -> str:
        return f"today {text}" if today else ""

    before = today or shown
    band = f"90% band: {band_text(shown.readiness_band)}" if shown.readiness_band else ""
    figures = [
        Figure("Interval", words.spell_headline(advice), against(duration(before.interval_hours)) or "of service"),
        Figure(
            "Guaranteed readiness" if advice.guaranteed else "Readiness",
            words.readiness_of(advice, shown),
            band or against(words.readiness_of(advice, before)) or "in service and in tolerance",
            shown.readiness,
        ),
        Figure(
            "In tolerance when due" + ", at least" * advice.guaranteed,
            words.assured(advice, shown.reliability),
            against(words.assured(advice, before.reliability)),
            shown.reliability,
        ),
        Figure(
            "Verifications a year",
            number(shown.verifications_per_year, 3),
            against(number(before.verifications_per_year, 3)) or "for each instrument",
            shown.verifications_per_year,
        ),
    ]
    if (cost := shown.cost_per_year) is not None:
        figures.append(Figure("Cost a year", number(cost), against(number(before.cost_per_year)), cost))
    return figures


def _charts(advice: IntervalAdvice) -> list[Chart]:
    shown = words.headline(advice)
    band = " The blue band holds the true readiness with a chance of 90%." if advice.curve.band else ""
    charts = [
        Chart(
            f"{'Guaranteed readiness' if advice.guaranteed else 'Readiness'} against the interval",
            later(f"{DRAWING}:readiness", advice),
            f"The green strip marks the intervals that are nearly as good as the best.{band}",
        )
    ]
    if advice.goal.prices is not None:
        charts.insert(0, Chart("Cost against the interval", later(f"{DRAWING}:cost", advice)))
    return [
        *charts,
        *_life_chart(advice),
        Chart(
            "Which input matters most",
            later(f"{DRAWING}:sensitivity", advice, INPUTS),
            "Readiness at the best interval when one input is a third smaller or a half larger.",
            half=True,
        ),
        Chart(
            f"Where the time goes, verifying {every(words.spell_headline(advice))}",
            partial(state_graph, shown.time_shares, advice.service),
        ),
    ]


def _life_chart(advice: IntervalAdvice) -> list[Chart]:
    if isinstance(advice, HistoryAdvice):
        caption = "Dots are the records, grouped by age; the line is the estimate. Both have 90% limits."
        return [Chart("The records against the estimate", later(f"{DRAWING}:records", advice), caption, half=True)]
    if advice.law is None and words.headline(advice).worst_law is None:
        return []
    title = "The worst law" if advice.guaranteed else "The life law"
    caption = describe_law(advice.law, duration) if advice.law else "No law with these moments gives less readiness"
    return [Chart(title, later(f"{DRAWING}:life", advice), f"{caption[0].upper()}{caption[1:]}.", half=True)]


def _comparison(advice: IntervalAdvice) -> Grid:
    named = {
        "Asked for": advice.chosen if advice.goal.at is not None else None,
        "Longest on target": advice.longest,
        "Round interval": advice.rounded,
        "Optimum": advice.best,
        "Today": advice.current,
    }
    rows: dict[str, Performance] = {name: row for name, row in named.items() if row is not None}
    size, unit = natural_unit(advice.best.interval_hours)
    columns: dict[str, list[Any]] = {
        "Choice": list(rows),
        f"Interval, {unit}s": [row.interval_hours / size for row in rows.values()],
        "Readiness": [row.readiness for row in rows.values()],
        "90% band": [row.readiness_band and band_text(row.readiness_band) for row in rows.values()],
        "In tolerance when due": [row.reliability for row in rows.values()],
        "Verifications a year": [row.verifications_per_year for row in rows.values()],
        "Cost a year": [row.cost_per_year for row in rows.values()],
    }
    return Grid(
        "The intervals side by side",
        {name: cells for name, cells in columns.items() if cells[0] is not None},
        {
            f"Interval, {unit}s": three_digits,
            "Readiness": partial(words.assured, advice, decimals=2),
            "In tolerance when due": partial(words.assured, advice),
            "Verifications a year": three_digits,
        },
    )


def _states(advice: IntervalAdvice) -> Grid:
    shown = {words.spell_headline(advice): words.headline(advice).time_shares}
    if advice.current:
        shown["Today"] = advice.current.time_shares
    if (simulation := advice.simulation) and simulation.formula_shares:
        at = duration(simulation.interval_hours)
        shown |= {f"Check at {at}: formula": simulation.formula_shares, "Check: simulated": simulation.time_shares}
    shares = {name: [getattr(column, state) for state in STATES] for name, column in shown.items()}
    columns = {"State": [state.title for state in STATES.values()], **shares}
    return Grid(
        "Share of time in each state", columns, dict.fromkeys(shares, partial(percent, decimals=2)), detail=True
    )


def _sensitivity(advice: IntervalAdvice) -> Grid:
    rows = [(item.input, response) for item in advice.sensitivity for response in (item.lower, item.higher)]
    size, unit = natural_unit(advice.best.interval_hours)
    interval = f"Best interval, {unit}s"
    return Grid(
        "The optimum when one input changes",
        {
            "Input": [INPUTS[name] for name, _ in rows],
            "Multiplied by": [response.factor for _, response in rows],
            interval: [response.interval_hours and response.interval_hours / size for _, response in rows],
            "Readiness": [response.readiness for _, response in rows],
        },
        {
            "Multiplied by": "{:.2f}".format,
            interval: three_digits,
            "Readiness": partial(words.assured, advice, decimals=2),
        },
        caption="A dash means that no interval would meet the floors." * any(r.readiness is None for _, r in rows),
        detail=True,
    )


def _method(advice: IntervalAdvice) -> str:
    aim = METHODS[advice.basis]
    if advice.goal.prices is not None:
        aim = aim.replace("greatest", "least").replace("readiness", "cost")
    if advice.law is not None:
        known = f"{'Most probable law' if advice.basis == 'posterior' else 'Law'}: {describe_law(advice.law, duration)}"
    else:
        spread = f", standard deviation {duration(advice.sd_life_hours)}" if advice.sd_life_hours else ""
        known = f"Mean life {duration(advice.mean_life_hours)}{spread}"
    return f"Seven-state semi-Markov model; {aim}. {known}. {describe_service(advice.service, advice.policy)}"
