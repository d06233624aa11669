"""Importing verifications: a preview, and then all of them or none."""

import datetime as dt
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from qcore import InputError
from qcore.results import DETAIL
from qcore.store import Actor, Store, importing
from qcore.store.history import HistoryRecord
from qcore.store.importing import Imported
from qcore.store.rows import in_bulk
from qcore.store.schema import Family
from qcore.words import listed, plural, quoted
from ui.plant.history.reading import Incoming
from ui.view import Figure, Grid, View, view_of

SHOWN = 8


@dataclass(frozen=True, kw_only=True, eq=False)
class HistoryImport(Imported):
    """With `preview`, what an import would do. `failures` counts the file's fails, so that a misreading shows."""

    preview: bool
    source: str
    failures: int
    first_date: dt.date
    last_date: dt.date
    read_as: tuple[str, ...]
    sample: tuple[HistoryRecord, ...] = field(metadata=DETAIL)


def preview_import(store: Store, incoming: Incoming) -> HistoryImport:
    with _located(incoming):
        return _result(importing.preview(store, incoming.records), incoming, preview=True)


@in_bulk()
def import_history(store: Store, actor: Actor, incoming: Incoming) -> HistoryImport:
    """Add what the register lacks. A new family takes the interval that the file gives it."""
    with _located(incoming), store.writing(actor, "engineer"):
        imported = importing.import_history(store, actor, incoming.records, source=incoming.source)
        for name in incoming.family_intervals.keys() & set(imported.new_families):
            if family := store.find(Family, name):
                store.correct(actor, family, "Imported", interval_hours=incoming.family_intervals[name])
    return _result(imported, incoming, preview=False)


@contextmanager
def _located(incoming: Incoming) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if error.index is None:
            raise
        raise InputError(f"{incoming.place(error.index)}: {error.message} Nothing was imported.") from None


def _result(imported: Imported, incoming: Incoming, *, preview: bool) -> HistoryImport:
    records, warnings = incoming.records, [*incoming.warnings, *imported.warnings]
    if undated := [quoted(name) for name in imported.new_families if name not in incoming.family_intervals]:
        warnings.append(f"Nothing falls due in a new family until you give it an interval: {listed(undated, most=4)}.")
    placed = {record.instrument for record in records if record.family or record.details.get("interval_hours")}
    if loose := len(set(imported.new_instruments) - placed):
        warnings.append(
            f"In no family, and so with no due date: {plural(loose, 'new instrument')}."
            + " Give `family` to put them in one." * preview
        )
    return HistoryImport(
        **vars(replace(imported, warnings=tuple(warnings))),
        preview=preview,
        source=incoming.source,
        failures=sum(record.as_found == "fail" for record in records),
        first_date=min(record.date for record in records),
        last_date=max(record.date for record in records),
        read_as=incoming.guesses,
        sample=tuple(records[:SHOWN]),
    )


@view_of.register
def import_view(result: HistoryImport) -> View:
    added, total = plural(result.added, "verification"), result.added + result.skipped
    if not result.added:
        verdict = f"Nothing to add: the register has all of {result.source} already."
    elif result.preview:
        verdict = f"Importing {result.source} would add {added}. Nothing is stored yet."
    else:
        verdict = f"Added {added} from {result.source}."
    rows = result.sample
    columns: dict[str, list[Any]] = {
        "Instrument": [row.instrument for row in rows],
        "Family": [row.family for row in rows],
        "Date": [row.date for row in rows],
        "As found": [row.as_found for row in rows],
        "As left": [None if row.as_left == "unknown" else row.as_left for row in rows],
        "Certificate": [row.certificate for row in rows],
        "Standards": [", ".join(row.standards) for row in rows],
        "Points": [len(row.points) for row in rows],
    }
    instruments, families = result.new_instruments, result.new_families
    days = dict.fromkeys(map(str, (result.first_date, result.last_date)))
    return View(
        title="Import",
        verdict=verdict,
        tone="good" if result.added and not result.preview else "neutral",
        findings=[
            f"Read {plural(total, 'verification')} dated {' to '.join(days)}, "
            f"with {result.failures:,} found out of tolerance.",
            *[f"The file was read as: {'; '.join(result.read_as)}."] * bool(result.read_as),
        ],
        figures=[
            Figure("To add" if result.preview else "Added", f"{result.added:,}", value=result.added),
            Figure("Skipped", f"{result.skipped:,}", "on record already", result.skipped),
            Figure("New instruments", f"{len(instruments):,}", listed(instruments, most=2), len(instruments)),
            Figure("New families", f"{len(families):,}", listed(families, most=2), len(families)),
        ],
        grids=[Grid("The first records, as read", {name: cells for name, cells in columns.items() if any(cells)})]
        * result.preview,
    )
