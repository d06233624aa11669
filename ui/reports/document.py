"""A report ready to be written: its sections, and the facts that every format states."""

import logging
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from itertools import groupby

from qcore import InputError
from qcore.words import listed, plural, quoted
from ui.view import Chart, Grid, View

log = logging.getLogger("gaugewise.reports")

# Pixels across a chart. On A4 these print the charts' labels at about 7 pt.
FULL_WIDTH = 840
HALF_WIDTH = 410

TONE_WORDS = {"good": "Good", "caution": "Caution", "bad": "Act", "neutral": "Result"}

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Picture:
    """A drawn chart, or the reason why it could not be drawn."""

    title: str
    caption: str
    half: bool
    svg: str = ""
    problem: str = ""


@dataclass(frozen=True)
class Section:
    """One view with its data and period. A section that could not be made has a `problem` and no view."""

    title: str
    view: View | None = None
    data: str = ""
    period: str = ""
    problem: str = ""

    @cached_property
    def pictures(self) -> list[Picture]:
        """The charts, drawn once for all formats."""
        return [_picture(chart) for chart in _paired(self.view.charts)] if self.view else []

    @property
    def grids(self) -> list[Grid]:
        """The tables that have rows, with those of details last."""
        return sorted(filter(len, self.view.grids), key=lambda grid: grid.detail) if self.view else []

    @property
    def facts(self) -> list[tuple[str, str]]:
        if self.view is None:
            return []
        facts = [("Data", self.data or "As described above"), ("Period", self.period or "All of the data")]
        return [*facts, ("Method", self.view.method or self.view.title)]


@dataclass(frozen=True)
class Document:
    """A title and its sections. `made` is an aware time, shown in its own zone."""

    title: str
    sections: Sequence[Section]
    made: datetime = field(default_factory=lambda: datetime.now().astimezone())

    @property
    def stamp(self) -> str:
        return f"Made {spell_time(self.made)} with gaugewise {version()}"

    @property
    def missing(self) -> list[str]:
        """One line for each section or chart that the report lacks."""
        lines = [f"{section.title}: {section.problem}" for section in self.sections if section.view is None]
        for section in self.sections:
            lines += [f"{section.title}: {picture.problem}" for picture in section.pictures if picture.problem]
        return lines

    @property
    def missing_notice(self) -> str:
        titles = [quoted(section.title) for section in self.sections if section.view is None]
        if not titles:
            return ""
        return f"This report is incomplete. {plural(len(titles), 'section')} could not be made: {listed(titles)}."


def version() -> str:
    from importlib import metadata

    return metadata.version("gaugewise")


def spell_time(moment: datetime) -> str:
    return f"{moment:%Y-%m-%d %H:%M} ({zone_words(moment)})"


def zone_words(moment: datetime) -> str:
    """'Europe/Berlin', or 'UTC+01:00' where the zone has no name."""
    offset = f"{moment:%z}"
    return getattr(moment.tzinfo, "key", None) or f"UTC{offset[:3]}:{offset[3:5]}".removesuffix("+00:00")


def printable(text: object) -> str:
    """Text without the control characters that XML and PDF cannot hold."""
    return _NOT_XML.sub(" ", str(text))


def reason_for(error: Exception) -> str:
    """Why something failed, for a reader. An unexpected error may hold anything, so only the log gets its text."""
    if isinstance(error, InputError):
        return str(error)
    log.error("A part of a report failed.", exc_info=error)
    return f"An unexpected {type(error).__name__} occurred; the server's log has the details."


def _paired(charts: Sequence[Chart]) -> list[Chart]:
    """The charts, with a half-width one widened where it has no partner."""
    placed: list[Chart] = []
    for _, group in groupby(charts, key=lambda chart: chart.half):
        neighbours = list(group)
        if len(neighbours) % 2:
            neighbours[-1] = replace(neighbours[-1], half=False)
        placed += neighbours
    return placed


def _picture(chart: Chart) -> Picture:
    from defusedxml import ElementTree

    from ui.pictures import chart_svg, svg_size

    try:
        svg = printable(chart_svg(chart, HALF_WIDTH if chart.half else FULL_WIDTH))
        ElementTree.fromstring(svg)
        svg_size(svg)
    except Exception as error:
        problem = f"The chart {quoted(chart.title)} could not be drawn. {reason_for(error)}"
        return Picture(chart.title, chart.caption, chart.half, problem=problem)
    return Picture(chart.title, chart.caption, chart.half, svg=svg[svg.index("<svg") :])
