"""Stored data sets, and saved analyses that run on them."""

from __future__ import annotations

import datetime as dt
from dataclasses import replace
from typing import Any

import numpy as np

from qcore import InputError
from qcore.store import Actor, Store, data_sets
from qcore.store.schema import DataSet, SavedAnalysis
from qcore.tables import Table
from qcore.words import listed, plural, quoted
from ui import catalogue
from ui.analysis import Analysis, Outcome
from ui.options import is_blank
from ui.view import name_options


def store_table(store: Store, actor: Actor, name: str, table: Table) -> DataSet:
    return data_sets.add(store, actor, name, table.to_bytes(), row_count=len(table), columns=table.columns)


def replace_table(store: Store, actor: Actor, data_set: DataSet, table: Table) -> DataSet:
    """Store a new version. Saved analyses then run on it, and the earlier versions are kept."""
    return data_sets.add_version(store, actor, data_set, table.to_bytes(), row_count=len(table), columns=table.columns)


def stored_table(store: Store, data_set_id: int, version: int | None = None) -> Table:
    table = Table.from_bytes(data_sets.content(store, data_set_id, version))
    return table.renamed(store.get(DataSet, data_set_id).name)


def named(store: Store, model: Any, name: str) -> Any:
    if (record := store.find(model, name)) is None:
        names = listed(quoted(record.name) for record in store.all(model)) or "none yet"
        raise InputError(f"There is no {model.noun} called {quoted(name)}. Those stored: {names}.")
    return record


def save_analysis(
    store: Store,
    actor: Actor,
    name: str,
    kind: str,
    outcome: Outcome,
    data: DataSet | str | None,
    *,
    pinned: bool = False,
    replacing: SavedAnalysis | None = None,
) -> SavedAnalysis:
    """`data` is the data set that the outcome ran on, or the name under which to store its table."""
    with store.writing(actor, SavedAnalysis.add_role):
        if isinstance(data, str):
            data = None if outcome.table is None else store_table(store, actor, data, outcome.table)
        fields = {
            "kind": kind,
            "options": outcome.options.model_dump(mode="json"),
            "data_set_id": data.id if data else None,
            "data_version": data.latest if data and pinned else None,
        }
        existing = store.find(SavedAnalysis, name)
        if existing and all(getattr(existing, key) == value for key, value in fields.items()):
            return existing
        if existing and replacing and existing.id == replacing.id:
            return store.correct(actor, replacing, "Saved again", **fields)
        return store.add(actor, SavedAnalysis(name=name, **fields))


def table_of(store: Store, saved: SavedAnalysis) -> Table | None:
    return None if saved.data_set_id is None else stored_table(store, saved.data_set_id, saved.data_version)


def run_saved(
    store: Store, saved: SavedAnalysis, since: dt.date | None = None, until: dt.date | None = None
) -> Outcome:
    """Run on the current data, cut to the days from `since` to `until` inclusive if the data has dates."""
    analysis, table = catalogue.load(saved.kind), table_of(store, saved)
    try:
        if table is None or (since is None and until is None):
            return analysis.run(saved.options, table)
        column = _date_column(analysis, saved.options, table)
        if reason := _why_not_cut(analysis, saved.options, column):
            return replace(analysis.run(saved.options, table), notes=(f"This covers all the data: {reason}.",))
        return _run_within(analysis, saved.options, table, str(column), since or dt.date.min, until or dt.date.max)
    except InputError as error:
        raise InputError(name_options(str(error), analysis.labels)) from None


def _run_within(
    analysis: Analysis, options: dict[str, Any], table: Table, column: str, since: dt.date, until: dt.date
) -> Outcome:
    days = table.dates(column).astype("datetime64[D]")
    inside = (days >= np.datetime64(since)) & (days <= np.datetime64(until))
    ends = [f"from {since}"] * (since != dt.date.min) + [f"to {until}"] * (until != dt.date.max)
    period = " ".join(ends)
    if not inside.any():
        raise InputError(f"{table.name} has no row dated {period}.")
    undated = int(np.isnat(days).sum())
    notes = (f"Left out, with no date in {quoted(column)}: {plural(undated, 'row')}.",) if undated else ()
    return replace(analysis.run(options, table.take(inside)), period=f"{period}, by {quoted(column)}", notes=notes)


def _date_column(analysis: Analysis, options: dict[str, Any], table: Table) -> str | None:
    """The date column that the analysis itself uses, or else the table's first."""
    used = [
        table.find(entry)
        for name, entry in options.items()
        if analysis.options[name].kind.name == "column" and isinstance(entry, str)
    ]
    return next((column for column in (*used, *table.columns) if table.kind(column) == "date"), None)


def _why_not_cut(analysis: Analysis, options: dict[str, Any], column: str | None) -> str:
    if column is None:
        return "it has no date column to cut it to the period by"
    for name, option in analysis.options.items():
        if option.prompt.by_position and not is_blank(options.get(name)):
            return f"{analysis.labels[name]} counts from the first row, and would move if the data were cut"
    return ""
