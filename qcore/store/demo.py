"""The demo plant's mark. Its records are simulated, so they are the only ones that are ever deleted."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import sqlalchemy as sa

from qcore.store.actors import Actor
from qcore.store.database import Store
from qcore.store.errors import Conflict
from qcore.store.schema.base import AuditEntry, metadata

_LOADED, _REMOVED = "load demo", "remove demo"


@dataclass(frozen=True)
class Removal:
    """`kept` counts demo records that the user's own refer to, such as a family. They are now the user's."""

    removed: int
    kept: int


def is_loaded(store: Store) -> bool:
    entries = AuditEntry.__table__.c
    query = sa.select(entries.action).where(entries.table_name == "", entries.action.in_((_LOADED, _REMOVED)))
    return store.load(query.order_by(entries.id.desc()).limit(1)) == [_LOADED]


@contextmanager
def loading(store: Store, actor: Actor) -> Iterator[None]:
    """Everything added inside is marked as demo, and is stored all together or not at all."""
    with store.writing(actor, "engineer", demo=True) as write:
        if is_loaded(store):
            raise Conflict("The demo plant is loaded already.")
        yield
        write.audit(_LOADED, title="Demo plant")


def remove(store: Store, actor: Actor) -> Removal:
    """Delete the demo records, with whatever was entered under them, such as a subgroup on a demo chart."""
    tables = [table for table in reversed(metadata.sorted_tables) if "demo" in table.c]
    with store.writing(actor, "engineer") as write:
        if not is_loaded(store):
            return Removal(removed=0, kept=0)
        removed = 0
        # Deleting a record can free another in a table that has had its turn.
        while deleted := sum(write.connection.execute(_delete_unused(table)).rowcount for table in tables):
            removed += deleted
        kept = sum(write.connection.execute(sa.update(t).where(t.c.demo).values(demo=False)).rowcount for t in tables)
        write.audit(_REMOVED, title="Demo plant", after={"removed": removed, "kept": kept})
        return Removal(removed, kept)


def _delete_unused(table: sa.Table) -> sa.Delete:
    statement = sa.delete(table).where(table.c.demo)
    for other in metadata.tables.values():
        for link in other.foreign_keys:
            mere_part = link.ondelete == "CASCADE" and "demo" not in other.c
            if link.references(table) and not mere_part:
                statement = statement.where(~sa.exists().where(link.parent == link.column))
    return statement
