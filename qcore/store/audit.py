"""Reading the audit trail. No operation changes or deletes an entry."""

import datetime as dt

import sqlalchemy as sa

from qcore.store.database import Store
from qcore.store.schema import AuditEntry, Record

_entries = AuditEntry.__table__.c


def of_record(store: Store, record: Record) -> list[AuditEntry]:
    """All that happened to one record, oldest first."""
    covers = (_entries.first_id <= record.id) & (_entries.last_id >= record.id)
    query = sa.select(AuditEntry).where(_entries.table_name == record.__table__.name, covers)
    return store.load(query.order_by(_entries.id))


def latest(store: Store, *, since: dt.datetime | None = None, limit: int | None = 200) -> list[AuditEntry]:
    """Newest first."""
    query = sa.select(AuditEntry).order_by(_entries.id.desc()).limit(limit)
    return store.load(query if since is None else query.where(_entries.at >= since))
