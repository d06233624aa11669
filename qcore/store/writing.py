"""Changes to records. Each is written together with its audit entry."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import sqlalchemy as sa

from qcore.errors import InputError
from qcore.results import plain
from qcore.store import rows
from qcore.store.actors import Actor
from qcore.store.errors import Conflict
from qcore.store.schema import fields
from qcore.store.schema.base import AuditEntry, Named, Record, Row, folded_identity, metadata, models, now
from qcore.words import plural, quoted

R = TypeVar("R", bound=Record)
Values = Mapping[str, Any]


def request_key(key: str | None, *content: Any) -> str | None:
    """What tells a repeat from a new request. The content counts, so that a reused key cannot lose an entry."""
    return None if key is None else hashlib.sha256(json.dumps([key, *content], default=plain).encode()).hexdigest()


class Write:
    """An actor's open transaction, from `Store.writing`, which has checked their role."""

    def __init__(self, connection: sa.Connection, actor: Actor, *, demo: bool = False) -> None:
        self.connection = connection
        self.actor = actor
        self.demo = demo
        self.at = now()

    def audit(
        self,
        action: str,
        subject: Record | None = None,
        *,
        reason: str = "",
        before: Values | None = None,
        after: Values | None = None,
        **about: Any,
    ) -> None:
        if subject is not None:
            about |= {"table_name": subject.__table__.name, "first_id": subject.id, "last_id": subject.id}
            about["title"] = self._title(subject)
        entry = {"at": self.at, "actor": self.actor.name, "action": action, "reason": reason, **about}
        self.connection.execute(
            sa.insert(AuditEntry), entry | {"before": plain(before or {}), "after": plain(after or {})}
        )

    def live(self, model: type[R], record_id: int) -> R:
        record = rows.get(self.connection, model, record_id)
        if record.voided_at:
            raise Conflict(f"The {record.described()} has been voided: {quoted(record.void_reason)}.")
        return record

    def repeated(self, model: type[R], digest: str | None) -> R | None:
        """The record that an earlier request with this `request_key` added."""
        if digest is None:
            return None
        found = rows.load(self.connection, sa.select(model).where(model.__table__.c.request_key == digest))
        return found[0] if found else None

    def add(self, record: R, *, digest: str | None = None, reason: str = "", parts: Values | None = None) -> R:
        """`parts` tells the audit trail about rows that the caller stores with the record."""
        model = type(record)
        values = rows.content(record)
        demo = self._check_links(model, values)
        row = values | _folded(model, values) | self._stamp(demo) | {"request_key": digest}
        with _refusing_twins(record):
            record_id = self.connection.execute(sa.insert(model).returning(model.__table__.c.id), row).scalar_one()
        stored = rows.get(self.connection, model, record_id)
        self.audit("add", stored, reason=reason, after={**values, **(parts or {})})
        return stored

    def add_many(
        self, model: type[Record], checked: Sequence[Values], *, title: str, reason: str = "", demo: bool = False
    ) -> list[int]:
        """Add checked rows under one audit entry. Returns their ids, in order."""
        if not checked:
            return []
        table = model.__table__
        defaults = {name: field.get_default(call_default_factory=True) for name, field in model.model_fields.items()}
        shared = {name: value for name, value in (defaults | self._stamp(demo)).items() if name != "id"}
        if issubclass(model, Named):
            checked = [{**row, **_folded(model, row)} for row in checked]
        last = self.connection.scalar(sa.select(sa.func.max(table.c.id))) or 0
        rows.insert_many(self.connection, table, list(shared), (tuple({**shared, **row}.values()) for row in checked))
        # Writers take turns, so the ids above the last one are ours.
        ids = list(self.connection.scalars(sa.select(table.c.id).where(table.c.id > last).order_by(table.c.id)))
        span: dict[str, Any] = {"table_name": table.name, "first_id": ids[0], "last_id": ids[-1], "title": title}
        self.audit("add", reason=reason, after={"count": len(ids)}, **span)
        return ids

    def correct(
        self,
        record: R,
        version: int,
        reason: str,
        changes: Values,
        *,
        action: str = "correct",
        parts: Mapping[str, tuple[Any, Any]] | None = None,
    ) -> R:
        """Change a record just read by `live`, if it is still at the `version` that the person saw.

        `parts` holds the old and new form of rows that the caller replaces with it. A change that has been made
        already is no conflict: that is a double click.
        """
        model = type(record)
        reason = fields.required_note("reason", reason)
        values = rows.content(record, **changes)
        changed = {name: value for name, value in values.items() if name in changes and value != getattr(record, name)}
        pairs = {name: (getattr(record, name), value) for name, value in changed.items()}
        pairs |= {name: (old, new) for name, (old, new) in (parts or {}).items() if old != new}
        if not pairs:
            return record
        self._check_version(record, version)
        demo = self._check_links(model, changed)
        if any(_owner_column(model) is model.__table__.c[name] for name in changed):
            changed["demo"] = demo
        with _refusing_twins(model(**values)):
            stored = self._update(record, changed | _folded(model, values))
        before, after = ({name: pair[side] for name, pair in pairs.items()} for side in (0, 1))
        self.audit(action, stored, reason=reason, before=before, after=after)
        return stored

    def void(self, record: R, version: int, reason: str) -> R:
        reason = fields.required_note("reason", reason)
        if record.voided_at:
            return record
        self._check_version(record, version)
        self._check_unused(record)
        stored = self._update(record, {"voided_at": self.at, "void_reason": reason})
        self.audit("void", stored, reason=reason)
        return stored

    def require_owner(self, record: Record) -> None:
        own = record.created_by == self.actor.name
        self.actor.require(record.add_role if own else record.change_role)

    def _stamp(self, demo: bool) -> dict[str, Any]:
        return {"created_at": self.at, "created_by": self.actor.name, "demo": self.demo or demo}

    def _update(self, record: R, values: Values) -> R:
        table = record.__table__
        self.connection.execute(
            sa.update(table).where(table.c.id == record.id), {**values, "version": record.version + 1}
        )
        return rows.get(self.connection, type(record), record.id)

    def _title(self, record: Record) -> str:
        """The record's title after that of the record it belongs to: 'PG-007, 2026-01-31, pass'."""
        column = _owner_column(type(record))
        if column is None or (owner_id := getattr(record, column.name)) is None:
            return record.title
        owner = rows.get(self.connection, _linked_model(column), owner_id)
        return ", ".join(filter(None, (self._title(owner), record.title)))

    def _check_links(self, model: type[Record], values: Values) -> bool:
        """Refuse a link to a missing or void record. Returns whether the values belong to a demo record."""
        demo = False
        for column in model.__table__.columns:
            if column.foreign_keys and values.get(column.name) is not None:
                linked = self.live(_linked_model(column), values[column.name])
                demo |= linked.demo and column is _owner_column(model)
        return demo

    def _check_version(self, record: Record, version: int) -> None:
        if record.version == version:
            return
        entries = AuditEntry.__table__.c
        about = (entries.table_name == record.__table__.name) & (entries.last_id == record.id)
        who = self.connection.scalar(sa.select(entries.actor).where(about).order_by(entries.id.desc()).limit(1))
        raise Conflict(
            f"The {record.described()} was changed by {quoted(who) if who else 'someone else'} after you opened it. "
            "Nothing was overwritten. Look at it again, and repeat your change if it still applies."
        )

    def _check_unused(self, record: Record) -> None:
        links = (link for table in metadata.tables.values() for link in table.foreign_keys if link.ondelete is None)
        for link in links:
            if link.references(record.__table__):
                users, source = _with_its_record(link.parent.table)
                query = sa.select(sa.func.count()).select_from(source)
                if count := self.connection.scalar(query.where(link.parent == record.id, users.c.voided_at.is_(None))):
                    many = plural(count, _model_of(users).noun, users.name.replace("_", " "))
                    raise InputError(f"The {record.described()} is used by {many}. Change or void those first.")


def _with_its_record(table: sa.Table) -> tuple[sa.Table, sa.FromClause]:
    """The table that says whether a row is void (its own, or that of the record it is part of), and their join."""
    source: sa.FromClause = table
    while "voided_at" not in table.c and (column := _owner_column(_model_of(table))) is not None:
        table = _linked_model(column).__table__
        source = source.join(table, column == table.c.id)
    return table, source


def _folded(model: type[Record], values: Values) -> dict[str, str]:
    return {"folded": folded_identity(*(values[name] for name in model.identity))} if issubclass(model, Named) else {}


def _owner_column(model: type[Row]) -> sa.Column[Any] | None:
    return next((link.parent for link in model.__table__.foreign_keys if link.ondelete == "CASCADE"), None)


def _linked_model(column: sa.Column[Any]) -> type[Record]:
    return _model_of(next(iter(column.foreign_keys)).column.table)


def _model_of(table: sa.Table) -> type[Record]:
    return next(mapper.class_ for mapper in models.mappers if mapper.local_table is table)


@contextmanager
def _refusing_twins(record: Record) -> Iterator[None]:
    try:
        yield
    except sa.exc.IntegrityError as error:
        raise Conflict(f"The {record.described()} exists already.") from error
