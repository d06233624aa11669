"""Stored tables. The store keeps their bytes and does not look inside."""

import hashlib
from collections.abc import Sequence

import sqlalchemy as sa

from qcore.errors import InputError
from qcore.store import rows
from qcore.store.actors import Actor
from qcore.store.database import Store
from qcore.store.schema.saved import DataSet, DataVersion
from qcore.store.writing import Write

LARGEST_BYTES = 250_000_000

_versions = DataVersion.__table__.c


def add(
    store: Store, actor: Actor, name: str, content: bytes, *, row_count: int, columns: Sequence[str], note: str = ""
) -> DataSet:
    """Store a table under a new name. The same contents under the same name again store nothing."""
    record = DataSet(name=name, note=note, row_count=row_count, columns=list(columns))
    sha256 = _checked_digest(content)
    with store.writing(actor, DataSet.add_role) as write:
        existing = store.find(DataSet, name)
        if existing and _latest_digest(write, existing) == sha256:
            return existing
        stored = write.add(record, parts={"sha256": sha256})
        _insert_version(write, stored, content, sha256)
        return stored


def add_version(
    store: Store,
    actor: Actor,
    data_set: DataSet,
    content: bytes,
    *,
    row_count: int,
    columns: Sequence[str],
    reason: str = "New data",
) -> DataSet:
    """Give a data set new contents, on which its saved analyses then run. Unchanged contents store nothing."""
    sha256 = _checked_digest(content)
    with store.writing(actor, DataSet.add_role) as write:
        stored = write.live(DataSet, data_set.id)
        if (previous := _latest_digest(write, stored)) == sha256:
            return stored
        changes = {"latest": stored.latest + 1, "row_count": row_count, "columns": list(columns)}
        parts = {"sha256": (previous, sha256)}
        stored = write.correct(stored, data_set.version, reason, changes, action="add version", parts=parts)
        _insert_version(write, stored, content, sha256)
        return stored


def rename(store: Store, actor: Actor, data_set: DataSet, name: str, *, note: str | None = None) -> DataSet:
    with store.writing(actor, DataSet.add_role) as write:
        stored = write.live(DataSet, data_set.id)
        write.require_owner(stored)
        changes = {"name": name} if note is None else {"name": name, "note": note}
        return write.correct(stored, data_set.version, "Renamed", changes)


def content(store: Store, data_set_id: int, number: int | None = None) -> bytes:
    """The bytes of one version, by default the latest."""
    with store.reading() as connection:
        data_set = rows.get(connection, DataSet, data_set_id)
        number = data_set.latest if number is None else number
        if not 1 <= number <= data_set.latest:
            raise InputError(f"The {data_set.described()} has versions 1 to {data_set.latest}, and no {number}.")
        query = sa.select(_versions.content).where(_versions.data_set_id == data_set.id, _versions.number == number)
        return connection.execute(query).scalar_one()


def _checked_digest(content: bytes) -> str:
    if len(content) > LARGEST_BYTES:
        raise InputError(f"A stored data set can take {LARGEST_BYTES // 10**6} MB; this is {len(content) / 1e6:.0f}.")
    return hashlib.sha256(content).hexdigest()


def _latest_digest(write: Write, data_set: DataSet) -> str:
    latest = (_versions.data_set_id == data_set.id) & (_versions.number == data_set.latest)
    return write.connection.execute(sa.select(_versions.sha256).where(latest)).scalar_one()


def _insert_version(write: Write, data_set: DataSet, content: bytes, sha256: str) -> None:
    row = {"data_set_id": data_set.id, "number": data_set.latest, "sha256": sha256, "content": content}
    write.connection.execute(sa.insert(DataVersion), row)
