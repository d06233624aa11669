"""A saved analysis as a section: run again on its current data, within the report's period."""

from dataclasses import dataclass, replace

import numpy as np

from qcore import InputError
from qcore.store import Store
from qcore.store.schema import SavedAnalysis
from qcore.tables import Table
from qcore.words import plural, quoted
from ui import catalogue
from ui.options import is_blank
from ui.plant.saved import table_of
from ui.reports.document import Section
from ui.reports.period import Period
from ui.view import View, name_options

# Analyses of production data, where a week's rows are a fair sample. Histories, life data and designed studies would
# give wrong figures if they were cut short.
ROLLING_KINDS = (
    "chart",
    "capability",
    "histogram",
    "pareto",
    "stratify",
    "scatter",
    "regress",
    "checksheet",
    "frequencies",
    "graph",
)


@dataclass(frozen=True)
class _Cut:
    table: Table | None
    period: str
    warnings: tuple[str, ...] = ()


def saved_section(store: Store, saved_id: int, period: Period) -> Section:
    found = store.all(SavedAnalysis, id=saved_id)
    if not found:
        raise InputError("This saved analysis has been removed. Take it out of the report.")
    saved, whole = found[0], table_of(store, found[0])
    cut = _cut(saved, whole, period)
    if whole is not None and cut.table is not None and len(cut.table) == 0:
        verdict = "There is no data in this period."
        view = View(saved.name, verdict, "caution", warnings=cut.warnings, method="None applied")
        return Section(saved.name, view, f"{whole.name}, none of its {plural(len(whole), 'row')}", cut.period)
    analysis = catalogue.load(saved.kind)
    try:
        outcome = analysis.run(saved.options, cut.table)
    except InputError as error:
        raise InputError(name_options(str(error), analysis.labels)) from None
    view = replace(outcome.view, warnings=[*outcome.view.warnings, *cut.warnings])
    return Section(saved.name, view, outcome.data, cut.period)


def _cut(saved: SavedAnalysis, table: Table | None, period: Period) -> _Cut:
    if table is None or period.start is None:
        return _Cut(table, "")
    if _needs_whole_record(saved):
        return _Cut(table, "All of the data, since this analysis needs the whole record")
    for name, option in catalogue.load(saved.kind).options.items():
        if option.prompt.by_position and not is_blank(saved.options.get(name)):
            return _Cut(table, f"All of the data, since {quoted(option.prompt.label)} counts from the first row")
    column = _date_column(saved, table)
    if column is None:
        return _Cut(table, "All of the data, since it has no column of dates")
    dates = table.dates(column)
    dated = dates[~np.isnat(dates)]
    start, end = (np.datetime64(moment.replace(tzinfo=None), "s") for moment in (period.start, period.end))
    if (dated == dated.astype("datetime64[D]")).all():
        start = start.astype("datetime64[D]")
        period = replace(period, start=period.start.replace(hour=0, minute=0))
    inside = (dates >= start) & (dates <= end)
    if size := saved.options.get("subgroup_size"):
        # Subgroups are counted from the first row, and a cut inside one would mix all that follow.
        subgroups = np.arange(len(dates)) // int(size)
        inside = np.isin(subgroups, subgroups[inside])
    warnings = []
    if undated := int((np.isnat(dates) & ~inside).sum()):
        warnings.append(f"Left out for having no date in {quoted(column)}: {plural(undated, 'row')}.")
    if len(dated) and not inside.any():
        span = f"{dated.min().item():%Y-%m-%d} to {dated.max().item():%Y-%m-%d}"
        warnings.append(f"The data runs from {span}. To use all of it, clear the report's period.")
    return _Cut(table.take(inside), f"{period}, by the column {quoted(column)}", tuple(warnings))


def _needs_whole_record(saved: SavedAnalysis) -> bool:
    """Two rolling kinds can compare periods themselves: a Pareto chart of before and after, and the Z chart."""
    compares = not is_blank(saved.options.get("period")) or saved.options.get("kind") == "z"
    return compares or saved.kind not in ROLLING_KINDS


def _date_column(saved: SavedAnalysis, table: Table) -> str | None:
    """The column of dates that the analysis itself uses, or else the first."""
    names = [name for name, option in catalogue.load(saved.kind).options.items() if option.kind.name == "column"]
    used = [table.find(entry) for name in names if isinstance(entry := saved.options.get(name), str) and entry]
    return next((column for column in (*used, *table.columns) if table.kind(column) == "date"), None)
