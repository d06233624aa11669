"""Accepting an interval for a family, or a whole plan, with the evidence for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from qcore.errors import InputError
from qcore.store import rows
from qcore.store.actors import Actor
from qcore.store.database import Store
from qcore.store.schema import Family, IntervalDecision
from qcore.store.writing import Write

_decisions = IntervalDecision.__table__.c


@dataclass(frozen=True)
class Proposal:
    """A new interval for a family as it was read. If the family has changed since, the proposal is refused."""

    family: Family
    interval_hours: float
    evidence: Mapping[str, Any]


def accept(store: Store, actor: Actor, proposal: Proposal, *, reason: str = "") -> IntervalDecision:
    return accept_plan(store, actor, [proposal], reason=reason)[0]


def accept_plan(
    store: Store, actor: Actor, proposals: Sequence[Proposal], *, reason: str = ""
) -> list[IntervalDecision]:
    """Accept all of the proposals or none. Accepting the same again stores nothing."""
    if len({proposal.family.id for proposal in proposals}) < len(proposals):
        raise InputError("A plan can give each family only one interval.")
    with store.writing(actor, "engineer") as write:
        return [_accept(write, proposal, reason.strip() or "Interval accepted") for proposal in proposals]


def decisions(store: Store, family_id: int | None = None) -> list[tuple[IntervalDecision, Family]]:
    """Newest first."""
    query = sa.select(IntervalDecision, Family).join(Family).where(Family.__table__.c.voided_at.is_(None))
    if family_id is not None:
        query = query.where(_decisions.family_id == family_id)
    return store.load(query.order_by(_decisions.id.desc()))


def _accept(write: Write, proposal: Proposal, reason: str) -> IntervalDecision:
    family = write.live(Family, proposal.family.id)
    values = rows.cleaned(IntervalDecision, {"new_hours": proposal.interval_hours, "evidence": proposal.evidence})
    if family.interval_hours == values["new_hours"]:
        latest = sa.select(IntervalDecision).filter_by(family_id=family.id).order_by(_decisions.id.desc()).limit(1)
        for earlier in rows.load(write.connection, latest):
            if (earlier.new_hours, earlier.evidence) == (values["new_hours"], values["evidence"]):
                return earlier
    changes = {"interval_hours": values["new_hours"]}
    write.correct(family, proposal.family.version, reason, changes, action="accept interval")
    return write.add(IntervalDecision(family_id=family.id, old_hours=family.interval_hours, reason=reason, **values))
