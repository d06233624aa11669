"""Inspected lots."""

import datetime as dt

import sqlalchemy as sa

from qcore.store import rows
from qcore.store.actors import Actor
from qcore.store.database import Store
from qcore.store.errors import Conflict
from qcore.store.schema import Lot, SamplingScheme

_lots = Lot.__table__.c


def add(store: Store, actor: Actor, lot: Lot, *, expected_lots: int | None = None) -> Lot:
    """Record a lot; the very same lot again stores nothing.

    `expected_lots` is the number of the scheme's live lots from which the plan was worked out. If another has
    been recorded since, the plan may have switched, and the lot is refused.
    """
    values = rows.content(lot)
    with store.writing(actor, Lot.add_role) as write:
        earlier = store.all(Lot, scheme_id=values["scheme_id"])
        for other in earlier:
            if other.lot_number == values["lot_number"] and rows.content(other) == values:
                return other
        stored = write.add(lot)
        if expected_lots is not None and len(earlier) != expected_lots:
            raise Conflict(
                "The lots of this supplier and part have changed since you opened the page, and the plan may have "
                "changed with them. Check the plan, then record the lot again."
            )
        return stored


def of_scheme(store: Store, scheme_id: int, *, include_void: bool = False) -> list[Lot]:
    """In the order of inspection."""
    found = store.all(Lot, scheme_id=scheme_id, include_void=include_void)
    return sorted(found, key=lambda lot: (lot.inspected_on, lot.id))


def inspected(
    store: Store,
    since: dt.date | None = None,
    until: dt.date | None = None,
    *,
    decision: str | None = None,
    include_void: bool = False,
) -> list[tuple[Lot, SamplingScheme]]:
    """The lots of a period, both ends included, in the order of inspection."""
    query = sa.select(Lot, SamplingScheme).join(SamplingScheme).order_by(_lots.inspected_on, _lots.id)
    query = query.where(_lots.inspected_on.between(since or dt.date.min, until or dt.date.max))
    if decision:
        query = query.where(_lots.decision == decision)
    if not include_void:
        query = query.where(_lots.voided_at.is_(None), SamplingScheme.__table__.c.voided_at.is_(None))
    return store.load(query)
