"""The register as people read it: each instrument with its last verification and its due date."""

import datetime as dt
from dataclasses import dataclass
from typing import Any, Literal

import sqlalchemy as sa

from qcore import checks
from qcore.store import recall, rows
from qcore.store.database import Store
from qcore.store.due_dates import due_date
from qcore.store.schema.register import Family, Instrument, StandardUse, Verification, left_fit

State = Literal[
    "failed", "recalled", "overdue", "never-verified", "due-soon", "no-interval", "current", "out-of-service"
]
# Most urgent first.
NEEDS_ACTION: tuple[State, ...] = ("failed", "recalled", "overdue", "never-verified", "due-soon")
SOON_DAYS = 30

_families = Family.__table__.c
_instruments = Instrument.__table__.c
_verifications = Verification.__table__.c


@dataclass(frozen=True, slots=True)
class Entry:
    """An instrument's standing on one day. It may be used through its due date, and is overdue the day after.

    "failed" means that the last verification with a result failed, and does not show it adjusted or left in
    tolerance. It then has no due date. `recalled_by` names a failed standard on which the last verification rests,
    directly or through other standards.
    """

    id: int
    code: str
    family: str
    description: str
    serial: str
    location: str
    owner: str
    status: str
    is_standard: bool
    demo: bool
    interval_hours: float | None
    last_date: dt.date | None
    last_as_found: str | None
    performed_by: str
    certificate: str
    due: dt.date | None
    days_left: int | None
    state: State
    recalled_by: str | None


@rows.in_bulk()
def entries(
    store: Store, today: dt.date | None = None, *, soon_days: int = SOON_DAYS, instrument_id: int | None = None
) -> list[Entry]:
    """Every live instrument by its code, in four queries. Verifications after `today` are left out."""
    today = today or dt.date.today()
    checks.whole("soon_days", soon_days)
    wanted = sa.true() if instrument_id is None else _instruments.id == instrument_id
    with store.reading() as connection:
        found = connection.execute(_entries_query(today).where(wanted)).all()
        recalled = _recalled(connection, today, wanted)
    return [_entry(row, today, soon_days, recalled.get(row.id)) for row in sorted(found, key=lambda row: row[0])]


def due_list(store: Store, today: dt.date | None = None, *, soon_days: int = SOON_DAYS) -> list[Entry]:
    """The instruments in service that need a verification now or within `soon_days`, most urgent first."""
    return needing_action(entries(store, today, soon_days=soon_days))


def needing_action(register: list[Entry]) -> list[Entry]:
    waiting = (entry for entry in register if entry.state in NEEDS_ACTION)
    return sorted(waiting, key=lambda entry: (NEEDS_ACTION.index(entry.state), entry.days_left or 0))


def _recalled(connection: sa.Connection, today: dt.date, wanted: sa.ColumnElement[bool]) -> dict[int, str]:
    """By instrument, the code of a failed standard that puts its last verification in doubt."""
    doubts, uses = recall.doubts_on(connection, today), StandardUse.__table__.c
    last_uses = (
        sa.select(_instruments.id, _verifications.date, uses.standard_id)
        .join_from(Instrument, Verification, _verifications.id == _last(today, judged=False))
        .join(StandardUse, uses.verification_id == _verifications.id)
        .where(wanted)
        .order_by(uses.id)
    )
    recalled: dict[int, str] = {}
    for instrument_id, date, standard_id in connection.execute(last_uses).all():
        for doubt, failed_standard in doubts.get(standard_id, ()):
            if doubt.covers(date):
                recalled.setdefault(instrument_id, failed_standard)
    return recalled


def _last(today: dt.date, *, judged: bool) -> sa.ScalarSelect[Any]:
    earlier = Verification.__table__.alias().c
    query = sa.select(earlier.id).where(earlier.instrument_id == _instruments.id, earlier.voided_at.is_(None))
    query = query.where(earlier.date <= today, _has_verdict(earlier) if judged else sa.true())
    query = query.order_by(earlier.date.desc(), earlier.id.desc()).limit(1)
    return query.correlate(Instrument.__table__).scalar_subquery()


def _has_verdict(columns: Any) -> sa.ColumnElement[bool]:
    return (columns.as_found != "unknown") | (columns.as_left != "unknown") | columns.adjusted.is_(True)


def _entries_query(today: dt.date) -> sa.Select[Any]:
    judged = Verification.__table__.alias()
    last_judged = sa.case((_has_verdict(_verifications), _verifications.id), else_=_last(today, judged=True))
    return (
        sa.select(
            *_instruments["folded", "id", "code"],
            sa.func.coalesce(_families.name, ""),
            *_instruments["description", "serial", "location", "owner", "status", "is_standard", "demo"],
            sa.func.coalesce(_instruments.interval_hours, _families.interval_hours).label("interval"),
            *_verifications["date", "as_found", "performed_by", "certificate"],
            *judged.c["as_found", "as_left", "adjusted"],
        )
        .select_from(Instrument)
        .outerjoin(Family)
        .outerjoin(Verification, _verifications.id == _last(today, judged=False))
        .outerjoin(judged, judged.c.id == last_judged)
        .where(_instruments.voided_at.is_(None))
    )


def _entry(row: Any, today: dt.date, soon_days: int, recalled_by: str | None) -> Entry:
    _, *instrument, interval, date, as_found, performed_by, certificate, found, left, adjusted = row
    failed = "fail" in (found, left) and not left_fit(found, left, adjusted)
    due = due_date(date, interval) if date and interval and not failed else None
    days_left = (due - today).days if due else None
    state: State
    if row.status != "in-service":
        state = "out-of-service"
    elif date is None:
        state = "never-verified"
    elif failed or recalled_by:
        state = "failed" if failed else "recalled"
    elif days_left is None:
        state = "no-interval"
    else:
        state = "overdue" if days_left < 0 else "due-soon" if days_left <= soon_days else "current"
    last: tuple[Any, ...] = (interval, date, as_found, performed_by or "", certificate or "")
    standing: tuple[Any, ...] = (due, days_left, state, recalled_by)
    return Entry(*instrument, *last, *standing)
