"""Stored data sets, and saved analyses that run on them."""

from __future__ import annotations

from typing import Any

from qcore import InputError
from qcore.store import Actor, Store, data_sets
from qcore.store.schema import DataSet, SavedAnalysis
from qcore.tables import Table
from qcore.words import listed, quoted
from ui.analysis import Outcome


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
