"""Stored data sets, and saved analyses that run on them."""

from __future__ import annotations

from typing import Any, NamedTuple

from qcore.store import Actor, Conflict, Store, data_sets
from qcore.store.schema import DataSet, SavedAnalysis
from qcore.tables import Table
from qcore.words import quoted
from ui.analysis import Outcome


class DataVersion(NamedTuple):
    data_set_id: int
    number: int


def version_of(store: Store, data_set_id: int, number: int | None = None) -> DataVersion:
    """A given version of a data set, or its latest."""
    return DataVersion(data_set_id, number or store.get(DataSet, data_set_id).latest)


def store_table(store: Store, actor: Actor, name: str, table: Table) -> DataSet:
    return data_sets.add(store, actor, name, table.to_bytes(), row_count=len(table), columns=table.columns)


def replace_table(store: Store, actor: Actor, data_set: DataSet, table: Table) -> DataSet:
    """Store a new version. Saved analyses then run on it, and the earlier versions are kept."""
    return data_sets.add_version(store, actor, data_set, table.to_bytes(), row_count=len(table), columns=table.columns)


def stored_table(store: Store, data_set_id: int, version: int | None = None) -> Table:
    table = Table.from_bytes(data_sets.content(store, data_set_id, version))
    return table.renamed(store.get(DataSet, data_set_id).name)


def save_analysis(
    store: Store,
    actor: Actor,
    name: str,
    kind: str,
    outcome: Outcome,
    data: DataVersion | str | None,
    *,
    pinned: bool = False,
    replacing: SavedAnalysis | None = None,
) -> SavedAnalysis:
    """`data` is the version of the data set that the outcome ran on, or the name under which to store its table."""
    with store.writing(actor, SavedAnalysis.add_role):
        if isinstance(data, str):
            data = None if outcome.table is None else _stored_as(store, actor, data, outcome.table)
        fields: dict[str, Any] = {
            "kind": kind,
            "options": outcome.options.model_dump(mode="json"),
            "data_set_id": data.data_set_id if data else None,
            "data_version": data.number if data and pinned else None,
        }
        existing = store.find(SavedAnalysis, name)
        if existing and all(getattr(existing, key) == value for key, value in fields.items()):
            return existing
        if existing and replacing and existing.id == replacing.id:
            return store.correct(actor, replacing, "Saved again", **fields)
        return store.add(actor, SavedAnalysis(name=name, **fields))


def _stored_as(store: Store, actor: Actor, name: str, table: Table) -> DataVersion:
    try:
        return version_of(store, store_table(store, actor, name, table).id)
    except Conflict:
        raise Conflict(
            f"A data set with other contents is called {quoted(name)}. Store this one under another name, or first as "
            "that one's new version (Data, Data sets, or: gaugewise data add NAME FILE --replace)."
        ) from None


def table_of(store: Store, saved: SavedAnalysis) -> Table | None:
    return None if saved.data_set_id is None else stored_table(store, saved.data_set_id, saved.data_version)
