"""Which rows of an imported history the register has already."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

import sqlalchemy as sa

from qcore.errors import InputError
from qcore.store.history import VERIFICATION_FIELDS
from qcore.store.schema.register import Instrument, Point, StandardUse, Verification
from qcore.store.verifications import Readings
from qcore.words import listed, plural, quoted

_instruments = Instrument.__table__.c
_verifications = Verification.__table__.c
_fields = itemgetter(*VERIFICATION_FIELDS)
_UNSTATED = (None, "", "unknown")


@dataclass(slots=True)
class Incoming:
    """A checked record. `code` is its instrument as written; `instrument`, `family` and `standards` are folded."""

    index: int
    code: str
    instrument: str
    family: str
    values: dict[str, Any]
    readings: Readings
    standards: list[str]
    details: dict[str, Any]


class Matcher:
    """Pairs rows with the register's verifications, and notes what a skipped row says that the register does not."""

    def __init__(self, connection: sa.Connection) -> None:
        self._days: dict[tuple[str, dt.date], list[sa.Row]] = defaultdict(list)
        self._imported: dict[str, sa.Row] = {}
        query = (
            sa.select(*_verifications[VERIFICATION_FIELDS], _instruments.folded, *_verifications["imported_as", "id"])
            .add_columns(_verifications.voided_at.is_(None).label("live"))
            .join_from(Verification, Instrument)
            .where(_instruments.voided_at.is_(None))
        )
        for row in connection.execute(query).all():
            date, *_, instrument, imported_as, _, live = row
            self._imported[imported_as] = row
            if live:
                self._days[instrument, date].append(row)
        self._with_points, self._with_standards = (
            set(connection.scalars(sa.select(part.__table__.c.verification_id).distinct()))
            for part in (Point, StandardUse)
        )
        self._repeats = 0
        self._void: list[Incoming] = []
        self._differing: list[Incoming] = []
        self._both_ways: list[Incoming] = []

    def new(self, everything: Sequence[Incoming]) -> list[Incoming]:
        days = defaultdict(list)
        for incoming in everything:
            days[incoming.instrument, incoming.values["date"]].append(incoming)
        new = []
        for day, same_day in days.items():
            distinct = _without_repeats(same_day)
            self._repeats += len(same_day) - len(distinct)
            unseen = self._not_yet_stored(distinct, self._days.get(day, []))
            if len(distinct) > 1 and {"pass", "fail"} <= {incoming.values["as_found"] for incoming in distinct}:
                self._both_ways += unseen[:1]
            new += unseen
        return sorted(new, key=lambda incoming: incoming.index)

    def warnings(self) -> list[str]:
        notes = [f"Skipped as repeats of an earlier row: {plural(self._repeats, 'row')}."] if self._repeats else []
        if self._void:
            notes.append(
                f"Skipped because they were imported before and then voided: {_named(self._void)}. "
                "If one is valid after all, record it by hand."
            )
        if self._differing:
            notes.append(
                f"On record already, but with other details than the file gives: {_named(self._differing)}. "
                "The register's were kept. If the file is right, correct them in the register."
            )
        if self._both_ways:
            notes.append(
                f"A pass and a fail on one day: {_named(self._both_ways)}. The one that is added last, from the "
                "lower row, counts as the later. Check that it was."
            )
        return notes

    def _not_yet_stored(self, same_day: list[Incoming], stored: list[sa.Row]) -> list[Incoming]:
        """Pair off one instrument's records of one day with those in the register, and return the rest."""
        exact = {(row.as_found, row.certificate): row for row in stored}
        unseen = []
        for incoming in same_day:
            if twin := exact.get(_result(incoming)) or self._imported.get(incoming.values["imported_as"]):
                self._skip(incoming, twin)
            else:
                unseen.append(incoming)
        if not stored or not unseen:
            return unseen
        digests, given = {incoming.values["imported_as"] for incoming in same_day}, set(map(_result, same_day))
        unpaired = [row for result, row in exact.items() if row.imported_as not in digests and result not in given]
        new = []
        for incoming in unseen:
            as_found, certificate = _result(incoming)
            # One side may simply lack the certificate number.
            if twins := [row for row in unpaired if row.as_found == as_found and "" in (row.certificate, certificate)]:
                unpaired.remove(twins[0])
                self._skip(incoming, twins[0])
            else:
                new.append(incoming)
        for incoming in new:
            _refuse_rivals(incoming, unpaired)
        return new

    def _skip(self, incoming: Incoming, twin: sa.Row) -> None:
        if not twin.live:
            self._void.append(incoming)
        elif (
            any(
                given != kept and given not in _UNSTATED
                for given, kept in zip(_fields(incoming.values), twin, strict=False)
            )
            or (incoming.readings and twin.id not in self._with_points)
            or (incoming.standards and twin.id not in self._with_standards)
        ):
            self._differing.append(incoming)


def _result(incoming: Incoming) -> tuple[str, str]:
    return incoming.values["as_found"], incoming.values["certificate"]


def _named(rows: list[Incoming]) -> str:
    return listed((f"{quoted(incoming.code)} on {incoming.values['date']}" for incoming in rows), most=3)


def _refuse_rivals(incoming: Incoming, unpaired: list[sa.Row]) -> None:
    as_found, certificate = _result(incoming)
    for row in unpaired:
        if row.certificate == certificate or "" in (row.certificate, certificate):
            raise InputError(
                f"The register has {quoted(incoming.code)} on {row.date} as {row.as_found}, and this row says "
                f"{as_found}. Correct the one that is wrong. If it was verified twice that day, list both "
                "verifications.",
                index=incoming.index,
            )


def _without_repeats(same_day: list[Incoming]) -> list[Incoming]:
    if len(same_day) == 1:
        return same_day
    distinct: dict[str, Incoming] = {}
    for incoming in same_day:
        first = distinct.setdefault(incoming.values["imported_as"], incoming)
        if (first.values, first.readings, first.standards) != (incoming.values, incoming.readings, incoming.standards):
            raise InputError(
                "An earlier row has the same instrument, date, result and certificate, but other details. "
                "Keep one of the two, or give each its own certificate number.",
                index=incoming.index,
            )
    return list(distinct.values())
