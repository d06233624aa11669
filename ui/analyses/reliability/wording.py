"""Figures, fields and phrases that the reliability views share."""

import math
from collections.abc import Callable, Iterable
from typing import Any, Literal

from calib.life import Law, Mixture
from calib.life.goodness import GoodnessOfFit
from calib.life.notation import describe_law
from calib.life.region import Bounded
from qcore.durations import duration
from qcore.words import ABSENT, number, percent
from ui.analyses.reliability.units import HOURS_IN
from ui.options import MORE, option
from ui.view import Chart, Figure, Grid, later

LawName = Literal["weibull", "exponential", "lognormal", "gamma", "normal"]
LAW_LABELS = {"weibull": "Weibull", "best": "whichever fits best"}


def confidence_option() -> Any:
    return option("Confidence", "The confidence of the two-sided bounds: 0.95 or 95%.", 0.95, section=MORE)


def mission_time_option() -> Any:
    return option("Mission time", "The time over which the system must work, such as 1y.", 8766.0)


def chart(title: str, drawing: str, *arguments: Any, caption: str = "", half: bool = False) -> Chart:
    """`drawing` is 'module:function' in this package."""
    return Chart(title, later(f"ui.analyses.reliability.{drawing}", *arguments), caption, half)


def in_unit(unit: str) -> Callable[[float | None], str]:
    return lambda value: ABSENT if value is None else f"{number(value)} {unit}"


def plainly(value: float, unit: str) -> str:
    """A time in the file's unit, and in days, months or years where that is a count of thousands."""
    also = f" ({duration(value * HOURS_IN[unit])})" if unit in HOURS_IN and unit != "years" and value >= 1000 else ""
    return f"{number(value)} {unit}{also}"


def level(confidence: float) -> str:
    return f"{100 * confidence:g}%"


def chance(value: float | None) -> str:
    """A probability that may be tiny."""
    return f"{value:.2e}" if value is not None and 0 < value < 1e-5 else percent(value)


def span(bounds: Bounded, spell: Callable[[float], str] = number) -> str:
    if math.isinf(bounds.upper):
        return f"at least {spell(bounds.lower)}" if bounds.lower > 0 else "no bounds"
    return f"{spell(bounds.lower)} to {spell(bounds.upper)}"


def figure(label: str, value: float | None, spell: Callable[[float], str] = number, note: str = "") -> list[Figure]:
    """A figure, or none if it does not apply."""
    return [] if value is None else [Figure(label, spell(value), note, value if math.isfinite(value) else None)]


def rows_grid(title: str, rows: Iterable[Any], columns: dict[str, Any], **settings: Any) -> Grid:
    """A table of records. Each heading maps to a field's name, or to that name and the function that spells it."""
    records = list(rows)
    specs = {heading: spec if isinstance(spec, tuple) else (spec, None) for heading, spec in columns.items()}
    cells = {heading: [getattr(row, name) for row in records] for heading, (name, _) in specs.items()}
    return Grid(title, cells, {heading: spell for heading, (_, spell) in specs.items() if spell}, **settings)


def law_words(law: Law) -> str:
    """A law whose times are hours."""
    if not isinstance(law, Mixture):
        return describe_law(law, lambda hours: duration(hours) if hours >= 0 else f"-{duration(-hours)}")
    parts = [f"{percent(share)} {law_words(part)}" for part, share in zip(law.laws, law.shares, strict=True)]
    text = "; ".join(parts) if len(parts) > 1 else law_words(law.laws[0])
    return f"{text}, after {duration(law.failure_free)} free of failure" if law.failure_free else text


def pearson_grids(test: GoodnessOfFit | None, unit: str) -> list[Grid]:
    if test is None:
        return []
    columns = {f"Up to, {unit}": test.ends, "Observed": test.observed, "Expected": test.expected}
    caption = (
        f"Chi-square {number(test.chi_square)} on {test.degrees_of_freedom} degrees of freedom, "
        f"p = {number(test.p_value, 2)}."
    )
    return [Grid("Pearson's test of fit", columns, caption=caption, detail=True)]


def estimates_grids(fits: dict[str, Law | None]) -> list[Grid]:
    """One law as several methods estimate it."""
    laws = {method: law for method, law in fits.items() if law}
    columns = {"Method": list(laws), "Law": [describe_law(law) for law in laws.values()]}
    return [Grid("Other estimates", columns, detail=True)] if len(laws) > 1 else []
