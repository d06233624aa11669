"""Each family's interval against what its records now advise, and the decisions taken so far."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from calib.fleet import FamilyPlan
from qcore import InputError, Result
from qcore.durations import duration
from qcore.store import DatabaseUnusable, Store, intervals
from qcore.store.schema import Family
from qcore.words import listed, percent, plural, quoted
from ui.plant.intervals import plan_register
from ui.plant.listings import local_time
from ui.view import Figure, Grid, Tone, View, view_of

# A change is worth making if it buys this much readiness.
WORTHWHILE = 0.002
_EVIDENCE = {"records": "enough records", "mostly prior": "thin records", "prior": "no usable record"}


@dataclass(frozen=True, kw_only=True)
class Decision:
    family: str
    accepted_at: dt.datetime
    accepted_by: str
    old_hours: float | None
    new_hours: float
    reason: str
    evidence: dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class FamilyReview:
    """`action` is set, shorten, lengthen or keep. It and `advice` are None for a family that cannot be planned."""

    family: str
    interval_hours: float | None
    action: str | None
    advice: FamilyPlan | None


@dataclass(frozen=True, kw_only=True, eq=False)
class IntervalReview(Result):
    families: tuple[FamilyReview, ...]
    decisions: tuple[Decision, ...]


def interval_review(store: Store) -> IntervalReview:
    """The advice is that of a fleet plan in whole weeks and months, with no budget or floor."""
    with store.reading():
        families, taken = store.all(Family), decisions(store)
        try:
            plan = plan_register(store, rounded=True)
            advice, warnings = {own.family: own for own in plan.families}, plan.warnings
        except DatabaseUnusable:
            raise
        except InputError as error:
            advice, warnings = {}, (error.message,) * bool(families)
    reviews = [
        FamilyReview(
            family=family.name,
            interval_hours=family.interval_hours,
            action=_action(family, advice.get(family.name)),
            advice=advice.get(family.name),
        )
        for family in families
    ]
    return IntervalReview(families=tuple(reviews), decisions=taken, warnings=warnings)


def decisions(store: Store, family_id: int | None = None) -> tuple[Decision, ...]:
    """Newest first."""
    return tuple(
        Decision(
            family=family.name,
            accepted_at=decision.created_at,
            accepted_by=decision.created_by,
            **{name: getattr(decision, name) for name in ("old_hours", "new_hours", "reason", "evidence")},
        )
        for decision, family in intervals.decisions(store, family_id)
    )


def decision_grid(taken: Sequence[Decision], *, named: bool = True) -> Grid:
    columns = {
        "Family": [decision.family for decision in taken],
        "Accepted": [local_time(decision.accepted_at).date() for decision in taken],
        "By": [decision.accepted_by for decision in taken],
        "From": [duration(decision.old_hours) for decision in taken],
        "To": [duration(decision.new_hours) for decision in taken],
        "Evidence": [_evidence(decision.evidence) for decision in taken],
        "Reason": [decision.reason for decision in taken],
    }
    return Grid("Accepted intervals", {name: cells for name, cells in columns.items() if named or name != "Family"})


def _evidence(evidence: dict[str, Any]) -> str | None:
    if not {"source", "advised_hours", "readiness", "records", "failures"} <= evidence.keys():
        return None
    return (
        f"{evidence['source'].capitalize()}: {duration(evidence['advised_hours'])}, ready "
        f"{percent(evidence['readiness'])}; {plural(evidence['failures'], 'failure')} in "
        f"{plural(evidence['records'], 'record')}"
    )


def _action(family: Family, advice: FamilyPlan | None) -> str | None:
    if advice is None:
        return None
    if family.interval_hours is None:
        return "set"
    if advice.readiness - (advice.current_readiness or 0) < WORTHWHILE:
        return "keep"
    return "shorten" if advice.interval_hours < family.interval_hours else "lengthen"


@view_of.register
def review_view(review: IntervalReview) -> View:
    verdict, tone = _verdict(review)
    by_action = {
        action: [quoted(row.family) for row in review.families if row.action == action]
        for action in ("shorten", "lengthen", "set", "keep")
    }
    leads = {"shorten": "Verify sooner", "lengthen": "Verify less often", "set": "Without an interval yet"}
    return View(
        title="Interval review",
        verdict=verdict,
        tone=tone,
        findings=[f"{lead}: {listed(by_action[key], most=5)}." for key, lead in leads.items() if by_action[key]],
        figures=[
            Figure(f"To {action}", f"{len(names):,}", value=len(names)) for action, names in by_action.items() if names
        ],
        grids=[_review_grid(review.families), decision_grid(review.decisions)],
        method="The intervals with the greatest posterior mean readiness, in whole weeks and months, with each "
        "family's own service times and no budget or floor. A change is advised if it buys at least "
        f"{WORTHWHILE * 100:g} points of readiness.",
    )


def _verdict(review: IntervalReview) -> tuple[str, Tone]:
    judged = [row for row in review.families if row.action]
    if not review.families:
        return "The register has no families yet.", "neutral"
    if not judged:
        return "No family can be reviewed yet.", "neutral"
    reviewed = f"{plural(len(judged), 'family', 'families')} reviewed"
    if changes := sum(row.action != "keep" for row in judged):
        return f"The records call for a new interval for {changes:,} of the {reviewed}.", "caution"
    return f"The interval in use is as good as any, for the {reviewed}.", "good"


def _review_grid(rows: Sequence[FamilyReview]) -> Grid:
    def advised(name: str) -> list[Any]:
        return [getattr(row.advice, name, None) for row in rows]

    columns = {
        "Family": [row.family for row in rows],
        "In use": [duration(row.interval_hours) for row in rows],
        "Advised": [duration(hours) for hours in advised("interval_hours")],
        "Action": [row.action or "not reviewed" for row in rows],
        "Ready now": advised("current_readiness"),
        "As advised": advised("readiness"),
        "Records": advised("records"),
        "Failures": advised("failures"),
        "Evidence": [_EVIDENCE.get(evidence) for evidence in advised("evidence")],
    }
    return Grid("Families", columns, {"Ready now": percent, "As advised": percent})
