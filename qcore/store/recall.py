"""What a failed standard puts in doubt."""

import datetime as dt
from collections import defaultdict, deque
from collections.abc import Container, Sequence
from dataclasses import dataclass
from typing import Any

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


@dataclass(frozen=True, slots=True)
class Doubt:
    """The days on which an instrument's work is in doubt. What it verified then is `step` from the failure."""

    instrument_id: int
    code: str
    since: dt.date | None
    until: dt.date | None
    step: int = 1

    def covers(self, day: dt.date) -> bool:
        return (self.since or day) <= day <= (self.until or day)


def trace(store: Store, standard_id: int, failure_id: int | None = None) -> Recall:
    """Everything verified with a standard since it was last known good, and onward through those instruments.

    The failure is the standard's latest, unless one is named. Records carry dates and no times, so a use on the
    day of a verification counts as in doubt.
    """
    with store.reading() as connection:
        standard = store.get(Instrument, standard_id)
        history = verifications.of_instrument(store, standard.id)
        failures = [at for at, v in enumerate(history) if _failed(v)]
        failures = [at for at in failures if failure_id in (None, history[at].id)]
        if not failures:
            raise InputError(f"{quoted(standard.code)} has no such failed verification, so there is nothing to recall.")
        position = failures[-1]
        doubt = _doubt_from(standard.code, history, position)
        with_uses = sa.select(_verifications.instrument_id).join_from(Verification, StandardUse).correlate(None)
        suspects = _Chain(connection, _verifications.instrument_id.in_(with_uses)).suspects(doubt)
    return Recall(standard, history[position], doubt.since, doubt.until, suspects)


def doubts_on(connection: sa.Connection, day: dt.date) -> dict[int, list[tuple[Doubt, str]]]:
    """For each standard's id, when it was in doubt and for which failed standard, the latest failure first.

    Doubt travels only through standards, so only their records up to `day` are read, in two queries.
    """
    used = sa.select(_uses.standard_id).correlate(None)
    chain = _Chain(connection, _verifications.instrument_id.in_(used) & (_verifications.date <= day))
    doubts = defaultdict(list)
    for failure in filter(_failed, reversed(chain.by_id.values())):
        history = chain.histories[failure.instrument_id]
        first = _doubt_from(failure.code, history, history.index(failure))
        for doubt in (first, *(onward for _, onward in chain.spread(first).values())):
            doubts[doubt.instrument_id].append((doubt, failure.code))
    return doubts


def _doubt_from(code: str, history: Sequence[Any], failure: int) -> Doubt:
    since = max((v.date for v in history[:failure] if _left_fit(v)), default=None)
    until = min((v.date for v in history[failure:] if _left_fit(v)), default=None)
    return Doubt(history[failure].instrument_id, code, since, until)


def _failed(verification: Verification | sa.Row) -> bool:
    return "fail" in (verification.as_found, verification.as_left)


def _left_fit(verification: Verification | sa.Row) -> bool:
    return left_fit(verification.as_found, verification.as_left, verification.adjusted)


class _Chain:
    """Who was verified with whom, among the verifications `within` a condition, read in two queries."""

    def __init__(self, connection: sa.Connection, within: sa.ColumnElement[bool]) -> None:
        live = _verifications.voided_at.is_(None) & _instruments.voided_at.is_(None)
        query = (
            sa.select(
                *_verifications["id", "instrument_id", "date", "certificate", "as_found", "as_left", "adjusted"],
                *_instruments["code", "location", "owner"],
            )
            .join_from(Verification, Instrument)
            .where(live, within)
            .order_by(_verifications.date, _verifications.id)
        )
        self.by_id = {row.id: row for row in connection.execute(query)}
        self.histories = defaultdict(list)
        for row in self.by_id.values():
            self.histories[row.instrument_id].append(row)
        self.uses = defaultdict(list)
        uses = sa.select(_uses.standard_id, _uses.verification_id).join_from(StandardUse, Verification).where(within)
        for standard_id, verification_id in connection.execute(uses):
            if verification_id in self.by_id:
                self.uses[standard_id].append(self.by_id[verification_id])

    def spread(self, first: Doubt) -> dict[int, tuple[Doubt, Doubt]]:
        """For the id of each verification reached, the doubt that reached it and the one that it passes on."""
        reached: dict[int, tuple[Doubt, Doubt]] = {}
        doubts = deque([first])
        while doubts:
            doubt = doubts.popleft()
            for use in self.uses[doubt.instrument_id]:
                if doubt.covers(use.date) and use.id not in reached:
                    # If that next verification is in doubt too, it opens a span of its own.
                    following = next((later.date for later in self._after(use) if _left_fit(later)), None)
                    doubts.append(Doubt(use.instrument_id, use.code, use.date, following, doubt.step + 1))
                    reached[use.id] = (doubt, doubts[-1])
        return reached

    def suspects(self, first: Doubt) -> list[Suspect]:
        reached = self.spread(first)
        found = [self._suspect(self.by_id[key], through, reached) for key, (through, _) in reached.items()]
        return sorted(found, key=lambda suspect: (suspect.step, suspect.date, suspect.code))

    def _after(self, verification: sa.Row) -> list[sa.Row]:
        history = self.histories[verification.instrument_id]
        return [later for later in history if (later.date, later.id) > (verification.date, verification.id)]

    def _suspect(self, use: sa.Row, through: Doubt, reached: Container[int]) -> Suspect:
        again = next((later.date for later in self._after(use) if later.id not in reached), None)
        return Suspect(
            use.id,
            use.instrument_id,
            use.code,
            use.location,
            use.owner,
            use.date,
            use.certificate,
            through.code,
            through.step,
            again,
        )
