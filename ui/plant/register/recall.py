"""What a failed standard puts in doubt, as a list to act on."""

import datetime as dt
from dataclasses import dataclass

import sqlalchemy as sa

from qcore import Result
from qcore.store import Store, recall
from qcore.store.recall import Suspect
from qcore.store.schema.register import Instrument, StandardUse, Verification
from qcore.words import plural, quoted
from ui.view import Figure, Grid, View, view_of


@dataclass(frozen=True, kw_only=True, eq=False)
class RecallList(Result):
    """The standard is in doubt from `since` to `until`. `to_recall` have had no sound verification since."""

    standard: str
    failed_on: dt.date
    since: dt.date | None
    until: dt.date | None
    to_recall: tuple[str, ...]
    suspects: tuple[Suspect, ...]


def recall_list(store: Store, standard: Instrument, failure: int | None = None) -> RecallList:
    """The trace of the standard's latest failure, or of the verification with this number."""
    traced = recall.trace(store, standard.id, failure)
    return RecallList(
        standard=standard.code,
        failed_on=traced.failure.date,
        since=traced.since,
        until=traced.until,
        to_recall=tuple(sorted({suspect.code for suspect in traced.suspects if suspect.verified_again is None})),
        suspects=tuple(traced.suspects),
    )


def failures(store: Store) -> list[tuple[Verification, Instrument]]:
    """Every failed verification of what is or has served as a reference standard, newest first, in one query."""
    found, instruments = Verification.__table__.c, Instrument.__table__.c
    failed = (found.as_found == "fail") | (found.as_left == "fail")
    standard = instruments.is_standard | instruments.id.in_(sa.select(StandardUse.__table__.c.standard_id))
    query = sa.select(Verification, Instrument).join(Instrument).where(standard, failed)
    live = query.where(found.voided_at.is_(None), instruments.voided_at.is_(None))
    return store.load(live.order_by(found.date.desc(), found.id.desc()))


@view_of.register
def recall_view(found: RecallList) -> View:
    suspects = sorted(found.suspects, key=lambda suspect: suspect.verified_again is not None)
    failed, count = f"{quoted(found.standard)} failed on {found.failed_on}", len(found.to_recall)
    if count:
        verdict = f"Recall {plural(count, 'instrument')}: {failed}."
    elif suspects:
        verdict = f"{failed}. Every instrument that it put in doubt has been verified again."
    else:
        verdict = f"{failed}. No verification on record used it while it was in doubt."
    start = f"when it was last known good, on {found.since}" if found.since else "its first use"
    end = f"until it was in tolerance again, on {found.until}" if found.until else "and has not been restored"
    columns = {
        "Instrument": [suspect.code for suspect in suspects],
        "Location": [suspect.location for suspect in suspects],
        "Owner": [suspect.owner for suspect in suspects],
        "Verified": [suspect.date for suspect in suspects],
        "Certificate": [suspect.certificate for suspect in suspects],
        "With": [suspect.through for suspect in suspects],
        "Action": [f"verified again {s.verified_again}" if s.verified_again else "recall" for s in suspects],
    }
    onward = sum(suspect.step > 1 for suspect in suspects)
    return View(
        title=f"Recall for {found.standard}",
        verdict=verdict,
        tone="bad" if count else "good",
        findings=[
            f"The standard is in doubt from {start}, {end}.",
            *["Also review the product that these instruments accepted meanwhile."] * bool(suspects),
        ],
        figures=[
            Figure("To recall", f"{count:,}", "instruments", count),
            Figure("Verified with it", f"{len(suspects) - onward:,}", "verifications", len(suspects) - onward),
            Figure("Through other standards", f"{onward:,}", "verifications", onward),
        ],
        grids=[Grid("Verifications in doubt", columns)],
        method="Every verification that names the standard in that span, both days included, and onward through the "
        "instruments so verified. A verification that names no standard cannot be traced.",
    )
