"""How long reports take to write: python -m benchmarks.reports"""

import datetime as dt
from functools import partial

import numpy as np

from benchmarks.timing import report, seconds
from qcore.tables import Table
from ui import catalogue
from ui.reports import FORMATS, Document, Section, export_view, render
from ui.view import Grid, View

CHARTS = 20
SUBGROUPS = 100


def control_charts(format: str) -> bytes:
    """Analyse, draw and write X-bar and R charts until the report holds twenty."""
    rng = np.random.default_rng(8)
    sections: list[Section] = []
    while sum(len(section.pictures) for section in sections) < CHARTS:
        table = Table.from_columns({"Bore, mm": rng.normal(25, 0.01, 5 * SUBGROUPS).round(4)})
        outcome = catalogue.load("chart").run({"kind": "xbar-r", "value": ["Bore, mm"], "subgroup_size": 5}, table)
        sections.append(Section(f"Line {len(sections) + 1}", outcome.view, outcome.data))
    document = Document("Weekly process report", sections)
    if document.missing:
        raise RuntimeError(document.missing)
    return render(document, format)


def long_list(rows: int) -> View:
    columns = {
        "Instrument": [f"MIC-{row:05}" for row in range(rows)],
        "Family": ["Outside micrometers"] * rows,
        "Location": ["Turning shop"] * rows,
        "Due": [dt.date(2026, 1, 1) + dt.timedelta(days=row % 365) for row in range(rows)],
        "Days left": np.arange(rows) % 365,
    }
    return View("Due list", "Many instruments are due.", grids=[Grid("Instruments", columns)])


def main() -> None:
    first = seconds(partial(control_charts, "pdf"), runs=1, warm_up=False)
    report(f"PDF with {CHARTS} control charts of {SUBGROUPS} points, imports included", first, "s", at_most=10)
    for format in FORMATS:
        report(f"The same as {format.upper()}, warm", seconds(partial(control_charts, format), 1, warm_up=False), "s")
    for format, rows in (("pdf", 2000), ("xlsx", 10_000), ("xlsx", 100_000)):
        taken = seconds(partial(export_view, long_list(rows), format), 1, warm_up=False)
        report(f"{format.upper()} with a table of {rows:,} rows", taken, "s")


if __name__ == "__main__":
    main()
