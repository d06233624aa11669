"""What a failed standard puts in doubt."""

import datetime as dt
from collections import defaultdict, deque
from dataclasses import dataclass

import sqlalchemy as sa

from qcore.errors import InputError
from qcore.store import verifications
from qcore.store.database import Store
from qcore.store.schema.register import Instrument, StandardUse, Verification, left_fit
from qcore.words import quoted

_instruments = Instrument.__table__.c
_verifications = Verification.__table__.c
_uses = StandardUse.__table__.c


@dataclass(frozen=True, slots=True)
class Suspect:
    """A verification in doubt. `step` is 1 if it used the failed standard itself, 2 if `through` one that had.

    `verified_again` is the date of the instrument's first later verification that is not in doubt.
    """

    verification_id: int
    instrument_id: int
    code: str
    location: str
    owner: str
    date: dt.date
    certificate: str
    through: str
    step: int
    verified_again: dt.date | None


@dataclass(frozen=True)
class Recall:
    """The standard is in doubt from `since` to `until`, both included. None leaves that end open."""

    standard: Instrument
    failure: Verification
    since: dt.date | None
    until: dt.date | None
    suspects: list[Suspect]


def trace(store: Store, standard_id: int, failure_id: int | None = None) -> Recall:
    """Everything verified with a standard since it was last known good, and onward through those instruments.

    The failure is the standard's latest, unless one is named. Records carry dates and no times, so a use on the
    day of a verification counts as in doubt.
    """
    with store.reading() as connection:
        standard = store.get(Instrument, standard_id)
        history = verifications.of_instrument(store, standard.id)
        failures = [at for at, v in enumerate(history) if "fail" in (v.as_found, v.as_left)]
        failures = [at for at in failures if failure_id in (None, history[at].id)]
        if not failures:
            raise InputError(f"{quoted(standard.code)} has no such failed verification, so there is nothing to recall.")
        position = failures[-1]
        since = max((v.date for v in history[:position] if _left_fit(v)), default=None)
        until = min((v.date for v in history[position:] if _left_fit(v)), default=None)
        suspects = _Chain(connection).suspects(standard, since or dt.date.min, until or dt.date.max)
    return Recall(standard, history[position], since, until, suspects)


def _left_fit(verification: Verification | sa.Row) -> bool:
    return left_fit(verification.as_found, verification.as_left, verification.adjusted)


class _Chain:
    """Who was verified with whom, read in two queries."""

    def __init__(self, connection: sa.Connection) -> None:
        live = _verifications.voided_at.is_(None) & _instruments.voided_at.is_(None)
        query = (
            sa.select(
                *_verifications["id", "instrument_id", "date", "certificate", "as_found", "as_left", "adjusted"],
                *_instruments["code", "location", "owner"],
            )
            .join_from(Verification, Instrument)
            .where(live, _verifications.instrument_id.in_(self._instruments_with_uses()))
            .order_by(_verifications.date, _verifications.id)
        )
        self.by_id = {row.id: row for row in connection.execute(query)}
        self.histories = defaultdict(list)
        for row in self.by_id.values():
            self.histories[row.instrument_id].append(row)
        self.uses = defaultdict(list)
        for standard_id, verification_id in connection.execute(sa.select(_uses.standard_id, _uses.verification_id)):
            if verification_id in self.by_id:
                self.uses[standard_id].append(self.by_id[verification_id])

    @staticmethod
    def _instruments_with_uses() -> sa.Select:
        return sa.select(_verifications.instrument_id).join_from(Verification, StandardUse).correlate(None)

    def suspects(self, standard: Instrument, since: dt.date, until: dt.date) -> list[Suspect]:
        reached: dict[int, tuple[str, int]] = {}
        doubts = deque([(standard.id, standard.code, since, until, 1)])
        while doubts:
            instrument_id, code, start, end, step = doubts.popleft()
            for use in self.uses[instrument_id]:
                if start <= use.date <= end and use.id not in reached:
                    reached[use.id] = (code, step)
                    # If that next verification is in doubt too, it opens a span of its own.
                    following = next((later.date for later in self._after(use) if _left_fit(later)), dt.date.max)
                    doubts.append((use.instrument_id, use.code, use.date, following, step + 1))
        found = [self._suspect(self.by_id[key], *route, reached) for key, route in reached.items()]
        return sorted(found, key=lambda suspect: (suspect.step, suspect.date, suspect.code))

    def _after(self, verification: sa.Row) -> list[sa.Row]:
        history = self.histories[verification.instrument_id]
        return [later for later in history if (later.date, later.id) > (verification.date, verification.id)]

    def _suspect(self, use: sa.Row, through: str, step: int, reached: dict[int, tuple[str, int]]) -> Suspect:
        again = next((later.date for later in self._after(use) if later.id not in reached), None)
        return Suspect(
            use.id,
            use.instrument_id,
            use.code,
            use.location,
            use.owner,
            use.date,
            use.certificate,
            through,
            step,
            again,
        )
