"""Each family's interval against what its records now advise, and the decisions taken so far."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from calib.fleet import FamilyPlan
from calib.life.notation import describe_law
from qcore import InputError, Result
from qcore.durations import MONTH, duration
from qcore.store import DatabaseUnusable, Store, intervals
from qcore.store.schema import Family
from qcore.words import listed, number, percent, plural, quoted
from ui.plant.intervals.advising import plan_register
from ui.plant.listings import local_time
from ui.view import Figure, Grid, Tone, View, view_of

# A change is worth making if it buys this much readiness.
WORTHWHILE = 0.002
_EVIDENCE = {"records": "its records", "mostly prior": "partly the prior", "prior": "the prior alone"}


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
        grids=[
            _review_grid(review.families),
            _evidence_grid([row.advice for row in review.families if row.advice]),
            decision_grid(review.decisions),
        ],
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
    columns = {
        "Family": [row.family for row in rows],
        "In use, months": [row.interval_hours and row.interval_hours / MONTH for row in rows],
        "Advised, months": [row.advice and row.advice.interval_hours / MONTH for row in rows],
        "Action": [row.action or "not reviewed" for row in rows],
        "Ready now": [row.advice and row.advice.current_readiness for row in rows],
        "As advised": [row.advice and row.advice.readiness for row in rows],
    }
    months = dict.fromkeys(("In use, months", "Advised, months"), partial(number, digits=3))
    return Grid("Families", columns, months | {"Ready now": percent, "As advised": percent})


def _evidence_grid(plans: Sequence[FamilyPlan]) -> Grid:
    columns = {
        "Family": [plan.family for plan in plans],
        "Records": [plan.records for plan in plans],
        "Failures": [plan.failures for plan in plans],
        "Rests on": [_EVIDENCE[plan.evidence] for plan in plans],
        "Readiness, 90% band": [" to ".join(map(percent, plan.readiness_band)) for plan in plans],
        "Most probable law": [describe_law(plan.law, duration) for plan in plans],
    }
    return Grid("Evidence", columns)
